//! Small constructors named as in the language.

use rug::Integer;

use super::{Constant, Expr, Function};

pub fn int(value: i64) -> Expr {
    Expr::integer(value)
}

pub fn ratio(numerator: i64, denominator: i64) -> Expr {
    Expr::number((numerator, denominator))
}

pub fn i() -> Expr {
    Expr::constant(Constant::I)
}

pub fn pi() -> Expr {
    Expr::constant(Constant::Pi)
}

pub fn two_pi_i() -> Expr {
    Expr::product([int(2), pi(), i()])
}

pub fn sqrt(z: impl Into<Expr>) -> Expr {
    z.into().pow(ratio(1, 2))
}

/// Euler's constant.
pub fn euler() -> Expr {
    -Function::Digamma.of(1)
}

/// The factorial of a small number.
pub fn factorial(count: u32) -> Expr {
    Expr::number(Integer::from(Integer::factorial(count)))
}

pub fn binomial(count: u32, chosen: u32) -> Expr {
    Expr::number(Integer::from(Integer::binomial_u(count, chosen)))
}

/// exp(2πi·`turn`/`count`).
pub fn unit_root(turn: i64, count: i64) -> Expr {
    if 4 * turn % count == 0 { i().pow(4 * turn / count) } else { exp(two_pi_i() * ratio(turn, count)) }
}

macro_rules! calls {
    ($($name:ident => $function:ident),* $(,)?) => {$(
        pub fn $name(z: impl Into<Expr>) -> Expr {
            Function::$function.of(z)
        }
    )*};
}

calls! {
    exp => Exp, log => Log, sin => Sin, cos => Cos, sinh => Sinh, cosh => Cosh,
    asin => Asin, acos => Acos, atan => Atan, asinh => Asinh, acosh => Acosh, atanh => Atanh,
    re => Re, im => Im, abs => Abs, arg => Arg, conj => Conj, sign => Sign, csgn => Csgn,
    floor => Floor, ceil => Ceil, unwind => Unwind, tan => Tan, gamma => Gamma, zeta => Zeta,
}
