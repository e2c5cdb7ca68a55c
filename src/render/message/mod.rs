//! The words for errors, notes and limits.

mod limit;
mod problem;
mod report;
mod syntax;

pub use limit::how_to_raise;

use crate::session::{Details, Error, Problem};
use problem::suggestion;

/// The message and any suggestion. Printed mathematics is respelt, and what was quoted from the user is left.
pub fn message_and_advice(error: &Error) -> (String, Option<String>) {
    let Details { problem, convention, usage, .. } = &*error.0;
    let (mut message, mut advice) = (problem.to_string(), suggestion(problem));
    if matches!(problem, Problem::Undefined(_) | Problem::Contradiction(_) | Problem::NoValue(_)) {
        message = convention.respell(&message);
    }
    if matches!(problem, Problem::Undefined(_) | Problem::ArgumentCount { .. } | Problem::NotCalled { .. }) {
        advice = advice.map(|text| convention.respell(&text));
    }
    (message, advice.or(usage.map(|usage| format!("write {usage}"))))
}
