//! Conditions on an unwinding number as strips: K(u) = n exactly where (2n − 1)π < im u ≤ (2n + 1)π.

use crate::expr::{Condition, Expr, Function, Property, Relation, i, im, pi, re};

/// A sentence on what `K(u) even`, `K(u) odd` or `K(u) = c` means.
pub(super) fn strip(atom: &Condition) -> Option<String> {
    let argument = atom.sides().first()?.argument_of(Function::Unwind)?;
    let height = if argument.factors().contains(&i()) { re(argument / i()) } else { im(argument) };
    let (index, quantifier) = match atom {
        Condition::Compare(_, Relation::Equal, index) if index.as_integer().is_some() => (index.clone(), String::new()),
        Condition::Is(_, parity @ (Property::Even | Property::Odd)) => {
            let taken = atom.variables();
            let mut letters =
                ["n", "m", "k"].map(String::from).into_iter().chain((1..).map(|number| format!("n{number}")));
            let letter = letters.find(|letter| !taken.contains(letter.as_str()))?;
            let index = 2 * Expr::variable(letter.as_str()) + i32::from(*parity == Property::Odd);
            (index, format!(" for an integer {letter}"))
        }
        _ => return None,
    };
    let edge = |offset: i32| {
        let multiple = Expr::sum(index.terms().iter().map(|term| 2 * term)) + offset;
        if multiple.has_variables() { format!("({multiple})*pi") } else { (multiple * pi()).to_string() }
    };
    Some(format!("{atom} means {} < {height} <= {}{quantifier}", edge(-1), edge(1)))
}
