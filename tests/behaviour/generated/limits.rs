//! Limits against the values at two small distances.

use fastrand::Rng;

use super::calculus::expandable;
use super::expressions::{pick, rational};
use super::points::{SIDES, near};
use super::promise::value_of;
use super::{Check, Objection, Trial, ensure, term};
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
    match after < 1e-3 || after < 0.9 * before {
        false if far.distance(close) > 0.1 * after && after < 10.0 * before => Err(Objection::Unreliable),
        is_nearing => ensure(is_nearing, "the values do not near the limit"),
    }
}

fn expression(random: &mut Rng) -> String {
    let inner = expandable(random);
    let shape = pick(random, "@ @ @ @ @/R R*@ exp(@) 1/@ R^@ abs(@) arg(@) csgn(@) floor(@) R*sin(1/@) exp(-1/R)*@");
    shape.replace('R', &rational(random, "z")).replace('@', &format!("({inner})"))
}

#[test]
fn values_near_their_limits() {
    Trial::run("limits", 60, &["finite", "unbounded", "by direction"], |trial, random| {
        let (text, centre) = (expression(random), pick(random, "0 0 0 1 -1 i 2 -2 -2*i 1/2 infinity infinity"));
        let (input, side) = (Term::read(&text), random.usize(..SIDES.len()));
        let (sides, direction) = match SIDES[side] {
            _ if centre != "infinity" && random.u8(..3) == 0 => (&SIDES[..], String::new()),
            (x, y) => (&SIDES[side..=side], format!(", {x} + {y}*i")),
        };
        let Some(answer) = trial.ask_about(&format!("limit({text}, z, {centre}{direction})"), &input) else { return };
        let reason = answer["reason"].as_str().unwrap_or_default();
        let approaches = sides.iter().map(|&side| approach(&input, centre, side));
        if answer["result"].is_string() {
            trial.count("finite");
            let limit = term(&answer["result"]).value(&Point::default());
            for values in approaches {
                trial.record("one side", values.and_then(|values| check_convergence(&values, &limit.clone()?)));
            }
        } else if reason.contains("without bound") {
            trial.count("unbounded");
            for values in approaches {
                let grows = |[far, close]: [Number; 2]| ensure(far.distance(&close) > 1e-2, "the values settle");
                trial.record("one side", values.and_then(grows));
            }
        } else if reason.contains("depends on the direction") {
            trial.count("by direction");
            let differ = |values: Vec<[Number; 2]>| {
                // Small limits differ if they are much farther apart than the values still move.
                let moving = values.iter().map(|[far, close]| far.distance(close)).fold(1e-30, f64::max);
                let is_apart = |[_, close]: &[Number; 2]| close.distance(&values[0][1]) > (10.0 * moving).min(1e-4);
                ensure(values.iter().any(is_apart), "all sides agree")
            };
            trial.record("all sides", approaches.collect::<Result<_, _>>().and_then(differ));
        } else {
            trial.count("not found");
        }
    });
}
