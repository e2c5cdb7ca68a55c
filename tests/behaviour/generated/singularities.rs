//! The kinds of singular points against the growth of the values near them.

use super::awkward::{awkward, with_special_function};
use fastrand::Rng;
use serde_json::Value;

use super::calculus::expandable;
use super::expressions::{pick, rational};
use super::limits::{DISTANCES, approach};
use super::points::SIDES;
use super::promise::value_of;
use super::quadrature::size;
use super::solutions::members;
use super::{Check, Objection, Trial, ensure, list};
use crate::oracle::{Number, Point, Term};

const PLACES: [&str; 9] = ["0", "1", "-1", "i", "-i", "2", "-2", "pi/2", "pi"];

/// The power of 1/distance at which the values grow on their steepest side.
fn growth(approaches: &[[Number; 2]]) -> f64 {
    let rate =
        |[far, close]: &[Number; 2]| (size(&close.0) / size(&far.0)).log2() / f64::from(DISTANCES[1] - DISTANCES[0]);
    approaches.iter().map(rate).fold(0.0, f64::max)
}

/// Whether the values on each side change as little as those of an analytic function.
fn is_smooth(approaches: &[[Number; 2]]) -> bool {
    let vanishes = |far: &Number, close: &Number| {
        size(&close.0) * f64::from(DISTANCES[1] - DISTANCES[0]).exp2() < 2.0 * size(&far.0)
    };
    approaches.iter().all(|[far, close]| far.distance(close) < 0.2 * (1.0 + size(&close.0)) || vanishes(far, close))
}

fn check(input: &Term, place: &str, listed: Option<&Value>) -> Check {
    let approaches: Result<Vec<_>, _> = SIDES[2..].iter().map(|&side| approach(input, place, side)).collect();
    let Some(listed) = listed else {
        let (value, approaches) = (value_of(input, &Point::default().with("z", place)?)?, approaches?);
        // A step or a pole may lie between the two distances.
        let is_flat = |value: &Number| {
            approaches.iter().all(|[_, close]| close.distance(value) < 1e-5 + 1e-6 * size(&value.0).powi(2))
        };
        return ensure(
            value.is_some_and(|value| is_smooth(&approaches) || is_flat(&value)),
            "a singular point is missing",
        );
    };
    match listed["type"].as_str().unwrap() {
        "pole" => ensure((growth(&approaches?) - listed["order"].as_f64().unwrap()).abs() < 0.1, "the order is wrong"),
        "removable" => {
            let approaches = approaches?;
            let first = &approaches[0][1];
            let agree = approaches.iter().all(|[_, close]| close.distance(first) < 1e-3 * (1.0 + size(&first.0)));
            ensure(agree && is_smooth(&approaches), "no one value removes it")
        }
        // On some side, the values near an essential point are too large or too small for the oracle.
        "essential" => ensure(approaches.is_err(), "the values grow no faster than a power"),
        _ => Err(Objection::Unreliable),
    }
}

fn expression(random: &mut Rng) -> String {
    let inner = match random.u8(..3) {
        0 => format!("{}{}", pick(random, "sin cos exp tan sinh"), pick(random, "(z) (z) (2*z) (1/z) (pi*z) (z-1)")),
        _ => expandable(random),
    };
    let shape = pick(random, "@ @/R @/R @/R^2 R/@ R/(@-1) @*exp(1/R)");
    shape.replace('R', &rational(random, "z")).replace('@', &format!("({inner})"))
}

fn try_singularities(trial: &mut Trial, random: &mut Rng, function: fn(&mut Rng) -> String) {
    let text = function(random);
    for instance in trial.instances(random, &format!("singularities({text}, z)"), "true") {
        let (input, mut listed) = (instance.term(&text), Vec::new());
        for family in list(&instance.answer["points"]).filter(|family| family["at"] != "infinity") {
            let Ok(members) = members(family, &Point::default(), 12) else { return };
            listed.extend(members.into_iter().map(|member| (member, family)));
        }
        for place in PLACES {
            let value = Term::read(place).value(&Point::default()).unwrap();
            let here = listed.iter().find(|(member, _)| member.distance(&value) < 1e-15).map(|&(_, family)| family);
            if here.is_some() || instance.answer["complete"] == true {
                trial.record(&format!("{place}, {}", instance.label), check(&input, place, here));
            }
        }
    }
}

#[test]
fn singular_points_are_of_their_kinds_and_none_is_missing() {
    Trial::run("singularities", 30, &["decided"], |trial, random| try_singularities(trial, random, expression));
}

#[test]
fn awkward_functions_have_their_singular_points() {
    Trial::run("singularities, awkward", 20, &["decided", "open"], |trial, random| {
        try_singularities(trial, random, awkward)
    });
}

#[test]
fn special_functions_have_their_singular_points() {
    Trial::run("singularities, special", 10, &["decided"], |trial, random| {
        try_singularities(trial, random, with_special_function)
    });
}
