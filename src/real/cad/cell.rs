//! A cell of a cylindrical decomposition, known by its sample point.

use std::f64::consts::PI;

use rug::Rational;

use crate::kernel::{RealAlgebraic, simplest_between};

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
