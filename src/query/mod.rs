//! The questions that a statement can ask, each with its structured answer.

mod calculus;
mod digits;
mod identity;
mod value;

use crate::budget::{Budget, Stop};
use crate::expr::{Condition, Expr, Name};
use crate::regions::{Analysis, Promise, Purpose};
pub use crate::regions::{Case, Cuts, Domain, Jump, Sheets, Step};
pub use crate::simplify::{Command, Target};

pub use crate::analysis::{Branching, End, Family, Path, Place, Points, Quantity, Singularity};
pub use crate::numeric::Digits;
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
        if self.explains {
            self.promise().analyse_openly(expr, purpose, budget)
        } else {
            self.promise().analyse(expr, purpose, budget)
        }
    }

    fn promise(&self) -> Promise {
        Promise { assumptions: self.assumptions.clone(), domain: self.domain.clone() }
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
