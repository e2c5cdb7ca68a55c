//! Expressions in pieces: the value of the first piece whose condition is true.

use rustc_hash::FxHashMap;

use super::condition::Condition;
use super::shorthand::int;
use super::{Expr, Kind};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pieces {
    /// Each comparison comes after the requirements of its sides, so that it stays false where a side was undefined.
    pieces: Vec<(Expr, Condition)>,
    /// Each value, followed by the sides of its condition.
    operands: Vec<Expr>,
}

impl Pieces {
    pub(super) fn new(pieces: Vec<(Expr, Condition)>) -> Self {
        let operands = pieces.iter().flat_map(|(value, when)| [vec![value], when.sides()].concat());
        Self { operands: operands.cloned().collect(), pieces }
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Expr, Condition)> {
        self.pieces.iter()
    }

    pub(super) fn operands(&self) -> &[Expr] {
        &self.operands
    }

    /// The pieces without the requirements that their comparisons imply.
    pub fn as_written(&self) -> Vec<(Expr, Condition)> {
        self.iter().map(|(value, when)| (value.clone(), when.without_guards())).collect()
    }

    /// Each value, with the exact condition under which it is the one chosen.
    pub fn cases(&self) -> Vec<(Expr, Condition)> {
        let mut untaken = Condition::TRUE;
        let case = |(value, when): (Expr, Condition)| {
            let own = untaken.and(&when);
            untaken = untaken.and(&!when);
            (value, own)
        };
        self.as_written().into_iter().map(case).collect()
    }

    pub(super) fn domain(&self) -> Condition {
        if self.iter().all(|(value, _)| value.is_total()) {
            return Condition::any(self.as_written().into_iter().map(|(_, when)| when));
        }
        Condition::any(self.cases().into_iter().map(|(value, when)| when.and(&value.domain())))
    }

    pub(super) fn with_operands(&self, operands: Vec<Expr>) -> Expr {
        let mut operands = operands.into_iter();
        let mut next = |old: &Expr| operands.next().unwrap_or_else(|| old.clone());
        Expr::piecewise(self.iter().map(|(value, when)| {
            let value = next(value);
            // Every atom must take its operands, and `map_atoms` skips those after one that decides the condition.
            let atoms = FxHashMap::from_iter(when.atoms().into_iter().map(|atom| (atom, atom.map_sides(&mut next))));
            (value, when.map_atoms(&mut |atom| atoms[atom].clone()))
        }))
    }
}

impl Expr {
    pub fn piecewise(all: impl IntoIterator<Item = (Self, Condition)>) -> Self {
        let mut pieces: Vec<(Self, Condition)> = Vec::new();
        for (value, when) in all {
            if when != Condition::FALSE && pieces.last().is_none_or(|(_, last)| *last != Condition::TRUE) {
                pieces.push((value, when.with_guards()));
            }
        }
        while let [.., (before, _), (last, Condition::Constant(true))] = &pieces[..]
            && before == last
        {
            pieces.remove(pieces.len() - 2);
        }
        match &pieces[..] {
            [] => int(0).recip(),
            [(value, Condition::Constant(true))] => value.clone(),
            _ => Self::new(Kind::Piecewise(Box::new(Pieces::new(pieces)))),
        }
    }

    /// One value where a condition holds, and another elsewhere.
    pub fn either(when: Condition, there: impl Into<Self>, elsewhere: impl Into<Self>) -> Self {
        Self::piecewise([(there.into(), when), (elsewhere.into(), Condition::TRUE)])
    }

    pub fn pieces(&self) -> Option<&Pieces> {
        if let Kind::Piecewise(pieces) = self.kind() { Some(pieces) } else { None }
    }

    /// The operands that have a value wherever this has one.
    pub fn strict_operands(&self) -> impl Iterator<Item = &Self> {
        self.operands().filter(|_| self.pieces().is_none())
    }
}
