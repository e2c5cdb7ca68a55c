//! `assume`, `forget`, and the condition after `where`.

use super::inquiry::is_impossible;
use super::{Done, Effect, Execution};
use crate::base::{Ceiling, Stage, Stop};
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
        let all = Condition::all(self.scope.assumptions().cloned().chain([self.consistent(tree)?]));
        check_size(&all)?;
        Ok(keep(all.conjuncts().to_vec()))
    }

    pub fn proviso(&self) -> Checked<Condition> {
        self.proviso.map_or(Ok(Condition::TRUE), |tree| self.consistent(tree))
    }

    /// A new assumption, unless it is proved to leave no point.
    fn consistent(&self, tree: &Tree<'_>) -> Checked<Condition> {
        let condition = Lowering::new(self.scope, self.budget).condition(tree)?;
        check_size(&condition)?;
        self.budget.announce(Stage::Assumptions);
        let earlier = self.scope.bearing_on(condition.variables(), &Condition::TRUE);
        if !is_impossible(&earlier.and(&condition), self.budget)? {
            return Ok(condition);
        }
        let alone = earlier == Condition::TRUE || is_impossible(&condition, self.budget)?;
        Err(if alone { Problem::Impossible } else { Problem::Contradiction(earlier) }.at(tree.span))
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
