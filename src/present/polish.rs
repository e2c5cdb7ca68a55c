//! A condition in better words, by exact steps from the inside out.

use super::comparison::{as_wave, plainer};
use super::connectives::{
    chained, contrary, merged, off_real_axis, on_real_axis, oriented, punctured, with_boundaries, with_value_put_in,
    without_needless_gaps, without_repeats,
};
use super::notation::on_paper;
use crate::base::{Effort, Stop};
use crate::calculus::Realness;
use crate::expr::{Condition, Expr, Function, Relation};
use crate::regions::Context;
use crate::simplify::shortest;

/// A longer condition will not become readable.
const LONGEST_POLISHED: usize = 200;

/// It agrees with the condition at every point of the context, and is that condition if a limit is met.
pub fn reworded(words: &Condition, context: &Context) -> Result<Condition, Stop> {
    if words.size() > LONGEST_POLISHED {
        return Ok(words.clone());
    }
    let context = context.share(Effort::Polish).without_splitting();
    Ok(context.budget.attempt(within(words, &context))?.unwrap_or_else(|| words.clone()))
}

fn within(words: &Condition, context: &Context) -> Result<Condition, Stop> {
    context.budget.spend(1)?;
    let each = |parts: &[Condition]| parts.iter().map(|part| within(part, context)).collect::<Result<Vec<_>, _>>();
    Ok(match words {
        Condition::Constant(_) => words.clone(),
        Condition::Not(inner) => denied(within(inner, context)?, context)?,
        Condition::And(parts) => {
            let all = Condition::all(each(parts)?);
            if let Some(pinned) = with_value_put_in(&all) {
                return within(&pinned, context);
            }
            let all = if all == *words { all } else { chained(&without_needless_gaps(&all, context)?) };
            punctured(&on_real_axis(&all, context)?.unwrap_or(all))
        }
        Condition::Or(parts) => {
            let any = off_real_axis(&without_repeats(&Condition::any(each(parts)?)), context)?;
            let has_new_shape =
                !any.atoms().iter().map(|atom| atom.size()).eq(words.atoms().iter().map(|atom| atom.size()));
            with_boundaries(&if has_new_shape { merged(&any, context)? } else { any })
        }
        atom => solved_atom(atom, context)?,
    })
}

/// A comparison is false where a side is undefined, so a step keeps each requirement that it does not imply.
fn solved_atom(atom: &Condition, context: &Context) -> Result<Condition, Stop> {
    let written = atom.map_sides(&mut |side| {
        let has_conjugate = side.terms().len() > 1 && side.contains(|part| part.function() == Some(Function::Conj));
        on_paper(&has_conjugate.then(|| shortest(side, context).ok()).flatten().unwrap_or_else(|| side.clone()))
    });
    let atom = if needs(&written) == needs(atom) { &written } else { atom };
    let Some(next) = plainer(atom, context)? else { return Ok(atom.clone()) };
    let (next, mut kept) = (within(&next, context)?, Vec::new());
    for need in needs(atom).conjuncts() {
        if !context.given(&next).proves(need)? {
            kept.push(within(need, context)?);
        }
    }
    Ok(Condition::all(kept).and(&next))
}

/// With no `not`, where the sides are always defined, and real if they are ordered.
fn denied(inner: Condition, context: &Context) -> Result<Condition, Stop> {
    let realness = Realness::new(context);
    let plain = match &inner {
        Condition::Is(subject, property) => as_wave(subject, *property, Relation::Unequal),
        Condition::Compare(left, relation, right)
            if !relation.is_order() || realness.is_real(left)? && realness.is_real(right)? =>
        {
            Some(left.compare(contrary(*relation), right))
        }
        Condition::And(parts) | Condition::Or(parts) => {
            let each = parts.iter().map(|part| denied(oriented(part), context)).collect::<Result<Vec<_>, _>>()?;
            return Ok(match inner {
                _ if each.iter().any(|part| matches!(part, Condition::Not(_))) => !inner,
                Condition::And(_) => Condition::any(each),
                _ => chained(&Condition::all(each)),
            });
        }
        _ => None,
    };
    Ok(match plain {
        Some(plain) if context.proves(&needs(&inner))? => plain,
        _ => !inner,
    })
}

/// Where the sides have values.
fn needs(atom: &Condition) -> Condition {
    Condition::all(atom.sides().into_iter().map(Expr::domain))
}
