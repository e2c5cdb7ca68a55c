//! What a function is like near one point.
//!
//! Its germ along a ray is continued once around the point. The point is a branch point if the germ
//! comes back changed; otherwise its series tells the rest.

use rug::Rational;

use super::Subject;
use crate::algebra::Field;
use crate::calculus::derivative::derivative;
use crate::calculus::series::{Approach, Expander, has_log, log_name};
use crate::expr::Function::*;
use crate::expr::*;
use crate::normal::factored;
use crate::outcome::{Attempt, Branching, Gap, Obstacle, Singularity};

/// How far a series is searched for a sign of branching, before the exact test.
const FIRST_ORDER: u32 = 2;

#[derive(Clone, Debug, PartialEq)]
enum Germ {
    /// With its value at the point.
    Regular(Expr),
    Singular(Singularity),
}

/// A function along one ray from a point, or out to infinity.
pub struct AlongRay<'a> {
    pub subject: &'a Subject,
    pub point: Option<&'a Expr>,
    pub direction: &'a Expr,
    pub expander: Expander,
}

impl Subject {
    /// The kind of a point, or of infinity. None if the function is analytic there, or is on a mere cut.
    pub fn classify(&self, point: Option<&Expr>, is_defined: bool) -> Attempt<Option<Singularity>> {
        let (mut germs, mut is_on_cut) = (Vec::new(), false);
        for direction in [int(1), int(-1), i(), -i()] {
            let expander = Expander::along(&self.context, &self.name, point, &direction);
            let mut probe = AlongRay { subject: self, point, direction: &direction, expander };
            germs.push(probe.germ()?);
            is_on_cut |= probe.expander.has_met_cut;
            if !is_on_cut || matches!(germs.last(), Some(Germ::Singular(Singularity::Branch(_)))) {
                break;
            }
        }
        let worst =
            germs.iter().filter_map(|germ| if let Germ::Singular(kind) = germ { Some(*kind) } else { None }).max();
        if !is_on_cut || worst >= Some(Singularity::Essential) {
            return Ok(worst.or((!is_defined).then_some(Singularity::Removable)));
        }
        let mut all_sides = Expander::new(&self.context, &self.name, Approach::Plane { centre: point.cloned() });
        let constant = self.constant_term(&mut all_sides, worst)?;
        if worst.is_some() || point.is_none() {
            return Ok(worst);
        }
        let mut agree = true;
        for pair in germs.windows(2) {
            agree &= matches!(pair, [Germ::Regular(a), Germ::Regular(b)] if self.context.is_zero(&(a - b))?.is_true());
        }
        let limit = agree.then(|| all_sides.settled(constant)).transpose()?.filter(|limit| !self.varies(limit));
        match (limit, point.filter(|_| is_defined)) {
            (Some(limit), Some(point)) => {
                Ok((!self.context.ask_zero(&(self.expr.at(&self.name, point) - limit))?)
                    .then_some(Singularity::Removable))
            }
            (Some(_), None) => Ok(Some(Singularity::Removable)),
            (None, Some(_)) => Ok(None),
            // No one value removes it, and it is no singularity of any one germ.
            (None, None) => Err(Gap::NoSeries.into()),
        }
    }

    /// The constant term from all sides. It fails if a sector between the rays may hold something worse than they met.
    fn constant_term(&self, all_sides: &mut Expander, worst: Option<Singularity>) -> Attempt<Expr> {
        let lowest = if let Some(Singularity::Pole(order)) = worst { -i64::from(order) } else { 0 };
        let series = all_sides.series(&self.expr, FIRST_ORDER)?;
        for (exponent, coefficient) in &series.terms {
            let is_worse = *exponent < lowest || !exponent.is_integer() || has_log(coefficient);
            if is_worse && !all_sides.vanishes(&all_sides.settled(coefficient.clone())?)? {
                return Err(Gap::NoSeries.into());
            }
        }
        Ok(series.coefficient(0))
    }
}

impl AlongRay<'_> {
    fn germ(&mut self) -> Attempt<Germ> {
        let expr = &self.subject.expr;
        let series = match self.expander.series(expr, FIRST_ORDER) {
            Err(Obstacle::Gap(Gap::UnboundedExponent | Gap::NoSeries)) => None,
            other => Some(other?),
        };
        let mut branching = None;
        for (exponent, coefficient) in series.iter().flat_map(|series| &series.terms) {
            let slope = derivative(coefficient, &log_name(), false).filter(|_| has_log(coefficient));
            if slope.map_or(Ok(false), |slope| self.expander.vanishes(&slope).map(|is_zero| !is_zero))? {
                return Ok(Germ::Singular(Singularity::Branch(Some(Branching::Logarithmic))));
            }
            if !exponent.is_integer() && !self.expander.vanishes(coefficient)? {
                branching = Some(Branching::Algebraic);
            }
        }
        let (turned, has_logarithm) = self.turned(expr)?;
        if branching.is_some() || self.differs(&turned)? {
            return Ok(Germ::Singular(Singularity::Branch((!has_logarithm).then_some(Branching::Algebraic))));
        }
        let Some(series) = series else {
            return if self.depends_on_growth(expr)? {
                Ok(Germ::Singular(Singularity::Essential))
            } else {
                Err(Gap::NoSeries.into())
            };
        };
        for (exponent, coefficient) in series.terms.range(..Rational::new()) {
            if !self.expander.vanishes(coefficient)? {
                return Ok(Germ::Singular(Singularity::Pole(
                    (-exponent.clone()).numer().to_u32().ok_or(Gap::NoSeries)?,
                )));
            }
        }
        Ok(Germ::Regular(series.coefficient(0)))
    }

    /// The expression after one turn around the point, and whether a logarithm or an irrational power changed.
    fn turned(&mut self, expr: &Expr) -> Attempt<(Expr, bool)> {
        if !self.subject.varies(expr) {
            return Ok((expr.clone(), false));
        }
        let (argument, power) = match expr.kind() {
            Kind::Call(Log, arguments) => (&arguments[0], None),
            Kind::Power(base, power) if power.as_integer().is_none() && self.subject.varies(base) => {
                (base, Some(power))
            }
            Kind::Call(function, arguments) if function.is_multivalued() => {
                return self.turned(&function.definition(arguments).ok_or(Gap::NoSeries)?);
            }
            _ => {
                let operands = expr.operands().map(|operand| self.turned(operand)).collect::<Attempt<Vec<_>>>()?;
                let has_logarithm = operands.iter().any(|(_, has_logarithm)| *has_logarithm);
                return Ok((
                    expr.with_operands(operands.into_iter().map(|(operand, _)| operand).collect()),
                    has_logarithm,
                ));
            }
        };
        let (inner, inner_logarithm) = self.turned(argument)?;
        let (order, coefficient) = self.expander.first_term(argument)?.ok_or(Gap::NoSeries)?;
        if has_log(&coefficient) {
            return Err(Gap::NoSeries.into());
        }
        // The argument turns `order` times. What is left of its change is near 1, and has the principal logarithm.
        let turn = two_pi_i() * &order;
        let change =
            if inner == *argument && order.is_integer() { turn } else { &turn + log(inner / argument * exp(-&turn)) };
        let Some(power) = power else { return Ok((expr + change, inner_logarithm || order != 0)) };
        let (new_power, power_logarithm) = self.turned(power)?;
        let is_irrational = order != 0 && power.as_number().is_none();
        let factor = self.subject.context.normal(&exp(&new_power * change))?;
        Ok((argument.pow(new_power) * factor, inner_logarithm || power_logarithm || is_irrational))
    }

    /// Whether the germ is changed by the turn.
    fn differs(&mut self, turned: &Expr) -> Attempt<bool> {
        let Subject { expr, context, .. } = self.subject;
        let change = context.collect(turned - expr)?;
        if change.is(0) {
            return Ok(false);
        }
        self.expander.has_met_cut = true;
        if self.subject.decide_on_ray(self.point, self.direction, &change.differs_from(0))?.is_false() {
            return Ok(false);
        }
        match self.expander.first_term(&change) {
            Ok(first) => Ok(first.is_some()),
            Err(obstacle @ (Obstacle::Stop(_) | Obstacle::Depends(_))) => Err(obstacle),
            // With no series, only a change that is nowhere zero near the point counts.
            Err(gap) => self.is_nonzero(&change)?.then_some(true).ok_or(gap),
        }
    }

    /// Whether each factor of an expression is an exponential, a power, or has a first term.
    fn is_nonzero(&mut self, expr: &Expr) -> Attempt<bool> {
        for factor in factored(expr, &self.subject.context.budget)?.factors() {
            let base = factor.split_exponent().0;
            let has_term = base.argument_of(Exp).is_some() || matches!(self.expander.first_term(&base), Ok(Some(_)));
            if !has_term && !self.depends_on_growth(&base)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
