//! The functions of the language, and all that is known of each.
//!
//! Whatever depends on which function it has in hand asks a column here, or matches on [`Primitive`], which has no
//! default. Any other function may be replaced by its definition.

mod cut;
mod equations;
mod row;
mod special;
mod table;

use super::condition::Condition;
use super::shorthand::int;
use super::{Expr, Kind};
use row::Row;
use table::TABLE;

pub use cut::{Axis, Cut, Cuts, Side};

pub use equations::{
    GammaKin, cotangent_derivative, elementary_polylog, elementary_zeta, polylog_inverted, small_order,
};
pub use row::{Family, Meaning, Parity, Primitive};
pub use special::{Special, lambert_branch_point, lambert_range};
pub use table::Function;

impl Function {
    fn row(self) -> &'static Row {
        &TABLE[self as usize].1
    }

    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|(function, _)| *function)
    }

    /// The printed name, which an indexed branch shares with its principal one.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// Other names that are read. Capitals are the reader's business.
    pub fn aliases(self) -> &'static [&'static str] {
        self.row().aliases
    }

    /// The arguments as help shows them. A first one named `k` is the index of a branch.
    pub fn parameters(self) -> &'static [&'static str] {
        self.row().parameters
    }

    pub fn family(self) -> Family {
        self.row().family
    }

    pub fn is_indexed(self) -> bool {
        self.parameters()[0] == "k"
    }

    /// Whether it is one branch of a function that has several.
    pub fn is_multivalued(self) -> bool {
        match self.cuts() {
            Cuts::Along(_) | Cuts::OfSpecial => true,
            Cuts::Inherited => self.family().is_analytic() || self.family() == Family::Angle,
            Cuts::Nowhere | Cuts::Lattice => false,
        }
    }

    /// Whether it is only a short way to write its definition, which the calculus then works on.
    pub fn is_abbreviation(self) -> bool {
        self.row().is_abbreviation
    }

    /// Whether its name can have no other meaning. One that came after the first release is still free for users.
    pub fn is_reserved(self) -> bool {
        self <= Self::C99Atanh
    }

    pub fn special(self) -> Option<Special> {
        if let Meaning::Primitive(Primitive::Special(special)) = self.row().meaning { Some(special) } else { None }
    }

    pub fn meaning(self, arguments: &[Expr]) -> Meaning<Expr> {
        match self.row().meaning {
            Meaning::Primitive(primitive) => Meaning::Primitive(primitive),
            Meaning::Defined(define) => Meaning::Defined(define(arguments)),
        }
    }

    /// In simpler functions. It is true wherever the function is defined, except as [`Self::at_zero`] says.
    pub fn definition(self, arguments: &[Expr]) -> Option<Expr> {
        if let Meaning::Defined(definition) = self.meaning(arguments) { Some(definition) } else { None }
    }

    /// The value at zero, where the definition has none.
    pub fn at_zero(self) -> Option<Expr> {
        self.row().at_zero.map(|value| value())
    }

    /// Where a call has a value, given that its arguments have: away from its poles, above all.
    pub fn domain(self, arguments: &[Expr]) -> Condition {
        (self.row().domain)(arguments)
    }

    pub fn cuts(self) -> Cuts {
        self.row().cuts
    }

    pub fn cut(self) -> Option<Cut> {
        if let Cuts::Along(cut) = self.cuts() { Some(cut) } else { None }
    }

    pub fn parity(self) -> Option<Parity> {
        self.row().parity
    }

    /// f′(u), where it is shorter than that of the definition. On a cut it is the limit from the closed side.
    pub fn derivative(self, u: &Expr) -> Option<Expr> {
        self.row().derivative.map(|slope| slope(u))
    }

    /// The function f of which this is the principal inverse, so that f(self(z)) = z.
    pub fn inverse(self) -> Option<Self> {
        self.row().inverse.map(|(direct, _)| direct)
    }

    /// Exactly where a principal inverse takes the value w.
    pub fn range(self, w: &Expr) -> Option<Condition> {
        self.row().inverse.map(|(_, range)| range(w))
    }

    /// The points at which it has the value w: each of these that is defined, plus the multiples of a period.
    pub fn preimages(self, w: &Expr) -> Option<(Vec<Expr>, Expr)> {
        self.row().preimages.map(|preimages| preimages(w))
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
            Self::LambertWBranch if arguments[0].is(0) => Self::LambertW.of(&arguments[1]),
            Self::Polygamma if arguments[0].is(0) => Self::Digamma.of(&arguments[1]),
            Self::ZetaDerivative if arguments[0].is(0) => Self::Zeta.of(&arguments[1]),
            _ => Expr::new(Kind::Call(self, arguments)),
        }
    }

    /// A call on the function's own parameters.
    pub fn generic_call(self) -> Expr {
        self.call(self.parameters().iter().map(|name| Expr::variable(*name)).collect())
    }
}
