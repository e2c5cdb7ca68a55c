//! The questions that a statement can ask, each with its structured answer.

mod calculus;
mod digits;
mod identity;
mod value;

use crate::base::{Budget, Stop};
use crate::branches::{Cuts, Sheets};
use crate::expr::{Condition, Expr, Name, Property};
use crate::regions::{Analysis, Domain, Promise, Purpose};

pub use calculus::{Request, quantity, singularities, zeros};
pub use digits::digits;
pub use identity::{Identity, Verdict, identity};
pub use value::{Unchanged, Value, value};

/// What a question is asked under.
#[derive(Clone, Debug)]
pub struct Setting {
    pub assumptions: Condition,
    /// Where the input has a value, recorded before anything cancelled.
    pub domain: Condition,
    pub budget: Budget,
    /// Whether the answer should list its steps.
    pub explains: bool,
}

impl Setting {
    fn analyse(&self, expr: &Expr, purpose: Purpose, budget: &Budget) -> Result<Analysis, Stop> {
        let analyse = if self.explains { Promise::analyse_openly } else { Promise::analyse };
        let mut analysis = analyse(&self.promise(), expr, purpose, budget)?;
        let indices = Domain::of(self.indices());
        analysis.domain = Domain {
            defined: indices.defined.and(&analysis.domain.defined),
            undefined: Condition::any([indices.undefined, analysis.domain.undefined]),
        };
        Ok(analysis)
    }

    /// The requirements such as `k integer`, for log[k](z), where nothing is assumed of k.
    fn indices(&self) -> impl Iterator<Item = &Condition> {
        self.domain.conjuncts().iter().filter(|requirement| {
            matches!(requirement, Condition::Is(index, Property::Integer)
                if index.as_variable().is_some_and(|name| !self.assumptions.variables().contains(name)))
        })
    }

    /// An index is assumed to be an integer, since only an assumption gives a variable its sort.
    fn promise(&self) -> Promise {
        let indices = Condition::all(self.indices().cloned());
        Promise { assumptions: self.assumptions.and(&indices), domain: self.domain.clone() }
    }
}

/// Whether no point meets the condition, as far as can be proved.
pub fn is_impossible(condition: &Condition, budget: &Budget) -> Result<bool, Stop> {
    Promise { assumptions: condition.clone(), domain: Condition::TRUE }.implies(&Condition::FALSE, budget)
}

pub fn cuts(expr: &Expr, variable: &Name, setting: &Setting) -> Result<Cuts, Stop> {
    setting.promise().cuts(expr, variable, &setting.budget)
}

pub fn sheets(expr: &Expr, variable: &Name, setting: &Setting) -> Result<Sheets, Stop> {
    setting.promise().sheets(expr, variable, &setting.budget)
}
