//! Complex balls: rectangles that are certain to contain a value.

use std::cmp::Ordering;
use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::ops::{Add, Div, Mul, Neg, Sub};

use flint3_sys::*;
use num_complex::Complex64;
use rug::{Integer, Rational};

use super::integer::FlintInteger;

/// Ends beyond two to this power, or its inverse, are not turned into rationals.
const LARGEST_EXPONENT: i32 = 1 << 22;
const NO_RADIUS: ulong = 2;

/// The functions that FLINT evaluates directly. On a cut, an exactly real or imaginary argument gets
/// the principal value, and a ball that straddles the cut gets an enclosure of both sides.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Elementary {
    Exp, Log, Sqrt, Sin, Cos, Tan, Sinh, Cosh, Tanh, Asin, Acos, Atan, Asinh, Acosh, Atanh,
}

/// Results take the larger precision of their operands. Division by zero gives a ball that is not finite.
pub struct Ball {
    pub(super) raw: acb_struct,
    precision: u32,
}

// SAFETY, for this file: every pointer is to the `raw` of a live ball or to a local that is
// initialised before and cleared after use. FLINT's ball functions accept any value.
impl Ball {
    pub fn zero(precision: u32) -> Self {
        let mut raw = MaybeUninit::uninit();
        unsafe {
            acb_init(raw.as_mut_ptr());
            Self { raw: raw.assume_init(), precision }
        }
    }

    pub(super) fn build(precision: u32, fill: impl FnOnce(&mut acb_struct, slong)) -> Self {
        let mut result = Self::zero(precision);
        fill(&mut result.raw, precision.into());
        result
    }

    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Exactly this number.
    pub fn float(value: Complex64, precision: u32) -> Self {
        Self::build(precision, |result, _| unsafe { acb_set_d_d(result, value.re, value.im) })
    }

    /// The middle, for guessing.
    pub fn to_float(&self) -> Complex64 {
        if self.is_finite() { Complex64::new(self.approximate(), self.im().approximate()) } else { f64::NAN.into() }
    }

    pub fn integer(value: &Integer, precision: u32) -> Self {
        Self::build(precision, |result, _| unsafe { acb_set_fmpz(result, &FlintInteger::new(value).0) })
    }

    pub fn rational(value: &Rational, precision: u32) -> Self {
        let numerator = Self::integer(value.numer(), precision);
        if value.is_integer() {
            return numerator;
        }
        let below = FlintInteger::new(value.denom());
        Self::build(precision, |result, bits| unsafe {
            arb_div_fmpz(&mut result.real, &numerator.raw.real, &below.0, bits)
        })
    }

    pub fn i(precision: u32) -> Self {
        Self::build(precision, |result, _| unsafe { acb_onei(result) })
    }

    /// A ball of which neither part says anything.
    pub fn anything(precision: u32) -> Self {
        Self::build(precision, |result, _| unsafe { acb_indeterminate(result) })
    }

    pub fn pi(precision: u32) -> Self {
        Self::build(precision, |result, bits| unsafe { acb_const_pi(result, bits) })
    }

    pub fn apply(&self, function: Elementary) -> Self {
        let evaluate = match function {
            Elementary::Exp => acb_exp,
            Elementary::Log => acb_log,
            Elementary::Sqrt => acb_sqrt,
            Elementary::Sin => acb_sin,
            Elementary::Cos => acb_cos,
            Elementary::Tan => acb_tan,
            Elementary::Sinh => acb_sinh,
            Elementary::Cosh => acb_cosh,
            Elementary::Tanh => acb_tanh,
            Elementary::Asin => acb_asin,
            Elementary::Acos => acb_acos,
            Elementary::Atan => acb_atan,
            Elementary::Asinh => acb_asinh,
            Elementary::Acosh => acb_acosh,
            Elementary::Atanh => acb_atanh,
        };
        Self::build(self.precision, |result, bits| unsafe { evaluate(result, &self.raw, bits) })
    }

    /// The principal power of a base that is not zero.
    pub fn pow(&self, exponent: &Self) -> Self {
        Self::build(self.precision, |result, bits| unsafe { acb_pow(result, &self.raw, &exponent.raw, bits) })
    }

    pub fn pow_integer(&self, exponent: i64) -> Self {
        Self::build(self.precision, |result, bits| unsafe { acb_pow_si(result, &self.raw, exponent, bits) })
    }

    pub fn re(&self) -> Self {
        Self::build(self.precision, |result, _| unsafe { acb_set_arb(result, &self.raw.real) })
    }

    pub fn im(&self) -> Self {
        Self::build(self.precision, |result, _| unsafe { acb_set_arb(result, &self.raw.imag) })
    }

    pub fn conj(&self) -> Self {
        Self::build(self.precision, |result, _| unsafe { acb_conj(result, &self.raw) })
    }

    pub fn times_i(&self) -> Self {
        Self::build(self.precision, |result, _| unsafe { acb_mul_onei(result, &self.raw) })
    }

    pub fn times_power_of_two(&self, exponent: i64) -> Self {
        Self::build(self.precision, |result, _| unsafe { acb_mul_2exp_si(result, &self.raw, exponent) })
    }

    pub fn abs(&self) -> Self {
        Self::build(self.precision, |result, bits| unsafe { acb_abs(&mut result.real, &self.raw, bits) })
    }

    pub fn arg(&self) -> Self {
        Self::build(self.precision, |result, bits| unsafe { acb_arg(&mut result.real, &self.raw, bits) })
    }

    /// The smallest ball that holds both.
    pub fn hull(&self, other: &Self) -> Self {
        Self::build(self.precision, |result, bits| unsafe { acb_union(result, &self.raw, &other.raw, bits) })
    }

    pub fn middle(&self) -> Self {
        Self::build(self.precision, |result, _| unsafe { acb_get_mid(result, &self.raw) })
    }

    /// With 2^`exponent` added to both radii.
    pub fn widened(&self, exponent: i64) -> Self {
        let mut wider = self.clone();
        [&mut wider.raw.real, &mut wider.raw.imag]
            .into_iter()
            .for_each(|part| unsafe { arb_add_error_2exp_si(part, exponent) });
        wider
    }

    /// Whether the other ball lies strictly inside.
    pub fn surrounds(&self, other: &Self) -> bool {
        unsafe { other.is_finite() && acb_contains_interior(&self.raw, &other.raw) != 0 }
    }

    pub fn is_finite(&self) -> bool {
        unsafe { acb_is_finite(&self.raw) != 0 }
    }

    pub fn is_exactly_zero(&self) -> bool {
        unsafe { acb_is_zero(&self.raw) != 0 }
    }

    pub fn contains_zero(&self) -> bool {
        unsafe { !self.is_finite() || acb_contains_zero(&self.raw) != 0 }
    }

    /// The sign of the real part, if the ball shows it.
    pub fn sign(&self) -> Option<Ordering> {
        let real = &self.raw.real;
        unsafe {
            match () {
                () if !self.is_finite() => None,
                () if arb_is_zero(real) != 0 => Some(Ordering::Equal),
                () if arb_is_positive(real) != 0 => Some(Ordering::Greater),
                () if arb_is_negative(real) != 0 => Some(Ordering::Less),
                () => None,
            }
        }
    }

    /// Whether every value in the ball is below 2^`exponent` in size.
    pub fn is_below(&self, exponent: i64) -> bool {
        let mut bound = Self::zero(self.precision);
        unsafe {
            acb_get_mag(&mut bound.raw.real.rad, &self.raw);
            self.is_finite() && mag_cmp_2exp_si(&bound.raw.real.rad, exponent) < 0
        }
    }

    /// About the binary logarithm of the size, unless that is zero or extreme.
    pub fn magnitude(&self) -> Option<i64> {
        let mut bound = Self::zero(self.precision);
        unsafe { acb_get_mag(&mut bound.raw.real.rad, &self.raw) };
        let exponent = bound.raw.real.rad.exp;
        (self.is_finite() && !self.is_exactly_zero() && exponent.abs() < i64::from(LARGEST_EXPONENT))
            .then_some(exponent)
    }

    /// Whether both radii are below 2^`exponent`.
    pub fn is_narrower_than(&self, exponent: i64) -> bool {
        let narrow = |part: &arb_struct| unsafe { mag_cmp_2exp_si(&part.rad, exponent) < 0 };
        self.is_finite() && narrow(&self.raw.real) && narrow(&self.raw.imag)
    }

    /// The number of correct leading bits.
    pub fn accuracy(&self) -> i64 {
        unsafe { acb_rel_accuracy_bits(&self.raw) }
    }

    /// The middle of the real part, for guessing.
    pub fn approximate(&self) -> f64 {
        unsafe { arf_get_d(&self.raw.real.mid, arf_rnd_t_ARF_RND_NEAR) }
    }

    /// The ends of the real part, unless they are extremely large or small.
    pub fn ends(&self) -> Option<(Rational, Rational)> {
        let moderate = |exponent: fmpz| exponent.abs() < i64::from(LARGEST_EXPONENT);
        if !self.is_finite() || !moderate(self.raw.real.mid.exp) || !moderate(self.raw.real.rad.exp) {
            return None;
        }
        let [mut low, mut high, mut exponent] = [(); 3].map(|()| FlintInteger::zero());
        unsafe { arb_get_interval_fmpz_2exp(&mut low.0, &mut high.0, &mut exponent.0, &self.raw.real) };
        let exponent = exponent.to_integer().to_i32()?;
        Some((Rational::from(low.to_integer()) << exponent, Rational::from(high.to_integer()) << exponent))
    }

    /// The same, moved outwards to numbers with no more bits than the precision.
    pub fn short_ends(&self) -> Option<(Rational, Rational)> {
        let end = |bound: unsafe extern "C" fn(*mut arf_struct, *const arb_struct, slong)| {
            let end = Self::build(self.precision, |result, bits| unsafe {
                bound(&mut result.real.mid, &self.raw.real, bits)
            });
            end.ends().filter(|_| self.is_finite()).map(|(exact, _)| exact)
        };
        end(arb_get_lbound_arf).zip(end(arb_get_ubound_arf))
    }

    /// The integer nearest to the middle of the real part.
    pub fn nearest_integer(&self) -> Option<Integer> {
        let mut nearest = FlintInteger::zero();
        (self.is_finite() && self.raw.real.mid.exp.abs() < i64::from(LARGEST_EXPONENT)).then(|| {
            unsafe { arf_get_fmpz(&mut nearest.0, &self.raw.real.mid, arf_rnd_t_ARF_RND_NEAR) };
            nearest.to_integer()
        })
    }

    /// At most `digits` digits of the real part, right to one unit in the last place.
    pub fn decimal(&self, digits: u32) -> String {
        unsafe {
            let text = arb_get_str(&self.raw.real, digits.into(), NO_RADIUS);
            let owned = CStr::from_ptr(text).to_string_lossy().into_owned();
            flint_free(text.cast());
            owned
        }
    }

    /// The same value, rounded to a precision that later results inherit.
    pub fn with_precision(&self, precision: u32) -> Self {
        Self::build(precision, |result, bits| unsafe { acb_set_round(result, &self.raw, bits) })
    }
}

impl Clone for Ball {
    fn clone(&self) -> Self {
        Self::build(self.precision, |result, _| unsafe { acb_set(result, &self.raw) })
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        unsafe { acb_clear(&mut self.raw) }
    }
}

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball::build(self.precision, |result, _| unsafe { acb_neg(result, &self.raw) })
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $function:ident) => {
        impl $name for &Ball {
            type Output = Ball;
            fn $method(self, other: Self) -> Ball {
                let precision = self.precision.max(other.precision);
                Ball::build(precision, |result, bits| unsafe { $function(result, &self.raw, &other.raw, bits) })
            }
        }
    };
}

operator!(Add, add, acb_add);
operator!(Sub, sub, acb_sub);
operator!(Mul, mul, acb_mul);
operator!(Div, div, acb_div);

#[cfg(test)]
mod tests {
    use super::*;

    fn whole(value: i32) -> Ball {
        Ball::integer(&value.into(), 64)
    }

    #[test]
    fn inverse_functions_close_their_cuts_on_the_principal_sides() {
        use Ordering::{Greater, Less};
        let imaginary_sign = |function, value| whole(value).apply(function).im().sign();
        for function in [Elementary::Asin, Elementary::Atanh] {
            assert_eq!([imaginary_sign(function, -2), imaginary_sign(function, 2)], [Some(Greater), Some(Less)]);
        }
        assert_eq!(imaginary_sign(Elementary::Acos, 2), Some(Greater));
        assert_eq!(imaginary_sign(Elementary::Acosh, -2), Some(Greater));
        for function in [Elementary::Atan, Elementary::Asinh] {
            let real_sign = |value| whole(value).times_i().apply(function).sign();
            assert_eq!([real_sign(-2), real_sign(2)], [Some(Less), Some(Greater)]);
        }
    }

    #[test]
    fn division_by_zero_is_not_finite() {
        assert!(!(&whole(1) / &whole(0)).is_finite());
    }
}
