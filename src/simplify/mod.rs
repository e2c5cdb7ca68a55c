//! Named rules, and the choice of a shortest form.
//!
//! Candidates come from the rules, from the normal form and from guesses. A rule is true wherever both
//! of its sides are defined, and a guess is proved. No candidate is kept unless it is proved to be
//! defined on the whole context.

mod command;
mod rules;
mod search;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};

use crate::base::{Budget, Effort, Stop};
use crate::expr::{Condition, Cost, Expr, Name};
use crate::outcome::Step;
use crate::regions::Context;
use search::Sample;

pub use command::Command;
pub use rules::{Target, correction};

/// An expression, with the steps that led to it.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub expr: Expr,
    pub steps: Vec<Step>,
}

impl Derivation {
    fn start(expr: &Expr) -> Self {
        Self { expr: expr.clone(), steps: Vec::new() }
    }

    fn by(step: Step) -> Self {
        Self { expr: step.right.clone(), steps: vec![step] }
    }

    fn then(mut self, mut next: Self) -> Self {
        self.steps.append(&mut next.steps);
        Self::without_repeats(next.expr, self.steps)
    }

    fn without_repeats(expr: Expr, mut steps: Vec<Step>) -> Self {
        let mut seen = HashSet::new();
        steps.retain(|step| seen.insert((step.left.clone(), step.right.clone())));
        Self { expr, steps }
    }
}

pub struct Simplifier<'a> {
    context: &'a Context,
    names: Vec<Name>,
    budget: &'a Budget,
    shortest: HashMap<Expr, Derivation>,
    values: HashMap<Expr, Vec<Expr>>,

    samples: Option<Vec<Sample>>,
    /// The cost of the best form so far. A guess that is no better is not worth a proof.
    to_beat: Cost,
    /// How many rules that lengthen lie between the input and what is being shortened.
    detours: usize,
    /// What a rule needed and could not have.
    pub obstacle: Option<Condition>,
}

impl<'a> Simplifier<'a> {
    pub fn new(input: &Expr, context: &'a Context) -> Self {
        let (budget, shortest, values) = (&context.budget, HashMap::new(), HashMap::new());
        Self {
            context,
            names: context.names(&[input]),
            budget,
            shortest,
            values,
            samples: None,
            to_beat: Default::default(),
            detours: 0,
            obstacle: None,
        }
    }

    /// Saves finding the values of an expression again.
    pub fn remember(&mut self, expr: &Expr, values: Vec<Expr>) {
        self.values.insert(expr.clone(), values);
    }

    /// Whether `new` has a value on the whole context, given that `old` has.
    fn is_defined(&mut self, new: &Expr, old: &Expr) -> Result<bool, Stop> {
        let (old, new) = (old.domain(), new.domain());
        let known: HashSet<&Condition> = old.conjuncts().iter().collect();
        for requirement in new.conjuncts().iter().filter(|requirement| !known.contains(requirement)) {
            if !self.context.entails(requirement)?.is_true() {
                self.obstacle = Some(requirement.clone());
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The values that an expression has on the parts of the context. None if they were not found.
    fn values(&mut self, expr: &Expr) -> Result<Vec<Expr>, Stop> {
        if !self.values.contains_key(expr) {
            let values = self.context.values(expr)?;
            self.values.insert(expr.clone(), values);
        }
        Ok(self.values[expr].clone())
    }

    /// Changes each operand.
    fn within(
        &mut self,
        expr: &Expr,
        change: &impl Fn(&mut Self, &Expr) -> Result<Derivation, Stop>,
    ) -> Result<Derivation, Stop> {
        let (mut steps, mut operands) = (Vec::new(), Vec::new());
        for operand in expr.operands() {
            let mut changed = change(self, operand)?;
            steps.append(&mut changed.steps);
            operands.push(changed.expr);
        }
        Ok(Derivation::without_repeats(expr.with_operands(operands), steps))
    }
}

/// The shortest form on the set where the expression is defined.
pub fn shortest(expr: &Expr, context: &Context) -> Result<Expr, Stop> {
    Ok(Simplifier::new(expr, &context.about(expr).share(Effort::Polish)).obey(&Command::Simplify, expr)?.expr)
}
