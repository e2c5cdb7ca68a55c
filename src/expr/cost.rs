//! What an expression or a condition costs its reader. Every choice between forms is made by this one measure.

use super::condition::{Property, Relation};
use super::functions::Family;
use super::{Condition, Expr, Function, Kind};

/// What an inverse function of its own function costs beyond its size: a little more than its correction.
const COMPOSITION_LENGTH: usize = 10;
/// What a function of a constant costs beyond its size, so that asin(1) gives way to pi/2.
const SPECIAL_VALUE_LENGTH: usize = 3;
/// A root that is known by its digits is written once, and has a short name after that.
const NAMED_ROOT_SIZE: usize = 4;
/// What a function that few readers know, or a value that tables give, costs beyond its size.
const UNFAMILIAR_LENGTH: usize = 20;
/// What a comparison costs beyond its size, so that fewer are preferred.
pub const COMPARISON_LENGTH: usize = 4;
/// A reader cannot picture more comparisons than this at once.
const MOST_PLAIN_COMPARISONS: usize = 8;
/// A comparison that hides its region in a multivalued function is as bad as about three plain ones.
const HIDDEN_REGION: usize = 20;
/// A part of a function, as in re(1/z) > 1, leaves the reader to find its shape. That is worth one more comparison.
const UNWORKED_PART: usize = 10;
/// A wave of an inverse function is algebraic. This is just enough for cos(atan(x)) to give way to its root.
const HIDDEN_ROOT_LENGTH: usize = 6;

/// Smaller is better, and an earlier part outweighs the later ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    /// How far it is from something that a reader can picture. 0 if it is plain.
    pub obscurity: usize,
    /// The size, with a charge for what a person would have worked out.
    pub length: usize,
    /// How deeply functions lie within one another.
    pub nesting: usize,
    /// Signs and denials.
    pub marks: usize,
    /// The bits of its numbers, those of a denominator twice.
    pub digits: usize,
}

impl Cost {
    /// One number, in which obscurity may be traded for length.
    pub fn total(self) -> usize {
        self.length + 2 * self.obscurity
    }
}

impl Expr {
    /// Counts the names, numbers and operations of the printed form. Signs are free.
    pub fn size(&self) -> usize {
        *self.0.size.get_or_init(|| u32::try_from(self.count()).unwrap_or(u32::MAX)) as usize
    }

    pub fn cost(&self) -> Cost {
        let mut cost = Cost { length: self.size(), ..Cost::default() };
        for part in self.subexpressions() {
            let is_function = |part: &&Self| matches!(part.kind(), Kind::Call(..) | Kind::Power(..));
            if part.is_root() || part.function().is_some() {
                cost.nesting += part.subexpressions().iter().filter(is_function).count() + part.size();
            }
            match part.kind() {
                Kind::Number(number) => {
                    cost.digits += (number.numer().significant_bits() + 2 * number.denom().significant_bits()) as usize;
                }
                Kind::Call(function, arguments) => {
                    let undoes = function.inverse().is_some_and(|direct| arguments[0].function() == Some(direct));
                    let is_algebraic = function.family().is_wave() && arguments[0].family() == Some(Family::Inverse);
                    cost.length +=
                        COMPOSITION_LENGTH * usize::from(undoes) + HIDDEN_ROOT_LENGTH * usize::from(is_algebraic);
                    let is_tabulated =
                        part.as_special().is_some_and(|(special, order, u)| special.is_tabulated(&order, u));
                    cost.length += UNFAMILIAR_LENGTH * usize::from(*function == Function::Ein || is_tabulated);
                    cost.length +=
                        SPECIAL_VALUE_LENGTH * usize::from(!part.has_variables() && *function != Function::Exp);
                    cost.marks += usize::from(*function == Function::Csgn || arguments[0].has_minus_sign());
                }
                Kind::Power(base, power) => {
                    let is_inverted = power.has_variables() && power.has_minus_sign();
                    cost.length += usize::from(base.argument_of(Function::Exp).is_some());
                    cost.marks += usize::from(base.as_number().is_some_and(|base| !base.is_integer() || is_inverted));
                }
                _ => {}
            }
        }
        cost
    }

    fn count(&self) -> usize {
        match self.kind() {
            Kind::Number(_) | Kind::Constant(_) | Kind::Variable(_) => 1,
            Kind::Sum(terms) => terms.iter().map(Self::size).sum::<usize>() + terms.len() - 1,
            Kind::Product(_) | Kind::Power(..) => quotient_size(self.factors()),
            Kind::Call(Function::Exp, arguments) if arguments[0].is(1) => 1,
            Kind::Call(_, arguments) => 1 + arguments.iter().map(Self::size).sum::<usize>(),
            Kind::Piecewise(pieces) => {
                1 + pieces.as_written().iter().map(|(value, when)| value.size() + when.size()).sum::<usize>()
            }
            Kind::RootOf(_) => NAMED_ROOT_SIZE,
        }
    }
}

fn quotient_size(factors: &[Expr]) -> usize {
    let (mut above, mut count, mut total) = (0, 0, 0);
    let mut add = |size: usize, is_above: bool| {
        above += usize::from(is_above);
        count += 1;
        total += size;
    };
    for factor in factors {
        match factor.kind() {
            Kind::Number(number) => {
                if *number.numer().as_abs() != 1 {
                    add(1, true);
                }
                if !number.is_integer() {
                    add(1, false);
                }
            }
            Kind::Power(base, exponent) => {
                let extra = match exponent.as_number() {
                    Some(power) if *power == -1 => 0,
                    Some(power) if *power.numer().as_abs() == 1 && *power.denom() == 2 => 1,
                    _ => 1 + exponent.size(),
                };
                add(base.size() + extra, !exponent.as_number().is_some_and(|power| power.is_negative()));
            }
            _ => add(factor.size(), true),
        }
    }
    total + count - 1 + if above == 0 { 2 } else { 0 }
}

impl Condition {
    pub fn cost(&self) -> Cost {
        let is_denial = |part: &Self| matches!(part, Self::Not(_) | Self::Compare(_, Relation::Unequal, _));
        let marks = self.conjuncts().iter().any(is_denial).into();
        let is_curved = |u: &Expr| {
            u.contains(|part| part.has_variables() && matches!(part.kind(), Kind::Call(..) | Kind::Power(..)))
        };
        let is_unworked = |part: &Expr| {
            matches!(part.function(), Some(Function::Re | Function::Im | Function::Abs))
                && part.operands().any(is_curved)
        };
        let hides_shape = |atom: &&Self| match atom {
            Self::Is(subject, Property::Real) => is_curved(subject),
            _ => atom.sides().iter().any(|side| side.contains(is_unworked)),
        };
        let length = self.length() + UNWORKED_PART * self.atoms().into_iter().filter(hides_shape).count();
        Cost { obscurity: self.obscurity(), length, marks, ..Cost::default() }
    }

    pub fn obscurity(&self) -> usize {
        let is_obscure = |part: &Expr| match part.kind() {
            _ if !part.has_variables() => false,
            Kind::Call(Function::Arg, arguments) => arguments[0]
                .contains(|inner| inner.has_variables() && matches!(inner.kind(), Kind::Call(..) | Kind::Power(..))),
            Kind::Call(function, _) => function.is_multivalued(),
            Kind::Power(_, exponent) => exponent.as_integer().is_none(),
            _ => false,
        };
        let of_atom = |atom: &Condition| {
            let parts: Vec<Expr> = atom.sides().into_iter().flat_map(Expr::subexpressions).collect();
            let angles =
                parts.iter().filter(|part| part.has_variables() && part.argument_of(Function::Arg).is_some()).count();
            let is_equation = matches!(atom, Condition::Compare(_, Relation::Equal | Relation::Unequal, _));
            let has_exponential =
                parts.iter().any(|part| part.has_variables() && part.argument_of(Function::Exp).is_some());
            HIDDEN_REGION * usize::from(parts.iter().any(is_obscure) || angles > self.variables().len())
                + usize::from(is_equation && has_exponential)
        };
        let atoms = self.atoms();
        atoms.iter().copied().map(of_atom).sum::<usize>() + 2 * atoms.len().saturating_sub(MOST_PLAIN_COMPARISONS)
    }

    /// A chain such as `a < x < b` counts as one comparison.
    pub fn length(&self) -> usize {
        let saving = |pair: &[Condition]| match pair {
            [Condition::Compare(_, _, right), Condition::Compare(left, ..)] if left == right => {
                left.size() + COMPARISON_LENGTH
            }
            _ => 0,
        };
        match self {
            Condition::And(parts) => {
                parts.iter().map(Self::length).sum::<usize>() - parts.windows(2).map(saving).sum::<usize>()
            }
            Condition::Or(parts) => parts.iter().map(Self::length).sum(),
            Condition::Not(inner) => inner.length(),
            _ => self.size() + COMPARISON_LENGTH,
        }
    }

    /// Counts the comparisons and the sizes of their sides.
    pub fn size(&self) -> usize {
        match self {
            Self::Constant(_) => 0,
            Self::Compare(left, _, right) => 1 + left.size() + right.size(),
            Self::Is(subject, _) => 1 + subject.size(),
            Self::Not(inner) => inner.size(),
            Self::And(parts) | Self::Or(parts) => parts.iter().map(Self::size).sum(),
        }
    }
}
