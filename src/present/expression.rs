//! One expression: its constants written out, and no `i` where it is real.

use super::notation::on_paper;
use super::parts::{has_open_part, is_complex, modulus_and_angle, parts};
use crate::base::{Budget, Effort, Stop};
use crate::expr::{Condition, Expr, Function, Kind, Name, Property, exp, i, int};
use crate::regions::Context;
use crate::simplify::shortest;

/// A real form may be this many times as long as one with `i`.
const REAL_FORM_WORTH: usize = 3;

/// The shortest form, tidied.
pub fn expression(expr: &Expr, context: &Context) -> Result<Expr, Stop> {
    tidied(&shortest(expr, context)?, expr, context)
}

/// A form of `given` as a person would write it. It is itself if a limit is met.
pub fn tidied(expr: &Expr, given: &Expr, context: &Context) -> Result<Expr, Stop> {
    let context = &context.about(expr).share(Effort::Question);
    let work = || {
        if !expr.has_variables() {
            return constant(expr, given, context);
        }
        let plain = with_plain_constants(expr, context)?;
        let worked = with_parts_worked_out(&plain, context)?;
        let is_defined = worked == plain || context.proves(&worked.domain())?;
        Ok(if is_defined { worked } else { plain })
    };
    Ok(on_paper(&context.budget.attempt(work())?.unwrap_or_else(|| expr.clone())))
}

/// Whether it is written as a + b·i.
fn is_rectangular(expr: &Expr, budget: &Budget) -> bool {
    expr.terms().iter().all(|term| term.factors().iter().all(|factor| *factor == i() || !is_complex(factor, budget)))
        && !has_open_part(expr, budget)
}

/// As a + b·i, or as r·exp(i·t) where that saves a sine and a cosine of one angle.
fn constant(expr: &Expr, given: &Expr, context: &Context) -> Result<Expr, Stop> {
    let budget = &context.budget;
    if is_rectangular(expr, budget) || expr.has_named_root() {
        return Ok(expr.clone());
    }
    let [real, imaginary] = parts(expr, context)?;
    let is_hard = |part: &Expr| {
        matches!(part.function(), Some(Function::Sin | Function::Cos))
            || (part.is_root() && part.split_exponent().0.contains(Expr::is_root))
    };
    let whole = &real + i() * &imaginary;
    let is_open = has_open_part(&whole, budget) || is_complex(&real, budget) || is_complex(&imaginary, budget);
    let is_typed_in_polar_form = given.function() == Some(Function::Exp) && given == expr;
    if expr.terms().len() == 1
        && !imaginary.is(0)
        && (is_open || whole.contains(is_hard) || whole.size() > 2 * expr.size() + 12)
        && !is_typed_in_polar_form
    {
        let [modulus, angle] = modulus_and_angle(expr, context)?;
        let polar = &modulus * exp(i() * &angle);
        if !has_open_part(&polar, budget)
            && !is_complex(&(modulus + angle), budget)
            && (is_open || 3 * polar.size() < 2 * whole.size())
        {
            return Ok(polar);
        }
    }
    Ok(if is_open || whole.size() > 8 * expr.size() + 40 { expr.clone() } else { whole })
}

/// The constant factors of each product, and the constant terms of each sum, count as one constant.
fn with_plain_constants(expr: &Expr, context: &Context) -> Result<Expr, Stop> {
    let own = |part: Expr| {
        if part.size() > 1 && is_complex(&part, &context.budget) {
            constant(&shortest(&part, context)?, &int(0), context)
        } else {
            Ok(part)
        }
    };
    if !expr.has_variables() {
        return if is_rectangular(expr, &context.budget) { Ok(expr.clone()) } else { own(expr.clone()) };
    }
    if let Kind::Call(function, arguments) = expr.kind()
        && function.is_indexed()
        && !arguments[1..].iter().any(Expr::has_variables)
        && let Some(definition) = function.definition(arguments)
    {
        return with_plain_constants(&definition, context);
    }
    let (varying, fixed): (Vec<Expr>, Vec<Expr>) = expr.operands().cloned().partition(Expr::has_variables);
    let each = |operands: &[Expr]| {
        operands.iter().map(|operand| with_plain_constants(operand, context)).collect::<Result<Vec<_>, _>>()
    };
    Ok(match expr.kind() {
        Kind::Sum(_) => Expr::sum(each(&[varying, vec![Expr::sum(fixed)]].concat())?),
        Kind::Product(_) => Expr::product(each(&[varying, vec![Expr::product(fixed)]].concat())?),
        _ => expr.with_operands(each(&Vec::from_iter(expr.operands().cloned()))?),
    })
}

/// In real variables, `re` and its kin are worked out, and a real expression loses its `i`.
fn with_parts_worked_out(expr: &Expr, context: &Context) -> Result<Expr, Stop> {
    let budget = &context.budget;
    let is_real = |name: Name| {
        context.on(&name) != Condition::TRUE && context.proves(&Expr::variable(name).has(Property::Real)) == Ok(true)
    };
    if !is_complex(expr, budget) || !expr.variables().into_iter().all(is_real) {
        return Ok(expr.clone());
    }
    let [real, imaginary] = parts(expr, context)?;
    let whole = &real + i() * &imaginary;
    let is_better = match imaginary.is(0) {
        _ if has_open_part(&whole, budget) || is_complex(&real, budget) => false,
        true => has_open_part(expr, budget) || real.size() <= REAL_FORM_WORTH * expr.size(),
        false => has_open_part(expr, budget) || whole.size() <= expr.size(),
    };
    Ok(if is_better { whole } else { expr.clone() })
}
