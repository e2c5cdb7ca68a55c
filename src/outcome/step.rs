//! The record of one thing that the engine did.

use crate::expr::{Condition, Expr};

/// `left` equals `right` on the part of the promise where `when` holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub rule: &'static str,
    /// The rule in general, or the ground on which the step stands.
    pub formula: String,
    pub left: Expr,
    pub right: Expr,
    pub when: Condition,
}

impl Step {
    pub fn new(rule: &'static str, formula: impl Into<String>, left: &Expr, right: &Expr) -> Self {
        Self { rule, formula: formula.into(), left: left.clone(), right: right.clone(), when: Condition::TRUE }
    }
}
