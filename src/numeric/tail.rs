//! Bounds on a function of t for all 0 < t ≤ h, each a power of t times a ball.

use super::Evaluator;
use super::quadrature::Quadrature;
use crate::base::Stop;
use crate::expr::{Expr, Function, GammaKin, Kind, Name, Special, exp, int, log};
use crate::kernel::{Ball, Elementary};
use rug::Rational;
use std::cmp::Ordering;

const PRECISION: u32 = 64;
/// A logarithm is bounded by a power of t with minus one over this as its exponent.
const LOGARITHM_ROOT: i64 = 16;
/// An exponential that decays is bounded by this power of t.
const DECAY_POWER: i64 = 12;

/// The function lies in t^`power`·`ball`.
#[derive(Clone)]
struct Majorant {
    power: Rational,
    ball: Ball,
}

pub struct Tail<'a> {
    quadrature: &'a Quadrature<'a>,
    /// h is two to the minus this.
    bits: i64,
}

fn number(value: impl Into<Rational>) -> Ball {
    Ball::rational(&value.into(), PRECISION)
}

impl<'a> Tail<'a> {
    pub fn new(quadrature: &'a Quadrature<'a>, bits: i64) -> Self {
        Self { quadrature, bits }
    }

    /// An exponent of two that is above the integral of the function's size.
    pub fn area(&self, expr: &Expr) -> Result<Option<i64>, Stop> {
        let Majorant { power, ball } = self.bound(expr)?;
        let power = Some(power + 1u8).filter(Rational::is_positive);
        Ok(power.and_then(|power| (&(&ball * &self.end(&power)) / &number(power)).magnitude()))
    }

    /// h to a power.
    fn end(&self, power: &Rational) -> Ball {
        number(2).pow(&number(-power.clone() * self.bits))
    }

    /// The same function with a lower power.
    fn lowered(&self, bound: &Majorant, power: &Rational) -> Ball {
        match bound.power.cmp(power) {
            Ordering::Equal => bound.ball.clone(),
            Ordering::Greater => &bound.ball * &self.end(&(bound.power.clone() - power)).hull(&number(0)),
            Ordering::Less => Ball::anything(PRECISION),
        }
    }

    fn bound(&self, expr: &Expr) -> Result<Majorant, Stop> {
        let Quadrature { name, budget, .. } = self.quadrature;
        budget.spend(4)?;
        let each = || expr.operands().map(|operand| self.bound(operand)).collect::<Result<Vec<_>, _>>();
        let found = match expr.kind() {
            _ if !expr.has_variables() => {
                return Ok(Majorant { power: 0.into(), ball: Evaluator::for_constants(budget).ball(expr, PRECISION)? });
            }
            Kind::Sum(_) => {
                let terms = each()?;
                let power = terms.iter().map(|term| term.power.clone()).min().unwrap_or_default();
                Majorant { ball: terms.iter().fold(number(0), |sum, term| &sum + &self.lowered(term, &power)), power }
            }
            Kind::Product(_) => each()?.into_iter().fold(Majorant { power: 0.into(), ball: number(1) }, |all, next| {
                Majorant { power: all.power + next.power, ball: &all.ball * &next.ball }
            }),
            Kind::Power(base, exponent) => self.power(base, exponent)?,
            Kind::Call(function, arguments) => self.call(expr, *function, arguments)?,
            Kind::Variable(_) => Majorant { power: 1.into(), ball: number(1) },
            _ => return Err(Stop::Undecided),
        };
        // What vanishes at 0 is t times a mean of its derivative.
        let start = expr.at(name, &int(0));
        if found.power == 0 && found.ball.contains_zero() && self.is_smooth(expr) && (self.quadrature.is_nil)(&start) {
            let slope = self.bound(&(self.quadrature.slope)(expr).ok_or(Stop::Undecided)?)?;
            return Ok(Majorant { ball: &slope.ball / &number(slope.power.clone() + 1u8), power: slope.power + 1u8 });
        }
        Ok(found)
    }

    fn is_smooth(&self, expr: &Expr) -> bool {
        let range = self.end(&1.into()).hull(&number(0));
        Evaluator::on_ball(self.quadrature.name, &range, true, self.quadrature.budget)
            .ball(expr, PRECISION)
            .is_ok_and(|ball| ball.is_finite())
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Result<Majorant, Stop> {
        let Some(power) = exponent.as_number() else { return self.bound(&exp(exponent * log(base))) };
        if let Some(inner) = base.argument_of(Function::Exp).filter(|_| power.is_integer()) {
            return self.bound(&exp(inner * exponent));
        }
        let own = self.bound(base);
        if let Ok(Majorant { power: own, ball }) = &own
            && ball.is_finite()
        {
            let ball = power
                .numer()
                .to_i64()
                .filter(|_| power.is_integer())
                .map_or_else(|| ball.pow(&number(power)), |whole| ball.pow_integer(whole));
            return Ok(Majorant { power: own.clone() * power, ball });
        }
        // A sum below the line is divided by an exponential that grows in it.
        let large = base
            .terms()
            .iter()
            .flat_map(Expr::factors)
            .filter(|factor| factor.function() == Some(Function::Exp) && power.is_negative() && power.is_integer());
        for large in large.filter(|_| base.terms().len() > 1) {
            let rest = base.expanded_product(&large.recip());
            if rest.terms().iter().all(|term| self.bound(term).is_ok_and(|own| own.ball.is_finite())) {
                return self.bound(&(large.pow(exponent) * rest.pow(exponent)));
            }
        }
        Err(Stop::Undecided)
    }

    fn call(&self, call: &Expr, function: Function, arguments: &[Expr]) -> Result<Majorant, Stop> {
        let u = Special::split(arguments).1;
        let (Majorant { power, ball }, flat) = (self.bound(u)?, |ball: Ball| Majorant { power: 0.into(), ball });
        // tᵃ·|log t| rises as long as a·|log t| ≥ 1, and t⁻ᵃ·exp(−c·t⁻ᵇ) as long as b·c·t⁻ᵇ ≥ a.
        match function {
            Function::Log if power != 0 && 2 * self.bits >= 3 * LOGARITHM_ROOT => {
                let (root, log_end) = (Rational::from((1, LOGARITHM_ROOT)), self.end(&1.into()).apply(Elementary::Log));
                let own = (&(&log_end * &number(power)) * &self.end(&root)).hull(&number(0));
                return Ok(Majorant {
                    ball: &own + &self.lowered(&flat(ball.apply(Elementary::Log)), &-root.clone()),
                    power: -root,
                });
            }
            Function::Exp if power < 0 => {
                let (_, highest) = ball.ends().ok_or(Stop::Undecided)?;
                let exponent = &number(highest) * &self.end(&power);
                let is_rising =
                    (&(&exponent * &number(power)) - &number(DECAY_POWER)).sign() == Some(Ordering::Greater);
                let size = (&exponent.apply(Elementary::Exp) * &self.end(&(-DECAY_POWER).into()))
                    .magnitude()
                    .filter(|_| is_rising)
                    .ok_or(Stop::Undecided)?;
                return Ok(Majorant { power: DECAY_POWER.into(), ball: number(0).widened(size) });
            }
            Function::Sin | Function::Cos | Function::Atan | Function::Tanh | Function::Erf
                if power < 0 && ball.im().is_exactly_zero() =>
            {
                return Ok(flat(number(-2).hull(&number(2))));
            }
            _ if power < 0 => return self.bound(&function.definition(arguments).ok_or(Stop::Undecided)?),
            _ => {}
        }
        let (name, range) = (Name::from("#argument"), self.lowered(&Majorant { power, ball }, &0.into()));
        let own =
            call.map_operands(|operand| if operand == u { Expr::variable(name.clone()) } else { operand.clone() });
        match Evaluator::on_ball(&name, &range, false, self.quadrature.budget).ball(&own, PRECISION)? {
            ball if ball.is_finite() => Ok(flat(ball)),
            _ if function == Function::Gamma && range.contains_zero() && range.is_below(-1) => {
                self.bound(&GammaKin::Gamma.shifted(u, 1))
            }
            _ => self.bound(&function.definition(arguments).ok_or(Stop::Undecided)?),
        }
    }
}
