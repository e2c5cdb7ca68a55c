//! Equations that come down to w·exp(w) = c, whose solutions are the branches of Lambert's function.

use super::candidates::{Candidates, Route};
use super::isolate::bounding_disc;
use crate::base::{Budget, Stop};
use crate::calculus::kernels::{by_exponent, line};
use crate::expr::{
    Condition, Expr, Function, Name, Property, Special, abs, exp, im, int, lambert_branch_point, log, pi, ratio,
    two_pi_i,
};
use crate::normal::factored;
use crate::numeric::Evaluator;
use crate::outcome::{Attempt, Technique, new_variable};
use rug::Integer;

/// More branches than this stay a family.
const MOST_BRANCHES: i64 = 50;
const HIGHEST_POWER: i64 = 12;

/// (t + shift)^power·exp(rate·t) = value.
struct LambertEquation {
    shift: Expr,
    power: i64,
    rate: Expr,
    value: Expr,
}

impl LambertEquation {
    fn read(expr: &Expr, name: &Name, budget: &Budget) -> Result<Option<Self>, Stop> {
        let [(a, u), (b, v)] = &by_exponent(expr, name, budget)?[..] else { return Ok(None) };
        let (varying, scale) = factored(&(a / b), budget)?.split_factors(|factor| factor.depends_on(name));
        let (base, power) = varying.split_exponent();
        let power =
            power.as_integer().and_then(Integer::to_i64).filter(|power| power.abs() <= HIGHEST_POWER && !varying.is(1));
        let (Some([start, slope]), Some([_, rate]), Some(power)) = (line(&base, name), line(&(u - v), name), power)
        else {
            return Ok(None);
        };
        let value = -(scale * slope.pow(power)).recip();
        Ok(Some(Self {
            shift: start / slope,
            power: power.abs(),
            rate: rate * power.signum(),
            value: value.pow(power.signum()),
        }))
    }
}

impl Route<'_> {
    /// With t the variable, or a logarithm in which the equation can be written. False if it has no such form.
    pub fn by_lambert(&self, expr: &Expr, kernels: &[Expr], found: &mut Candidates) -> Attempt<bool> {
        let (name, x) = (&self.name, self.subject.variable());
        let logarithm =
            kernels.iter().find_map(|kernel| Some((kernel, line(kernel.argument_of(Function::Log)?, name)?)));
        let plain = logarithm.as_ref().map_or(expr.clone(), |(kernel, [start, slope])| {
            expr.replace(&|part| match part.split_exponent() {
                _ if part == *kernel => Some(x.clone()),
                _ if *part == x => Some((exp(&x) - start) / slope),
                (base, power) if part.is_root() && log(&base) == **kernel && !power.depends_on(name) => {
                    Some(exp(power * &x))
                }
                _ => None,
            })
        });
        let Some(equation) = LambertEquation::read(&plain, name, &self.context.budget)? else { return Ok(false) };
        let LambertEquation { shift, power, rate, value } = &equation;
        let (unknown, speed) = (logarithm.as_ref().map_or(x.clone(), |(kernel, _)| (*kernel).clone()), rate / *power);
        let slope = logarithm.as_ref().map_or(int(1), |(_, [_, slope])| slope.clone());
        let general = Condition::all([shift.domain(), value.domain(), rate.differs_from(0), slope.differs_from(0)]);
        let general = self.context.describe(&general)?;
        if general != Condition::TRUE {
            self.requiring(!general.clone()).give_up(expr, found);
        }
        let route = Self { context: self.context.given(&general), ..self.requiring(general) };
        // A bound on the imaginary part of t bounds the index.
        let height = match bounding_disc(self.subject)? {
            _ if logarithm.is_some() => {
                route.context.proves(&speed.has(Property::Real))?.then(|| abs(&speed) * (pi() + abs(im(shift))))
            }
            _ if self.is_real(&(&speed * (&x + shift)))? => Some(int(0)),
            disc => disc.map(|(centre, radius)| abs(&speed) * (abs(centre + shift) + radius)),
        };
        let reach = height.and_then(|height| {
            Evaluator::for_constants(&self.context.budget).floor(&(height / (2 * pi()))).ok()?.to_i64()
        });
        for turn in 0..*power {
            let root = value.pow(ratio(1, *power)) * exp(two_pi_i() * ratio(turn, *power));
            let argument = route.context.normal(&(&speed * root * exp(&speed * shift)))?;
            let w = &speed * (&unknown + shift);
            self.context.note(&mut found.remarks, || {
                let u = new_variable(1);
                Technique::Lambert.of(&[expr, &u, &w, &(&u * exp(&u)), &argument])
            });
            let branches = match reach.filter(|reach| *reach <= MOST_BRANCHES) {
                Some(reach) => (-reach - 1..=reach + 1).map(|index| (route.clone(), int(index))).collect(),
                None => vec![route.indexed()],
            };
            for (route, index) in branches {
                // Two branches meet at −1/e.
                let is_new = route.context.describe(&Condition::any([
                    index.differs_from(-1),
                    argument.differs_from(lambert_branch_point()),
                ]))?;
                let w = Special::LambertW.of(index, &argument);
                if is_new != Condition::FALSE && !route.context.decide(&w.domain())?.is_false() {
                    let value = &w / &speed - shift;
                    self.context.note(&mut found.remarks, || Technique::LambertBranch.of(&[&unknown, &value]));
                    route.requiring(w.domain().and(&is_new)).invert(&unknown, &value, found)?;
                }
            }
        }
        Ok(true)
    }
}
