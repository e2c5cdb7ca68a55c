//! Special functions as generators, each keyed by the normal form of its argument.
//!
//! A new call is first carried, by its function's own equations, to calls that the tower has. So two calls that those
//! equations tie together are never both generators.

mod gamma;
mod integrals;
mod lambert;
mod polylog;

use super::tower::{Generator, Role, Run, Sort, Tower};
use crate::algebra::{Fraction, Generators};
use crate::expr::{
    Expr, Function, Property, Special, cos, elementary_zeta, euler, exp, floor, gamma, int, log, pi, sin, zeta,
};
use crate::kernel::{Polynomial, VariableSet};
use rug::Rational;

#[derive(Clone)]
pub struct SpecialCall {
    pub special: Special,
    pub order: Expr,
    pub argument: Fraction,
    /// The argument as it was written, whose value the tower has.
    pub written: Expr,
}

impl Tower<'_> {
    pub fn special(&mut self, special: Special, arguments: &[Expr]) -> Run<Fraction> {
        let (order, written) = Special::split(arguments);
        let (order, argument) = (self.value(&order)?, self.value(written)?);
        let used = order.generators() | argument.generators();
        let call = SpecialCall { special, order: self.lift_plainly(&order), argument, written: written.clone() };
        let slot = match self.known_special(&call, &call.argument) {
            Some(slot) => slot,
            None => match self.reduction(&call)? {
                Some(formula) => return self.value(&formula),
                None => self.adjoin_special(&call, used)?,
            },
        };
        Ok(Fraction::generator(slot))
    }

    /// The generators that are calls of the same function, of the same order.
    fn siblings(&self, call: &SpecialCall) -> Vec<(usize, SpecialCall)> {
        let sibling = |(slot, generator): (usize, &Generator)| match &generator.role {
            Role::Special(own) if own.special == call.special && own.order == call.order => {
                Some((slot, (**own).clone()))
            }
            _ => None,
        };
        self.generators.iter().enumerate().filter_map(sibling).collect()
    }

    fn known_special(&self, call: &SpecialCall, argument: &Fraction) -> Option<usize> {
        self.siblings(call).into_iter().find(|(_, own)| own.argument == *argument).map(|(slot, _)| slot)
    }

    /// The call of a function that a polynomial is, up to a constant factor.
    fn as_call_of(&self, special: Special, polynomial: &Polynomial) -> Option<SpecialCall> {
        let slot = polynomial
            .variables()
            .iter()
            .next()
            .filter(|slot| polynomial.primitive() == Polynomial::variable(*slot))?;
        match &self.generators[slot].role {
            Role::Special(call) if call.special == special => Some((**call).clone()),
            _ => None,
        }
    }

    /// exp(`multiple`·`direction`), if the direction is a special function whose exponential is known.
    pub fn exp_of_special(&mut self, direction: &Fraction, multiple: &Rational) -> Run<Option<Fraction>> {
        if direction.as_term().is_none_or(|(coefficient, _)| coefficient != 1) {
            return Ok(None);
        }
        match self.as_call_of(Special::LogGamma, &direction.numerator) {
            Some(call) if multiple.is_integer() => self.value(&gamma(call.written).pow(multiple)).map(Some),
            _ => self.exp_of_lambert(direction, multiple),
        }
    }

    /// The call in terms of what the tower has, or of simpler calls.
    fn reduction(&mut self, call: &SpecialCall) -> Run<Option<Expr>> {
        let (u, number) = (&call.written, call.argument.as_number().map(Expr::number));
        Ok(match call.special {
            Special::Gamma | Special::LogGamma | Special::Polygamma => self.reduce_gamma(call)?,
            Special::Polylog => self.reduce_polylog(call)?,
            Special::LambertW => self.reduce_lambert(call)?,
            Special::Erf | Special::Ein if call.argument.is_nil() => Some(int(0)),
            Special::Erf => call.argument.numerator.leads_with_minus().then(|| -Function::Erf.of(-u)),
            Special::Ein => None,
            Special::Stieltjes => call.argument.is_nil().then(euler),
            Special::Zeta if call.order.is(1) && call.argument.is_nil() => Some(-log(2 * pi()) / 2),
            Special::Zeta if !call.order.is(0) => None,
            Special::Zeta => match number.as_ref().and_then(elementary_zeta) {
                None => self.reflected_zeta(call)?,
                value => value,
            },
        })
    }

    /// ζ(u) by ζ(1 − u), if the tower has that (DLMF 25.4.1 and 25.4.2).
    fn reflected_zeta(&mut self, call: &SpecialCall) -> Run<Option<Expr>> {
        let (u, mirror) = (&call.written, self.subtract(&Fraction::number(1), &call.argument)?);
        let Some(slot) = self.known_special(call, &mirror) else { return Ok(None) };
        if !self.holds(&u.has(Property::Integer).and(&u.above(0)))? {
            return Ok(Some((2 * pi()).pow(u) / pi() * sin(pi() * u / 2) * gamma(1 - u) * zeta(1 - u)));
        }
        if self.holds(&u.has(Property::Even))? {
            return Ok(Some((2 * pi()).pow(u) * zeta(1 - u) / (2 * cos(pi() * u / 2) * gamma(u))));
        }
        // The other is a trivial zero, and says nothing of this one.
        self.zeros.insert(Polynomial::variable(slot));
        Ok(None)
    }

    fn is_real_by_form(&mut self, value: &Fraction) -> Run<bool> {
        Ok(self.conjugate(value)? == *value)
    }

    fn adjoin_special(&mut self, call: &SpecialCall, used: VariableSet) -> Run<usize> {
        let meaning = call.special.of(&call.order, self.restate_plainly(&call.argument)?);
        let is_real = self.is_real_by_form(&call.argument)?
            && self.holds(&call.special.real_where(&call.order, &call.written))?;
        let sort = if is_real { Sort::Real } else { Sort::Complex };
        let slot = self.adjoin(Generator::new(Role::Special(Box::new(call.clone())), meaning, sort), used)?;
        if call.special == Special::LambertW {
            self.add_lambert_base(slot, call)?;
        }
        Ok(slot)
    }

    /// A simpler real expression with the sign of a value, if that is linear in a special function that shows it.
    pub fn special_sign(&self, value: &Fraction) -> Option<Expr> {
        let is_real = self.all(value.generators(), |generator| generator.sort != Sort::Complex);
        let scale = value.denominator.as_integer().filter(|_| is_real)?;
        let (call, slope, level) = self.solved_for_special(&value.numerator)?;
        let u = &call.written;
        let own = match call.special {
            Special::LambertW if call.order.is(0) => Expr::either(level.below(-1), 1, u - &level * exp(&level)),
            Special::LambertW if call.order.is(-1) => Expr::either(level.above(-1), -1, &level * exp(&level) - u),
            Special::Gamma if level.is(0) => Expr::either(u.above(0), 1, int(-1).pow(floor(u))),
            Special::Erf if level.is(0) => u.clone(),
            Special::Erf if level.is(1) || level.is(-1) => -level,
            _ => return None,
        };
        Some(own * slope * Expr::number(scale))
    }

    /// A polynomial as slope·(call − level), for a constant slope that is one term and a level with no special function.
    fn solved_for_special(&self, polynomial: &Polynomial) -> Option<(SpecialCall, Expr, Expr)> {
        let special = |slot: usize| match &self.generators[slot].role {
            Role::Special(call) => Some((slot, call)),
            _ => None,
        };
        let [(slot, call)] = polynomial.variables().iter().filter_map(special).collect::<Vec<_>>()[..] else {
            return None;
        };
        let slope = polynomial.coefficient(slot, 1);
        let is_plain =
            polynomial.degree(slot) == 1 && self.is_constant(slope.variables()) && self.is_known_nonzero(&slope);
        let slope = is_plain.then(|| self.lift_polynomial(&slope))?;
        let level = -self.lift_polynomial(&polynomial.coefficient(slot, 0)) / &slope;
        Some(((**call).clone(), slope, level))
    }
}
