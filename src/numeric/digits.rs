//! Certified decimal digits.

use super::Evaluator;
use crate::base::Stop;
use crate::expr::{Expr, re};
use crate::kernel::Ball;

/// A certified decimal such as `-1.25e-30`, which reads back as input. A part that is exactly 0 is none.
#[derive(Clone, Debug, PartialEq)]
pub struct Digits {
    pub real: Option<String>,
    pub imaginary: Option<String>,
}

/// Bits beyond the digits asked for, so that the last digit is right to one unit.
const GUARD_BITS: u32 = 24;
/// How many bits cancellation may cost.
const MOST_LOST_BITS: u32 = 1 << 16;

impl Evaluator {
    /// The real part, which must not be zero, to `count` significant digits.
    pub fn decimal(&self, expr: &Expr, count: u32) -> Result<String, Stop> {
        let bits = count * 10 / 3 + GUARD_BITS;
        let mut extra = GUARD_BITS;
        while extra <= MOST_LOST_BITS {
            let ball = self.ball(&re(expr), bits + extra)?;
            if ball.is_finite() && ball.accuracy() >= i64::from(bits) {
                return Ok(decimal(&ball, count));
            }
            extra *= 4;
        }
        Err(Stop::Undecided)
    }
}

/// The real part of a ball that is narrow enough for this many digits.
pub fn decimal(ball: &Ball, count: u32) -> String {
    ball.decimal(count).replace("e+", "e")
}
