//! Given f(A) = X, which point g(X) is. Each inverse function in A is a variable that is known only by linear bounds.

use super::bounds::bounds;
use super::inversion::Inversion;
use super::principal::Principal;
use crate::base::{Effort, Stop};
use crate::expr::{Condition, Expr, Name};
use crate::normal::Tower;
use crate::regions::context::Context;
use crate::regions::formula::Describer;
use crate::regions::partition::Partition;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// The edges of each range multiply the pieces by five, so with more calls than this only their bounds are used.
const MOST_EXACT_RANGES: usize = 2;

/// The value of g(X), if it is known, with the conditions for where it has that value and where not.
pub type Preimage = (Option<Expr>, [Condition; 2]);

impl Inversion {
    /// They partition the points at which f(A) = X. That of A itself comes first; `wants_all` asks for the others' values.
    pub fn sheets(&self, context: &Context, wants_all: bool) -> Result<Vec<Preimage>, Stop> {
        let calls = RefCell::new(Vec::new());
        let value = self.value.replace(&|part| {
            self.is_inner(part).then(|| {
                let name = Name::from(format!("#inverse{}", calls.borrow().len()));
                calls.borrow_mut().push((name.clone(), part.clone()));
                Expr::variable(name)
            })
        });
        let calls = calls.into_inner();
        let off_poles = Condition::all(self.principal.poles().iter().map(|pole| value.differs_from(pole)));
        let linear = Context::new(known(context, &value, &calls)?.and(&off_poles), &context.budget);
        let mut candidates = self.principal.preimages(&value);
        candidates.truncate(if wants_all { usize::MAX } else { 1 });
        let ranges: Option<Vec<Condition>> =
            candidates.iter().map(|candidate| self.principal.range(candidate)).collect();
        let (ranges, given) = (ranges.ok_or(Stop::Undecided)?, linear.assumptions.and(&value.domain()));
        let first_in_range = |tower: &mut Tower| {
            if !tower.holds(&given)? {
                return Ok(None);
            }
            for (slot, range) in ranges.iter().enumerate() {
                if tower.holds(range)? {
                    return Ok(Some(slot));
                }
            }
            Ok(Some(ranges.len()))
        };
        let chart =
            linear.charts(&[&value])?.into_iter().find(|chart| chart.coordinates.is_empty()).ok_or(Stop::Undecided)?;
        let partition = Partition::new(&chart, &context.budget.share(Effort::Question), &first_in_range)?;
        let mut describer = Describer::new(&partition);
        let slots: BTreeSet<usize> = partition.pieces.iter().map(|piece| piece.result).collect();
        let sheet = |slot: usize| {
            let sides = describer.split(|own| Some(*own == slot))?;
            let sides = sides.map(|words| words.map_sides(&mut |side| side.substitute(&calls)));
            Ok((candidates.get(slot).map(|candidate| candidate.substitute(&calls)), sides))
        };
        slots.into_iter().map(sheet).collect()
    }
}

/// What the context implies of the variables of `value`, of which some stand for calls.
fn known(context: &Context, value: &Expr, calls: &[(Name, Expr)]) -> Result<Condition, Stop> {
    let is_exact = calls.len() <= MOST_EXACT_RANGES;
    let names = value.variables();
    let named = |side: &Expr| {
        side.replace(&|part| calls.iter().find(|(_, call)| call == part).map(|(name, _)| Expr::variable(name.clone())))
    };
    let renamed = context.assumptions.map_sides(&mut |side| named(side));
    let mut all = vec![renamed.keeping(|part| part.variables().is_subset(&names))];
    for (name, call) in calls {
        let (Some((principal, argument)), name) = (Principal::of(call), Expr::variable(name.clone())) else { continue };
        all.push(bounds(context, principal, &argument, &name, !is_exact)?);
        all.extend(principal.range(&name).filter(|_| is_exact));
    }
    Ok(Condition::all(all))
}
