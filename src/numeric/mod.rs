//! Values at one point: certified balls, and exact tests built on them.
//!
//! A ball that excludes zero proves a value nonzero. An algebraic value is proved zero by a ball
//! below its separation bound. Any other zero is unknown, never guessed.

mod digits;
mod enclose;
pub mod fast;
mod newton;
mod quadrature;
mod separation;
mod tail;

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeMap;

use rug::Integer;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::{Budget, Stop, Truth};
use crate::expr::{Condition, Expr, Name, Property, Relation, im, re};
use crate::kernel::{Ball, RealAlgebraic};

pub use digits::{Digits, decimal};
pub use fast::{Program, Values};
pub use newton::{Holomorphic, root_square};
pub use quadrature::{Leg, Quadrature};
pub use separation::polynomial_sign;

/// For a single try that may fail: to tell a constant from zero, or to drop a wrong candidate.
pub const SCREENING_PRECISION: u32 = 128;
const FIRST_PRECISION: u32 = 64;
/// A value with no separation bound is given up on here.
const LAST_PRECISION: u32 = 1 << 13;

/// The real and imaginary parts of each variable.
pub type Point = BTreeMap<Name, [RealAlgebraic; 2]>;

/// Evaluates expressions that are defined at its point.
pub struct Evaluator {
    point: Point,
    budget: Budget,
    last_precision: u32,
    /// A variable that ranges over a ball, and whether a result that is finite must be holomorphic there.
    range: Option<(Name, Ball, bool)>,
    balls: RefCell<FxHashMap<(Expr, u32), Ball>>,
    defined: RefCell<FxHashSet<Expr>>,
    zeros: RefCell<FxHashMap<Expr, Truth>>,
}

impl Evaluator {
    pub fn new(point: Point, budget: &Budget) -> Self {
        Self {
            point,
            budget: budget.clone(),
            last_precision: LAST_PRECISION,
            range: None,
            balls: RefCell::new(FxHashMap::with_capacity_and_hasher(28, FxBuildHasher)),
            defined: RefCell::default(),
            zeros: RefCell::default(),
        }
    }

    pub fn for_constants(budget: &Budget) -> Self {
        Self::new(Point::new(), budget)
    }

    /// For all values of a variable in a ball.
    pub fn on_ball(name: &Name, ball: &Ball, must_be_holomorphic: bool, budget: &Budget) -> Self {
        Self {
            last_precision: FIRST_PRECISION,
            range: Some((name.clone(), ball.clone(), must_be_holomorphic)),
            ..Self::for_constants(budget)
        }
    }

    /// Gives up early on a value with no separation bound.
    pub fn roughly(self) -> Self {
        Self { last_precision: 4 * FIRST_PRECISION, ..self }
    }

    /// Raises the precision until `read` has an answer.
    fn refine<T>(&self, expr: &Expr, last: u32, read: impl Fn(&Ball) -> Option<T>) -> Result<T, Stop> {
        let mut precision = FIRST_PRECISION;
        loop {
            if let Some(answer) = read(&self.ball(expr, precision)?) {
                return Ok(answer);
            }
            if precision >= last {
                return Err(Stop::Undecided);
            }
            precision = precision.saturating_mul(if precision < LAST_PRECISION { 4 } else { 2 }).min(last);
        }
    }

    pub fn is_zero(&self, expr: &Expr) -> Result<Truth, Stop> {
        if let Some(known) = self.zeros.borrow().get(expr) {
            return Ok(*known);
        }
        let truth = Truth::of(self.test_zero(expr))?;
        self.zeros.borrow_mut().insert(expr.clone(), truth);
        Ok(truth)
    }

    fn test_zero(&self, expr: &Expr) -> Result<bool, Stop> {
        let first = self.ball(expr, FIRST_PRECISION)?;
        if first.is_exactly_zero() || !first.contains_zero() {
            return Ok(first.is_exactly_zero());
        }
        let gap = separation::gap(expr, &self.point);
        if let Some(gap) = gap {
            let read =
                |ball: &Ball| if ball.contains_zero() { ball.is_below(-gap).then_some(true) } else { Some(false) };
            let enough = u32::try_from(gap + gap / 8 + 256).unwrap_or(u32::MAX);
            return self.refine(expr, enough, read).or_else(|stop| match stop {
                Stop::Undecided => self.refine(expr, enough.saturating_mul(8), read),
                other => Err(other),
            });
        }
        self.refine(expr, self.last_precision, |ball| {
            (ball.is_exactly_zero() || !ball.contains_zero()).then(|| ball.is_exactly_zero())
        })
    }

    /// The sign of the real part.
    pub fn sign(&self, expr: &Expr) -> Result<Ordering, Stop> {
        if let Some(sign) = self.ball(expr, FIRST_PRECISION)?.sign() {
            return Ok(sign);
        }
        if self.is_zero(&re(expr))?.decided()? { Ok(Ordering::Equal) } else { self.refine(expr, u32::MAX, Ball::sign) }
    }

    /// An integer within 3/4 of the real part, so the value itself if that is an integer.
    pub fn round(&self, expr: &Expr) -> Result<Integer, Stop> {
        self.refine(expr, self.last_precision, |ball| {
            ball.is_narrower_than(-2).then(|| ball.nearest_integer()).flatten()
        })
    }

    /// The floor of the real part.
    pub fn floor(&self, expr: &Expr) -> Result<Integer, Stop> {
        let near = self.round(expr)?;
        let is_below = self.sign(&(expr - Expr::number(&near)))?.is_lt();
        Ok(near - u32::from(is_below))
    }

    fn is_defined(&self, expr: &Expr) -> Result<bool, Stop> {
        if expr.is_total() || self.defined.borrow().contains(expr) {
            return Ok(true);
        }
        for operand in expr.strict_operands() {
            if !self.is_defined(operand)? {
                return Ok(false);
            }
        }
        let is_defined = self.test(&expr.own_domain())?;
        self.defined.borrow_mut().extend(is_defined.then(|| expr.clone()));
        Ok(is_defined)
    }

    pub fn holds(&self, condition: &Condition) -> Result<Truth, Stop> {
        Truth::of(self.test(condition))
    }

    fn test(&self, condition: &Condition) -> Result<bool, Stop> {
        let is_zero = |expr: &Expr| self.is_zero(expr)?.decided();
        Ok(match condition {
            Condition::Constant(value) => *value,
            Condition::Not(inner) => !self.test(inner)?,
            Condition::And(parts) | Condition::Or(parts) => {
                let decisive = matches!(condition, Condition::Or(_));
                for part in parts {
                    if self.test(part)? == decisive {
                        return Ok(decisive);
                    }
                }
                !decisive
            }
            Condition::Compare(left, relation, right) => {
                self.is_defined(left)?
                    && self.is_defined(right)?
                    && if relation.is_order() {
                        is_zero(&im(left))? && is_zero(&im(right))? && relation.accepts(self.sign(&(left - right))?)
                    } else {
                        is_zero(&(left - right))? == (*relation == Relation::Equal)
                    }
            }
            Condition::Is(subject, property) => {
                self.is_defined(subject)?
                    && match property.integer_form(subject) {
                        Some(whole) => is_zero(&(&whole - Expr::number(self.round(&whole)?)))?,
                        None => *property == Property::Real && is_zero(&im(subject))?,
                    }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::*;

    fn evaluator() -> Evaluator {
        Evaluator::for_constants(&Budget::default())
    }

    #[test]
    fn a_nested_radical_is_proved_zero_and_a_near_miss_is_not() {
        let difference = sqrt(4 + 2 * sqrt(3)) - 1 - sqrt(3);
        assert_eq!(evaluator().is_zero(&difference), Ok(Truth::True));
        assert_eq!(evaluator().is_zero(&(difference + int(10).pow(-300))), Ok(Truth::False));
    }

    #[test]
    fn a_transcendental_zero_is_left_undecided() {
        assert_eq!(evaluator().is_zero(&(sin(1).pow(2) + cos(1).pow(2) - 1)), Ok(Truth::Unknown));
    }

    #[test]
    fn a_floor_that_cannot_be_told_is_not_taken_for_zero() {
        for step in [floor(2 * arg(i()) / pi()), unwind(-pi() * i())] {
            assert_eq!(evaluator().is_zero(&re(&step)), Ok(Truth::Unknown));
            assert_eq!(evaluator().is_zero(&im(&step)), Ok(Truth::Unknown));
        }
    }

    #[test]
    fn an_argument_exactly_on_the_cut_takes_the_closed_side() {
        let turns = arg((1 + sqrt(3) * i()).pow(3)) / pi();
        assert_eq!(evaluator().round(&turns), Ok(1.into()));
    }
}
