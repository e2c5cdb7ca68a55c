//! Derivatives against difference quotients, and series against values, from every side of points on and off the cuts.

use fastrand::Rng;

use super::expressions::{INDEXED, MULTIVALUED, NOT_ANALYTIC, SINGLE_VALUED, multivalued, nested, pick, rational};
use super::points::{SIDES, near, step};
use super::promise::value_of;
use super::quadrature::{agrees, size};
use super::{Trial, ensure, list, points, term};
use crate::oracle::{Failure, Number, Point, Term};

/// The quotient on one side, with two steps so that the curvature cancels.
fn slope(function: &Term, point: &Point, side: (i32, i32)) -> Result<Number, Failure> {
    let start = function.value(point)?.0;
    let [short, long] = [48, 47].map(|bits| {
        let step = step(side, bits);
        function.value(&point.moved(&step)).map(|end| (end.0 - &start) / step)
    });
    Number::new(short? * 2 - long?)
}

#[test]
fn derivatives_agree_with_difference_quotients() {
    Trial::run("derivatives", 30, &["found"], |trial, random| {
        let depth = random.u32(1..=2);
        let (others, assumption, sides) = match random.u8(..3) {
            0 => (format!("{NOT_ANALYTIC} floor"), "z real", &[(1, 0), (-1, 0)][..]),
            _ => (INDEXED.into(), "true", &SIDES[4..]),
        };
        let functions = format!("{MULTIVALUED} {SINGLE_VALUED} {others}");
        let text = nested(random, depth, &functions, &|random| rational(random, "z"));
        let (input, points) = (Term::read(&text), points::meeting(random, &format!("abs(z) < 4 and {assumption}")));
        let answer = trial.ask(&format!("diff({text}, z) where {assumption}"));
        if trial.is_refused(&answer, &input, &points) || answer["result"].is_null() {
            return trial.count("not found");
        }
        trial.count("found");
        let (derivative, differentiable) = (term(&answer["result"]), term(&answer["valid"]));
        trial.check_at(&points, |point| {
            if !differentiable.truth(point)? {
                return Ok(());
            }
            ensure(value_of(&input, point)?.is_some(), "the function is undefined")?;
            let value = derivative.value(point)?;
            // The quotient is too coarse for so steep a function.
            if size(&value.0) > 1e4 {
                return Err(Failure::Unreliable.into());
            }
            sides.iter().try_for_each(|&side| agrees(&value, &slope(&input, point, side)?))
        });
    });
}

#[test]
fn a_derivative_on_a_cut_is_that_of_the_closed_side() {
    Trial::run("derivatives on cuts", 20, &["found"], |trial, random| {
        let text = format!("{}{}", multivalued(random), rational(random, "z"));
        let input = Term::read(&text);
        let Some(answer) = trial.ask_about(&format!("diff({text}, z)"), &input) else { return };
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

#[test]
fn series_are_near_their_functions_on_every_side() {
    Trial::run("series", 40, &["found"], |trial, random| {
        let (text, centre) = (expandable(random), pick(random, "0 0 0 1 -1 i 2 -2 -2*i 1/2 infinity"));
        let order = random.i32(1..=3);
        let input = Term::read(&text);
        let Some(answer) = trial.ask_about(&format!("series({text}, z, {centre}, {order})"), &input) else { return };
        if answer["result"].is_null() {
            return trial.count("not found");
        }
        trial.count("found");
        let (result, valid) = (term(&answer["result"]), term(&answer["defined"]));
        let cases: Vec<_> = list(&answer["cases"]).map(|case| (term(&case["when"]), term(&case["value"]))).collect();
        let beside = SIDES.map(|side| near(centre, side, 22));
        // The factor allows for the next coefficient, as seen farther out. A missing term would outgrow it.
        let next = SIDES.into_iter().filter_map(|side| {
            let point = near(centre, side, 14);
            let remainder = result.value(&point).ok()?.distance(&input.value(&point).ok()?);
            Some(remainder * f64::from(14 * order).exp2())
        });
        let bound = 4.0 * next.fold(10_000.0, f64::max) * size(&step(SIDES[4], 22)).powi(order);
        trial.check_at(&beside, |point| {
            ensure(valid.truth(point)?, "the series is not valid on this side")?;
            let (value, mut met) = (value_of(&input, point)?.ok_or(Failure::Unreliable)?, 0);
            for (when, case) in &cases {
                if when.truth(point)? {
                    met += 1;
                    ensure(case.value(point)?.distance(&value) < bound, "the case is wrong")?;
                }
            }
            ensure(cases.is_empty() || met == 1, &format!("{met} cases apply"))?;
            ensure(result.value(point)?.distance(&value) < bound, "the remainder is too large")
        });
    });
}
