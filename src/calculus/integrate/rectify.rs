//! The real points at which a formal antiderivative may jump, and their repair.

use crate::algebra::Field;
use crate::branches::branching_arguments;
use crate::calculus::Subject;
use crate::calculus::limit::Limit;
use crate::calculus::solve::Progression;
use crate::expr::Function::*;
use crate::expr::*;
use crate::outcome::{Attempt, Place, PointFamily, Remark};
use crate::regions::Context;
use crate::simplify::shortest;

/// Families of jumps are split into even and odd members at most this often.
const MOST_SPLITS: usize = 3;

struct Rectification {
    /// It has the jumps of one family, and is constant between them.
    correction: Expr,
    /// Where the antiderivative is continuous once that is taken from it.
    gap: Condition,
}

impl Subject {
    /// Real expressions at whose zeros this may jump along the real axis. None if they are out of reach.
    pub fn crossings(&self) -> Attempt<Option<Vec<Expr>>> {
        let mut found = self.critical_expressions();
        let parts = self.expr.subexpressions().into_iter().filter(|part| self.varies(part));
        found.extend(parts.filter_map(|part| part.argument_of(Sign).cloned()));
        for argument in branching_arguments(&self.expr).iter().filter(|argument| self.varies(argument)) {
            let context = self.context.given(&argument.domain());
            let height = context.values(&im(argument))?;
            if height == [int(0)] || context.entails(&!argument.below(0))?.is_true() {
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
    pub fn discontinuities(&self, mut crossings: Vec<Expr>) -> Attempt<Option<Vec<PointFamily>>> {
        crossings.sort();
        crossings.dedup();
        let mut families = Vec::new();
        for crossing in crossings {
            let is_algebraic = !crossing.contains(|part| matches!(part.kind(), Kind::Call(..)));
            if is_algebraic && self.context.given(&crossing.domain()).entails(&crossing.differs_from(0))?.is_true() {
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

    /// The antiderivative with its finite jumps taken out, and where it is then continuous. None if some resist.
    pub fn repair(&self, formal: &Expr, remarks: &mut Vec<Remark>) -> Attempt<Option<(Expr, Condition)>> {
        let own = self.with(formal.clone());
        let Some(mut pending) =
            own.crossings()?.map(|crossings| self.discontinuities(crossings)).transpose()?.flatten()
        else {
            return Ok(None);
        };
        let (mut repaired, mut gaps, mut splits) = (formal.clone(), Vec::new(), 0);
        while let Some(family) = pending.pop() {
            if let Some(Rectification { correction, gap }) = own.rectify(&family, remarks)? {
                repaired = repaired - correction;
                gaps.push(gap);
                continue;
            }
            // The even and the odd members may each be regular.
            let ([index], Some(point), 0..MOST_SPLITS) = (&family.indices[..], family.value(), splits) else {
                return Ok(None);
            };
            for number in [0, 1].map(|parity| 2 * Expr::variable(index.clone()) + parity) {
                let when = family.when.substitute(&[(index.clone(), number.clone())]);
                pending.insert(0, PointFamily { at: Place::Finite(point.at(index, &number)), when, ..family.clone() });
            }
            splits += 1;
        }
        Ok(Some((repaired, Condition::all(gaps))))
    }

    fn rectify(&self, family: &PointFamily, remarks: &mut Vec<Remark>) -> Attempt<Option<Rectification>> {
        let (x, Some(point)) = (self.variable(), family.value()) else { return Ok(None) };
        let context = self.context.without(&self.name).with_integers(&family.indices).given(&family.when);
        let local = Subject { context: context.clone(), ..self.clone() };
        let progression = Progression::of(family);
        let turns = progression.as_ref().map(|Progression { start, step }| (&x - start) / step);
        let away = match (&turns, &progression) {
            (Some(turns), Some(Progression { step, .. })) if context.entails(&step.above(0))?.is_true() => {
                !turns.has(Property::Integer)
            }
            _ if family.indices.is_empty() => x.differs_from(point),
            _ => return Ok(None),
        };
        let [before, after] = [-1, 1].map(|side| self.context.optional(local.limit_along(Some(point), &int(side))));
        let (before, after) = match (before?, after?) {
            (Some(Limit::Finite(before)), Some(Limit::Finite(after))) => (before, after),
            (Some(Limit::Unbounded), _) | (_, Some(Limit::Unbounded)) => {
                return Ok(Some(Rectification { correction: int(0), gap: away }));
            }
            _ => return Ok(None),
        };
        let jump = context.normal(&(&after - &before))?;
        // The correction takes the same mix of its two sides at the point as the antiderivative does.
        let is_defined = self.domain.at(&self.name, point);
        let mut weight = None;
        for share in [ratio(1, 2), int(1), int(0)] {
            let mixed = &before + &share * &jump;
            if weight.is_none()
                && context.entails(&is_defined.and(&self.expr.at(&self.name, point).equals(mixed)))?.is_true()
            {
                weight = Some(share);
            }
        }
        let gap = if weight.is_some() { Condition::TRUE } else { away.clone() };
        let weight = weight.unwrap_or_else(|| if turns.is_some() { int(1) } else { ratio(1, 2) });
        let correction = match (&turns, &family.indices[..]) {
            _ if jump.is(0) => return Ok(Some(Rectification { correction: int(0), gap })),
            _ if family.when != Condition::TRUE => return Ok(None),
            (Some(turns), [index]) => {
                let Some(total) = running_sum(&context, &jump, index)? else { return Ok(None) };
                // The constant that the shift brings is of no account.
                let shifted = total.at(index, &(Expr::variable(index.clone()) - 1)) - total.at(index, &int(-1));
                &weight * total.at(index, &floor(turns))
                    + (1 - weight) * context.collect(shifted)?.at(index, &ceil(turns))
            }
            _ => {
                let step = sign(&x - point);
                shortest(&jump, &context)? * (&step / 2 + (ratio(1, 2) - weight) * (abs(step) - 1))
            }
        };
        remarks.push(Remark::Rectified { jumps: !away, correction: correction.clone() });
        Ok(Some(Rectification { correction, gap }))
    }
}

/// S with S(n) − S(n − 1) equal to a polynomial in n.
fn running_sum(context: &Context, term: &Expr, index: &Name) -> Attempt<Option<Expr>> {
    let (n, mut total) = (Expr::variable(index.clone()), int(0));
    loop {
        let rest = term - &total + total.at(index, &(&n - 1));
        let Some(rest) = context.read_polynomial(&rest, index)? else { return Ok(None) };
        let Some(lead) = rest.0.last() else { return Ok(Some(context.collect(total)?)) };
        total = total + lead * n.pow(rest.0.len() as i64) / rest.0.len() as i64;
    }
}
