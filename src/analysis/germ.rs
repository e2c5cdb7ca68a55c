//! What a function is like near one point.
//!
//! Its germ along a ray is continued once around the point. The point is a branch point if the germ
//! comes back changed; otherwise its series tells the rest.

use rug::Rational;

use super::derivative::derivative;
use super::series::{Attempt, Expander, Snag, has_log};
use super::{Branching, Singularity, Subject, at};
use crate::expr::Function::*;
use crate::expr::*;
use crate::numeric::Evaluator;

/// How far a series is searched for a sign of branching, before the exact test.
const FIRST_ORDER: u32 = 2;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Germ {
    /// With its value at the point.
    Regular(Expr),
    Singular(Singularity),
}

struct Probe<'a> {
    subject: &'a Subject<'a>,
    point: Option<&'a Expr>,
    direction: &'a Expr,
    expander: Expander<'a>,
}

impl Subject<'_> {
    /// The kind of a point, or of infinity. None if the function is analytic there, or is on a mere cut.
    pub(super) fn classify(&self, point: Option<&Expr>, is_defined: bool) -> Attempt<Option<Singularity>> {
        let mut germs = Vec::new();
        for direction in [int(1), int(-1), i(), -i()] {
            let expander = Expander::along(&self.ground, &self.name, point, &direction);
            let mut probe = Probe { subject: self, point, direction: &direction, expander };
            germs.push(probe.germ()?);
            if !probe.expander.has_met_cut || matches!(germs.last(), Some(Germ::Singular(Singularity::Branch(_)))) {
                break;
            }
        }
        let worst =
            germs.iter().filter_map(|germ| if let Germ::Singular(kind) = germ { Some(*kind) } else { None }).max();
        if worst.is_some() || is_defined {
            return Ok(worst);
        }
        for pair in germs.windows(2) {
            if let [Germ::Regular(a), Germ::Regular(b)] = pair
                && self.ground.is_zero(&(a - b))? != Some(true)
            {
                // No one value removes it, and it is no singularity of any one germ.
                return Err(Snag::Unsupported);
            }
        }
        Ok(Some(Singularity::Removable))
    }
}

impl Probe<'_> {
    fn germ(&mut self) -> Attempt<Germ> {
        let expr = &self.subject.expr;
        let series = match self.expander.series(expr, FIRST_ORDER) {
            Err(Snag::Essential | Snag::Unsupported) => None,
            other => Some(other?),
        };
        let mut branching = None;
        for (exponent, coefficient) in series.iter().flat_map(|series| &series.terms) {
            let slope = derivative(coefficient, &"#log".into(), false).filter(|_| has_log(coefficient));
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
            return if self.is_essential()? {
                Ok(Germ::Singular(Singularity::Essential))
            } else {
                Err(Snag::Unsupported)
            };
        };
        for (exponent, coefficient) in series.terms.range(..Rational::new()) {
            if !self.expander.vanishes(coefficient)? {
                return Ok(Germ::Singular(Singularity::Pole(
                    (-exponent.clone()).numer().to_u32().ok_or(Snag::Unsupported)?,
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
                return self.turned(&function.definition(arguments).ok_or(Snag::Unsupported)?);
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
        let (order, coefficient) = self.expander.first_term(argument)?.ok_or(Snag::Unsupported)?;
        if has_log(&coefficient) {
            return Err(Snag::Unsupported);
        }
        // The argument turns `order` times. What is left of its change is near 1, and has the principal logarithm.
        let turn = two_pi_i() * &order;
        let change =
            if inner == *argument && order.is_integer() { turn } else { &turn + log(inner / argument * exp(-&turn)) };
        let Some(power) = power else { return Ok((expr + change, inner_logarithm || order != 0)) };
        let (new_power, power_logarithm) = self.turned(power)?;
        let is_irrational = order != 0 && power.as_number().is_none();
        let factor = self.subject.ground.normal(&exp(&new_power * change))?;
        Ok((argument.pow(new_power) * factor, inner_logarithm || power_logarithm || is_irrational))
    }

    /// The variable at the parameter t along the ray.
    fn place(&self, t: &Expr) -> Expr {
        self.point.map_or_else(|| self.direction / t, |point| point + self.direction * t)
    }

    /// Whether the germ is changed by the turn.
    fn differs(&mut self, turned: &Expr) -> Attempt<bool> {
        let Subject { expr, ground, name, .. } = self.subject;
        let change = ground.collect(turned - expr)?;
        if change.is(0) {
            return Ok(false);
        }
        self.expander.has_met_cut = true;
        let (t, near) = ground.without(name).with_small_parameter();
        let along = at(&change, name, &self.place(&t));
        if near.given(&along.domain()).proves(&along.equals(0))? {
            return Ok(false);
        }
        match self.expander.first_term(&change) {
            Ok(first) => Ok(first.is_some()),
            Err(Snag::Stop(stop)) => Err(stop.into()),
            // With no series, only a change that is nowhere zero near the point counts.
            Err(snag) => self.is_nonzero(&change)?.then_some(true).ok_or(snag),
        }
    }

    /// Whether each factor of an expression is an exponential, a power, or has a first term.
    fn is_nonzero(&mut self, expr: &Expr) -> Attempt<bool> {
        for factor in crate::normal::factored(expr, self.subject.ground.budget)?.factors() {
            let base = factor.split_exponent().0;
            let has_term = base.argument_of(Exp).is_some() || matches!(self.expander.first_term(&base), Ok(Some(_)));
            if !has_term && !self.depends_on_growth(&base)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_essential(&mut self) -> Attempt<bool> {
        self.depends_on_growth(&self.subject.expr.clone())
    }

    /// Exponentials of different unbounded terms are independent over functions that have series. So an
    /// expression grows or oscillates without bound if it changes when those terms alone are changed.
    fn depends_on_growth(&mut self, expr: &Expr) -> Attempt<bool> {
        let (s, name) = (Expr::variable("#growth"), &self.subject.name);
        let mut changes: Vec<(Expr, Expr)> = Vec::new();
        for part in expr.subexpressions().into_iter().filter(|part| self.subject.varies(part)) {
            let is_wild = |operand: &Expr| operand.contains(|inner| changes.iter().any(|(wild, _)| wild == inner));
            let argument = match part.kind() {
                Kind::Call(function, arguments) if (Sin..=Csch).contains(function) || *function == Exp => &arguments[0],
                Kind::Power(base, power) if !self.subject.varies(base) => power,
                Kind::Call(..) if is_wild(&part) => return Ok(false),
                Kind::Power(_, power) if power.as_integer().is_none() && is_wild(&part) => return Ok(false),
                _ => continue,
            };
            if is_wild(argument) {
                continue;
            }
            let series = self.expander.series(argument, 0)?;
            let parameter = self.point.map_or_else(
                || self.direction / self.subject.variable(),
                |point| (self.subject.variable() - point) / self.direction,
            );
            let large = series
                .terms
                .range(..Rational::new())
                .map(|(power, coefficient)| coefficient * (s.pow(power) - parameter.pow(power)));
            let shift = Expr::sum(large);
            if !shift.is(0) && !has_log(&shift) {
                changes.push((
                    part.clone(),
                    part.map_operands(|operand| if operand == argument { operand + &shift } else { operand.clone() }),
                ));
            }
        }
        let freed =
            expr.replace(&|part| changes.iter().find(|(wild, _)| wild == part).map(|(_, changed)| changed.clone()));
        let mut sample = at(&freed, name, &self.place(&ratio(1, 7)));
        for parameter in sample.variables().iter().filter(|parameter| &***parameter != "#growth") {
            if !self.subject.ground.proves(&Expr::variable(parameter.clone()).has(Property::Integer))? {
                return Ok(false);
            }
            sample = at(&sample, parameter, &int(3));
        }
        let [first, second] = [ratio(3, 5), ratio(4, 5)].map(|value| at(&sample, &"#growth".into(), &value));
        Ok(!Evaluator::for_constants(self.subject.ground.budget).ball(&(first - second), 256)?.contains_zero())
    }
}
