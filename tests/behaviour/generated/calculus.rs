//! Derivatives against difference quotients, and series against values, from every side of points on and off the cuts.

use fastrand::Rng;

use super::awkward::{awkward, with_special_function};
use super::expressions::{INDEXED, MULTIVALUED, NOT_ANALYTIC, SINGLE_VALUED, multivalued, nested, pick, rational};
use super::parameters::Instance;
use super::points::{SIDES, near, step};
use super::promise::value_of;
use super::quadrature::{agrees, size};
use super::{Check, Objection, Trial, ensure, points, term};
use crate::oracle::{Failure, Number, Point, Term};

pub const CENTRES: &str = "0 0 0 1 -1 i 2 -2 -2*i 1/2 infinity infinity";
pub const REAL_SIDES: [(i32, i32); 2] = [(1, 0), (-1, 0)];

/// The quotient on one side, with two steps so that the curvature cancels.
fn slope(function: &Term, point: &Point, side: (i32, i32)) -> Result<Number, Failure> {
    let start = function.value(point)?.0;
    let [short, long] = [48, 47].map(|bits| {
        let step = step(side, bits);
        function.value(&point.moved(&step)).map(|end| (end.0 - &start) / step)
    });
    Number::new(short? * 2 - long?)
}

pub fn check_slope(function: &Term, point: &Point, value: &Number, sides: &[(i32, i32)]) -> Check {
    // The quotient is too coarse for so steep a function.
    if size(&value.0) > 1e4 {
        return Err(Objection::Unreliable);
    }
    sides.iter().try_for_each(|&side| agrees(value, &slope(function, point, side)?))
}

fn try_derivative(trial: &mut Trial, random: &mut Rng, text: &str, is_real: bool) {
    let (assumption, sides) = if is_real { ("z real", &REAL_SIDES[..]) } else { ("true", &SIDES[4..]) };
    let points = points::meeting(random, &format!("abs(z) < 4 and {assumption}"));
    for instance in trial.instances(random, &format!("diff({text}, z)"), assumption) {
        let Some(valid) = instance.answer.get("valid").map(term) else { continue };
        let input = instance.term(text);
        trial.check_instance(&instance, &points[..points.len().min(18)], |point| {
            if !valid.truth(point)? {
                return Ok(());
            }
            ensure(value_of(&input, point)?.is_some(), "the function is undefined")?;
            check_slope(&input, point, &instance.formula(point)?.value(point)?, sides)
        });
    }
}

#[test]
fn derivatives_agree_with_difference_quotients() {
    Trial::run("derivatives", 30, &["decided"], |trial, random| {
        let (depth, is_real) = (random.u32(1..=2), random.u8(..3) == 0);
        let others = if is_real { format!("{NOT_ANALYTIC} floor") } else { INDEXED.into() };
        let text =
            nested(random, depth, &format!("{MULTIVALUED} {SINGLE_VALUED} {others}"), &|random| rational(random, "z"));
        try_derivative(trial, random, &text, is_real);
    });
}

#[test]
fn awkward_functions_have_their_derivatives() {
    Trial::run("derivatives, awkward", 30, &["decided"], |trial, random| {
        let (text, is_real) = (awkward(random), random.bool());
        try_derivative(trial, random, &text, is_real);
    });
}

#[test]
fn special_functions_have_their_derivatives() {
    Trial::run("derivatives, special", 15, &["decided"], |trial, random| {
        let (text, is_real) = (with_special_function(random), random.u8(..3) == 0);
        try_derivative(trial, random, &text, is_real);
    });
}

#[test]
fn a_derivative_on_a_cut_is_that_of_the_closed_side() {
    Trial::run("derivatives on cuts", 20, &["found"], |trial, random| {
        let text = format!("{}{}", multivalued(random), rational(random, "z"));
        let input = Term::read(&text);
        let Some(answer) = trial.ask_about(&format!("diff({text}, z)"), &input) else { return };
        if answer["result"].is_null() {
            return trial.count("not found");
        }
        trial.count("found");
        let derivative = term(&answer["result"]);
        let places = ["3", "-3", "1/3", "-1/3", "3*i", "-3*i", "i/3", "-i/3"];
        trial.check_at(&places.map(|z| Point::default().with("z", z).unwrap()), |point| {
            value_of(&derivative, point)?.ok_or(Failure::Unreliable)?;
            // The quotient across a jump is huge, or beyond the oracle.
            let mut slopes = SIDES[4..].iter().filter_map(|&side| slope(&input, point, side).ok());
            let closed = slopes.find(|slope| size(&slope.0) < 1e4).ok_or(Failure::Unreliable)?;
            agrees(&derivative.value(point)?, &closed)
        });
    });
}

/// A function with a series at most points.
pub fn expandable(random: &mut Rng) -> String {
    let call =
        format!("{}{}", pick(random, &format!("{MULTIVALUED} log[1] asin[1] sin cos exp tan")), rational(random, "z"));
    match random.u8(..7) {
        0 => format!("{call}*{}", rational(random, "z")),
        2 => format!("({call} {} {}{})", pick(random, "+ - *"), multivalued(random), rational(random, "z")),
        1 => format!("{call}^2"),
        _ => call,
    }
}

/// How many times the stated order the remainder is.
fn excess(instance: &Instance, input: &Term, point: &Point) -> Result<f64, Objection> {
    let value = value_of(input, point)?.ok_or(Objection::Unreliable)?;
    if !term(&instance.answer["defined"]).truth(point)? {
        return Err(Objection::Unreliable);
    }
    let mut error = instance.formula(point)?.value(point)?.distance(&value);
    if instance.answer["result"].is_string() {
        error = error.max(term(&instance.answer["result"]).value(point)?.distance(&value));
    }
    Ok(error / size(&term(&instance.answer["order"]).value(point)?.0))
}

fn try_series(trial: &mut Trial, random: &mut Rng, function: fn(&mut Rng) -> String) {
    let (text, centre, order) = (function(random), pick(random, CENTRES), random.i32(1..=3));
    for instance in trial.instances(random, &format!("series({text}, z, {centre}, {order})"), "true") {
        let (input, answer) = (instance.term(&text), &instance.answer);
        if answer["order"].is_null() || answer["below"].is_string() {
            continue;
        }
        let sides = if answer["remarks"].to_string().contains("positive") { &SIDES[..1] } else { &SIDES };
        // The next coefficient shows farther out. A missing term would outgrow it.
        let next =
            sides.iter().filter_map(|&side| excess(&instance, &input, &near(centre, side, 12)).ok()).reduce(f64::max);
        trial.check_instance(&instance, &Vec::from_iter(sides.iter().map(|&side| near(centre, side, 22))), |point| {
            let bound = 10.0 * next.ok_or(Objection::Unreliable)?.max(1.0);
            ensure(excess(&instance, &input, point)? < bound, "the remainder is too large")?;
            let is_as_asked = size(&term(&answer["order"]).value(point)?.0) < 1e4 * f64::from(-22 * order).exp2();
            ensure(
                is_as_asked || text.contains('^') || answer["order"].to_string().contains("*log("),
                "the series is too short",
            )
        });
    }
}

#[test]
fn series_are_near_their_functions_on_every_side() {
    Trial::run("series", 40, &["decided"], |trial, random| try_series(trial, random, expandable));
}

#[test]
fn awkward_functions_are_near_their_series() {
    Trial::run("series, awkward", 40, &["decided"], |trial, random| try_series(trial, random, awkward));
}

#[test]
fn special_functions_are_near_their_series() {
    Trial::run("series, special", 30, &["decided"], |trial, random| try_series(trial, random, with_special_function));
}
