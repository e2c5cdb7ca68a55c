//! Undoing one function, with the condition under which its principal branch allows it.

use super::Progression;
use super::candidates::{Candidates, Route};
use super::families::merge_progressions;
use crate::expr::*;
use crate::outcome::{Attempt, Obstacle, Place, PointFamily};

impl Route<'_> {
    /// Solves `inner` = each offset + `period`·n.
    fn periodic(&self, inner: &Expr, offsets: &[Expr], period: Expr, found: &mut Candidates) -> Attempt<()> {
        let index = Name::from(format!("#index{}", self.fresh.replace(self.fresh.get() + 1)));
        let context = self.context.with_integers(std::slice::from_ref(&index));
        let route =
            Self { context, indices: [&self.indices[..], std::slice::from_ref(&index)].concat(), ..self.clone() };
        let mut progressions = Vec::new();
        for offset in offsets {
            match self.context.describe(&offset.domain())? {
                Condition::Constant(false) => {}
                _ => progressions.push(Progression { start: self.context.normal(offset)?, step: period.clone() }),
            }
        }
        for progression in merge_progressions(&self.context, progressions)? {
            let value = &progression.start + &progression.step * Expr::variable(index.clone());
            route.requiring(progression.start.domain()).equate(inner, &value, found)?;
        }
        Ok(())
    }

    fn equate(&self, inner: &Expr, value: &Expr, found: &mut Candidates) -> Attempt<()> {
        if inner.as_variable().is_some() {
            self.invert(inner, value, found)
        } else {
            self.solve(&(inner - value), found)
        }
    }

    /// Solves `kernel` = `value`.
    pub fn invert(&self, kernel: &Expr, value: &Expr, found: &mut Candidates) -> Attempt<()> {
        let checked = |inner: &Expr, preimage: Expr, range: Condition| {
            let condition = self.context.given(&self.outer_condition()).describe(&range)?;
            Ok::<_, Obstacle>(
                (condition != Condition::FALSE).then(|| (self.requiring(condition), inner.clone(), preimage)),
            )
        };
        let step = match kernel.kind() {
            Kind::Variable(_) => {
                let when = value.domain().and(&self.when.substitute(&[(self.name.clone(), value.clone())]));
                found.families.push(PointFamily {
                    at: Place::Finite(value.clone()),
                    indices: self.indices.clone(),
                    when,
                    kind: None,
                });
                return Ok(());
            }
            Kind::Power(base, power) if !power.depends_on(&self.name) => match power.as_number() {
                Some(number) if *number.numer() == 1 => {
                    checked(base, value.pow(power.recip()), value.pow(power.recip()).pow(power).equals(value))?
                }
                Some(number) => {
                    let wider = base.pow(Expr::number(number.numer())) - value.pow(Expr::number(number.denom()));
                    return self.requiring(kernel.equals(value)).solve(&wider, found);
                }
                None => return self.requiring(kernel.equals(value)).power_equation(base, power, value, found),
            },
            Kind::Power(base, power) => return self.power_equation(base, power, value, found),
            Kind::Call(function, arguments) => {
                let (u, definition) = (&arguments[0], function.definition(arguments));
                if let Some((offsets, period)) = function.preimages(value) {
                    return self.periodic(u, &offsets, period, found);
                }
                match (function.inverse().zip(function.range(value)), definition) {
                    (Some((direct, range)), _) => checked(u, direct.of(value), range)?,
                    (_, Some(definition)) if function.family().is_analytic() => {
                        return self.solve(&(definition - value), found);
                    }
                    _ => {
                        self.degenerate(&(kernel - value), found);
                        None
                    }
                }
            }
            _ => None,
        };
        step.map_or(Ok(()), |(route, inner, preimage)| route.equate(&inner, &route.context.normal(&preimage)?, found))
    }

    /// base^power = value, as power·log(base) = log(value) + 2πi·n, or at a zero of the base.
    fn power_equation(&self, base: &Expr, power: &Expr, value: &Expr, found: &mut Candidates) -> Attempt<()> {
        if base.depends_on(&self.name) {
            self.requiring(base.pow(power).equals(value)).solve(base, found)?;
        } else {
            // 0^power is 0 or 1.
            let is_met = base.equals(0).and(&Condition::any([value.equals(0), value.equals(1)]));
            if !self.context.entails(&!is_met)?.is_true() {
                self.degenerate(&(base.pow(power) - value), found);
            }
        }
        self.requiring(base.differs_from(0)).periodic(&(power * log(base)), &[log(value)], two_pi_i(), found)
    }
}
