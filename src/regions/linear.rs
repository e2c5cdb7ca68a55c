//! Linear forms, inequalities and ranges over the rationals.

use std::collections::BTreeMap;

use rug::Rational;

use super::elimination::Row;

/// Σ coefficient·atom + constant, with atoms by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Form {
    pub terms: BTreeMap<usize, Rational>,
    pub constant: Rational,
}

impl Form {
    pub fn atom(atom: usize) -> Self {
        Self { terms: BTreeMap::from([(atom, Rational::from(1))]), constant: Rational::new() }
    }

    pub fn number(constant: impl Into<Rational>) -> Self {
        Self { terms: BTreeMap::new(), constant: constant.into() }
    }

    pub fn plus(mut self, other: &Self, factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        for (atom, coefficient) in &other.terms {
            *self.terms.entry(*atom).or_default() += Rational::from(coefficient * &factor);
        }
        self.terms.retain(|_, coefficient| !coefficient.is_zero());
        self.constant += factor * &other.constant;
        self
    }

    pub fn times(&self, factor: impl Into<Rational>) -> Self {
        Self::default().plus(self, factor)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.clone().plus(other, -1)
    }

    pub fn above_zero(&self, is_strict: bool) -> Inequality {
        Inequality { row: Row::new(self, is_strict) }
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

/// The form is at least zero, or above it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inequality {
    /// None if its numbers are too large to be of use.
    pub(super) row: Option<Row>,
}

impl Inequality {
    pub fn mentions(&self, atom: usize) -> bool {
        self.row.as_ref().is_some_and(|row| row.coefficient(atom) != 0)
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
