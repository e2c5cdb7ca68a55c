//! Which chart is tried when. Each gets a small budget and then four times as much, so that one that will never work
//! cannot keep the others waiting (iterative deepening; Korf, 1985).

use super::chart::Chart;
use super::context::Context;
use crate::base::{Budget, Stop};
use crate::expr::Expr;

/// Nineteen identities in twenty need fewer steps than this.
const FIRST_STEPS: u64 = 12_000;
/// The rounds before the last then waste a third of it.
const GROWTH: u64 = 4;

/// How good the answer of one chart is. Smaller is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Merit {
    /// It answers the question, with this much obscurity. With none, no other chart is tried.
    Settled(usize),
    /// It is true, and leaves the question open.
    Open(usize),
}

/// The best answer that the charts give for these expressions, and the limit that kept a better one out of reach.
pub fn schedule<T>(
    context: &Context,
    exprs: &[&Expr],
    attempt: impl Fn(&Chart, &Budget) -> Result<(T, Merit), Stop>,
) -> Result<(T, Option<Stop>), Stop> {
    let (budget, mut charts) = (&context.budget, context.charts(exprs)?);
    let (mut best, mut limit, mut steps): (Option<(T, Merit)>, _, _) = (None, None, FIRST_STEPS);
    while !charts.is_empty() {
        let (mut unfinished, mut rivals) = (Vec::new(), charts.len());
        for chart in charts {
            let is_settled = matches!(best, Some((_, Merit::Settled(_))));
            let most = budget.left().min(if is_settled { chart.patience(budget) } else { u64::MAX });
            // A chart with no rival, or with no room for another round, has its last try.
            let last = most / if is_settled { 1 } else { rivals.min(2) as u64 };
            let is_last = rivals == 1 || steps * GROWTH > last;
            match (most > 0 || !is_settled).then(|| attempt(&chart, &budget.capped(if is_last { last } else { steps })))
            {
                Some(Ok((answer, Merit::Settled(0)))) => return Ok((answer, None)),
                Some(Ok(found)) => best = best.into_iter().chain([found]).min_by_key(|(_, merit)| *merit),
                Some(Err(Stop::Steps)) if !is_last => {
                    unfinished.push(chart);
                    continue;
                }
                Some(Err(Stop::Interrupted)) => return Err(Stop::Interrupted),
                Some(Err(Stop::Undecided)) | None => {}
                Some(Err(stop)) => limit = limit.or(Some(stop)),
            }
            rivals -= 1;
        }
        (charts, steps) = (unfinished, steps * GROWTH);
    }
    best.map(|(answer, _)| (answer, limit)).ok_or(limit.unwrap_or(Stop::Undecided))
}
