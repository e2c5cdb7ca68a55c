//! Operators and conversions, so that formulas in the code read as mathematics.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Rational;

use super::Expr;

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

macro_rules! from_numbers {
    ($build:expr; $($number:ty),*) => {$(
        impl From<$number> for Expr {
            fn from(value: $number) -> Self {
                $build(value.into())
            }
        }
    )*};
}

from_numbers!(Expr::integer; i32, i64);
from_numbers!(|value: Rational| Expr::number(value); Rational, &Rational);

macro_rules! operator {
    ($name:ident, $method:ident, $build:expr) => {
        operator!($name, $method, $build, Expr);
        operator!($name, $method, $build, &Expr);
    };
    ($name:ident, $method:ident, $build:expr, $operand:ty) => {
        impl<T: Into<Expr>> $name<T> for $operand {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                let build: fn(Expr, Expr) -> Expr = $build;
                build(self.into(), other.into())
            }
        }

        impl $name<$operand> for i32 {
            type Output = Expr;
            fn $method(self, other: $operand) -> Expr {
                Expr::from(self).$method(other)
            }
        }
    };
}

operator!(Add, add, |a, b| Expr::sum([a, b]));
operator!(Sub, sub, |a, b| Expr::sum([a, b.neg()]));
operator!(Mul, mul, |a, b| Expr::product([a, b]));
operator!(Div, div, |a, b| Expr::product([a, b.recip()]));

impl Neg for &Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        self * -1
    }
}

impl Neg for Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        -&self
    }
}
