//! Constants that are known as a zero of a function: `rootof(z^5 - z - 1, z, 1.1673039782614186843)`.

use rug::{Integer, Rational};

use super::{Expr, Kind, Name};

/// A simple zero, which is proved to be the only one in a square around its digits.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NamedRoot {
    /// The real and the imaginary part, as those digits give them.
    pub near: [Rational; 2],
    /// The square reaches two to this power in each direction.
    pub reach: i64,
    /// None for a part that is proved to be zero.
    pub digits: [Option<String>; 2],
    /// It has no variable but its own, which is bound.
    pub equation: Expr,
    pub slope: Expr,
    pub variable: Name,
    /// The coefficients of the equation, constant first, if it is a polynomial over the integers.
    pub coefficients: Option<Vec<Integer>>,
}

impl NamedRoot {
    pub fn is_real(&self) -> bool {
        self.digits[1].is_none()
    }
}

impl From<NamedRoot> for Expr {
    fn from(root: NamedRoot) -> Self {
        Self::new(Kind::RootOf(Box::new(root)))
    }
}

impl Expr {
    pub fn as_named_root(&self) -> Option<&NamedRoot> {
        if let Kind::RootOf(root) = self.kind() { Some(root) } else { None }
    }

    pub fn has_named_root(&self) -> bool {
        self.contains(|part| part.as_named_root().is_some())
    }
}
