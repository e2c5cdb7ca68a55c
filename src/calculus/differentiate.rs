//! The derivative that a user asks for, with the set on which it exists.

use super::Subject;
use super::derivative::{derivative, directional};
use super::kernels::{borders, is_meromorphic, line};
use super::limit::limit;
use crate::base::Effort;
use crate::branches::{branching_arguments, closed_cuts, cuts, special_places};
use crate::expr::{Condition, Expr, Function, Kind, Property, Relation, conj, exp, i, int, log};
use crate::outcome::{Attempt, Gap, Nonexistence, Outcome, Quantity, Remark, Technique};
use crate::regions::Context;
use rug::Integer;
use std::cmp::Ordering;

/// The rule that gives the derivative of a part, unless it is too plain to need one.
fn rule(subject: &Subject, part: &Expr, is_real: bool) -> Option<Remark> {
    let slope = derivative(part, &subject.name, is_real).filter(|_| subject.varies(part))?;
    let inner = part.operands().find(|operand| subject.varies(operand));
    let is_divisor = |factor: &Expr| subject.varies(factor) && factor.split_exponent().1.has_minus_sign();
    Some(match part.kind() {
        Kind::Product(factors) if factors.iter().filter(|factor| subject.varies(factor)).count() > 1 => {
            // The engine takes a quotient as a product with a reciprocal, which comes to the same.
            let is_quotient =
                factors.iter().any(is_divisor) && factors.iter().any(|own| subject.varies(own) && !is_divisor(own));
            if is_quotient { Technique::QuotientRule } else { Technique::ProductRule }.of(&[part, &slope])
        }
        Kind::Sum(_) if *part == subject.expr || line(part, &subject.name).is_none() => {
            Technique::SumRule.of(&[part, &slope])
        }
        Kind::Power(base, power) if subject.varies(power) => {
            Technique::GeneralPower.of(&[part, &exp(power * log(base)), &slope])
        }
        Kind::Power(..) | Kind::Call(..) if inner?.as_variable().is_none() => {
            Technique::ChainRule.of(&[part, inner?, &slope])
        }
        Kind::Power(..) => Technique::PowerRule.of(&[part, &slope]),
        _ if *part == subject.expr || part.function().is_some() => Technique::KnownDerivative.of(&[part, &slope]),
        _ => return None,
    })
}

/// |u|² = u·conj(u), which has no corner.
fn without_even_moduli(expr: &Expr) -> Expr {
    expr.replace(&|part| {
        let (base, power) = part.split_exponent();
        let u = without_even_moduli(
            base.argument_of(Function::Abs).filter(|_| power.as_integer().is_some_and(Integer::is_even))?,
        );
        Some((&u * conj(&u)).pow(power / 2))
    })
}

/// Where no absolute value has a corner, and no piece ends.
fn away_from_corners(subject: &Subject, expr: &Expr) -> Condition {
    let parts = expr.subexpressions().into_iter().filter(|part| subject.varies(part));
    Condition::all(parts.map(|part| match (part.argument_of(Function::Abs), part.pieces()) {
        (Some(u), _) => u.differs_from(0),
        (_, Some(pieces)) => Condition::all(
            borders(pieces).into_iter().filter(|border| subject.varies(border)).map(|border| border.differs_from(0)),
        ),
        _ => Condition::TRUE,
    }))
}

/// Where the expression, if it is defined, has no jump nearby. It may leave out points that have none.
pub fn continuity(subject: &Subject) -> Attempt<Condition> {
    let context = subject.context.without(&subject.name).with_domain(subject.domain.clone());
    let mut jumps = closed_cuts(&context.share(Effort::Method), &subject.expr, &subject.name)?;
    // A divisor may jump to zero. The expression then has no value on one side, and so no jump of its own.
    let divisors =
        subject.domain.conjuncts().iter().filter(|part| matches!(part, Condition::Compare(_, Relation::Unequal, _)));
    for side in
        divisors.flat_map(Condition::sides).filter(|side| subject.varies(side) && !is_meromorphic(side, &subject.name))
    {
        let own = closed_cuts(&context.with_domain(side.domain()).share(Effort::Question), side, &subject.name)?;
        if own != jumps && !context.given(&own).proves(&jumps)? {
            jumps = Condition::any([jumps, own]);
        }
    }
    // The ends of a cut are no jumps, but the function is not analytic there.
    let ends = branching_arguments(&subject.expr).into_iter().filter(|argument| subject.varies(argument));
    let ends = Condition::any(ends.filter(|_| jumps != Condition::FALSE).map(|argument| argument.equals(0)));
    Ok((!jumps).and(&!ends))
}

/// The same along the real axis, within an open set.
fn continuity_on_axis(subject: &Subject, around: &Context) -> Attempt<Condition> {
    let mut clear = Vec::new();
    for argument in branching_arguments(&subject.expr).iter().filter(|argument| subject.varies(argument)) {
        // Along the real line an argument may run within a cut and never cross it.
        let stays = around.given(&argument.domain()).proves(&argument.has(Property::Real))?;
        clear.push(argument.domain().and(&if stays { argument.differs_from(0) } else { !argument.at_most(0) }));
    }
    clear
        .extend(special_places(&subject.expr, &subject.name, &subject.context.budget)?.into_iter().map(|place| !place));
    Ok(Condition::all(clear))
}

pub fn differentiate(subject: &Subject, order: u32) -> Attempt<Quantity> {
    let (context, name, is_real) = (&subject.context, &subject.name, subject.is_assumed(Property::Real)?);
    let mut current = without_even_moduli(&subject.expr);
    if !is_real && derivative(&current, name, false).is_none() {
        match subject.analytic_form()? {
            Some(form) => current = form,
            None if order == 1 => return cauchy_riemann(&Subject { expr: current, ..subject.clone() }),
            None => return Err(Gap::Conjugate(name.clone()).into()),
        }
    }
    let real = if is_real { subject.variable().has(Property::Real) } else { Condition::TRUE };
    let is_open = |assumption: &Condition| matches!(assumption, Condition::Compare(_, relation, _) if !relation.accepts(Ordering::Equal));
    let around = context.keeping(name, is_open).given(&real);
    let unbroken = if is_real { continuity_on_axis(subject, &around)? } else { continuity(subject)? };
    let mut exists = Condition::all([subject.domain.clone(), subject.well_inside(&around)?, unbroken]);
    let mut defined = subject.domain.clone();
    let parts = if context.explains { current.subexpressions() } else { Vec::new() };
    let mut remarks = Vec::from_iter(parts.iter().filter_map(|part| rule(subject, part, is_real)));
    for round in 1..=order {
        let slope = derivative(&current, name, is_real).ok_or_else(|| Gap::Conjugate(name.clone()))?;
        context.budget.spend(slope.size() as u64 * 4)?;
        exists = Condition::all([exists, away_from_corners(subject, &current), slope.domain()]);
        defined = defined.and(&slope.domain());
        if round > 1 {
            context.note(&mut remarks, || Technique::Again.of(&[&current, &slope]));
        }
        current = if round == order {
            slope
        } else {
            std::cmp::min_by_key(context.collect(slope.clone())?, slope, Expr::size)
        };
    }
    let defined = if is_real { exists.clone() } else { defined };
    Ok(Quantity {
        outcome: Outcome::Function { expr: current, valid: exists, defined, is_analytic: !is_real },
        remarks,
    })
}

/// Where the function is smooth, its complex derivative exists just where its rate of change is the same in two
/// directions. At each other point where it is continuous, the difference quotient decides.
fn cauchy_riemann(subject: &Subject) -> Attempt<Quantity> {
    let (name, z, unknown) = (&subject.name, subject.variable(), || Gap::Conjugate(subject.name.clone()));
    let [along, across] = [int(1), i()].map(|direction| directional(&subject.expr, name, Some(&direction)));
    let (along, across) = along.zip(across).ok_or_else(unknown)?;
    let context = subject.context.with_domain(subject.domain.clone()).share(Effort::Method);
    let smooth = Condition::all([
        continuity(subject)?,
        away_from_corners(subject, &subject.expr),
        along.domain(),
        across.domain(),
    ]);
    let jumps = cuts(&context, &subject.expr, name)?;
    let doubtful = context.describe(&(!smooth.clone()).and(&!jumps.holds))?;
    let points = subject
        .points_of(&doubtful)
        .filter(|_| jumps.exact && subject.confinement() == Condition::TRUE)
        .ok_or_else(unknown)?;
    let mut pieces = vec![(along.clone(), context.describe(&smooth.and(&across.equals(i() * &along)))?)];
    for point in points {
        let quotient = subject.with((&subject.expr - subject.expr.at(name, &point)) / (&z - &point)).anywhere();
        pieces.extend(limit(&quotient, Some(&point), None)?.outcome.value().map(|slope| (slope, z.equals(point))));
    }
    pieces.retain(|(_, when)| *when != Condition::FALSE);
    let exists = subject.domain.and(&Condition::any(pieces.iter().map(|(_, when)| when.clone())));
    pieces.last_mut().into_iter().for_each(|(_, when)| *when = Condition::TRUE);
    let outcome = match pieces.is_empty() {
        true => Outcome::Nonexistent(Nonexistence::Nowhere),
        false => Outcome::Function {
            expr: Expr::piecewise(pieces),
            valid: exists.clone(),
            defined: exists,
            is_analytic: false,
        },
    };
    let rates = [context.normal(&along)?, context.normal(&(across / i()))?];
    Ok(Quantity { outcome, remarks: vec![Technique::CauchyRiemann.of(&[&rates[0], &rates[1]])] })
}
