//! Rules that put one family of functions for another.

use super::expand::{LOG_OF_EXPONENTIAL, PARITY};
use super::{Rule, anywhere};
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
    pub fn rules(self) -> Vec<&'static Rule> {
        match self {
            Self::Log => vec![&INVERSE_AS_LOGARITHM, &BRANCH],
            Self::Exp => vec![&WAVE_AS_EXPONENTIAL, &POWER_AS_EXPONENTIAL],
            Self::Sin => vec![&AS_SINES, &PARITY],
            Self::Atan => vec![&AS_INVERSE_TANGENT],
            Self::Unwind => vec![&AS_UNWINDING, &LOG_OF_EXPONENTIAL],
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

static INVERSE_AS_LOGARITHM: Rule = Rule {
    law: Law::InverseAsLogarithm,
    apply: |expr| defined_if(expr, |function| function.is_multivalued() && function != Csgn && !function.is_indexed()),
    guard: anywhere,
};

pub static BRANCH: Rule = Rule {
    law: Law::Branch,
    apply: |expr| defined_if(expr, |function| function.is_indexed() || function == Surd),
    guard: anywhere,
};

static WAVE_AS_EXPONENTIAL: Rule = Rule {
    law: Law::WaveAsExponential,
    apply: |expr| defined_if(expr, |function| function.family().is_wave()),
    guard: anywhere,
};

static POWER_AS_EXPONENTIAL: Rule = Rule {
    law: Law::PowerAsExponential,
    apply: |expr| match expr.kind() {
        Kind::Power(base, exponent) if exponent.as_number().is_none() => Some(exp(exponent * log(base))),
        _ => None,
    },
    guard: anywhere,
};

static AS_SINES: Rule = Rule {
    law: Law::AsSines,
    apply: |expr| {
        let (function, [u]) = call(expr).filter(|_| expr.has_variables())? else { return None };
        let turned = Expr::sum(u.terms().iter().map(|term| term / i()));
        match function {
            Exp => Some(cos(&turned) + i() * sin(turned)),
            Sinh => Some(i() * sin(turned)),
            Cosh => Some(cos(turned)),
            Tan | Cot | Sec | Csc | Tanh | Coth | Sech | Csch => function.definition(std::slice::from_ref(u)),
            _ => None,
        }
    },
    guard: anywhere,
};

static AS_INVERSE_TANGENT: Rule = Rule {
    law: Law::AsInverseTangent,
    apply: |expr| {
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
    },
    guard: anywhere,
};

static AS_UNWINDING: Rule = Rule {
    law: Law::AsUnwinding,
    apply: |expr| {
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
    },
    guard: anywhere,
};
