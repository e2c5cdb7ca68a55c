//! The order in which forms are preferred.

use crate::expr::{Expr, Function, Kind};

/// What an inverse function of its own function costs beyond its size: a little more than its correction.
const COMPOSITION_COST: usize = 10;
/// What a function of a constant costs beyond its size, so that asin(1) gives way to pi/2.
const SPECIAL_VALUE_COST: usize = 3;

/// Whether this is an inverse function of its own function, as asin(sin(u)) is.
fn undoes_a_wave(expr: &Expr) -> bool {
    let Kind::Call(outer, arguments) = expr.kind() else { return false };
    matches!(arguments[0].kind(), Kind::Call(inner, _) if outer.name().strip_prefix('a') == Some(inner.name()))
}

/// Smaller is better: the size, then how deeply functions are nested, then the signs and digits.
pub fn score(expr: &Expr) -> (usize, usize, usize) {
    let (mut compositions, mut extra, mut nesting, mut marks) = (0, 0, 0, 0);
    for part in expr.subexpressions() {
        let is_function = |part: &Expr| matches!(part.kind(), Kind::Call(..) | Kind::Power(..));
        let is_root = matches!(part.kind(), Kind::Power(_, exponent) if exponent.as_integer().is_none());
        if is_root || matches!(part.kind(), Kind::Call(..)) {
            nesting += part.subexpressions().iter().filter(|inner| is_function(inner)).count() + part.size();
        }
        compositions += usize::from(undoes_a_wave(&part));
        extra += SPECIAL_VALUE_COST
            * usize::from(
                !part.has_variables() && matches!(part.kind(), Kind::Call(function, _) if *function != Function::Exp),
            );
        extra += usize::from(matches!(part.kind(), Kind::Power(base, _) if base.argument_of(Function::Exp).is_some()));
        compositions += usize::from(
            part.argument_of(Function::Log).is_some_and(|inner| inner.argument_of(Function::Exp).is_some()),
        );
        marks += match part.kind() {
            Kind::Number(number) => {
                (number.numer().significant_bits() + number.denom().significant_bits()) as usize / 8
            }
            Kind::Call(Function::Csgn, _) => 1,
            Kind::Call(_, arguments) => usize::from(arguments[0].has_minus_sign()),
            Kind::Power(base, power) => usize::from(
                base.as_number()
                    .is_some_and(|base| !base.is_integer() || power.has_variables() && power.has_minus_sign()),
            ),
            _ => 0,
        };
    }
    (expr.size() + extra + COMPOSITION_COST * compositions, nesting, marks)
}
