//! Whether a sum to infinity converges.

use super::term::Summand;
use crate::calculus::Subject;
use crate::calculus::integrate::{Convergence, is_integrable};
use crate::calculus::kernels::line;
use crate::calculus::limit::{along, coefficient_of, has_phases, tendency};
use crate::calculus::working::dominant_step;
use crate::expr::{Expr, abs, int, re};
use crate::normal::factored;
use crate::outcome::{Attempt, Gap, Operand, Remark, Technique};
use std::cmp::Ordering;

/// By the ratio of the terms and Gauss's test.
pub fn is_summable(subject: &Subject) -> Attempt<Convergence> {
    let Subject { expr, name, context, .. } = subject;
    let (Some(terms), mut divergent) = (Summand::all(expr, name, context)?, Vec::new()) else {
        return by_integral(subject);
    };
    for term in &terms {
        let (ratio, constant) =
            (term.ratio(name) / &term.power, term.expr.split_factors(|factor| subject.varies(factor)).1);
        let mut ray = subject.ray(None, &int(1));
        let Some((order, lead)) = ray.first_term(&ratio)? else { continue };
        let size = &lead * &term.power;
        let converges = match context.ask_sign(&order)? {
            Ordering::Greater => true,
            Ordering::Less => context.ask_zero(&term.power)?,
            Ordering::Equal if context.ask(&abs(&size).below(1))? => true,
            Ordering::Equal => {
                // The term is about sizeⁿ·n^growth.
                let growth = re(coefficient_of(&ray.series(&(ratio / lead), 1)?, 1));
                context.ask(&growth.below(0))?
                    && context.ask(&abs(&size).at_most(1))?
                    && (context.ask(&growth.below(-1))? || !context.ask_zero(&(&size - 1))?)
            }
        };
        divergent.extend((!converges && !context.ask_zero(&constant)?).then_some((term, size)));
    }
    match &divergent[..] {
        [] => Ok(Convergence::Converges),
        [(term, size)] if subject.parameters().is_empty() && context.proves(&size.above(0))? => {
            let first = context
                .optional(subject.ray(None, &int(1)).dominant(&term.expr))?
                .flatten()
                .filter(|first| !has_phases(&first.constant));
            Ok(Convergence::Diverges(first.map(|first| tendency(&first.constant, context)).transpose()?))
        }
        // Terms with different ratios cannot make up for one another.
        _ if divergent.iter().enumerate().all(|(place, (_, a))| {
            divergent[..place].iter().all(|(_, b)| context.proves(&a.differs_from(b)) == Ok(true))
        }) =>
        {
            Ok(Convergence::Diverges(None))
        }
        _ => Err(Gap::NoMethod.into()),
    }
}

/// A function that does not oscillate ends up monotone, so its sum goes as its integral does, or by Leibniz's test.
fn by_integral(subject: &Subject) -> Attempt<Convergence> {
    let Subject { expr, name, context, .. } = subject;
    let (signs, rest) = expr.split_factors(|factor| factor.split_exponent().0.is(-1) && subject.varies(factor));
    let alternates = line(&signs.split_exponent().1, name).is_some_and(|[_, rate]| rate.is(1));
    let mut ray = subject.ray(None, &int(1));
    let Some(first) = ray.dominant(&rest)? else { return Ok(Convergence::Converges) };
    // A power with a complex exponent turns too slowly to matter.
    let (base, power) = rest.split_factors(|factor| subject.varies(factor)).0.split_exponent();
    let is_steady = !has_phases(&first.constant) || (line(&base, name).is_some() && !subject.varies(&power));
    match (is_integrable(&subject.with(ray.in_variable(&first.size)), None, &int(1))?, is_steady, signs.is(1)) {
        (Convergence::Converges, ..) => Ok(Convergence::Converges),
        (_, true, true) => Ok(Convergence::Diverges(
            (!has_phases(&first.constant)).then(|| tendency(&first.constant, context)).transpose()?,
        )),
        (_, true, false) if alternates => {
            Ok(if first.trend.is_lt() { Convergence::Converges } else { Convergence::Diverges(None) })
        }
        _ => Err(Gap::Oscillation.into()),
    }
}

/// The tests of [`is_summable`], as steps.
pub fn note_convergence(subject: &Subject, remarks: &mut Vec<Remark>) -> Attempt<()> {
    let Subject { expr, name, context, .. } = subject;
    let terms = Summand::all(expr, name, context)?;
    let mut is_open = terms.is_none();
    for term in terms.iter().flatten() {
        let ratio = factored(&term.ratio(name), &context.budget)?;
        let limit = along(&subject.with(ratio.clone()), None, &int(1))?.outcome;
        is_open |= limit
            .value()
            .map_or(Ok(false), |limit| context.proves(&abs(limit).differs_from(1)).map(|is_decided| !is_decided))?;
        remarks.extend(Operand::limit(&limit).map(|limit| Technique::Ratio.of(&[&term.expr, &ratio, &limit])));
    }
    if is_open {
        // A factor that only turns has no bearing on the size.
        let is_turn = |factor: &Expr| {
            let (base, power) = factor.split_exponent();
            subject.varies(&power) && (base.is(-1) || (base.has_variables() && !subject.varies(&base)))
        };
        let rest = expr.split_factors(is_turn).1;
        remarks.extend(dominant_step(subject, &rest, None, &int(1)));
        let p = Expr::variable("#power");
        remarks.push(Technique::PowerTest.of(&[&subject.variable().pow(-&p), &p.above(1), &p.above(0)]));
    }
    Ok(())
}
