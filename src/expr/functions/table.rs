//! The table of functions. The inverse functions are those of Corless et al., Appendix A, and the indexed branches are
//! Jeffrey's. `sqrt`, `root` and `log(z, base)` are read as powers and quotients.

use Function as F;

use super::cut::Cuts::{Inherited, Lattice, Nowhere, OfSpecial};
use super::cut::Side::{Above, Below, Left, Mean, Right};
use super::cut::{Axis, Cut, Cuts, Side};
use super::row::Family::{
    Angle, Branch, Circular, Exponential, Hyperbolic, Inverse, Logarithm, Part, Remainder, Scaled, Step, Variant,
};
use super::row::{Family, Meaning, Primitive, Recipe, Row};
use super::special::Special;
use crate::expr::Expr;
use crate::expr::condition::{Condition, Property, Relation};
use crate::expr::power::power_domain;
use crate::expr::shorthand::{
    abs, acos, acosh, arg, asin, asinh, atan, atanh, ceil, conj, cos, cosh, csgn, euler, exp, floor, gamma, i, im, int,
    log, pi, re, sign, sin, sinh, sqrt, two_pi_i, unwind,
};

macro_rules! table {
    ($($function:ident => $row:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Function { $($function),* }

        pub(super) static TABLE: &[(Function, Row)] = &[$((Function::$function, $row)),*];
    };
}

const fn is(definition: Recipe<Expr>) -> Meaning<Recipe<Expr>> {
    Meaning::Defined(definition)
}

const fn cuts(axis: Axis, ends: &'static [i32], adherence: &'static [Option<Side>]) -> Cuts {
    Cuts::Along(Cut { axis, ends, adherence })
}

const fn special(special: Special) -> Meaning<Recipe<Expr>> {
    Meaning::Primitive(Primitive::Special(special))
}

const NEGATIVE: Cuts = Cuts::Along(Cut::NEGATIVE_AXIS);
const REAL_OUTSIDE: Cuts = cuts(Axis::Real, &[-1, 1], &[Some(Above), None, Some(Below)]);
const REAL_INSIDE: Cuts = cuts(Axis::Real, &[-1, 0, 1], &[None, Some(Below), Some(Above), None]);
const IMAGINARY_OUTSIDE: Cuts = cuts(Axis::Imaginary, &[-1, 1], &[Some(Left), None, Some(Right)]);
const IMAGINARY_INSIDE: Cuts = cuts(Axis::Imaginary, &[-1, 0, 1], &[None, Some(Right), Some(Left), None]);
const CLOSED_ABOVE: Cuts = cuts(Axis::Real, &[-1, 1], &[Some(Above), None, Some(Above)]);
const CLOSED_RIGHT: Cuts = cuts(Axis::Imaginary, &[-1, 1], &[Some(Right), None, Some(Right)]);

fn anywhere(_: &[Expr]) -> Condition {
    Condition::TRUE
}

fn nonzero(arguments: &[Expr]) -> Condition {
    arguments[0].differs_from(0)
}

fn neither_unit(arguments: &[Expr]) -> Condition {
    arguments[0].differs_from(-1).and(&arguments[0].differs_from(1))
}

fn neither_i(arguments: &[Expr]) -> Condition {
    arguments[0].differs_from(-i()).and(&arguments[0].differs_from(i()))
}

fn indexed(arguments: &[Expr]) -> Condition {
    arguments[0].has(Property::Integer)
}

fn all_real(arguments: &[Expr]) -> Condition {
    Condition::all(arguments.iter().map(|argument| argument.has(Property::Real)))
}

fn natural(order: &Expr) -> Condition {
    order.has(Property::Integer).and(&order.at_least(0))
}

fn off_gamma_poles(z: &Expr) -> Condition {
    !z.at_most(0).and(&z.has(Property::Integer))
}

/// |re w| < π/2, with the upper half of the left edge and the lower half of the right one: the range of asin.
fn sine_strip(w: &Expr) -> Condition {
    let edge = |side: i32| re(w).equals(side * pi() / 2).and(&(side * im(w)).compare(Relation::AtMost, 0));
    Condition::any([re(w).above(-pi() / 2).and(&re(w).below(pi() / 2)), edge(-1), edge(1)])
}

/// The same strip with the other halves of its edges, and without their ends: the range of atan.
fn tangent_strip(w: &Expr) -> Condition {
    let edge = |side: i32| {
        re(w).equals(side * pi() / 2).and(&im(w).compare(if side > 0 { Relation::Greater } else { Relation::Less }, 0))
    };
    Condition::any([re(w).above(-pi() / 2).and(&re(w).below(pi() / 2)), edge(-1), edge(1)])
}

/// The range of acosh.
fn half_strip(w: &Expr) -> Condition {
    let edge = re(w).equals(0).and(&im(w).at_least(0));
    Condition::all([Condition::any([re(w).above(0), edge]), unwind(w).equals(0)])
}

/// The derivative of f(1/u).
fn of_reciprocal(function: Function, u: &Expr) -> Expr {
    function.derivative(&u.recip()).map_or_else(|| int(0), |slope| -slope / u.pow(2))
}

table! {
    Exp => Row::new("exp", Exponential, Nowhere, anywhere, Meaning::Primitive(Primitive::Exp))
        .slope(|u| exp(u)).solved(|w| (vec![log(w)], two_pi_i()));
    Log => Row::new("log", Logarithm, NEGATIVE, nonzero, Meaning::Primitive(Primitive::Log))
        .also(&["ln"]).slope(Expr::recip).inverts(F::Exp, |w| unwind(w).equals(0));

    Sin => Row::new("sin", Circular, Nowhere, anywhere, is(|z| (exp(i() * &z[0]) - exp(-i() * &z[0])) / (2 * i())))
        .odd().slope(|u| cos(u)).solved(|w| (vec![asin(w), pi() - asin(w)], 2 * pi()));
    Cos => Row::new("cos", Circular, Nowhere, anywhere, is(|z| (exp(i() * &z[0]) + exp(-i() * &z[0])) / 2))
        .even().slope(|u| -sin(u)).solved(|w| (vec![acos(w), -acos(w)], 2 * pi()));
    Tan => Row::new("tan", Circular, Nowhere, |z| cos(&z[0]).differs_from(0), is(|z| sin(&z[0]) / cos(&z[0])))
        .odd().slope(|u| F::Sec.of(u).pow(2)).solved(|w| (vec![atan(w)], pi()));
    Cot => Row::new("cot", Circular, Nowhere, |z| sin(&z[0]).differs_from(0), is(|z| cos(&z[0]) / sin(&z[0])))
        .odd().slope(|u| -F::Csc.of(u).pow(2)).solved(|w| (vec![F::Acot.of(w)], pi()));
    Sec => Row::new("sec", Circular, Nowhere, |z| cos(&z[0]).differs_from(0), is(|z| cos(&z[0]).recip()))
        .even().slope(|u| F::Sec.of(u) * F::Tan.of(u));
    Csc => Row::new("csc", Circular, Nowhere, |z| sin(&z[0]).differs_from(0), is(|z| sin(&z[0]).recip()))
        .odd().slope(|u| -F::Csc.of(u) * F::Cot.of(u));
    Sinh => Row::new("sinh", Hyperbolic, Nowhere, anywhere, is(|z| (exp(&z[0]) - exp(-&z[0])) / 2))
        .odd().slope(|u| cosh(u)).solved(|w| (vec![asinh(w), pi() * i() - asinh(w)], two_pi_i()));
    Cosh => Row::new("cosh", Hyperbolic, Nowhere, anywhere, is(|z| (exp(&z[0]) + exp(-&z[0])) / 2))
        .even().slope(|u| sinh(u)).solved(|w| (vec![acosh(w), -acosh(w)], two_pi_i()));
    Tanh => Row::new("tanh", Hyperbolic, Nowhere, |z| cosh(&z[0]).differs_from(0), is(|z| sinh(&z[0]) / cosh(&z[0])))
        .odd().slope(|u| F::Sech.of(u).pow(2)).solved(|w| (vec![atanh(w)], pi() * i()));
    Coth => Row::new("coth", Hyperbolic, Nowhere, |z| sinh(&z[0]).differs_from(0), is(|z| cosh(&z[0]) / sinh(&z[0])))
        .odd().slope(|u| -F::Csch.of(u).pow(2)).solved(|w| (vec![F::Acoth.of(w)], pi() * i()));
    Sech => Row::new("sech", Hyperbolic, Nowhere, |z| cosh(&z[0]).differs_from(0), is(|z| cosh(&z[0]).recip()))
        .even().slope(|u| -F::Sech.of(u) * F::Tanh.of(u));
    Csch => Row::new("csch", Hyperbolic, Nowhere, |z| sinh(&z[0]).differs_from(0), is(|z| sinh(&z[0]).recip()))
        .odd().slope(|u| -F::Csch.of(u) * F::Coth.of(u));

    Asin => Row::new("asin", Inverse, REAL_OUTSIDE, anywhere, is(|z| -i() * log(i() * &z[0] + sqrt(1 - z[0].pow(2)))))
        .also(&["arcsin"]).odd().slope(|u| sqrt(1 - u.pow(2)).recip()).inverts(F::Sin, sine_strip);
    Acos => Row::new("acos", Inverse, REAL_OUTSIDE, anywhere, is(|z| pi() / 2 - asin(&z[0])))
        .also(&["arccos"]).slope(|u| -sqrt(1 - u.pow(2)).recip()).inverts(F::Cos, |w| sine_strip(&(pi() / 2 - w)));
    Atan => Row::new("atan", Inverse, IMAGINARY_OUTSIDE, neither_i,
            is(|z| (log(1 + i() * &z[0]) - log(1 - i() * &z[0])) / (2 * i())))
        .also(&["arctan"]).odd().slope(|u| (1 + u.pow(2)).recip()).inverts(F::Tan, tangent_strip);
    Acot => Row::new("acot", Inverse, IMAGINARY_INSIDE, neither_i, is(|z| atan(z[0].recip())))
        .also(&["arccot"]).at_zero(|| pi() / 2).slope(|u| -(1 + u.pow(2)).recip())
        .inverts(F::Cot, |w| Condition::any([tangent_strip(w).and(&w.differs_from(0)), w.equals(pi() / 2)]));
    Asec => Row::new("asec", Inverse, REAL_INSIDE, nonzero, is(|z| acos(z[0].recip())))
        .also(&["arcsec"]).slope(|u| of_reciprocal(F::Acos, u))
        .inverts(F::Sec, |w| sine_strip(&(pi() / 2 - w)).and(&w.differs_from(pi() / 2)));
    Acsc => Row::new("acsc", Inverse, REAL_INSIDE, nonzero, is(|z| asin(z[0].recip())))
        .also(&["arccsc"]).odd().slope(|u| of_reciprocal(F::Asin, u))
        .inverts(F::Csc, |w| sine_strip(w).and(&w.differs_from(0)));
    Asinh => Row::new("asinh", Inverse, IMAGINARY_OUTSIDE, anywhere, is(|z| log(&z[0] + sqrt(1 + z[0].pow(2)))))
        .also(&["arcsinh", "arsinh"]).odd().slope(|u| sqrt(1 + u.pow(2)).recip())
        .inverts(F::Sinh, |w| sine_strip(&(i() * w)));
    Acosh => Row::new("acosh", Inverse, cuts(Axis::Real, &[-1, 1], &[Some(Above), Some(Above), None]), anywhere,
            is(|z| log(&z[0] + sqrt(&z[0] - 1) * sqrt(&z[0] + 1))))
        .also(&["arccosh", "arcosh"]).slope(|u| (sqrt(u - 1) * sqrt(u + 1)).recip()).inverts(F::Cosh, half_strip);
    Atanh => Row::new("atanh", Inverse, REAL_OUTSIDE, neither_unit, is(|z| (log(1 + &z[0]) - log(1 - &z[0])) / 2))
        .also(&["arctanh", "artanh"]).odd().slope(|u| (1 - u.pow(2)).recip())
        .inverts(F::Tanh, |w| tangent_strip(&(i() * w)));
    Acoth => Row::new("acoth", Inverse, REAL_INSIDE, neither_unit, is(|z| atanh(z[0].recip())))
        .also(&["arccoth", "arcoth"]).at_zero(|| i() * pi() / 2).slope(|u| (1 - u.pow(2)).recip())
        .inverts(F::Coth, |w| {
            Condition::any([tangent_strip(&(i() * w)).and(&w.differs_from(0)), w.equals(i() * pi() / 2)])
        });
    Asech => Row::new("asech", Inverse, cuts(Axis::Real, &[-1, 0, 1], &[Some(Below), Some(Below), None, Some(Below)]),
            nonzero, is(|z| acosh(z[0].recip())))
        .also(&["arcsech", "arsech"]).slope(|u| of_reciprocal(F::Acosh, u))
        .inverts(F::Sech, |w| half_strip(w).and(&w.differs_from(i() * pi() / 2)));
    Acsch => Row::new("acsch", Inverse, IMAGINARY_INSIDE, nonzero, is(|z| asinh(z[0].recip())))
        .also(&["arccsch", "arcsch"]).odd().slope(|u| of_reciprocal(F::Asinh, u))
        .inverts(F::Csch, |w| sine_strip(&(i() * w)).and(&w.differs_from(0)));

    Re => Row::new("re", Part, Nowhere, anywhere, is(|z| (&z[0] + conj(&z[0])) / 2)).odd();
    Im => Row::new("im", Part, Nowhere, anywhere, is(|z| (&z[0] - conj(&z[0])) / (2 * i()))).odd();
    Abs => Row::new("abs", Part, Nowhere, anywhere, Meaning::Primitive(Primitive::Abs)).even();
    Arg => Row::new("arg", Angle, NEGATIVE, anywhere, is(|z| im(log(&z[0])))).at_zero(|| int(0));
    Conj => Row::new("conj", Part, Nowhere, anywhere, Meaning::Primitive(Primitive::Conj)).odd();
    Sign => Row::new("sign", Part, Inherited, anywhere, is(|z| &z[0] / abs(&z[0]))).odd().at_zero(|| int(0));
    Csgn => Row::new("csgn", Step, cuts(Axis::Imaginary, &[0], &[Some(Left), Some(Right)]), anywhere,
            is(|z| sqrt(z[0].pow(2)) / &z[0]))
        .odd().at_zero(|| int(0));
    Floor => Row::new("floor", Step, Lattice, anywhere, Meaning::Primitive(Primitive::Floor));
    Ceil => Row::new("ceil", Step, Inherited, anywhere, is(|z| -floor(-&z[0])));
    Mod => Row::new("mod", Remainder, Inherited, |x| nonzero(&x[1..]), is(|x| &x[0] - &x[1] * floor(&x[0] / &x[1])))
        .takes(&["a", "b"]);
    Atan2 => Row::new("atan2", Angle, Inherited,
            |x| Condition::all([
                x[1].has(Property::Real), x[0].has(Property::Real), Condition::any([nonzero(&x[1..]), nonzero(x)]),
            ]),
            is(|x| arg(&x[1] + i() * &x[0])))
        .also(&["arctan2"]).takes(&["y", "x"]);
    Surd => Row::new("surd", Part, Inherited,
            |x| Condition::all([
                x[0].has(Property::Real), x[1].has(Property::Odd), Condition::any([nonzero(x), x[1].above(0)]),
            ]),
            is(|x| csgn(&x[0]) * abs(&x[0]).pow(x[1].recip())))
        .takes(&["x", "n"]);
    Unwind => Row::new("K", Step, Inherited, anywhere, is(|z| ceil((im(&z[0]) - pi()) / (2 * pi()))))
        .also(&["unwind", "imq"]);
    Imr => Row::new("imr", Remainder, Inherited, anywhere, is(|z| im(&z[0]) - 2 * pi() * unwind(&z[0])));
    Ppe => Row::new("ppe", Step, Inherited, anywhere, is(|z| -unwind(i() * (arg(&z[0]) + arg(&z[1])))))
        .takes(&["z", "w"]);

    LogBranch => Row::new("log", Branch, Inherited, |x| indexed(x).and(&nonzero(&x[1..])),
            is(|x| log(&x[1]) + two_pi_i() * &x[0]))
        .also(&["ln"]).takes(&["k", "z"]);
    RootBranch => Row::new("root", Branch, Inherited,
            |x| Condition::all([indexed(x), nonzero(&x[2..]), power_domain(&x[1], &x[2].recip())]),
            is(|x| x[1].pow(x[2].recip()) * exp(two_pi_i() * &x[0] / &x[2])))
        .takes(&["k", "z", "n"]);
    AsinBranch => Row::new("asin", Branch, Inherited, indexed, is(|x| &x[0] * pi() + int(-1).pow(&x[0]) * asin(&x[1])))
        .also(&["arcsin"]).takes(&["k", "z"]);
    AcosBranch => Row::new("acos", Branch, Inherited, indexed,
            is(|x| F::AsinBranch.call(vec![&x[0] + 1, x[1].clone()]) - pi() / 2))
        .also(&["arccos"]).takes(&["k", "z"]);
    AtanBranch => Row::new("atan", Branch, Inherited, |x| indexed(x).and(&neither_i(&x[1..])),
            is(|x| atan(&x[1]) + &x[0] * pi()))
        .also(&["arctan"]).takes(&["k", "z"]);
    AsinhBranch => Row::new("asinh", Branch, Inherited, indexed,
            is(|x| &x[0] * pi() * i() + int(-1).pow(&x[0]) * asinh(&x[1])))
        .also(&["arcsinh"]).takes(&["k", "z"]);
    AcoshBranch => Row::new("acosh", Branch, Inherited, indexed,
            is(|x| two_pi_i() * ceil(&x[0] / 2) + int(-1).pow(&x[0]) * acosh(&x[1])))
        .also(&["arccosh"]).takes(&["k", "z"]);
    AtanhBranch => Row::new("atanh", Branch, Inherited, |x| indexed(x).and(&neither_unit(&x[1..])),
            is(|x| atanh(&x[1]) + &x[0] * pi() * i()))
        .also(&["arctanh"]).takes(&["k", "z"]);

    CorlessAcot => Row::new("corless.acot", Variant, cuts(Axis::Imaginary, &[-1, 1], &[None, Some(Right), None]), neither_i,
        is(|z| log((&z[0] + i()) / (&z[0] - i())) / (2 * i()))).slope(|u| -(1 + u.pow(2)).recip());
    CorlessAcoth => Row::new("corless.acoth", Variant, cuts(Axis::Real, &[-1, 1], &[None, Some(Below), None]), neither_unit,
        is(|z| (log(-&z[0] - 1) - log(1 - &z[0])) / 2)).slope(|u| (1 - u.pow(2)).recip());
    MapleAcot => Row::new("maple.acot", Variant, IMAGINARY_OUTSIDE, neither_i, is(|z| pi() / 2 - atan(&z[0])))
        .slope(|u| -(1 + u.pow(2)).recip());
    MapleAcoth => Row::new("maple.acoth", Variant, cuts(Axis::Real, &[-1, 1], &[None, Some(Above), None]), neither_unit,
        is(|z| (log(&z[0] + 1) - log(&z[0] - 1)) / 2)).slope(|u| (1 - u.pow(2)).recip());
    DeriveAtan => Row::new("derive.atan", Variant, cuts(Axis::Imaginary, &[-1, 1], &[Some(Right), None, Some(Left)]), neither_i,
        is(|z| conj(atan(conj(&z[0]))))).slope(|u| (1 + u.pow(2)).recip());
    FricasAcot => Row::new("fricas.acot", Variant, IMAGINARY_OUTSIDE, neither_i, is(|z| pi() / 2 - atan(&z[0])))
        .slope(|u| -(1 + u.pow(2)).recip());
    GiacAtan => Row::new("giac.atan", Variant, cuts(Axis::Imaginary, &[-1, 1], &[Some(Left), None, Some(Left)]), neither_i,
        is(|z| i() * log((i() + &z[0]) / (i() - &z[0])) / 2)).slope(|u| (1 + u.pow(2)).recip());
    GiacAcot => Row::new("giac.acot", Variant, cuts(Axis::Imaginary, &[-1, 0, 1], &[None, Some(Left), Some(Left), None]), neither_i,
        is(|z| F::GiacAtan.of(z[0].recip()))).at_zero(|| pi() / 2).slope(|u| -(1 + u.pow(2)).recip());
    GiacAtanh => Row::new("giac.atanh", Variant, CLOSED_ABOVE, neither_unit, is(|z| log((1 + &z[0]) / (1 - &z[0])) / 2))
        .slope(|u| (1 - u.pow(2)).recip());
    GiacAcoth => Row::new("giac.acoth", Variant, cuts(Axis::Real, &[-1, 0, 1], &[None, Some(Below), Some(Below), None]),
        |z| neither_unit(z).and(&nonzero(z)), is(|z| F::GiacAtanh.of(z[0].recip()))).slope(|u| (1 - u.pow(2)).recip());
    C99Asin => Row::new("c99.asin", Variant, CLOSED_ABOVE, anywhere, is(|z| pi() / 2 - F::C99Acos.of(&z[0])))
        .slope(|u| sqrt((1 - u).recip()) / sqrt(1 + u));
    C99Acos => Row::new("c99.acos", Variant, CLOSED_ABOVE, anywhere,
        is(|z| -i() * log(&z[0] + i() * sqrt(1 + &z[0]) * conj(sqrt(1 - conj(&z[0]))))))
        .slope(|u| -sqrt((1 - u).recip()) / sqrt(1 + u));
    C99Atan => Row::new("c99.atan", Variant, CLOSED_RIGHT, neither_i, is(|z| log((i() - &z[0]) / (i() + &z[0])) / (2 * i())))
        .slope(|u| (1 + u.pow(2)).recip());
    C99Asinh => Row::new("c99.asinh", Variant, CLOSED_RIGHT, anywhere, is(|z| -i() * F::C99Asin.of(i() * &z[0])))
        .slope(|u| sqrt((1 - i() * u).recip()) / sqrt(1 + i() * u));
    C99Atanh => Row::new("c99.atanh", Variant, CLOSED_ABOVE, neither_unit, is(|z| log((1 + &z[0]) / (1 - &z[0])) / 2))
        .slope(|u| (1 - u.pow(2)).recip());
    Min => Row::new("min", Part, Inherited, all_real, is(|x| (&x[0] + &x[1] - abs(&x[0] - &x[1])) / 2))
        .takes(&["x", "y"]).abbreviates();
    Max => Row::new("max", Part, Inherited, all_real, is(|x| (&x[0] + &x[1] + abs(&x[0] - &x[1])) / 2))
        .takes(&["x", "y"]).abbreviates();
    Heaviside => Row::new("heaviside", Step, Inherited, all_real, is(|x| (1 + sign(&x[0])) / 2))
        .takes(&["x"]).abbreviates();
    Hypot => Row::new("hypot", Family::Special, Inherited, anywhere, is(|x| sqrt(x[0].pow(2) + x[1].pow(2))))
        .takes(&["a", "b"]).abbreviates();
    Log1p => Row::new("log1p", Family::Special, Inherited, |z| z[0].differs_from(-1), is(|z| log(1 + &z[0])))
        .abbreviates();
    Expm1 => Row::new("expm1", Family::Special, Nowhere, anywhere, is(|z| exp(&z[0]) - 1)).abbreviates();
    Factorial => Row::new("factorial", Family::Special, Nowhere, |z| !z[0].below(0).and(&z[0].has(Property::Integer)),
        is(|z| gamma(&z[0] + 1))).also(&["!"]).abbreviates();

    LambertW => Row::new("lambertw", Family::Special, OfSpecial, anywhere, special(Special::LambertW));
    LambertWBranch => Row::new("lambertw", Family::Special, OfSpecial,
        |x| indexed(x).and(&Condition::any([nonzero(&x[1..]), x[0].equals(0)])), special(Special::LambertW))
        .takes(&["k", "z"]);
    Polylog => Row::new("polylog", Family::Special, OfSpecial,
        |x| indexed(x).and(&Condition::any([x[1].differs_from(1), x[0].above(1)])), special(Special::Polylog))
        .takes(&["s", "z"]);
    Gamma => Row::new("gamma", Family::Special, Nowhere, |z| off_gamma_poles(&z[0]), special(Special::Gamma));
    LogGamma => Row::new("loggamma", Family::Special, OfSpecial, |z| off_gamma_poles(&z[0]),
        special(Special::LogGamma)).also(&["lgamma"]);
    Digamma => Row::new("digamma", Family::Special, Nowhere, |z| off_gamma_poles(&z[0]), special(Special::Polygamma));
    Polygamma => Row::new("polygamma", Family::Special, Nowhere, |x| natural(&x[0]).and(&off_gamma_poles(&x[1])),
        special(Special::Polygamma)).takes(&["n", "z"]);
    Zeta => Row::new("zeta", Family::Special, Nowhere, |z| z[0].differs_from(1), special(Special::Zeta));
    ZetaDerivative => Row::new("zetadiff", Family::Special, Nowhere, |x| natural(&x[0]).and(&x[1].differs_from(1)),
        special(Special::Zeta)).takes(&["n", "z"]);
    Stieltjes => Row::new("stieltjes", Step, Nowhere, |n| natural(&n[0]), special(Special::Stieltjes)).takes(&["n"]);
    Erf => Row::new("erf", Family::Special, Nowhere, anywhere, special(Special::Erf)).odd();
    Erfc => Row::new("erfc", Family::Special, Nowhere, anywhere, is(|z| 1 - F::Erf.of(&z[0])))
        .slope(|u| -2 * exp(-u.pow(2)) / sqrt(pi()));
    Erfi => Row::new("erfi", Family::Special, Nowhere, anywhere, is(|z| -i() * F::Erf.of(i() * &z[0])))
        .odd().slope(|u| 2 * exp(u.pow(2)) / sqrt(pi()));
    Ein => Row::new("ein", Family::Special, Nowhere, anywhere, special(Special::Ein));
    Ei => Row::new("ei", Family::Special, cuts(Axis::Real, &[0], &[Some(Mean), None]), nonzero,
        is(|z| euler() + (log(&z[0]) - log(z[0].recip())) / 2 - F::Ein.of(-&z[0]))).slope(|u| exp(u) / u);
    Si => Row::new("si", Family::Special, Nowhere, anywhere,
        is(|z| (F::Ein.of(i() * &z[0]) - F::Ein.of(-i() * &z[0])) / (2 * i()))).odd().slope(|u| sin(u) / u);
    Ci => Row::new("ci", Family::Special, NEGATIVE, nonzero,
        is(|z| euler() + log(&z[0]) - (F::Ein.of(i() * &z[0]) + F::Ein.of(-i() * &z[0])) / 2)).slope(|u| cos(u) / u);

    ScaledErfc => Row::new("scaled erfc", Scaled, Nowhere, anywhere, is(|z| exp(z[0].pow(2)) * F::Erfc.of(&z[0])))
        .slope(|u| 2 * u * F::ScaledErfc.of(u) - 2 / sqrt(pi()));
    ScaledE1 => Row::new("scaled E1", Scaled, Inherited, nonzero,
        is(|z| exp(&z[0]) * (F::Ein.of(&z[0]) - log(&z[0]) - euler()))).slope(|u| F::ScaledE1.of(u) - u.recip());
    ScaledEi => Row::new("scaled ei", Scaled, Inherited, nonzero, is(|z| exp(-&z[0]) * F::Ei.of(&z[0])))
        .slope(|u| u.recip() - F::ScaledEi.of(u));
    Wright => Row::new("Wright omega", Scaled, Inherited, anywhere,
        is(|z| Special::LambertW.of(unwind(&z[0]), exp(&z[0])))).slope(|u| F::Wright.of(u) / (1 + F::Wright.of(u)));
}
