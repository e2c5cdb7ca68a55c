//! Conditions as text, with chains such as `-pi < arg(z) <= pi`.

use std::fmt::{Display, Formatter, Result};

use crate::expr::{Condition, Expr, Property, Relation};

impl Display for Relation {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        out.write_str(match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
            Self::Equal => "=",
            Self::Unequal => "!=",
        })
    }
}

impl Display for Property {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        out.write_str(match self {
            Self::Real => "real",
            Self::Integer => "integer",
            Self::Even => "even",
            Self::Odd => "odd",
        })
    }
}

impl Display for Condition {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::Constant(value) => write!(out, "{value}"),
            Self::Compare(left, relation, right) => write!(out, "{left} {relation} {right}"),
            Self::Is(subject, property) if subject.terms().len() > 1 => write!(out, "({subject}) {property}"),
            Self::Is(subject, property) => write!(out, "{subject} {property}"),
            Self::Not(inner) => write!(out, "not ({inner})"),
            Self::And(parts) => write_conjunction(out, parts),
            Self::Or(parts) => write_disjunction(out, parts),
        }
    }
}

fn write_conjunction(out: &mut Formatter<'_>, parts: &[Condition]) -> Result {
    for (position, part) in parts.iter().enumerate() {
        if position > 0 {
            if let Some((relation, right)) = next_link(&parts[position - 1], part) {
                write!(out, " {relation} {right}")?;
                continue;
            }
            out.write_str(" and ")?;
        }
        match part {
            Condition::Or(_) => write!(out, "({part})")?,
            _ => part.fmt(out)?,
        }
    }
    Ok(())
}

fn write_disjunction(out: &mut Formatter<'_>, parts: &[Condition]) -> Result {
    for (position, part) in parts.iter().enumerate() {
        if position > 0 {
            out.write_str(" or ")?;
        }
        let is_chain = part.conjuncts().windows(2).all(|pair| next_link(&pair[0], &pair[1]).is_some());
        if is_chain { part.fmt(out)? } else { write!(out, "({part})")? }
    }
    Ok(())
}

/// The end of `next`, if it goes on from `previous` in the same direction.
pub fn next_link<'a>(previous: &Condition, next: &'a Condition) -> Option<(Relation, &'a Expr)> {
    use Relation::{AtLeast, AtMost, Greater, Less};
    let (Condition::Compare(_, first, middle), Condition::Compare(left, second, right)) = (previous, next) else {
        return None;
    };
    let same_direction =
        matches!((first, second), (Less | AtMost, Less | AtMost) | (Greater | AtLeast, Greater | AtLeast));
    (same_direction && middle == left && middle.has_variables()).then_some((*second, right))
}
