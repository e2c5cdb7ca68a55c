//! Where an input has a value, and where it has none.

use super::comparison::compare_with_zero;
use crate::expr::{Condition, Expr, Relation};

/// A longer product that must not be zero is split into its factors.
const MOST_JOINED_FACTORS: usize = 4;

/// The domain in plain words, given the assumptions.
#[derive(Clone, Debug)]
pub struct Domain {
    pub defined: Condition,
    /// Its complement, such as `z = 0 or w = 0`.
    pub undefined: Condition,
}

impl Domain {
    /// The requirements as they stand.
    pub fn of<'a>(requirements: impl IntoIterator<Item = &'a Condition>) -> Self {
        let tidy = |requirement: &Condition| match requirement {
            Condition::Compare(left, Relation::Unequal, right) if right.is(0) && left.has_variables() => nonzero(left),
            other => other.clone(),
        };
        let defined = Condition::all(requirements.into_iter().map(tidy));
        Self { undefined: opposite(&defined), defined }
    }
}

/// A product of powers that is defined is nonzero just where the bases above the line are.
fn nonzero(value: &Expr) -> Condition {
    let factor = |factor: &Expr| {
        let (base, exponent) = factor.split_exponent();
        match exponent.as_number() {
            Some(power) if power.is_negative() => Condition::TRUE,
            Some(_) => compare_with_zero(&base, Relation::Unequal),
            None => factor.differs_from(0),
        }
    };
    match value.factors().len() {
        ..=MOST_JOINED_FACTORS => compare_with_zero(value, Relation::Unequal),
        _ => Condition::all(value.factors().iter().map(factor)),
    }
}

/// The negation of a requirement whose sides are defined.
pub fn opposite(requirement: &Condition) -> Condition {
    match requirement {
        Condition::Compare(left, Relation::Unequal, right) => left.equals(right),
        Condition::Compare(left, Relation::Equal, right) => left.differs_from(right),
        Condition::And(parts) => Condition::any(parts.iter().map(opposite)),
        Condition::Or(parts) => Condition::all(parts.iter().map(opposite)),
        other => !other.clone(),
    }
}
