//! Where a function jumps, and from which side it is continuous there.

use crate::expr::Expr;
use crate::expr::shorthand::i;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    Real,
    Imaginary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Above,
    Below,
    Right,
    Left,
    /// Neither: the value on the cut is the mean of the two limits.
    Mean,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cuts {
    /// It is continuous wherever it is defined.
    Nowhere,
    Along(Cut),
    /// Those of its definition, and zero if it has a value of its own there.
    Inherited,
    /// Where a part of its argument is an integer.
    Lattice,
    /// Where [`Special::cut_argument`](super::Special::cut_argument) is negative.
    OfSpecial,
}

/// Cuts on one axis of the argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cut {
    pub axis: Axis,
    /// The branch points, rising along the axis.
    pub ends: &'static [i32],
    /// For each stretch before, between and after the ends, the side to which it adheres. None if it is no cut.
    pub adherence: &'static [Option<Side>],
}

impl Cut {
    /// The cut of the logarithm and of every root.
    pub const NEGATIVE_AXIS: Self = Self { axis: Axis::Real, ends: &[0], adherence: &[Some(Side::Above), None] };

    /// The ends of each stretch that is a cut, and its closed side.
    pub fn stretches(self) -> impl Iterator<Item = ([Option<i32>; 2], Side)> {
        let ends = move |slot: usize| [self.ends[..slot].last().copied(), self.ends.get(slot).copied()];
        self.adherence.iter().enumerate().filter_map(move |(slot, side)| Some((ends(slot), (*side)?)))
    }

    /// Whether no real number is on the cut or at an end of it.
    pub fn spares_real_axis(self) -> bool {
        let is_off = |([low, high], _): ([Option<i32>; 2], Side)| {
            low.is_some_and(|low| low > 0) || high.is_some_and(|high| high < 0)
        };
        self.axis == Axis::Imaginary && !self.ends.contains(&0) && self.stretches().all(is_off)
    }

    /// The point at this distance along the axis.
    pub fn point(self, along: i32) -> Expr {
        if self.axis == Axis::Real { along.into() } else { i() * along }
    }
}
