//! The zeros of a difference whose own cells are out of reach, from problems with fewer dimensions.

mod bounds;
mod inversion;
mod ranges;
mod shared;
mod subterm;

use super::cases::{Analysis, Case, Purpose, analyse};
use super::chart::Chart;
use super::context::Context;
use super::formula::Domain;
use super::witness::find_witness;
use crate::base::{Budget, Effort, Stop};
use crate::expr::{Condition, Expr};
use crate::outcome::Step;
use inversion::Inversion;
use shared::SharedSubterm;

/// Linear facts settle products of powers and logarithms within this many steps.
const GLANCE_STEPS: u64 = 24_000;
/// Cells are within reach up to this many real dimensions, and seldom beyond.
const PLANE: usize = 2;

/// The plainest analysis for [`Purpose::Zeros`] that the charts or the reductions give.
pub fn locate_zeros(context: &Context, difference: &Expr) -> Result<Analysis, Stop> {
    let budget = &context.budget;
    let directly = |budget: Budget| analyse(&context.with_budget(budget), difference, Purpose::Zeros, context.explains);
    let (shared, inversion) = (SharedSubterm::find(difference, budget)?, Inversion::of(difference));
    if shared.is_none() && inversion.is_none() {
        return directly(budget.clone());
    }
    let dimension = dimension(context, &[difference])?;
    let is_planar = dimension <= PLANE && shared.is_none();
    let first = directly(if is_planar { budget.share(Effort::Question) } else { budget.capped(GLANCE_STEPS) });
    let is_finished = match &first {
        Ok(analysis) => analysis.limit != Some(Stop::Steps),
        Err(stop) => *stop != Stop::Steps,
    };
    let mut best = possible(first.clone())?;
    if best.as_ref().is_some_and(is_plain) {
        return first;
    }
    let mut has_reduced = false;
    let part = || context.share(Effort::Method);
    let by_sharing = || shared.as_ref().map_or(Err(Stop::Undecided), |shared| shared.analyse(&part()));
    let by_range = || inversion.as_ref().map_or(Err(Stop::Undecided), |inversion| inversion.analyse(&part()));
    for method in [&by_sharing as &dyn Fn() -> _, &by_range] {
        match possible(method())? {
            Some(found) if is_plain(&found) => return Ok(found),
            Some(found) if best.as_ref().is_none_or(|known| rank(&found) < rank(known)) => {
                has_reduced = is_settled(&found);
                best = Some(found);
            }
            _ => {}
        }
    }
    let is_beyond_cells = has_reduced && dimension >= 2 * PLANE && inversion.is_some_and(|own| own.has_wave());
    if is_finished || is_beyond_cells {
        return best.map_or(first, Ok);
    }
    let last = directly(if has_reduced { budget.share(Effort::Question) } else { budget.clone() });
    possible(last.clone())?.into_iter().chain(best).min_by_key(rank).map_or(last, Ok)
}

/// A method that meets a limit only gives way to the next.
fn possible<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    if matches!(result, Err(Stop::Interrupted)) { Err(Stop::Interrupted) } else { Ok(result.ok()) }
}

/// The number of real coordinates.
fn dimension(context: &Context, exprs: &[&Expr]) -> Result<usize, Stop> {
    let own = |chart: &Chart| if chart.meanings.is_empty() { chart.coordinates.len() } else { 0 };
    Ok(context.charts(exprs)?.iter().map(own).max().unwrap_or(0))
}

/// Where the value is zero, and where it is not.
fn zero_set(cases: &[Case]) -> [Condition; 2] {
    match cases.first() {
        Some(case) if case.value.is(0) => [case.when.clone(), case.unless.clone()],
        Some(_) => [Condition::FALSE, Condition::TRUE],
        None => [Condition::TRUE, Condition::FALSE],
    }
}

fn is_settled(analysis: &Analysis) -> bool {
    analysis.nonzero_at.is_some() || analysis.cases.iter().all(|case| case.value.is(0))
}

fn is_plain(analysis: &Analysis) -> bool {
    is_settled(analysis) && zero_set(&analysis.cases)[0].obscurity() == 0
}

/// Smaller is better.
fn rank(analysis: &Analysis) -> (bool, usize) {
    (!is_settled(analysis), zero_set(&analysis.cases)[0].cost().total())
}

/// An analysis with these cases, and a counterexample if one is found.
fn concluded(
    context: &Context,
    difference: &Expr,
    cases: Vec<Case>,
    domain: Domain,
    steps: Vec<Step>,
) -> Result<Analysis, Stop> {
    let [_, fails] = zero_set(&cases);
    let mut nonzero_at = None;
    if fails != Condition::FALSE {
        let wanted = Condition::all([context.condition(), fails, difference.differs_from(0)]);
        let budget = context.budget.share(Effort::Polish);
        nonzero_at = possible(find_witness(&wanted, &context.names(&[difference]), &[], &budget))?.flatten();
    }
    Ok(Analysis { cases, domain, nonzero_at, limit: None, journal: Vec::new(), steps })
}
