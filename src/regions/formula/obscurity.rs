//! How hard a condition is to picture.

use crate::expr::{Condition, Expr, Function, Kind, Relation};

/// A condition with more comparisons than this is not plain.
const MOST_PLAIN_COMPARISONS: usize = 8;

/// How far a condition is from one that a reader can picture. 0 if it is plain.
pub fn obscurity(condition: &Condition) -> usize {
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
        20 * usize::from(parts.iter().any(is_obscure) || angles > condition.variables().len())
            + usize::from(is_equation && has_exponential)
    };
    let atoms = condition.atoms();
    atoms.iter().copied().map(of_atom).sum::<usize>() + 2 * atoms.len().saturating_sub(MOST_PLAIN_COMPARISONS)
}
