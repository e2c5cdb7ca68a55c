//! Conditions, solved as far as they can be.

use super::polish::reworded;
use crate::base::{Effort, Stop};
use crate::calculus::on_real_line;
use crate::expr::{Condition, Expr, Family, Function, Kind, Name, Property, Relation, im, re};
use crate::outcome::{Obstacle, Remark};
use crate::regions::{Context, Domain};

/// Whether each comparison sets a variable, or a part of one, against a constant.
pub fn is_solved(condition: &Condition) -> bool {
    let is_plain = |side: &&Expr| match side.kind() {
        Kind::Call(Function::Re | Function::Im | Function::Abs | Function::Arg, u) => u[0]
            .terms()
            .iter()
            .filter(|term| term.has_variables())
            .map(Expr::as_variable)
            .map(|name| name.is_some())
            .eq([true]),
        _ => !side.has_variables() || side.as_variable().is_some() || side.function() == Some(Function::Mod),
    };
    condition.sides().iter().all(is_plain)
}

/// The plainest words that were found. They agree with the condition at every point of the context.
pub fn condition(condition: &Condition, context: &Context) -> Result<Condition, Stop> {
    let words = context.describe(&reworded(condition, context)?)?;
    polished(&along_an_axis(&words, context)?.unwrap_or(words), context)
}

/// A condition on a wave of the real or imaginary part alone is one on a real variable.
fn along_an_axis(words: &Condition, context: &Context) -> Result<Option<Condition>, Stop> {
    let has_wave = words.sides().iter().any(|side| side.contains(|part| part.family().is_some_and(Family::is_wave)));
    let ([name], true) = (&Vec::from_iter(words.variables())[..], has_wave && words.atoms().len() > 1) else {
        return Ok(None);
    };
    // A name that cannot be typed.
    let (z, height) = (Expr::variable(name.clone()), Name::from("#height"));
    let stand_in = Expr::variable(height.clone());
    for part in [re(&z), im(&z)] {
        let on_axis = words.map_sides(&mut |side| side.replace(&|own| (*own == part).then(|| stand_in.clone())));
        if !on_axis.variables().contains(name) {
            let line = Context::new(stand_in.has(Property::Real), &context.budget.share(Effort::Question));
            let (bounds, rest) = (on_axis.keeping(is_solved), on_axis.keeping(|part| !is_solved(part)));
            let Some(found) = as_intervals(&rest, &height, &line.given(&bounds), &mut Vec::new())? else { break };
            let whole = if line.given(&found).proves(&bounds)? { found } else { bounds.and(&found) };
            return Ok(Some(whole.at(&height, &part)).filter(|whole| whole.cost() < words.cost()));
        }
    }
    Ok(None)
}

/// The same for a condition that a user gave. On the real line it is solved for a variable.
pub fn solved(
    given: &Condition,
    variable: Option<&Name>,
    context: &Context,
    remarks: &mut Vec<Remark>,
) -> Result<Condition, Stop> {
    let (names, given) = (given.variables(), &with_domains(given));
    if let Some(name) = variable.or(names.first()).filter(|name| names.len() == 1 && names.contains(*name))
        && let Some(intervals) = as_intervals(given, name, &context.share(Effort::Method), remarks)?
    {
        return reworded(&intervals, context);
    }
    condition(&given.map_sides(&mut Expr::unabbreviated), context)
}

/// Each comparison with the requirements that its sides lose when their abbreviations are written out.
fn with_domains(given: &Condition) -> Condition {
    match given {
        Condition::And(parts) => Condition::all(parts.iter().map(with_domains)),
        Condition::Or(parts) => Condition::any(parts.iter().map(with_domains)),
        Condition::Not(inner) => !with_domains(inner),
        _ => {
            let lost = |side: &Expr| {
                let kept = side.unabbreviated().domain();
                side.domain().map_sides(&mut Expr::unabbreviated).keeping(|need| !kept.conjuncts().contains(need))
            };
            Condition::all(given.sides().into_iter().map(lost)).and(given)
        }
    }
}

fn as_intervals(
    given: &Condition,
    name: &Name,
    context: &Context,
    remarks: &mut Vec<Remark>,
) -> Result<Option<Condition>, Stop> {
    let real = Expr::variable(name.clone()).has(Property::Real);
    let is_assumed = context.on(name) != Condition::TRUE && context.proves(&real)?;
    if !is_assumed && !context.given(given).proves(&real)? {
        return Ok(None);
    }
    let found = match context.optional(on_real_line(given, name, &context.without_splitting(), remarks)) {
        Err(Obstacle::Stop(stop)) => return Err(stop),
        found => found.ok().flatten(),
    };
    let is_ordered = |part: &Condition| {
        part.conjuncts()
            .iter()
            .any(|atom| matches!(atom, Condition::Compare(_, relation, _) if *relation != Relation::Unequal))
    };
    Ok(found.map(|words| {
        if is_assumed
            || words.disjuncts().iter().all(is_ordered)
                && words.sides().iter().all(|side| side.function() != Some(Function::Mod))
        {
            words
        } else {
            real.and(&words)
        }
    }))
}

/// A description in better words. One that hides the intervals of a real variable is solved for them.
pub fn polished(words: &Condition, context: &Context) -> Result<Condition, Stop> {
    let words = reworded(words, context)?;
    if let [name] = &Vec::from_iter(words.variables())[..]
        && words.obscurity() > 0
        && context.on(name) != Condition::TRUE
        && !context.proves(&Expr::variable(name.clone()).has(Property::Integer))?
        && let Some(intervals) = as_intervals(&words, name, &context.share(Effort::Polish), &mut Vec::new())?
        && intervals.cost() < words.cost()
    {
        return reworded(&intervals, context);
    }
    Ok(words)
}

/// Where the input has a value and where it has none, in better words.
pub fn domain(domain: Domain, context: &Context) -> Result<Domain, Stop> {
    let context = context.with_domain(Condition::TRUE);
    Ok(Domain { defined: reworded(&domain.defined, &context)?, undefined: reworded(&domain.undefined, &context)? })
}

/// What a result needs, without what the assumptions or its other needs imply.
pub fn requirements(needs: &Condition, context: &Context) -> Result<Condition, Stop> {
    let (mut kept, context) = (needs.conjuncts().to_vec(), context.share(Effort::Polish));
    for place in (0..kept.len()).rev() {
        let others =
            Condition::all(kept.iter().enumerate().filter(|(other, _)| *other != place).map(|(_, part)| part.clone()));
        let is_real = matches!(&kept[place], Condition::Is(subject, Property::Real) if subject.as_variable().is_some());
        if !is_real && context.given(&others).proves(&kept[place])? {
            kept.remove(place);
        }
    }
    let (real, rest): (Vec<_>, Vec<_>) = kept
        .into_iter()
        .partition(|part| matches!(part, Condition::Is(subject, Property::Real) if subject.as_variable().is_some()));
    let real = Condition::all(real);
    Ok(real.and(&condition(&Condition::all(rest), &context.given(&real))?))
}
