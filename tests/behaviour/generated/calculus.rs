//! Derivatives against difference quotients, and series against values, from every side of points on and off the cuts.

use fastrand::Rng;
use rug::Complex;

use super::expressions::{MULTIVALUED, SINGLE_VALUED, nested, pick, rational};
use super::promise::value_of;
use super::quadrature::{agrees, size};
use super::{Trial, ensure, points, term};
use crate::oracle::{Failure, Number, Point, Term};

const SIDES: [(i32, i32); 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (2, 1), (-1, 2), (-2, -1), (1, -2)];

/// A step of about 2^-`bits` to one side.
fn step(side: (i32, i32), bits: u32) -> Complex {
    Complex::with_val(64, side) >> bits
}

fn slope(function: &Term, point: &Point, side: (i32, i32)) -> Result<Number, Failure> {
    let step = step(side, 56);
    let rise = function.value(&point.moved(&step))?.0 - function.value(point)?.0;
    Number::new(rise / step)
}

#[test]
fn derivatives_agree_with_difference_quotients() {
    Trial::run("derivatives", 30, &["found"], |trial, random| {
        let depth = random.u32(1..=2);
        let text = nested(random, depth, &format!("{MULTIVALUED} {SINGLE_VALUED}"), &|random| rational(random, "z"));
        let (input, points) = (Term::read(&text), points::meeting(random, "abs(z) < 4"));
        let answer = trial.ask(&format!("diff({text}, z)"));
        if trial.is_refused(&answer, &input, &points) || answer["result"].is_null() {
            return trial.count("not found");
        }
        trial.count("found");
        let (derivative, differentiable) = (term(&answer["result"]), term(&answer["defined"]));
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
            SIDES[4..].iter().try_for_each(|&side| agrees(&value, &slope(&input, point, side)?))
        });
    });
}

#[test]
fn a_derivative_on_a_cut_is_that_of_the_closed_side() {
    Trial::run("derivatives on cuts", 20, &["found"], |trial, random| {
        let text = format!("{}{}", pick(random, MULTIVALUED), rational(random, "z"));
        let (input, answer) = (Term::read(&text), trial.ask(&format!("diff({text}, z)")));
        trial.count("found");
        let derivative = term(&answer["result"]);
        let places = ["3", "-3", "1/3", "-1/3", "3*i", "-3*i", "i/3", "-i/3"];
        trial.check_at(&places.map(|z| Point::default().with("z", z).unwrap()), |point| {
            // The quotient across a jump is huge, or beyond the oracle.
            let mut slopes = SIDES[4..].iter().filter_map(|&side| slope(&input, point, side).ok());
            let closed = slopes.find(|slope| size(&slope.0) < 1e4).ok_or(Failure::Unreliable)?;
            agrees(&derivative.value(point)?, &closed)
        });
    });
}

fn expandable(random: &mut Rng) -> String {
    let call = format!("{}{}", pick(random, &format!("{MULTIVALUED} sin cos exp tan")), rational(random, "z"));
    match random.u8(..5) {
        0 => format!("{call}*{}", rational(random, "z")),
        1 => format!("{call}^2"),
        _ => call,
    }
}

#[test]
fn series_are_near_their_functions_on_every_side() {
    Trial::run("series", 40, &["found"], |trial, random| {
        let (text, centre) = (expandable(random), pick(random, "0 0 0 1 -1 i 2 -2 -2*i 1/2 infinity"));
        let order = random.i32(1..=3);
        let answer = trial.ask(&format!("series({text}, z, {centre}, {order})"));
        if answer["result"].is_null() {
            return trial.count("not found");
        }
        trial.count("found");
        let (input, valid) = (Term::read(&text), term(&answer["defined"]));
        let cases = answer["cases"].as_array().unwrap();
        let beside = SIDES.map(|(x, y)| {
            let step = format!("({x} + {y}*i)/2^18");
            let z = if centre == "infinity" { format!("1/({step})") } else { format!("{centre} + {step}") };
            Point::default().with("z", &z).unwrap()
        });
        // The factor allows for the next coefficient, and is well below the 1/step of a missing term.
        let bound = 5000.0 * size(&step(SIDES[4], 18)).powi(order);
        trial.check_at(&beside, |point| {
            ensure(valid.truth(point)?, "the series is not valid on this side")?;
            let (value, mut met) = (input.value(point)?, 0);
            for case in cases {
                if term(&case["when"]).truth(point)? {
                    met += 1;
                    ensure(term(&case["value"]).value(point)?.distance(&value) < bound, "the case is wrong")?;
                }
            }
            ensure(cases.is_empty() || met == 1, &format!("{met} cases apply"))?;
            ensure(term(&answer["result"]).value(point)?.distance(&value) < bound, "the remainder is too large")
        });
    });
}
