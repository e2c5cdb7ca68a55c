//! Comparisons as a person writes them.

use rug::{Integer, Rational};

use crate::algebra::plain_parts;
use crate::expr::{Condition, Expr, Function, Relation, common_measure, int, pi};

/// A real expression's relation to zero, with the variables on the left and the constants on the right.
pub fn compare_with_zero(value: &Expr, relation: Relation) -> Condition {
    Sides::of(value).compare(relation)
}

/// The two sides into which a real expression is arranged for a comparison with zero.
pub struct Sides {
    left: Expr,
    right: Expr,
    is_flipped: bool,
}

impl Sides {
    pub fn of(value: &Expr) -> Self {
        let (variable, constant): (Vec<Expr>, Vec<Expr>) = value.terms().iter().cloned().partition(Expr::has_variables);
        let coefficients: Vec<Rational> = variable.iter().map(|term| term.split_coefficient().0).collect();
        let Some(first) = coefficients.first() else {
            return Self { left: value.clone(), right: int(0), is_flipped: false };
        };
        let negatives = coefficients.iter().filter(|coefficient| coefficient.is_negative()).count();
        // With as many signs of each kind, the right side is to be positive.
        let breaks_tie = constant.first().map_or(first.is_negative(), |constant| !constant.has_minus_sign());
        let is_flipped = 2 * negatives > coefficients.len() || (2 * negatives == coefficients.len() && breaks_tie);
        let scale = Expr::number(common_measure(&coefficients).recip() * if is_flipped { -1 } else { 1 });
        let scaled = |terms: &[Expr], sign: i32| Expr::sum(terms.iter().map(|term| term * &scale * sign));
        let (left, right) = (scaled(&variable, 1), scaled(&constant, -1));
        if right.is(0) && negatives > 0 && negatives < coefficients.len() {
            let (taken, kept): (Vec<Expr>, Vec<Expr>) = left.terms().iter().cloned().partition(Expr::has_minus_sign);
            return Self { left: Expr::sum(kept), right: -Expr::sum(taken), is_flipped };
        }
        Self { left, right, is_flipped }
    }

    pub fn compare(&self, relation: Relation) -> Condition {
        let relation = if self.is_flipped { relation.mirrored() } else { relation };
        let angle = self.left.argument_of(Function::Unwind).filter(|angle| angle.has_variables());
        match (angle, self.right.as_integer()) {
            (Some(angle), Some(turns)) => strip(&plain_parts(angle, &|_| false)[1], turns, relation),
            _ => self.left.compare(relation, &self.right),
        }
    }
}

/// K = k where (2k − 1)π < angle ≤ (2k + 1)π.
fn strip(angle: &Expr, turns: &Integer, relation: Relation) -> Condition {
    let side =
        |offset: i32, relation| compare_with_zero(&(angle - pi() * Expr::number(turns.clone() * 2 + offset)), relation);
    match relation {
        Relation::Less => side(-1, Relation::AtMost),
        Relation::AtMost => side(1, Relation::AtMost),
        Relation::Greater => side(1, Relation::Greater),
        Relation::AtLeast => side(-1, Relation::Greater),
        Relation::Equal => conjunction(vec![side(-1, Relation::Greater), side(1, Relation::AtMost)]),
        Relation::Unequal => Condition::any([side(-1, Relation::AtMost), side(1, Relation::Greater)]),
    }
}

/// Joins conditions, with a lower and an upper bound on the same thing side by side as a chain.
pub fn conjunction(mut parts: Vec<Condition>) -> Condition {
    let mut joined = Vec::new();
    while !parts.is_empty() {
        let first = parts.remove(0);
        // −u < b is u > −b.
        for part in &mut parts {
            if let (Condition::Compare(subject, own, _), Condition::Compare(left, relation, right)) = (&first, &*part)
                && own.is_order()
                && relation.is_order()
                && subject.terms().len() > 1
                && *left == -subject
            {
                *part = subject.compare(relation.mirrored(), -right);
            }
        }
        let is_lower = |relation: &Relation| matches!(relation, Relation::Greater | Relation::AtLeast);
        let closes = |other: &Condition| match (&first, other) {
            (Condition::Compare(a, r, _), Condition::Compare(b, s, _)) => {
                a == b && r.is_order() && s.is_order() && is_lower(r) != is_lower(s)
            }
            _ => false,
        };
        let Some(partner) = parts.iter().position(closes) else {
            joined.push(first);
            continue;
        };
        let mut pair = [first, parts.remove(partner)];
        pair.sort_by_key(|part| !matches!(part, Condition::Compare(_, relation, _) if is_lower(relation)));
        if let [Condition::Compare(subject, relation, bound), upper] = pair {
            joined.extend([Condition::Compare(bound, relation.mirrored(), subject), upper]);
        }
    }
    Condition::all(joined)
}
