//! The functions of the language, and what may be asked of their rows in the table.

mod table;

use super::{Condition, Expr, Kind, int};
use table::TABLE;

/// In the order of the table. `sqrt`, `root` and `log(z, base)` are read as powers and quotients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[rustfmt::skip]
pub enum Function {
    Exp, Log,
    Sin, Cos, Tan, Cot, Sec, Csc,
    Sinh, Cosh, Tanh, Coth, Sech, Csch,
    Asin, Acos, Atan, Acot, Asec, Acsc,
    Asinh, Acosh, Atanh, Acoth, Asech, Acsch,
    Re, Im, Abs, Arg, Conj, Sign, Csgn,
    Floor, Ceil, Mod, Atan2, Surd,
    Unwind, Imr, Ppe,
    LogBranch, RootBranch, AsinBranch, AcosBranch, AtanBranch, AsinhBranch, AcoshBranch, AtanhBranch,
    CorlessAcot, CorlessAcoth, MapleAcot, MapleAcoth, DeriveAtan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    Real,
    Imaginary,
}

/// The cuts of a function lie on one axis of its argument, and begin and end at `ends` along it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cut {
    pub axis: Axis,
    pub ends: &'static [i32],
}

impl Cut {
    /// The cut of the logarithm and of every root.
    pub const NEGATIVE_AXIS: Self = Self { axis: Axis::Real, ends: &[0] };
}

/// f(−z) = f(z) or f(−z) = −f(z) at every point, on the cuts and at zero too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    Even,
    Odd,
}

pub struct Row {
    pub function: Function,
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// The arguments as help shows them. A first one named `k` is the index of a branch.
    pub parameters: &'static [&'static str],
    pub help: &'static str,
    /// In simpler functions; true wherever the function is defined, except as `at_zero` says.
    pub definition: Option<fn(&[Expr]) -> Expr>,
    /// The value at zero, where the definition has none.
    pub at_zero: Option<fn() -> Expr>,
    pub domain: fn(&[Expr]) -> Condition,
    pub cut: Option<Cut>,
    pub parity: Option<Parity>,
}

impl Function {
    fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.function)
    }

    /// The printed name, which an indexed branch shares with its principal one.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// Other names that are read. Capitals are the reader's business.
    pub fn aliases(self) -> &'static [&'static str] {
        self.row().aliases
    }

    pub fn parameters(self) -> &'static [&'static str] {
        self.row().parameters
    }

    pub fn is_indexed(self) -> bool {
        self.parameters()[0] == "k"
    }

    /// Whether it belongs to another convention than the default. Its cuts are then those of its definition.
    pub fn is_variant(self) -> bool {
        self.name().contains('.')
    }

    /// Whether it is one branch of a function that has several.
    pub fn is_multivalued(self) -> bool {
        self.cut().is_some() || self.is_variant() || self.is_indexed() || self == Self::Atan2
    }

    pub fn help(self) -> &'static str {
        self.row().help
    }

    pub fn definition(self, arguments: &[Expr]) -> Option<Expr> {
        self.row().definition.map(|define| define(arguments))
    }

    pub fn at_zero(self) -> Option<Expr> {
        self.row().at_zero.map(|value| value())
    }

    /// Where a call has a value, given that its arguments have.
    pub fn domain(self, arguments: &[Expr]) -> Condition {
        (self.row().domain)(arguments)
    }

    pub fn cut(self) -> Option<Cut> {
        self.row().cut
    }

    pub fn parity(self) -> Option<Parity> {
        self.row().parity
    }

    pub fn of(self, argument: impl Into<Expr>) -> Expr {
        self.call(vec![argument.into()])
    }

    /// Takes one argument for each of [`Self::parameters`].
    pub fn call(self, arguments: Vec<Expr>) -> Expr {
        debug_assert_eq!(arguments.len(), self.parameters().len());
        match self {
            Self::Exp if arguments[0].is(0) => int(1),
            Self::Log if arguments[0].is(1) => int(0),
            _ => Expr::new(Kind::Call(self, arguments)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_in_the_order_of_the_functions() {
        assert!(Function::all().enumerate().all(|(index, function)| function as usize == index));
    }
}
