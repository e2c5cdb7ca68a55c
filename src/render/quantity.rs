//! Derivatives, series, limits, residues and integrals, for people and as JSON.

use serde_json::json;

use super::decimal;
use super::page::{Page, WIDEST_ALIGNED};
use super::reason::reason_for;
use super::remark::remarks;
use crate::expr::{Condition, Expr, Property};
use crate::outcome::{Expansion, Gap, Nonexistence, Outcome, Quantity, Tendency};
use crate::query::Request;

/// The formula of an outcome, or else the reason that it has none.
fn in_a_line(outcome: &Outcome, request: &Request) -> String {
    match outcome {
        Outcome::Value(expr) | Outcome::Function { expr, .. } => expr.to_string(),
        Outcome::Series(Expansion { terms, remainder, factor, below, .. }) => {
            let [before, after] =
                [below.as_ref(), Some(remainder)].map(|order| order.map(|order| format!("O({order})")));
            let sum =
                Vec::from_iter(before.into_iter().chain((!terms.is_empty()).then(|| in_order(terms))).chain(after))
                    .join(" + ")
                    .replace("+ -", "- ");
            if factor.is(1) {
                sum
            } else {
                format!("{}*({sum})", if factor.terms().len() > 1 { format!("({factor})") } else { factor.to_string() })
            }
        }
        Outcome::Infinite(growth) => growth.to_string(),
        Outcome::Digits(digits) => decimal(digits),
        _ => reason_for(outcome, request),
    }
}

pub fn quantity(page: &mut Page, quantity: &Quantity, request: &Request) {
    let cases = quantity.outcome.cases();
    let lines = Vec::from_iter(cases.iter().map(|(_, case)| in_a_line(case, request)));
    let width = lines.iter().map(String::len).filter(|length| *length <= WIDEST_ALIGNED).max().unwrap_or(0);
    for (place, ((when, case), line)) in cases.iter().zip(&lines).enumerate() {
        let is_rest = place > 0 && place + 1 == cases.len() && case.value().is_none();
        let clause = if is_rest { "otherwise".into() } else { page.clause(when) };
        page.headline(format!("{line:width$}  {clause}").trim_end());
        details(page, case, request);
    }
    page.gloss();
    remarks(&quantity.remarks).iter().for_each(|remark| page.detail(remark));
}

fn details(page: &mut Page, outcome: &Outcome, request: &Request) {
    match (outcome, request) {
        (Outcome::Value(value), _) => page.approximation(value),
        (Outcome::Digits(_), _) => {
            page.detail(format!("numerical, with certified digits: {}", reason_for(outcome, request)))
        }
        (Outcome::Series(expansion), _) => {
            let rows: Vec<_> = expansion.sides.iter().map(|(when, value)| (value, page.clause(when))).collect();
            page.cases("", &rows);
            match &expansion.converges {
                Some(Condition::Constant(true)) => page.detail("converges everywhere"),
                Some(region) => page.detail(format!("converges where {region}")),
                None => {}
            }
        }
        (Outcome::NotFound(gap @ Gap::Jumps(..)), _) => page.detail(gap.to_string()),

        (Outcome::Function { valid: Condition::Constant(true), .. }, _) => {}
        (Outcome::Function { valid, is_analytic, .. }, Request::Derivative { .. } | Request::Antiderivative) => {
            let smooth = if *is_analytic { "analytic" } else { "differentiable" };
            page.detail(match valid {
                Condition::Not(outside) => format!("{smooth} except where {outside}"),
                _ => format!("{smooth} where {valid}"),
            });
        }
        (Outcome::Function { valid, .. }, _) => page.detail(match valid.conjuncts() {
            [Condition::Is(x, Property::Real)] => format!("valid for real {x}"),
            [Condition::Is(x, Property::Real), rest @ ..] => {
                format!("valid for real {x} where {}", Condition::all(rest.to_vec()))
            }
            _ => format!("valid where {valid}"),
        }),
        _ => {}
    }
}

/// A sum with its terms in the order given.
pub(super) fn in_order(terms: &[Expr]) -> String {
    let mut text = String::new();
    for (place, term) in terms.iter().enumerate() {
        let is_bracketed = term.terms().len() > 1 && terms.len() > 1 && (place > 0 || term.has_variables());
        let is_taken = term.terms().iter().any(|own| own.as_variable().is_none() && (-own).as_variable().is_some());
        let written = match (is_bracketed, is_taken) {
            (true, true) => format!("-({})", -term),
            (true, false) => format!("({term})"),
            (false, _) => term.to_string(),
        };
        text += &match written.strip_prefix('-') {
            _ if place == 0 => written.clone(),
            Some(rest) => format!(" - {rest}"),
            None => format!(" + {written}"),
        };
    }
    text
}

/// What the result needs of its variables, if that is more than the input needs.
pub fn validity(outcome: &Outcome) -> Option<Condition> {
    match outcome {
        Outcome::Function { valid, .. } => Some(valid.clone()),
        Outcome::Cases(cases) if matches!(cases[0].1, Outcome::Function { .. }) => {
            Some(validity(&cases[0].1)?.and(&cases[0].0))
        }
        Outcome::Cases(_) => outcome.value().and(outcome.values()?.pop()).map(|(when, _)| when),
        _ => None,
    }
}

/// The formulas to list, if there are several.
pub fn listed_values(outcome: &Outcome) -> Vec<(Condition, Expr)> {
    match outcome {
        Outcome::Series(expansion) => expansion.sides.clone(),
        _ => outcome.values().filter(|values| values.len() > 1).unwrap_or_default(),
    }
}

/// The largest remainder of the cases of a series.
pub fn remainder(outcome: &Outcome) -> Option<Expr> {
    let own = |(_, case): (Condition, &Outcome)| {
        if let Outcome::Series(series) = case { Some(&series.remainder * &series.factor) } else { None }
    };
    outcome.cases().into_iter().filter_map(own).max_by_key(Expr::size)
}

pub fn quantity_as_json(quantity: &Quantity, request: &Request, defined: &Condition) -> serde_json::Value {
    let (outcome, all) = (&quantity.outcome, quantity.outcome.cases());
    // An antiderivative gives its general formula, and its special cases beside it.
    let result = if matches!(all[0].1, Outcome::Function { .. }) { all[0].1.value() } else { outcome.value() }
        .map(|value| value.to_string());
    let growth = |(_, case): &(Condition, &Outcome)| match case {
        Outcome::Infinite(growth) | Outcome::Nonexistent(Nonexistence::Divergent(_, _, Some(growth))) => Some(*growth),
        _ => None,
    };
    let tends = all
        .iter()
        .map(growth)
        .reduce(|a, b| a.zip(b).map(|(a, b)| if a == b { a } else { Tendency::Complex }))
        .flatten();
    let series = if let Outcome::Series(series) = all[0].1 { Some(series) } else { None };
    let (formal, piecewise) =
        if let Outcome::NotFound(Gap::Jumps(formal, valid)) = all[0].1 { Some((formal, valid)) } else { None }.unzip();
    let case = |(when, value): (Condition, Expr)| {
        let mut object = json!({"value": value.to_string(), "when": when.to_string()});
        if let Some((_, Outcome::Function { valid, .. })) = all.iter().find(|(own, _)| *own == when) {
            object["valid"] = json!(valid.and(&when).to_string());
        }
        object
    };
    let cases = Vec::from_iter(listed_values(outcome).into_iter().map(case));
    let mut object = json!({"kind": "value", "result": result, "defined": defined.to_string(), "cases": cases});
    let fields = [
        ("reason", result.is_none().then(|| reason_for(outcome, request))),
        ("valid", validity(outcome).or(piecewise.cloned()).map(|valid| valid.to_string())),
        ("tends", tends.map(|growth| growth.to_string())),
        ("formal", formal.map(Expr::to_string)),
        ("below", series.and_then(|series| series.below.as_ref()).map(Expr::to_string)),
        ("converges", series.and_then(|series| series.converges.as_ref()).map(Condition::to_string)),
        ("order", remainder(outcome).map(|order| order.to_string())),
        ("numerical", if let Outcome::Digits(digits) = outcome { Some(decimal(digits)) } else { None }),
    ];
    fields.into_iter().for_each(|(name, text)| text.into_iter().for_each(|text| object[name] = json!(text)));
    if tends.is_none() && all.iter().all(|(_, case)| matches!(case, Outcome::Nonexistent(_) | Outcome::Infinite(_))) {
        object["exists"] = json!(false);
    }
    if !remarks(&quantity.remarks).is_empty() {
        object["remarks"] = json!(remarks(&quantity.remarks));
    }

    object
}
