//! Derivatives. Each formula is that of the function's definition, so on a cut it is the limit from the side to which the
//! cut adheres.

use crate::expr::Function::{Abs, Conj, Im, Re, Sign};
use crate::expr::{Expr, Family, Kind, Name, Special, conj, i, im, int, log, re, sign};

/// The derivative. For a variable that is not real, none if the expression has a part such as conj(z).
pub fn derivative(expr: &Expr, name: &Name, is_real: bool) -> Option<Expr> {
    directional(expr, name, is_real.then(|| int(1)).as_ref())
}

/// The rate of change as the variable moves in a direction, or with none the complex derivative.
pub fn directional(expr: &Expr, name: &Name, direction: Option<&Expr>) -> Option<Expr> {
    if !expr.depends_on(name) {
        return Some(int(0));
    }
    let (slope, is_real) = (|inner: &Expr| directional(inner, name, direction), direction.is_some());
    Some(match expr.kind() {
        Kind::Sum(terms) => Expr::sum(terms.iter().map(slope).collect::<Option<Vec<_>>>()?),
        Kind::Product(factors) => {
            let others = |place: usize| Expr::product(factors[..place].iter().chain(&factors[place + 1..]).cloned());
            let term = |(place, factor): (usize, &Expr)| Some(slope(factor)? * others(place));
            Expr::sum(factors.iter().enumerate().map(term).collect::<Option<Vec<_>>>()?)
        }
        Kind::Power(base, _) if base.is(0) => int(0),
        Kind::Power(base, exponent) if !exponent.depends_on(name) => exponent * base.pow(exponent - 1) * slope(base)?,
        Kind::Power(base, exponent) => expr * (slope(exponent)? * log(base) + exponent * slope(base)? / base),
        Kind::Piecewise(pieces) => Expr::piecewise(
            pieces.iter().map(|(value, when)| Some((slope(value)?, when.clone()))).collect::<Option<Vec<_>>>()?,
        ),
        Kind::Call(function, arguments) => {
            let (order, u) = Special::split(arguments);
            match (function, function.derivative(u), function.special()) {
                (_, Some(outer), _) => outer * slope(u)?,
                (_, _, Some(special)) if !order.depends_on(name) => special.derivative(&order, u) * slope(u)?,
                _ if function.family() == Family::Step => int(0),
                (Conj | Re | Im, ..) if is_real => function.of(slope(u)?),
                (Abs, ..) if is_real => re(conj(sign(u)) * slope(u)?),
                (Sign, ..) if is_real => i() * expr * im(slope(u)? / u),
                _ => slope(&function.definition(arguments)?)?,
            }
        }
        Kind::Variable(_) | Kind::Number(_) | Kind::Constant(_) | Kind::RootOf(_) => {
            direction.cloned().unwrap_or_else(|| int(1))
        }
    })
}
