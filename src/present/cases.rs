//! The outcome of a command of analysis, and its cases.

use super::condition::{polished, requirements};
use super::expression::{expression, tidied};
use super::notation::{on_paper, with_reciprocals};
use crate::base::{Effort, Stop};
use crate::calculus::line;
use crate::expr::{Condition, Expr, Function, Name, Property, Relation, int, pi};
use crate::outcome::{End, Expansion, Nonexistence, Outcome, Quantity, Refusal, Remark};
use crate::regions::{Case, Context, join_branches};

/// A case whose value is this many times as long as the general result only repeats that result.
const LONGEST_CASE: usize = 3;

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
        Outcome::Value(value) => Outcome::Value(with_reciprocals(&written(&value)?)),
        Outcome::Function { expr, valid, defined, is_analytic } => {
            let expr = if is_proved_as_it_is {
                on_paper(&expr)
            } else {
                expression(&expr, &context.with_domain(defined.clone()))?
            };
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
        remarks.extend((remark.is_working() || !remarks.contains(&remark)).then_some(remark));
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

/// The cases of an expression, each value shortened under its own condition. There are none unless one of them is
/// simpler than `result`, and than `input`, at more than some special points.
pub fn value_cases(cases: Vec<Case>, result: &Expr, input: &Expr, context: &Context) -> Result<Vec<Case>, Stop> {
    let is_simpler = |value: &Expr| value.size() < result.size().max(input.size()) || !value.has_variables();
    if cases.len() < 2 || !cases.iter().any(|case| is_simpler(&case.value) && !is_special(&case.when)) {
        return Ok(Vec::new());
    }
    let case = |Case { value, when, unless }: Case| {
        let value = if value == *result { value } else { tidied(&value, &int(0), &context.given(&when))? };
        let value =
            if value.has_variables() && value.size() > LONGEST_CASE * result.size() { result.clone() } else { value };
        Ok(Case { value, when: polished(&when, context)?, unless })
    };
    cases.into_iter().map(case).collect()
}

/// Whether each way to meet a condition pins something down, by an equation or as a multiple of π.
fn is_special(when: &Condition) -> bool {
    let pins = |atom: &Condition| match atom {
        Condition::Compare(left, Relation::Equal, _) => !matches!(
            left.function(),
            Some(
                Function::Mod
                    | Function::Unwind
                    | Function::Ppe
                    | Function::Re
                    | Function::Im
                    | Function::Arg
                    | Function::Abs
            )
        ),
        Condition::Is(subject, property) => *property != Property::Real && subject.contains(|part| *part == pi()),
        _ => false,
    };
    when.disjuncts().iter().all(|way| way.conjuncts().iter().any(pins))
}

/// The cases of an identity, each in better words.
pub fn differences(cases: Vec<Case>, context: &Context) -> Result<Vec<Case>, Stop> {
    let case = |Case { value, when, unless }: Case| {
        let unless = if value.is(0) { polished(&unless, context)? } else { unless };
        let plain = if value.has_variables() {
            on_paper(&value)
        } else {
            tidied(&value, &int(0), &context.share(Effort::Polish))?
        };
        let value = if plain.is(0) || plain.size() > LONGEST_CASE * value.size() { value } else { plain };
        Ok(Case { value, when: polished(&when, context)?, unless })
    };
    cases.into_iter().map(case).collect()
}
