//! Tiny balls around simple zeros, by Newton's method and Krawczyk's test (1969).

use super::Evaluator;
use crate::base::{Budget, Stop};
use crate::expr::{Expr, Name, NamedRoot};
use crate::kernel::Ball;

/// Enough to double the digits from one to many thousands, after a slow start.
const MOST_STEPS: usize = 60;
/// Bits beyond those that are asked for.
const GUARD_BITS: u32 = 64;

/// A holomorphic function of one variable, with its derivative.
pub struct Holomorphic<'a> {
    pub function: &'a Expr,
    pub slope: &'a Expr,
    pub variable: &'a Name,
    pub budget: &'a Budget,
}

impl Holomorphic<'_> {
    /// It is not finite unless the expression is holomorphic on the ball.
    pub fn on(&self, expr: &Expr, place: &Ball) -> Result<Ball, Stop> {
        Evaluator::on_ball(self.variable, place, true, self.budget).ball(expr, place.precision())
    }

    /// A narrower ball that holds the zero, if it is proved that this one holds exactly one.
    pub fn contract(&self, around: &Ball) -> Result<Option<Ball>, Stop> {
        let centre = around.middle();
        let slope = self.on(self.slope, &centre)?.middle();
        let shrink = &Ball::integer(&1.into(), around.precision()) - &(&self.on(self.slope, around)? / &slope);
        let image = &(&centre - &(&self.on(self.function, &centre)? / &slope)) + &(&shrink * &(around - &centre));
        Ok((around.surrounds(&image) && self.on(self.function, around)?.is_finite()).then_some(image))
    }

    /// A ball around a zero that Newton's method finds from a start, with about this many correct bits.
    pub fn zero_near(&self, start: &Ball, bits: u32) -> Result<Option<Ball>, Stop> {
        let mut point = start.with_precision(2 * bits + GUARD_BITS).middle();
        for _ in 0..MOST_STEPS {
            let step = &self.on(self.function, &point)? / &self.on(self.slope, &point)?.middle();
            let Some(size) = point.magnitude().filter(|_| step.is_finite()) else { break };
            if step.is_below(size - i64::from(bits) - 8) {
                return self.contract(&point.widened(size - i64::from(bits)));
            }
            point = (&point - &step).middle();
        }
        Ok(None)
    }
}

/// The square in which a named root is the only zero.
pub fn root_square(root: &NamedRoot, precision: u32) -> Ball {
    let [x, y] = root.near.each_ref().map(|part| Ball::rational(part, precision));
    (&x + &y.times_i()).widened(root.reach)
}

pub(super) fn root_ball(root: &NamedRoot, precision: u32, budget: &Budget) -> Result<Ball, Stop> {
    let own = Holomorphic { function: &root.equation, slope: &root.slope, variable: &root.variable, budget };
    let digits = root.digits.iter().flatten().map(String::len).max().unwrap_or(0) as u32;
    let bits = precision.max(4 * digits);
    let square = root_square(root, 2 * bits);
    let ball = own.zero_near(&square, bits)?.filter(|ball| square.surrounds(ball)).unwrap_or(square);
    Ok(match &root.digits {
        [_, None] => ball.re(),
        [None, _] => ball.im().times_i(),
        _ => ball,
    }
    .with_precision(precision))
}
