//! Definite integrals along the real axis.

use super::Formal;
use crate::base::{Stop, unless_limited};
use crate::calculus::ground::Ground;
use crate::calculus::limit::Limit;
use crate::calculus::series::{Expander, has_log, unless_snagged};
use crate::calculus::{Subject, at};
use crate::expr::{Condition, Expr, Property, Relation, int};
use crate::numeric::{Digits, quadrature};
use crate::outcome::Quantity;

#[derive(Clone, Debug, PartialEq)]
pub enum End {
    MinusInfinity,
    At(Expr),
    Infinity,
}

/// What the pieces of an antiderivative add up to.
pub enum Sum {
    /// With the points at which the antiderivative was taken apart.
    Finite(Expr, Vec<Expr>),
    Divergent(End),
}

impl End {
    fn describe(&self) -> String {
        match self {
            Self::MinusInfinity => "-infinity".into(),
            Self::At(point) => point.to_string(),
            Self::Infinity => "infinity".into(),
        }
    }

    /// The start and the direction of a ray that nears this end from the side `inward`.
    fn ray(&self, inward: i64) -> (Option<&Expr>, Expr) {
        match self {
            Self::At(point) => (Some(point), int(inward)),
            _ => (None, int(-inward)),
        }
    }
}

impl Subject<'_> {
    pub fn integral(&self, from: &End, to: &End) -> Result<Quantity, Stop> {
        let is_rising = match (from, to) {
            _ if from == to => return Ok(Quantity::of(int(0))),
            (End::At(a), End::At(b)) if self.ground.proves(&b.compare(Relation::AtMost, a))? => false,
            (End::At(a), End::At(b)) => {
                if !self.ground.proves(&a.compare(Relation::AtMost, b))? {
                    return self.between_unordered(a, b);
                }
                true
            }
            _ => *from == End::MinusInfinity || *to == End::Infinity,
        };
        let (low, high, side) = if is_rising { (from, to, 1) } else { (to, from, -1) };
        for end in [low, high] {
            if let End::At(point) = end
                && !self.ground.proves(&point.has(Property::Real))?
            {
                return Ok(Self::not_real(point));
            }
        }
        let within = self.within(low, high);
        if let Some(refusal) = within.refusal_of_gaps()? {
            return Ok(refusal);
        }
        let budget = self.ground.budget.leaving(3);
        let sparing = Subject { ground: Ground { budget: &budget, ..within.ground.clone() }, ..within.clone() };
        let mut answer = unless_limited(sparing.exactly(low, high))?.flatten();
        if let (None, End::At(a), End::At(b)) = (&answer, from, to) {
            answer = Some(Self::numerical(quadrature(
                &[(self.expr.clone(), a.clone(), b.clone())],
                &self.name,
                self.ground.budget,
            )?));
        }
        let mut answer =
            answer.unwrap_or_else(|| Quantity::none("no closed form was found, and digits need a finite interval"));
        let outer = self.ground.without(&self.name);
        answer.result = answer.result.map(|result| outer.short(&(result * side))).transpose()?;
        Ok(answer)
    }

    fn not_real(point: &Expr) -> Quantity {
        Quantity::refusal(format!(
            "the bound {point} is not known to be real; assume that it is, or use `contour` with a path"
        ))
    }

    /// An integrand may be undefined at single points of the interval, but not on a stretch of it.
    pub fn refusal_of_gaps(&self) -> Result<Option<Quantity>, Stop> {
        let confinement = self.confinement();
        let sides = Condition::all(confinement.sides().into_iter().map(Expr::domain));
        let mut is_met = self.ground.given(&sides).proves(&confinement)?;
        for divisor in self.hidden_divisors() {
            is_met = is_met && self.discontinuities(vec![divisor])?.is_some();
        }
        Ok((!is_met).then(|| Quantity::refusal("the integrand is not known to be defined all along the way".into())))
    }

    /// Bounds in either order need an antiderivative on the whole axis.
    fn between_unordered(&self, from: &Expr, to: &Expr) -> Result<Quantity, Stop> {
        let outer = self.anywhere();
        for point in [from, to] {
            if !outer.ground.proves(&point.has(Property::Real))? {
                return Ok(Self::not_real(point));
            }
        }
        let Quantity { result: Some(whole), valid: Some(valid), .. } = outer.antiderivative()? else {
            return Ok(Quantity::none("no closed form was found"));
        };
        if valid != self.variable().has(Property::Real) {
            return Ok(Quantity::none(format!(
                "it depends on the order of the bounds: assume `{from} < {to}` or the reverse"
            )));
        }
        let [low, high] = [from, to].map(|point| at(&whole, &self.name, point));
        outer.ground.short(&(high - low)).map(Quantity::of)
    }

    pub fn numerical(digits: Option<Digits>) -> Quantity {
        let reason = if digits.is_some() {
            "no closed form was found"
        } else {
            "no closed form was found, and no digits could be certified"
        };
        Quantity { digits, ..Quantity::none(reason) }
    }

    /// With the variable assumed strictly between the ends, and nothing else of it.
    pub fn within(&self, low: &End, high: &End) -> Self {
        let x = self.variable();
        let bounds = [(low, 1), (high, -1)].map(|(end, side)| match end {
            End::At(point) if side > 0 => x.above(point),
            End::At(point) => x.below(point),
            _ => x.has(Property::Real),
        });
        Self { ground: self.ground.without(&self.name).given(&Condition::all(bounds)), ..self.clone() }
    }

    fn exactly(&self, low: &End, high: &End) -> Result<Option<Quantity>, Stop> {
        let proviso = match (low, high) {
            (End::At(a), End::At(b)) if !self.anywhere().ground.proves(&a.below(b))? => format!(", unless {a} = {b}"),
            _ => String::new(),
        };
        let diverges =
            |end: &End| Quantity::none(format!("the integral diverges at {} = {}{proviso}", self.name, end.describe()));
        let poles = self.ordered_discontinuities(self.critical_expressions())?;
        let inner = poles.iter().flatten().flat_map(|point| [1, -1].map(|side| (End::At(point.clone()), side)));
        for (end, side) in [(low.clone(), 1), (high.clone(), -1)].into_iter().chain(inner) {
            if self.diverges_at(&end, side)? {
                return Ok(Some(diverges(&end)));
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
        Ok(Some(match sum {
            Sum::Divergent(end) => diverges(&end),
            Sum::Finite(value, points) => {
                let mut working = vec![format!("the derivative of {} is proved to be the integrand", formal.expr)];
                working.extend(
                    points
                        .iter()
                        .map(|point| format!("it may jump at {} = {point}, so its limits are taken there", self.name)),
                );
                Quantity { working, valid: self.needs(&[&formal.expr, &value])?, ..Quantity::of(value) }
            }
        }))
    }

    /// Whether the integrand's first term is too large to integrate.
    fn diverges_at(&self, end: &End, inward: i64) -> Result<bool, Stop> {
        let (start, direction) = end.ray(inward);
        let is_defined = |point: &Expr| self.ground.without(&self.name).proves(&self.condition_at(&self.domain, point));
        if start.map_or(Ok(false), is_defined)? {
            return Ok(false);
        }
        let first =
            unless_snagged(Expander::along(&self.ground, &self.name, start, &direction).first_term(&self.expr))?
                .flatten();
        let border = if start.is_some() { -1 } else { 1 };
        Ok(first.is_some_and(|(order, coefficient)| order < border || (order == border && !has_log(&coefficient))))
    }

    /// The zeros within the interval, in rising order. None unless they are finitely many and all known.
    pub fn ordered_discontinuities(&self, crossings: Vec<Expr>) -> Result<Option<Vec<Expr>>, Stop> {
        let Some(families) = self.discontinuities(crossings)? else { return Ok(None) };
        let mut points: Vec<Expr> = Vec::new();
        for family in &families {
            let Some(point) = family.value().filter(|_| family.indices.is_empty() && family.when == Condition::TRUE)
            else {
                return Ok(None);
            };
            let mut place = 0;
            for other in &points {
                let Some(is_before) = self.ground.decide(&other.below(point))? else { return Ok(None) };
                place += usize::from(is_before);
            }
            points.insert(place, point.clone());
        }
        Ok(Some(points))
    }

    /// The growth of a formal antiderivative over the pieces between its discontinuities.
    pub fn add_pieces(&self, formal: &Formal, low: &End, high: &End) -> Result<Option<Sum>, Stop> {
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
                    .ground
                    .without(&self.name)
                    .proves(&self.domain.and(&own.domain).substitute(&[(self.name.clone(), point.clone())]))?
            {
                terms.push(at(&formal.expr, &self.name, point) * -inward);
                continue;
            }
            match unless_snagged(own.limit_along(start, &direction))? {
                Some(Limit::Finite(value)) => terms.push(value * -inward),
                Some(Limit::Unbounded) => return Ok(Some(Sum::Divergent(end))),
                None => return Ok(None),
            }
        }
        Ok(Some(Sum::Finite(Expr::sum(terms), points)))
    }
}
