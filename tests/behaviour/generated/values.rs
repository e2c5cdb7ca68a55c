//! A random expression equals its result and its cases, before and after a substitution.

use super::awkward::{awkward, shaped, with_special_function};
use super::parameters::put;
use fastrand::Rng;
use serde_json::Value;

use super::expressions::{
    INDEXED, MULTIVALUED, NOT_ANALYTIC, SINGLE_VALUED, assumption, nested, operand, pick, rational, special,
};
use super::promise::Promise;
use super::{Trial, ensure, points, term};
use crate::oracle::{Point, Term};

impl Trial {
    /// Checks that the answer to a statement is a form of `text`, and gives it unless it is an error.
    pub(super) fn check_form(&mut self, statement: &str, text: &str, points: &[Point]) -> Option<Value> {
        let (input, answer) = (Term::read(text), self.ask(statement));
        if self.is_refused(&answer, &input, points) {
            return None;
        }
        let (promise, result) = (Promise::of(&answer), term(&answer["result"]));
        self.check_at(points, |point| {
            promise.check(&input, point, |value| {
                ensure(result.value(point)?.minus(value)?.is_zero(), "the result is wrong")
            })
        });
        Some(answer)
    }
}

fn expression(random: &mut Rng) -> String {
    let leaf = |random: &mut Rng| {
        let variable = pick(random, "z z z z z w");
        match random.u8(..12) {
            0 => special(random),
            1..6 => variable.into(),
            _ => rational(random, variable),
        }
    };
    nested(random, 2, &format!("{MULTIVALUED} {MULTIVALUED} {INDEXED} {SINGLE_VALUED} {NOT_ANALYTIC}"), &leaf)
}

#[test]
fn expressions_equal_their_results_and_cases() {
    Trial::run("expressions", 150, &["with cases", "without cases"], |trial, random| {
        let (text, assumption) = (expression(random), assumption(random));
        let points = points::meeting(random, assumption);
        if let Some(answer) = trial.check_form(&format!("{text} where {assumption}"), &text, &points) {
            trial.count(if answer["cases"][0].is_null() { "without cases" } else { "with cases" });
        }
    });
}

#[test]
fn a_substitution_has_the_value_and_the_domain_of_the_text_put_in() {
    Trial::run("substitutions", 60, &["found", "nowhere defined"], |trial, random| {
        let text = format!("{}{}", expression(random), pick(random, "*z +z /z *z/z +1/z-1/z"));
        let value = if random.u8(..4) == 0 { operand(random, "w") } else { special(random) };
        let (statement, points) = (format!("subs({text}, z = {value})"), points::meeting(random, "true"));
        if trial.check_form(&statement, &text.replace('z', &value), &points[..20]).is_some() {
            trial.count("found");
        }
    });
}

#[test]
fn awkward_and_special_expressions_equal_their_forms() {
    Trial::run("expressions, awkward", 40, &["found"], |trial, random| {
        let (call, text) = match random.u8(..4) {
            0 => (pick(random, "apart(@,z) factor(@,z)"), shaped(random, "U U/V U*V 1/(U+2) U^2-V 1/(U*V) (U^2+z)/V")),
            1 => (pick(random, "@ @ expand(@) combine(@) rect(@)"), with_special_function(random)),
            2 => (pick(random, "rect(@) polar(@)"), shaped(random, "U F(U) G(U) U^V sqrt(U)*V")),
            _ => (pick(random, "@ @ expand(@) rect(@)"), awkward(random)),
        };
        let (text, assumption) = (put(&text, "a", "w"), assumption(random));
        let points = points::meeting(random, assumption);
        if trial
            .check_form(
                &format!("{} where {assumption}", call.replace('@', &text)),
                &text,
                &points[..points.len().min(20)],
            )
            .is_some()
        {
            trial.count("found");
        }
    });
}
