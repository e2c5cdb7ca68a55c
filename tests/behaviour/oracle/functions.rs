//! The functions of the language. The sign of a zero tells MPC the side of a cut.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::LazyLock;

use rug::complex::OrdComplex;
use rug::float::Constant;
use rug::ops::Pow;
use rug::{Complex, Float};

use super::number::PRECISION;
use super::{Failure, Number, Point, Term, special};

/// The calls that are remembered are forgotten when there are this many.
const MOST_REMEMBERED: usize = 100_000;

type Call = (String, Vec<OrdComplex>);

thread_local! {
    /// The same calls recur in an input, its answer and its cases, and from one statement to the next.
    static REMEMBERED: RefCell<HashMap<Call, Result<Number, Failure>>> = RefCell::default();
}

/// The functions that are defined by others, with arguments `a`, `b` and `c`. An index comes first.
static DEFINITIONS: LazyLock<HashMap<&str, Term>> = LazyLock::new(|| {
    let definitions = [
        ("tan", "sin(a)/cos(a)"),
        ("cot", "cos(a)/sin(a)"),
        ("sec", "1/cos(a)"),
        ("csc", "1/sin(a)"),
        ("tanh", "sinh(a)/cosh(a)"),
        ("coth", "cosh(a)/sinh(a)"),
        ("sech", "1/cosh(a)"),
        ("csch", "1/sinh(a)"),
        ("acos", "pi/2 - asin(a)"),
        ("asinh", "-i*asin(i*a)"),
        ("acosh", "2*log(sqrt((a + 1)/2) + sqrt((a - 1)/2))"),
        ("acot", "atan(1/a)"),
        ("asec", "acos(1/a)"),
        ("acsc", "asin(1/a)"),
        ("acoth", "atanh(1/a)"),
        ("asech", "acosh(1/a)"),
        ("acsch", "asinh(1/a)"),
        ("corless.acot", "log((a + i)/(a - i))/(2*i)"),
        ("corless.acoth", "(log(-1 - a) - log(1 - a))/2"),
        ("maple.acot", "pi/2 - atan(a)"),
        ("maple.acoth", "(log(a + 1) - log(a - 1))/2"),
        ("derive.atan", "conj(atan(conj(a)))"),
        ("sign", "a/abs(a)"),
        ("ceil", "-floor(-a)"),
        ("mod", "a - b*floor(a/b)"),
        ("atan2", "arg(b + i*a)"),
        ("surd", "sign(a)*abs(a)^(1/b)"),
        ("root", "a^(1/b)"),
        ("K", "ceil((im(a) - pi)/(2*pi))"),
        ("heaviside", "(1 + sign(a))/2"),
        ("hypot", "sqrt(a^2 + b^2)"),
        ("log1p", "log(1 + a)"),
        ("expm1", "exp(a) - 1"),
        ("factorial", "gamma(a + 1)"),
        ("gamma", "exp(loggamma(a))"),
        ("digamma", "polygamma(0, a)"),
        ("zeta", "zetadiff(0, a)"),
        ("lambertw", "lambertw[0](a)"),
        ("erfc", "1 - erf(a)"),
        ("erfi", "-i*erf(i*a)"),
        ("ei", "(log(a) - log(1/a))/2 - ein(-a) - digamma(1)"),
        ("si", "(ein(i*a) - ein(-i*a))/(2*i)"),
        ("ci", "log(a) - (ein(i*a) + ein(-i*a))/2 - digamma(1)"),
        ("imr", "im(a) - 2*pi*K(a)"),
        ("ppe", "-K(i*(arg(a) + arg(b)))"),
        ("log[", "log(b) + 2*pi*i*a"),
        ("root[", "root(b, c)*exp(2*pi*i*a/c)"),
        ("sqrt[", "(-1)^a*sqrt(b)"),
        ("asin[", "a*pi + (-1)^a*asin(b)"),
        ("acos[", "asin[a + 1](b) - pi/2"),
        ("atan[", "atan(b) + a*pi"),
        ("asinh[", "a*pi*i + (-1)^a*asinh(b)"),
        ("acosh[", "2*pi*i*ceil(a/2) + (-1)^a*acosh(b)"),
        ("atanh[", "atanh(b) + a*pi*i"),
    ];
    definitions.into_iter().map(|(name, text)| (name, Term::read(text))).collect()
});

pub fn constant(name: &str) -> Result<Number, Failure> {
    match name {
        "i" => Number::new((0, 1)),
        "pi" => Number::new(Constant::Pi),
        "e" => Number::new(Float::with_val(PRECISION, 1).exp()),
        _ => panic!("`{name}` has no value"),
    }
}

pub fn call(name: &str, arguments: &[Number]) -> Result<Number, Failure> {
    if is_undefined(name, arguments) {
        return Err(Failure::Undefined);
    }
    let z = &arguments[0].0;
    match (name, arguments) {
        ("+", [_, other]) => Number::settled(Complex::with_val(PRECISION, z + &other.0)),
        ("-", [first, other]) => first.minus(other),
        ("*", [_, other]) => Number::new(z * &other.0),
        ("/", [_, other]) if other.is_real() => Number::new(z / other.0.real()),
        ("re", _) => Number::new(z.real()),
        ("im", _) => Number::new(z.imag()),
        ("min" | "max", _) => {
            let order = |a: &&Number, b: &&Number| a.0.real().total_cmp(b.0.real());
            Ok(if name == "min" { arguments.iter().min_by(order) } else { arguments.iter().max_by(order) }
                .unwrap()
                .clone())
        }
        _ => remembered(name, arguments),
    }
}

fn remembered(name: &str, arguments: &[Number]) -> Result<Number, Failure> {
    let call = (name.to_string(), arguments.iter().map(|argument| argument.0.clone().into()).collect());
    if let Some(known) = REMEMBERED.with_borrow(|calls| calls.get(&call).cloned()) {
        return known;
    }
    let value = computed(name, arguments);
    REMEMBERED.with_borrow_mut(|calls| {
        if calls.len() == MOST_REMEMBERED {
            calls.clear();
        }
        calls.insert(call, value.clone());
    });
    value
}

fn computed(name: &str, arguments: &[Number]) -> Result<Number, Failure> {
    let z = arguments[0].0.clone();
    match (name, arguments) {
        ("acot", _) if z.is_zero() => Term::read("pi/2").value(&Point::default()),
        ("acoth", _) if z.is_zero() => Term::read("i*pi/2").value(&Point::default()),
        ("sign" | "csgn", _) if z.is_zero() => Number::new(0),
        ("/", [_, other]) => Number::new(z / &other.0),
        ("^", [base, exponent]) => power(base, exponent),
        ("exp", _) => Number::new(moderate(z)?.exp()),
        ("log", [_, base]) => call("/", &[call("log", &arguments[..1])?, call("log", std::slice::from_ref(base))?]),
        ("stieltjes", [n]) => {
            let order = small_integer(n)?;
            Number::new(special::zeta(order, &Complex::with_val(PRECISION, 1))? * (1 - order % 2 * 2))
        }
        ("polygamma" | "zetadiff" | "polylog" | "lambertw[", [order, z]) => {
            Number::settled(Complex::with_val(PRECISION, of_order(name, small_integer(order)?, &z.0)?))
        }
        _ => match DEFINITIONS.get(name) {
            Some(definition) => {
                let values = ["a", "b", "c"].map(String::from).into_iter().zip(arguments.iter().cloned()).collect();
                definition.value(&Point { values, ..Point::default() })
            }
            None => Number::settled(primitive(name, z)?),
        },
    }
}

fn small_integer(number: &Number) -> Result<i32, Failure> {
    number.as_integer().and_then(|integer| integer.to_i8()).map(i32::from).ok_or(Failure::Unreliable)
}

fn of_order(name: &str, order: i32, z: &Complex) -> Result<Complex, Failure> {
    match (name, order) {
        ("polygamma", _) => special::polygamma(order, z),
        ("zetadiff", _) => special::zeta(order, z),
        ("polylog", ..=0) => special::rational_polylog(order, z),
        ("polylog", 1) => Ok(-log(Number::new(1_u32 - z.clone())?.0)),
        ("polylog", _) => special::polylog(order, z),
        _ => special::lambertw(order, z),
    }
}

fn is_undefined(name: &str, arguments: &[Number]) -> bool {
    match (name, arguments) {
        ("/", [_, divisor]) => divisor.is_zero(),
        ("^", [base, exponent]) => base.is_zero() && !exponent.is_zero() && *exponent.0.real() <= 0,
        ("log", [z]) => z.is_zero(),
        ("atan", [z]) => z.0 == (0, 1) || z.0 == (0, -1),
        ("atanh", [z]) => z.0 == 1 || z.0 == -1,
        ("atan2", [y, x]) => !x.is_real() || !y.is_real() || (x.is_zero() && y.is_zero()),
        ("surd", [x, n]) => !x.is_real() || n.as_integer().is_none_or(|n| n.is_even()),
        ("min" | "max" | "heaviside", _) => !arguments.iter().all(Number::is_real),
        ("loggamma", [z]) | ("polygamma", [_, z]) => z.as_integer().is_some_and(|integer| integer <= 0),
        ("zetadiff", [_, s]) => s.0 == 1,
        ("polylog", [s, z]) => s.as_integer().is_none_or(|s| s <= 1 && z.0 == 1),
        ("lambertw[", [k, z]) => k.as_integer().is_none_or(|k| k != 0 && z.is_zero()),
        (_, [index, ..]) => name.ends_with('[') && index.as_integer().is_none(),
        _ => false,
    }
}

fn power(base: &Number, exponent: &Number) -> Result<Number, Failure> {
    match exponent.as_integer().and_then(|integer| integer.to_i8()) {
        _ if base.is_zero() => Number::new(i32::from(exponent.is_zero())),
        Some(integer) => Number::new(base.0.clone().pow(i32::from(integer))),
        None => Number::new(moderate(log(base.0.clone()) * &exponent.0)?.exp()),
    }
}

/// An argument whose exponential neither overflows nor takes long.
fn moderate(z: Complex) -> Result<Complex, Failure> {
    if *z.real().as_abs() > 200 || *z.imag().as_abs() > 1e6 { Err(Failure::Unreliable) } else { Ok(z) }
}

fn primitive(name: &str, mut z: Complex) -> Result<Complex, Failure> {
    match name {
        "asin" | "atanh" if z.imag().is_zero() && *z.real() > 1 => *z.mut_imag() *= -1,
        "atan" if z.real().is_zero() && *z.imag() < -1 => *z.mut_real() *= -1,
        _ => {}
    }
    Ok(match name {
        "sqrt" => z.sqrt(),
        "log" => log(z),
        "sin" => moderate(z.mul_i(false))?.mul_i(true).sin(),
        "cos" => moderate(z.mul_i(false))?.mul_i(true).cos(),
        "sinh" => moderate(z)?.sinh(),
        "cosh" => moderate(z)?.cosh(),
        "asin" => asin(&z),
        "atan" => atanh(z.mul_i(false)).mul_i(true),
        "atanh" => atanh(z),
        "erf" => Complex::with_val(PRECISION, special::erf(&z)?),
        "ein" => Complex::with_val(PRECISION, special::ein(&z)?),
        "loggamma" => Complex::with_val(PRECISION, special::loggamma(&z)?),
        "abs" => z.abs(),
        "arg" => z.arg(),
        "conj" => z.conj(),
        "csgn" => (if z.real().is_zero() { z.imag() } else { z.real() }).clone().signum().into(),
        "floor" => (z.real().clone().floor(), z.imag().clone().floor()).into(),
        _ => panic!("the oracle has no function `{name}`"),
    })
}

/// Good to a small absolute error. MPC's own routine also rounds each part correctly, which takes much longer.
fn log(z: Complex) -> Complex {
    (Float::with_val(PRECISION, z.norm_ref()).ln() / 2_u32, Float::with_val(PRECISION, z.arg_ref())).into()
}

fn atanh(z: Complex) -> Complex {
    (log(z.clone() + 1_i32) - log(-(z - 1_i32))) / 2_u32
}

/// Kahan's formula. MPC's own routine runs out of memory at some ordinary arguments.
fn asin(z: &Complex) -> Complex {
    let (below, above) = ((-(z.clone() - 1_i32)).sqrt(), (z.clone() + 1_i32).sqrt());
    let real = z.real().clone().atan2((below.clone() * &above).real());
    (real, (below.conj() * above).imag().clone().asinh()).into()
}
