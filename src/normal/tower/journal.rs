//! What a run did, for `explain`.

use super::logarithm::Logarithm;
use super::{Run, Tower};
use crate::algebra::Fraction;
use crate::expr::{Expr, Kind};

#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    /// A call was replaced by its definition.
    Defined { call: Expr, definition: Expr },
    /// A call was given its value at zero.
    AtZero(Expr),
    /// The principal logarithm of `argument` was found from another logarithm of it, `sum`.
    Split { argument: Expr, sum: Expr },
    /// A power was written in the roots and exponentials of the tower.
    Power { power: Expr, value: Expr },
}

impl Tower<'_> {
    /// Records what follows.
    pub fn open_journal(&mut self) {
        self.journal = Some(Vec::new());
        self.values.clear();
    }

    pub fn close_journal(&mut self) -> Vec<Entry> {
        self.journal.take().unwrap_or_default()
    }

    pub fn record(&mut self, entry: impl FnOnce() -> Entry) {
        if let Some(journal) = &mut self.journal {
            journal.push(entry());
        }
    }

    pub fn record_split(&mut self, value: &Fraction, logarithm: &Logarithm) -> Run<()> {
        if self.journal.is_some() {
            let entry = Entry::Split { argument: self.restate_plainly(value)?, sum: self.meaning(logarithm) };
            self.record(|| entry);
        }
        Ok(())
    }

    pub fn record_power(&mut self, power: &Expr, value: &Fraction) -> Run<()> {
        if self.journal.is_some() && matches!(power.kind(), Kind::Power(_, exponent) if exponent.as_integer().is_none())
        {
            let entry = Entry::Power { power: power.clone(), value: self.restate_plainly(value)? };
            self.record(|| entry);
        }
        Ok(())
    }
}
