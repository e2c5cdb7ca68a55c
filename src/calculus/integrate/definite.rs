//! Definite integrals along the real axis.

use super::Formal;
use crate::base::{Effort, Truth};
use crate::calculus::Subject;
use crate::calculus::limit::Limit;
use crate::calculus::series::{Expander, has_log};
use crate::expr::{Condition, Expr, Property, Relation, int};
use crate::numeric::quadrature;
use crate::outcome::{Attempt, End, Gap, Nonexistence, Outcome, Quantity, Refusal, Remark};
use crate::simplify::shortest;

/// What the pieces of an antiderivative add up to.
pub enum Sum {
    /// With the points at which the antiderivative was taken apart.
    Finite(Expr, Vec<Expr>),
    Divergent(End),
}

impl Subject {
    pub fn integral(&self, from: &End, to: &End) -> Attempt<Quantity> {
        let is_rising = match (from, to) {
            _ if from == to => return Ok(Outcome::Value(int(0)).into()),
            (End::At(a), End::At(b)) if self.context.entails(&b.compare(Relation::AtMost, a))?.is_true() => false,
            (End::At(a), End::At(b)) => {
                if !self.context.entails(&a.compare(Relation::AtMost, b))?.is_true() {
                    return self.between_unordered(a, b);
                }
                true
            }
            _ => *from == End::MinusInfinity || *to == End::Infinity,
        };
        let (low, high, side) = if is_rising { (from, to, 1) } else { (to, from, -1) };
        for end in [low, high] {
            if let End::At(point) = end
                && !self.context.entails(&point.has(Property::Real))?.is_true()
            {
                return Ok(Outcome::Refused(Refusal::Bound(point.clone())).into());
            }
        }
        let within = self.within(low, high);
        if let Some(refusal) = within.refusal_of_gaps()? {
            return Ok(refusal);
        }
        let sparing = Subject { context: within.context.share(Effort::Method), ..within };
        match (self.context.optional(sparing.exactly(low, high))?.flatten(), from, to) {
            (Some(Quantity { outcome: Outcome::Value(value), remarks }), ..) => {
                Ok(Quantity::of(shortest(&(value * side), &self.context.without(&self.name))?, remarks))
            }
            (Some(other), ..) => Ok(other),
            (None, End::At(a), End::At(b)) => {
                let digits =
                    quadrature(&[(self.expr.clone(), a.clone(), b.clone())], &self.name, &self.context.budget)?;
                Ok(Outcome::Digits(digits.ok_or(Gap::NoMethod)?).into())
            }
            (None, ..) => Err(Gap::NoMethod.into()),
        }
    }

    /// An integrand may be undefined at single points of the interval, but not on a stretch of it.
    pub fn refusal_of_gaps(&self) -> Attempt<Option<Quantity>> {
        let confinement = self.confinement();
        let sides = Condition::all(confinement.sides().into_iter().map(Expr::domain));
        let mut is_met = self.context.given(&sides).entails(&confinement)?.is_true();
        for divisor in self.hidden_divisors() {
            is_met = is_met && self.discontinuities(vec![divisor])?.is_some();
        }
        Ok((!is_met).then(|| Outcome::Refused(Refusal::Undefined).into()))
    }

    /// Bounds in either order need an antiderivative on the whole axis.
    fn between_unordered(&self, from: &Expr, to: &Expr) -> Attempt<Quantity> {
        let outer = self.anywhere();
        for point in [from, to] {
            if !outer.context.entails(&point.has(Property::Real))?.is_true() {
                return Ok(Outcome::Refused(Refusal::Bound(point.clone())).into());
            }
        }
        let Outcome::Function { expr: whole, valid, .. } = outer.antiderivative()?.outcome else {
            return Err(Gap::NoMethod.into());
        };
        if valid != self.variable().has(Property::Real) {
            outer.context.ask(&from.compare(Relation::AtMost, to))?;
            return Err(Gap::NoMethod.into());
        }
        let [low, high] = [from, to].map(|point| whole.at(&self.name, point));
        Ok(Outcome::Value(shortest(&(high - low), &outer.context)?).into())
    }

    /// With the variable assumed strictly between the ends, and nothing else of it.
    pub fn within(&self, low: &End, high: &End) -> Self {
        let x = self.variable();
        let bounds = [(low, 1), (high, -1)].map(|(end, side)| match end {
            End::At(point) if side > 0 => x.above(point),
            End::At(point) => x.below(point),
            _ => x.has(Property::Real),
        });
        Self { context: self.context.without(&self.name).given(&Condition::all(bounds)), ..self.clone() }
    }

    fn exactly(&self, low: &End, high: &End) -> Attempt<Option<Quantity>> {
        let diverges = |end: &End| match (low, high) {
            (End::At(a), End::At(b)) if self.anywhere().context.ask(&a.equals(b))? => {
                Ok(Some(Outcome::Value(int(0)).into()))
            }
            _ => Ok(Some(Outcome::Nonexistent(Nonexistence::Divergent(self.name.clone(), end.clone())).into())),
        };
        let poles = self.ordered_discontinuities(self.critical_expressions())?;
        let inner = poles.iter().flatten().flat_map(|point| [1, -1].map(|side| (End::At(point.clone()), side)));
        for (end, side) in [(low.clone(), 1), (high.clone(), -1)].into_iter().chain(inner) {
            if self.diverges_at(&end, side)? {
                return diverges(&end);
            }
        }
        if let Some(answer) = self.by_residues(low, high)? {
            return Ok(Some(answer));
        }
        let line = self.anywhere().on_real_line();
        let formal = match line.formal(true)? {
            None => self.formal(true)?,
            found => found,
        };
        let Some(formal) = formal else { return Ok(None) };
        let Some(sum) = self.add_pieces(&formal, low, high)? else { return Ok(None) };
        let (value, points) = match sum {
            Sum::Divergent(end) => return diverges(&end),
            Sum::Finite(value, points) => (value, points),
        };
        self.require_domains(&[&formal.expr, &value])?;
        let jumps = points.into_iter().map(|point| Remark::MayJump(self.name.clone(), point));
        Ok(Some(Quantity::of(value, [Remark::Differentiated(formal.expr)].into_iter().chain(jumps).collect())))
    }

    /// Whether the integrand's first term is too large to integrate.
    fn diverges_at(&self, end: &End, inward: i64) -> Attempt<bool> {
        let (start, direction) = end.ray(inward);
        let is_defined = |point: &Expr| {
            self.context.without(&self.name).entails(&self.domain.at(&self.name, point)).map(Truth::is_true)
        };
        if start.map_or(Ok(false), is_defined)? {
            return Ok(false);
        }
        let first = self
            .context
            .optional(Expander::along(&self.context, &self.name, start, &direction).first_term(&self.expr))?
            .flatten();
        let border = if start.is_some() { -1 } else { 1 };
        Ok(first.is_some_and(|(order, coefficient)| order < border || (order == border && !has_log(&coefficient))))
    }

    /// The zeros within the interval, in rising order. None unless they are finitely many and all known.
    pub fn ordered_discontinuities(&self, crossings: Vec<Expr>) -> Attempt<Option<Vec<Expr>>> {
        let Some(families) = self.discontinuities(crossings)? else { return Ok(None) };
        let mut points: Vec<Expr> = Vec::new();
        for family in &families {
            let Some(point) = family.value().filter(|_| family.indices.is_empty() && family.when == Condition::TRUE)
            else {
                return Ok(None);
            };
            let mut place = 0;
            for other in &points {
                place += usize::from(self.context.ask(&other.below(point))?);
            }
            points.insert(place, point.clone());
        }
        Ok(Some(points))
    }

    /// The growth of a formal antiderivative over the pieces between its discontinuities.
    pub fn add_pieces(&self, formal: &Formal, low: &End, high: &End) -> Attempt<Option<Sum>> {
        let own = self.with(formal.expr.clone());
        let Some(crossings) = (if formal.is_smooth { Some(Vec::new()) } else { own.crossings()? }) else {
            return Ok(None);
        };
        let Some(points) = self.ordered_discontinuities([crossings, self.critical_expressions()].concat())? else {
            return Ok(None);
        };
        let inner = points.iter().flat_map(|point| [-1, 1].map(|side| (End::At(point.clone()), side)));
        let mut terms = Vec::new();
        for (end, inward) in [(low.clone(), 1), (high.clone(), -1)].into_iter().chain(inner) {
            let (start, direction) = end.ray(inward);
            if let Some(point) = start.filter(|_| formal.is_smooth)
                && self
                    .context
                    .without(&self.name)
                    .entails(&self.domain.and(&own.domain).substitute(&[(self.name.clone(), point.clone())]))?
                    .is_true()
            {
                terms.push(formal.expr.at(&self.name, point) * -inward);
                continue;
            }
            match self.context.optional(own.limit_along(start, &direction))? {
                Some(Limit::Finite(value)) => terms.push(value * -inward),
                Some(Limit::Unbounded) => return Ok(Some(Sum::Divergent(end))),
                None => return Ok(None),
            }
        }
        Ok(Some(Sum::Finite(Expr::sum(terms), points)))
    }
}
