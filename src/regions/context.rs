//! The set on which an answer must be true: where the assumptions hold and the input is defined.

use super::chart::Chart;
use super::formula::{Describer, obscurity};
use super::partition::Partition;
use crate::base::{Budget, Stop, unless_limited};
use crate::expr::{Condition, Expr, Name};
use crate::normal::{Run, Tower};

/// A part of the input is studied under this many requirements of the whole, besides its own.
const MOST_BORROWED: usize = 32;

#[derive(Clone, Debug)]
pub struct Promise {
    pub assumptions: Condition,
    /// Where the input has a value, recorded before anything cancelled. Inner requirements come first.
    pub domain: Condition,
}

impl Promise {
    pub fn condition(&self) -> Condition {
        self.assumptions.and(&self.domain)
    }

    /// Its variables and those of `expr`.
    pub fn names(&self, exprs: &[&Expr]) -> Vec<Name> {
        let mut names = self.condition().variables();
        names.extend(exprs.iter().flat_map(|expr| expr.variables()));
        names.into_iter().collect()
    }

    /// A wider promise that leaves out what has no bearing on the variables of `expr`.
    pub fn about(&self, expr: &Expr) -> Self {
        let mut names = expr.variables();
        let requirements = self.domain.conjuncts().iter().take(MOST_BORROWED);
        let own = requirements.filter(|requirement| requirement.variables().is_subset(&names));
        let domain = expr.domain().and(&Condition::all(own.cloned()));
        let assumptions: Vec<_> = self.assumptions.conjuncts().iter().map(|own| (own, own.variables())).collect();
        while let Some((_, linked)) =
            assumptions.iter().find(|(_, theirs)| !theirs.is_disjoint(&names) && !theirs.is_subset(&names))
        {
            names.extend(linked.iter().cloned());
        }
        let relevant = assumptions.iter().filter(|(_, theirs)| !theirs.is_disjoint(&names));
        Self { assumptions: Condition::all(relevant.map(|(own, _)| (*own).clone())), domain }
    }

    pub fn charts(&self, exprs: &[&Expr], budget: &Budget) -> Result<Vec<Chart>, Stop> {
        let size = self.assumptions.size() + self.domain.size() + exprs.iter().map(|expr| expr.size()).sum::<usize>();
        budget.spend(size as u64 / 2)?;
        Ok(Chart::all(&[exprs, &self.domain.sides()].concat(), &self.assumptions, budget))
    }

    /// A short condition that agrees with this one at every point.
    pub fn describe(&self, condition: &Condition, budget: &Budget) -> Result<Condition, Stop> {
        let promise = self.condition();
        let truth =
            |tower: &mut Tower| if tower.holds(&promise)? { tower.holds(condition).map(Some) } else { Ok(None) };
        let mut best = condition.clone();
        for chart in unless_limited(self.charts(&condition.sides(), budget))?.unwrap_or_default() {
            let Some(partition) = unless_limited(Partition::new(&chart, &budget.share(2), &truth))? else { continue };
            let Some([described, _]) = unless_limited(Describer::new(&partition).split(|truth| Some(*truth)))? else {
                continue;
            };
            let is_plain = obscurity(&described) == 0;
            best = std::cmp::min_by_key(described, best, |condition| {
                condition.size() + 2 * obscurity(condition) + 4 * condition.atoms().len()
            });
            if is_plain {
                break;
            }
        }
        Ok(best)
    }

    /// Whether a condition is proved at every point.
    pub fn implies(&self, condition: &Condition, budget: &Budget) -> Result<bool, Stop> {
        if let Condition::Constant(true) = condition {
            return Ok(true);
        }
        let (charts, promise) = (self.charts(&condition.sides(), budget)?, self.condition());
        let fails = |tower: &mut Tower| -> Run<Option<()>> {
            Ok((tower.holds(&promise)? && !tower.holds(condition)?).then_some(()))
        };
        let mut outcome = Err(Stop::Undecided);
        for (slot, chart) in charts.iter().enumerate() {
            match Partition::finds(chart, &budget.share((charts.len() - slot).min(2) as u64), &fails) {
                Ok(Some(fails)) => return Ok(!fails),
                Ok(None) => outcome = Ok(false),
                Err(stop @ (Stop::Interrupted | Stop::Time)) => return Err(stop),
                Err(stop) => outcome = outcome.or(Err(stop)),
            }
        }
        outcome
    }
}
