//! Certified digits of integrals.

use std::cell::Cell;

use super::{Digits, Evaluator, decimal};
use crate::base::{Budget, Stop};
use crate::expr::{Expr, Name};
use crate::kernel::{Ball, integral};

const PRECISION: u32 = 112;
const MOST_DIGITS: i64 = 20;
const FEWEST_DIGITS: i64 = 6;

/// The sum of the integrals of some functions, each between its bounds. None if too few digits are certain.
/// A part that is too small to have a digit beside the other is left out.
pub fn quadrature(pieces: &[(Expr, Expr, Expr)], name: &Name, budget: &Budget) -> Result<Option<Digits>, Stop> {
    let (constants, stopped) = (Evaluator::for_constants(budget), Cell::new(None));
    let mut sum = Ball::zero(PRECISION);
    for (expr, from, to) in pieces {
        if expr.variables().iter().any(|other| other != name) || from.has_variables() || to.has_variables() {
            return Ok(None);
        }
        let integrand = |place: &Ball, is_holomorphic: bool| {
            let value = stopped
                .get()
                .map_or_else(|| Evaluator::on_ball(name, place, is_holomorphic, budget).ball(expr, PRECISION), Err);
            value.inspect_err(|stop| stopped.set(Some(*stop).filter(|stop| *stop != Stop::Undecided))).ok()
        };
        sum =
            &sum + &integral(&integrand, &constants.ball(from, PRECISION)?, &constants.ball(to, PRECISION)?, PRECISION);
    }
    if stopped.get() == Some(Stop::Interrupted) {
        return Err(Stop::Interrupted);
    }
    let digits = |ball: &Ball| (ball.accuracy().clamp(0, 1000) * 3 / 10 - 2).min(MOST_DIGITS);
    let part = |part: Ball| (digits(&part) > 0 && !part.contains_zero()).then(|| decimal(&part, digits(&part) as u32));
    Ok((sum.is_finite() && digits(&sum) >= FEWEST_DIGITS)
        .then(|| Digits { real: part(sum.re()), imaginary: part(sum.im()) }))
}
