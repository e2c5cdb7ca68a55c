//! Real and imaginary parts, each as short as it can be made.

use crate::algebra::Separator;
use crate::base::{Budget, Stop, Truth};
use crate::calculus::Realness;
use crate::expr::{
    Condition, Expr, Function, Kind, Property, abs, arg, exp, i, im, int, log, pi, ratio, re, sqrt, unwind,
};
use crate::numeric::Evaluator;
use crate::regions::Context;
use crate::simplify::shortest;

/// A constant part longer than this is not searched for a shorter form.
const LONGEST_SEARCHED: usize = 400;

/// Whether an expression has an `i`, or a constant that is not real.
pub fn is_complex(expr: &Expr, budget: &Budget) -> bool {
    let evaluator = Evaluator::for_constants(budget).roughly();
    let may_hide = |part: &Expr| {
        !part.has_variables()
            && (part.is_root() || part.is_branch() || part.as_named_root().is_some())
            && !part.is_plainly_real()
    };
    expr.contains(|part| {
        *part == i() || (may_hide(part) && evaluator.ball(part, 64).is_ok_and(|ball| !ball.im().contains_zero()))
    })
}

/// Whether it still asks for a part of something that is written with `i`.
pub fn has_open_part(expr: &Expr, budget: &Budget) -> bool {
    let takes_part = |part: &Expr| {
        matches!(part.function(), Some(Function::Re | Function::Im | Function::Abs | Function::Conj | Function::Arg))
    };
    expr.contains(|part| takes_part(part) && part.operands().any(|u| is_complex(u, budget) && !u.has_named_root()))
}

pub fn parts(expr: &Expr, context: &Context) -> Result<[Expr; 2], Stop> {
    let [real, imaginary] = raw_parts(expr, context)?;
    Ok([shortest_real(&real, context)?, shortest_real(&imaginary, context)?])
}

fn raw_parts(expr: &Expr, context: &Context) -> Result<[Expr; 2], Stop> {
    let (realness, budget) = (Realness::new(context), &context.budget);
    let is_real = |part: &Expr| match part.operands().next() {
        _ if is_complex(part, budget) => Ok(Truth::Unknown),
        _ if !part.has_variables() || realness.is_real(part)? => Ok(Truth::True),
        Some(_) if part.is_root() || part.is_branch() => context.entails(&part.has(Property::Real)),
        _ => Ok(Truth::Unknown),
    };
    let separator =
        Separator { is_real: &is_real, is_defined: &|definition| context.entails(&definition.domain()), budget };
    let [real, imaginary] =
        separator.parts(&expr.map_parts(&mut |part| part.argument_of(Function::Abs).map_or(part.clone(), modulus)))?;
    let resolved = |whole: &Expr| whole.try_map_parts(&mut |part| resolved(part, context));
    Ok([resolved(&real)?, resolved(&imaginary)?])
}

/// |u·v| = |u|·|v|, |exp(u)| = exp(re(u)) and |uᵃ| = |u|^re(a)·exp(−im(a)·arg(u)), which spare a sine and a cosine.
fn modulus(product: &Expr) -> Expr {
    let (turning, rest) = product.split_factors(|factor| {
        !factor.has_variables() && (factor.is_root() || factor.function() == Some(Function::Exp))
    });
    let of_factor = |factor: &Expr| match (factor.argument_of(Function::Exp), factor.split_exponent()) {
        (Some(u), _) => exp(re(u)),
        (_, (u, a)) => abs(&u).pow(re(&a)) * exp(-im(a) * arg(u)),
    };
    if turning.is(1) { abs(product) } else { Expr::product(turning.factors().iter().map(of_factor)) * abs(rest) }
}

/// An absolute value or an angle, in the parts of its argument.
fn resolved(part: Expr, context: &Context) -> Result<Expr, Stop> {
    let Kind::Call(function, arguments) = part.kind() else { return Ok(part) };
    let u = &arguments[0];
    match function {
        Function::Log
            if u.split_exponent().1 == ratio(1, 2)
                && u.split_exponent().0.terms().iter().all(|term| !term.is_root()) =>
        {
            return Ok(log(u.split_exponent().0) / 2);
        }
        Function::Abs | Function::Arg
            if !u.has_named_root() && (is_complex(u, &context.budget) || !u.has_variables()) => {}
        _ => return Ok(part),
    }
    let [x, y] = parts(u, context)?;
    let is = |condition: Condition| context.proves(&condition);
    Ok(match function {
        _ if has_open_part(&(&x + &y), &context.budget) => part,
        Function::Abs if x.is(0) || y.is(0) => context.normal(&abs(x + y))?,
        Function::Abs => sqrt(shortest_real(&(x.pow(2) + y.pow(2)), context)?),
        _ if (x.is(0) || y.is(0)) && !u.has_variables() => context.normal(&arg(x + i() * y))?,
        _ if is(x.above(0))? => odd(Function::Atan, shortest_real(&(y / x), context)?),
        _ if is(x.below(0).and(&y.at_least(0)))? => odd(Function::Atan, shortest_real(&(y / x), context)?) + pi(),
        _ if is(x.below(0).and(&y.below(0)))? => odd(Function::Atan, shortest_real(&(y / x), context)?) - pi(),
        _ if is(u.differs_from(0))? => Function::Atan2.call(vec![y, x]),
        _ => part,
    })
}

fn odd(function: Function, u: Expr) -> Expr {
    if u.has_minus_sign() { -function.of(-u) } else { function.of(u) }
}

/// The shortest form that is no less real than the first.
pub fn shortest_real(expr: &Expr, context: &Context) -> Result<Expr, Stop> {
    if expr.size() <= 1 || expr.size() > LONGEST_SEARCHED {
        return Ok(expr.clone());
    }
    let budget = &context.budget;
    let is_unworked = |part: &Expr| {
        part.function() == Some(Function::Conj)
            || matches!(part.function(), Some(Function::Re | Function::Im))
                && part.operands().all(|u| u.as_variable().is_none())
    };
    let is_fit = |form: &Expr| {
        (is_complex(expr, budget) || !is_complex(form, budget))
            && (expr.contains(is_unworked) || !form.contains(is_unworked))
    };
    let whole = shortest(expr, context)?;
    if is_fit(&whole) {
        return Ok(whole);
    }
    let operands = expr.operands().map(|operand| shortest_real(operand, context)).collect::<Result<_, _>>()?;
    context.collect(expr.with_operands(operands))
}

/// r and t with r ≥ 0, such that the expression is r·exp(i·t).
pub fn modulus_and_angle(expr: &Expr, context: &Context) -> Result<[Expr; 2], Stop> {
    let (mut modulus, mut angle, mut rest) = (int(1), int(0), int(1));
    for factor in expr.factors() {
        let (base, power) = factor.split_exponent();
        let exponent = match base.argument_of(Function::Exp) {
            Some(exponent) if power.as_integer().is_some() => exponent * power,
            _ if factor.is_root() && !base.has_variables() && !base.is(0) => power * log(base),
            _ => {
                rest = rest * factor;
                continue;
            }
        };
        let [growth, turn] = parts(&exponent, context)?;
        (modulus, angle) = (modulus * exp(growth), angle + turn);
    }
    let mut angle = shortest_real(&(angle + resolved(arg(&rest), context)?), context)?;
    if !angle.has_variables() && (&angle / pi()).as_number().is_some() {
        angle = &angle - 2 * pi() * context.normal(&unwind(i() * &angle))?;
    }
    Ok([shortest_real(&(modulus * resolved(abs(rest), context)?), context)?, angle])
}
