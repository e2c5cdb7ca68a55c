//! Certified digits of integrals, over infinite ranges and up to singular ends too.

use super::Evaluator;
use super::digits::{Digits, decimal};
use super::tail::Tail;
use crate::base::{Budget, Stop};
use crate::expr::{Expr, Name, exp, int, log};
use crate::kernel::{Ball, integral};
use num_complex::Complex64;
use std::cell::Cell;

const PRECISION: u32 = 112;
/// The bits that are asked of FLINT.
const GOAL: u32 = 80;
const MOST_DIGITS: i64 = 20;
const FEWEST_DIGITS: i64 = 6;
/// A value that is too small for the tolerance is sought again with a smaller one, this often.
const MOST_ROUNDS: usize = 4;
/// The tail at a singular end has a length of two to the minus one of these.
const TAIL_BITS: [i64; 14] = [1, 2, 3, 4, 5, 6, 8, 12, 24, 48, 96, 192, 384, 768];

/// A function, and its lower and upper end. One that is none is infinite.
pub type Leg = (Expr, [Option<Expr>; 2]);

pub struct Quadrature<'a> {
    pub name: &'a Name,
    /// The derivative in the variable.
    pub slope: &'a dyn Fn(&Expr) -> Option<Expr>,
    /// Whether a constant is proved to be zero.
    pub is_nil: &'a dyn Fn(&Expr) -> bool,
    pub budget: &'a Budget,
}

impl Quadrature<'_> {
    /// The sum of some integrals. None if too few digits are certain.
    /// A part that is too small to have a digit beside the other is left out.
    pub fn digits(&self, pieces: &[Leg]) -> Result<Option<Digits>, Stop> {
        let is_constant = |(expr, ends): &Leg| {
            expr.variables().iter().all(|own| own == self.name) && !ends.iter().flatten().any(Expr::has_variables)
        };
        let digits = |ball: &Ball| (ball.accuracy().clamp(0, 1000) * 3 / 10 - 1).min(MOST_DIGITS);
        let (mut sum, mut scale) = (Ball::anything(PRECISION), 0);
        for _ in (0..MOST_ROUNDS).filter(|_| pieces.iter().all(is_constant)) {
            sum = self.ball(pieces, scale)?;
            match sum.magnitude() {
                Some(size) if size < scale - 4 && digits(&sum) < MOST_DIGITS => scale = size,
                _ => break,
            }
        }
        let part =
            |part: Ball| (digits(&part) > 0 && !part.contains_zero()).then(|| decimal(&part, digits(&part) as u32));
        Ok((sum.is_finite() && digits(&sum) >= FEWEST_DIGITS)
            .then(|| Digits { real: part(sum.re()), imaginary: part(sum.im()) }))
    }

    /// A ball around the sum of some integrals that have no parameter, which is expected to be about 2^`scale`.
    pub fn ball(&self, pieces: &[Leg], scale: i64) -> Result<Ball, Stop> {
        pieces.iter().try_fold(Ball::zero(PRECISION), |sum, piece| Ok(&sum + &self.piece(piece, scale)?))
    }

    fn piece(&self, (expr, [low, high]): &Leg, scale: i64) -> Result<Ball, Stop> {
        let t = Expr::variable(self.name.clone());
        let middle = match (low, high) {
            (Some(low), Some(high)) => (low + high) / 2,
            _ => low.as_ref().map(|low| low + 1).or(high.as_ref().map(|high| high - 1)).unwrap_or_else(|| int(0)),
        };
        // Each half is an integral over 0 < t < 1, whose end is at 0.
        let half = |end: &Option<Expr>, outward: i32| match end {
            Some(end) => {
                self.half(&(expr.at(self.name, &(end + (&middle - end) * &t)) * (end - &middle) * outward), scale)
            }
            None => self.half(&(expr.at(self.name, &(&middle - outward + outward / &t)) / t.pow(2)), scale),
        };
        Ok(&half(low, -1)? + &half(high, 1)?)
    }

    fn half(&self, expr: &Expr, scale: i64) -> Result<Ball, Stop> {
        let (t, near) = (
            Expr::variable(self.name.clone()),
            Ball::float(Complex64::new(1.0, 1.0), PRECISION).times_power_of_two(-40),
        );
        let around = Evaluator::on_ball(self.name, &near.hull(&-&near), true, self.budget).ball(expr, PRECISION);
        let mut tail: Option<(i64, i64)> = None;
        for bits in TAIL_BITS.into_iter().filter(|_| !around.as_ref().is_ok_and(Ball::is_finite)) {
            let bound = self.budget.attempt(Tail::new(self, bits).area(expr))?.flatten();
            tail = tail.into_iter().chain(bound.map(|bound| (bound, bits))).min();
            if tail.is_some_and(|(bound, _)| bound < scale - i64::from(GOAL)) {
                break;
            }
        }
        let Some((bound, bits)) = tail else { return self.body(expr, [int(0), int(1)], PRECISION, scale) };
        let body = self.body(
            &(expr.at(self.name, &exp(&t)) * exp(&t)),
            [-log(2) * bits, int(0)],
            PRECISION + bits as u32,
            scale,
        )?;
        Ok(body.widened(bound))
    }

    fn body(&self, expr: &Expr, ends: [Expr; 2], precision: u32, scale: i64) -> Result<Ball, Stop> {
        let (constants, stopped) = (Evaluator::for_constants(self.budget), Cell::new(None));
        let integrand = |place: &Ball, is_holomorphic: bool| {
            let value = stopped.get().map_or_else(
                || Evaluator::on_ball(self.name, place, is_holomorphic, self.budget).ball(expr, precision),
                Err,
            );
            value.inspect_err(|stop| stopped.set(Some(*stop).filter(|stop| *stop != Stop::Undecided))).ok()
        };
        let found = integral(
            &integrand,
            &constants.ball(&ends[0], precision)?,
            &constants.ball(&ends[1], precision)?,
            precision,
            GOAL,
            scale,
        );
        stopped.get().map_or(Ok(found), Err)
    }
}
