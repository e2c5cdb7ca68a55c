//! The journal of an analysis as steps, each with the region on which it holds.

use super::cases::{Analysis, Case, Purpose, analyse};
use super::context::Context;
use crate::base::{Effort, Stop};
use crate::expr::{Condition, Expr, Kind, log, two_pi_i, unwind};
use crate::normal::Entry;
use crate::outcome::{Law, Step};

struct Proof<'a> {
    context: &'a Context,

    steps: Vec<Step>,
}

/// The steps from `expr` to the cases of its analysis. One whose region is out of reach is left out.
pub fn proof_steps(context: &Context, expr: &Expr, analysis: &Analysis) -> Result<Vec<Step>, Stop> {
    if !analysis.steps.is_empty() {
        return Ok(analysis.steps.clone());
    }
    let mut proof = Proof { context, steps: Vec::new() };
    for entry in &analysis.journal {
        proof.add(entry)?;
    }
    let is_said = |case: &Case| proof.steps.iter().any(|step| step.left == *expr && step.right == case.value);
    let is_repeated = analysis.cases.iter().all(is_said);
    for case in analysis.cases.iter().filter(|case| case.value != *expr && !is_repeated) {
        proof.steps.push(Step { when: case.when.clone(), ..Step::new(Law::Arithmetic, expr, &case.value) });
    }
    Ok(proof.steps)
}

impl Proof<'_> {
    /// The requirements of some expressions that the context does not meet by itself, and the context with them.
    fn narrowed(&self, exprs: &[&Expr]) -> Result<(Condition, Context), Stop> {
        let mut narrowed = self.context.clone();
        let mut needed = Vec::new();
        for requirement in Condition::all(exprs.iter().map(|expr| expr.domain())).conjuncts() {
            if !narrowed.entails(requirement)?.is_true() {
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
        let (defined, context) = self.narrowed(&[&step.left, &step.right])?;
        let analysis = context.budget.attempt(analyse(
            &context.share(Effort::Question),
            &(&step.left - &step.right),
            Purpose::Zeros,
            false,
        ))?;
        if let Some(case) = analysis.iter().flat_map(|analysis| &analysis.cases).find(|case| case.value.is(0)) {
            self.push(Step { when: defined.and(&case.when), ..step });
        }
        Ok(())
    }

    fn add(&mut self, entry: &Entry) -> Result<(), Stop> {
        match entry {
            Entry::Defined { call, definition } => {
                let Kind::Call(function, _) = call.kind() else { return Ok(()) };
                let (when, _) = self.narrowed(&[call, definition])?;
                self.push(Step { when, ..Step::new(Law::Definition(*function), call, definition) });
            }
            Entry::AtZero(call) => {
                let Kind::Call(function, arguments) = call.kind() else { return Ok(()) };
                let value = function.at_zero().unwrap_or_else(|| call.clone());
                let step = Step::new(Law::AtZero(*function), call, &value);
                self.push(Step { when: arguments[0].equals(0), ..step });
            }
            Entry::Power { power, value } if power != value => {
                self.locate(Step::new(Law::PrincipalPower, power, value))?;
            }
            Entry::Power { .. } => {}
            Entry::Split { argument, sum }
                if !argument.has_variables()
                    && !sum.has_variables()
                    && self.context.is_zero(&unwind(sum))?.is_true() =>
            {
                self.locate(Step::new(Law::PrincipalLogarithm, &log(argument), sum))?;
            }
            Entry::Split { argument, sum } => {
                let (turns, before) = (unwind(sum), self.steps.len());

                self.locate(Step::new(Law::UnwindingInserted, &log(argument), &(sum - two_pi_i() * &turns)))?;
                if self.steps.len() > before {
                    self.settle(&turns)?;
                }
            }
        }
        Ok(())
    }

    fn settle(&mut self, turns: &Expr) -> Result<(), Stop> {
        let (defined, context) = self.narrowed(&[turns])?;
        let cases = context
            .budget
            .attempt(analyse(&context.share(Effort::Question), turns, Purpose::Values, false))?
            .map(|analysis| analysis.cases)
            .unwrap_or_default();
        let law = if cases.len() == 1 { Law::UnwindingRemoved } else { Law::UnwindingByCases };
        for case in cases.iter().filter(|case| case.value.as_number().is_some()) {
            self.push(Step { when: defined.and(&case.when), ..Step::new(law, turns, &case.value) });
        }
        Ok(())
    }
}
