//! The cuts of random expressions, against their values a small step away.

use super::awkward::{awkward, with_special_function};
use fastrand::Rng;
use serde_json::Value;

use super::expressions::{INDEXED, MULTIVALUED, nested, pick, rational};
use super::promise::value_of;
use super::{Check, Objection, Trial, ensure, list, points, term};
use crate::oracle::{Number, Point, Term};

const SIDES: [(&str, (i32, i32)); 4] = [("right", (1, 0)), ("above", (0, 1)), ("left", (-1, 0)), ("below", (0, -1))];
const OBLIQUE: [(i32, i32); 4] = [(2, 3), (-3, 2), (-2, -3), (3, -2)];
/// Steps are 2 to the minus these.
const LONG_STEP: u32 = 20;
const SHORT_STEP: u32 = 40;

fn beside(input: &Term, point: &Point, direction: (i32, i32), step: u32) -> Result<Number, Objection> {
    value_of(input, &point.moved(&points::step(direction, step)))?.ok_or(Objection::Unreliable)
}

/// Whether a gap stays open as the step shrinks. One that shrinks slowly is not judged.
fn stays_open(gap: impl Fn(u32) -> Result<f64, Objection>) -> Result<bool, Objection> {
    let (long, short) = (gap(LONG_STEP)?, gap(SHORT_STEP)?);
    match short / long {
        _ if short < 1e-30 => Ok(false),
        ..0.25 => Ok(false),
        0.9.. if short > 1e-9 => Ok(true),
        _ => Err(Objection::Unreliable),
    }
}

fn jumps_towards(input: &Term, point: &Point, direction: (i32, i32)) -> Result<bool, Objection> {
    let value = input.value(point)?;
    stays_open(|step| Ok(beside(input, point, direction, step)?.distance(&value)))
}

/// Checks the size and the closed side of a piece whose sides are named by directions.
fn check_jump(jump: &Value, input: &Term, point: &Point) -> Check {
    let direction = |side: &Value| SIDES.iter().find(|(name, _)| side == name).map(|&(_, direction)| direction);
    let (Some(first), Some(second)) = (direction(&jump["sides"][0]), direction(&jump["sides"][1])) else {
        return Ok(());
    };
    if !term(&jump["on"]).truth(point)? {
        return Ok(());
    }
    let size = term(&jump["size"]).value(point)?;
    let error =
        |step| Ok(beside(input, point, first, step)?.minus(&beside(input, point, second, step)?)?.distance(&size));
    ensure(!stays_open(error)?, "the size of the jump is wrong")?;
    direction(&jump["adheres"])
        .map_or(Ok(()), |side| ensure(!jumps_towards(input, point, side)?, "the closed side is wrong"))
}

pub fn jumps(input: &Term, point: &Point) -> Result<bool, Objection> {
    let mut directions = SIDES.map(|(_, direction)| direction).into_iter().chain(OBLIQUE);
    directions.try_fold(false, |jumps, direction| Ok(jumps || jumps_towards(input, point, direction)?))
}

fn check(answer: &Value, input: &Term, point: &Point) -> Check {
    if value_of(input, point)?.is_none() {
        return Ok(());
    }
    let jumps = jumps(input, point)?;
    let is_listed = term(&answer["holds"]).truth(point)?;
    ensure(is_listed || !jumps, "a jump is missing")?;
    ensure(jumps || !is_listed || answer["exact"] == false, "there is no jump")?;
    answer["jumps"].as_array().unwrap().iter().try_for_each(|jump| check_jump(jump, input, point))
}

fn expression(random: &mut Rng) -> String {
    let functions = format!("{MULTIVALUED} {MULTIVALUED} {INDEXED}");
    let part = |random: &mut Rng| nested(random, 1, &functions, &|random| rational(random, "z"));
    match random.u8(..5) {
        0 => part(random),
        1 => format!("{}({})", pick(random, "sqrt log exp"), part(random)),
        _ => format!("{} {} {}", part(random), pick(random, "+ - *"), part(random)),
    }
}

/// The oracle takes long over a special function, so it gets fewer points.
fn try_cuts(trial: &mut Trial, random: &mut Rng, function: fn(&mut Rng) -> String, most_points: usize) {
    let (text, points) = (function(random), points::meeting(random, "true"));
    for instance in trial.instances(random, &format!("cuts({text}, z)"), "true") {
        let input = instance.term(&text);
        trial.check_instance(&instance, &points[..most_points], |point| check(&instance.answer, &input, point));
    }
}

#[test]
fn cuts_are_where_the_values_jump() {
    Trial::run("cuts", 40, &["decided"], |trial, random| try_cuts(trial, random, expression, 45));
}

#[test]
fn awkward_functions_jump_on_their_cuts() {
    Trial::run("cuts, awkward", 20, &["decided", "open"], |trial, random| try_cuts(trial, random, awkward, 24));
}

#[test]
fn special_functions_jump_on_their_cuts() {
    Trial::run("cuts, special", 10, &["decided"], |trial, random| try_cuts(trial, random, with_special_function, 15));
}

#[test]
fn each_point_is_on_the_sheet_that_its_angles_give() {
    Trial::run("sheets", 20, &["divided"], |trial, random| {
        let mut roots = ["0", "1", "-1", "i", "-i", "2", "1+i", "-1/2"];
        random.shuffle(&mut roots);
        let (scale, count) = (pick(random, "1 1 2 -1 i -i"), random.usize(1..=2));
        let powers: Vec<_> = roots[..count].iter().map(|root| (root, pick(random, "1 1 1 -1 -1 2 -2"))).collect();
        let factors: String = powers.iter().map(|(root, power)| format!("*(z - ({root}))^({power})")).collect();
        let angles: String = powers.iter().map(|(root, power)| format!(" + {power}*arg(z - ({root}))")).collect();
        let argument = Term::read(&format!("{scale}{factors}"));
        let statement = format!("sheets({}({scale}{factors}), z)", pick(random, "log sqrt"));
        let Some(answer) = trial.ask_about(&statement, &argument) else { return };
        trial.count("divided");
        let index = Term::read(&format!("K(i*(arg({scale}){angles}))"));
        let regions: Vec<_> =
            list(&answer["regions"]).map(|region| (term(&region["when"]), &region["indices"][0])).collect();
        trial.check_at(&points::meeting(random, "true"), |point| {
            if value_of(&argument, point)?.is_none_or(|value| value.is_zero()) {
                return Ok(());
            }
            let (sheet, mut met) = (index.value(point)?.as_integer().and_then(|sheet| sheet.to_i64()), 0);
            for (when, listed) in &regions {
                if when.truth(point)? {
                    met += 1;
                    ensure(listed.as_i64() == sheet, "the index is wrong")?;
                }
            }
            ensure(met == 1, &format!("{met} regions apply"))
        });
    });
}
