//! `assume`, `forget`, and the condition after `where`.

use super::inquiry::is_impossible;
use super::{Done, Effect, Execution};
use crate::base::{Budget, Ceiling, Stage, Stop};
use crate::expr::{Condition, Name};
use crate::session::answer::Content;
use crate::session::lower::Lowering;
use crate::session::problem::{Checked, Problem};
use crate::session::scope::{Change, Gauge, MOST_PARTS, Scope};
use crate::syntax::Tree;

/// Comparisons and properties, in all the assumptions together.
const MOST_ATOMS: usize = 1000;

impl Execution<'_> {
    pub fn assume(&self, tree: &Tree<'_>) -> Checked<Done> {
        let all = Condition::all(self.scope.assumptions().cloned().chain([consistent(tree, self.scope, self.budget)?]));
        check_size(&all)?;
        Ok(keep(all.conjuncts().to_vec()))
    }
}

fn check_size(assumptions: &Condition) -> Result<(), Stop> {
    if assumptions.atoms().len() > MOST_ATOMS {
        return Err(Stop::Size(Ceiling::Assumptions));
    }
    Gauge::new(MOST_PARTS).parts(assumptions.sides()).map(drop)
}

/// Makes these the only assumptions.
pub fn keep(all: Vec<Condition>) -> Done {
    (Content::Assumptions { all: all.clone(), undefined: None }.into(), Effect::Change(Change::Assume(all)))
}

pub fn assumptions(scope: &Scope, undefined: Option<Name>) -> Content {
    Content::Assumptions { all: scope.assumptions().cloned().collect(), undefined }
}

/// A name has a definition or assumptions, never both.
pub fn forget(name: &str, scope: &Scope) -> Done {
    if scope.definitions.contains_key(name) {
        return (assumptions(scope, Some(name.into())).into(), Effect::Change(Change::Undefine(name.into())));
    }
    keep(scope.assumptions().filter(|condition| !condition.variables().contains(name)).cloned().collect())
}

/// A new assumption, unless it is proved to leave no point.
pub fn consistent(tree: &Tree<'_>, scope: &Scope, budget: &Budget) -> Checked<Condition> {
    let condition = Lowering::new(scope, budget).condition(tree)?;
    check_size(&condition)?;
    budget.announce(Stage::Assumptions);
    let earlier = scope.bearing_on(condition.variables(), &Condition::TRUE);
    if !is_impossible(&earlier.and(&condition), budget)? {
        return Ok(condition);
    }
    let alone = earlier == Condition::TRUE || is_impossible(&condition, budget)?;
    Err(if alone { Problem::Impossible } else { Problem::Contradiction(earlier) }.at(tree.span))
}
