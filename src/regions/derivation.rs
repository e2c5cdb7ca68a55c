//! The journal of an analysis as steps, each with the region on which it holds.

use super::cases::{Analysis, Purpose};
use super::context::Promise;
use crate::base::{Budget, Stop, unless_limited};
use crate::expr::{Condition, Expr, Kind, log, two_pi_i, unwind};
use crate::normal::Entry;
use crate::outcome::Step;

/// Each step may use this part of the budget to find its region.
const SHARE: u64 = 8;

struct Proof<'a> {
    promise: &'a Promise,
    budget: &'a Budget,
    steps: Vec<Step>,
}

impl Promise {
    /// The steps from `expr` to the cases of its analysis. One whose region is out of reach is left out.
    pub fn steps(&self, expr: &Expr, analysis: &Analysis, budget: &Budget) -> Result<Vec<Step>, Stop> {
        let mut proof = Proof { promise: self, budget, steps: Vec::new() };
        for entry in &analysis.journal {
            proof.add(entry)?;
        }
        for case in analysis.cases.iter().filter(|case| case.value != *expr) {
            let ground = "what is left is arithmetic in the logarithms, roots and exponentials";
            proof.steps.push(Step { when: case.when.clone(), ..Step::new("normal form", ground, expr, &case.value) });
        }
        Ok(proof.steps)
    }
}

impl Proof<'_> {
    /// The requirements of some expressions that the promise does not meet by itself, and the promise with them.
    fn narrowed(&self, exprs: &[&Expr]) -> Result<(Condition, Promise), Stop> {
        let mut narrowed = self.promise.clone();
        let mut needed = Vec::new();
        for requirement in Condition::all(exprs.iter().map(|expr| expr.domain())).conjuncts() {
            if unless_limited(narrowed.implies(requirement, &self.budget.share(SHARE)))? != Some(true) {
                narrowed.domain = narrowed.domain.and(requirement);
                needed.push(requirement.clone());
            }
        }
        Ok((Condition::all(needed), narrowed))
    }

    fn push(&mut self, step: Step) {
        if step.left != step.right && step.when != Condition::FALSE && !self.steps.contains(&step) {
            self.steps.push(step);
        }
    }

    /// Adds a step with the region where its sides are equal.
    fn locate(&mut self, step: Step) -> Result<(), Stop> {
        let (defined, promise) = self.narrowed(&[&step.left, &step.right])?;
        let analysis =
            unless_limited(promise.analyse(&(&step.left - &step.right), Purpose::Zeros, &self.budget.share(SHARE)))?;
        if let Some(case) = analysis.iter().flat_map(|analysis| &analysis.cases).find(|case| case.value.is(0)) {
            self.push(Step { when: defined.and(&case.when), ..step });
        }
        Ok(())
    }

    fn add(&mut self, entry: &Entry) -> Result<(), Stop> {
        match entry {
            Entry::Defined { call, definition } => {
                let Kind::Call(function, _) = call.kind() else { return Ok(()) };
                let parameters: Vec<Expr> = function.parameters().iter().map(|name| Expr::variable(*name)).collect();
                let general = function.definition(&parameters).unwrap_or_else(|| definition.clone());
                let formula = format!("{} = {general}", function.call(parameters));
                let (when, _) = self.narrowed(&[call, definition])?;
                self.push(Step { when, ..Step::new("definition", formula, call, definition) });
            }
            Entry::AtZero(call) => {
                let Kind::Call(function, arguments) = call.kind() else { return Ok(()) };
                let value = function.at_zero().unwrap_or_else(|| call.clone());
                let step = Step::new("value at zero", format!("{} = {value}", function.of(0)), call, &value);
                self.push(Step { when: arguments[0].equals(0), ..step });
            }
            Entry::Power { power, value } if power != value => {
                self.locate(Step::new("principal power", "u^a = exp(a*log(u))", power, value))?;
            }
            Entry::Power { .. } => {}
            Entry::Split { argument, sum } => {
                let (turns, before) = (unwind(sum), self.steps.len());
                let formula = "log(u) = A - 2*pi*i*K(A) whenever u = exp(A)";
                self.locate(Step::new(
                    "unwinding number inserted",
                    formula,
                    &log(argument),
                    &(sum - two_pi_i() * &turns),
                ))?;
                if self.steps.len() > before {
                    self.settle(&turns)?;
                }
            }
        }
        Ok(())
    }

    fn settle(&mut self, turns: &Expr) -> Result<(), Stop> {
        let (defined, promise) = self.narrowed(&[turns])?;
        let cases = unless_limited(promise.analyse(turns, Purpose::Values, &self.budget.share(SHARE)))?
            .map(|analysis| analysis.cases)
            .unwrap_or_default();
        let (rule, ground) = match cases.len() {
            1 => ("unwinding number removed", "it has this one value on every cell"),
            _ => ("unwinding number by cases", "K(A) = k where (2*k - 1)*pi < im(A) <= (2*k + 1)*pi"),
        };
        for case in cases.iter().filter(|case| case.value.as_number().is_some()) {
            self.push(Step { when: defined.and(&case.when), ..Step::new(rule, ground, turns, &case.value) });
        }
        Ok(())
    }
}
