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

const SPECIAL_RULES: &[&str] = &[
    "lambertw(U*exp(U)) == U",
    "lambertw[-1](U*exp(U)) == U",
    "lambertw(U)*exp(lambertw(U)) == U",
    "lambertw(U) + log(lambertw(U)) == log(U)",
    "lambertw[-1](U) + log(lambertw[-1](U)) == log(U) - 2*pi*i",
    "conj(lambertw(U)) == lambertw(conj(U))",
    "conj(lambertw[1](U)) == lambertw[-1](conj(U))",
    "polylog(2, U) + polylog(2, 1 - U) == pi^2/6 - log(U)*log(1 - U)",
    "polylog(2, U) + polylog(2, 1/U) == -pi^2/6 - log(-U)^2/2",
    "polylog(2, U) + polylog(2, -U) == polylog(2, U^2)/2",
    "polylog(2, U) + polylog(2, U/(U - 1)) == -log(1 - U)^2/2",
    "polylog(1, U) == -log(1 - U)",
    "polylog(3, U) - polylog(3, 1/U) == -log(-U)^3/6 - pi^2*log(-U)/6",
    "conj(polylog(2, U)) == polylog(2, conj(U))",
    "gamma(U + 1) == U*gamma(U)",
    "gamma(U)*gamma(1 - U) == pi/sin(pi*U)",
    "gamma(2*U) == 4^U*gamma(U)*gamma(U + 1/2)/sqrt(4*pi)",
    "loggamma(U) == log(gamma(U))",
    "loggamma(U + 1) == loggamma(U) + log(U)",
    "loggamma(U) + loggamma(1 - U) == log(pi/sin(pi*U))",
    "conj(loggamma(U)) == loggamma(conj(U))",
    "digamma(1 - U) - digamma(U) == pi*cot(pi*U)",
    "digamma(U + 1) == digamma(U) + 1/U",
    "zeta(1 - U) == 2*(2*pi)^(-U)*cos(pi*U/2)*gamma(U)*zeta(U)",
    "erf(-U) == -erf(U)",
    "erf(sqrt(U^2)) == erf(U)",
    "erfi(U) == -i*erf(i*U)",
    "erfc(-U) == 2 - erfc(U)",
    "ci(-U) == ci(U) - pi*i",
    "ei(i*U) == ci(U) + i*si(U) + pi*i/2",
    "conj(ei(U)) == ei(conj(U))",
    "conj(ci(U)) == ci(conj(U))",
    "si(-U) == -si(U)",
    "max(U, V) + min(U, V) == U + V",
    "max(U, -U) == sqrt(U^2)",
    "heaviside(U)*U == max(U, 0)",
    "hypot(U, V) == abs(U + i*V)",
    "log1p(expm1(U)) == U",
    "piecewise(U, re(U) > 0, -U) == sqrt(U^2)",
];

/// An expression, and the same with one part rewritten.
pub fn sides(random: &mut Rng) -> [String; 2] {
    rewritten(random, RULES)
}

fn rewritten(random: &mut Rng, rules: &[&str]) -> [String; 2] {
    let second = pick(random, "z z z z w");
    let rule = random.choice(rules).unwrap().replace('U', &operand(random, "z")).replace('V', &operand(random, second));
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

fn try_identity(trial: &mut Trial, random: &mut Rng, rules: &[&str]) {
    let ([left, right], assumption) = (rewritten(random, rules), assumption(random));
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
}

#[test]
fn identities_hold_exactly_where_they_are_said_to() {
    Trial::run("identities", 150, &["always", "sometimes", "never"], |trial, random| {
        try_identity(trial, random, RULES)
    });
}

#[test]
fn identities_in_special_functions_hold_where_they_are_said_to() {
    Trial::run("identities, special", 30, &["always", "sometimes", "never"], |trial, random| {
        try_identity(trial, random, SPECIAL_RULES)
    });
}
