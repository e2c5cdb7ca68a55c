//! Derivatives, series, limits, residues and integrals, for people and as JSON.

use serde_json::json;

use super::decimal;
use super::page::Page;
use super::reason::reason_for;
use crate::expr::{Condition, Expr};
use crate::outcome::{Expansion, Outcome, Quantity, Remark};
use crate::query::Request;

/// The formula of an outcome, or else the reason that it has none.
fn in_a_line(outcome: &Outcome, request: &Request) -> String {
    match outcome {
        Outcome::Value(expr) | Outcome::Function { expr, .. } => expr.to_string(),
        Outcome::Series(Expansion { terms, remainder, .. }) if terms.is_empty() => format!("O({remainder})"),
        Outcome::Series(Expansion { terms, remainder, .. }) => format!("{} + O({remainder})", in_order(terms)),
        Outcome::Digits(digits) => decimal(digits),
        _ => reason_for(outcome, request),
    }
}

pub fn quantity(page: &mut Page, quantity: &Quantity, request: &Request, explains: bool) {
    let outcome = &quantity.outcome;
    match outcome {
        Outcome::Cases(cases) => {
            for (when, case) in cases {
                let clause = page.clause(when);
                page.headline(format!("{}  {clause}", in_a_line(case, request)));
            }
        }
        _ => page.headline(in_a_line(outcome, request)),
    }
    match (outcome, request) {
        (Outcome::Digits(_), _) => {
            page.detail(format!("numerical, with certified digits: {}", reason_for(outcome, request)))
        }
        (Outcome::Series(expansion), _) => {
            let rows: Vec<_> = expansion.sides.iter().map(|(when, value)| (value, page.clause(when))).collect();
            page.cases("", &rows);
        }
        (Outcome::Function { valid: Condition::Constant(true), .. }, _) => {}
        (Outcome::Function { valid, is_analytic, .. }, Request::Derivative { .. }) => {
            let smooth = if *is_analytic { "analytic" } else { "differentiable" };
            page.detail(match valid {
                Condition::Not(outside) => format!("{smooth} except where {outside}"),
                _ => format!("{smooth} where {valid}"),
            });
        }
        (Outcome::Function { valid, .. }, _) => page.detail(format!("valid where {valid}")),
        _ => {}
    }
    page.gloss();
    remarks(quantity, false).iter().for_each(|remark| page.detail(remark));
    for (line, number) in remarks(quantity, true).iter().zip(1..).filter(|_| explains) {
        page.detail(format!("{number}. {line}"));
    }
}

/// The remarks that are always shown, or else those of `explain`.
pub fn remarks(quantity: &Quantity, are_working: bool) -> Vec<String> {
    let is_working = |remark: &&Remark| !matches!(remark, Remark::From(..) | Remark::CrossesCut(..));
    quantity.remarks.iter().filter(|remark| is_working(remark) == are_working).map(Remark::to_string).collect()
}

/// A sum with its terms in the order given.
fn in_order(terms: &[Expr]) -> String {
    let mut text = String::new();
    for (place, term) in terms.iter().enumerate() {
        let written = if term.terms().len() > 1 && terms.len() > 1 { format!("({term})") } else { term.to_string() };
        text += &match written.strip_prefix('-') {
            _ if place == 0 => term.to_string(),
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
        if let Outcome::Series(series) = case { Some(series.remainder.clone()) } else { None }
    };
    outcome.cases().into_iter().filter_map(own).max_by_key(Expr::size)
}

pub fn quantity_as_json(
    quantity: &Quantity,
    request: &Request,
    defined: &Condition,
    explains: bool,
) -> serde_json::Value {
    let (outcome, result) = (&quantity.outcome, quantity.outcome.value().map(|value| value.to_string()));
    let case = |(when, value): (Condition, Expr)| json!({"value": value.to_string(), "when": when.to_string()});
    let cases = Vec::from_iter(listed_values(outcome).into_iter().map(case));
    let mut object = json!({"kind": "value", "result": result, "defined": defined.to_string(), "cases": cases});
    let fields = [
        ("reason", result.is_none().then(|| reason_for(outcome, request))),
        ("valid", validity(outcome).map(|valid| valid.to_string())),
        ("order", remainder(outcome).map(|order| order.to_string())),
        ("numerical", if let Outcome::Digits(digits) = outcome { Some(decimal(digits)) } else { None }),
    ];
    fields.into_iter().for_each(|(name, text)| text.into_iter().for_each(|text| object[name] = json!(text)));
    if !remarks(quantity, false).is_empty() {
        object["remarks"] = json!(remarks(quantity, false));
    }
    if explains {
        object["working"] = json!(remarks(quantity, true));
    }
    object
}
