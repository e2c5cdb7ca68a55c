//! What needs both the branches and the solver: all values of an expression, and a branch with other cuts.

use super::Subject;
use super::derivative::derivative;
use super::kernels::is_rational;
use super::solve::{Progression, linear_factors};
use crate::base::{Ceiling, Effort, Stop};
use crate::branches::{Factored, branching_arguments, in_logarithms, jumps_only_within, recut};
use crate::expr::{Condition, Expr, Name, Property, int};
use crate::outcome::{
    Attempt, Gap, Inclusion, Operand, Outcome, PointFamily, Points, Quantity, Refusal, Singularity, Technique,
};
use crate::regions::{Context, find_witness};

/// The finite choices of branches multiply.
const MOST_VALUES: u32 = 400;

/// The values of an expression as its indices run through theirs.
pub fn values(expr: &Expr, indices: &[(Name, Option<u32>)], context: &Context) -> Attempt<Points> {
    let endless = Vec::from_iter(indices.iter().filter(|(_, count)| count.is_none()).map(|(name, _)| name.clone()));
    let (mut all, domain) = (
        vec![(expr.clone(), context.domain.clone())],
        context.domain.keeping(|part| indices.iter().all(|(name, _)| !part.variables().contains(name))),
    );
    for (name, count) in indices.iter().filter_map(|(name, count)| Some((name, (*count)?))) {
        if (all.len() as u32).saturating_mul(count) > MOST_VALUES {
            return Err(Stop::Size(Ceiling::Sheets).into());
        }
        all = all
            .iter()
            .flat_map(|(value, when)| {
                (0..count).map(|turn| int(turn.into())).map(move |turn| (value.at(name, &turn), when.at(name, &turn)))
            })
            .collect();
    }
    let (context, mut families) = (context.with_domain(domain).with_integers(&endless), Vec::new());
    for (value, when) in all {
        let when = context.describe(&when)?;
        // A turn inside an exponential or a root of unity is worked out.
        let value = value.try_map_parts(&mut |part| {
            if part.wave_exponent().is_some() && part.variables().iter().all(|own| endless.contains(own)) {
                context.normal(&part)
            } else {
                Ok(part)
            }
        })?;
        let value = context.given(&when).normal(&value)?;
        let mirrored =
            value.substitute(&Vec::from_iter(endless.iter().map(|name| (name.clone(), -Expr::variable(name.clone())))));
        let is_known = |known: &PointFamily| known.when == Condition::TRUE && known.value() == Some(&mirrored);
        if when != Condition::FALSE && !families.iter().any(is_known) {
            families.push(with_fewest_indices(PointFamily::new(value, endless.clone(), when), &context)?);
        }
    }
    let free =
        Subject::new(&int(0), &"#value".into(), &endless.iter().fold(context, |outer, name| outer.without(name)));
    Ok(Points { families: free.merge(families)?, ..Points::default() })
}

/// Two indices whose steps have a common measure are one.
fn with_fewest_indices(mut family: PointFamily, context: &Context) -> Attempt<PointFamily> {
    let indices = if family.when == Condition::TRUE { family.indices.clone() } else { Vec::new() };
    for (place, later) in indices.iter().enumerate() {
        for earlier in &indices[..place] {
            let Some(value) = family.value().filter(|value| value.depends_on(earlier) && value.depends_on(later))
            else {
                continue;
            };
            let Some((a, b)) =
                derivative(value, earlier, false).zip(derivative(value, later, false)).filter(|(a, _)| !a.is(0))
            else {
                continue;
            };
            if let Some(multiple) = context.collect(b / a)?.as_number() {
                let finer = Expr::variable(earlier.clone()) / Expr::number(multiple.denom());
                family = family.substitute(&[(earlier.clone(), finer), (later.clone(), int(0))]);
            }
        }
    }
    Ok(family)
}

/// Whether each value in one list is in another, at every point.
pub fn inclusion(inner: &Points, outer: &Points, context: &Context) -> Attempt<Inclusion> {
    let (mut found, renamed) = (Inclusion::Proved, |name: &Name| Name::from(format!("{name}'")));
    for family in &inner.families {
        let change = Vec::from_iter(family.indices.iter().map(|index| (index.clone(), Expr::variable(renamed(index)))));
        let (own, indices) = (family.substitute(&change), Vec::from_iter(family.indices.iter().map(renamed)));
        let (value, context) = (own.value().ok_or(Gap::NoMethod)?, context.with_integers(&indices).given(&own.when));
        let memberships =
            outer.families.iter().map(|other| membership(value, other, &context)).collect::<Attempt<Vec<_>>>()?;
        let (is_exact, is_member) = (
            memberships.iter().all(|(_, is_exact)| *is_exact),
            Condition::any(memberships.into_iter().map(|(when, _)| when)),
        );
        if context.proves(&is_member)? {
            continue;
        }
        let (fails, budget) = (context.condition().and(&!is_member), context.budget.share(Effort::Question));
        match is_exact
            .then(|| context.optional(find_witness(&fails, &context.names(&[value]), &[], &budget)))
            .transpose()?
            .flatten()
            .flatten()
        {
            Some(point) => {
                return Ok(Inclusion::Refuted {
                    value: value.substitute(&point),
                    point: point.into_iter().filter(|(name, _)| !indices.contains(name)).collect(),
                });
            }
            None => found = Inclusion::Unknown,
        }
    }
    Ok(found)
}

/// A condition under which a value is a member of a family, and whether it is so only then.
fn membership(value: &Expr, family: &PointFamily, context: &Context) -> Attempt<(Condition, bool)> {
    let other = family.value().ok_or(Gap::NoMethod)?;
    let at = |index: &Expr| family.when.and(&other.equals(value)).at(&family.indices[0], index);
    Ok(match (&family.indices[..], Progression::of(family)) {
        ([], _) => (family.when.and(&other.equals(value)), true),
        (_, Some(Progression { start, step })) => {
            let index = (value - start) / &step;
            (
                index.has(Property::Integer).and(&family.when.at(&family.indices[0], &index)),
                context.proves(&step.differs_from(0))?,
            )
        }
        // The member with the index of the value, moved by an unwinding number or not, may be it.
        ([_], None) => {
            let own = value.variables().into_iter().filter(|name| name.starts_with('#')).map(Expr::variable);
            (
                Condition::any(
                    [int(0), Expr::sum(own)].iter().flat_map(|index| [0, 1, -1].map(|shift| at(&(index + shift)))),
                ),
                false,
            )
        }
        _ => (Condition::FALSE, false),
    })
}

/// A branch of the same function that jumps only where a condition holds.
pub fn with_cuts(subject: &Subject, allowed: &Condition) -> Attempt<Quantity> {
    let (free, name) = (subject.anywhere(), &subject.name);
    if !free.parameters().is_empty() || allowed.variables().iter().any(|own| own != name) {
        return Err(Gap::Parameters.into());
    }
    if jumps_only_within(&free.expr, name, allowed, &free.context)? {
        return Ok(Quantity::by(Technique::KeptBranch, free.expr));
    }
    // A branch point must be an end of a cut.
    for family in free.context.optional(free.singular_points())?.iter().flat_map(|points| &points.families) {
        if matches!(family.kind, Some(Singularity::Branch(_)))
            && family.indices.is_empty()
            && free.context.decide_near(&free.distance(family.value()), allowed)?.is_false()
        {
            return Ok(Outcome::Refused(Refusal::Uncut(name.clone(), family.value().cloned())).into());
        }
    }
    let (plain, mut arguments) = (in_logarithms(&free.expr, name), Factored::new());
    for argument in
        branching_arguments(&plain).into_iter().filter(|argument| free.varies(argument) && is_rational(argument, name))
    {
        let (scale, factors) = linear_factors(&argument, name, &free.context)?;
        arguments.push((argument, scale, factors));
    }
    let ends = |factors: &[(Expr, Expr)]| Operand::Values(factors.iter().map(|(point, _)| point.clone()).collect());
    let steps = arguments.iter().map(|(argument, _, factors)| Technique::Factors.of(&[argument, &ends(factors)]));
    let remarks = steps.chain([Technique::OwnRays.of(&[])]).collect();
    Ok(Quantity::of(recut(&plain, name, &arguments, allowed, &free.context)?.ok_or(Gap::NoMethod)?, remarks))
}
