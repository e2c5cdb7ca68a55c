//! `LEFT == RIGHT`, alone or after `assert`.

use super::{Done, Effect, Execution};
use crate::expr::{Name, int};
use crate::query::Verdict;
use crate::session::answer::{Answer, Content};
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::Formula;
use crate::syntax::{Tree, name_order};

impl Execution<'_> {
    pub fn identity(&mut self, left: &Tree<'_>, right: &Tree<'_>) -> Checked<Answer> {
        let (left, right) = (self.lowering.formula(left)?, self.lowering.formula(right)?);
        let variables = &(&left.variables() | &right.variables()) | &self.lowering.written;
        let left = Formula::new(left.expr, [left.requirements, right.requirements].concat());
        self.lowering.written.extend(variables.iter().cloned());
        let question = self.question(&left)?;
        let mut identity = question.identity(&left.expr, &right.expr)?;
        if let Some(point) = &mut identity.counterexample {
            // A variable that has cancelled, and of which nothing is assumed, may take any value.
            let mut constrained = question.context.assumptions.variables();
            constrained.extend(point.iter().map(|(name, _)| name.clone()));
            point.extend(variables.difference(&constrained).map(|name| (name.clone(), int(0))));
            point.sort_by(|(a, _), (b, _)| name_order(a).cmp(&name_order(b)));
        }
        let mut variables: Vec<Name> = variables.into_iter().collect();
        variables.sort_by(|a, b| name_order(a).cmp(&name_order(b)));
        Ok(self.answer(
            Content::Identity { identity, equation: left.expr.equals(right.expr), variables },
            &question.context,
        ))
    }

    /// `A == B == C`: each step is an identity of its own.
    pub fn chain(&mut self, sides: &[&Tree<'_>]) -> Checked<Answer> {
        let mut steps = Vec::new();
        for pair in sides.windows(2) {
            let [left, right] = [pair[0], pair[1]].map(|side| &self.text[side.span.range()]);
            steps.push((format!("{left} == {right}"), self.identity(pair[0], pair[1])?));
        }
        Ok(Content::Chain(steps).into())
    }

    pub fn assert(&mut self, tree: &Tree<'_>) -> Checked<Done> {
        let expected = || Problem::Expected(Wanted::Identity).at(tree.span);
        let (left, right) = tree.as_equation().ok_or_else(expected)?;
        let answer = self.identity(left, right)?;
        match &answer.content {
            Content::Identity { identity, .. } if identity.verdict == Verdict::Always => Ok((answer, Effect::None)),
            _ => Err(Problem::Assertion(Box::new(answer)).at(tree.span)),
        }
    }
}
