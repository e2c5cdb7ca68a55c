//! A random expression equals its result and its cases.

use fastrand::Rng;

use super::expressions::{MULTIVALUED, NOT_ANALYTIC, SINGLE_VALUED, assumption, nested, pick, rational};
use super::promise::Promise;
use super::{Trial, ensure, points, term};
use crate::oracle::Term;

#[test]
fn expressions_equal_their_results_and_cases() {
    Trial::run("expressions", 150, &["with cases", "without cases"], |trial, random| {
        let leaf = |random: &mut Rng| {
            let variable = pick(random, "z z z z z w");
            if random.bool() { variable.into() } else { rational(random, variable) }
        };
        let text = nested(random, 2, &format!("{MULTIVALUED} {SINGLE_VALUED} {NOT_ANALYTIC}"), &leaf);
        let assumption = assumption(random);
        let (input, points) = (Term::read(&text), points::meeting(random, assumption));
        let answer = trial.ask(&format!("{text} where {assumption}"));
        if trial.is_refused(&answer, &input, &points) {
            return;
        }
        trial.count(if answer["cases"][0].is_null() { "without cases" } else { "with cases" });
        let (promise, result) = (Promise::of(&answer), term(&answer["result"]));
        trial.check_at(&points, |point| {
            promise.check(&input, point, |value| {
                ensure(result.value(point)?.minus(value)?.is_zero(), "the result is wrong")
            })
        });
    });
}
