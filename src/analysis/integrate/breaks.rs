//! The real points at which a formal antiderivative may jump, and their repair.

use crate::analysis::limit::{Limit, unless_snagged};
use crate::analysis::solve::Progression;
use crate::analysis::{Family, Quantity, Subject, at};
use crate::budget::Stop;
use crate::expr::Function::*;
use crate::expr::*;
use crate::regions::branching_arguments;

impl Subject<'_> {
    /// Real expressions at whose zeros this may jump along the real axis. None if they are out of reach.
    pub(super) fn crossings(&self) -> Result<Option<Vec<Expr>>, Stop> {
        let mut found = self.critical_expressions();
        let parts = self.expr.subexpressions().into_iter().filter(|part| self.varies(part));
        found.extend(parts.filter_map(|part| part.argument_of(Sign).cloned()));
        for argument in branching_arguments(&self.expr).iter().filter(|argument| self.varies(argument)) {
            let ground = self.ground.given(&argument.domain());
            let height = ground.values(&im(argument))?;
            if height == [int(0)] || ground.proves(&!argument.below(0))? {
                continue;
            }
            if height.is_empty() {
                return Ok(None);
            }
            found.extend(height.into_iter().filter(|height| self.varies(height)));
        }
        // The zeros of an absolute value or a sign are those of its argument.
        let bare = |expr: &Expr| {
            expr.factors()
                .iter()
                .map(|factor| {
                    let base = factor.split_exponent().0;
                    base.argument_of(Abs)
                        .or(base.argument_of(Sign))
                        .map_or(factor.clone(), |inner| inner.pow(factor.split_exponent().1))
                })
                .collect::<Vec<_>>()
        };
        Ok(Some(found.iter().map(|expr| Expr::product(bare(expr))).collect()))
    }

    /// The zeros of some expressions that the assumptions allow. None unless all are found.
    pub(super) fn breaks(&self, mut crossings: Vec<Expr>) -> Result<Option<Vec<Family>>, Stop> {
        crossings.sort();
        crossings.dedup();
        let mut families = Vec::new();
        for crossing in crossings {
            let is_algebraic = !crossing.contains(|part| matches!(part.kind(), Kind::Call(..)));
            if is_algebraic && self.ground.given(&crossing.domain()).proves(&crossing.differs_from(0))? {
                continue;
            }
            let zeros = self.with(crossing).zeros()?;
            if !zeros.is_complete() {
                return Ok(None);
            }
            families.extend(zeros.families);
        }
        self.merge(families).map(Some)
    }

    /// The antiderivative with its finite jumps taken out, and what must hold for it not to jump still.
    pub(super) fn repair(&self, formal: &Expr, answer: &mut Quantity) -> Result<(Expr, Condition), Stop> {
        let (x, own) = (self.variable(), self.with(formal.clone()));
        let Some(breaks) = own.crossings()?.map(|crossings| self.breaks(crossings)).transpose()?.flatten() else {
            answer.remarks.push("its jumps were not all found, so it is valid only off the cuts of its parts".into());
            return Ok((formal.clone(), own.continuity(true)?));
        };
        let (mut repaired, mut gaps) = (formal.clone(), Vec::new());
        for family in &breaks {
            let Some(point) = family.value() else { return Ok((formal.clone(), own.continuity(true)?)) };
            let local =
                Subject { ground: own.ground.with_integers(&family.indices).given(&family.when), ..own.clone() };
            let turns = Progression::of(family).map(|Progression { start, step }| ((&x - start) / &step, step));
            let away = match &turns {
                Some((turns, _)) => !turns.has(Property::Integer),
                None if family.indices.is_empty() => x.differs_from(point),
                None => return Ok((formal.clone(), own.continuity(true)?)),
            };
            let [before, after] = [-1, 1].map(|side| unless_snagged(local.limit_along(Some(point), &int(side))));
            let (Some(Limit::Finite(before)), Some(Limit::Finite(after))) = (before?, after?) else {
                gaps.push(away);
                continue;
            };
            let jump = local.ground.short(&(&after - &before))?;
            if family.indices.iter().any(|index| jump.variables().contains(index))
                || (family.when != Condition::TRUE && !jump.is(0))
            {
                answer.remarks.push("some of its jumps could not be repaired".into());
                gaps.push(away);
                continue;
            }
            if !jump.is(0) {
                // Each step takes its middle value at the point itself.
                let step = match &turns {
                    Some((turns, step)) => (floor(turns) + ceil(turns)) * local.ground.normal(&sign(step))?,
                    None => sign(&x - point),
                };
                answer.working.push(format!("it jumps by {jump} where {}, which is taken out", !away.clone()));
                repaired = repaired - jump / 2 * step;
            }
            let is_defined = formal.domain().substitute(&[(self.name.clone(), point.clone())]);
            if !local
                .ground
                .without(&self.name)
                .proves(&is_defined.and(&(2 * at(formal, &self.name, point)).equals(before + after)))?
            {
                gaps.push(away);
            }
        }
        Ok((repaired, Condition::all(gaps)))
    }
}
