//! Solutions are put into their equations, and a complete set is counted by the argument principle.

use std::f64::consts::TAU;

use fastrand::Rng;
use rug::Complex;
use serde_json::Value;

use super::expressions::{multivalued, pick, rational};
use super::promise::value_of;
use super::quadrature::size;
use super::{Check, Trial, ensure, list, term};
use crate::oracle::{Failure, Number, Point, Term};

/// Solutions are counted in the disc of this radius.
const RADIUS: f64 = 4.25;
/// No member of a family with a larger index lies in the disc.
const LARGEST_INDEX: i32 = 25;

/// An entire function with zeros.
fn entire(random: &mut Rng) -> String {
    let (first, second) = (random.i32(-3..=3), pick(random, "1 -1 2 -2 1/2 i 3"));
    let wave = format!("{}({})", pick(random, "exp sin cos sinh cosh"), pick(random, "z z 2*z z+1 i*z z/2"));
    match random.u8(..7) {
        0 => format!("z^{} + ({first})*z + ({second})", random.u8(2..=6)),
        1 => format!("{wave} - ({second})"),
        2 => format!("{wave}^2 + ({first})*{wave} + ({second})"),
        3 => format!("(z^2 - ({second}))*{wave}"),
        4 => format!("sin({}*z) + ({second})*cos(z)", random.u8(1..=2)),
        5 => format!("{}(z^2) - ({second})", pick(random, "exp sin cos")),
        _ => format!("{wave} + ({second})*z"),
    }
}

/// The number of zeros of an entire function in a disc, with their multiplicities.
fn winding(function: &Term, centre: &Point, radius: f64, steps: u32) -> Result<i64, Failure> {
    let value = |step: u32| {
        let offset = Complex::with_val(64, (0, TAU * f64::from(step) / f64::from(steps))).exp() * radius;
        function.value(&centre.moved(&offset))
    };
    let (mut last, mut angle) = (value(0)?, 0.0);
    for step in 1..=steps {
        let next = value(step)?;
        let turn = Complex::with_val(64, &next.0 / &last.0).arg().real().to_f64();
        if turn.is_nan() || turn.abs() > 1.5 {
            return Err(Failure::Unreliable);
        }
        (last, angle) = (next, angle + turn);
    }
    Ok((angle / TAU).round() as i64)
}

/// The members of a family whose indices are at most `reach` in size, with the parameters of a point.
pub fn members(family: &Value, parameters: &Point, reach: i32) -> Result<Vec<Number>, Failure> {
    let mut choices = vec![parameters.clone()];
    for index in list(&family["for"]) {
        let extended = |choice: &Point| {
            let choice = choice.clone();
            (-reach..=reach).map(move |value| choice.clone().with(index.as_str().unwrap(), &value.to_string()))
        };
        choices = choices.iter().flat_map(extended).collect::<Result<_, _>>()?;
    }
    let (place, when) = (term(&family["at"]), family.get("when").map(term));
    let mut members = Vec::new();
    for choice in &choices {
        if when.as_ref().map_or(Ok(true), |when| when.truth(choice))? {
            members.push(place.value(choice)?);
        }
    }
    Ok(members)
}

/// The distinct points of the answer that lie in the disc.
fn in_disc(answer: &Value) -> Result<Vec<Number>, Failure> {
    let mut found: Vec<Number> = Vec::new();
    for family in list(&answer["points"]) {
        for member in members(family, &Point::default(), LARGEST_INDEX)? {
            if size(&member.0) < RADIUS && found.iter().all(|known| known.distance(&member) > 1e-12) {
                found.push(member);
            }
        }
    }
    Ok(found)
}

#[test]
fn complete_solutions_are_as_many_as_the_argument_principle_counts() {
    Trial::run("equations", 40, &["complete"], |trial, random| {
        let text = entire(random);
        let bound = if random.bool() { format!(" where abs(z) < {RADIUS}") } else { String::new() };
        let function = Term::read(&text);
        let Some(answer) = trial.ask_about(&format!("zeros({text}, z){bound}"), &function) else { return };
        let is_complete = answer["complete"] == true;
        trial.count(if is_complete { "complete" } else { "incomplete" });
        let origin = [Point::default().with("z", "0").unwrap()];
        let multiplicities: Result<Vec<i64>, Failure> = in_disc(&answer).and_then(|members| {
            members.iter().map(|member| winding(&function, &origin[0].moved(&member.0), 1e-6, 32)).collect()
        });
        trial.check_at(&origin, |_| ensure(!multiplicities.clone()?.contains(&0), "a point is no solution"));
        trial.check_at(&origin, |origin| {
            let (listed, counted) =
                (multiplicities.clone()?.iter().sum::<i64>(), winding(&function, origin, RADIUS, 600)?);
            ensure(!is_complete || listed == counted, &format!("{listed} of {counted} zeros are listed"))
        });
    });
}

#[test]
fn a_principal_value_is_solved_for_only_where_it_is_taken() {
    Trial::run("inversions", 60, &["complete"], |trial, random| {
        let (name, inverse) = pick(
            random,
            "sqrt:w^2 log:exp(w) asin:sin(w) acos:cos(w) atan:tan(w) asinh:sinh(w) acosh:cosh(w) atanh:tanh(w)",
        )
        .split_once(':')
        .unwrap();
        let value =
            pick(random, "0 1 -1 2 4 i -i 2*i 4*i pi -pi pi*i -pi*i pi/2+i pi/2-i -pi/2+i pi+i pi-i 1+pi*i/2 1-pi*i/2");
        let answer = trial.ask(&format!("solve({name}(z) = {value}, z)"));
        if answer["complete"] != true {
            return trial.count("incomplete");
        }
        trial.count("complete");
        let listed = answer["points"].as_array().unwrap();
        trial.check_at(&[Point::default().with("w", value).unwrap()], |point| {
            let is_taken = Term::read(&format!("{name}({inverse}) = w")).truth(point)?;
            ensure(listed.len() == usize::from(is_taken), "the number of solutions is wrong")?;
            listed.iter().try_for_each(|solution| {
                let error = term(&solution["at"]).value(point)?.minus(&Term::read(inverse).value(point)?)?;
                ensure(error.is_zero(), "the solution is wrong")
            })
        });
    });
}

/// Each member solves the equation, and the planted solution z = w is a member or is left over.
fn check_planted(answer: &Value, difference: &Term, w: &str) -> Check {
    let (parameters, planted) = (Point::default().with("w", w)?, Point::default().with("z", w)?.with("w", w)?);
    if value_of(difference, &planted)?.is_none() {
        return Ok(());
    }
    let (origin, mut is_covered) = (Point::default().with("z", "0")?.with("w", w)?, false);
    for family in list(&answer["points"]) {
        for member in members(family, &parameters, 4)? {
            is_covered |= member.distance(&Term::read("w").value(&parameters)?) < 1e-15;
            ensure(difference.value(&origin.moved(&member.0))?.is_zero(), "a point is no solution")?;
        }
    }
    for condition in list(&answer["left_over"]) {
        is_covered |= term(condition).truth(&planted)?;
    }
    ensure(is_covered, "a solution is missing")
}

#[test]
fn a_planted_solution_is_found_and_all_that_are_found_are_true() {
    Trial::run("planted solutions", 40, &["complete"], |trial, random| {
        let shape = pick(random, "F F F G G F^2 F+H F-H F*H z*F R G^2+G exp(F) R^(3/2) 2^R cos(z)^2+sin(z)^2+G");
        let wave = format!("{}({})", pick(random, "exp sin cos tan sinh cosh coth"), pick(random, "z z 2*z z+1 i*z"));
        let [first, second] = [(); 2].map(|()| format!("{}{}", multivalued(random), rational(random, "z")));
        let text =
            shape.replace('F', &first).replace('H', &second).replace('G', &wave).replace('R', &rational(random, "z"));
        let mut places = ["0", "1", "-1", "i", "-i", "2", "-2", "1/2", "-1/2", "2*i", "-i/2", "1+i", "-1+i/2"];
        random.shuffle(&mut places);
        let (value, places) = if random.u8(..4) == 0 { ("w", &places[..]) } else { (places[0], &places[..1]) };
        let other = text.replace('z', &format!("({value})"));
        let difference = Term::read(&format!("{text} - ({other})"));
        let Some(answer) = trial.ask_about(&format!("solve({text} = {other}, z)"), &difference) else { return };
        trial.count(if answer["complete"] == true { "complete" } else { "incomplete" });
        places.iter().for_each(|w| trial.record(&format!("w = {w}"), check_planted(&answer, &difference, w)));
    });
}
