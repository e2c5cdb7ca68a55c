//! The zeros of a difference whose own cells are out of reach, from problems with fewer dimensions.

mod bounds;
mod inversion;
mod principal;
mod ranges;
mod roots;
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
    let mut best = Best::default();
    if let Some(shared) = &shared {
        best.offer(shared.analyse(&context.share(Effort::Method)))?;
        // In a plane the cells of the variables themselves have better words for an algebraic region.
        let is_final = dimension > PLANE || difference.contains(|part| part.wave_exponent().is_some());
        if best.is(is_identity) || (is_final && best.is(is_plain)) {
            return best.take();
        }
    }
    let is_addition = inversion.as_ref().is_some_and(Inversion::is_addition);
    let is_beyond_cells = is_addition && dimension >= 2 * PLANE;
    // Cells are the first choice in a plane, and leave a reduction the steps of one question.
    let is_for_cells = !is_addition && dimension <= PLANE;
    let mut is_finished = false;
    if !is_beyond_cells {
        let question = budget.share(Effort::Question).left();
        let steps = match dimension {
            _ if is_for_cells => budget.left() - question,
            ..=PLANE => question,
            _ => GLANCE_STEPS,
        };
        let first = directly(budget.capped(steps));
        is_finished = is_for_cells
            || first.as_ref().map_or_else(|stop| Some(*stop), |analysis| analysis.limit) != Some(Stop::Steps);
        best.offer(first)?;
    }
    if let Some(inversion) = inversion.filter(|_| !best.is(is_plain)) {
        best.offer(inversion.analyse(&context.share(if is_for_cells { Effort::Question } else { Effort::Method })))?;
    }
    let is_enough = best.is(if is_beyond_cells { is_settled } else { is_plain });
    if !is_finished && !is_enough {
        let is_whole = best.is(|analysis| is_settled(analysis) && analysis.limit.is_none());
        best.offer(directly(if is_whole { budget.share(Effort::Question) } else { budget.clone() }))?;
    }
    best.take()
}

/// The best analysis so far, or else why the last method gave none.
struct Best(Result<Analysis, Stop>);

impl Default for Best {
    fn default() -> Self {
        Self(Err(Stop::Undecided))
    }
}

impl Best {
    /// Of two that are equally good, the later has had more steps.
    fn offer(&mut self, found: Result<Analysis, Stop>) -> Result<(), Stop> {
        let rank = |analysis: &Analysis| (!is_settled(analysis), zero_set(&analysis.cases)[0].cost().total());
        match (&self.0, &found) {
            (_, Err(Stop::Interrupted)) => return Err(Stop::Interrupted),
            (Ok(_), Err(_)) | (_, Err(Stop::Undecided)) => {}
            (Ok(known), Ok(other)) if rank(known) < rank(other) => {}
            _ => self.0 = found,
        }
        Ok(())
    }

    fn is(&self, test: impl Fn(&Analysis) -> bool) -> bool {
        self.0.as_ref().is_ok_and(test)
    }

    fn take(self) -> Result<Analysis, Stop> {
        self.0
    }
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

fn is_identity(analysis: &Analysis) -> bool {
    analysis.cases.iter().all(|case| case.value.is(0))
}

fn is_settled(analysis: &Analysis) -> bool {
    analysis.nonzero_at.is_some() || is_identity(analysis)
}

fn is_plain(analysis: &Analysis) -> bool {
    is_settled(analysis) && zero_set(&analysis.cases)[0].obscurity() == 0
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
