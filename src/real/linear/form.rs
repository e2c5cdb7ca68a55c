//! Linear forms and inequalities in machine integers, and ranges over the rationals.

use std::rc::Rc;

use rug::Rational;
use smallvec::{SmallVec, smallvec};

/// Atoms by number, rising, with coefficients that are not zero.
pub type Terms = SmallVec<[(usize, i128); 4]>;

/// Σ coefficient·atom + constant, in whole numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LinearRow {
    pub terms: Terms,
    pub constant: i128,
}

fn gcd(a: i128, b: i128) -> u128 {
    let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
    while b != 0 && a != 1 {
        (a, b) = match (u64::try_from(a), u64::try_from(b)) {
            (Ok(small), Ok(other)) => (b, (small % other).into()),
            _ => (b, a % b),
        };
    }
    a
}

/// Two numbers, not both zero, without their common factor.
pub fn lowest_terms(a: i128, b: i128) -> Option<(i128, i128)> {
    Some(match i128::try_from(gcd(a, b)).ok()? {
        1 => (a, b),
        common => (a / common, b / common),
    })
}

impl LinearRow {
    pub fn coefficient(&self, atom: usize) -> i128 {
        self.terms.iter().find(|(own, _)| *own == atom).map_or(0, |(_, value)| *value)
    }

    /// a·self + b·other, unless it overflows.
    pub fn mix(&self, a: i128, other: &Self, b: i128) -> Option<Self> {
        let mix = |own: i128, theirs: i128| own.checked_mul(a)?.checked_add(theirs.checked_mul(b)?);
        let (mut terms, mut left, mut right) = (Terms::new(), &self.terms[..], &other.terms[..]);
        while let Some(atom) = left.first().into_iter().chain(right.first()).map(|(atom, _)| *atom).min() {
            let take = |list: &mut &[(usize, i128)]| match list.split_first() {
                Some(((own, value), rest)) if *own == atom => {
                    *list = rest;
                    *value
                }
                _ => 0,
            };
            let value = mix(take(&mut left), take(&mut right))?;
            if value != 0 {
                terms.push((atom, value));
            }
        }
        Some(Self { terms, constant: mix(self.constant, other.constant)? })
    }

    /// Divides by the gcd of all its numbers and `other`, and returns that.
    pub fn reduce(&mut self, other: i128) -> Option<i128> {
        let mut numbers = self.terms.iter().map(|(_, value)| *value).chain([self.constant]);
        let common = numbers.try_fold(other, |all, next| i128::try_from(gcd(all, next)).ok())?.max(1);
        if common > 1 {
            self.terms.iter_mut().for_each(|(_, value)| *value /= common);
            self.constant /= common;
        }
        Some(common)
    }
}

/// A row over a positive denominator. A form whose numbers are too large is lost: nothing follows from it.
#[derive(Clone, Debug)]
pub struct Form(Option<(LinearRow, i128)>);

impl Form {
    pub fn atom(atom: usize) -> Self {
        Self(Some((LinearRow { terms: smallvec![(atom, 1)], constant: 0 }, 1)))
    }

    pub fn ratio(above: impl Into<i128>, below: u8) -> Self {
        Self(Some((LinearRow { terms: Terms::new(), constant: above.into() }, below.into())))
    }

    pub fn number(value: &Rational) -> Self {
        let row = value.numer().to_i128().map(|constant| LinearRow { terms: Terms::new(), constant });
        Self(row.zip(value.denom().to_i128()))
    }

    /// Adds a multiple of `other`. The factor has no atoms.
    pub fn plus(&self, other: &Self, factor: &Self) -> Self {
        let sum = || {
            let [(own, own_below), (theirs, their_below), (factor, factor_below)] =
                [self.0.as_ref()?, other.0.as_ref()?, factor.0.as_ref()?];
            let (b, a) = lowest_terms(*own_below, their_below.checked_mul(*factor_below)?)?;
            let (mut row, below) = (own.mix(a, theirs, b.checked_mul(factor.constant)?)?, own_below.checked_mul(a)?);
            let common = row.reduce(below)?;
            Some((row, if common > 1 { below / common } else { below }))
        };
        Self(sum())
    }

    pub fn times(&self, factor: i8) -> Self {
        Self::ratio(0, 1).plus(self, &Self::ratio(factor, 1))
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(other, &Self::ratio(-1, 1))
    }

    /// None if the form is lost.
    pub fn atoms(&self) -> Option<impl Iterator<Item = usize> + Clone + '_> {
        Some(self.0.as_ref()?.0.terms.iter().map(|(atom, _)| *atom))
    }

    pub fn above_zero(self, is_strict: bool) -> Inequality {
        Inequality::new(self.0.map(|(row, _)| row), is_strict)
    }

    /// The same for atoms that are integers, rounded.
    pub fn whole_above_zero(self, is_strict: bool) -> Inequality {
        let round = |(row, _): (LinearRow, i128)| {
            let mut rounded = LinearRow { terms: row.terms, constant: 0 };
            let common = rounded.reduce(0)?;
            rounded.constant = row.constant.checked_sub(is_strict.into())?.div_euclid(common);
            Some(rounded)
        };
        Inequality::new(self.0.and_then(round), false)
    }

    pub fn positive(self) -> Inequality {
        self.above_zero(true)
    }

    pub fn nonnegative(self) -> Inequality {
        self.above_zero(false)
    }

    /// The inequalities that give this form a sign.
    pub fn signed(&self, sign: i8) -> Vec<Inequality> {
        match sign {
            0 => vec![self.clone().nonnegative(), self.times(-1).nonnegative()],
            _ => vec![self.times(sign).positive()],
        }
    }
}

/// The row is above zero, or if `is_loose` at least zero. Of parallel rows the tightest sorts first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Inequality {
    pub row: Rc<LinearRow>,
    pub is_loose: bool,
}

impl Inequality {
    /// With no row it says nothing.
    pub fn new(row: Option<LinearRow>, is_strict: bool) -> Self {
        match row.and_then(|mut row| row.reduce(0).map(|_| row)) {
            Some(row) => Self { row: row.into(), is_loose: !is_strict },
            None => Self { row: Rc::default(), is_loose: true },
        }
    }

    pub fn mentions(&self, atom: usize) -> bool {
        self.row.coefficient(atom) != 0
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub value: Rational,
    pub is_strict: bool,
}

/// The lower and the upper bound.
pub type Range = [Option<Bound>; 2];

/// The range of a product of two independent values.
pub fn product(left: &Range, right: &Range) -> Range {
    // An end is (infinity's sign, value, strictness).
    let end = |range: &Range, side: usize| match &range[side] {
        Some(bound) => (0, bound.value.clone(), bound.is_strict),
        None => (2 * side as i8 - 1, Rational::new(), true),
    };
    let mut corners = Vec::new();
    for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(a, b)| (end(left, a), end(right, b))) {
        let sign = |end: &(i8, Rational, bool)| if end.0 == 0 { end.1.cmp0() as i8 } else { end.0 };
        let reaches_zero = |end: &(i8, Rational, bool)| sign(end) == 0 && !end.2;
        let infinity = if a.0 != 0 || b.0 != 0 { sign(&a) * sign(&b) } else { 0 };
        let is_strict = (a.2 || b.2) && !reaches_zero(&a) && !reaches_zero(&b);
        corners.push((infinity, a.1 * b.1, is_strict));
    }
    let lowest = corners.iter().min().cloned();
    let highest = corners.into_iter().max_by(|a, b| (a.0, &a.1, !a.2).cmp(&(b.0, &b.1, !b.2)));
    [lowest, highest].map(|end| end.filter(|end| end.0 == 0).map(|(_, value, is_strict)| Bound { value, is_strict }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bound(value: i32, is_strict: bool) -> Option<Bound> {
        Some(Bound { value: value.into(), is_strict })
    }

    #[test]
    fn a_product_of_half_open_ranges_is_half_open() {
        let half_open = [bound(-1, true), bound(1, false)];
        assert_eq!(product(&half_open, &half_open), half_open);
        assert_eq!(product(&[bound(0, true), None], &[bound(0, false), bound(1, true)]), [bound(0, false), None]);
    }
}
