//! The generators, and the arithmetic, logarithms, exponentials, conjugates and floors of fractions in them.

mod base;
mod conjugate;
mod exponential;
mod floor;
mod generator;
mod journal;
mod logarithm;
mod relation;

use std::collections::BTreeMap;

use rug::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::decide::{Oracle, Silent};
use crate::algebra::Fraction;
use crate::base::{Budget, Ceiling, Stop};
use crate::expr::{Expr, Function, Name};
use crate::kernel::Polynomial;
use crate::numeric::Evaluator;

pub use base::Base;
pub use generator::{Generator, I, PI, Role, pi_i};
pub use journal::Entry;
pub use logarithm::{Logarithm, Term};

/// Each restart fixes one of the 64 generators.
const MOST_RESTARTS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sort {
    Complex,
    Real,
    Integer,
}

/// What is known of the variables before any question is asked.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub sorts: BTreeMap<Name, Sort>,
    /// The slot of each local variable among the coordinates. A complex one takes the next slot too.
    pub coordinates: BTreeMap<Name, usize>,
    /// A change of variables: what stands for some of the user's variables and constants.
    pub changes: FxHashMap<Expr, Expr>,
}

impl Signature {
    pub fn sort(&self, name: &Name) -> Sort {
        self.sorts.get(name).copied().unwrap_or(Sort::Complex)
    }
}

/// Why a run ended without a result.
#[derive(Debug)]
pub enum Abort {
    Stop(Stop),
    /// The hints have changed.
    Restart,
}

impl From<Stop> for Abort {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

pub type Run<T> = Result<T, Abort>;

/// What earlier attempts learned too late.
#[derive(Default)]
pub struct Hints {
    /// For each base, or direction of an exponential, the finest multiple that is needed.
    pub(super) grains: FxHashMap<Expr, Rational>,
    /// Variables, conjugates of variables and floors that the region ties to something simpler.
    pub(super) bindings: FxHashMap<Expr, Expr>,
}

pub struct Tower<'a> {
    pub(super) signature: &'a Signature,
    pub(super) oracle: &'a mut dyn Oracle,
    pub(super) hints: &'a mut Hints,
    pub(super) budget: &'a Budget,
    pub(super) constants: &'a Evaluator,
    pub(super) generators: Vec<Generator>,
    pub(super) bases: Vec<Base>,
    pub(super) values: FxHashMap<Expr, Fraction>,
    /// Expressions that have a value on the region.
    pub(super) defined: FxHashSet<Expr>,
    /// The logarithm of each irreducible polynomial met so far.
    pub(super) logarithms: FxHashMap<Polynomial, Logarithm>,
    pub(super) nonzero: FxHashSet<Polynomial>,
    /// Set inside the definition of a function whose own cut is held invariant.
    pub(super) is_guarded: bool,
    /// Irreducible polynomials that are zero on the region.
    pub(super) zeros: FxHashSet<Polynomial>,
    pub(super) journal: Option<Vec<Entry>>,
}

impl Tower<'_> {
    /// Runs `job`, again from the start whenever the tower must be rebuilt.
    pub fn run<T>(
        signature: &Signature,
        oracle: &mut dyn Oracle,
        budget: &Budget,
        job: impl Fn(&mut Tower) -> Run<T>,
    ) -> Result<T, Stop> {
        let (mut hints, constants) = (Hints::default(), Evaluator::for_constants(budget));
        for _ in 0..MOST_RESTARTS {
            let mut tower = Tower {
                signature,
                oracle: &mut *oracle,
                hints: &mut hints,
                budget,
                constants: &constants,
                generators: Generator::constants(),
                bases: Vec::new(),
                values: FxHashMap::default(),
                defined: FxHashSet::default(),
                logarithms: FxHashMap::default(),
                nonzero: FxHashSet::default(),
                is_guarded: false,
                zeros: FxHashSet::default(),
                journal: None,
            };
            match job(&mut tower) {
                Ok(result) => return Ok(result),
                Err(Abort::Stop(stop)) => return Err(stop),
                Err(Abort::Restart) => {}
            }
        }
        Err(Stop::Size(Ceiling::Restarts))
    }

    /// Whether the region is so narrow that something has been solved for.
    pub fn is_special(&self) -> bool {
        let is_variable = |bound: &Expr| bound.argument_of(Function::Conj).unwrap_or(bound).as_variable().is_some();
        !self.zeros.is_empty() || self.hints.bindings.keys().any(is_variable)
    }

    pub fn budget(&self) -> &Budget {
        self.budget
    }

    /// Runs a job that has no variables to ask about.
    pub fn on_constants<T>(budget: &Budget, job: impl Fn(&mut Tower) -> Run<T>) -> Result<T, Stop> {
        Self::run(&Signature::default(), &mut Silent, budget, job)
    }
}
