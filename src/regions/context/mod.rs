//! What is assumed, where the input is defined, and what may still be spent. Every question is put to a [`Context`].

mod questions;
mod split;

use std::collections::BTreeSet;
use std::rc::Rc;

use super::chart::Chart;
use crate::base::{Budget, Effort, Stop};
use crate::expr::{Condition, Expr, Name, Property};
use crate::outcome::{Attempt, Remark};

pub use split::join_branches;

/// A part of the input is studied under this many requirements of the whole, besides its own.
const MOST_BORROWED: usize = 32;

/// An answer must be true at each of its points: where the assumptions hold and the input is defined.
#[derive(Clone, Debug)]
pub struct Context {
    pub assumptions: Condition,
    /// Where the input has a value, recorded before anything cancelled. Inner requirements come first.
    pub domain: Condition,
    pub budget: Budget,
    /// Whether the steps will be shown, so that it is worth finding them.
    pub explains: bool,
    /// The variables on which [`Self::ask`] may split.
    parameters: Rc<BTreeSet<Name>>,
    /// The questions that were split on, each with its answer here.
    answers: Vec<(Condition, bool)>,
}

impl Context {
    pub fn new(assumptions: Condition, budget: &Budget) -> Self {
        Self {
            assumptions,
            domain: Condition::TRUE,
            budget: budget.clone(),
            explains: false,
            parameters: Rc::default(),
            answers: Vec::new(),
        }
    }

    /// Records a step, if the steps will be shown.
    pub fn note(&self, remarks: &mut Vec<Remark>, step: impl FnOnce() -> Remark) {
        remarks.extend(self.explains.then(step));
    }

    /// The steps that a job notes, if they will be shown. It has a small share, makes no cases, and may break off.
    pub fn working(&self, job: impl FnOnce(&Self, &mut Vec<Remark>) -> Attempt<()>) -> Vec<Remark> {
        let mut remarks = Vec::new();
        if self.explains {
            job(&self.without_splitting().share(Effort::Question), &mut remarks).ok();
        }
        remarks
    }

    pub fn given(&self, more: &Condition) -> Self {
        Self { assumptions: self.assumptions.and(more), ..self.clone() }
    }

    pub fn with_domain(&self, domain: Condition) -> Self {
        Self { domain, ..self.clone() }
    }

    pub fn with_budget(&self, budget: Budget) -> Self {
        Self { budget, ..self.clone() }
    }

    pub fn share(&self, effort: Effort) -> Self {
        self.with_budget(self.budget.share(effort))
    }

    /// A question on the parameters is then left open, and no cases are made.
    pub fn without_splitting(&self) -> Self {
        Self { parameters: Rc::default(), ..self.clone() }
    }

    pub fn with_integers(&self, names: &[Name]) -> Self {
        self.given(&Condition::all(names.iter().map(|name| Expr::variable(name.clone()).has(Property::Integer))))
    }

    /// Of the assumptions that mention a variable, keeps only those that are wanted.
    pub fn keeping(&self, name: &Name, is_wanted: impl Fn(&Condition) -> bool) -> Self {
        let assumptions = self.assumptions.keeping(|own| !own.variables().contains(name) || is_wanted(own));
        let answers = self.answers.iter().filter(|(asked, _)| !asked.variables().contains(name)).cloned().collect();
        Self { assumptions, answers, ..self.clone() }
    }

    pub fn without(&self, name: &Name) -> Self {
        self.keeping(name, |_| false)
    }

    /// The assumptions that mention a variable.
    pub fn on(&self, name: &Name) -> Condition {
        self.assumptions.keeping(|assumption| assumption.variables().contains(name))
    }

    pub fn condition(&self) -> Condition {
        self.assumptions.and(&self.domain)
    }

    /// Its variables and those of some expressions.
    pub fn names(&self, exprs: &[&Expr]) -> Vec<Name> {
        let mut names = self.condition().variables();
        names.extend(exprs.iter().flat_map(|expr| expr.variables()));
        names.into_iter().collect()
    }

    /// A wider context that leaves out what has no bearing on these variables.
    fn bearing_on(&self, mut names: BTreeSet<Name>) -> Self {
        let requirements = self.domain.conjuncts().iter().take(MOST_BORROWED);
        let domain = Condition::all(requirements.filter(|own| own.variables().is_subset(&names)).cloned());
        Self { assumptions: self.assumptions.linked_to(&mut names), domain, ..self.clone() }
    }

    /// The same for an expression, where that is defined.
    pub fn about(&self, expr: &Expr) -> Self {
        let relevant = self.bearing_on(expr.variables());
        Self { domain: expr.domain().and(&relevant.domain), ..relevant }
    }

    pub(super) fn charts(&self, exprs: &[&Expr]) -> Result<Vec<Chart>, Stop> {
        let size = self.assumptions.size() + self.domain.size() + exprs.iter().map(|expr| expr.size()).sum::<usize>();
        self.budget.spend(size as u64 / 2)?;
        Ok(Chart::all(&[exprs, &self.domain.sides()].concat(), &self.assumptions, &self.budget))
    }
}
