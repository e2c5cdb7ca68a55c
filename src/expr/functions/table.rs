//! The table of functions. The inverse functions are those of Corless et al., Appendix A, and the
//! indexed branches are Jeffrey's. The last rows are the variants that other conventions have.

use super::Function as F;
use super::*;
use crate::expr::condition::Property;
use crate::expr::power::power_domain;
use crate::expr::shorthand::{
    abs, acos, acosh, arg, asin, asinh, atan, atanh, ceil, conj, cos, cosh, csgn, exp, floor, i, im, log, pi, sin,
    sinh, sqrt, two_pi_i, unwind,
};

const fn row(function: F, name: &'static str, help: &'static str) -> Row {
    Row {
        function,
        name,
        aliases: &[],
        parameters: &["z"],
        help,
        definition: None,
        at_zero: None,
        domain: |_| Condition::TRUE,
        cut: None,
        parity: None,
    }
}

impl Row {
    const fn also(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    const fn takes(self, parameters: &'static [&'static str]) -> Self {
        Self { parameters, ..self }
    }

    const fn is(self, definition: fn(&[Expr]) -> Expr) -> Self {
        Self { definition: Some(definition), ..self }
    }

    const fn at_zero(self, value: fn() -> Expr) -> Self {
        Self { at_zero: Some(value), ..self }
    }

    const fn needs(self, domain: fn(&[Expr]) -> Condition) -> Self {
        Self { domain, ..self }
    }

    const fn cut(self, axis: Axis, ends: &'static [i32]) -> Self {
        Self { cut: Some(Cut { axis, ends }), ..self }
    }

    const fn odd(self) -> Self {
        Self { parity: Some(Parity::Odd), ..self }
    }

    const fn even(self) -> Self {
        Self { parity: Some(Parity::Even), ..self }
    }
}

fn nonzero(arguments: &[Expr]) -> Condition {
    arguments[0].differs_from(0)
}

fn neither_sign(z: &Expr, unit: Expr) -> Condition {
    Condition::all([z.differs_from(-&unit), z.differs_from(unit)])
}

fn indexed(arguments: &[Expr]) -> Condition {
    arguments[0].has(Property::Integer)
}

fn alternating(k: &Expr) -> Expr {
    int(-1).pow(k)
}

#[rustfmt::skip]
pub static TABLE: [Row; 54] = [
    row(F::Exp, "exp", "the exponential function, also written e^z"),
    row(F::Log, "log", "log(abs(z)) + i*arg(z); cut z < 0, closed above").also(&["ln"])
        .needs(nonzero).cut(Axis::Real, &[0]),

    row(F::Sin, "sin", "(exp(i*z) - exp(-i*z))/(2*i)").odd()
        .is(|z| (exp(i() * &z[0]) - exp(-i() * &z[0])) / (2 * i())),
    row(F::Cos, "cos", "(exp(i*z) + exp(-i*z))/2").even()
        .is(|z| (exp(i() * &z[0]) + exp(-i() * &z[0])) / 2),
    row(F::Tan, "tan", "sin(z)/cos(z)").odd()
        .is(|z| sin(&z[0]) / cos(&z[0])).needs(|z| cos(&z[0]).differs_from(0)),
    row(F::Cot, "cot", "cos(z)/sin(z)").odd()
        .is(|z| cos(&z[0]) / sin(&z[0])).needs(|z| sin(&z[0]).differs_from(0)),
    row(F::Sec, "sec", "1/cos(z)").even()
        .is(|z| cos(&z[0]).recip()).needs(|z| cos(&z[0]).differs_from(0)),
    row(F::Csc, "csc", "1/sin(z)").odd()
        .is(|z| sin(&z[0]).recip()).needs(|z| sin(&z[0]).differs_from(0)),

    row(F::Sinh, "sinh", "(exp(z) - exp(-z))/2").odd()
        .is(|z| (exp(&z[0]) - exp(-&z[0])) / 2),
    row(F::Cosh, "cosh", "(exp(z) + exp(-z))/2").even()
        .is(|z| (exp(&z[0]) + exp(-&z[0])) / 2),
    row(F::Tanh, "tanh", "sinh(z)/cosh(z)").odd()
        .is(|z| sinh(&z[0]) / cosh(&z[0])).needs(|z| cosh(&z[0]).differs_from(0)),
    row(F::Coth, "coth", "cosh(z)/sinh(z)").odd()
        .is(|z| cosh(&z[0]) / sinh(&z[0])).needs(|z| sinh(&z[0]).differs_from(0)),
    row(F::Sech, "sech", "1/cosh(z)").even()
        .is(|z| cosh(&z[0]).recip()).needs(|z| cosh(&z[0]).differs_from(0)),
    row(F::Csch, "csch", "1/sinh(z)").odd()
        .is(|z| sinh(&z[0]).recip()).needs(|z| sinh(&z[0]).differs_from(0)),

    row(F::Asin, "asin", "-i*log(i*z + sqrt(1 - z^2)); cuts z < -1, closed above, and z > 1, closed below")
        .also(&["arcsin"]).odd().cut(Axis::Real, &[-1, 1])
        .is(|z| -i() * log(i() * &z[0] + sqrt(1 - z[0].pow(2)))),
    row(F::Acos, "acos", "pi/2 - asin(z); cuts z < -1, closed above, and z > 1, closed below")
        .also(&["arccos"]).cut(Axis::Real, &[-1, 1])
        .is(|z| pi() / 2 - asin(&z[0])),
    row(F::Atan, "atan", "(log(1 + i*z) - log(1 - i*z))/(2*i); cuts below -i, closed left, and above i, closed right")
        .also(&["arctan"]).odd().cut(Axis::Imaginary, &[-1, 1]).needs(|z| neither_sign(&z[0], i()))
        .is(|z| (log(1 + i() * &z[0]) - log(1 - i() * &z[0])) / (2 * i())),
    row(F::Acot, "acot", "atan(1/z), and pi/2 at 0; cuts from -i to 0, closed right, and from 0 to i, closed left")
        .also(&["arccot"]).cut(Axis::Imaginary, &[-1, 0, 1]).needs(|z| neither_sign(&z[0], i()))
        .is(|z| atan(z[0].recip())).at_zero(|| pi() / 2),
    row(F::Asec, "asec", "acos(1/z); cuts -1 < z < 0, closed below, and 0 < z < 1, closed above")
        .also(&["arcsec"]).cut(Axis::Real, &[-1, 0, 1]).needs(nonzero)
        .is(|z| acos(z[0].recip())),
    row(F::Acsc, "acsc", "asin(1/z); cuts -1 < z < 0, closed below, and 0 < z < 1, closed above")
        .also(&["arccsc"]).odd().cut(Axis::Real, &[-1, 0, 1]).needs(nonzero)
        .is(|z| asin(z[0].recip())),

    row(F::Asinh, "asinh", "log(z + sqrt(1 + z^2)); cuts below -i, closed left, and above i, closed right")
        .also(&["arcsinh", "arsinh"]).odd().cut(Axis::Imaginary, &[-1, 1])
        .is(|z| log(&z[0] + sqrt(1 + z[0].pow(2)))),
    row(F::Acosh, "acosh", "log(z + sqrt(z - 1)*sqrt(z + 1)); cut z < 1, closed above")
        .also(&["arccosh", "arcosh"]).cut(Axis::Real, &[-1, 1])
        .is(|z| log(&z[0] + sqrt(&z[0] - 1) * sqrt(&z[0] + 1))),
    row(F::Atanh, "atanh", "(log(1 + z) - log(1 - z))/2; cuts z < -1, closed above, and z > 1, closed below")
        .also(&["arctanh", "artanh"]).odd().cut(Axis::Real, &[-1, 1]).needs(|z| neither_sign(&z[0], int(1)))
        .is(|z| (log(1 + &z[0]) - log(1 - &z[0])) / 2),
    row(F::Acoth, "acoth", "atanh(1/z), and i*pi/2 at 0; cuts -1 < z < 0, closed below, and 0 < z < 1, closed above")
        .also(&["arccoth", "arcoth"]).cut(Axis::Real, &[-1, 0, 1]).needs(|z| neither_sign(&z[0], int(1)))
        .is(|z| atanh(z[0].recip())).at_zero(|| i() * pi() / 2),
    row(F::Asech, "asech", "acosh(1/z); cuts z < 0 and z > 1, both closed below")
        .also(&["arcsech", "arsech"]).cut(Axis::Real, &[-1, 0, 1]).needs(nonzero)
        .is(|z| acosh(z[0].recip())),
    row(F::Acsch, "acsch", "asinh(1/z); cuts from -i to 0, closed right, and from 0 to i, closed left")
        .also(&["arccsch", "arcsch"]).odd().cut(Axis::Imaginary, &[-1, 0, 1]).needs(nonzero)
        .is(|z| asinh(z[0].recip())),

    row(F::Re, "re", "the real part").odd().is(|z| (&z[0] + conj(&z[0])) / 2),
    row(F::Im, "im", "the imaginary part").odd().is(|z| (&z[0] - conj(&z[0])) / (2 * i())),
    row(F::Abs, "abs", "the absolute value").even(),
    row(F::Arg, "arg", "the angle, with -pi < arg(z) <= pi, and 0 at 0").cut(Axis::Real, &[0])
        .is(|z| im(log(&z[0]))).at_zero(|| int(0)),
    row(F::Conj, "conj", "the complex conjugate").odd(),
    row(F::Sign, "sign", "z/abs(z), and 0 at 0").odd().is(|z| &z[0] / abs(&z[0])).at_zero(|| int(0)),
    row(F::Csgn, "csgn", "the sign of re(z), or of im(z) where re(z) = 0").odd().cut(Axis::Imaginary, &[0])
        .is(|z| sqrt(z[0].pow(2)) / &z[0]).at_zero(|| int(0)),

    row(F::Floor, "floor", "rounds both parts down"),
    row(F::Ceil, "ceil", "rounds both parts up").is(|z| -floor(-&z[0])),
    row(F::Mod, "mod", "a - b*floor(a/b)").takes(&["a", "b"])
        .is(|x| &x[0] - &x[1] * floor(&x[0] / &x[1])).needs(|x| x[1].differs_from(0)),
    row(F::Atan2, "atan2", "arg(x + i*y), for real x and y not both 0").also(&["arctan2"]).takes(&["y", "x"])
        .is(|x| arg(&x[1] + i() * &x[0]))
        .needs(|x| Condition::all([
            x[1].has(Property::Real), x[0].has(Property::Real), Condition::any([x[1].differs_from(0), nonzero(x)]),
        ])),
    row(F::Surd, "surd", "the real n-th root of a real x, for odd n").takes(&["x", "n"])
        .is(|x| csgn(&x[0]) * abs(&x[0]).pow(x[1].recip()))
        .needs(|x| Condition::all([
            x[0].has(Property::Real), x[1].has(Property::Odd), Condition::any([nonzero(x), x[1].above(0)]),
        ])),

    row(F::Unwind, "K", "the unwinding number ceil((im(z) - pi)/(2*pi)), so log(exp(z)) = z - 2*pi*i*K(z)")
        .also(&["unwind", "imq"]).is(|z| ceil((im(&z[0]) - pi()) / (2 * pi()))),
    row(F::Imr, "imr", "Aslaksen's imaginary remainder im(z) - 2*pi*K(z)")
        .is(|z| im(&z[0]) - 2 * pi() * unwind(&z[0])),
    row(F::Ppe, "ppe", "Aslaksen's principal product excess -K(i*(arg(z) + arg(w)))").takes(&["z", "w"])
        .is(|z| -unwind(i() * (arg(&z[0]) + arg(&z[1])))),

    row(F::LogBranch, "log", "log(z) + 2*pi*i*k").also(&["ln"]).takes(&["k", "z"])
        .is(|x| log(&x[1]) + two_pi_i() * &x[0]).needs(|x| indexed(x).and(&nonzero(&x[1..]))),
    row(F::RootBranch, "root", "root(z, n)*exp(2*pi*i*k/n)").takes(&["k", "z", "n"])
        .is(|x| x[1].pow(x[2].recip()) * exp(two_pi_i() * &x[0] / &x[2]))
        .needs(|x| Condition::all([indexed(x), nonzero(&x[2..]), power_domain(&x[1], &x[2].recip())])),
    row(F::AsinBranch, "asin", "k*pi + (-1)^k*asin(z)").also(&["arcsin"]).takes(&["k", "z"]).needs(indexed)
        .is(|x| &x[0] * pi() + alternating(&x[0]) * asin(&x[1])),
    row(F::AcosBranch, "acos", "asin[k + 1](z) - pi/2").also(&["arccos"]).takes(&["k", "z"]).needs(indexed)
        .is(|x| F::AsinBranch.call(vec![&x[0] + 1, x[1].clone()]) - pi() / 2),
    row(F::AtanBranch, "atan", "atan(z) + k*pi").also(&["arctan"]).takes(&["k", "z"])
        .is(|x| atan(&x[1]) + &x[0] * pi()).needs(|x| indexed(x).and(&neither_sign(&x[1], i()))),
    row(F::AsinhBranch, "asinh", "k*pi*i + (-1)^k*asinh(z)").also(&["arcsinh"]).takes(&["k", "z"]).needs(indexed)
        .is(|x| &x[0] * pi() * i() + alternating(&x[0]) * asinh(&x[1])),
    row(F::AcoshBranch, "acosh", "2*pi*i*ceil(k/2) + (-1)^k*acosh(z)").also(&["arccosh"]).takes(&["k", "z"])
        .needs(indexed).is(|x| two_pi_i() * ceil(&x[0] / 2) + alternating(&x[0]) * acosh(&x[1])),
    row(F::AtanhBranch, "atanh", "atanh(z) + k*pi*i").also(&["arctanh"]).takes(&["k", "z"])
        .is(|x| atanh(&x[1]) + &x[0] * pi() * i()).needs(|x| indexed(x).and(&neither_sign(&x[1], int(1)))),

    row(F::CorlessAcot, "corless.acot", "log((z + i)/(z - i))/(2*i); cut from -i to i, closed right")
        .is(|z| log((&z[0] + i()) / (&z[0] - i())) / (2 * i())).needs(|z| neither_sign(&z[0], i())),
    row(F::CorlessAcoth, "corless.acoth", "(log(-1 - z) - log(1 - z))/2; cut -1 < z < 1, closed below")
        .is(|z| (log(-&z[0] - 1) - log(1 - &z[0])) / 2).needs(|z| neither_sign(&z[0], int(1))),
    row(F::MapleAcot, "maple.acot", "pi/2 - atan(z); cuts below -i, closed left, and above i, closed right")
        .is(|z| pi() / 2 - atan(&z[0])).needs(|z| neither_sign(&z[0], i())),
    row(F::MapleAcoth, "maple.acoth", "(log(z + 1) - log(z - 1))/2; cut -1 < z < 1, closed above")
        .is(|z| (log(&z[0] + 1) - log(&z[0] - 1)) / 2).needs(|z| neither_sign(&z[0], int(1))),
    row(F::DeriveAtan, "derive.atan", "conj(atan(conj(z))); cuts below -i, closed right, and above i, closed left")
        .is(|z| conj(atan(conj(&z[0])))).needs(|z| neither_sign(&z[0], i())),
];
