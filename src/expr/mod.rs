//! Expressions, conditions and the table of functions.
//!
//! Expressions are immutable and shared. Their constructors apply only rules that are true wherever
//! the operands are defined, so `z/z` is `1`: whoever builds one from a user's text records where it
//! is defined first, with [`power_domain`] and [`Function::domain`].

mod arithmetic;
mod condition;
mod cost;
mod functions;
mod measure;
mod named_root;
mod operators;
mod order;
mod piecewise;
mod power;
pub mod record;
mod shorthand;
mod walk;

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use rug::{Integer, Rational};
use rustc_hash::FxBuildHasher;

pub use condition::{Condition, Property, Relation};
pub use cost::{COMPARISON_LENGTH, Cost};
pub use functions::{
    Axis, Cut, Cuts, Family, Function, GammaKin, Meaning, Parity, Primitive, Side, Special, cotangent_derivative,
    elementary_polylog, elementary_zeta, lambert_branch_point, lambert_range, polylog_inverted, small_order,
};
pub use measure::common_measure;
pub use named_root::NamedRoot;
pub use piecewise::Pieces;
pub use power::power_domain;
pub use shorthand::*;

/// The name of a variable.
pub type Name = Arc<str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constant {
    Pi,
    I,
}

/// The top of an expression. `e` is `exp(1)`, a root is a power, and a quotient is a product.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Number(Rational),
    Constant(Constant),
    Variable(Name),
    /// Two or more unlike terms, sorted, with any number last.
    Sum(Vec<Expr>),
    /// Two or more factors with different bases, sorted, with any number first.
    Product(Vec<Expr>),
    Power(Expr, Expr),
    /// An indexed branch has its index as the first argument.
    Call(Function, Vec<Expr>),
    /// It has a value where the piece that is chosen has one, whatever the others do.
    Piecewise(Box<Pieces>),
    RootOf(Box<NamedRoot>),
}

#[derive(Debug)]
struct Shared {
    kind: Kind,
    hash: u64,
    has_variables: bool,
    is_total: OnceLock<bool>,
    size: OnceLock<u32>,
}

/// Integers up to this size are made once.
const LARGEST_SHARED: i64 = 12;

#[derive(Clone)]
pub struct Expr(Arc<Shared>);

impl Expr {
    fn new(kind: Kind) -> Self {
        let has_variables = matches!(kind, Kind::Variable(_)) || kind.operands().any(Self::has_variables);
        let hash = FxBuildHasher.hash_one(&kind);
        Self(Arc::new(Shared { kind, hash, has_variables, is_total: OnceLock::new(), size: OnceLock::new() }))
    }

    pub fn number(value: impl Into<Rational>) -> Self {
        let value = value.into();
        match value.numer().to_i64().filter(|_| value.is_integer()) {
            Some(whole) if whole.unsigned_abs() <= LARGEST_SHARED.unsigned_abs() => int(whole),
            _ => Self::new(Kind::Number(value)),
        }
    }

    fn integer(value: i64) -> Self {
        const COUNT: usize = 2 * LARGEST_SHARED as usize + 1;
        static SHARED: [OnceLock<Expr>; COUNT] = [const { OnceLock::new() }; COUNT];
        let make = || Self::new(Kind::Number(value.into()));
        let slot = usize::try_from(value.saturating_add(LARGEST_SHARED)).ok();
        slot.and_then(|slot| SHARED.get(slot)).map_or_else(make, |shared| shared.get_or_init(make).clone())
    }

    pub fn variable(name: impl Into<Name>) -> Self {
        Self::new(Kind::Variable(name.into()))
    }

    pub fn constant(constant: Constant) -> Self {
        static SHARED: [OnceLock<Expr>; 2] = [const { OnceLock::new() }; 2];
        SHARED[constant as usize].get_or_init(|| Self::new(Kind::Constant(constant))).clone()
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn has_variables(&self) -> bool {
        self.0.has_variables
    }

    pub fn as_number(&self) -> Option<&Rational> {
        match self.kind() {
            Kind::Number(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        self.as_number().filter(|value| value.is_integer()).map(Rational::numer)
    }

    pub fn as_variable(&self) -> Option<&Name> {
        match self.kind() {
            Kind::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// The first argument, if this is a call of `function`.
    pub fn argument_of(&self, function: Function) -> Option<&Self> {
        match self.kind() {
            Kind::Call(called, arguments) if *called == function => arguments.first(),
            _ => None,
        }
    }

    /// Whether this is the number `value`, as written.
    pub fn is(&self, value: i32) -> bool {
        self.as_integer().is_some_and(|whole| whole.to_i32() == Some(value))
    }
}

impl Kind {
    fn operands(&self) -> impl Iterator<Item = &Expr> {
        let (list, pair): (&[Expr], _) = match self {
            Self::Sum(list) | Self::Product(list) | Self::Call(_, list) => (list, None),
            Self::Power(base, exponent) => (&[], Some([base, exponent])),
            Self::Piecewise(pieces) => (pieces.operands(), None),
            _ => (&[], None),
        };
        list.iter().chain(pair.into_iter().flatten())
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.0.hash == other.0.hash && self.kind() == other.kind())
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl std::fmt::Debug for Expr {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.kind().fmt(formatter)
    }
}
