//! The forms that a user asks for by name. Each is none if it was not found.

use super::expression::expression;
use super::notation::on_paper;
use super::parts::{modulus_and_angle, parts};
use crate::base::Stop;
use crate::calculus::{Subject, is_rational, line, linear_factors, poles_of};
use crate::expr::{Condition, Expr, Name, exp, i, int};
use crate::normal::factored;
use crate::outcome::{Attempt, Gap};
use crate::regions::Context;

/// As a + b·i.
pub fn rectangular(expr: &Expr, context: &Context) -> Attempt<Expr> {
    let [real, imaginary] = parts(expr, context)?;
    Ok(on_paper(&real) + i() * on_paper(&imaginary))
}

/// As r·exp(i·t).
pub fn polar(expr: &Expr, context: &Context) -> Attempt<Expr> {
    let [modulus, angle] = modulus_and_angle(expr, context)?;
    Ok(on_paper(&modulus) * exp(i() * on_paper(&angle)))
}

/// The variable less a root, with the root as a person would write it.
fn linear_factor(name: &Name, root: &Expr, context: &Context) -> Result<Expr, Stop> {
    Ok(Expr::variable(name.clone()) - expression(root, context)?)
}

/// In factors that are linear in a variable.
pub fn split(expr: &Expr, name: &Name, context: &Context) -> Attempt<Expr> {
    let (rational, other) = factored(expr, &context.budget)?.split_factors(|factor| is_rational(factor, name));
    let (mut factors, outer) = (vec![other], context.without(name));
    for factor in rational.factors() {
        if line(&factor.split_exponent().0, name).is_some() {
            factors.push(factor.clone());
            continue;
        }
        let (scale, roots) = linear_factors(factor, name, &outer)?;
        factors.push(scale);
        for (root, count) in roots {
            factors.push(linear_factor(name, &root, &outer)?.pow(count));
        }
    }
    Ok(Expr::product(factors))
}

/// A polynomial and, for each pole, constants over the powers of one linear factor.
pub fn partial_fractions_of(expr: &Expr, name: &Name, context: &Context) -> Attempt<Expr> {
    let subject = Subject::new(expr, name, &context.without(name).with_domain(Condition::TRUE));
    if !is_rational(expr, name) {
        return Err(Gap::NoMethod.into());
    }
    let (outer, mut terms) = (&subject.context, Vec::new());
    for pole in poles_of(&subject, expr)?.into_iter().map(Some).chain([None]) {
        let base = pole.as_ref().map_or(Ok(subject.variable().recip()), |pole| linear_factor(name, pole, outer))?;
        for (power, coefficient) in
            subject.ray(pole.as_ref(), &int(1)).series(expr, if pole.is_some() { -1 } else { 0 })?
        {
            terms.push(expression(&coefficient, outer)? * base.pow(power));
        }
    }
    Ok(Expr::sum(terms))
}
