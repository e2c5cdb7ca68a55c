//! Given f(A) = X, which point g(X) is. Each inverse function in A is a variable that is known only by linear bounds.

use super::bounds::{bounds, linear_range};
use super::inversion::Inversion;
use crate::base::{Effort, Stop};
use crate::expr::{Condition, Expr, Family, Function, Kind, Name, i, int, pi};
use crate::normal::Tower;
use crate::regions::context::Context;
use crate::regions::formula::Describer;
use crate::regions::partition::Partition;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// The edges of each range multiply the pieces by five, so with more calls than this only their bounds are used.
const MOST_EXACT_RANGES: usize = 2;
/// The periods, in their order, by which g(X) is sought from A. Further off, its value is left unsaid.
const SHIFTS: [i64; 5] = [0, -1, 1, -2, 2];

/// The value of g(X), if it is known, with the conditions for where it has that value and where not.
pub type Preimage = (Option<Expr>, [Condition; 2]);

impl Inversion {
    /// They partition the points at which f(A) = X. That of A itself comes first; `wants_all` asks for the others' values.
    pub fn sheets(&self, context: &Context, wants_all: bool) -> Result<Vec<Preimage>, Stop> {
        let calls = RefCell::new(Vec::new());
        let value = self.value.replace(&|part| {
            (part.has_variables() && part.family() == Some(Family::Inverse)).then(|| {
                let name = Name::from(format!("#inverse{}", calls.borrow().len()));
                calls.borrow_mut().push((name.clone(), part.clone()));
                Expr::variable(name)
            })
        });
        let calls = calls.into_inner();
        let linear = Context::new(known(context, &value, &calls)?.and(&self.off_poles(&value)), &context.budget);
        let mut candidates = self.preimages(&value);
        candidates.truncate(if wants_all { usize::MAX } else { 1 });
        let ranges: Option<Vec<Condition>> =
            candidates.iter().map(|candidate| linear_range(self.function, candidate)).collect();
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

    /// Points at which f has the value that it has at `value`, which comes first.
    fn preimages(&self, value: &Expr) -> Vec<Expr> {
        let image = Expr::variable("#image");
        let (points, period) = match self.function.inverse() {
            None => (vec![value.clone()], 2 * pi()),
            Some(direct) => direct.preimages(&image).unwrap_or_else(|| (vec![value.clone()], int(0))),
        };
        let principal = self.function.of(image);
        let points: Vec<Expr> =
            points.iter().map(|point| point.replace(&|part| (*part == principal).then(|| value.clone()))).collect();
        SHIFTS
            .iter()
            .flat_map(|shift| points.iter().map(|point| point + &period * *shift).collect::<Vec<_>>())
            .collect()
    }

    /// That `value` is none of the nearest poles of f.
    fn off_poles(&self, value: &Expr) -> Condition {
        let [_, below] = self.quotient(value);
        let quarter_turn = if below.family() == Some(Family::Circular) { pi() / 2 } else { i() * pi() / 2 };
        let quarters: &[i64] = match below.function() {
            Some(Function::Cos | Function::Cosh) => &[-3, -1, 1, 3],
            Some(Function::Sin | Function::Sinh) => &[-2, 0, 2],
            _ => &[],
        };
        Condition::all(quarters.iter().map(|count| value.differs_from(&quarter_turn * *count)))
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
        let (Kind::Call(function, arguments), name) = (call.kind(), Expr::variable(name.clone())) else { continue };
        all.push(bounds(context, *function, &arguments[0], &name, !is_exact)?);
        all.extend(linear_range(*function, &name).filter(|_| is_exact));
    }
    Ok(Condition::all(all))
}
