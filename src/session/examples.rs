//! What `help` adds to the table of functions: an example to run, and where a function with no listed cut jumps.

use crate::expr::Function::{self, *};

#[rustfmt::skip]
const EXAMPLES: &[(&str, &str)] = &[
    ("exp", "exp(i*pi/2)"), ("log", "log(-1)"), ("sqrt", "sqrt(-4)"), ("root", "root(-8, 3) == 1 + sqrt(3)*i"),
    ("sin", "sin(pi/6)"), ("cos", "cos(pi/3)"), ("tan", "tan(pi/4)"),
    ("cot", "cot(pi/4)"), ("sec", "sec(pi/3)"), ("csc", "csc(pi/6)"),
    ("sinh", "sinh(log(2))"), ("cosh", "cosh(log(2))"), ("tanh", "tanh(log(2))"),
    ("coth", "coth(log(2))"), ("sech", "sech(log(2))"), ("csch", "csch(log(2))"),
    ("asin", "numeric(asin(2), 5)"), ("acos", "numeric(acos(2), 5)"), ("atan", "numeric(atan(2*i), 5)"),
    ("acot", "acot(-1)"), ("asec", "numeric(asec(1/2), 5)"), ("acsc", "numeric(acsc(1/2), 5)"),
    ("asinh", "numeric(asinh(2*i), 5)"), ("acosh", "acosh(0)"), ("atanh", "numeric(atanh(2), 5)"),
    ("acoth", "numeric(acoth(1/2), 5)"), ("asech", "asech(2)"), ("acsch", "numeric(acsch(i/2), 5)"),
    ("re", "re(3 + 4*i)"), ("im", "im(3 + 4*i)"), ("abs", "abs(3 + 4*i)"), ("arg", "arg(-1)"),
    ("conj", "conj(3 + 4*i)"), ("sign", "sign(-2*i)"), ("csgn", "csgn(-2*i)"),
    ("floor", "floor(1.5 - 1.5*i)"), ("ceil", "ceil(1.5 - 1.5*i)"), ("mod", "mod(-1, 3)"),
    ("atan2", "atan2(1, -1)"), ("surd", "surd(-8, 3)"),
    ("K", "K(3*pi*i)"), ("imr", "imr(3*pi*i)"), ("ppe", "ppe(-1, -1)"),
];

/// A statement that uses the function with this printed name.
pub(super) fn example(name: &str) -> Option<String> {
    let plain = name.rsplit('.').next()?;
    EXAMPLES.iter().find(|(known, _)| *known == plain).map(|(_, example)| example.replacen(plain, name, 1))
}

/// The cuts of a function whose line in the table names none.
pub(super) fn jumps(function: Function) -> &'static str {
    match function {
        Arg => "z < 0, closed above",
        Sign => "none, but it jumps at 0",
        Csgn => "re(z) = 0, closed right above 0 and left below 0",
        Floor => "re(z) integer, closed right, and im(z) integer, closed above",
        Ceil => "re(z) integer, closed left, and im(z) integer, closed below",
        Mod => "those of floor(a/b)",
        Atan2 => "y = 0 and x < 0, closed on the side of y > 0",
        Unwind | Imr => "im(z)/pi odd, closed below",
        Ppe => "z < 0 and w < 0, closed above, and arg(z) + arg(w) = pi or -pi, closed towards smaller angles",
        _ => "none",
    }
}
