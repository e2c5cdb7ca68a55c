//! Signs, radicals and exponentials as they are put on paper.
//!
//! Each change is an identity that needs no context, and its new side is defined wherever the old one is.

use crate::expr::{Expr, Function, Kind, Parity, common_measure, cos, exp, i, int, log, pi, ratio, sin, sqrt};
use rug::{Integer, Rational};

use crate::syntax::terms_in_reading_order;

/// A product that would have more terms than this is not multiplied out.
const MOST_SPREAD: usize = 16;

pub fn on_paper(expr: &Expr) -> Expr {
    expr.map_parts(&mut |part| match part.kind() {
        Kind::Call(function, arguments) if arguments.len() == 1 => call(*function, &arguments[0]).unwrap_or(part),
        Kind::Product(_) | Kind::Power(..) => over_one_denominator(&part).unwrap_or_else(|| {
            with_signs_outside(&with_one_radical(&with_exponentials_joined(&with_contents_outside(&part))))
        }),
        Kind::Sum(_) => in_powers(&part).unwrap_or(part),
        _ => part,
    })
}

fn call(function: Function, u: &Expr) -> Option<Expr> {
    let (base, power) = u.split_exponent();
    let positive = base.as_number().filter(|base| base.is_positive() && power.as_number().is_some());
    match (function, positive) {
        (Function::Log, Some(base)) if *base.numer() == 1 => Some(-power * log(Expr::number(base.denom()))),
        (Function::Log, Some(_)) => Some(power * log(base)),
        (Function::Sin | Function::Cos, _) if !u.has_variables() && (u / pi()).as_number().is_some() => {
            Some(in_first_quadrant(function, (u / pi()).as_number()?))
        }
        (Function::Sin | Function::Cos, _) if quarter_turns(u).is_some() => {
            let (rest, quarters) = quarter_turns(u)?;
            let quarters = quarters + u32::from(function == Function::Cos);
            Some(if quarters % 2 == 0 { sin(rest) } else { cos(rest) } * if quarters % 4 < 2 { 1 } else { -1 })
        }
        _ if u.terms().iter().all(Expr::has_minus_sign) => {
            function.parity().map(|parity| function.of(-u) * if parity == Parity::Odd { -1 } else { 1 })
        }
        _ => None,
    }
}

/// An angle as the rest and the number of right angles that are added to it. sin(u + π/2) = cos(u).
fn quarter_turns(angle: &Expr) -> Option<(Expr, u32)> {
    let mut terms = angle.terms().iter().filter(|term| angle.has_variables() && !term.has_variables());
    terms.find_map(|term| Some((angle - term, (2 * term / pi()).as_integer()?.mod_u(4))))
}

/// A polynomial in one variable is not nested, as x·(x + 2) + 3 is. Powers of sums are left alone.
fn in_powers(sum: &Expr) -> Option<Expr> {
    let is_other = |part: &Expr| match part.kind() {
        Kind::Power(base, power) => base.as_variable().is_none() || power.as_integer().is_none_or(Integer::is_negative),
        Kind::Number(_) | Kind::Variable(_) | Kind::Sum(_) | Kind::Product(_) => false,
        _ => true,
    };
    if sum.terms().iter().flat_map(Expr::factors).all(|factor| factor.terms().len() == 1)
        || sum.contains(is_other)
        || sum.variables().len() != 1
    {
        return None;
    }
    let terms = sum.terms().iter().map(|term| term.distributed_terms(MOST_SPREAD)).collect::<Option<Vec<_>>>()?;
    Some(Expr::sum(terms.concat())).filter(|spread| 2 * spread.size() <= 3 * sum.size())
}

/// A fraction of a sum of square roots has no fractions within it: (√6 − √2)/4.
fn over_one_denominator(product: &Expr) -> Option<Expr> {
    let (scale, sum) = product.split_coefficient();
    let as_surd = |term: &Expr| {
        let square = term.pow(2).as_number().filter(|square| square.is_positive())?.clone();
        let size = sqrt(Expr::number(square.numer().clone() * square.denom())) / Expr::number(square.denom());
        Some(if term.has_minus_sign() { -size } else { size })
    };
    let is_plain = |part: &Expr| {
        part.as_number().is_some()
            || part.is_root() && part.split_exponent().0.as_number().is_some_and(Rational::is_positive)
    };
    if scale.is_integer() || sum.terms().len() == 1 || !sum.terms().iter().flat_map(Expr::factors).all(is_plain) {
        return None;
    }
    let terms = sum.terms().iter().map(as_surd).collect::<Option<Vec<_>>>()?;
    let measure = common_measure(&Vec::from_iter(terms.iter().map(|term| term.split_coefficient().0)));
    let whole = Expr::sum(terms.iter().map(|term| term / Expr::number(&measure)));
    (!measure.is_integer()).then(|| with_signs_outside(&(whole * (scale * measure))))
}

/// A bracket gives up the number that its terms share, and joins a root of a multiple of itself:
/// (c·u)ⁿ·uᵖ = cⁿ·uⁿ⁺ᵖ for an integer n.
fn with_contents_outside(product: &Expr) -> Expr {
    let roots = Vec::from_iter(
        product
            .factors()
            .iter()
            .filter(|factor| factor.is_root())
            .map(Expr::split_exponent)
            .filter(|(base, _)| !base.is(0)),
    );
    let change = |factor: &Expr| {
        let (base, power) = factor.split_exponent();
        if base.terms().len() == 1 || !base.has_variables() || power.as_integer().is_none() {
            return factor.clone();
        }
        let coefficients = Vec::from_iter(base.terms().iter().map(|term| term.split_coefficient().0));
        let multiple_of = |(root, own): &(Expr, Expr)| {
            let scale = Expr::number(&coefficients[0] / root.terms()[0].split_coefficient().0);
            (own.as_number().is_some() && root.expanded_product(&scale) == base)
                .then(|| scale.pow(&power) * root.pow(&power))
        };
        let content = Expr::number(common_measure(&coefficients));
        let stays =
            coefficients.iter().any(|coefficient| *coefficient.as_abs() == 1) || product.factors().contains(&i());
        let primitive = || {
            if stays {
                factor.clone()
            } else {
                content.pow(&power) * base.expanded_product(&content.recip()).pow(&power)
            }
        };
        roots.iter().find_map(multiple_of).unwrap_or_else(primitive)
    };
    Expr::product(product.factors().iter().map(change))
}

/// f(u + π) = −f(u) for both; sin(π − u) = sin(u) and cos(π − u) = −cos(u).
fn in_first_quadrant(function: Function, half_turns: &Rational) -> Expr {
    let whole = half_turns.clone().floor();
    let (sign, rest) = (if whole.numer().is_odd() { -1 } else { 1 }, half_turns - whole);
    match function {
        _ if rest <= Rational::from((1, 2)) => sign * function.of(pi() * rest),
        Function::Sin => sign * sin(pi() * (1 - rest)),
        _ => -sign * cos(pi() * (1 - rest)),
    }
}

/// The square roots of numbers become that of one integer. It is below the line in 1/√2 and x/√3, not in 4/√2.
fn with_one_radical(product: &Expr) -> Expr {
    let (radicals, rest) = product.split_factors(|factor| {
        let (base, power) = factor.split_exponent();
        base.as_number().is_some_and(Rational::is_positive)
            && power.as_number().is_some_and(|power| *power.denom() == 2)
    });
    let Some(square) = radicals.pow(2).as_number().cloned().filter(|_| !radicals.is(1)) else { return product.clone() };
    let (outside, root) = (sqrt(Expr::number(square.numer().clone() * square.denom())) / Expr::number(square.denom()))
        .split_coefficient();
    let (scale, rest) = (rest * outside).split_coefficient();
    let radicand = root.pow(2);
    let stays_below = radicand.as_integer().is_some_and(|whole| {
        (*square.numer() == 1 && scale.denom().is_divisible(whole)) || (rest.has_variables() && scale.denom() == whole)
    });
    rest * scale * if stays_below { &radicand * radicand.pow(ratio(-1, 2)) } else { root }
}

/// exp(u)ⁿ·exp(v) = exp(n·u + v) for an integer n, but a turn is kept apart from a modulus. 1/tan(u) = cot(u).
fn with_exponentials_joined(product: &Expr) -> Expr {
    let (mut exponents, mut others) = ([int(0), int(0)], Vec::new());
    for factor in product.factors() {
        let (base, power) = factor.split_exponent();
        match (base.kind(), power.as_integer()) {
            (Kind::Call(Function::Exp, u), Some(_)) => {
                let own = &mut exponents[usize::from(u[0].contains(|part| *part == i()))];
                *own = &*own + if power.is(1) { u[0].clone() } else { u[0].expanded_product(&power) };
            }
            (Kind::Call(Function::Tan, u), Some(count)) if count.is_negative() => {
                others.push(Function::Cot.of(&u[0]).pow(-power))
            }
            _ => others.push(factor.clone()),
        }
    }
    Expr::product(others.into_iter().chain(exponents.map(exp)))
}

/// No bracket opens with a minus sign, and −(a − b)/c is (b − a)/c.
fn with_signs_outside(product: &Expr) -> Expr {
    let (mut sign, mut factors) = (int(1), Vec::new());
    for factor in product.factors() {
        let (base, power) = factor.split_exponent();
        let is_real = base.has_variables() || !base.contains(|part| *part == i());
        if base.terms().len() > 1
            && power.as_integer().is_some()
            && is_real
            && terms_in_reading_order(&base)[0].has_minus_sign()
        {
            sign = sign * int(-1).pow(&power);
            factors.push((-base).pow(power));
        } else {
            factors.push(factor.clone());
        }
    }
    let product = Expr::product(factors.into_iter().chain([sign]));
    let (above, rest) =
        product.split_factors(|factor| factor.has_variables() && !factor.split_exponent().1.has_minus_sign());
    match above.terms() {
        [a, b] if rest.has_minus_sign() && a.has_minus_sign() != b.has_minus_sign() => -rest * -above,
        _ => product,
    }
}

/// With no secant or cosecant, for a value in which the user had no say.
pub fn with_reciprocals(expr: &Expr) -> Expr {
    expr.map_parts(&mut |part| match part.kind() {
        Kind::Call(Function::Sec, u) => cos(&u[0]).recip(),
        Kind::Call(Function::Csc, u) => sin(&u[0]).recip(),
        _ => part,
    })
}
