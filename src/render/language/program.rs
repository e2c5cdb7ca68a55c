//! An answer as one expression of another program.

use super::notation::Notation;
use super::{Export, Language, names};
use crate::expr::{Condition, Expr, Property};
use crate::outcome::{Outcome, PointFamily, Sought};
use crate::query::Verdict;
use crate::regions::Case;
use crate::render::quantity::{listed_values, remainder, validity};
use crate::render::remark::remarks;
use crate::session::{Answer, Content};

impl Notation {
    pub(super) fn program(self, answer: &Answer) -> Option<Export> {
        let assumed = &answer.assuming;
        let given = |value: String, condition: &Condition| self.cases(&[(value, assumed.and(condition))]);
        let (formula, is_whole) = match &answer.content {
            Content::Value(value, _) => {
                let formula =
                    if value.cases.is_empty() { self.object(&value.result) } else { self.partition(&value.cases) };
                (given(formula, &value.domain.defined), true)
            }
            Content::Digits { digits, .. } => (self.digits(digits), true),
            Content::Identity { identity, .. } => {
                let holds = Condition::all([assumed, &identity.domain.defined, &identity.holds].map(Condition::clone));
                (self.condition(&holds), identity.verdict != Verdict::Unknown)
            }
            Content::Cuts(cuts) => (self.condition(&assumed.and(&cuts.holds)), cuts.exact),
            Content::Quantity { quantity, .. } => {
                let outcome = &quantity.outcome;
                let formula = match (outcome, outcome.value()) {
                    (Outcome::Digits(digits), _) => self.digits(digits),
                    (Outcome::Infinite(growth), _) => self.infinity(*growth).into(),
                    (_, Some(result)) => self.object(&result),
                    (_, None) => self.several(outcome)?,
                };
                let is_whole =
                    outcome.value().is_some() && remainder(outcome).is_none() && remarks(&quantity.remarks).is_empty();
                (given(formula, &validity(outcome).unwrap_or(Condition::TRUE)), is_whole)
            }
            Content::Region(region) => (self.condition(&assumed.and(&region.holds)), region.gap.is_none()),
            Content::Points { points, sought, .. } => {
                let member = |family: &PointFamily| {
                    let integers =
                        family.indices.iter().map(|index| Expr::variable(index.clone()).has(Property::Integer));
                    given(self.place(&family.at), &Condition::all(integers).and(&family.when))
                };
                let list = points.families.iter().map(member).collect::<Vec<_>>().join(", ");
                let is_exact =
                    !points.families.iter().any(|family| family.at.coordinates().iter().any(Expr::has_named_root));
                let formula = self.list(&list);
                (formula, is_exact && points.is_complete() && matches!(sought, Sought::Solutions | Sought::Values))
            }
            Content::Definition { name, parameters, body, domain } => {
                let parameters: Vec<String> =
                    parameters.iter().map(|name| names::variable(name, self.language)).collect();
                (self.definition(name, &parameters, &given(self.object(body), domain)), true)
            }
            _ => return None,
        };
        Some(Export { formula, is_whole })
    }

    fn definition(self, name: &str, parameters: &[String], body: &str) -> String {
        let (own, list) = (names::variable(name, self.language), parameters.join(", "));
        match (self.language, parameters.is_empty()) {
            (Language::Sympy, true) => format!("{} = {body}", names::python_identifier(name)),
            (Language::Sympy, false) => format!("{} = Lambda(({list},), {body})", names::python_identifier(name)),
            (Language::Maxima, true) => format!("{own}: {body}"),
            (Language::Maxima, false) => format!("{own}({list}) := {body}"),
            (_, true) => format!("{own} = {body}"),
            (_, false) => format!("{own}[{}_] := {body}", parameters.join("_, ")),
        }
    }

    /// Cases of which exactly one holds.
    pub(super) fn partition(self, cases: &[Case]) -> String {
        let mut rows = self.rows(cases);
        rows.last_mut().into_iter().for_each(|(_, when)| *when = Condition::TRUE);
        self.cases(&rows)
    }

    pub(super) fn several(self, outcome: &Outcome) -> Option<String> {
        let rows: Vec<_> = listed_values(outcome).into_iter().map(|(when, value)| (self.expr(&value), when)).collect();
        (!rows.is_empty()).then(|| self.cases(&rows))
    }

    pub(super) fn listed_cases(self, cases: &[Case]) -> String {
        self.cases(&self.rows(cases))
    }

    fn rows(self, cases: &[Case]) -> Vec<(String, Condition)> {
        cases.iter().map(|case| (self.expr(&case.value), case.when.clone())).collect()
    }
}
