//! What a rule is, and how rules are carried through an expression.

pub mod combine;
pub mod expand;
pub mod rewrite;

use std::collections::HashSet;

use super::{Derivation, Simplifier};
use crate::base::Stop;
use crate::expr::{Condition, Expr, Function, Kind};
use crate::outcome::{Law, Step};

pub use expand::correction;
pub use rewrite::Target;

/// An identity that holds wherever both of its sides are defined.
pub struct Rule {
    pub law: Law,
    pub apply: fn(&Expr) -> Option<Expr>,
    /// What else must be proved first.
    pub guard: fn(&Expr) -> Condition,
}

pub fn anywhere(_: &Expr) -> Condition {
    Condition::TRUE
}

fn is_branch_integer(expr: &Expr) -> bool {
    matches!(expr.kind(), Kind::Call(Function::Unwind | Function::Ppe | Function::Csgn, _))
}

impl Simplifier<'_> {
    /// The rule at the top of an expression, with the unwinding numbers that are constant removed.
    pub fn apply(&mut self, rule: &Rule, expr: &Expr) -> Result<Option<Derivation>, Stop> {
        let Some(result) = (rule.apply)(expr).filter(|result| result != expr) else { return Ok(None) };
        self.budget.spend(10 * result.size() as u64)?;
        if !self.context.entails(&(rule.guard)(expr))?.is_true() || !self.is_defined(&result, expr)? {
            return Ok(None);
        }
        let mut derivation = Derivation::by(Step::new(rule.law, expr, &result));
        let old: HashSet<Expr> = expr.subexpressions().into_iter().collect();
        for integer in result.subexpressions().iter().filter(|part| is_branch_integer(part) && !old.contains(part)) {
            if let [value] = &self.values(integer)?[..]
                && value.as_integer().is_some()
            {
                derivation.steps.push(Step::new(Law::UnwindingRemoved, integer, value));
                derivation.expr = derivation.expr.replace(&|part| (part == integer).then(|| value.clone()));
            }
        }
        let is_new_angle = |part: &Expr| part.argument_of(Function::Arg).is_some() && !old.contains(part);
        for angle in derivation.expr.subexpressions().into_iter().filter(is_new_angle) {
            if let [value] = &self.values(&angle)?[..]
                && !value.has_variables()
                && *value != angle
            {
                derivation.steps.push(Step::new(Law::ConstantAngle, &angle, value));
                derivation.expr = derivation.expr.replace(&|part| (*part == angle).then(|| value.clone()));
            }
        }
        Ok(Some(derivation))
    }

    /// Applies the rules from the inside out, and again to what they give, until none applies.
    pub fn exhaust(&mut self, rules: &[&Rule], expr: &Expr) -> Result<Derivation, Stop> {
        self.budget.spend(2)?;
        let inner = match is_branch_integer(expr) {
            true => Derivation::start(expr),
            false => self.within(expr, &|simplifier, operand| simplifier.exhaust(rules, operand))?,
        };
        for rule in rules {
            if let Some(applied) = self.apply(rule, &inner.expr)? {
                let rest = self.exhaust(rules, &applied.expr)?;
                return Ok(inner.then(applied).then(rest));
            }
        }
        Ok(inner)
    }
}
