//! The search for a point at which an answer is false.

use crate::base::{Budget, Effort, Truth};
use crate::expr::{Condition, Expr, Name, i, ratio};
use crate::numeric::Evaluator;
use crate::numeric::fast::{Program, Values};
use crate::regions::{Assignment, Context};
use num_complex::Complex64;

/// A long hunt sets this to `off`, so that it tests the engine without its net.
const SWITCH: &str = "BRANCHWISE_SECOND_OPINION";
/// Floats may be mistaken, so this many of their suspects are put to balls.
const MOST_SUSPECTS: usize = 3;
/// In sixths: zero, the axes and the usual branch points, points on each side of those, and some beyond one period.
#[rustfmt::skip]
const GRID: [(i64, i64); 28] = [
    (4, 0), (-15, 0), (5, 7), (0, 0), (12, 0), (-8, -3), (6, 0), (-6, 0), (0, 6), (0, -6), (0, 14), (0, -2), (-2, 0),
    (18, 0), (-12, 0), (-5, 10), (9, -4), (26, 0), (-44, 0), (3, 25), (-7, -41), (0, -15), (0, 3), (1, 1), (9, 0), (24, 0),
    (3, 0), (-3, 0),
];
/// With several variables the grid is gone through this often, each time with other partners.
const ROUNDS: usize = STRIDES.len();
/// How far apart in the grid the variables are in each round. With 0 they are equal.
const STRIDES: [usize; 3] = [4, 0, 13];
/// A number with more bits may put a feature nearer to a point than the check comes.
const MODEST_BITS: u32 = 10;

pub fn is_on() -> bool {
    static IS_ON: std::sync::OnceLock<bool> = std::sync::OnceLock::new();
    *IS_ON.get_or_init(|| std::env::var_os(SWITCH).is_none_or(|value| value != "off"))
}

/// Whether its numbers are small enough for its behaviour near a point to show at a fixed distance.
pub fn is_modest(expr: &Expr) -> bool {
    !expr.contains(|part| {
        part.as_number().is_some_and(|number| {
            number.numer().significant_bits().max(number.denom().significant_bits()) > MODEST_BITS
        })
    })
}

/// The constants with which the context compares a variable: the edges of the assumptions.
fn edges(name: &Name, given: &Condition) -> Vec<Expr> {
    let edge = |atom: &Condition| match atom {
        Condition::Compare(a, _, b) => [(a, b), (b, a)]
            .into_iter()
            .find(|(own, other)| own.as_variable() == Some(name) && !other.has_variables())
            .map(|(_, other)| other.clone()),
        _ => None,
    };
    given.atoms().into_iter().filter_map(edge).take(ROUNDS).collect()
}

/// The first few points of the grid at which floats find that a condition holds.
pub fn suspects(seems: &Condition, names: &[Name]) -> Vec<Assignment> {
    let (mut program, mut values) = (Program::new(names), Values::default());
    let (test, edges) = (program.test(seems), Vec::from_iter(names.iter().flat_map(|name| edges(name, seems))));
    let floats =
        GRID.iter().map(|(x, y)| Complex64::new(*x as f64, *y as f64) / 6.0).chain(edges.iter().map(Program::constant));
    let floats = Vec::from_iter(floats);
    let exact = |place: usize| {
        GRID.get(place).map_or_else(|| edges[place - GRID.len()].clone(), |(x, y)| ratio(*x, 6) + i() * ratio(*y, 6))
    };
    let count = match names.len() {
        0 => 1,
        1 => floats.len(),
        _ => floats.len() * ROUNDS,
    };
    let choices = (0..count).map(|round| {
        Vec::from_iter((0..names.len()).map(|slot| (round + slot * STRIDES[round / floats.len()]) % floats.len()))
    });
    let found = choices.filter(|places| {
        program.run(&Vec::from_iter(places.iter().map(|place| floats[*place])), Program::TOLERANCE, &mut values);
        values.pass(&test)
    });
    found.take(MOST_SUSPECTS).map(|places| names.iter().cloned().zip(places.into_iter().map(exact)).collect()).collect()
}

/// Whether balls prove a condition on constants. A limit leaves it unproved.
pub fn is_confirmed(condition: &Condition, budget: &Budget) -> bool {
    Evaluator::for_constants(&budget.share(Effort::Polish)).roughly().holds(condition).is_ok_and(Truth::is_true)
}

/// Whether the context has a point at which a condition is proved. Floats try `seems` first.
pub fn finds_by(context: &Context, seems: &Condition, falsity: impl FnOnce() -> Condition) -> bool {
    let given = context.condition();
    let seems = given.and(seems);
    let found = if is_on() { suspects(&seems, &Vec::from_iter(seems.variables())) } else { Vec::new() };
    let falsity = if found.is_empty() { Condition::FALSE } else { given.and(&falsity()) };
    found.iter().any(|point| is_confirmed(&falsity.substitute(point), &context.budget))
}

pub fn finds(context: &Context, falsity: &Condition) -> bool {
    finds_by(context, falsity, || falsity.clone())
}
