//! Where an input has a value, and where it has none.

use super::comparison::compare_with_zero;
use crate::expr::{Condition, Relation};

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
            Condition::Compare(left, Relation::Unequal, right) if right.is(0) && left.has_variables() => {
                compare_with_zero(left, Relation::Unequal)
            }
            other => other.clone(),
        };
        let defined = Condition::all(requirements.into_iter().map(tidy));
        Self { undefined: opposite(&defined), defined }
    }
}

/// The negation of a requirement whose sides are defined.
fn opposite(requirement: &Condition) -> Condition {
    match requirement {
        Condition::Compare(left, Relation::Unequal, right) => left.equals(right),
        Condition::Compare(left, Relation::Equal, right) => left.differs_from(right),
        Condition::And(parts) => Condition::any(parts.iter().map(opposite)),
        Condition::Or(parts) => Condition::all(parts.iter().map(opposite)),
        other => !other.clone(),
    }
}
