//! The series of one function: Taylor's at a regular point, and the known ones at its singular points (DLMF 4.13, 5.11,
//! 6.12, 7.12, 25.2 and 25.12).

use super::expand::{Expander, Frame};
use super::ring::Series;
use crate::algebra::collected;
use crate::calculus::derivative::derivative;
use crate::expr::{
    Axis, Condition, Cut, Expr, Family, Function, GammaKin, Kind, Name, Side, Special, elementary_polylog,
    elementary_zeta, euler, exp, factorial, floor, i, int, lambert_branch_point, log, pi, polylog_inverted, ratio,
    small_order, sqrt, zeta,
};
use crate::kernel::bernoulli;
use crate::outcome::{Attempt, Gap};
use crate::regions::Context;
use rug::Integer;

/// Where a function's argument is on one of its cuts, or at an end of one.
fn on_closed_cut(cut: Cut, point: &Expr) -> Condition {
    let along = if cut.axis == Axis::Real { point.clone() } else { point / i() };
    let within = |([low, high], _): ([Option<i32>; 2], Side)| {
        Condition::all(low.map(|low| along.at_least(low)).into_iter().chain(high.map(|high| along.at_most(high))))
    };
    Condition::any(cut.stretches().map(within))
}

/// A formula for a call in which only logarithms have cuts and only quotients have poles, if the call has either at the
/// point to which its argument tends.
pub fn regular_form(call: &Expr, point: &Expr, context: &Context) -> Attempt<Option<Expr>> {
    let Kind::Call(function, arguments) = call.kind() else { return Ok(None) };
    let Some((special, order, u)) = call.as_special() else {
        let is_on_cut = function.cut().map_or(Ok(false), |cut| context.ask(&on_closed_cut(cut, point)))?;
        return Ok(function.definition(arguments).filter(|_| is_on_cut));
    };
    Ok(match (special, GammaKin::new(special, &order)) {
        (_, Some(GammaKin::Logarithm)) if context.ask(&point.at_most(0))? => {
            let steps =
                context.normal(&(1 - floor(point)))?.as_integer().and_then(Integer::to_u8).ok_or(Gap::NoSeries)?;
            Some(GammaKin::Logarithm.shifted(u, steps.into()))
        }
        (_, Some(kin)) if !context.ask(&Function::Gamma.domain(std::slice::from_ref(point)))? => Some(kin.reflected(u)),
        (Special::Polylog, _) => match small_order(&order) {
            Some(order @ 2..) => context.ask(&point.above(1))?.then(|| polylog_inverted(order, u)),
            _ => Some(elementary_polylog(&order, u).ok_or(Gap::NoSeries)?),
        },
        _ => None,
    })
}

/// The series of a call whose argument is `start` plus a small series.
pub fn taylor<F: Frame>(expander: &mut Expander<F>, call: &Expr, start: &Expr, small: &Series) -> Attempt<Series> {
    let Kind::Call(function, arguments) = call.kind() else { return Err(Gap::NoSeries.into()) };
    let (order, u) = Special::split(arguments);
    let at_start = call.map_operands(|operand| if operand == u { start.clone() } else { operand.clone() });
    if function.family().is_wave() {
        return wave(expander, *function, start, small);
    }
    let is_at = |expander: &mut Expander<F>, point: Expr| expander.frame.vanishes(&(start - point));
    let slope = match function.special() {
        Some(Special::Zeta) if is_at(expander, int(1))? => return zeta_at_pole(expander, &order, u, small),
        Some(Special::Polylog) if is_at(expander, int(1))? => return polylog_at_one(expander, &order, u),
        Some(Special::LambertW) => return lambert(expander, &order, u, start, small),
        Some(special @ (Special::Gamma | Special::LogGamma | Special::Polygamma | Special::Zeta)) => {
            let Expander { ring, frame, .. } = expander;
            let derivative = |k: u32| match special {
                Special::Gamma if k == 0 => int(0),
                Special::Gamma | Special::LogGamma if k > 0 => Special::Polygamma.of(i64::from(k) - 1, start),
                _ => special.of(&order + i64::from(k), start),
            };
            let series = ring.compose(small, &mut |k| Ok(frame.settle(derivative(k))? / factorial(k)))?;
            return if special == Special::Gamma {
                ring.times(&ring.exponential(&series)?, &frame.settle(at_start)?, &int(0))
            } else {
                Ok(series)
            };
        }
        Some(special) => special.derivative(&order, u),
        None if function.family() == Family::Scaled => return by_derivatives(expander, call, start, small),
        None => function.derivative(u).ok_or(Gap::NoSeries)?,
    };
    let (value, slope) = (expander.frame.settle(at_start)?, expander.expand_formula(&slope)?);
    expander.ring.sum(&[expander.constant(&value)?, expander.ring.integral(&slope, small)?])
}

fn wave<F: Frame>(expander: &mut Expander<F>, function: Function, start: &Expr, small: &Series) -> Attempt<Series> {
    use Function::{Cos, Cosh, Sin, Sinh};
    let (even, odd, sign) = if matches!(function, Sin | Cos) { (Cos, Sin, -1) } else { (Cosh, Sinh, 1) };
    let [at_even, at_odd] = match start.is(0) {
        true => [int(1), int(0)],
        false => [expander.frame.settle(even.of(start))?, expander.frame.settle(odd.of(start))?],
    };
    let (ring, weights) = (&expander.ring, if function == odd { [at_odd, at_even] } else { [at_even, at_odd * sign] });
    let [cosine, sine] = ring.waves(small, sign)?;
    ring.sum(&[ring.times(&cosine, &weights[0], &int(0))?, ring.times(&sine, &weights[1], &int(0))?])
}

/// For a function whose derivatives are rational in itself and its argument.
fn by_derivatives<F: Frame>(expander: &mut Expander<F>, call: &Expr, start: &Expr, small: &Series) -> Attempt<Series> {
    let (name, Expander { ring, frame, .. }) = (Name::from("#argument"), expander);
    let u = call.operands().last();
    let mut current =
        call.map_operands(|operand| if Some(operand) == u { Expr::variable(name.clone()) } else { operand.clone() });
    let (own, value) = (current.clone(), frame.settle(current.at(&name, start))?);
    ring.compose(small, &mut |k| {
        let coefficient =
            current.replace(&|part| (*part == own).then(|| value.clone())).at(&name, start) / factorial(k);
        let slope = derivative(&current, &name, false).ok_or(Gap::NoSeries)?;
        // exp(−w) is w/u.
        let slope = slope.replace(&|part| (*part == exp(-&own)).then(|| &own / Expr::variable(name.clone())));
        current = collected(&slope, &ring.context.budget)?;
        Ok(coefficient)
    })
}

fn lambert<F: Frame>(
    expander: &mut Expander<F>,
    index: &Expr,
    u: &Expr,
    start: &Expr,
    small: &Series,
) -> Attempt<Series> {
    if expander.frame.vanishes(start)? {
        let term = |k: u32| if k == 0 { int(0) } else { int(-i64::from(k)).pow(i64::from(k) - 1) / factorial(k) };
        return if index.is(0) {
            expander.ring.compose(small, &mut |k| Ok(term(k)))
        } else {
            Err(Gap::NoSeries.into())
        };
    }
    if !index.is(0) && !index.is(-1) || !expander.frame.vanishes(&(start - lambert_branch_point()))? {
        return by_derivatives(expander, &Special::LambertW.of(index, u), start, small);
    }
    // w = Σ μₖ·pᵏ with p = ±√(2·e·u + 2) (Corless, Gonnet, Hare, Jeffrey and Knuth, 1996, section 4).
    let root = expander.expand_formula(&(sqrt(2 * exp(1) * u + 2) * if index.is(0) { 1 } else { -1 }))?;
    let (_, root) = expander.split(root)?.ok_or(Gap::NoSeries)?;
    let (mut mu, mut alpha) = (vec![int(-1), int(1)], vec![int(2), int(-1)]);
    expander.ring.compose(&root, &mut |k| {
        let (k, n) = (k as usize, i64::from(k));
        if k >= 2 {
            alpha.push(Expr::sum((2..k).map(|j| &mu[j] * &mu[k + 1 - j])));
            mu.push(ratio(n - 1, n + 1) * (&mu[k - 2] / 2 + &alpha[k - 2] / 4) - &alpha[k] / 2 - &mu[k - 1] / (n + 1));
        }
        Ok(mu[k].clone())
    })
}

fn zeta_at_pole<F: Frame>(expander: &mut Expander<F>, order: &Expr, u: &Expr, small: &Series) -> Attempt<Series> {
    let n = small_order(order).ok_or(Gap::NoSeries)?;
    let sign = |count: u32| int(-1).pow(i64::from(count));
    let constant = |index: u32| if index == 0 { euler() } else { Function::Stieltjes.of(i64::from(index)) };
    let regular = expander.ring.compose(small, &mut |k| Ok(sign(n + k) * constant(n + k) / factorial(k)))?;
    let pole = expander.expand(&(sign(n) * factorial(n) * (u - 1).pow(-1 - order)))?;
    expander.ring.sum(&[pole, regular])
}

/// In powers of m = log u. The term of the power s − 1 has a logarithm in place of ζ(1).
fn polylog_at_one<F: Frame>(expander: &mut Expander<F>, order: &Expr, u: &Expr) -> Attempt<Series> {
    let (s, m) = (small_order(order).ok_or(Gap::NoSeries)?, log(u));
    // Near 1, −m is on the same side of the axis as 1 − u.
    let logarithm = log(1 - u) + log(&m / (u - 1));
    let singular = expander.expand_formula(&(-m.pow(order - 1) * logarithm / factorial(s - 1)))?;
    let small = expander.expand_formula(&m)?;
    let (_, small) = expander.split(small)?.ok_or(Gap::NoSeries)?;
    let value = |k: u32| match order - i64::from(k) {
        n if n.is(1) => Expr::sum((1..i64::from(s)).map(|j| ratio(1, j))),
        n => elementary_zeta(&n).unwrap_or_else(|| zeta(n)),
    };
    expander.ring.sum(&[singular, expander.ring.compose(&small, &mut |k| Ok(value(k) / factorial(k)))?])
}

/// The asymptotic series of a call whose argument is large, and in a direction in which that series holds.
pub fn at_infinity<F: Frame>(expander: &mut Expander<F>, call: &Expr) -> Attempt<Series> {
    let Kind::Call(function, arguments) = call.kind() else { return Err(Gap::NoSeries.into()) };
    let (order, u) = Special::split(arguments);
    let (inverse, n) = (expander.expand(&u.recip())?, small_order(&order).ok_or(Gap::NoSeries)?);
    let sign = |count: u32| int(-1).pow(i64::from(count));
    // The coefficient of 1/uᵏ in the derivative of log Γ of the order m, from Stirling's series.
    let stirling = |m: u32, k: u32| match (k + 1).checked_sub(m).filter(|_| k > 0) {
        Some(j) => sign(m + j) * bernoulli(j) * factorial(k - 1) / factorial(j),
        None => int(0),
    };
    let (first, term): (Expr, &dyn Fn(u32) -> Expr) = match function {
        Function::LogGamma => ((u - ratio(1, 2)) * log(u) - u + log(2 * pi()) / 2, &|k| stirling(0, k)),
        Function::Digamma => (log(u), &|k| stirling(1, k)),
        Function::Polygamma => (int(0), &|k| stirling(n + 1, k)),
        Function::ScaledEi => (int(0), &|k| k.checked_sub(1).map_or(int(0), factorial)),
        Function::ScaledE1 => (int(0), &|k| k.checked_sub(1).map_or(int(0), |j| sign(j) * factorial(j))),
        Function::ScaledErfc => (int(0), &|k| match k % 2 {
            1 => ratio(-1, 4).pow(i64::from(k / 2)) * factorial(k - 1) / (factorial(k / 2) * sqrt(pi())),
            _ => int(0),
        }),
        Function::Wright => return wright(expander, u, &inverse),
        _ => return Err(Gap::UnboundedExponent.into()),
    };
    let first = expander.expand_formula(&first)?;
    // The first terms of a high derivative are zero.
    let lowest = n.saturating_sub(1);
    let (scale, rest) =
        (expander.expand(&u.pow(-i64::from(lowest)))?, expander.ring.compose(&inverse, &mut |k| Ok(term(k + lowest)))?);
    expander.ring.sum(&[first, expander.ring.product(&scale, &rest)?])
}

/// w = z − log z − v, where v = log(1 − (log z + v)/z) gains a term with each round.
fn wright<F: Frame>(expander: &mut Expander<F>, z: &Expr, inverse: &Series) -> Attempt<Series> {
    let (whole, logarithm) = (expander.expand(z)?, expander.expand_formula(&log(z))?);
    let (ring, minus) = (&expander.ring, int(-1));
    let mut rest = Series::remainder(inverse.floor().ok_or(Gap::NoSeries)?.clone());
    for _ in 0..ring.length {
        let both = ring.times(&ring.sum(&[logarithm.clone(), rest])?, &minus, &int(0))?;
        rest = ring.mercator(&ring.product(&both, inverse)?)?;
    }
    ring.sum(&[whole, ring.times(&ring.sum(&[logarithm, rest])?, &minus, &int(0))?])
}
