//! A function along one ray into a point, or out to infinity.

use super::growth::{Asymptotics, Dominant, Limit, at_level, has_phases, level};
use super::prepare::Preparation;
use crate::algebra::Fraction;
use crate::expr::{Condition, Expr, Family, Function, Name, exp, i, int};
use crate::outcome::{Attempt, Gap};
use crate::regions::Context;
use rug::Rational;

/// The variable is `start` + `direction`/x, or `direction`·x, for a large positive x.
pub struct Ray {
    pub far: Asymptotics,
    name: Name,
    place: Expr,
    /// x, in the variable.
    first_level: Expr,
}

/// Terms in powers of the distance t. A coefficient may hold the later levels, of which the first is −log t.
pub type Puiseux = Vec<(Rational, Expr)>;

/// The coefficient of one power.
pub fn coefficient_of(terms: &Puiseux, exponent: impl Into<Rational>) -> Expr {
    let exponent = exponent.into();
    terms.iter().find(|(own, _)| *own == exponent).map_or_else(|| int(0), |(_, coefficient)| coefficient.clone())
}

impl Ray {
    /// Nothing that is assumed of the variable is used.
    pub fn new(context: &Context, name: &Name, start: Option<&Expr>, direction: &Expr) -> Self {
        let place = start.map_or_else(|| direction * level(0), |start| start + direction / level(0));
        let z = Expr::variable(name.clone());
        let first_level = start.map_or_else(|| &z / direction, |start| direction / (&z - start));
        Self {
            far: Asymptotics::new(context.without(name), Preparation::default()),
            name: name.clone(),
            place,
            first_level,
        }
    }

    /// All rays into a point at once: the direction is a phase.
    pub fn from_all_sides(context: &Context, name: &Name, start: &Expr) -> Self {
        let mut ray = Self::new(context, name, Some(start), &int(1));
        ray.place = start + exp(i() * ray.far.phase(None)) / level(0);
        ray
    }

    /// Only the points of the ray at which its first oscillation is at this part of a turn.
    pub fn held_at(mut self, turns: Rational) -> Self {
        self.far.preparation.held = Some(turns);
        self
    }

    /// A function of the levels, in the variable.
    pub fn in_variable(&self, expr: &Expr) -> Expr {
        at_level(expr, &self.first_level)
    }

    /// The angle of the first oscillation, if that is continuous and unbounded, so that it can be held.
    pub fn first_angle(&self) -> Option<Expr> {
        self.far.preparation.first_angle.as_ref().map(|angle| self.in_variable(angle))
    }

    /// Whether an argument so far tends to a cut or to a branch point.
    pub fn has_met_cut(&self) -> bool {
        self.far.preparation.has_met_cut
    }

    pub fn prepare(&mut self, expr: &Expr) -> Attempt<Expr> {
        self.far.prepare(&expr.at(&self.name, &self.place))
    }

    pub fn eventually(&mut self, condition: &Condition) -> Attempt<bool> {
        self.far.eventually(&condition.at(&self.name, &self.place))
    }

    /// None if the function is zero all along the end of the ray.
    pub fn dominant(&mut self, expr: &Expr) -> Attempt<Option<Dominant>> {
        let prepared = self.prepare(expr)?;
        self.far.dominant(&prepared)
    }

    pub fn limit(&mut self, expr: &Expr) -> Attempt<Limit> {
        let prepared = self.prepare(expr)?;
        match self.far.limit(&prepared)? {
            Limit::Finite(value) if has_phases(&value) => match &self.far.context.values(&value)?[..] {
                [only] if !has_phases(only) => Ok(Limit::Finite(only.clone())),
                _ => Err(Gap::Oscillation.into()),
            },
            limit => Ok(limit),
        }
    }

    /// The function, prepared, if nothing in it grows or turns faster than a power.
    fn moderate(&mut self, expr: &Expr) -> Attempt<Expr> {
        let prepared = self.prepare(expr)?;
        let is_moderate = !has_phases(&prepared) && self.far.scale(&[&level(0), &prepared])?.is_level();
        let has_scaled = prepared
            .contains(|part| part.family() == Some(Family::Scaled) && part.function() != Some(Function::Wright));
        if is_moderate && !has_scaled { Ok(prepared) } else { Err(Gap::UnboundedExponent.into()) }
    }

    /// The terms with exponents up to `order`.
    pub fn series(&mut self, expr: &Expr, order: impl Into<Rational>) -> Attempt<Puiseux> {
        let (prepared, order) = (self.moderate(expr)?, order.into());
        let scale = self.far.scale(&[&level(0), &prepared])?;
        let mut expander = self.far.expander(scale);
        let series = expander.through(&prepared, &Expr::number(&order))?;
        let term = |(exponent, coefficient): &(Expr, Fraction)| {
            Some((exponent.as_number()?.clone(), expander.write(coefficient)))
        };
        let terms: Puiseux = series.terms.iter().map(term).collect::<Option<_>>().ok_or(Gap::NoSeries)?;
        Ok(terms.into_iter().filter(|(exponent, _)| *exponent <= order).collect())
    }

    /// The exponent and the coefficient of the first term in powers of the distance. None if the function is zero.
    pub fn first_term(&mut self, expr: &Expr) -> Attempt<Option<(Expr, Expr)>> {
        let prepared = self.moderate(expr)?;
        let scale = self.far.scale(&[&level(0), &prepared])?;
        self.far.first_term(&prepared, scale)
    }
}
