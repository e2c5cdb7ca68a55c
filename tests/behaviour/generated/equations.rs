//! Equations with steps, parameters and close roots, and systems. Every solution on a grid must be listed.

use fastrand::Rng;
use serde_json::Value;

use super::awkward::{awkward, shaped};
use super::expressions::pick;
use super::parameters::{Instance, put};
use super::solutions::members;
use super::{Check, Trial, ensure, list, term};
use crate::oracle::{Failure, Number, Point, Term};

const GRID: &str = "0 1 -1 2 -2 3 -3 4 1/2 -1/2 3/2 i -i 2*i 1+i -1+i/2";
/// No member of a family with a larger index lies on the grid.
const REACH: i32 = 4;

/// The points that are listed, with a value for each unknown.
fn listed(answer: &Value, unknowns: &[&str]) -> Result<Vec<Vec<Number>>, Failure> {
    let mut points = Vec::new();
    for family in list(&answer["points"]) {
        let coordinate = |slot: usize| {
            let mut own = family.clone();
            own["at"] = family["at"].get(slot).unwrap_or(&family["at"]).clone();
            members(&own, &Point::default(), REACH)
        };
        let columns = (0..unknowns.len()).map(coordinate).collect::<Result<Vec<_>, _>>()?;
        points.extend((0..columns[0].len()).map(|row| columns.iter().map(|column| column[row].clone()).collect()));
    }
    Ok(points)
}

/// `solved` is true just at the solutions.
fn check(instance: &Instance, solved: &str, unknowns: &[&str], grid: &[Vec<&str>]) -> Check {
    let (solved, points) = (instance.term(solved), listed(&instance.answer, unknowns)?);
    let place = |values: &[Number]| {
        unknowns
            .iter()
            .zip(values)
            .fold(Point::default(), |point, (name, value)| point.with_number(name, value.clone()))
    };
    for point in &points {
        ensure(solved.truth(&place(point)) != Ok(false), &format!("{:.8} is no solution", point[0].0))?;
    }
    for node in grid {
        let values = Vec::from_iter(node.iter().map(|text| Term::read(text).value(&Point::default()).unwrap()));
        let is_listed =
            points.iter().any(|point| point.iter().zip(&values).all(|(own, value)| own.distance(value) < 1e-40));
        let is_left_over =
            list(&instance.answer["left_over"]).any(|left| term(left).truth(&place(&values)) != Ok(false));
        ensure(
            is_listed || is_left_over || solved.truth(&place(&values)) != Ok(true),
            &format!("{node:?} is missing"),
        )?;
    }
    Ok(())
}

fn try_equation(trial: &mut Trial, random: &mut Rng, equation: &str, planted: &str) {
    let conditions = ["true", "true", "true", "z real", "z real", "z > 0", "z > a", "re(z) >= 0", "abs(z) <= 2"];
    let condition = random.choice(conditions).unwrap();
    let grid = Vec::from_iter(GRID.split_whitespace().chain([planted]).map(|node| vec![node]));
    for instance in trial.instances(random, &format!("solve({equation}, z)"), condition) {
        let is_possible = condition != "z > a" || instance.term("a real").truth(&Point::default()) == Ok(true);
        if is_possible {
            trial.record(&instance.label, check(&instance, &format!("{equation} and {condition}"), &["z"], &grid));
        }
    }
}

#[test]
fn awkward_equations_keep_every_solution_and_gain_none() {
    Trial::run("equations, awkward", 40, &["decided", "open"], |trial, random| {
        let text = match random.u8(..4) {
            0 => shaped(
                random,
                "a*z^2+U a*U (z-a)/U sqrt(z+a)-z abs(z-a)+z z*exp(a*z) z+log(z) z^z z*2^z lambertw(U) z^2*exp(z)",
            ),
            _ => awkward(random),
        };
        let planted = pick(random, GRID);
        let value = if random.bool() { pick(random, "0 0 1 2 -1 a").into() } else { put(&text, "z", planted) };
        try_equation(trial, random, &format!("{text} = {value}"), planted);
    });
}

#[test]
fn close_roots_are_told_apart() {
    Trial::run("equations, close roots", 20, &["decided"], |trial, random| {
        let (centre, gap) =
            (pick(random, "0 1 -1/3 i sqrt(2)"), format!("{}/10^{}", pick(random, "1 -1 i"), random.u8(3..=12)));
        let shape = pick(
            random,
            "(z-C)*(z-C-D) z^2-(2*C+D)*z+C*(C+D) (z-C)^2-D^2 (z-C-D)/(z-C) (z-C)^5+D*(z-C)-D^5-D^2 \
            sqrt(z-C)-sqrt(D) sin(z-C)*(z-C-D) abs(z-C)*(z-C-D) exp(z-C)-exp(D) log(z-C)*(z-C-D)",
        );
        let text = shape.replace('C', &format!("({centre})")).replace('D', &format!("({gap})"));
        try_equation(trial, random, &format!("{text} = 0"), &format!("{centre} + {gap}"));
    });
}

#[test]
fn systems_keep_every_solution_and_gain_none() {
    Trial::run("systems", 30, &["decided"], |trial, random| {
        let planted = [(); 2].map(|()| pick(random, "0 1 -1 2 -2 1/2 i"));
        let equations = [(); 2].map(|()| {
            let left = pick(
                random,
                "x+y x-y 2*x+3*y x*y x^2+y^2 x^2-y x*y+x x/y y^2-x^3 a*x+y x+a*y a*x*y sqrt(x)+y exp(x)-y (x-y)^2",
            );
            match random.u8(..4) {
                0 => format!("{left} = {}", pick(random, "0 1 a")),
                _ => format!("{left} = {}", put(&put(left, "x", planted[0]), "y", planted[1])),
            }
        });
        let nodes = ["0", "1", "-1", "2"];
        let grid = Vec::from_iter(nodes.iter().flat_map(|&x| nodes.map(|y| vec![x, y])).chain([planted.into()]));
        for instance in trial.instances(random, &format!("solve([{}], [x, y])", equations.join(", ")), "true") {
            trial.record(&instance.label, check(&instance, &equations.join(" and "), &["x", "y"], &grid));
        }
    });
}
