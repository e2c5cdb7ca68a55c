//! A ball around the value of an expression.

use std::cmp::Ordering;

use rug::Rational;

use super::Evaluator;
use super::newton::root_ball;
use crate::base::{Ceiling, Stop, Truth};
use crate::expr::{
    Axis, Constant, Cut, Cuts, Expr, Family, Function, Kind, Meaning, Pieces, Primitive, Side, Special, im, re,
};
use crate::kernel::{Ball, Elementary, Transcendent};

/// The functions that FLINT encloses more tightly than their definitions would.
#[rustfmt::skip]
const DIRECT: [(Function, Elementary); 12] = [
    (Function::Sin, Elementary::Sin), (Function::Cos, Elementary::Cos), (Function::Tan, Elementary::Tan),
    (Function::Sinh, Elementary::Sinh), (Function::Cosh, Elementary::Cosh), (Function::Tanh, Elementary::Tanh),
    (Function::Asin, Elementary::Asin), (Function::Acos, Elementary::Acos), (Function::Atan, Elementary::Atan),
    (Function::Asinh, Elementary::Asinh), (Function::Acosh, Elementary::Acosh), (Function::Atanh, Elementary::Atanh),
];

#[rustfmt::skip]
const DIRECT_SPECIAL: [(Function, Transcendent); 5] = [
    (Function::Erfc, Transcendent::Erfc), (Function::Erfi, Transcendent::Erfi), (Function::Ei, Transcendent::Ei),
    (Function::Si, Transcendent::Si), (Function::Ci, Transcendent::Ci),
];
/// A special function takes about as long as this many elementary ones, for each word of precision.
const SPECIAL_COST: u64 = 4;
/// FLINT cannot be interrupted, and takes seconds for an order beyond this.
const HIGHEST_ORDER: u64 = 1000;
/// Nor can it soon find zeta or `ein` at a number with more bits than this.
const LARGEST_ARGUMENT_BITS: i64 = 24;

/// FLINT's routine for a special function of some order.
pub(super) fn routine(function: Function, order: i64) -> Option<Transcendent> {
    let small = u32::try_from(order).ok().filter(|order| u64::from(*order) <= HIGHEST_ORDER);
    let Some(special) = function.special() else {
        return DIRECT_SPECIAL.iter().find(|(known, _)| *known == function).map(|(_, routine)| *routine);
    };
    match special {
        Special::LambertW => Some(Transcendent::LambertW(order)),
        Special::Polylog => (order.unsigned_abs() <= HIGHEST_ORDER).then_some(Transcendent::Polylog(order)),
        Special::Gamma => Some(Transcendent::Gamma),
        Special::LogGamma => Some(Transcendent::LogGamma),
        Special::Polygamma => small.map(Transcendent::Polygamma),
        Special::Zeta => small.map(Transcendent::Zeta),
        Special::Stieltjes => small.map(Transcendent::Stieltjes),
        Special::Erf => Some(Transcendent::Erf),
        Special::Ein => Some(Transcendent::Ein),
    }
}

/// The argument that picks FLINT's routine.
pub(super) fn order_of(function: Function, arguments: &[Expr]) -> Expr {
    if function == Function::Stieltjes { arguments[0].clone() } else { Special::split(arguments).0 }
}

/// A transcendental function takes about as long as this many products.
const TRANSCENDENTAL_COST: u64 = 10;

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
            Kind::Piecewise(pieces) => self.piece(pieces, precision),
            Kind::RootOf(root) => root_ball(root, precision, &self.budget),
        }
    }

    /// The piece that is chosen, or a ball around all that may be.
    fn piece(&self, pieces: &Pieces, precision: u32) -> Result<Ball, Stop> {
        let mut hull: Option<Ball> = None;
        for (value, when) in pieces.iter() {
            let truth = self.holds(when)?;
            if truth == Truth::Unknown && matches!(self.range, Some((.., true))) {
                break;
            }
            if !truth.is_false() {
                let ball = self.ball(value, precision)?;
                let all = hull.insert(hull.iter().fold(ball, |ball, other| ball.hull(other)));
                if truth.is_true() {
                    return Ok(all.clone());
                }
            }
        }
        Ok(Ball::anything(precision))
    }

    /// False if the result must be holomorphic, and the top operation may not be.
    fn may_stand(&self, expr: &Expr, precision: u32) -> Result<bool, Stop> {
        let (Some(first), Some((.., true)), true) = (expr.operands().next(), &self.range, expr.has_variables()) else {
            return Ok(true);
        };
        let (argument, cut) = match expr.function().map(|function| (function.cuts(), function.family())) {
            None if expr.is_root() => (Some(first.clone()), Cut::NEGATIVE_AXIS),
            // A definition is enclosed, and is tested in turn.
            None | Some((Cuts::Inherited, _)) => return Ok(true),
            Some((Cuts::Along(cut), family)) if family != Family::Angle => (Some(first.clone()), cut),
            Some((Cuts::OfSpecial, _)) => {
                (expr.as_special().and_then(|(special, order, u)| special.cut_argument(&order, u)), Cut::NEGATIVE_AXIS)
            }
            Some((Cuts::Nowhere | Cuts::Along(_) | Cuts::Lattice, family)) => return Ok(family.is_analytic()),
        };
        let Some(argument) = argument.filter(Expr::has_variables) else { return Ok(true) };
        let ball = self.ball(&argument, precision)?;
        let along = if cut.axis == Axis::Real { ball } else { -&ball.times_i() };
        let side = |end: Option<i32>| (&along - &Ball::integer(&end?.into(), precision)).sign();
        let misses = |([low, high], _): ([Option<i32>; 2], Side)| {
            side(low) == Some(Ordering::Less) || side(high) == Some(Ordering::Greater)
        };
        Ok(!along.im().contains_zero() || cut.stretches().all(misses))
    }

    fn special(&self, function: Function, arguments: &[Expr], precision: u32) -> Result<Ball, Stop> {
        let (order, u) = (self.round(&order_of(function, arguments))?, Special::split(arguments).1);
        let routine =
            order.to_i64().and_then(|order| routine(function, order)).ok_or(Stop::Size(Ceiling::Magnitude))?;
        self.budget.spend(SPECIAL_COST * TRANSCENDENTAL_COST * cost(precision) * u64::from(precision.div_ceil(64)))?;
        let ball = match function.is_multivalued() {
            true => self.snapped(u, Axis::Real, precision)?,
            false => self.ball(u, precision)?,
        };
        let is_slow = matches!(routine, Transcendent::Zeta(_) | Transcendent::Ein | Transcendent::Polygamma(1..));
        if is_slow && !ball.is_below(LARGEST_ARGUMENT_BITS) {
            return Ok(Ball::anything(precision));
        }
        Ok(ball.transcendent(routine))
    }

    /// The ball, put exactly on the axis if the value is proved to be there.
    fn snapped(&self, expr: &Expr, axis: Axis, precision: u32) -> Result<Ball, Stop> {
        let ball = self.ball(expr, precision)?;
        let (across, part, along) = match axis {
            Axis::Real => (ball.im(), im(expr), ball.re()),
            Axis::Imaginary => (ball.re(), re(expr), ball.im().times_i()),
        };
        let doubtful = across.contains_zero() && !across.is_exactly_zero();
        Ok(if doubtful && self.is_zero(&part)?.is_true() { along } else { ball })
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
            return Ok(match (self.is_zero(base)?, self.is_zero(exponent)?.decided()) {
                (Truth::True, Ok(is_one)) => Ball::integer(&is_one.into(), precision),
                _ => Ball::anything(precision),
            });
        }
        let ball = self.beside_negative_axis(base, precision)?;
        let halves = exponent.as_number().filter(|power| *power.denom() == 2).and_then(|power| power.numer().to_i64());
        if let Some(halves) = halves {
            return Ok(ball.apply(Elementary::Sqrt).pow_integer(halves));
        }
        self.budget.spend(TRANSCENDENTAL_COST * cost(precision))?;
        Ok(ball.pow(&self.ball(exponent, precision)?))
    }

    fn call(&self, function: Function, arguments: &[Expr], precision: u32) -> Result<Ball, Stop> {
        let first = &arguments[0];
        if let Some(value) = function.at_zero() {
            match self.is_zero(first)? {
                Truth::True => return self.ball(&value, precision),
                Truth::Unknown if self.ball(first, precision)?.contains_zero() => return Ok(Ball::anything(precision)),
                _ => {}
            }
        }
        if function.family().is_analytic() {
            self.budget.spend(TRANSCENDENTAL_COST * cost(precision))?;
        }
        if let Some((_, direct)) = DIRECT.iter().find(|(known, _)| *known == function) {
            let on_axis = |cut: Cut| self.snapped(first, cut.axis, precision);
            return Ok(function.cut().map_or_else(|| self.ball(first, precision), on_axis)?.apply(*direct));
        }
        let floor = |part: &Expr| match self.floor(part) {
            Ok(whole) => Ok(Ball::rational(&Rational::from(whole), precision)),
            Err(Stop::Undecided) => Ok(Ball::anything(precision)),
            Err(stop) => Err(stop),
        };
        Ok(match (function, function.meaning(arguments)) {
            (Function::Re, _) => self.ball(first, precision)?.re(),
            (Function::Im, _) => self.ball(first, precision)?.im(),
            (Function::Arg, _) => self.beside_negative_axis(first, precision)?.arg(),
            (_, Meaning::Defined(_)) if routine(function, 0).is_some() => {
                self.special(function, arguments, precision)?
            }
            (_, Meaning::Defined(definition)) => self.ball(&definition, precision)?,
            (_, Meaning::Primitive(primitive)) => match primitive {
                Primitive::Exp => self.ball(first, precision)?.apply(Elementary::Exp),
                Primitive::Log => self.beside_negative_axis(first, precision)?.apply(Elementary::Log),
                Primitive::Abs => self.ball(first, precision)?.abs(),
                Primitive::Conj => self.ball(first, precision)?.conj(),
                Primitive::Special(_) => self.special(function, arguments, precision)?,
                Primitive::Floor => &floor(first)? + &floor(&im(first))?.times_i(),
            },
        })
    }
}
