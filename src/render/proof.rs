//! The steps of `explain` as a numbered proof: a rule, its formula or ground, and each use of it.

use super::laws::name_and_formula;
use super::page::Page;
use super::working::{Lettering, PlainLettering, sentences};
use crate::expr::{Condition, Expr, Function, int};
use crate::outcome::{Law, Remark, Step};

/// A longer left side has a line to itself.
const WIDEST_SUBJECT: usize = 40;

pub(super) fn proof(page: &mut Page, working: &[Remark], steps: &[Step]) {
    let sentences = sentences(working, &PlainLettering);
    if steps.is_empty() && sentences.is_empty() {
        return page.detail("steps: none, beyond collecting like terms and factors");
    }
    page.detail("steps:");
    let groups: Vec<&[Step]> = steps.chunk_by(|a, b| name_and_formula(a.law).0 == name_and_formula(b.law).0).collect();
    let width = (sentences.len() + groups.len()).to_string().len();
    let margin = " ".repeat(width + 2);
    for (number, sentence) in (1..).zip(&sentences) {
        page.detail(format!("{number:width$}. {}", sentence.text));
    }
    for (number, group) in (sentences.len() + 1..).zip(groups) {
        page.detail(format!("{number:width$}. {}", name_and_formula(group[0].law).0));
        for uses in group.chunk_by(|a, b| a.law == b.law) {
            page.detail(format!("{margin}[{}]", name_and_formula(uses[0].law).1));
            uses.chunk_by(|a, b| a.left == b.left).for_each(|cases| equations(page, &margin, cases));
            uses.iter()
                .filter_map(|step| usual_rule(step, &PlainLettering))
                .for_each(|line| page.detail(format!("{margin}{line}")));
        }
    }
    page.gloss();
}

/// A step in one line.
pub(super) fn equation(step: &Step, lettering: &dyn Lettering) -> String {
    let clause =
        if step.when == Condition::TRUE { String::new() } else { format!(" if {}", lettering.clause(&step.when)) };
    format!("{} = {}{clause}", lettering.formula(&step.left), lettering.formula(&step.right))
}

/// For a step that brings in one unwinding number: the rule of real algebra, which lacks it, and where that holds.
pub(super) fn usual_rule(step: &Step, lettering: &dyn Lettering) -> Option<String> {
    let is_new = |part: &Expr| {
        matches!(part.function(), Some(Function::Unwind | Function::Ppe)) && !step.left.contains(|own| own == part)
    };
    let is_rule = matches!(
        step.law,
        Law::UnwindingInserted
            | Law::LogOfProduct
            | Law::LogOfExponential
            | Law::LogOfConjugate
            | Law::PowerOfProduct
            | Law::PowerOfConjugate
            | Law::Logarithms
            | Law::Powers
            | Law::InverseTangents
            | Law::InverseTangentOfSum
    );
    let ([turns], true) = (&Vec::from_iter(step.right.subexpressions().into_iter().filter(is_new))[..], is_rule) else {
        return None;
    };
    let usual = step.right.replace(&|part| (part == turns).then(|| int(0)));
    // In an exponent, some numbers of turns may make no difference.
    let is_added = step.right.terms().iter().any(|term| term.split_factors(Expr::has_variables).0 == *turns);
    let [left, usual, turns] = [&step.left, &usual, turns].map(|expr| lettering.formula(expr));
    Some(format!(
        "the usual rule {left} = {usual} {} wrong where {turns} is not 0",
        if is_added { "goes" } else { "may go" }
    ))
}

/// Steps with one left side.
fn equations(page: &mut Page, margin: &str, steps: &[Step]) {
    let rows: Vec<_> = steps.iter().map(|step| (&step.right, page.clause(&step.when))).collect();
    let left = steps[0].left.to_string();
    if left.len() <= WIDEST_SUBJECT {
        return page.cases(&format!("{margin}{left} "), &rows);
    }
    page.detail(format!("{margin}{left}"));
    page.cases(&format!("{margin}  "), &rows);
}
