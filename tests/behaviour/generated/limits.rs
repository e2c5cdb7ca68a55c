//! Limits against the values at two small distances.

use fastrand::Rng;

use super::awkward::{awkward, with_special_function};
use super::calculus::{CENTRES, expandable};
use super::expressions::{pick, rational};
use super::parameters::{Claim, Instance};
use super::points::{SIDES, near};
use super::promise::value_of;
use super::{Check, Objection, Trial, ensure};
use crate::oracle::{Number, Point, Term};

/// The distances are 2 to the minus these.
pub const DISTANCES: [u32; 2] = [12, 24];

/// The values on one side of a centre, the farther first.
pub fn approach(input: &Term, centre: &str, side: (i32, i32)) -> Result<[Number; 2], Objection> {
    let [far, close] = DISTANCES.map(|bits| value_of(input, &near(centre, side, bits))?.ok_or(Objection::Unreliable));
    Ok([far?, close?])
}

/// Values that are on their way to the limit, however slowly, pass. Those that still move fast are not judged.
fn check_convergence([far, close]: &[Number; 2], limit: &Number) -> Check {
    let (before, after) = (far.distance(limit), close.distance(limit));
    match after < 1e-3 || after < 0.98 * before {
        false if far.distance(close) > 0.1 * after && after < 10.0 * before => Err(Objection::Unreliable),
        is_nearing => ensure(is_nearing, "the values do not near the limit"),
    }
}

fn check_growth([far, close]: &[Number; 2], tends: &str) -> Check {
    let rise = close.minus(far)?.0.real().to_f64();
    // A pole with a small residue shows by its rate.
    let size = |value: &Number| value.0.clone().abs().real().to_f64();
    ensure(far.distance(close) > 1e-2 || size(close) > 1000.0 * size(far), "the values settle")?;
    ensure(tends != if rise > 0.0 { "-infinity" } else { "infinity" }, "the values grow the other way")
}

/// Small limits differ if they are much farther apart than the values still move.
fn check_absence(values: &[[Number; 2]]) -> Check {
    let moving = values.iter().map(|[far, close]| far.distance(close)).fold(1e-30, f64::max);
    let is_apart = |[_, close]: &[Number; 2]| close.distance(&values[0][1]) > (10.0 * moving).min(1e-4);
    ensure(moving > 1e-3 || values.iter().any(is_apart), "all sides agree")
}

fn check(instance: &Instance, text: &str, centre: &str, sides: &[(i32, i32)]) -> Check {
    let (input, claim) = (instance.term(text), instance.claim()?);
    let values: Vec<_> = sides.iter().filter_map(|&side| approach(&input, centre, side).ok()).collect();
    match (claim, instance.answer["tends"].as_str()) {
        _ if values.is_empty() => Err(Objection::Unreliable),
        (Claim::Value(limit), _) => {
            let limit = limit.value(&Point::default())?;
            values.iter().try_for_each(|values| check_convergence(values, &limit))
        }
        (Claim::NoValue, Some(tends)) => values.iter().try_for_each(|values| check_growth(values, tends)),
        // The distances may all lie in step with a period.
        (Claim::NoValue, None)
            if values.len() == sides.len() && !instance.answer["reason"].to_string().contains("oscillate") =>
        {
            check_absence(&values)
        }
        (Claim::NoValue, None) => Err(Objection::Unreliable),
    }
}

fn try_limit(trial: &mut Trial, random: &mut Rng, function: fn(&mut Rng) -> String) {
    let (text, centre, side) = (function(random), pick(random, CENTRES), random.usize(..SIDES.len()));
    let (sides, direction) = match SIDES[side] {
        _ if centre != "infinity" && random.u8(..3) == 0 => (&SIDES[..], String::new()),
        (x, y) => (&SIDES[side..=side], format!(", {x} + {y}*i")),
    };
    for instance in trial.instances(random, &format!("limit({text}, z, {centre}{direction})"), "true") {
        trial.record(&instance.label, check(&instance, &text, centre, sides));
    }
}

fn expression(random: &mut Rng) -> String {
    let inner = expandable(random);
    let shape = pick(random, "@ @ @ @ @/R R*@ exp(@) 1/@ R^@ abs(@) arg(@) csgn(@) floor(@) R*sin(1/@) exp(-1/R)*@");
    shape.replace('R', &rational(random, "z")).replace('@', &format!("({inner})"))
}

#[test]
fn values_near_their_limits() {
    Trial::run("limits", 60, &["decided"], |trial, random| try_limit(trial, random, expression));
}

#[test]
fn awkward_functions_near_their_limits() {
    Trial::run("limits, awkward", 40, &["decided"], |trial, random| try_limit(trial, random, awkward));
}

#[test]
fn special_functions_near_their_limits() {
    Trial::run("limits, special", 40, &["decided"], |trial, random| try_limit(trial, random, with_special_function));
}
