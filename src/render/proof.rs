//! The steps of `explain` as a numbered proof: a rule, its formula or ground, and each use of it.

use super::laws::name_and_formula;
use super::page::Page;
use crate::outcome::Step;

/// A longer left side has a line to itself.
const WIDEST_SUBJECT: usize = 40;

pub(super) fn proof(page: &mut Page, steps: &[Step]) {
    if steps.is_empty() {
        return page.detail("steps: none, beyond collecting like terms and factors");
    }
    page.detail("steps:");
    let groups: Vec<&[Step]> = steps.chunk_by(|a, b| name_and_formula(a.law).0 == name_and_formula(b.law).0).collect();
    let width = groups.len().to_string().len();
    let margin = " ".repeat(width + 2);
    for (number, group) in (1..).zip(groups) {
        page.detail(format!("{number:width$}. {}", name_and_formula(group[0].law).0));
        for uses in group.chunk_by(|a, b| a.law == b.law) {
            page.detail(format!("{margin}[{}]", name_and_formula(uses[0].law).1));
            uses.chunk_by(|a, b| a.left == b.left).for_each(|cases| equations(page, &margin, cases));
        }
    }
    page.gloss();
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
