//! Undoing one function, with the condition under which its principal branch allows it.

use super::Progression;
use super::candidates::{Candidates, Route};
use super::families::merge_progressions;
use crate::expr::*;
use crate::outcome::{Attempt, Obstacle, PointFamily, Technique};
use std::collections::BTreeMap;

impl Route<'_> {
    /// The same route with one more index.
    pub fn indexed(&self) -> (Self, Expr) {
        let index = Name::from(format!("#index{}", self.fresh.replace(self.fresh.get() + 1)));
        let context = self.context.with_integers(std::slice::from_ref(&index));
        (
            Self { context, indices: [&self.indices[..], std::slice::from_ref(&index)].concat(), ..self.clone() },
            Expr::variable(index),
        )
    }

    /// Solves `inner` = each offset + `period`·n, where that offset has a value.
    fn periodic(&self, inner: &Expr, offsets: &[Expr], period: Expr, found: &mut Candidates) -> Attempt<()> {
        let (route, index) = self.indexed();
        let mut groups: BTreeMap<Condition, Vec<Progression>> = BTreeMap::new();
        for offset in offsets {
            let exists = self.context.describe(&offset.domain())?;
            if exists != Condition::FALSE {
                let start = self.context.given(&exists).normal(offset)?;
                groups.entry(exists).or_default().push(Progression { start, step: period.clone() });
            }
        }
        for (exists, progressions) in groups {
            for Progression { start, step } in merge_progressions(&self.context.given(&exists), progressions)? {
                Self { context: route.context.given(&exists), ..route.requiring(exists.clone()) }.equate(
                    inner,
                    &(start + step * &index),
                    found,
                )?;
            }
        }
        Ok(())
    }

    /// Solves exp(`exponent`) = `value`. A real exponent has only the one logarithm.
    fn exponential_equation(&self, exponent: &Expr, value: &Expr, found: &mut Candidates) -> Attempt<()> {
        if !self.is_real(exponent)? {
            return self.periodic(exponent, &[log(value)], two_pi_i(), found);
        }
        match self.context.describe(&value.above(0))? {
            Condition::Constant(false) => Ok(()),
            when => {
                self.requiring(when.clone()).equate(exponent, &self.context.given(&when).normal(&log(value))?, found)
            }
        }
    }

    fn equate(&self, inner: &Expr, value: &Expr, found: &mut Candidates) -> Attempt<()> {
        self.context.note(&mut found.remarks, || Technique::Inverting.of(&[inner, value]));
        if inner.as_variable().is_some() {
            self.invert(inner, value, found)
        } else {
            self.solve(&(inner - value), found)
        }
    }

    /// Solves `kernel` = `value`.
    pub fn invert(&self, kernel: &Expr, value: &Expr, found: &mut Candidates) -> Attempt<()> {
        let checked = |inner: &Expr, preimage: Expr, range: &dyn Fn(&Expr) -> Condition, found: &mut Candidates| {
            let condition = self.context.given(&self.outer_condition()).describe(&range(value))?;
            found.remarks.extend(self.context.working(|context, remarks| {
                let w = Expr::variable("#value");
                let technique = if condition == Condition::FALSE { Technique::OutOfRange } else { Technique::InRange };
                let strip = (-pi()).below(im(&w)).and(&im(&w).at_most(pi()));
                let words = context
                    .describe(&range(&w))?
                    .map_atoms(&mut |atom| if *atom == unwind(&w).equals(0) { strip.clone() } else { atom.clone() });
                remarks.push(technique.of(&[kernel, &w, &words, value]));
                Ok(())
            }));
            Ok::<_, Obstacle>(
                (condition != Condition::FALSE).then(|| (self.requiring(condition), inner.clone(), preimage)),
            )
        };
        let step = match kernel.kind() {
            Kind::Variable(_) => {
                let when = value.domain().and(&self.when.substitute(&[(self.name.clone(), value.clone())]));
                found.families.push(PointFamily::new(value.clone(), self.indices.clone(), when));
                return Ok(());
            }
            Kind::Power(base, power) if !power.depends_on(&self.name) => match power.as_number() {
                Some(number) if *number.numer() == 1 => {
                    checked(base, value.pow(power.recip()), &|w| w.pow(power.recip()).pow(power).equals(w), found)?
                }
                Some(number) => {
                    let wider = base.pow(Expr::number(number.numer())) - value.pow(Expr::number(number.denom()));
                    self.context.note(&mut found.remarks, || Technique::Raising.of(&[kernel, value, &wider]));
                    return self.requiring(kernel.equals(value)).solve(&wider, found);
                }
                None if self.context.proves(&power.has(Property::Integer).and(&power.above(0)))? => {
                    // The roots of zero are all one.
                    let (route, k) = self.indexed();
                    let count = Condition::any([value.differs_from(0), k.equals(0)]);
                    let route = route.requiring(Condition::all([int(0).at_most(&k), k.below(power), count]));
                    return route.equate(base, &(value.pow(power.recip()) * exp(two_pi_i() * k / power)), found);
                }
                None => return self.requiring(kernel.equals(value)).power_equation(base, power, value, found),
            },
            Kind::Power(base, power) => return self.power_equation(base, power, value, found),
            Kind::Call(function, arguments) => {
                let (u, definition) = (&arguments[0], function.definition(arguments));
                match (function, kernel.as_special()) {
                    (Function::Exp, _) => return self.exponential_equation(u, value, found),
                    (Function::Abs | Function::Sign | Function::Conj, _) if value.is(0) => return self.solve(u, found),
                    (Function::Conj, _) => return self.equate(u, &self.context.normal(&conj(value))?, found),
                    (Function::Gamma, _) if value.is(0) => return Ok(()),
                    (_, Some((Special::LambertW, index, u))) => {
                        let step = checked(u, value * exp(value), &|w| lambert_range(&index, w), found)?;
                        return step.map_or(Ok(()), |(route, inner, preimage)| route.equate(&inner, &preimage, found));
                    }
                    _ if function.family() == Family::Special => {
                        self.give_up(&(kernel - value), found);
                        return Ok(());
                    }
                    _ => {}
                }
                if let Some((offsets, period)) = function.preimages(value) {
                    // Any one preimage serves in place of the principal one.
                    let known = |part: &Expr| {
                        value
                            .argument_of(*function)
                            .filter(|_| {
                                part.function().and_then(Function::inverse) == Some(*function)
                                    && part.operands().eq([value])
                            })
                            .cloned()
                    };
                    return self.periodic(
                        u,
                        &Vec::from_iter(offsets.iter().map(|offset| offset.replace(&known))),
                        period,
                        found,
                    );
                }
                match (function.inverse().zip(function.range(value)), definition) {
                    (Some((direct, _)), _) => {
                        checked(u, direct.of(value), &|w| function.range(w).unwrap_or(Condition::TRUE), found)?
                    }
                    (_, Some(definition)) if function.family().is_analytic() => {
                        return self.solve(&(definition - value), found);
                    }
                    _ => {
                        self.degenerate(&(kernel - value), found);
                        None
                    }
                }
            }
            _ => {
                self.give_up(&(kernel - value), found);
                None
            }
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
        self.requiring(base.differs_from(0)).exponential_equation(&(power * log(base)), value, found)
    }
}
