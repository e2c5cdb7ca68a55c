//! A random expression against its rewriting by a schoolbook rule, which may or may not hold.

use fastrand::Rng;
use serde_json::Value;

use super::expressions::{BASES, EXPONENTS, assumption, operand, pick, rational};
use super::promise::{Promise, value_of};
use super::{Check, Trial, ensure, points, term};
use crate::oracle::{Point, Term};

/// `U` and `V` stand for operands, `N` for a rational number, and `B` for a base.
const RULES: &[&str] = &[
    "log(U*V) == log(U) + log(V)",
    "log(U/V) == log(U) - log(V)",
    "log(U^N) == N*log(U)",
    "log(1/U) == -log(U)",
    "log(-U) == log(U) + pi*i",
    "log(exp(U)) == U",
    "exp(log(U)) == U",
    "log(conj(U)) == conj(log(U))",
    "arg(U*V) == arg(U) + arg(V)",
    "sqrt(U*V) == sqrt(U)*sqrt(V)",
    "sqrt(U/V) == sqrt(U)/sqrt(V)",
    "sqrt(U^2) == U",
    "sqrt(U^2) == abs(U)",
    "sqrt(1/U) == 1/sqrt(U)",
    "sqrt(-U) == i*sqrt(U)",
    "sqrt(exp(U)) == exp(U/2)",
    "sqrt(conj(U)) == conj(sqrt(U))",
    "sqrt(U^2 - 1) == sqrt(U - 1)*sqrt(U + 1)",
    "sqrt(1 - U^2) == sqrt(1 - U)*sqrt(1 + U)",
    "(U*V)^N == U^N*V^N",
    "(U^2)^N == U^(2*N)",
    "(U^N)^(1/N) == U",
    "B*B^N*U^N == B*(B*U)^N",
    "(B^U)^N == B^(U*N)",
    "log(B^U) == U*log(B)",
    "log[1](U) + log[-1](V) == log(U*V)",
    "asin[1](U) == pi - asin(U)",
    "acosh[1](U) == -acosh(U)",
    "asin(sin(U)) == U",
    "acos(cos(U)) == U",
    "atan(tan(U)) == U",
    "asinh(sinh(U)) == U",
    "acosh(cosh(U)) == U",
    "atanh(tanh(U)) == U",
    "cos(asin(U)) == sqrt(1 - U^2)",
    "sinh(acosh(U)) == sqrt(U^2 - 1)",
    "cos(U) == sqrt(1 - sin(U)^2)",
    "asin(U) == atan(U/sqrt(1 - U^2))",
    "asin(U) == acos(sqrt(1 - U^2))",
    "acos(-U) == pi - acos(U)",
    "acos(2*U^2 - 1) == 2*acos(U)",
    "acosh(U) == i*acos(U)",
    "acosh(U) == log(U + sqrt(U^2 - 1))",
    "asinh(U) == -log(sqrt(U^2 + 1) - U)",
    "asech(U) == log((1 + sqrt(1 - U^2))/U)",
    "atanh(U) == log((1 + U)/(1 - U))/2",
    "acoth(U) == log((U + 1)/(U - 1))/2",
    "acot(U) == pi/2 - atan(U)",
    "acot(-U) == -acot(U)",
    "atan(U) + atan(V) == atan((U + V)/(1 - U*V))",
    "2*atan(U) == atan(2*U/(1 - U^2))",
];

/// An expression, and the same with one part rewritten.
pub fn sides(random: &mut Rng) -> [String; 2] {
    let second = pick(random, "z z z z w");
    let rule = random.choice(RULES).unwrap().replace('U', &operand(random, "z")).replace('V', &operand(random, second));
    let rule = rule.replace('N', pick(random, EXPONENTS)).replace('B', pick(random, BASES));
    let context =
        pick(random, "@ @ @ @ @ @ @ R*@ @/R @+R @^2 exp@ exp(@/2) re@ im@").replace('R', &rational(random, "z"));
    let (left, right) = rule.split_once(" == ").unwrap();
    [left, right].map(|side| context.replace('@', &format!("({side})")))
}

fn check_counterexample(answer: &Value, difference: &Term, assumption: &str) -> Check {
    let Some(values) = answer["counterexample"].as_object() else { return ensure(false, "there is none") };
    let point =
        values.iter().try_fold(Point::default(), |point, (name, value)| point.with(name, value.as_str().unwrap()))?;
    // An assumption on a variable that the identity lacks has no bearing on it.
    for part in assumption.split(" and ").filter(|part| values.keys().any(|name| part.contains(name.as_str()))) {
        ensure(Term::read(part).truth(&point)?, "it breaks the assumption")?;
    }
    ensure(value_of(difference, &point)?.is_some_and(|value| !value.is_zero()), "the sides do not differ")
}

#[test]
fn identities_hold_exactly_where_they_are_said_to() {
    Trial::run("identities", 150, &["always", "sometimes", "never"], |trial, random| {
        let ([left, right], assumption) = (sides(random), assumption(random));
        let (difference, points) = (Term::read(&format!("({left}) - ({right})")), points::meeting(random, assumption));
        let answer = trial.ask(&format!("{left} == {right} where {assumption}"));
        if trial.is_refused(&answer, &difference, &points) {
            return;
        }
        let verdict = answer["verdict"].as_str().unwrap();
        trial.count(verdict);
        if matches!(verdict, "sometimes" | "never") {
            trial.record("the counterexample", check_counterexample(&answer, &difference, assumption));
        }
        let (promise, holds) = (Promise::of(&answer), term(&answer["holds"]));
        trial.check_at(&points, |point| {
            ensure(verdict != "sometimes" || !answer["cases"][0].is_null(), "there are no cases")?;
            promise.check(&difference, point, |value| {
                ensure(verdict != if value.is_zero() { "never" } else { "always" }, "the verdict is wrong")?;
                ensure(holds.truth(point)? == value.is_zero(), "`holds` is wrong")
            })
        });
    });
}
