//! Sets of the numbered variables of polynomials.

use std::ops::{BitAnd, BitOr};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct VariableSet(u64);

impl VariableSet {
    pub(super) const CAPACITY: usize = 64;

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn contains(self, variable: usize) -> bool {
        self.0 >> variable & 1 == 1
    }

    pub(super) fn insert(&mut self, variable: usize) {
        self.0 |= 1 << variable;
    }

    pub fn is_subset(self, other: Self) -> bool {
        self & other == self
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..(u64::BITS - self.0.leading_zeros()) as usize).filter(move |&variable| self.contains(variable))
    }

    /// The number of members below a variable.
    pub(super) fn rank(self, variable: usize) -> usize {
        Self(self.0 & ((1 << variable) - 1)).count()
    }
}

impl FromIterator<usize> for VariableSet {
    fn from_iter<I: IntoIterator<Item = usize>>(variables: I) -> Self {
        Self(variables.into_iter().fold(0, |bits, variable| bits | 1 << variable))
    }
}

impl BitOr for VariableSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for VariableSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
