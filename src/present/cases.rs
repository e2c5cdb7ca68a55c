//! The outcome of a command of analysis, and its cases.

use super::condition::{polished, requirements};
use super::expression::{expression, tidied};
use crate::base::{Effort, Stop};
use crate::calculus::line;
use crate::expr::{Condition, Expr, Name, Relation, int};
use crate::outcome::{End, Expansion, Nonexistence, Outcome, Quantity, Refusal, Remark};
use crate::regions::{Case, Context, join_branches};

/// A formula that `is_proved_as_it_is` keeps its form, but for its constants.
pub fn quantity(
    found: Quantity,
    variable: &Name,
    is_proved_as_it_is: bool,
    context: &Context,
) -> Result<Quantity, Stop> {
    let outer = context.without(variable);
    let written = |expr: &Expr| expression(expr, if expr.depends_on(variable) { context } else { &outer });
    let coefficient = |term: &Expr| {
        let (power, constant) = term.split_factors(|factor| {
            factor.depends_on(variable) && factor.terms().len() == 1
                || line(factor, variable).is_some_and(|[_, slope]| slope.is(1))
        });
        Ok(if constant.depends_on(variable) { term.clone() } else { written(&constant)? * power })
    };
    let outcome = match found.outcome {
        Outcome::Value(value) if is_proved_as_it_is || value.depends_on(variable) => {
            Outcome::Value(tidied(&value, &int(0), &outer)?)
        }
        Outcome::Value(value) => Outcome::Value(written(&value)?),
        Outcome::Function { expr, valid, defined, is_analytic } => {
            let expr =
                if is_proved_as_it_is { expr } else { expression(&expr, &context.with_domain(defined.clone()))? };
            let (valid, is_same) = (requirements(&valid, context)?, valid == defined);
            Outcome::Function {
                expr,
                defined: if is_same { valid.clone() } else { requirements(&defined, context)? },
                valid,
                is_analytic,
            }
        }
        Outcome::Series(series) => Outcome::Series(Expansion {
            terms: series
                .terms
                .iter()
                .map(coefficient)
                .filter(|term| !term.as_ref().is_ok_and(|term: &Expr| term.is(0)))
                .collect::<Result<_, Stop>>()?,
            ..series
        }),
        Outcome::Nonexistent(Nonexistence::Divergent(name, End::At(point), growth)) => {
            Outcome::Nonexistent(Nonexistence::Divergent(name, End::At(written(&point)?), growth))
        }
        Outcome::Refused(Refusal::Through(kind, name, point)) => {
            Outcome::Refused(Refusal::Through(kind, name, written(&point)?))
        }
        other => other,
    };
    let shown = found.remarks.iter().filter(|remark| context.explains || !remark.is_working());
    let mut remarks: Vec<Remark> = Vec::new();
    for remark in shown.map(|remark| remark.map(&|expr| written(expr).unwrap_or_else(|_| expr.clone()))) {
        remarks.extend((!remarks.contains(&remark)).then_some(remark));
    }
    Ok(Quantity { outcome, remarks })
}

/// One case for each different outcome, the main one first. A special case that a general formula covers is left to it.
pub fn cases(mut branches: Vec<(Condition, Outcome)>, context: &Context) -> Result<Vec<(Condition, Outcome)>, Stop> {
    if branches.len() == 1 {
        return Ok(branches);
    }
    let thinness = |when: &Condition| {
        when.conjuncts().iter().filter(|atom| matches!(atom, Condition::Compare(_, Relation::Equal, _))).count()
    };
    branches.sort_by_key(|(when, outcome)| {
        (outcome.value().is_none(), thinness(when), outcome.value().map(|value| !value.has_variables()))
    });
    let has_value = branches[0].1.value().is_some();
    for place in 1..branches.len() {
        let (earlier, [(when, outcome), ..]) = branches.split_at_mut(place) else { continue };
        let own = context.given(when).share(Effort::Polish);
        for (_, general) in earlier.iter().filter(|(_, general)| general != outcome).cloned().collect::<Vec<_>>() {
            let is_covered = match (&general, &*outcome) {
                (Outcome::Value(formula), Outcome::Value(value)) => {
                    own.proves(&formula.domain().and(&formula.equals(value)).substitute(&own.pinned()))?
                }
                _ => false,
            };
            if is_covered {
                *outcome = general;
                break;
            }
        }
        if has_value && matches!(outcome, Outcome::Nonexistent(Nonexistence::Divergent(..))) {
            *outcome = Outcome::Nonexistent(Nonexistence::Diverges);
        }
    }
    let mut joined = join_branches(context, branches)?;
    joined.sort_by_key(|(_, outcome)| outcome.value().is_none());
    joined.into_iter().map(|(when, outcome)| Ok((polished(&when, context)?, outcome))).collect()
}

/// The cases of an expression, each value shortened under its own condition.
pub fn value_cases(cases: Vec<Case>, result: &Expr, context: &Context) -> Result<Vec<Case>, Stop> {
    let case = |Case { value, when, unless }: Case| {
        let value = if value == *result { value } else { tidied(&value, &int(0), &context.given(&when))? };
        Ok(Case { value, when: polished(&when, context)?, unless: polished(&unless, context)? })
    };
    cases.into_iter().map(case).collect()
}

/// The cases of an identity, each in better words.
pub fn differences(cases: Vec<Case>, context: &Context) -> Result<Vec<Case>, Stop> {
    let case = |Case { value, when, unless }: Case| {
        Ok(Case { value, when: polished(&when, context)?, unless: polished(&unless, context)? })
    };
    cases.into_iter().map(case).collect()
}
