//! Undoing one function, with the condition under which its principal branch allows it.

use super::Progression;
use super::candidates::{Candidates, Route};
use crate::base::Stop;
use crate::calculus::depends;
use crate::expr::Function::*;
use crate::expr::*;
use crate::outcome::{Family, Place};

impl Route<'_> {
    /// Solves `inner` = each offset + `period`·n.
    fn periodic(&self, inner: &Expr, offsets: &[Expr], period: Expr, found: &mut Candidates) -> Result<(), Stop> {
        let index = Name::from(format!("#index{}", self.fresh.replace(self.fresh.get() + 1)));
        let ground = self.ground.with_integers(std::slice::from_ref(&index));
        let route =
            Self { ground, indices: [&self.indices[..], std::slice::from_ref(&index)].concat(), ..self.clone() };
        let mut progressions = Vec::new();
        for offset in offsets {
            match self.ground.plain(&offset.domain())? {
                Condition::Constant(false) => {}
                _ => progressions.push(Progression { start: self.ground.normal(offset)?, step: period.clone() }),
            }
        }
        for progression in self.ground.merge_progressions(progressions)? {
            let value = &progression.start + &progression.step * Expr::variable(index.clone());
            route.requiring(progression.start.domain()).equate(inner, &value, found)?;
        }
        Ok(())
    }

    fn equate(&self, inner: &Expr, value: &Expr, found: &mut Candidates) -> Result<(), Stop> {
        if inner.as_variable().is_some() {
            self.invert(inner, value, found)
        } else {
            self.solve(&(inner - value), found)
        }
    }

    /// Solves `kernel` = `value`.
    pub fn invert(&self, kernel: &Expr, value: &Expr, found: &mut Candidates) -> Result<(), Stop> {
        let checked = |inner: &Expr, preimage: Expr, image: &dyn Fn(&Expr) -> Expr| {
            let condition = self.ground.given(&self.outer_condition()).plain(&image(&preimage).equals(value))?;
            Ok::<_, Stop>((condition != Condition::FALSE).then(|| (self.requiring(condition), inner.clone(), preimage)))
        };
        let step = match kernel.kind() {
            Kind::Variable(_) => {
                let when = value.domain().and(&self.when.substitute(&[(self.name.clone(), value.clone())]));
                found.families.push(Family {
                    at: Place::Finite(value.clone()),
                    indices: self.indices.clone(),
                    when,
                    kind: None,
                });
                return Ok(());
            }
            Kind::Power(base, power) if !depends(power, &self.name) => match power.as_number() {
                Some(number) if *number.numer() == 1 => checked(base, value.pow(power.recip()), &|u| u.pow(power))?,
                Some(number) => {
                    let wider = base.pow(Expr::number(number.numer())) - value.pow(Expr::number(number.denom()));
                    return self.requiring(kernel.equals(value)).solve(&wider, found);
                }
                None => return self.requiring(kernel.equals(value)).power_equation(base, power, value, found),
            },
            Kind::Power(base, power) => return self.power_equation(base, power, value, found),
            Kind::Call(function, arguments) => {
                let (u, turn) = (&arguments[0], 2 * pi());
                let direct = Function::all().find(|direct| function.name().strip_prefix('a') == Some(direct.name()));
                match function {
                    Exp => return self.periodic(u, &[log(value)], two_pi_i(), found),
                    Sin => return self.periodic(u, &[asin(value), pi() - asin(value)], turn, found),
                    Cos => return self.periodic(u, &[acos(value), -acos(value)], turn, found),
                    Tan => return self.periodic(u, &[atan(value)], pi(), found),
                    Cot => return self.periodic(u, &[Acot.of(value)], pi(), found),
                    Sinh => return self.periodic(u, &[asinh(value), pi() * i() - asinh(value)], two_pi_i(), found),
                    Cosh => return self.periodic(u, &[acosh(value), -acosh(value)], two_pi_i(), found),
                    Tanh => return self.periodic(u, &[atanh(value)], pi() * i(), found),
                    Coth => return self.periodic(u, &[Acoth.of(value)], pi() * i(), found),
                    Sec | Csc | Sech | Csch => {
                        return self.solve(&(function.definition(arguments).ok_or(Stop::Undecided)? - value), found);
                    }
                    Log => checked(u, exp(value), &|u| log(u))?,
                    _ if (Asin..=Acsch).contains(function) && direct.is_some() => {
                        checked(u, direct.unwrap_or(Exp).of(value), &|u| function.of(u))?
                    }
                    _ if function.is_multivalued() && function.at_zero().is_none() && *function != Atan2 => {
                        return self.solve(&(function.definition(arguments).ok_or(Stop::Undecided)? - value), found);
                    }
                    _ => {
                        self.degenerate(&(kernel - value), found);
                        None
                    }
                }
            }
            _ => None,
        };
        step.map_or(Ok(()), |(route, inner, preimage)| route.equate(&inner, &route.ground.normal(&preimage)?, found))
    }

    /// base^power = value, as power·log(base) = log(value) + 2πi·n, or at a zero of the base.
    fn power_equation(&self, base: &Expr, power: &Expr, value: &Expr, found: &mut Candidates) -> Result<(), Stop> {
        if depends(base, &self.name) {
            self.requiring(base.pow(power).equals(value)).solve(base, found)?;
        } else {
            // 0^power is 0 or 1.
            let is_met = base.equals(0).and(&Condition::any([value.equals(0), value.equals(1)]));
            if !self.ground.proves(&!is_met)? {
                self.degenerate(&(base.pow(power) - value), found);
            }
        }
        self.requiring(base.differs_from(0)).periodic(&(power * log(base)), &[log(value)], two_pi_i(), found)
    }
}
