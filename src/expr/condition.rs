//! Conditions on variables.
//!
//! An order comparison is true only between real values, and any comparison with an undefined side
//! is false. So `not (a < b)` is not `a >= b`, and `not (a = b)` is not `a != b`.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Not;

use rustc_hash::FxHashSet;

use super::{Expr, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

impl Relation {
    pub const ALL: [Self; 6] = [Self::Less, Self::AtMost, Self::Greater, Self::AtLeast, Self::Equal, Self::Unequal];

    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::AtLeast => ordering.is_ge(),
            Self::Equal => ordering.is_eq(),
            Self::Unequal => ordering.is_ne(),
        }
    }

    /// The relation with its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            symmetric => symmetric,
        }
    }

    pub fn is_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Property {
    Real,
    Integer,
    Even,
    Odd,
}

impl Property {
    /// What is an integer just when `subject` has this property. None for `Real`.
    pub fn integer_form(self, subject: &Expr) -> Option<Expr> {
        match self {
            Self::Real => None,
            Self::Integer => Some(subject.clone()),
            Self::Even => Some(subject / 2),
            Self::Odd => Some((subject - 1) / 2),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Condition {
    Constant(bool),
    Compare(Expr, Relation, Expr),
    Is(Expr, Property),
    Not(Box<Condition>),
    /// Two or more parts, in the order given. A chain `a < b < c` is two of them.
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

impl Condition {
    pub const TRUE: Self = Self::Constant(true);
    pub const FALSE: Self = Self::Constant(false);

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, true)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, false)
    }

    fn join(parts: impl IntoIterator<Item = Self>, conjunction: bool) -> Self {
        let mut joined = Vec::new();
        for part in parts {
            match part {
                Self::Constant(value) if value == conjunction => {}
                Self::Constant(_) => return part,
                Self::And(inner) if conjunction => joined.extend(inner),
                Self::Or(inner) if !conjunction => joined.extend(inner),
                _ => joined.push(part),
            }
        }
        if let [first, second] = &joined[..] {
            joined.truncate(if first == second { 1 } else { 2 });
        } else if joined.len() > 2 {
            let mut seen = FxHashSet::default();
            joined.retain(|part| seen.insert(part.clone()));
        }
        match joined.len() {
            0 => Self::Constant(conjunction),
            1 => joined.swap_remove(0),
            _ if conjunction => Self::And(joined),
            _ => Self::Or(joined),
        }
    }

    pub fn and(&self, other: &Self) -> Self {
        Self::all([self.clone(), other.clone()])
    }

    /// The parts of a conjunction, or else the condition alone. `true` has none.
    pub fn conjuncts(&self) -> &[Self] {
        match self {
            Self::And(parts) => parts,
            Self::Constant(true) => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The parts of a disjunction, or else the condition alone. `false` has none.
    pub fn disjuncts(&self) -> &[Self] {
        match self {
            Self::Or(parts) => parts,
            Self::Constant(false) => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The comparisons and properties of which this is made.
    pub fn atoms(&self) -> Vec<&Self> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Compare(..) | Self::Is(..) => vec![self],
            Self::Not(inner) => inner.atoms(),
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }

    /// The expressions that this speaks of.
    pub fn sides(&self) -> Vec<&Expr> {
        match self {
            Self::Compare(left, _, right) => vec![left, right],
            Self::Is(subject, _) => vec![subject],
            _ => self.atoms().into_iter().flat_map(Self::sides).collect(),
        }
    }

    pub fn variables(&self) -> BTreeSet<Name> {
        Expr::variables_of(self.sides())
    }

    pub fn map_atoms(&self, change: &mut impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Constant(_) => self.clone(),
            Self::Compare(..) | Self::Is(..) => change(self),
            Self::Not(inner) => !inner.map_atoms(change),
            Self::And(parts) => Self::all(parts.iter().map(|part| part.map_atoms(change))),
            Self::Or(parts) => Self::any(parts.iter().map(|part| part.map_atoms(change))),
        }
    }

    /// Changes each side. The caller sees to it that no side becomes defined where it was not.
    pub fn map_sides(&self, change: &mut impl FnMut(&Expr) -> Expr) -> Self {
        self.map_atoms(&mut |atom| match atom {
            Self::Compare(left, relation, right) => change(left).compare(*relation, change(right)),
            Self::Is(subject, property) => change(subject).has(*property),
            _ => atom.clone(),
        })
    }

    pub fn at(&self, name: &Name, value: &Expr) -> Self {
        self.substitute(&[(name.clone(), value.clone())])
    }

    /// The conjuncts that are linked to some variables through shared ones, which are added to `names`.
    pub fn linked_to(&self, names: &mut BTreeSet<Name>) -> Self {
        let mut parts: Vec<_> = self.conjuncts().iter().map(|part| (part, part.variables(), false)).collect();
        while let Some(first) = parts.iter().position(|(_, own, is_linked)| !is_linked && !own.is_disjoint(names)) {
            for (_, own, is_linked) in &mut parts[first..] {
                *is_linked |= !own.is_disjoint(names);
                names.extend(own.iter().filter(|_| *is_linked).cloned());
            }
        }
        Self::all(parts.into_iter().filter(|(.., is_linked)| *is_linked).map(|(part, ..)| part.clone()))
    }

    /// The conjuncts that are wanted.
    pub fn keeping(&self, is_wanted: impl Fn(&Self) -> bool) -> Self {
        Self::all(self.conjuncts().iter().filter(|part| is_wanted(part)).cloned())
    }

    /// With each comparison after the requirements of its sides.
    pub fn with_guards(&self) -> Self {
        self.map_atoms(&mut |atom| Self::all(atom.sides().into_iter().map(Expr::domain).chain([atom.clone()])))
    }

    /// Without the requirements that the sides of a comparison beside them imply.
    pub fn without_guards(&self) -> Self {
        match self {
            Self::And(parts) => {
                let atoms = parts.iter().filter(|part| matches!(part, Self::Compare(..) | Self::Is(..)));
                let implied = Self::all(atoms.flat_map(Self::sides).map(Expr::domain));
                Self::all(parts.iter().filter(|part| !implied.conjuncts().contains(part)).map(Self::without_guards))
            }
            Self::Or(parts) => Self::any(parts.iter().map(Self::without_guards)),
            Self::Not(inner) => !inner.without_guards(),
            _ => self.clone(),
        }
    }

    /// Puts values for variables. A comparison stays false where a side was undefined.
    pub fn substitute(&self, values: &[(Name, Expr)]) -> Self {
        self.map_atoms(&mut |atom| {
            let domains = atom.sides().into_iter().map(Expr::domain);
            let mut changed = Self::all(domains.chain([atom.clone()])).map_sides(&mut |side| side.substitute(values));
            if let Self::And(parts) = &changed
                && let Some((last, guards)) = parts.split_last()
            {
                // A guard that the new sides still imply need not be repeated.
                let implied = Self::all(last.sides().into_iter().map(Expr::domain));
                let needed = guards.iter().filter(|guard| !implied.conjuncts().contains(guard));
                changed = Self::all(needed.chain([last]).cloned());
            }
            changed
        })
    }
}

impl Not for Condition {
    type Output = Self;
    fn not(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }
}

impl Expr {
    /// A comparison, decided at once between two numbers.
    pub fn compare(&self, relation: Relation, other: impl Into<Self>) -> Condition {
        let other = other.into();
        match (self.as_number(), other.as_number()) {
            (Some(left), Some(right)) => Condition::Constant(relation.accepts(left.cmp(right))),
            _ => Condition::Compare(self.clone(), relation, other),
        }
    }

    pub fn equals(&self, other: impl Into<Self>) -> Condition {
        self.compare(Relation::Equal, other)
    }

    pub fn differs_from(&self, other: impl Into<Self>) -> Condition {
        self.compare(Relation::Unequal, other)
    }

    pub fn above(&self, other: impl Into<Self>) -> Condition {
        self.compare(Relation::Greater, other)
    }

    pub fn at_least(&self, other: impl Into<Self>) -> Condition {
        self.compare(Relation::AtLeast, other)
    }

    pub fn at_most(&self, other: impl Into<Self>) -> Condition {
        self.compare(Relation::AtMost, other)
    }

    pub fn below(&self, other: impl Into<Self>) -> Condition {
        self.compare(Relation::Less, other)
    }

    /// A property, decided at once for a number.
    pub fn has(&self, property: Property) -> Condition {
        let Some(number) = self.as_number() else {
            return Condition::Is(self.clone(), property);
        };
        Condition::Constant(match property {
            Property::Real => true,
            Property::Integer => number.is_integer(),
            Property::Even => number.is_integer() && number.numer().is_even(),
            Property::Odd => number.is_integer() && number.numer().is_odd(),
        })
    }
}
