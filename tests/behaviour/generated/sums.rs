//! Finite sums against their terms, and infinite ones against Levin's transformation of their partial sums.

use fastrand::Rng;
use rug::ops::Pow;
use rug::{Complex, Float};

use super::expressions::pick;
use super::parameters::{Claim, Instance};
use super::promise::value_of;
use super::quadrature::{agrees, size};
use super::{Check, Objection, Trial, ensure};
use crate::oracle::{Number, Point, Term};

const PRECISION: u32 = 256;
const MOST_TERMS: i32 = 32;
const FEWEST_TERMS: usize = 6;

fn summand(random: &mut Rng) -> String {
    let power = pick(random, "1 1 1 (-1)^n (-1)^n 2^(-n) (-1/3)^n (2/3)^n (i/2)^n 2^n a^n a^n (a/2)^n exp(-a*n)");
    let factor = pick(
        random,
        "1 n n^2 (2*n+1) 1/n 1/n^2 1/n^3 1/(n+1) 1/(2*n+1) 1/(2*n-1)^2 1/(n*(n+1)) 1/(n*(n+2)) 1/(n^2+1) 1/(4*n^2-1) \
        1/(n^2+a^2) 1/(n+a)^2 1/((n+a)*(n+1)) n/(n^2+4) a/(n+1) 1/(n-2)^2 1/factorial(n) n^2/factorial(n) \
        1/factorial(2*n) 1/factorial(2*n+1) n/factorial(n+1) 1/(3*n+1) n*factorial(n) (sqrt(n+1)-sqrt(n)) \
        log(1+1/n) abs(n-3) floor(n/2) sign(n-2)/(n+1)^2 n^(-a)",
    );
    format!("{power}*{factor}")
}

/// None if a term is undefined.
fn term_at(summand: &Term, n: i32) -> Result<Option<Complex>, Objection> {
    Ok(value_of(summand, &Point::default().with("n", &n.to_string())?)?.map(|value| value.0))
}

/// Levin's u transformation (1973) of the later half of the partial sums.
fn extrapolated(terms: &[Complex]) -> Complex {
    let (first, order) = (terms.len() / 2, (terms.len() - 1 - terms.len() / 2) as i32);
    let mut sum = terms[..first].iter().fold(Complex::new(PRECISION), |sum, term| sum + term);
    if terms[first..].iter().any(Complex::is_zero) {
        return terms[first..].iter().fold(sum, |sum, term| sum + term);
    }
    let (mut numerator, mut denominator, mut binomial) = (Complex::new(PRECISION), Complex::new(PRECISION), 1_i64);
    for (k, term) in (0..).zip(&terms[first..]) {
        sum += term;
        let weight = term.clone().recip() * Float::with_val(PRECISION, first as i32 + k + 1).pow(order - 2) * binomial;
        numerator += weight.clone() * &sum;
        denominator += weight;
        binomial = -binomial * i64::from(order - k) / i64::from(k + 1);
    }
    numerator / denominator
}

fn check_infinite(instance: &Instance, text: &str, from: i32) -> Check {
    let (summand, claim) = (instance.term(text), instance.claim()?);
    let terms = (from..from + MOST_TERMS).map_while(|n| term_at(&summand, n).ok()).collect::<Option<Vec<_>>>();
    let Some(terms) = terms else { return ensure(matches!(claim, Claim::NoValue), "a term is undefined") };
    if terms.len() < FEWEST_TERMS {
        return Err(Objection::Unreliable);
    }
    let [middle, last] = [terms.len() / 2, terms.len()].map(|end| size(&terms[end - 1]).max(size(&terms[end - 2])));
    // Terms whose ratio keeps rising may yet grow.
    let [early, late] = [terms.len() / 2, terms.len()].map(|end| size(&terms[end - 1]) / size(&terms[end - 3]));
    let Claim::Value(value) = claim else {
        return ensure(late > 2.0 * early || last > middle / 3.5, "the terms shrink fast enough");
    };
    let value = value.value(&Point::default())?;
    ensure(last < middle || last == 0.0, "the terms do not shrink")?;
    let [rough, fine] = [terms.len() - 2, terms.len()].map(|count| Number::settled(extrapolated(&terms[..count])));
    if rough?.distance(&fine.clone()?) > 1e-8 {
        return Err(Objection::Unreliable);
    }
    agrees(&value, &fine?)
}

fn check_finite(instance: &Instance, text: &str, from: i32, to: &str) -> Check {
    let (summand, point) = (instance.term(text), Point::default());
    let to = instance.term(to).value(&point)?.as_integer().and_then(|to| to.to_i32()).filter(|to| *to >= from - 1);
    let terms = (from..=to.ok_or(Objection::Unreliable)?).map(|n| term_at(&summand, n));
    match (instance.claim()?, terms.collect::<Result<Option<Vec<_>>, _>>()?) {
        (Claim::Value(value), Some(terms)) => {
            let sum = terms.into_iter().fold(Complex::new(PRECISION), |sum, term| sum + term);
            ensure(value.value(&point)?.minus(&Number(sum))?.is_zero(), "the sum is wrong")
        }
        (Claim::Value(_), None) => ensure(false, "a term is undefined"),
        (Claim::NoValue, terms) => ensure(terms.is_none(), "every term is defined"),
    }
}

#[test]
fn infinite_sums_agree_with_their_partial_sums() {
    Trial::run("sums, infinite", 40, &["decided"], |trial, random| {
        let (text, from) = (summand(random), random.choice([0, 1, 1, 1, 2, 3]).unwrap());
        for instance in trial.instances(random, &format!("sum({text}, n, {from}, infinity)"), "true") {
            trial.record(&instance.label, check_infinite(&instance, &text, from));
        }
    });
}

#[test]
fn finite_sums_agree_with_their_terms() {
    Trial::run("sums, finite", 40, &["decided"], |trial, random| {
        let (from, to) = (random.i32(-1..=3), pick(random, "4 9 15 a a+3 2*a+4"));
        // Most terms have no closed form up to a bound that varies.
        let closable = "n^2 n^3-n 2^n n*(-1/3)^n a^n n*a^n (-1)^n*n 1/((n+2)*(n+3)) 1/(n+2) (-1)^n/(n^2+1) sin(n) cos(a*n) (n+2)*factorial(n+2) log(1+1/(n+2)) (n+a)^2";
        let text = if to.contains('a') { pick(random, closable).into() } else { summand(random) };
        let condition = if to.contains('a') { "a integer" } else { "true" };
        for instance in trial.instances(random, &format!("sum({text}, n, {from}, {to})"), condition) {
            if instance.term(condition).truth(&Point::default()) == Ok(true) {
                trial.record(&instance.label, check_finite(&instance, &text, from, to));
            }
        }
    });
}
