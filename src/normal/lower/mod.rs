//! From expressions to fractions.

mod lift;
mod parts;
mod rational;
mod restate;
mod trigonometric;

use super::tower::{Entry, I, PI, Run, Tower};
use crate::algebra::{Fraction, Generators};
use crate::base::Stop;
use crate::expr::{Constant, Cut, Expr, Function, Kind, Meaning, Primitive};
use crate::kernel::Polynomial;

pub use rational::{as_waves, eliminate_roots, factored, rearranged};
pub use trigonometric::with_tangents;

/// Up to this many terms are added in turn.
const SHORT_SUM: usize = 16;

impl Tower<'_> {
    /// The normal form of an expression that is defined on the region.
    pub fn value(&mut self, expr: &Expr) -> Run<Fraction> {
        if let Some(number) = expr.as_number() {
            return Ok(Fraction::number(number));
        }
        if let Some(known) = self.values.get(expr) {
            return Ok(known.clone());
        }
        self.budget.spend(4)?;
        let value = match self.signature.changes.get(expr) {
            Some(changed) => self.value(changed)?,
            None => self.lower(expr)?,
        };
        self.record_power(expr, &value)?;
        self.values.insert(expr.clone(), value.clone());
        Ok(value)
    }

    fn lower(&mut self, expr: &Expr) -> Run<Fraction> {
        match expr.kind() {
            Kind::Number(number) => Ok(Fraction::number(number)),
            Kind::Constant(Constant::I) => Ok(Fraction::generator(I)),
            Kind::Constant(Constant::Pi) => Ok(Fraction::generator(PI)),
            Kind::Variable(name) => self.variable(name, false),
            Kind::Sum(terms) => self.sum(terms),
            Kind::Product(factors) => factors.iter().try_fold(Polynomial::one().into(), |product, factor| {
                let factor = self.value(factor)?;
                self.multiply(&product, &factor)
            }),
            Kind::Power(base, exponent) => self.power(base, exponent),
            Kind::Call(function, arguments) => self.call(*function, arguments),
            Kind::RootOf(root) => self.named_root(expr, root),
            Kind::Piecewise(pieces) => {
                for (value, when) in pieces.iter() {
                    if self.holds(when)? {
                        return self.value(value);
                    }
                }
                Err(Stop::Undecided.into())
            }
        }
    }

    /// By halves, so that a long sum is not copied once for each term.
    fn sum(&mut self, terms: &[Expr]) -> Run<Fraction> {
        let (left, right) = match terms {
            [only] => return self.value(only),
            _ => terms.split_at(if terms.len() > SHORT_SUM { terms.len() / 2 } else { terms.len() - 1 }),
        };
        let (left, right) = (self.sum(left)?, self.sum(right)?);
        self.add(&left, &right)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Run<Fraction> {
        let (value, power) = (self.value(base)?, self.value(exponent)?);
        let number = power.as_number();
        if let Some(whole) = number.as_ref().filter(|number| number.is_integer()) {
            return self.raise(&value, whole.numer());
        }
        let may_vanish = !number.as_ref().is_some_and(|number| number.is_negative());
        self.oblige_cut(&value, Cut::NEGATIVE_AXIS)?;
        if may_vanish && self.while_guarded(&value, |tower| tower.is_zero(&value))? {
            return Ok(Fraction::number(u8::from(self.is_zero(&power)?)));
        }
        if let Some(number) = number {
            return self.rational_power(&value, &number);
        }
        // A whole exponent does not mind which logarithm it gets.
        let logarithm =
            if self.is_whole(&power) { self.any_logarithm(&value)? } else { self.principal_logarithm(&value)? };
        let logarithm = self.materialise(&logarithm)?;
        self.exp(&self.multiply(&logarithm, &power)?)
    }

    fn call(&mut self, function: Function, arguments: &[Expr]) -> Run<Fraction> {
        let argument = self.value(&arguments[0])?;
        if let Some(cut) = function.cut() {
            if !(cut.spares_real_axis() && arguments[0].is_plainly_real()) {
                self.oblige_cut(&argument, cut)?;
            }
            return self.while_guarded(&argument, |tower| tower.apply(function, arguments, &argument));
        }
        self.apply(function, arguments, &argument)
    }

    fn apply(&mut self, function: Function, arguments: &[Expr], argument: &Fraction) -> Run<Fraction> {
        if let Some(value) = function.at_zero()
            && self.is_zero(argument)?
        {
            self.record(|| Entry::AtZero(function.call(arguments.to_vec())));
            return self.value(&value);
        }
        let primitive = match function.meaning(arguments) {
            _ if function == Function::Unwind => return self.unwinding_number(argument),
            Meaning::Primitive(primitive) => primitive,
            Meaning::Defined(definition) => {
                self.record(|| Entry::Defined {
                    call: function.call(arguments.to_vec()),
                    definition: definition.clone(),
                });
                return self.value(&definition);
            }
        };
        match primitive {
            Primitive::Special(special) => self.special(special, arguments),
            Primitive::Exp => self.exp(argument),
            Primitive::Conj => self.conjugate(argument),
            Primitive::Abs => self.modulus(argument),
            Primitive::Log => self.principal_logarithm(argument).and_then(|logarithm| self.materialise(&logarithm)),
            Primitive::Floor if self.conjugate(argument)? == *argument => self.floor(argument),
            Primitive::Floor => {
                let turned = self.divide(argument, &Fraction::generator(I))?;
                let (real, imaginary) = (self.floor(argument)?, self.floor(&turned)?);
                self.add(&real, &self.multiply(&imaginary, &Fraction::generator(I))?)
            }
        }
    }

    /// Runs `job` on what follows continuously from the position of `argument`, which is held invariant if it is local.
    fn while_guarded<T>(&mut self, argument: &Fraction, job: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        let is_local = self.is_local(argument.generators());
        let before = std::mem::replace(&mut self.is_guarded, is_local);
        let result = job(self);
        self.is_guarded = before;
        result
    }
}
