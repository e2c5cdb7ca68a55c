//! The special functions, by their series. The extra bits pay for what cancels, so large arguments are declined.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Complex, Float, Integer};

use super::Failure;

const WIDE: u32 = 448;
/// A series ends at a term below 2^this.
const NEGLIGIBLE: i32 = -260;
/// An asymptotic series is used this far to the right, with this many terms.
const FAR: f64 = 60.0;
const ASYMPTOTIC_TERMS: i32 = 40;
const LOWEST_ZETA: i32 = -300;
const HIGHEST_ORDER: i32 = 12;

/// At a negative odd integer, zeta comes from the tangent numbers (Brent and Harvey, 2011).
static ZETA: LazyLock<Vec<Float>> = LazyLock::new(|| {
    let count = (-LOWEST_ZETA / 2) as usize;
    let mut tangents: Vec<Integer> = (0..count as u32).map(|k| Integer::factorial(k).into()).collect();
    for k in 1..count {
        for j in k..count {
            tangents[j] = tangents[j - 1].clone() * (j - k) + tangents[j].clone() * (j - k + 2);
        }
    }
    let value = |n: i32| match n {
        0.. => Float::with_val(WIDE, n).zeta(),
        _ if n % 2 == 0 => Float::new(WIDE),
        _ => {
            let power = Float::with_val(WIDE, 2).pow(1 - n);
            Float::with_val(WIDE, &tangents[(-n / 2) as usize]) / (power.clone() - 1_u32) / power
                * if n % 4 == -1 { -1 } else { 1 }
        }
    };
    (LOWEST_ZETA..=HIGHEST_ORDER).map(value).collect()
});

fn zeta_at(n: i32) -> &'static Float {
    &ZETA[(n - LOWEST_ZETA) as usize]
}

fn wide(z: &Complex) -> Complex {
    Complex::with_val(WIDE, z)
}

fn size(z: &Complex) -> f64 {
    z.real().to_f64().hypot(z.imag().to_f64())
}

fn angle(z: &Complex) -> f64 {
    (z.imag().to_f64() + 0.0).atan2(z.real().to_f64())
}

fn require(holds: bool) -> Result<(), Failure> {
    if holds { Ok(()) } else { Err(Failure::Unreliable) }
}

fn factorial(n: i32) -> Float {
    Float::with_val(WIDE, Float::factorial(n as u32))
}

/// The principal value, whatever the sign of a zero.
fn log(mut z: Complex) -> Complex {
    if z.imag().is_zero() {
        z.mut_imag().abs_mut();
    }
    let precision = z.prec().0;
    (Float::with_val(precision, z.norm_ref()).ln() / 2_u32, Float::with_val(precision, z.arg_ref())).into()
}

/// Σ term(k)/divisor(k), where term(0) = `first` and term(k) = term(k - 1)·ratio/step(k).
fn series(first: Complex, ratio: &Complex, step: fn(i32) -> i32, divisor: impl Fn(i32) -> i64) -> Complex {
    let (mut sum, mut term, mut k) = (Complex::new(WIDE), first, 0);
    while size(&term) > f64::from(NEGLIGIBLE).exp2() {
        sum += term.clone() / divisor(k);
        k += 1;
        term = term * ratio / step(k);
    }
    sum
}

pub fn erf(z: &Complex) -> Result<Complex, Failure> {
    require(size(z) < 10.0)?;
    Ok(series(wide(z), &-wide(z).square(), |k| k, |k| (2 * k + 1).into()) * 2_u32
        / Float::with_val(WIDE, Constant::Pi).sqrt())
}

/// The integral of (1 - exp(-t))/t from 0.
pub fn ein(z: &Complex) -> Result<Complex, Failure> {
    require(size(z) < 70.0)?;
    Ok(series(wide(z), &-wide(z), |k| k + 1, |k| (k + 1).into()))
}

/// The points z, z + 1, ... before the first at which an asymptotic series may be used, and that one.
fn steps_to_the_right(z: &Complex) -> Result<(Vec<Complex>, Complex), Failure> {
    require(*z.real() > -2.0 * FAR)?;
    let count = (FAR - z.real().to_f64()).max(0.0) as i32;
    Ok(((0..count).map(|k| wide(z) + k).collect(), wide(z) + count))
}

/// Σ ζ(1 - 2k)·weight(k)/z^2k, where ζ(1 - 2k) = -B(2k)/2k.
fn bernoulli_series(z: &Complex, weight: fn(i32) -> i32) -> Complex {
    let square = z.clone().square().recip();
    (1..=ASYMPTOTIC_TERMS)
        .rev()
        .fold(Complex::new(WIDE), |sum, k| (sum + zeta_at(1 - 2 * k).clone() / weight(k)) * &square)
}

/// Stirling's series, less the logarithms of the steps.
pub fn loggamma(z: &Complex) -> Result<Complex, Failure> {
    let (steps, far) = steps_to_the_right(z)?;
    let two_pi = Float::with_val(WIDE, Constant::Pi) * 2_u32;
    let mut logarithms = log(steps.iter().fold(Complex::with_val(WIDE, 1), |product, step| product * step));
    let turns = ((steps.iter().map(angle).sum::<f64>() - logarithms.imag().to_f64()) / TAU).round();
    *logarithms.mut_imag() += two_pi.clone() * turns;
    let tail = bernoulli_series(&far, |k| 2 * k - 1) * &far;
    Ok((far.clone() - 0.5) * log(far.clone()) - far + two_pi.ln() / 2_u32 - tail - logarithms)
}

pub fn polygamma(order: i32, z: &Complex) -> Result<Complex, Failure> {
    require(order < HIGHEST_ORDER)?;
    if order > 0 {
        return Ok(hurwitz(&Complex::with_val(WIDE, order + 1), z)?
            * factorial(order)
            * (-1_i32).pow(order as u32 + 1));
    }
    let (steps, far) = steps_to_the_right(z)?;
    let asymptotic = log(far.clone()) - far.clone().recip() / 2_u32 + bernoulli_series(&far, |_| 1);
    Ok(steps.into_iter().fold(asymptotic, |sum, step| sum - step.recip()))
}

/// Σ (z + k)^-s by the formula of Euler and Maclaurin, at the precision of `s`.
fn hurwitz(s: &Complex, z: &Complex) -> Result<Complex, Failure> {
    require(size(s) < 20.0)?;
    let ((steps, far), precision) = (steps_to_the_right(z)?, s.prec().0);
    let power = |base: &Complex| match Complex::with_val(precision, base) {
        base if s.imag().is_zero() && s.real().is_integer() => base.pow(-s.real().to_f64() as i32),
        base => (-log(base) * s).exp(),
    };
    let (last, square) = (power(&far), Complex::with_val(precision, &far).square().recip());
    let (mut sum, mut term) = (last.clone() * &far / (s.clone() - 1_u32) + last.clone() / 2_u32, last * s / &far);
    for k in 1..=ASYMPTOTIC_TERMS {
        sum -= term.clone() * zeta_at(1 - 2 * k);
        term = term * (s.clone() + (2 * k - 1)) * (s.clone() + 2 * k) * &square / (2 * k * (2 * k + 1));
    }
    Ok(steps.iter().fold(sum, |sum, step| sum + power(step)))
}

/// A derivative of zeta, by differences. At 1 it is that of the regular part.
pub fn zeta(order: i32, s: &Complex) -> Result<Complex, Failure> {
    const STEP_BITS: i32 = 220;
    let one = Complex::with_val(WIDE, 1);
    if order == 0 && *s != 1 {
        return hurwitz(&wide(s), &one);
    }
    require(order < 4)?;
    let precision = WIDE + (STEP_BITS * (order + 1)) as u32;
    let mut sum = Complex::new(precision);
    for k in 0..=order {
        let place = (Complex::with_val(precision, k + 1) >> STEP_BITS) + s;
        let pole = if *s == 1 { (place.clone() - 1_u32).recip() } else { Complex::new(precision) };
        let binomial = (factorial(order) / factorial(k) / factorial(order - k)) * (-1_i32).pow((order - k) as u32);
        sum += (hurwitz(&place, &one)? - pole) * binomial;
    }
    Ok(sum << (STEP_BITS * order))
}

/// For an order of 2 or more: the power series, the inversion formula, or the series in log(z) (DLMF 25.12).
pub fn polylog(order: i32, z: &Complex) -> Result<Complex, Failure> {
    require((2..=HIGHEST_ORDER).contains(&order))?;
    if size(z) <= 0.5 {
        let (mut sum, mut power) = (Complex::new(WIDE), Complex::with_val(WIDE, 1));
        for k in 1..-NEGLIGIBLE {
            power *= z;
            sum += power.clone() / Float::with_val(WIDE, k).pow(order);
        }
        return Ok(sum);
    }
    if size(z) > 2.01 {
        let logarithm = log(-wide(z));
        let term = |k: i32| {
            let at_minus_one = (Float::with_val(WIDE, 2).pow(1 - 2 * k) - 1_u32) * zeta_at(2 * k);
            logarithm.clone().pow(order - 2 * k) * at_minus_one * 2_u32 / factorial(order - 2 * k)
        };
        let mirrored = polylog(order, &wide(z).recip())? * -(-1_i32).pow(order as u32);
        return Ok((0..=order / 2).fold(mirrored, |sum, k| sum + term(k)));
    }
    let (logarithm, mut power, mut sum) = (log(wide(z)), Complex::with_val(WIDE, 1), Complex::new(WIDE));
    for k in 0..-LOWEST_ZETA {
        if k != order - 1 {
            sum += power.clone() * zeta_at(order - k);
        } else if !logarithm.is_zero() {
            let harmonic = (1..order).fold(Float::new(WIDE), |sum, n| sum + Float::with_val(WIDE, n).recip());
            sum += (harmonic - log(-logarithm.clone())) * &power;
        }
        power = power * &logarithm / (k + 1);
    }
    Ok(sum)
}

/// For an order below 1, Σ k!·S(1 - order, k + 1)·(z/(1 - z))^(k + 1), with Stirling's numbers S.
pub fn rational_polylog(order: i32, z: &Complex) -> Result<Complex, Failure> {
    require(order > -HIGHEST_ORDER)?;
    let next = |row: Vec<i64>, _| {
        let padded = [&[0], &row[..], &[0]].concat();
        (0..=row.len()).map(|k| k as i64 * padded[k] + (k as i64 + 1) * padded[k + 1]).collect()
    };
    let ratio = wide(z) / (1_u32 - wide(z));
    Ok((order..0).fold(vec![1], next).iter().rev().fold(Complex::new(WIDE), |sum, &weight| (sum + weight) * &ratio))
}

/// Newton's method from several starts, until a root has w + log(w) = log(z) + 2πik (Jeffrey, Hare and Corless, 1996).
pub fn lambertw(branch: i32, z: &Complex) -> Result<Complex, Failure> {
    let tiny = f64::from(-190).exp2();
    let above_branch_point = wide(z) * Float::with_val(WIDE, 1).exp() + 1_u32;
    if z.is_zero() || (size(&above_branch_point) < tiny && matches!(branch, 0 | -1)) {
        return Ok(Complex::with_val(WIDE, -i32::from(!z.is_zero())));
    }
    let (far, root) =
        (log(wide(z)) + Complex::with_val(64, (0, TAU * f64::from(branch))), (above_branch_point * 2_u32).sqrt());
    let starts = [far.clone() - log(far), log(wide(z) + 1_u32), root.clone() - 1_u32, -root - 1_u32];
    let newton = |mut w: Complex| {
        for _ in 0..40 {
            let step = (size(&w) < 1e3).then(|| (w.clone() - (-w.clone()).exp() * z) / (w.clone() + 1_u32))?;
            w -= &step;
            if size(&step) < tiny {
                return Some(w);
            }
        }
        None
    };
    let branch_of = |w: &Complex| match z.imag().is_zero() && *w.imag().as_abs() < tiny {
        true => -f64::from(*w.real() < -1),
        false => ((w.imag().to_f64() + angle(w) - angle(z)) / (2.0 * PI)).round(),
    };
    starts.into_iter().filter_map(newton).find(|w| branch_of(w) == f64::from(branch)).ok_or(Failure::Unreliable)
}
