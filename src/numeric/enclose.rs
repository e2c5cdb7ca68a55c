//! A ball around the value of an expression.

use rug::Rational;

use super::Evaluator;
use crate::base::Stop;
use crate::expr::{Axis, Constant, Expr, Function, Kind, im, re};
use crate::kernel::{Ball, Elementary};

fn elementary(function: Function) -> Option<Elementary> {
    Some(match function {
        Function::Exp => Elementary::Exp,
        Function::Log => Elementary::Log,
        Function::Sin => Elementary::Sin,
        Function::Cos => Elementary::Cos,
        Function::Tan => Elementary::Tan,
        Function::Sinh => Elementary::Sinh,
        Function::Cosh => Elementary::Cosh,
        Function::Tanh => Elementary::Tanh,
        Function::Asin => Elementary::Asin,
        Function::Acos => Elementary::Acos,
        Function::Atan => Elementary::Atan,
        Function::Asinh => Elementary::Asinh,
        Function::Acosh => Elementary::Acosh,
        Function::Atanh => Elementary::Atanh,
        _ => return None,
    })
}

/// The steps of one operation on balls.
pub(super) fn cost(precision: u32) -> u64 {
    let words = u64::from(precision / 64);
    1 + words * words.isqrt() / 60
}

impl Evaluator {
    /// The ball is wide, or not finite, where the precision is too low or the side of a cut is unknown.
    pub fn ball(&self, expr: &Expr, precision: u32) -> Result<Ball, Stop> {
        if matches!(expr.kind(), Kind::Number(_) | Kind::Constant(_)) {
            return self.enclose(expr, precision);
        }
        let key = (expr.clone(), precision);
        if let Some(known) = self.balls.borrow().get(&key) {
            return Ok(known.clone());
        }
        self.budget.spend(cost(precision))?;
        let ball = self.enclose(expr, precision)?;
        self.balls.borrow_mut().insert(key, ball.clone());
        Ok(ball)
    }

    fn enclose(&self, expr: &Expr, precision: u32) -> Result<Ball, Stop> {
        let fold = |operands: &[Expr], join: fn(&Ball, &Ball) -> Ball| {
            let first = self.ball(&operands[0], precision)?;
            operands[1..].iter().try_fold(first, |all, next| Ok(join(&all, &self.ball(next, precision)?)))
        };
        match expr.kind() {
            Kind::Number(number) => Ok(Ball::rational(number, precision)),
            Kind::Constant(Constant::I) => Ok(Ball::i(precision)),
            Kind::Constant(Constant::Pi) => Ok(Ball::pi(precision)),
            Kind::Power(..) | Kind::Call(..) if !self.may_stand(expr, precision)? => Ok(Ball::anything(precision)),
            Kind::Variable(name) => {
                if let Some((_, ball, _)) = self.range.as_ref().filter(|(own, ..)| own == name) {
                    return Ok(ball.clone());
                }
                let [real, imaginary] = self.point.get(name).ok_or(Stop::Undecided)?;
                self.budget.spend(cost(precision) * (real.degree() + imaginary.degree() - 2) as u64)?;
                Ok(&real.ball(precision) + &imaginary.ball(precision).times_i())
            }
            Kind::Sum(terms) => fold(terms, |a, b| a + b),
            Kind::Product(factors) => fold(factors, |a, b| a * b),
            Kind::Power(base, exponent) => self.power(base, exponent, precision),
            Kind::Call(function, arguments) => self.call(*function, arguments, precision),
        }
    }

    /// False if the result must be holomorphic, and the top operation may not be.
    fn may_stand(&self, expr: &Expr, precision: u32) -> Result<bool, Stop> {
        let Some(argument) = expr
            .operands()
            .next()
            .filter(|argument| matches!(self.range, Some((.., true))) && argument.has_variables())
        else {
            return Ok(true);
        };
        let ball = self.ball(argument, precision)?;
        let is_positive = |value: Ball| value.sign().is_some_and(|sign| sign.is_gt());
        let one = Ball::integer(&1.into(), precision);
        let off_axis =
            |along: Ball| !along.im().contains_zero() || (is_positive(&one - &along) && is_positive(&one + &along));
        Ok(match expr.kind() {
            Kind::Power(_, exponent) if exponent.as_integer().is_some() => true,
            Kind::Power(..) | Kind::Call(Function::Log, _) => !ball.im().contains_zero() || is_positive(ball),
            Kind::Call(Function::Asin | Function::Acos | Function::Atanh, _) => off_axis(ball),
            Kind::Call(Function::Atan | Function::Asinh, _) => off_axis(ball.times_i()),
            Kind::Call(Function::Acosh, _) => !ball.im().contains_zero() || is_positive(&ball - &one),
            Kind::Call(function, _) => !matches!(
                function,
                Function::Re | Function::Im | Function::Abs | Function::Conj | Function::Arg | Function::Floor
            ),
            _ => true,
        })
    }

    /// Whether the value is zero, if that can be told.
    fn vanishes(&self, expr: &Expr) -> Result<Option<bool>, Stop> {
        match self.is_zero(expr) {
            Err(Stop::Undecided) => Ok(None),
            answer => answer.map(Some),
        }
    }

    /// The ball, put exactly on the axis if the value is proved to be there.
    fn snapped(&self, expr: &Expr, axis: Axis, precision: u32) -> Result<Ball, Stop> {
        let ball = self.ball(expr, precision)?;
        let (across, part, along) = match axis {
            Axis::Real => (ball.im(), im(expr), ball.re()),
            Axis::Imaginary => (ball.re(), re(expr), ball.im().times_i()),
        };
        let doubtful = across.contains_zero() && !across.is_exactly_zero();
        Ok(if doubtful && self.vanishes(&part)? == Some(true) { along } else { ball })
    }

    /// The ball of an argument of the logarithm.
    fn beside_negative_axis(&self, expr: &Expr, precision: u32) -> Result<Ball, Stop> {
        let ball = self.ball(expr, precision)?;
        if ball.sign().is_some_and(|sign| sign.is_gt()) { Ok(ball) } else { self.snapped(expr, Axis::Real, precision) }
    }

    fn power(&self, base: &Expr, exponent: &Expr, precision: u32) -> Result<Ball, Stop> {
        let ball = self.ball(base, precision)?;
        if let Some(whole) = exponent.as_integer().and_then(|whole| whole.to_i64()) {
            return Ok(ball.pow_integer(whole));
        }
        if ball.contains_zero() && self.range.is_some() && exponent.as_number().is_some_and(|power| power.is_positive())
        {
            return Ok(ball.pow(&self.ball(exponent, precision)?));
        }
        if ball.contains_zero() {
            return Ok(match (self.vanishes(base)?, self.vanishes(exponent)?) {
                (Some(true), Some(is_one)) => Ball::integer(&is_one.into(), precision),
                _ => Ball::anything(precision),
            });
        }
        let ball = self.beside_negative_axis(base, precision)?;
        let halves = exponent.as_number().filter(|power| *power.denom() == 2).and_then(|power| power.numer().to_i64());
        if let Some(halves) = halves {
            return Ok(ball.apply(Elementary::Sqrt).pow_integer(halves));
        }
        self.budget.spend(10 * cost(precision))?;
        Ok(ball.pow(&self.ball(exponent, precision)?))
    }

    fn call(&self, function: Function, arguments: &[Expr], precision: u32) -> Result<Ball, Stop> {
        let first = &arguments[0];
        if let Some(value) = function.at_zero() {
            match self.vanishes(first)? {
                Some(true) => return self.ball(&value, precision),
                None if self.ball(first, precision)?.contains_zero() => return Ok(Ball::anything(precision)),
                _ => {}
            }
        }
        if let Some(direct) = elementary(function) {
            self.budget.spend(10 * cost(precision))?;
            let argument = match function.cut() {
                _ if function == Function::Log => self.beside_negative_axis(first, precision)?,
                Some(cut) => self.snapped(first, cut.axis, precision)?,
                None => self.ball(first, precision)?,
            };
            return Ok(argument.apply(direct));
        }
        let floor = |part: &Expr| match self.floor(part) {
            Ok(whole) => Ok(Ball::rational(&Rational::from(whole), precision)),
            Err(Stop::Undecided) => Ok(Ball::anything(precision)),
            Err(stop) => Err(stop),
        };
        Ok(match function {
            Function::Re => self.ball(first, precision)?.re(),
            Function::Im => self.ball(first, precision)?.im(),
            Function::Abs => self.ball(first, precision)?.abs(),
            Function::Conj => self.ball(first, precision)?.conj(),
            Function::Arg => self.beside_negative_axis(first, precision)?.arg(),
            Function::Floor => &floor(first)? + &floor(&im(first))?.times_i(),
            _ => self.ball(&function.definition(arguments).ok_or(Stop::Undecided)?, precision)?,
        })
    }
}
