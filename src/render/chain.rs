//! A derivation `A == B == C`, step by step.

use super::Style;
use super::page::Page;
use crate::query::Verdict;
use crate::session::{Answer, Content};

fn verdicts(steps: &[(String, Answer)]) -> impl Iterator<Item = Verdict> {
    steps.iter().filter_map(|(_, step)| {
        if let Content::Identity { identity, .. } = &step.content { Some(identity.verdict) } else { None }
    })
}

/// The number of the first step that is proved to fail somewhere.
pub(super) fn first_failure(steps: &[(String, Answer)]) -> Option<usize> {
    verdicts(steps).position(|verdict| matches!(verdict, Verdict::Never | Verdict::Sometimes)).map(|place| place + 1)
}

pub(super) fn chain(page: &mut Page, steps: &[(String, Answer)]) {
    let first_doubt = verdicts(steps).position(|verdict| verdict != Verdict::Always).map(|place| place + 1);
    page.headline(match (first_failure(steps), first_doubt) {
        (_, None) => "every step holds".into(),
        (None, Some(doubt)) => format!("unknown: step {doubt} is neither proved nor refuted"),
        (Some(failure), Some(doubt)) if doubt < failure => {
            format!("step {failure} fails, and step {doubt} is neither proved nor refuted")
        }
        (Some(failure), _) => format!("step {failure} is the first that fails"),
    });
    for ((typed, step), number) in steps.iter().zip(1..) {
        page.verbatim(format!("  {number}. {}", super::inert(typed, &[])));
        let style = Style { size: None, ..page.style };
        step.in_words(style).lines().for_each(|line| page.verbatim(format!("     {line}")));
    }
}
