//! The columns of the table. What an answer could be wrong without must be given; the rest only adds to what is found.

use super::cut::Cuts;
use super::special::Special;
use super::table::Function;
use crate::expr::Expr;
use crate::expr::condition::Condition;

/// The functions that have no definition. Each part of the engine says what it does with every one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Exp,
    Log,
    Abs,
    Conj,
    Floor,
    Special(Special),
}

#[derive(Clone, Copy, Debug)]
pub enum Meaning<T> {
    Primitive(Primitive),
    Defined(T),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Exponential,
    Logarithm,
    Circular,
    Hyperbolic,
    /// The principal inverses of the circular and the hyperbolic functions.
    Inverse,
    /// An indexed branch.
    Branch,
    /// An inverse function as another convention has it.
    Variant,
    /// A part or a size of a number.
    Part,
    Angle,
    /// Constant between its jumps.
    Step,
    /// What is left after a step is taken away.
    Remainder,
    /// Any other analytic function.
    Special,
    /// A special function with its growth taken out. It serves the limits, and cannot be typed.
    Scaled,
}

impl Family {
    /// Whether its functions have a complex derivative off their cuts and poles, in every argument but an index.
    pub fn is_analytic(self) -> bool {
        match self {
            Self::Exponential | Self::Logarithm | Self::Circular | Self::Hyperbolic => true,
            Self::Inverse | Self::Branch | Self::Variant | Self::Special | Self::Scaled => true,
            Self::Part | Self::Angle | Self::Step | Self::Remainder => false,
        }
    }

    pub fn is_wave(self) -> bool {
        matches!(self, Self::Circular | Self::Hyperbolic)
    }
}

/// f(−z) = f(z) or f(−z) = −f(z) at every point, on the cuts and at zero too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    Even,
    Odd,
}

pub(super) type Recipe<T> = fn(&[Expr]) -> T;
type Unary<T> = fn(&Expr) -> T;

/// [`Function`] has a method for each column, which says what it means.
pub(super) struct Row {
    pub name: &'static str,
    pub family: Family,
    pub meaning: Meaning<Recipe<Expr>>,
    pub domain: Recipe<Condition>,
    pub cuts: Cuts,
    pub aliases: &'static [&'static str],
    pub parameters: &'static [&'static str],
    pub at_zero: Option<fn() -> Expr>,
    pub parity: Option<Parity>,
    pub derivative: Option<Unary<Expr>>,
    pub inverse: Option<(Function, Unary<Condition>)>,
    pub preimages: Option<Unary<(Vec<Expr>, Expr)>>,
    pub is_abbreviation: bool,
}

#[rustfmt::skip]
impl Row {
    pub const fn new(
        name: &'static str, family: Family, cuts: Cuts, domain: Recipe<Condition>, meaning: Meaning<Recipe<Expr>>,
    ) -> Self {
        Self {
            name, family, meaning, domain, cuts, aliases: &[], parameters: &["z"],
            at_zero: None, parity: None, derivative: None, inverse: None, preimages: None,
            is_abbreviation: false,
        }
    }

    pub const fn also(self, aliases: &'static [&'static str]) -> Self { Self { aliases, ..self } }
    pub const fn takes(self, parameters: &'static [&'static str]) -> Self { Self { parameters, ..self } }
    pub const fn at_zero(self, value: fn() -> Expr) -> Self { Self { at_zero: Some(value), ..self } }
    pub const fn abbreviates(self) -> Self { Self { is_abbreviation: true, ..self } }
    pub const fn odd(self) -> Self { Self { parity: Some(Parity::Odd), ..self } }
    pub const fn even(self) -> Self { Self { parity: Some(Parity::Even), ..self } }
    pub const fn slope(self, slope: Unary<Expr>) -> Self { Self { derivative: Some(slope), ..self } }
    pub const fn solved(self, by: Unary<(Vec<Expr>, Expr)>) -> Self { Self { preimages: Some(by), ..self } }
    pub const fn inverts(self, direct: Function, range: Unary<Condition>) -> Self {
        Self { inverse: Some((direct, range)), ..self }
    }
}
