//! Expressions on other branches. Each part is changed as it is read, before equal ones can merge or a root be worked out.

use super::Lowering;
use crate::branches::{Indexed, Sheet, Turned};
use crate::expr::{Expr, Property, Relation, pi};
use crate::regions::Context;
use crate::session::problem::{Checked, Problem, Wanted};
use crate::session::scope::Formula;
use crate::syntax::{Node, Span, Tree};

impl Lowering<'_> {
    /// `branch(E, a <= arg < a + 2*pi)`.
    pub fn turned(&mut self, subject: &Tree<'_>, range: &Tree<'_>) -> Checked<Formula> {
        let expected = || Problem::Expected(Wanted::Angles).at(range.span);
        let Node::Compare(low, links) = &range.node else { return Err(expected()) };
        let [(first, angle), (second, high)] = &links[..] else { return Err(expected()) };
        let is_angle = angle.as_name() == Some("arg")
            || matches!(&angle.node, Node::Call(call) if call.name.text.eq_ignore_ascii_case("arg"));
        let is_half_open =
            matches!((first, second), (Relation::Less, Relation::AtMost) | (Relation::AtMost, Relation::Less));
        let (low, high) = (self.formula(low)?.expr, self.formula(high)?.expr);
        let is_turn = low.has(Property::Real).and(&(&high - &low).equals(2 * pi()));
        if !is_angle || !is_half_open || !Context::new(self.assumptions.clone(), self.budget).proves(&is_turn)? {
            return Err(expected());
        }
        let turned = Turned {
            middle: low + pi(),
            holds_its_start: *first == Relation::AtMost,
            minds_zero: !self.is_in_analysis,
        };
        Ok(self.on_sheet(Sheet::Turned(turned), subject)?.0)
    }

    /// An expression with an index for each of its multivalued parts.
    pub fn indexed(&mut self, subject: &Tree<'_>) -> Checked<(Formula, Indexed)> {
        let (formula, sheet) = self.on_sheet(Sheet::All(Indexed::default()), subject)?;
        Ok((formula, if let Some(Sheet::All(all)) = sheet { all } else { Indexed::default() }))
    }

    fn on_sheet(&mut self, sheet: Sheet, subject: &Tree<'_>) -> Checked<(Formula, Option<Sheet>)> {
        let before = self.sheet.replace(sheet);
        let formula = self.within(|_| {}, |inner| inner.formula(subject));
        Ok((formula?, std::mem::replace(&mut self.sheet, before)))
    }

    /// A formula that was built in principal functions, on the branch that is being read.
    pub fn on_this_sheet(&mut self, formula: &Expr, span: Span) -> Checked<Expr> {
        let changed = self.sheet.as_mut().map_or(Some(formula.clone()), |sheet| sheet.throughout(formula, &[]));
        changed.ok_or_else(|| Problem::NoFamily.at(span))
    }
}
