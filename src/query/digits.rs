//! Certified digits of a constant.

use crate::base::{Budget, Ceiling, Stop};
use crate::expr::{Expr, im, re};
use crate::normal::Tower;
use crate::numeric::{Digits, Evaluator};

/// The exponential or the sine of a number with more bits than this is out of reach.
const HUGE_BITS: i64 = 1 << 16;

/// The digits of a constant that is defined. `Stop::Undecided` if the side of a cut, or a zero, cannot be told.
pub fn digits(expr: &Expr, count: u32, budget: &Budget) -> Result<Digits, Stop> {
    let evaluator = Evaluator::for_constants(budget);
    let part = |part: Expr| {
        let decimal = |part: &Expr| {
            if evaluator.is_zero(part)?.decided()? { Ok(None) } else { evaluator.decimal(part, count).map(Some) }
        };
        match decimal(&part) {
            // The normal form knows exact zeros and sides of cuts that balls cannot show.
            Err(Stop::Undecided) => {
                let exact = |tower: &mut Tower| {
                    let value = tower.value(&part)?;
                    if tower.is_zero(&value)? { Ok(0.into()) } else { tower.restate(&value, &[]) }
                };
                decimal(&re(Tower::on_constants(budget, exact)?))
            }
            known => known,
        }
    };
    let is_huge =
        |inner: &Expr| evaluator.ball(inner, 64).is_ok_and(|ball| ball.is_finite() && !ball.is_below(HUGE_BITS));
    let digits = || Ok(Digits { real: part(re(expr))?, imaginary: part(im(expr))? });
    match digits() {
        Err(Stop::Undecided) if expr.contains(is_huge) => Err(Stop::Size(Ceiling::Magnitude)),
        known => known,
    }
}
