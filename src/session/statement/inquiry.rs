//! Puts a question to the engine, and refuses input that is defined nowhere.

use crate::base::{Budget, Stop};
use crate::expr::{Condition, Expr};
use crate::numeric::Digits;
use crate::query;
use crate::query::{Identity, Setting, Value};
use crate::regions::Domain;
use crate::session::problem::{Checked, Fault, Problem};
use crate::session::scope::{Formula, Requirement, domain};
use crate::simplify::Command;

/// A check on the input may use one of this many parts of the steps that are left.
const CHECK_SHARE: u64 = 8;

/// Whether no point is proved to meet the condition. A check that meets a limit proves nothing.
pub fn is_impossible(condition: &Condition, budget: &Budget) -> Result<bool, Stop> {
    if let Condition::Constant(value) = condition {
        return Ok(!value);
    }
    match query::is_impossible(condition, &budget.share(CHECK_SHARE)) {
        Err(Stop::Interrupted) => Err(Stop::Interrupted),
        answer => Ok(answer.unwrap_or(false)),
    }
}

pub struct Inquiry<'a> {
    requirements: &'a [Requirement],
    pub setting: Setting,
}

impl<'a> Inquiry<'a> {
    /// Fails at the first requirement on constants that is not met.
    pub fn new(requirements: &'a [Requirement], assumptions: Condition, budget: &Budget) -> Checked<Self> {
        check_constants(requirements, budget)?;
        Ok(Self {
            requirements,
            setting: Setting { assumptions, domain: domain(requirements), budget: budget.clone(), explains: false },
        })
    }

    pub fn value(&self, expr: &Expr, command: Command) -> Checked<Value> {
        self.setting.budget.announce("simplifying");
        let value = query::value(expr, command, &self.setting)?;
        self.check_domain(&value.domain)?;
        Ok(value)
    }

    pub fn identity(&self, left: &Expr, right: &Expr) -> Checked<Identity> {
        self.setting.budget.announce("finding where it holds");
        let identity = query::identity(left, right, &self.setting)?;
        self.check_domain(&identity.domain)?;
        Ok(identity)
    }

    fn check_domain(&self, domain: &Domain) -> Checked<()> {
        if domain.defined != Condition::FALSE {
            return Ok(());
        }
        for requirement in self.requirements {
            if is_impossible(&self.setting.assumptions.and(&requirement.condition), &self.setting.budget)? {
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
    budget.announce("computing digits");
    query::digits(&constant.expr, count, budget).map_err(|stop| match stop {
        Stop::Undecided => Problem::Uncertified.into(),
        _ => stop.into(),
    })
}
