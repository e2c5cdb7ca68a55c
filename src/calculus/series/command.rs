//! The series that a user asks for: true from every side of the point, or on the side that the assumptions leave.

use super::laurent::{Ring, convergence, laurent};
use super::plane::{Plane, log_name};
use crate::algebra::{Fraction, FunctionField};
use crate::base::{Budget, Effort};
use crate::calculus::Subject;
use crate::calculus::limit::{Ray, has_levels, has_phases, level};
use crate::expr::{Condition, Expr, Family, Function, Name, exp, int, log};
use crate::normal::factored;
use crate::outcome::{Attempt, Expansion, Gap, Obstacle, Operand, Outcome, Quantity, Remark, Technique};
use crate::regions::{Case, Context, Purpose, analyse};
use rug::Rational;
use std::cmp::Ordering;

pub fn series(subject: &Subject, centre: Option<&Expr>, order: &Rational) -> Attempt<Quantity> {
    let free = subject.anywhere();
    if let Some((centre, ring)) = centre.and_then(|centre| Some((centre, Ring::of(subject, centre)?))) {
        if subject.context.ask(&ring.inner.above(0))?
            || subject.context.optional(from_all_sides(&free, Some(centre), &0.into()))?.is_none()
        {
            return laurent(&free, centre, &ring, order);
        }
        return from_all_sides(&free, Some(centre), order);
    }
    // What keeps the variable from the point has no bearing on a series at it.
    let is_far = |near: &Context| Ok(near.is_empty()?.is_true().then_some(()));
    let is_far = subject.context.on(&subject.name) != Condition::TRUE
        && subject.context.near(&subject.distance(centre), is_far)?.is_some();
    let subject = if is_far { &free } else { subject };
    let gap = match from_all_sides(subject, centre, order) {
        Err(Obstacle::Gap(gap)) => gap,
        found => return found,
    };
    let offset = centre.map_or_else(|| subject.variable(), |centre| subject.variable() - centre);
    for side in [1, -1].map(int) {
        if subject.context.on(&subject.name) != Condition::TRUE
            && subject.context.proves(&(&offset * &side).at_least(0))?
        {
            return along_ray(subject, centre, &side, order);
        }
    }
    match centre {
        Some(centre) if gap == Gap::UnboundedExponent => {
            laurent(&free, centre, &Ring { inner: int(0), outer: Some(int(0)) }, order)
        }
        None => along_ray(subject, None, &int(1), order)
            .map(|found| Quantity { remarks: [vec![Remark::OnPositiveAxis], found.remarks].concat(), ..found }),
        Some(_) => Err(gap.into()),
    }
}

fn expansion(terms: Vec<Expr>, remainder: Expr, factor: Expr) -> Expansion {
    Expansion { terms, remainder, factor, sides: Vec::new(), below: None, converges: None }
}

/// The terms of an exponent that are not rational. The order is counted from those.
fn irrational_part(exponent: Option<&Expr>) -> Expr {
    Expr::sum(exponent.into_iter().flat_map(Expr::terms).filter(|term| term.as_number().is_none()).cloned())
}

/// The highest power of a logarithm in the coefficient of the first term that is left out.
fn degree_in(coefficient: Option<&Expr>, logarithm: &Name, budget: &Budget) -> Attempt<i64> {
    let field = FunctionField::new(budget);
    let (slot, value) = (field.slot(logarithm)?, field.read(coefficient.unwrap_or(&int(0)))?);
    let is_plain = !field.has_kernel(&value, |kernel| {
        kernel.as_variable().is_none() && (kernel.depends_on(logarithm) || has_levels(kernel))
    });
    if is_plain { Ok(value.numerator.degree(slot).into()) } else { Err(Gap::NoSeries.into()) }
}

fn from_all_sides(subject: &Subject, centre: Option<&Expr>, order: &Rational) -> Attempt<Quantity> {
    let mut expander = Plane::expander(&subject.context, &subject.name, centre);
    let shift = expander.deepen(1, |expander, _| Ok(irrational_part(expander.expand(&subject.expr)?.floor())))?;
    let series = expander.through(&subject.expr, &(&shift + order))?;
    let (mut terms, mut next, logarithm) = (Vec::new(), None, expander.frame.log_of_offset());
    for (exponent, coefficient) in &series.terms {
        let (exponent, coefficient) = (exponent - &shift, expander.write(coefficient));
        match expander.ring.compare(&exponent, &Expr::number(order))? {
            Ordering::Less => {
                let coefficient = if subject.varies(&coefficient) {
                    factored(&expander.frame.settled(coefficient)?, &subject.context.budget)?
                } else {
                    coefficient
                };
                terms.push((coefficient.at(&log_name(), &logarithm), expander.frame.offset(&exponent)));
            }
            Ordering::Equal => next = Some(coefficient),
            Ordering::Greater => break,
        }
    }
    let logarithms =
        logarithm.split_coefficient().1.pow(degree_in(next.as_ref(), &log_name(), &subject.context.budget)?);
    let terms = terms.into_iter().map(|(coefficient, power)| coefficient * power).filter(|term| !term.is(0)).collect();
    let mut found =
        expansion(terms, expander.frame.offset(&Expr::number(order)) * logarithms, expander.frame.offset(&shift));
    let sum = Expr::sum(found.terms.clone());
    if let [step] =
        &Vec::from_iter(sum.subexpressions().into_iter().filter(|part| part.function() == Some(Function::Ppe)))[..]
    {
        let context = subject.context.with_domain(subject.domain.and(&sum.domain())).share(Effort::Question);
        let cases = context.optional(analyse(&context, step, Purpose::Values, false))?.map(|analysis| analysis.cases);
        let fixed =
            |case: Case| (case.when, &found.factor * sum.replace(&|part| (part == step).then(|| case.value.clone())));
        found.sides = cases.into_iter().flatten().map(fixed).collect();
    }
    if series.order.is_some() && subject.parameters().is_empty() {
        let polish =
            Subject { context: subject.context.without(&subject.name).share(Effort::Polish), ..subject.clone() };
        found.converges = subject.context.optional(convergence(&polish, centre))?;
    }
    let mut remarks = Vec::new();
    let is_function = |part: &Expr| {
        *part != subject.expr
            && (part.function().is_some() || part.is_root() || part.split_exponent().1.has_minus_sign())
    };
    for part in subject
        .expr
        .subexpressions()
        .into_iter()
        .filter(|part| subject.context.explains && subject.varies(part) && is_function(part))
    {
        let own = expander.expand(&part)?;
        let term = |(exponent, coefficient): &(Expr, Fraction)| {
            expander.write(coefficient).at(&log_name(), &logarithm) * expander.frame.offset(exponent)
        };
        let terms = Operand::Series(own.terms.iter().take(3).map(term).collect());
        remarks.extend(
            (!own.terms.is_empty()).then(|| Technique::KnownSeries.of(&[&subject.name, &centre, &part, &terms])),
        );
    }
    subject.context.note(&mut remarks, || Technique::SeriesArithmetic.of(&[&found.remainder]));
    Ok(Quantity { outcome: Outcome::Series(found), remarks })
}

/// An exponential of a function that has a series is that of its large terms, times one that has a series itself.
fn with_plain_exponent(part: Expr, ray: &mut Ray) -> Attempt<Expr> {
    let Some(exponent) = part.argument_of(Function::Exp).filter(|exponent| has_levels(exponent)).cloned() else {
        return Ok(part);
    };
    let scale = ray.far.scale(&[&level(0), &exponent])?;
    if !scale.is_level() {
        return Ok(part);
    }
    let mut expander = ray.far.expander(scale);
    let series = expander.through(&exponent, &int(0))?;
    let large = series.terms.iter().filter(|(power, _)| power.as_number().is_some_and(Rational::is_negative));
    let large = Expr::sum(large.map(|(power, coefficient)| expander.write(coefficient) * level(0).pow(-power)));
    Ok(exp(&large) * exp(exponent - large))
}

/// An asymptotic series. Whatever grows or decays faster than a power is a factor of it.
fn along_ray(subject: &Subject, centre: Option<&Expr>, direction: &Expr, order: &Rational) -> Attempt<Quantity> {
    let mut ray = subject.ray(centre, direction);
    let (mut rest, mut factor) = (ray.prepare(&subject.expr)?, int(1));
    rest = rest.try_map_parts(&mut |part| with_plain_exponent(part, &mut ray))?;
    let distance = ray.in_variable(&level(0).recip());
    let scale = loop {
        let scale = ray.far.scale(&[&level(0), &rest])?;
        let first = ray.far.first_term(&rest, scale.clone())?;
        let exponent = first.as_ref().map(|(exponent, _)| exponent);
        if scale.is_level() {
            let shift = irrational_part(exponent);
            (factor, rest) = (factor * distance.pow(&shift), ray.far.prepare(&(rest * level(0).pow(shift)))?);
            break ray.far.scale(&[&level(0), &rest])?;
        }
        factor = factor * ray.in_variable(&scale.power(exponent.unwrap_or(&int(0))));
        rest = first.map_or(int(0), |(_, coefficient)| coefficient);
    };
    let mut expander = ray.far.expander(scale);
    let series = expander.through(&rest, &Expr::number(order))?;
    let (mut terms, mut next) = (Vec::new(), None);
    for (exponent, coefficient) in &series.terms {
        match expander.ring.compare(exponent, &Expr::number(order))? {
            Ordering::Less => terms.push(expander.write(coefficient) * level(0).pow(-exponent)),
            Ordering::Equal => next = Some(expander.write(coefficient)),
            Ordering::Greater => break,
        }
    }
    let logarithm = level(1).as_variable().cloned().ok_or(Gap::NoSeries)?;
    let logarithms = log(&distance).pow(degree_in(next.as_ref(), &logarithm, &subject.context.budget)?);
    let terms: Vec<Expr> = terms.iter().map(|term| ray.in_variable(term)).collect();
    // A scaled function that is left has not been expanded, and has no name in the language.
    if terms.iter().chain([&factor]).any(|term| term.contains(|part| part.family() == Some(Family::Scaled))) {
        return Err(Gap::NoSeries.into());
    }
    if terms.iter().chain([&factor]).any(has_phases) {
        return Err(Gap::Oscillation.into());
    }
    let (remainder, mut remarks) = (distance.pow(order) * logarithms, Vec::new());
    subject.context.note(&mut remarks, || Technique::Ray.of(&[&subject.name, &centre, direction]));
    subject.context.note(&mut remarks, || Technique::Asymptotic.of(&[&remainder]));
    Ok(Quantity { outcome: Outcome::Series(expansion(terms, remainder, factor)), remarks })
}
