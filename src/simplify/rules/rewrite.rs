//! Rules that put one family of functions for another.

use crate::expr::Family;
use crate::expr::Function::*;
use crate::expr::*;
use crate::outcome::Law;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Log,
    Exp,
    /// Sines and cosines.
    Sin,
    Atan,
    Unwind,
    /// Real and imaginary parts.
    Parts,
}

impl Target {
    pub fn rules(self) -> Vec<Law> {
        match self {
            Self::Log => vec![Law::InverseAsLogarithm, Law::Branch],
            Self::Exp => vec![Law::WaveAsExponential, Law::PowerAsExponential],
            Self::Sin => vec![Law::AsSines, Law::Parity],
            Self::Atan => vec![Law::AsInverseTangent],
            Self::Unwind => vec![Law::AsUnwinding, Law::LogOfExponential],
            Self::Parts => Vec::new(),
        }
    }
}

fn call(expr: &Expr) -> Option<(Function, &[Expr])> {
    match expr.kind() {
        Kind::Call(function, arguments) => Some((*function, arguments)),
        _ => None,
    }
}

/// The definition from the table. Where it has a gap at zero, the gap shows in its domain.
fn defined_if(expr: &Expr, wanted: fn(Function) -> bool) -> Option<Expr> {
    call(expr)
        .filter(|(function, _)| wanted(*function))
        .and_then(|(function, arguments)| function.definition(arguments))
}

/// asin(u) = -i·log(i·u + sqrt(1 - u^2)), and its kin.
pub fn inverse_as_logarithm(expr: &Expr) -> Option<Expr> {
    defined_if(expr, |function| function.is_multivalued() && function != Csgn && !function.is_indexed())
}

/// log[k](u) = log(u) + 2·π·i·k, and its kin.
pub fn branch(expr: &Expr) -> Option<Expr> {
    defined_if(expr, |function| function.is_indexed() || function == Surd)
}

/// cos(u) = (exp(i·u) + exp(-i·u))/2, and its kin.
pub fn wave_as_exponential(expr: &Expr) -> Option<Expr> {
    defined_if(expr, |function| function.family().is_wave())
}

/// u^a = exp(a·log(u)).
pub fn power_as_exponential(expr: &Expr) -> Option<Expr> {
    match expr.kind() {
        Kind::Power(base, exponent) if exponent.as_number().is_none() => Some(exp(exponent * log(base))),
        _ => None,
    }
}

/// exp(i·u) = cos(u) + i·sin(u), and what follows from it.
pub fn as_sines(expr: &Expr) -> Option<Expr> {
    let (function, [u]) = call(expr).filter(|_| expr.has_variables())? else { return None };
    let turned = Expr::sum(u.terms().iter().map(|term| term / i()));
    match function {
        Exp => Some(cos(&turned) + i() * sin(turned)),
        Sinh => Some(i() * sin(turned)),
        Cosh => Some(cos(turned)),
        Tan | Cot | Sec | Csc | Tanh | Coth | Sech | Csch => function.definition(std::slice::from_ref(u)),
        _ => None,
    }
}

/// asin(u) = 2·atan(u/(1 + sqrt(1 - u^2))), atan2(y, x) = atan[K(2·i·atan2(y, x))](y/x), and their kin.
pub fn as_inverse_tangent(expr: &Expr) -> Option<Expr> {
    let (function, arguments) = call(expr)?;
    let u = &arguments[0];
    let branch = |y: &Expr, x: &Expr| AtanBranch.call(vec![unwind(2 * i() * arg(x + i() * y)), y / x]);
    match function {
        Asin => Some(2 * atan(u / (1 + sqrt(1 - u.pow(2))))),
        Asinh => Some(-i() * asin(i() * u)),
        Atanh => Some(-i() * atan(i() * u)),
        Acosh => Some(i() * int(-1).pow(Ppe.call(vec![int(-1), 1 - u])) * acos(u)),
        Acos | Acot | Asec | Acsc | Acoth | Asech | Acsch => function.definition(arguments),
        _ if function.family() == Family::Variant => function.definition(arguments),
        Atan2 => Some(branch(u, &arguments[1])),
        Arg => Some(AtanBranch.call(vec![unwind(2 * i() * expr), im(u) / re(u)])),
        AtanBranch if u.is(0) => Some(atan(&arguments[1])),
        _ => None,
    }
}

/// ppe(u, v) = -K(i·(arg(u) + arg(v))), csgn(u) = (-1)^K(2·log(u)), ceil(x) = K(2·π·i·x + π·i).
pub fn as_unwinding(expr: &Expr) -> Option<Expr> {
    let (function, arguments) = call(expr)?;
    let u = &arguments[0];
    let ceiling = |part: Expr| unwind(two_pi_i() * part + pi() * i());
    match function {
        Ppe | Imr | Mod => function.definition(arguments),
        Csgn => Some(int(-1).pow(unwind(2 * log(u)))),
        Ceil => Some(ceiling(re(u)) + i() * ceiling(im(u))),
        Floor => Some(-ceiling(-re(u)) - i() * ceiling(-im(u))),
        _ => None,
    }
}
