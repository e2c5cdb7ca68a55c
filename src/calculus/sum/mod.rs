//! Sums over the integers: where they converge, and their closed forms.

mod closed;
mod convergence;
mod term;

use super::Subject;
use super::integrate::Convergence;
use super::kernels::{is_rational, is_rough, line, multiplied_out, thin_failures};
use super::limit::limit;
use crate::base::{Effort, Stop};
use crate::expr::{Condition, Expr, Function, Property, abs, int, log};
use crate::normal::factored;
use crate::outcome::{
    Attempt, End, Gap, Nonexistence, Operand, Outcome, Points, Quantity, Refusal, Remark, Technique, shortened,
};
use crate::regions::find_witness;
use convergence::is_summable;
use rug::{Integer, Rational};
use term::Summand;

pub use closed::hurwitz;
pub use convergence::note_convergence;
pub use term::antidifference;

/// A sum of so few terms is written out. With no closed form, or with no parameter, so is one of this many.
const FEW_TERMS: i64 = 12;
const MOST_TERMS: i64 = 5000;
/// Two terms telescope if one is the other moved by at most this many steps.
const WIDEST_SHIFT: i64 = 4;

pub fn sum(subject: &Subject, from: &End, to: &End) -> Attempt<Quantity> {
    let (free, n) = (subject.anywhere(), subject.variable());
    for bound in [from, to].into_iter().filter_map(End::point) {
        if !free.context.ask(&bound.has(Property::Integer))? {
            return Ok(Outcome::Refused(Refusal::NotWhole(bound.clone())).into());
        }
    }
    let is_empty = match (from, to) {
        (End::At(a), End::At(b)) => !free.context.ask(&b.at_least(a))?,
        _ => *from == End::Infinity || *to == End::MinusInfinity,
    };
    if is_empty {
        return Ok(Outcome::Value(int(0)).into());
    }
    let range = Condition::all(
        from.point().map(|low| n.at_least(low)).into_iter().chain(to.point().map(|high| n.at_most(high))),
    );
    if let Some(refusal) = undefined_term(&free.given(&n.has(Property::Integer).and(&range)))? {
        return Ok(refusal.into());
    }
    let mirrored = || free.with(free.expr.at(&free.name, &-&n));
    match (from.point(), to.point()) {
        (Some(start), Some(end)) => finite(&free, start, end),
        (Some(start), None) => endless(&free, start, &End::Infinity),
        (None, Some(end)) => endless(&mirrored(), &-end, &End::MinusInfinity),
        (None, None) => both_ways(&free, &mirrored()),
    }
}

fn both_ways(subject: &Subject, mirrored: &Subject) -> Attempt<Quantity> {
    let Subject { expr, name, context, .. } = subject;
    let half = |own: &Subject| {
        Ok::<_, Stop>(own.with(if is_rough(expr, name) {
            own.given(&own.variable().above(0)).context.normal(&own.expr)?
        } else {
            own.expr.clone()
        }))
    };
    let (halves, mut remarks) = ([(half(subject)?, End::Infinity), (half(mirrored)?, End::MinusInfinity)], Vec::new());
    for (own, end) in &halves {
        if is_summable(own)? != Convergence::Converges {
            return Ok(Outcome::Nonexistent(Nonexistence::Divergent(name.clone(), end.clone(), None)).into());
        }
    }
    if let Some(terms) = Summand::all(expr, name, context)?
        && let Some(values) = terms
            .iter()
            .map(|term| closed::over_all_integers(subject, term, &mut remarks))
            .collect::<Attempt<Option<Vec<_>>>>()?
    {
        return Ok(Quantity::of(Expr::sum(values), remarks));
    }
    let values =
        halves.iter().map(|(own, end)| Ok(endless(own, &int(1), end)?.outcome.value().ok_or(Gap::NoMethod)?));
    Ok(Quantity::by(Technique::Halves, expr.at(name, &int(0)) + Expr::sum(values.collect::<Attempt<Vec<_>>>()?)))
}

/// None if each term in the range that is assumed has a value.
fn undefined_term(subject: &Subject) -> Attempt<Option<Outcome>> {
    let (outer, name) = (subject.context.without(&subject.name), &subject.name);
    let refusal = |point: &Expr| Ok(Some(Outcome::Refused(Refusal::Term(name.clone(), point.clone()))));
    for requirement in subject.domain.conjuncts() {
        if subject.context.proves(requirement)? {
            continue;
        }
        let Some(exprs) = thin_failures(requirement).filter(|_| !matches!(requirement, Condition::Not(_))) else {
            let fails = subject.context.assumptions.and(&!requirement.clone());
            let point = subject
                .parameters()
                .is_empty()
                .then(|| find_witness(&fails, std::slice::from_ref(name), &[], &outer.budget.share(Effort::Question)));
            return refusal(&point.transpose()?.flatten().ok_or(Gap::MaybeUndefined)?[0].1);
        };
        for expr in exprs {
            if !subject.varies(&expr) {
                if outer.ask_zero(&expr)? {
                    return Ok(Some(Outcome::Nonexistent(Nonexistence::Undefined)));
                }
                continue;
            }
            let zeros = Some(subject.with(expr).zeros()?).filter(Points::is_complete).ok_or(Gap::MaybeUndefined)?;
            for family in &zeros.families {
                let point = family.value().filter(|_| family.indices.is_empty()).ok_or(Gap::MaybeUndefined)?;
                // Asked by itself, it gives the main case plain words.
                if family.when.conjuncts().len() > 1 && !outer.ask(&point.has(Property::Integer))? {
                    continue;
                }
                if outer.ask(&family.when)? && !outer.ask(&requirement.at(name, point))? {
                    return refusal(point);
                }
            }
        }
    }
    Ok(None)
}

/// S with S(n + 1) − S(n) equal to the term, which has a value from the start on.
fn telescoped(subject: &Subject, start: &Expr) -> Attempt<Option<Expr>> {
    let (Subject { expr, name, context, .. }, n) = (subject, subject.variable());
    let range = context.given(&n.has(Property::Integer).and(&n.at_least(start)));
    let (mut total, mut rest) = (Vec::new(), Vec::new());
    // The logarithm of a quotient of positive factors is a difference.
    let opened = expr.try_map_parts(&mut |part| match part
        .argument_of(Function::Log)
        .map(|u| factored(u, &context.budget))
        .transpose()?
    {
        Some(product)
            if subject.varies(&product)
                && range
                    .proves(&Condition::all(product.factors().iter().map(|own| own.split_exponent().0.above(0))))? =>
        {
            Ok::<_, Stop>(Expr::sum(
                product.factors().iter().map(Expr::split_exponent).map(|(base, count)| count * log(base)),
            ))
        }
        _ => Ok(part),
    })?;
    let mut pending = multiplied_out(&opened).terms().to_vec();
    while let Some(term) = pending.pop() {
        let (own, scale) = term.split_factors(|factor| subject.varies(factor));
        let moved = |steps: i64| own.at(name, &(&n + steps)).map_parts(&mut |part| multiplied_out(&part));
        let partner = |steps: &i64| {
            pending.iter().any(|other| other.split_factors(|factor| subject.varies(factor)).0 == moved(*steps))
        };
        match (-WIDEST_SHIFT..=WIDEST_SHIFT).find(partner).filter(|_| !is_rational(&own, name)) {
            Some(steps) => {
                total.extend((steps.min(0)..steps.max(0)).map(|step| moved(step) * &scale * -steps.signum()));
                pending = (Expr::sum(pending) + scale * moved(steps))
                    .terms()
                    .iter()
                    .filter(|own| !own.is(0))
                    .cloned()
                    .collect();
            }
            None => rest.push(term),
        }
    }
    let rest = if total.is_empty() { expr.clone() } else { Expr::sum(rest) };
    let Some(total) = antidifference(&rest, name, context)?.map(|own| own + Expr::sum(total)) else { return Ok(None) };
    subject.require_domains(&[&total])?;
    let is_new = |part: &Condition| part.variables().contains(name) && !expr.domain().conjuncts().contains(part);
    Ok(range.proves(&total.domain().keeping(is_new))?.then_some(total))
}

fn telescoping(subject: &Subject, total: &Expr, start: &Expr) -> Vec<Remark> {
    let (Subject { expr, name, context, .. }, mut remarks) = (subject, Vec::new());
    context.note(&mut remarks, || {
        Technique::Telescoping.of(&[
            expr,
            &total.at(name, &(subject.variable() + 1)),
            total,
            &shortened(&total.at(name, start)),
        ])
    });
    remarks
}

fn finite(subject: &Subject, start: &Expr, end: &Expr) -> Attempt<Quantity> {
    let Subject { expr, name, context, .. } = subject;
    let count = (end - start + 1).as_integer().and_then(Integer::to_i64).filter(|count| *count <= MOST_TERMS);
    let written_out = |count: i64| {
        let term = |step: i64| context.budget.spend(expr.size() as u64 * 4).map(|()| expr.at(name, &(start + step)));
        Ok(Quantity::of(
            Expr::sum((0..count).map(term).collect::<Result<Vec<_>, _>>()?),
            vec![Technique::WrittenOut.of(&[&int(count)])],
        ))
    };
    if let Some(count) =
        count.filter(|count| *count <= FEW_TERMS || (subject.parameters().is_empty() && is_rational(expr, name)))
    {
        return written_out(count);
    }
    if let Some(total) = context.optional(telescoped(subject, start))?.flatten() {
        let value = total.at(name, &(end + 1)) - total.at(name, start);
        if context.proves(&total.domain().at(name, &(end + 1)))? {
            return Ok(Quantity::of(value, telescoping(subject, &total, start)));
        }
    }
    if let Some(count) = count {
        return written_out(count);
    }
    let own = |term: &Summand| match term.gammas.is(1) {
        true if term.power.is(1) || term.power.is(-1) => closed::of_rational(subject, term, start, Some(end)),
        // A binomial series that ends by itself.
        false if context.is_zero(&factored(&term.gammas, &context.budget)?.at(name, end))?.is_true() => {
            closed::of_power_series(subject, term, start)
        }
        _ => Err(Gap::NoMethod.into()),
    };
    let value = Expr::sum(
        Summand::all(expr, name, context)?.ok_or(Gap::NoMethod)?.iter().map(own).collect::<Attempt<Vec<_>>>()?,
    );
    subject.require_domains(&[&value])?;
    Ok(Quantity::of(value.clone(), vec![Technique::FiniteSeries.of(&[expr, &value])]))
}

fn endless(subject: &Subject, start: &Expr, end: &End) -> Attempt<Quantity> {
    let Subject { expr, name, context, .. } = subject;
    let diverges = |growth| Ok(Outcome::Nonexistent(Nonexistence::Divergent(name.clone(), end.clone(), growth)).into());
    let converges = match context.optional(is_summable(subject))? {
        Some(Convergence::Diverges(growth)) => return diverges(growth),
        known => known.is_some(),
    };
    let terms = Summand::all(expr, name, context)?.filter(|_| converges);
    if let Some(total) = context.optional(telescoped(subject, start))?.flatten() {
        let mut remarks = telescoping(subject, &total, start);
        // Where each term shrinks geometrically, so does what is left of the sum.
        let is_shrinking = |term: &Summand| term.gammas.is(1) && context.proves(&abs(&term.power).below(1)) == Ok(true);
        let whole = subject.with(total.clone()).given(&subject.variable().has(Property::Integer));
        let far = if terms.as_ref().is_some_and(|terms| terms.iter().all(is_shrinking)) {
            Outcome::Value(int(0))
        } else {
            limit(&whole, None, None)?.outcome
        };
        remarks.extend(Operand::limit(&far).map(|limit| Technique::Tends.of(&[name, &End::Infinity, &total, &limit])));
        return match far {
            Outcome::Value(far) => Ok(Quantity::of(far - total.at(name, start), remarks)),
            Outcome::Infinite(growth) => diverges(Some(growth)),
            _ => diverges(None),
        };
    }
    let Some(terms) = terms else {
        return if converges { of_powers(subject, start) } else { Err(Gap::NoMethod.into()) };
    };
    let (mut values, mut remarks) = (Vec::new(), Vec::new());
    for term in &terms {
        if let Some(value) = closed::of_even(subject, term, start, &mut remarks)? {
            values.push(value);
            continue;
        }
        let (technique, value) = match term.gammas.is(1) {
            _ if context.is_zero(&term.power)?.is_true() => (Technique::PowerSeries, term.expr.at(name, start)),
            true if term.power.is(1) => (Technique::Polygamma, closed::of_rational(subject, term, start, None)?),
            true => (Technique::Polylogarithm, closed::of_rational(subject, term, start, None)?),
            false => (Technique::PowerSeries, closed::of_power_series(subject, term, start)?),
        };
        subject.require_domains(&[&value])?;
        context.note(&mut remarks, || technique.of(&[&term.expr, &value]));
        values.push(value);
    }
    Ok(Quantity::of(Expr::sum(values), remarks))
}

/// Σ (±1)ⁿ/(a·n + b)ˢ.
fn of_powers(subject: &Subject, start: &Expr) -> Attempt<Quantity> {
    let (name, context) = (&subject.name, &subject.context);
    let (signs, rest) = subject.expr.split_factors(|factor| factor.split_exponent().0.is(-1));
    let (varying, scale) = rest.split_factors(|factor| subject.varies(factor));
    let (base, power) = varying.split_exponent();
    let [offset, slope] = line(&base, name)
        .filter(|[_, slope]| slope.as_number().is_some_and(Rational::is_positive) && !subject.varies(&power))
        .ok_or(Gap::NoMethod)?;
    let alternates =
        line(&signs.split_exponent().1, name).filter(|[_, rate]| rate.is(0) || rate.is(1)).ok_or(Gap::NoMethod)?[1]
            .is(1);
    let value = scale
        * signs.at(name, start)
        * slope.pow(&power)
        * hurwitz(&-power, &(start + offset / slope), alternates).ok_or(Gap::NoMethod)?;
    subject.require_domains(&[&value])?;
    Ok(Quantity::of(context.collect(value.clone())?, vec![Technique::Zeta.of(&[&subject.expr, &value])]))
}
