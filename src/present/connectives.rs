//! Conjunctions and disjunctions whose parts say less together than apart. Each change keeps the set.

use crate::base::Stop;
use crate::expr::{Condition, Expr, Function, Property, Relation, abs, im, pi, re};
use crate::regions::{Context, conjunction};

/// Each part of a longer disjunction is not tried against the others.
const MOST_COMPARED: usize = 4;

/// With its variables on the left.
pub fn oriented(atom: &Condition) -> Condition {
    match atom {
        Condition::Compare(left, relation, right) if !left.has_variables() => right.compare(relation.mirrored(), left),
        _ => atom.clone(),
    }
}

/// With bounds on one thing side by side.
pub fn chained(parts: &Condition) -> Condition {
    conjunction(parts.conjuncts().iter().map(oriented).collect())
}

/// Without each `!=` that the bounds beside it imply.
pub fn without_needless_gaps(whole: &Condition, context: &Context) -> Result<Condition, Stop> {
    let bounds = whole.keeping(|part| matches!(part, Condition::Compare(_, relation, _) if relation.is_order()));
    let mut kept = Vec::new();
    for part in whole.conjuncts() {
        let may_follow = bounds != Condition::TRUE && matches!(part, Condition::Compare(_, Relation::Unequal, _));
        if !may_follow || !context.given(&bounds).proves(part)? {
            kept.push(part.clone());
        }
    }
    Ok(Condition::all(kept))
}

/// Beside x = c, x is c. None unless that changes another part and leaves it a variable.
pub fn with_value_put_in(whole: &Condition) -> Option<Condition> {
    whole.conjuncts().iter().find_map(|equation| {
        let Condition::Compare(x, Relation::Equal, value) = equation else { return None };
        let (name, rest) =
            (x.as_variable().filter(|_| value.as_number().is_some())?, whole.keeping(|part| part != equation));
        let changed = rest.variables().contains(name).then(|| rest.at(name, value))?;
        let is_plain = changed.atoms().iter().all(|atom| !atom.variables().is_empty())
            && changed
                .sides()
                .iter()
                .all(|side| !side.contains(|part| !part.has_variables() && part.function().is_some()));
        is_plain.then(|| equation.and(&changed))
    })
}

/// Whether an atom can be true only where a variable is real.
fn makes_real(atom: &Condition, x: &Expr) -> bool {
    match oriented(atom) {
        Condition::Compare(left, relation, right) => {
            left == *x && (relation.is_order() || relation == Relation::Equal && right.is_plainly_real())
        }
        Condition::Is(subject, _) => subject == *x || subject * pi() == *x,
        _ => false,
    }
}

/// Beside what makes x real, re(x) is x, and what the rest implies goes without saying.
pub fn on_real_axis(whole: &Condition, context: &Context) -> Result<Option<Condition>, Stop> {
    for x in whole.variables().into_iter().map(Expr::variable) {
        let (real, level) = (re(&x), im(&x).equals(0));
        let has_part = whole.sides().iter().any(|side| side.contains(|part| *part == real));
        if !whole.conjuncts().iter().any(|part| *part == level || has_part && makes_real(part, &x)) {
            continue;
        }
        let rest = whole
            .keeping(|part| *part != level)
            .map_sides(&mut |side| side.replace(&|part| (*part == real).then(|| x.clone())));
        let mut parts = x.has(Property::Real).and(&rest).conjuncts().to_vec();
        for place in (0..parts.len()).rev() {
            let own = parts.remove(place);
            let is_weighed = makes_real(&own, &x) && parts.iter().any(|part| makes_real(part, &x));
            if !is_weighed || !context.given(&Condition::all(parts.clone())).proves(&own)? {
                parts.insert(place, own);
            }
        }
        return Ok(Some(chained(&Condition::all(parts))));
    }
    Ok(None)
}

/// `not (x < a) or re(x) >= b` denies a piece of the real axis.
pub fn off_real_axis(whole: &Condition, context: &Context) -> Result<Condition, Stop> {
    for (denial, other) in whole.disjuncts().iter().flat_map(|a| whole.disjuncts().iter().map(move |b| (a, b))) {
        if let (Condition::Not(inner), Condition::Compare(left, relation, bound)) = (denial, other)
            && let Some(x) = left.argument_of(Function::Re).filter(|x| x.as_variable().is_some())
            && makes_real(inner, x)
            && bound.is_plainly_real()
            && context.proves(&bound.domain())?
            && let Some(piece) = on_real_axis(&inner.and(&left.compare(contrary(*relation), bound)), context)?
        {
            let rest = whole.disjuncts().iter().filter(|part| *part != denial && *part != other).cloned();
            return Ok(Condition::any([!piece].into_iter().chain(rest)));
        }
    }
    Ok(whole.clone())
}

/// `z != c and abs(z - c) < r` is `0 < abs(z - c) < r`.
pub fn punctured(whole: &Condition) -> Condition {
    let ring = |atom: &Condition| match atom {
        Condition::Compare(z, Relation::Unequal, centre) => {
            let distance = abs(z - centre);
            let is_disc = |other: &Condition| match other {
                Condition::Compare(left, Relation::Less | Relation::AtMost, _) => *left == distance,
                _ => false,
            };
            if z.as_variable().is_some() && !centre.has_variables() && whole.conjuncts().iter().any(is_disc) {
                distance.above(0)
            } else {
                atom.clone()
            }
        }
        _ => atom.clone(),
    };
    let changed = Condition::all(whole.conjuncts().iter().map(ring));
    if changed == *whole { changed } else { chained(&changed) }
}

/// `P or (P and Q)` is `P`, and `n even or n odd` is `n integer`.
pub fn without_repeats(whole: &Condition) -> Condition {
    let parts = whole.disjuncts();
    let is_within = |part: &Condition, other: &Condition| {
        other.conjuncts().len() < part.conjuncts().len()
            && other.conjuncts().iter().all(|atom| part.conjuncts().contains(atom))
    };
    let kept = parts.iter().filter(|part| !parts.iter().any(|other| is_within(part, other)));
    Condition::any(kept.map(|part| match part {
        Condition::Is(n, Property::Even | Property::Odd)
            if [Property::Even, Property::Odd].iter().all(|parity| parts.contains(&n.has(*parity))) =>
        {
            n.has(Property::Integer)
        }
        _ => part.clone(),
    }))
}

/// The relation that real values have just when they have not this one.
pub fn contrary(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::AtLeast,
        Relation::AtMost => Relation::Greater,
        Relation::Greater => Relation::AtMost,
        Relation::AtLeast => Relation::Less,
        Relation::Equal => Relation::Unequal,
        Relation::Unequal => Relation::Equal,
    }
}

/// The relation that also accepts equality.
fn closed(relation: Relation) -> Option<Relation> {
    match relation {
        Relation::Less => Some(Relation::AtMost),
        Relation::Greater => Some(Relation::AtLeast),
        _ => None,
    }
}

/// An open region comes before its boundary, and `a < b or (a <= b and P)` is `a < b or (a = b and P)`.
pub fn with_boundaries(whole: &Condition) -> Condition {
    let atoms = whole.atoms();
    let as_distance = |part: &Condition| match part.conjuncts() {
        [Condition::Compare(low, Relation::Less, u), Condition::Compare(same, Relation::Less, high)]
            if u == same && u.is_plainly_real() && *low == -high && atoms.contains(&&abs(u).equals(high)) =>
        {
            abs(u).below(high)
        }
        _ => part.clone(),
    };
    let mut parts = Vec::from_iter(whole.disjuncts().iter().map(as_distance));
    for place in 0..parts.len() {
        let Condition::Compare(left, relation, right) = parts[place].clone() else { continue };
        let Some(closure) = closed(relation).map(|relation| left.compare(relation, &right)) else { continue };
        for part in parts.iter_mut().filter(|part| part.conjuncts().len() > 1) {
            *part = part.map_atoms(&mut |atom| if *atom == closure { left.equals(&right) } else { atom.clone() });
            if let Some(edge) = part.conjuncts().iter().find(|atom| **atom == left.equals(&right)) {
                *part = edge.and(part);
            }
        }
    }
    parts.sort_by_key(|part| part.conjuncts().len() > 1 && part.conjuncts().iter().any(is_equation));
    Condition::any(parts)
}

fn is_equation(atom: &Condition) -> bool {
    matches!(atom, Condition::Compare(_, Relation::Equal, _))
}

/// Without the parts that the others imply, and with `(a = b and P) or (a < b and P)` as `a <= b and P`.
pub fn merged(whole: &Condition, context: &Context) -> Result<Condition, Stop> {
    let mut parts = whole.disjuncts().to_vec();
    for place in (0..parts.len()).rev().filter(|_| (2..=MOST_COMPARED).contains(&whole.disjuncts().len())) {
        let own = parts.remove(place);
        if !context.given(&own).proves(&Condition::any(parts.clone()))? && !absorb(&own, &mut parts, context)? {
            parts.insert(place, own);
        }
    }
    Ok(Condition::any(parts))
}

/// Closes a bound of one of the others, if that adds just this part.
fn absorb(own: &Condition, others: &mut [Condition], context: &Context) -> Result<bool, Stop> {
    for edge in own.conjuncts() {
        let Condition::Compare(left, Relation::Equal, right) = edge else { continue };
        let close = |atom: &Condition| match oriented(atom) {
            Condition::Compare(a, relation, b) if (&a, &b) == (left, right) => {
                a.compare(closed(relation).unwrap_or(relation), b)
            }
            _ => atom.clone(),
        };
        for other in others.iter_mut() {
            let wider = Condition::all(other.conjuncts().iter().map(close));
            if wider != *other && context.given(own).proves(&wider)? && context.given(&wider.and(edge)).proves(own)? {
                *other = chained(&wider);
                return Ok(true);
            }
        }
    }
    Ok(false)
}
