//! Where a function of a real variable may jump.

use super::Subject;
use super::kernels::borders;
use crate::branches::branching_arguments;
use crate::expr::{Expr, im, int};
use crate::outcome::{Attempt, Gap};

/// Expressions at whose real zeros the function may be singular or jump.
pub fn crossings(subject: &Subject) -> Attempt<Vec<Expr>> {
    let mut found = subject.critical_expressions();
    for part in subject.expr.subexpressions().into_iter().filter(|part| subject.varies(part)) {
        found.extend(part.pieces().map(borders).into_iter().flatten());
        found.extend(
            part.function().filter(|function| function.at_zero().is_some()).and(part.operands().next().cloned()),
        );
    }
    for argument in branching_arguments(&subject.expr).iter().filter(|argument| subject.varies(argument)) {
        // An argument may reach its cut through zero, and stay on it.
        found.push(argument.clone());
        let context = subject.context.given(&argument.domain());
        let heights = context.values(&im(argument))?;
        if heights == [int(0)] || context.proves(&!argument.below(0))? {
            continue;
        }
        found.extend(Some(heights).filter(|heights| !heights.is_empty()).ok_or(Gap::NoMethod)?);
    }
    Ok(found)
}
