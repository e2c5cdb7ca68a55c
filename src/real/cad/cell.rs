//! A cell of a cylindrical decomposition, known by its sample point.

use std::f64::consts::PI;

use rug::{Integer, Rational};

use crate::base::Budget;
use crate::expr::{Expr, sqrt};
use crate::kernel::RealAlgebraic;
use crate::numeric::Evaluator;

/// How a cell lies in one coordinate, above the cell of the earlier ones.
#[derive(Clone)]
pub enum Stratum {
    /// On a root of the polynomial with this number.
    Section { polynomial: usize, is_fixed: bool },
    /// Between these values, as far as it has bounds that do not depend on the earlier coordinates.
    Sector([Option<RealAlgebraic>; 2]),
}

#[derive(Clone, Default)]
pub struct Cell {
    pub sample: Vec<RealAlgebraic>,
    pub strata: Vec<Stratum>,
    /// Its slot in each stack, from below. Sections have odd slots.
    pub position: Vec<usize>,
    /// The numbers of the polynomials that are zero on it.
    pub zeros: Vec<usize>,
}

impl Cell {
    /// Whether the coordinate has one value on the whole cell.
    pub fn is_fixed(&self, level: usize) -> bool {
        matches!(self.strata[level], Stratum::Section { is_fixed: true, .. })
    }

    pub fn dimension(&self) -> usize {
        self.strata.iter().filter(|stratum| matches!(stratum, Stratum::Sector(_))).count()
    }
}

/// The rational with the smallest denominator, and then size, strictly between two bounds.
pub fn simplest_between(low: Option<&Rational>, high: Option<&Rational>) -> Rational {
    match (low, high) {
        (_, Some(high)) if *high <= 0 => -simplest_between(Some(&-high.clone()), low.map(|low| -low.clone()).as_ref()),
        (Some(low), _) if *low >= 0 => {
            // The continued fraction that the bounds share, and then the least term that fits.
            let (mut low, mut high) = (low.clone(), high.cloned());
            let mut terms = Vec::new();
            loop {
                let whole = low.clone().floor();
                let Some(top) = high.filter(|top| *top <= whole.clone() + 1u8) else {
                    return terms.into_iter().rev().fold(whole + 1u8, |tail, term| tail.recip() + term);
                };
                let rest = low - &whole;
                (low, high) = ((top - &whole).recip(), (!rest.is_zero()).then(|| rest.recip()));
                terms.push(whole);
            }
        }
        _ => Rational::new(),
    }
}

/// A simple multiple of π that is close to an angle.
pub fn guess_half_turns(angle: f64) -> Rational {
    let (guess, slack) = (Rational::from_f64(angle / PI).unwrap_or_default(), Rational::from((1, 1 << 30)));
    simplest_between(Some(&(guess.clone() - &slack)), Some(&(guess + slack)))
}

/// A simple rational strictly between two different numbers.
pub fn between(low: Option<&RealAlgebraic>, high: Option<&RealAlgebraic>) -> Rational {
    let mut precision = 32;
    loop {
        let (low, high) = (low.map(|low| low.bounds(precision).1), high.map(|high| high.bounds(precision).0));
        if low.is_none() || high.is_none() || low < high {
            return simplest_between(low.as_ref(), high.as_ref());
        }
        precision *= 2;
    }
}

/// The number in square roots, if its polynomial is linear, quadratic or biquadratic.
pub fn radical_form(number: &RealAlgebraic) -> Option<Expr> {
    let quadratic = |c: &Integer, b: &Integer, a: &Integer| {
        let root =
            sqrt(Expr::number(Integer::from(b * b) - Integer::from(a * c) * 4u8)) / Expr::number(a.clone() * 2u8);
        let middle = Expr::number(-Rational::from((b, a.clone() * 2u8)));
        [&middle - &root, middle + root]
    };
    if let Some(rational) = number.as_rational() {
        return Some(Expr::number(rational));
    }
    let (coefficients, value) = (number.coefficients(), number.ball(128));
    let candidates: Vec<Expr> = match &coefficients[..] {
        [c, b, a] => quadratic(c, b, a).into(),
        [c, odd, b, other, a] if *odd == 0 && *other == 0 => {
            quadratic(c, b, a).iter().flat_map(|square| [sqrt(square), -sqrt(square)]).collect()
        }
        _ => return None,
    };
    // The candidates are all the roots, so the only one that its ball meets is the number.
    let evaluator = Evaluator::for_constants(&Budget::default());
    let meets = |candidate: &Expr| evaluator.ball(candidate, 128).is_ok_and(|ball| (&ball - &value).contains_zero());
    let mut near = candidates.into_iter().filter(meets);
    near.next().filter(|_| near.next().is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_rational_avoids_both_ends() {
        let simplest = |a: (i32, i32), b: (i32, i32)| simplest_between(Some(&a.into()), Some(&b.into()));
        assert_eq!(simplest((1, 1000), (1, 999)), Rational::from((2, 1999)));
        assert_eq!(simplest((-1, 1), (0, 1)), Rational::from((-1, 2)));
        assert_eq!(simplest((-1, 1), (3, 1)), 0);
    }
}
