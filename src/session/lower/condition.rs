//! From trees to conditions. A comparison is false where a side, as written, is undefined.

use std::cmp::Ordering;

use super::Lowering;
use crate::expr::{Condition, Property, Relation};
use crate::session::problem::{Checked, Problem};
use crate::session::scope::{Formula, Gauge, MOST_PARTS, hidden};
use crate::session::vocabulary;
use crate::syntax::{Node, Tree};

enum Comparand {
    Finite(Formula),
    /// How it compares with every real number.
    Infinite(Ordering),
}

impl Lowering<'_> {
    pub fn condition(&mut self, tree: &Tree<'_>) -> Checked<Condition> {
        let condition = self.logic(tree)?;
        Gauge::new(MOST_PARTS).parts(condition.sides())?;
        Ok(condition)
    }

    fn logic(&mut self, tree: &Tree<'_>) -> Checked<Condition> {
        match &tree.node {
            Node::Name("true") => Ok(Condition::TRUE),
            Node::Name("false") => Ok(Condition::FALSE),
            Node::Not(inner) => Ok(!self.logic(inner)?),
            Node::And(parts) => Ok(Condition::all(self.conditions(parts)?)),
            Node::Or(parts) => Ok(Condition::any(self.conditions(parts)?)),
            Node::Is(subject, property) => {
                let subject = self.formula(subject)?;
                Ok(guarded(subject.expr.has(*property), &[&subject]))
            }
            Node::Compare(first, links) => {
                let (mut left, mut atoms) = (self.side(first)?, Vec::new());
                for (relation, side) in links {
                    let right = self.side(side)?;
                    atoms.push(compare(&left, *relation, &right).ok_or_else(|| Problem::Infinity.at(tree.span))?);
                    left = right;
                }
                Ok(Condition::all(atoms))
            }
            _ => Err(Problem::NotACondition.at(tree.span)),
        }
    }

    fn side(&mut self, tree: &Tree<'_>) -> Checked<Comparand> {
        sign_of(tree, &vocabulary::is_infinity)
            .map_or_else(|| self.formula(tree).map(Comparand::Finite), |sign| Ok(Comparand::Infinite(sign)))
    }

    /// How a bound compares with every real number, if it is infinite.
    pub fn infinite_sign(&self, tree: &Tree<'_>) -> Option<Ordering> {
        let is_free = |name: &str| {
            let is_taken = self.scope.definitions.contains_key(name) || self.bound.iter().any(|own| **own == *name);
            !is_taken
                && !self.written.contains(name)
                && !self.assumptions.variables().contains(name)
                && self.argument(name).is_none()
        };
        sign_of(tree, &|name| vocabulary::is_infinity(name) || (["oo", "inf", "Inf"].contains(&name) && is_free(name)))
    }

    fn conditions(&mut self, trees: &[Tree<'_>]) -> Checked<Vec<Condition>> {
        trees.iter().map(|tree| self.logic(tree)).collect()
    }
}

/// None where an infinity is anything but a bound on a finite side.
fn compare(left: &Comparand, relation: Relation, right: &Comparand) -> Option<Condition> {
    match (left, right) {
        (Comparand::Finite(left), Comparand::Finite(right)) => {
            Some(guarded(left.expr.compare(relation, &right.expr), &[left, right]))
        }
        (Comparand::Infinite(sign), Comparand::Finite(subject)) if relation.is_order() => {
            let is_real = guarded(subject.expr.has(Property::Real), &[subject]);
            Some(if relation.accepts(*sign) { is_real } else { Condition::FALSE })
        }
        (Comparand::Finite(_), Comparand::Infinite(_)) => compare(right, relation.mirrored(), left),
        _ => None,
    }
}

/// The atom, after those requirements of its sides that it no longer shows.
fn guarded(atom: Condition, sides: &[&Formula]) -> Condition {
    let shown = Condition::all(atom.sides().into_iter().map(|side| side.domain()));
    let required = sides.iter().flat_map(|side| &side.requirements).map(|requirement| &requirement.condition);
    Condition::all(hidden(required, &shown).into_iter().chain([atom]))
}

fn sign_of(tree: &Tree<'_>, is_infinity: &dyn Fn(&str) -> bool) -> Option<Ordering> {
    match &tree.node {
        Node::Name(name) => is_infinity(name).then_some(Ordering::Greater),
        Node::Product { negative: true, factors } if factors.len() == 1 => {
            sign_of(&factors[0].tree, is_infinity).map(Ordering::reverse)
        }
        _ => None,
    }
}
