//! What is known of a claim. "Not proved" is never "false", so a `Truth` does not convert to a `bool`.

use std::ops::Not;

use super::stop::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Truth {
    True,
    False,
    Unknown,
}

impl Truth {
    pub fn is_true(self) -> bool {
        self == Self::True
    }

    pub fn is_false(self) -> bool {
        self == Self::False
    }

    /// For work that cannot go on without knowing.
    pub fn decided(self) -> Result<bool, Stop> {
        if self == Self::Unknown { Err(Stop::Undecided) } else { Ok(self.is_true()) }
    }

    /// The result of a test that gives up with [`Stop::Undecided`].
    pub fn of(test: Result<bool, Stop>) -> Result<Self, Stop> {
        if test == Err(Stop::Undecided) { Ok(Self::Unknown) } else { test.map(Self::from) }
    }
}

impl From<bool> for Truth {
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        self.decided().map_or(self, |value| (!value).into())
    }
}
