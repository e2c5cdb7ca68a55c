//! `name := EXPR` and `f(z) := EXPR`.

use std::collections::BTreeSet;

use super::inquiry::check_constants;
use super::{Done, Effect, Execution};
use crate::expr::{Condition, Name};
use crate::session::answer::{Answer, Content};
use crate::session::lower::Lowering;
use crate::session::problem::{Checked, Problem};
use crate::session::scope::{Change, Definition, Formula, Operation, Requirement, domain, words};
use crate::session::vocabulary;
use crate::syntax::{Note, Tree, Word};

impl Execution<'_> {
    pub fn define(
        &mut self,
        name: Word<'_>,
        parameters: &[Word<'_>],
        body: &Tree<'_>,
        restriction: Option<&Tree<'_>>,
    ) -> Checked<Done> {
        let mut seen = BTreeSet::new();
        for word in [name].iter().chain(parameters) {
            if vocabulary::is_built_in(word.text) {
                return Err(Problem::BuiltIn(word.text.into()).at(word.span));
            }
            if !seen.insert(word.text) {
                return Err(Problem::Repeated(word.text.into()).at(word.span));
            }
        }
        if self.scope.assumes_of(name.text) {
            return Err(Problem::Assumed(name.text.into()).at(name.span));
        }
        let parameters: Vec<Name> = parameters.iter().map(|word| word.text.into()).collect();
        let mut lowering = Lowering::new(self.scope, self.budget).for_definition(name.text, &parameters);
        let mut formula = lowering.formula(body)?;
        if let Some(tree) = restriction {
            let (condition, operation, span) = (lowering.condition(tree)?, Operation::Restriction, tree.span);
            let parts =
                condition.conjuncts().iter().cloned().map(|condition| Requirement { condition, operation, span });
            formula = Formula::new(formula.expr, formula.requirements.into_iter().chain(parts).collect());
        }
        let is_own = |variable: &Name| {
            words(variable).any(|word| word == name.text) && !variable.contains(&format!("{}(", name.text))
        };
        if formula.variables().iter().any(is_own) {
            return Err(Problem::Recursive(name.text.into()).at(body.span));
        }
        check_constants(&formula.requirements, self.budget)?;
        let (name, body, domain) = (Name::from(name.text), formula.expr.clone(), domain(&formula.requirements));
        let mut answer =
            Answer::from(Content::Definition { name: name.clone(), parameters: parameters.clone(), body, domain });
        if self.proviso != Condition::TRUE {
            answer.notes.push(Note::ProvisoDropped);
        }
        let definition = Definition { parameters, body: formula };
        self.scope.check_room_for(&name, &definition)?;
        Ok((answer, Effect::Change(Change::Define(name, definition))))
    }
}
