//! From trees to conditions. A comparison is false where a side, as written, is undefined.

use super::Lowering;
use crate::expr::Condition;
use crate::session::formula::Formula;
use crate::session::problem::{Outcome, Problem};
use crate::syntax::{Node, Tree};

impl Lowering<'_> {
    pub fn condition(&mut self, tree: &Tree<'_>) -> Outcome<Condition> {
        match &tree.node {
            Node::Name("true") => Ok(Condition::TRUE),
            Node::Name("false") => Ok(Condition::FALSE),
            Node::Not(inner) => Ok(!self.condition(inner)?),
            Node::And(parts) => Ok(Condition::all(self.conditions(parts)?)),
            Node::Or(parts) => Ok(Condition::any(self.conditions(parts)?)),
            Node::Is(subject, property) => {
                let subject = self.formula(subject)?;
                Ok(guarded(subject.expr.has(*property), &[&subject]))
            }
            Node::Compare(first, links) => {
                let (mut left, mut atoms) = (self.formula(first)?, Vec::new());
                for (relation, side) in links {
                    let right = self.formula(side)?;
                    atoms.push(guarded(left.expr.compare(*relation, &right.expr), &[&left, &right]));
                    left = right;
                }
                Ok(Condition::all(atoms))
            }
            _ => Err(Problem::NotACondition.at(tree.span)),
        }
    }

    fn conditions(&mut self, trees: &[Tree<'_>]) -> Outcome<Vec<Condition>> {
        trees.iter().map(|tree| self.condition(tree)).collect()
    }
}

/// The atom, after those requirements of its sides that it no longer shows.
fn guarded(atom: Condition, sides: &[&Formula]) -> Condition {
    let shown = Condition::all(atom.sides().into_iter().map(|side| side.domain()));
    let required = sides.iter().flat_map(|side| &side.requirements).map(|requirement| &requirement.condition);
    let hidden = required.filter(|&condition| *condition == Condition::FALSE || !shown.conjuncts().contains(condition));
    Condition::all(hidden.cloned().chain([atom]))
}
