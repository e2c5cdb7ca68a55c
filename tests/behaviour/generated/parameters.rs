//! Statements that may have a parameter `a`. Their answers are checked for each of several values of it.

use fastrand::Rng;
use serde_json::Value;

use super::{Objection, Trial, ensure, list, term};
use crate::oracle::{Point, Term};

/// Some leave the parameter free to be zero, and some pin it.
const ASSUMPTIONS: &str = "true; true; true; a real; a real; a real; a >= 0; a > 0; a > 0; a < 0; a = 0; a = 1; \
    a^2 = 1; a integer; -1 <= a <= 1; a != 0; re(a) > 0";
const VALUES: [&str; 11] = ["1", "-1", "2", "-2", "1/2", "-1/2", "3", "i", "-i", "1+i", "-1+i/2"];
const MOST_INSTANCES: usize = 5;

/// An answer with a value put for the parameter.
pub struct Instance {
    pub answer: Value,
    pub label: String,
    value: &'static str,
}

/// What an answer says of a limit, an integral or a sum.
pub enum Claim {
    Value(Term),
    NoValue,
}

/// Replaces a name wherever it is a whole word.
pub fn put(text: &str, name: &str, value: &str) -> String {
    let word = |piece: &str| match piece.strip_prefix(name) {
        Some(rest) if !rest.starts_with(char::is_alphanumeric) => format!("({value}){rest}"),
        _ => piece.into(),
    };
    text.split_inclusive(|letter: char| !letter.is_alphanumeric()).map(word).collect()
}

fn specialised(field: &Value, value: &str) -> Value {
    match field {
        Value::String(text) => put(text, "a", value).into(),
        Value::Array(items) => items.iter().map(|item| specialised(item, value)).collect(),
        Value::Object(fields) => fields.iter().map(|(name, field)| (name.clone(), specialised(field, value))).collect(),
        _ => field.clone(),
    }
}

fn is_decided(answer: &Value) -> bool {
    [&answer["result"], &answer["cases"][0], &answer["tends"], &answer["exists"], &answer["equal"]]
        .iter()
        .any(|field| !field.is_null())
        || answer["complete"] == true
        || answer["exact"] == true
}

impl Instance {
    pub fn text(&self, text: &str) -> String {
        put(text, "a", self.value)
    }

    pub fn term(&self, text: &str) -> Term {
        Term::read(&self.text(text))
    }

    /// The formula that applies at a point. An answer that has none is not judged.
    pub fn formula(&self, point: &Point) -> Result<Term, Objection> {
        let mut met = Vec::new();
        for case in list(&self.answer["cases"]) {
            if term(&case["when"]).truth(point)? {
                met.push(&case["value"]);
            }
        }
        ensure(self.answer["cases"][0].is_null() || met.len() == 1, &format!("{} cases apply", met.len()))?;
        met.extend([&self.answer["result"], &self.answer["numerical"]]);
        met.into_iter().find(|field| field.is_string()).map(term).ok_or(Objection::Unreliable)
    }

    pub fn claim(&self) -> Result<Claim, Objection> {
        let (answer, point) = (&self.answer, Point::default());
        if answer["exists"] == false || answer["tends"].is_string() || !term(&answer["defined"]).truth(&point)? {
            return Ok(Claim::NoValue);
        }
        self.formula(&point).map(Claim::Value)
    }
}

impl Trial {
    /// Asks under a condition, and under a random assumption if the call has the parameter. An error has no instances.
    pub(super) fn instances(&mut self, random: &mut Rng, call: &str, condition: &str) -> Vec<Instance> {
        let has_parameter = [call, condition].iter().any(|text| put(text, "a", "") != *text);
        let assumption =
            random.choice(Vec::from_iter(ASSUMPTIONS.split("; "))).filter(|_| has_parameter).unwrap_or("true");
        let given = Vec::from_iter([condition, assumption].into_iter().filter(|part| *part != "true")).join(" and ");
        let statement = if given.is_empty() { call.into() } else { format!("{call} where {given}") };
        let Some(answer) = self.ask_about(&statement, &Term::read("0")) else { return Vec::new() };
        self.count(if is_decided(&answer) { "decided" } else { "open" });
        let mut values = [&["0"], &VALUES[..]].concat();
        random.shuffle(&mut values[1..]);
        values.retain(|value| Term::read(&put(assumption, "a", value)).truth(&Point::default()) == Ok(true));
        values.truncate(if has_parameter { MOST_INSTANCES } else { 1 });
        let instance = |value| Instance { answer: specialised(&answer, value), label: format!("a = {value}"), value };
        values.into_iter().map(instance).collect()
    }
}
