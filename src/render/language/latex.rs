//! An answer as a formula of LaTeX.

use super::notation::Notation;
use super::{Export, Language, names};
use crate::expr::{Condition, Expr, Name, Property};
use crate::outcome::{Outcome, Place, PointFamily, Points, Singularity};
use crate::query::{Identity, Verdict};
use crate::render::quantity::{remainder, validity};
use crate::render::remark::remarks;
use crate::render::text::reads_better_by_exception;
use crate::session::{Answer, Content};

/// Words of our own, which have no character that LaTeX acts on.
fn words(text: &str) -> String {
    format!("\\text{{{text}}}{}", if text.ends_with(' ') { " " } else { "" })
}

fn variable(name: &str) -> String {
    names::variable(name, Language::Latex)
}

fn kind_of_point(kind: Singularity) -> String {
    match kind {
        Singularity::Removable => "removable singularity".into(),
        Singularity::Pole(order) => format!("pole of order {order}"),
        Singularity::Essential => "essential singularity".into(),
        Singularity::Branch(_) => "branch point".into(),
        Singularity::Cluster => "cluster point".into(),
    }
}

impl Notation {
    pub(super) fn typeset(self, answer: &Answer) -> Option<Export> {
        let (mut lines, is_whole) = match &answer.content {
            Content::Value(value, _) => {
                let cases = if value.cases.is_empty() || value.result.pieces().is_some() {
                    String::new()
                } else {
                    format!(" = {}", self.partition(&value.cases))
                };
                (vec![self.expr(&value.result) + &cases + &self.proviso("for", &value.domain.defined)], true)
            }
            Content::Digits { digits, .. } => (vec![self.digits(digits)], true),
            Content::Identity { identity, equation, .. } => (self.identity(identity, equation), true),
            Content::Cuts(cuts) if cuts.holds == Condition::FALSE => (vec![words("no cuts")], true),
            Content::Cuts(cuts) => {
                let lead = words(if cuts.exact { "jumps where " } else { "jumps at most where " });
                (vec![lead + &self.condition(&cuts.holds)], cuts.jumps.is_empty())
            }
            Content::Sheets(sheets) if !sheets.parts.is_empty() => {
                let parts: Vec<String> = sheets.parts.iter().map(|(part, _)| self.expr(part)).collect();
                let vector = |indices: &[i64]| self.call("", &Vec::from_iter(indices.iter().map(i64::to_string)));
                let rows: Vec<_> =
                    sheets.regions.iter().map(|(when, indices)| (vector(indices), when.clone())).collect();
                (vec![format!("{} = {}", self.call("\\operatorname{index}", &parts), self.cases(&rows))], true)
            }
            Content::Quantity { quantity, .. } => (
                vec![self.quantity(&quantity.outcome)?],
                quantity.outcome.value().is_some() && remarks(&quantity.remarks).is_empty(),
            ),
            Content::Points { points, variables, .. } => (self.points(points, variables), points.is_complete()),
            Content::Region(region) if region.gap.is_none() => (vec![self.condition(&region.holds)], true),
            Content::Definition { name, parameters, body, domain } => {
                let parameters: Vec<String> = parameters.iter().map(|name| variable(name)).collect();
                let head = if parameters.is_empty() { variable(name) } else { self.call(&variable(name), &parameters) };
                (vec![format!("{head} := {}{}", self.expr(body), self.proviso("for", domain))], true)
            }
            Content::Assumptions { all, undefined: None } if !all.is_empty() => {
                (vec![words("assuming ") + &self.condition(&Condition::all(all.iter().cloned()))], true)
            }
            _ => return None,
        };
        lines.last_mut()?.push_str(&self.proviso("assuming", &answer.assuming));
        let formula = match lines.as_slice() {
            [only] => only.clone(),
            _ => format!("\\begin{{gathered}} {} \\end{{gathered}}", lines.join(" \\\\ ")),
        };
        Some(Export { formula, is_whole })
    }

    fn proviso(self, word: &str, condition: &Condition) -> String {
        match condition {
            Condition::Constant(true) => String::new(),
            _ => format!(" \\quad \\text{{{word} }} {}", self.condition(condition)),
        }
    }

    fn identity(self, identity: &Identity, equation: &Condition) -> Vec<String> {
        let verdict = match identity.verdict {
            Verdict::Always => words("is true"),
            Verdict::Never => words("is false"),
            Verdict::Unknown => words("is neither proved nor refuted"),
            Verdict::Sometimes if identity.holds == *equation => words("is not always true"),
            Verdict::Sometimes if reads_better_by_exception(identity) => {
                words("except where ") + &self.condition(&identity.fails)
            }
            Verdict::Sometimes => words("exactly where ") + &self.condition(&identity.holds),
        };
        let mut lines = vec![match equation {
            Condition::Constant(_) => self.condition(equation),
            _ => format!("{} \\quad {verdict}", self.condition(equation)),
        }];
        if !identity.cases.is_empty() && identity.holds != *equation {
            lines.push(format!("\\text{{left}} - \\text{{right}} = {}", self.listed_cases(&identity.cases)));
        }
        if identity.domain.undefined != Condition::FALSE {
            lines.push(words("undefined where ") + &self.condition(&identity.domain.undefined));
        }
        lines
    }

    fn quantity(self, outcome: &Outcome) -> Option<String> {
        let mut forms = Vec::from_iter(match outcome {
            Outcome::Series(series) if !series.terms.is_empty() && series.factor.is(1) => Some(self.sum(&series.terms)),
            Outcome::Infinite(growth) => Some(self.infinity(*growth).into()),
            Outcome::Digits(digits) => Some(format!("\\approx {}", self.digits(digits))),
            _ => outcome.value().map(|value| self.expr(&value)),
        });
        forms.extend(self.several(outcome));
        let remainder =
            remainder(outcome).map(|order| format!(" + {}", self.call("O", &[self.expr(&order)]))).unwrap_or_default();
        let formula = forms.into_iter().map(|form| form + &remainder).reduce(|a, b| format!("{a} = {b}"))?;
        Some(formula + &self.proviso("for", &validity(outcome).unwrap_or(Condition::TRUE)))
    }

    fn points(self, points: &Points, names: &[Name]) -> Vec<String> {
        let member = |family: &PointFamily| {
            let integers = family.indices.iter().map(|index| Expr::variable(index.clone()).has(Property::Integer));
            let kind = family.kind.map(|kind| words(&format!("{} at ", kind_of_point(kind)))).unwrap_or_default();
            let sign =
                if family.value().is_some_and(|value| value.as_named_root().is_some()) { "\\approx" } else { "=" };
            let head = match &Vec::from_iter(names.iter().map(|name| variable(name)))[..] {
                [] => String::new(),
                [only] if !matches!(family.at, Place::Tuple(_)) => format!("{only} {sign} "),
                all => format!("{} = ", self.call("", all)),
            };
            let order = family.order.map(|order| words(&format!("zero of order {order} at "))).unwrap_or_default();
            let residue = family
                .residue
                .as_ref()
                .map(|residue| format!(" \\quad {}{}", words("with residue "), self.expr(residue)))
                .unwrap_or_default();
            let when = self.proviso("for", &Condition::all(integers).and(&family.when));
            format!("{kind}{order}{head}{}{when}{residue}", self.place(&family.at))
        };
        let mut lines: Vec<String> = points.families.iter().map(member).collect();
        if !points.is_complete() {
            lines.push(words("the list is incomplete"));
        } else if lines.is_empty() {
            lines.push(words("none"));
        }
        lines
    }
}
