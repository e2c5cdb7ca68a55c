//! What values and identities both promise: an exact domain, and cases that divide it.

use serde_json::Value;

use super::{Check, Objection, ensure, term};
use crate::oracle::{Failure, Number, Point, Term};

/// None where the input is undefined.
pub fn value_of(input: &Term, point: &Point) -> Result<Option<Number>, Objection> {
    match input.value(point) {
        Err(Failure::Undefined) => Ok(None),
        value => Ok(Some(value?)),
    }
}

pub struct Promise {
    defined: Term,
    /// Each condition with its value.
    cases: Vec<(Term, Term)>,
}

impl Promise {
    pub fn of(answer: &Value) -> Self {
        let cases = answer["cases"].as_array().unwrap().iter().map(|case| (term(&case["when"]), term(&case["value"])));
        Self { defined: term(&answer["defined"]), cases: cases.collect() }
    }

    /// Checks the domain and the cases, and then gives the input's value, if it has one, to `further`.
    pub fn check(&self, input: &Term, point: &Point, further: impl Fn(&Number) -> Check) -> Check {
        let value = value_of(input, point)?;
        ensure(self.defined.truth(point)? == value.is_some(), "`defined` is wrong")?;
        let Some(value) = value else { return Ok(()) };
        let mut met = 0;
        for (when, case) in &self.cases {
            if when.truth(point)? {
                met += 1;
                ensure(case.value(point)?.minus(&value)?.is_zero(), "the value of the case is wrong")?;
            }
        }
        ensure(self.cases.is_empty() || met == 1, &format!("{met} cases apply"))?;
        further(&value)
    }
}
