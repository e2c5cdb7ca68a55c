//! Normal forms: rational functions over a tower of generators.
//!
//! A [`Tower`] works on one region at a time and knows nothing of its shape. Whatever depends on the
//! region it asks of an [`Oracle`], so a run is valid wherever the oracle would answer the same.
//!
//! The region may lie in one cell of a decomposition. Then what is algebraic in the cell's
//! coordinates is *local*: it is read at the sample point, and a [`Watch`] says what must not
//! change across the cell for the reading to stand. Logarithms and roots of local bases mean their
//! continuations from the sample, which become principal values once they are *covered*.
//!
//! Every denominator and every base is nonzero on the whole region.

mod base;
mod conjugate;
mod decide;
mod exponential;
mod floor;
mod fraction;
mod generator;
mod journal;
mod lift;
mod logarithm;
mod lower;
mod parts;
mod question;
mod rational;
mod reading;
mod relation;
mod restate;
mod trigonometric;
mod watch;

use std::collections::BTreeMap;

use rug::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Stop};
use crate::expr::{Expr, Function, Name};
use crate::kernel::Polynomial;
use crate::numeric::Evaluator;

use base::Base;
pub use fraction::Fraction;
use generator::Generator;
pub use journal::Entry;
use logarithm::Logarithm;
pub use question::{Answer, Oracle, Probe, Question};
pub use rational::{as_waves, eliminate_roots, factored, rearranged};
pub use watch::{Vanishing, Watch};

const MOST_RESTARTS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sort {
    Complex,
    Real,
    Integer,
}

/// What is known of the variables before any question is asked.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub sorts: BTreeMap<Name, Sort>,
    /// The place of each local variable among the coordinates. A complex one takes the next place too.
    pub coordinates: BTreeMap<Name, usize>,
    /// A change of variables: what stands for some of the user's variables and constants.
    pub changes: FxHashMap<Expr, Expr>,
}

impl Scope {
    pub fn sort(&self, name: &Name) -> Sort {
        self.sorts.get(name).copied().unwrap_or(Sort::Complex)
    }
}

/// Why a run ended without a result.
#[derive(Debug)]
pub enum Halt {
    Stop(Stop),
    /// The hints have changed.
    Restart,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

pub type Outcome<T> = Result<T, Halt>;

/// What earlier attempts learned too late.
#[derive(Default)]
struct Hints {
    /// For each base, or direction of an exponential, the finest multiple that is needed.
    grains: FxHashMap<Expr, Rational>,
    /// Variables, conjugates of variables and floors that the region ties to something simpler.
    bindings: FxHashMap<Expr, Expr>,
}

pub struct Tower<'a> {
    scope: &'a Scope,
    oracle: &'a mut dyn Oracle,
    hints: &'a mut Hints,
    budget: &'a Budget,
    constants: &'a Evaluator,
    generators: Vec<Generator>,
    bases: Vec<Base>,
    values: FxHashMap<Expr, Fraction>,
    /// The logarithm of each irreducible polynomial met so far.
    logarithms: FxHashMap<Polynomial, Logarithm>,
    nonzero: FxHashSet<Polynomial>,
    /// Set inside the definition of a function whose own cut is watched.
    is_watched: bool,
    /// Irreducible polynomials that are zero on the region.
    zeros: FxHashSet<Polynomial>,
    journal: Option<Vec<Entry>>,
}

impl Tower<'_> {
    /// Runs `job`, again from the start whenever the tower must be rebuilt.
    pub fn run<T>(
        scope: &Scope,
        oracle: &mut dyn Oracle,
        budget: &Budget,
        job: impl Fn(&mut Tower) -> Outcome<T>,
    ) -> Result<T, Stop> {
        let (mut hints, constants) = (Hints::default(), Evaluator::for_constants(budget));
        for _ in 0..MOST_RESTARTS {
            let mut tower = Tower {
                scope,
                oracle: &mut *oracle,
                hints: &mut hints,
                budget,
                constants: &constants,
                generators: Generator::constants(),
                bases: Vec::new(),
                values: FxHashMap::default(),
                logarithms: FxHashMap::default(),
                nonzero: FxHashSet::default(),
                is_watched: false,
                zeros: FxHashSet::default(),
                journal: None,
            };
            match job(&mut tower) {
                Ok(result) => return Ok(result),
                Err(Halt::Stop(stop)) => return Err(stop),
                Err(Halt::Restart) => {}
            }
        }
        Err(Stop::Size("the number of roots and exponentials"))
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
    pub fn on_constants<T>(budget: &Budget, job: impl Fn(&mut Tower) -> Outcome<T>) -> Result<T, Stop> {
        Self::run(&Scope::default(), &mut question::Silent, budget, job)
    }
}
