//! Certified decimal digits.

use super::Evaluator;
use crate::budget::Stop;
use crate::expr::{Expr, re};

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
                return Ok(tidy(&ball.decimal(count)));
            }
            extra *= 4;
        }
        Err(Stop::Undecided)
    }
}

/// Drops the plus sign of an exponent.
fn tidy(decimal: &str) -> String {
    decimal.replace("e+", "e")
}
