//! Puts a question to the engine, and refuses input that is defined nowhere.

use crate::base::{Budget, Stage, Stop};
use crate::expr::{Condition, Expr};
use crate::numeric::Digits;
use crate::query;
use crate::query::{Identity, Value};
use crate::regions::{Context, Domain};
use crate::session::problem::{Checked, Fault, Problem};
use crate::session::scope::{Formula, Requirement, domain};
use crate::simplify::Command;

/// Whether it is proved that no point meets the condition.
pub fn is_impossible(condition: &Condition, budget: &Budget) -> Result<bool, Stop> {
    match condition {
        Condition::Constant(value) => Ok(!value),
        _ => Ok(Context::new(condition.clone(), budget).is_empty()?.is_true()),
    }
}

pub struct Inquiry<'a> {
    requirements: &'a [Requirement],
    pub context: Context,
}

impl<'a> Inquiry<'a> {
    /// Fails at the first requirement on constants that is not met.
    pub fn new(requirements: &'a [Requirement], assumptions: Condition, budget: &Budget) -> Checked<Self> {
        check_constants(requirements, budget)?;
        Ok(Self { requirements, context: Context::new(assumptions, budget).with_domain(domain(requirements)) })
    }

    pub fn value(&self, expr: &Expr, command: &Command) -> Checked<Value> {
        self.context.budget.announce(Stage::Simplifying);
        let value = query::value(expr, command, &self.context)?;
        self.check_domain(&value.domain)?;
        Ok(value)
    }

    pub fn identity(&self, left: &Expr, right: &Expr) -> Checked<Identity> {
        self.context.budget.announce(Stage::Identity);
        let identity = query::identity(left, right, &self.context)?;
        self.check_domain(&identity.domain)?;
        Ok(identity)
    }

    fn check_domain(&self, domain: &Domain) -> Checked<()> {
        if domain.defined != Condition::FALSE {
            return Ok(());
        }
        for requirement in self.requirements {
            if is_impossible(&self.context.assumptions.and(&requirement.condition), &self.context.budget)? {
                return Err(unmet(requirement));
            }
        }
        Err(Problem::NowhereDefined.into())
    }
}

fn unmet(requirement: &Requirement) -> Fault {
    Problem::Undefined(requirement.operation).at(requirement.span)
}

pub fn check_constants(requirements: &[Requirement], budget: &Budget) -> Checked<()> {
    for requirement in requirements {
        let is_constant = !requirement.condition.sides().into_iter().any(Expr::has_variables);
        if is_constant && is_impossible(&requirement.condition, budget)? {
            return Err(unmet(requirement));
        }
    }
    Ok(())
}

/// Certified digits of a constant, once it is proved to be defined.
pub fn certified_digits(constant: &Formula, count: u32, budget: &Budget) -> Checked<Digits> {
    check_constants(&constant.requirements, budget)?;
    for requirement in &constant.requirements {
        if !is_impossible(&!requirement.condition.clone(), budget)? {
            return Err(Problem::PerhapsUndefined.at(requirement.span));
        }
    }
    budget.announce(Stage::Digits);
    query::digits(&constant.expr, count, budget).map_err(|stop| match stop {
        Stop::Undecided => Problem::Uncertified.into(),
        _ => stop.into(),
    })
}
