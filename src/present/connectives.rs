//! Conjunctions and disjunctions whose parts say less together than apart. Each change keeps the set.

use crate::base::Stop;
use crate::expr::{Condition, Function, Property, Relation, abs, pi, re};
use crate::regions::{Context, conjunction};

/// Each part of a longer disjunction is not tried against the others.
const MOST_COMPARED: usize = 4;

/// With its variables on the left.
fn oriented(atom: &Condition) -> Condition {
    match atom {
        Condition::Compare(left, relation, right) if !left.has_variables() => right.compare(relation.mirrored(), left),
        _ => atom.clone(),
    }
}

/// With bounds on one thing side by side.
pub fn chained(parts: &Condition) -> Condition {
    conjunction(parts.conjuncts().iter().map(oriented).collect())
}

/// Beside im(x) = 0, re(x) is x. That x is real then goes without saying if x is ordered or has a real value.
pub fn on_real_axis(whole: &Condition) -> Option<Condition> {
    let (height, x) = whole.conjuncts().iter().find_map(|part| match part {
        Condition::Compare(left, Relation::Equal, right) if right.is(0) => {
            Some((part, left.argument_of(Function::Im).filter(|x| x.as_variable().is_some())?))
        }
        _ => None,
    })?;
    let real = re(x);
    let rest = whole
        .keeping(|part| part != height)
        .map_sides(&mut |side| side.replace(&|part| (*part == real).then(|| x.clone())));
    let says_so = |part: &Condition| match oriented(part) {
        Condition::Compare(left, relation, right) => {
            left == *x && (relation.is_order() || relation == Relation::Equal && right.is_plainly_real())
        }
        Condition::Is(subject, _) => subject == *x || subject * pi() == *x,
        _ => false,
    };
    Some(if rest.conjuncts().iter().any(says_so) { rest } else { x.has(Property::Real).and(&rest) })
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
