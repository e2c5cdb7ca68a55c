//! Series that are true from all sides of a point.
//!
//! With t the offset from the point, log u = log(c·tᵉ) + log(1 + small) + 2πi·ppe(c·tᵉ, 1 + small). So a coefficient may
//! hold log t, and functions of the variable that are constant between cuts.

use super::expand::{Expander, Frame, Head};
use super::taylor::regular_form;
use crate::algebra::coefficients_in;
use crate::calculus::kernels::{is_meromorphic, line};
use crate::expr::{
    Condition, Expr, Function, Kind, Name, Pieces, Special, abs, elementary_polylog, exp, int, log, polylog_inverted,
    small_order, two_pi_i,
};
use crate::outcome::{Attempt, Gap};
use crate::regions::Context;
use crate::simplify::correction;

/// The name of the unknown that stands for log t.
pub fn log_name() -> Name {
    "#log".into()
}

fn has_log(expr: &Expr) -> bool {
    expr.depends_on(&log_name())
}

pub struct Plane {
    context: Context,
    name: Name,
    /// None at infinity.
    centre: Option<Expr>,
}

impl Plane {
    pub fn expander(context: &Context, name: &Name, centre: Option<&Expr>) -> Expander<Self> {
        Expander::new(context, Self { context: context.clone(), name: name.clone(), centre: centre.cloned() })
    }

    /// t to a power, in the variable.
    pub fn offset(&self, exponent: &Expr) -> Expr {
        let z = Expr::variable(self.name.clone());
        self.centre.as_ref().map_or_else(|| z.pow(-exponent), |centre| (&z - centre).pow(exponent))
    }

    /// log t, in the variable.
    pub fn log_of_offset(&self) -> Expr {
        let z = Expr::variable(self.name.clone());
        self.centre.as_ref().map_or_else(|| -log(&z), |centre| log(&z - centre))
    }

    /// The one value that a piecewise constant has near the point, or else itself.
    pub fn settled(&self, step: Expr) -> Attempt<Expr> {
        if has_log(&step) {
            return Ok(step);
        }
        if !step.depends_on(&self.name) {
            return Ok(self.context.normal(&step)?);
        }
        let only = |near: &Context| {
            Ok(Some(near.values(&step)?).filter(|values| values.len() == 1).and_then(|mut values| values.pop()))
        };
        let value = self.context.near(&abs(self.offset(&int(1))), only)?;
        Ok(value.filter(|value| !value.depends_on(&self.name)).unwrap_or(step))
    }

    /// The first term as an expression that needs no series, and the turns that its logarithm lacks.
    fn turns(&self, argument: &Expr, head: &Head) -> Attempt<(Expr, Expr)> {
        if has_log(&head.coefficient) {
            return Err(Gap::NoSeries.into());
        }
        let first = &head.coefficient * self.offset(&head.exponent);
        if head.small.floor().is_none() || (head.exponent.is(0) && self.context.decide(&first.below(0))?.is_false()) {
            return Ok((first, int(0)));
        }
        let turns = Function::Ppe.call(vec![first.clone(), self.context.collect(argument / &first)?]);
        Ok((first, self.settled(turns)?))
    }

    /// Whether a condition holds near the point.
    fn holds(&self, condition: &Condition) -> Attempt<bool> {
        match condition.variables().contains(&self.name) {
            true => Ok(self
                .context
                .decide_near(&abs(self.offset(&int(1))), condition)?
                .decided()
                .map_err(|_| Gap::NoSeries)?),
            false => self.context.ask(condition),
        }
    }
}

impl Frame for Plane {
    fn involves(&self, expr: &Expr) -> bool {
        expr.depends_on(&self.name)
    }

    fn variable(&self) -> (Expr, i64) {
        self.centre.clone().map_or((int(0), -1), |centre| (centre, 1))
    }

    fn vanishes(&mut self, coefficient: &Expr) -> Attempt<bool> {
        for part in coefficients_in(coefficient, &log_name(), &self.context.budget)?.ok_or(Gap::NoSeries)?.iter().rev()
        {
            if !self.context.ask_zero(part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// exp(q·log t) is a power of t.
    fn exponential(&mut self, exponent: &Expr) -> Attempt<(Expr, Expr)> {
        let [start, slope] = line(exponent, &log_name()).ok_or(Gap::NoSeries)?;
        let slope = self.context.collect(slope)?;
        if self.involves(&slope) { Err(Gap::NoSeries.into()) } else { Ok((self.context.normal(&exp(start))?, slope)) }
    }

    fn logarithm(&mut self, argument: &Expr, head: &Head) -> Attempt<Expr> {
        let (first, turns) = self.turns(argument, head)?;
        let own = self.settled(log(first) - self.log_of_offset() * &head.exponent)?;
        Ok(own + two_pi_i() * turns + Expr::variable(log_name()) * &head.exponent)
    }

    fn power(&mut self, base: &Expr, head: &Head, power: &Expr) -> Attempt<Expr> {
        let (first, turns) = self.turns(base, head)?;
        let own = first.pow(power) / self.offset(&power.expanded_product(&head.exponent));
        Ok(self.settled(own)? * self.settled(correction(power, &turns))?)
    }

    fn other_form(&mut self, call: &Expr, point: Option<&Expr>) -> Attempt<Option<Expr>> {
        let Kind::Call(function, arguments) = call.kind() else {
            for (value, when) in call.pieces().into_iter().flat_map(Pieces::iter) {
                if self.holds(when)? {
                    return Ok(Some(value.clone()));
                }
            }
            return Ok(None);
        };
        let (order, u) = Special::split(arguments);
        if function.at_zero().is_some()
            && !self.context.decide_near(&abs(self.offset(&int(1))), &u.equals(0))?.is_false()
            && !is_meromorphic(u, &self.name)
        {
            return Err(Gap::NoSeries.into());
        }
        match (point, function.special()) {
            _ if *function == Function::Unwind => Ok(Some((u - log(exp(u))) / two_pi_i())),
            _ if matches!(function, Function::Abs | Function::Floor | Function::Conj) => {
                let near = self.context.near(&abs(self.offset(&int(1))), |near| {
                    Ok(Some(near.values(call)?).filter(|values| values.len() == 1))
                })?;
                Ok(near
                    .and_then(|mut values| values.pop())
                    .filter(|value| !value.contains(|part| part.function() == Some(*function))))
            }
            (Some(point), _) if has_log(point) => function.definition(arguments).map(Some).ok_or(Gap::NoSeries.into()),
            (Some(point), Some(Special::LambertW)) => {
                let argument = Special::LambertW.cut_argument(&order, point).ok_or(Gap::NoSeries)?;
                if self.context.ask(&argument.below(0))? { Err(Gap::CutAtPoint.into()) } else { Ok(None) }
            }
            (Some(point), _) => regular_form(call, point, &self.context),
            (None, Some(Special::Polylog)) => {
                let inverted = small_order(&order).filter(|order| *order > 1).map(|order| polylog_inverted(order, u));
                inverted.or_else(|| elementary_polylog(&order, u)).map(Some).ok_or(Gap::NoSeries.into())
            }
            (None, Some(_)) => Err(Gap::UnboundedExponent.into()),
            (None, None) => Ok(function.definition(arguments)),
        }
    }

    fn admit(&mut self, expr: &Expr) -> Attempt<Expr> {
        Ok(expr.clone())
    }

    fn settle(&mut self, value: Expr) -> Attempt<Expr> {
        Ok(self.context.normal(&value)?)
    }
}
