//! Intervals around the real roots of an irreducible polynomial of degree two or more, which is zero at no rational.
//!
//! FLINT isolates them. Its own refinement may never end where two roots are very close, so it is not used.

use std::mem::MaybeUninit;

use flint3_sys::*;
use rug::{Integer, Rational};

use super::Ball;
use super::integer::{FlintInteger, read};

/// The interval from `low` to `low` + 1, times 2^`scale`.
#[derive(Clone)]
pub(super) struct Bracket {
    low: Integer,
    scale: i64,
}

impl Bracket {
    /// About how many leading bits its points share.
    pub fn accuracy(&self) -> u32 {
        self.low.significant_bits()
    }

    pub fn ball(&self, precision: u32) -> Ball {
        let mut ball = Ball::integer(&(Integer::from(&self.low << 1) + 1), precision);
        // SAFETY: the ball is initialised.
        unsafe { mag_set_ui(&mut ball.raw.real.rad, 1) };
        ball.times_power_of_two(self.scale - 1).with_precision(precision)
    }
}

pub(super) struct Univariate(fmpz_poly_struct);

impl Univariate {
    /// From the coefficients of the rising powers.
    pub fn new(coefficients: &[Integer]) -> Self {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the polynomial is initialised first.
        unsafe {
            fmpz_poly_init(raw.as_mut_ptr());
            for (power, coefficient) in coefficients.iter().enumerate().rev() {
                fmpz_poly_set_coeff_fmpz(raw.as_mut_ptr(), power as slong, &FlintInteger::new(coefficient).0);
            }
            Self(raw.assume_init())
        }
    }

    /// One bracket for each real root, from the left.
    pub fn isolate(&self) -> Vec<Bracket> {
        let degree = self.0.length - 1;
        let (mut scales, mut rational_count, mut count) = (vec![0; degree as usize], 0, 0);
        // SAFETY: the polynomial is squarefree, and each vector has room for all its roots.
        let mut brackets: Vec<Bracket> = unsafe {
            let (rationals, lows) = (_fmpq_vec_init(degree), _fmpz_vec_init(degree));
            fmpz_poly_isolate_real_roots(
                rationals,
                &mut rational_count,
                lows,
                scales.as_mut_ptr(),
                &mut count,
                &self.0,
            );
            let found = (0..count as usize).map(|k| Bracket { low: read(lows.add(k)), scale: scales[k] }).collect();
            _fmpq_vec_clear(rationals, degree);
            _fmpz_vec_clear(lows, degree);
            found
        };
        brackets.sort_by_cached_key(|bracket| Rational::from(&bracket.low) << bracket.scale as isize);
        brackets
    }

    /// The value at `point`·2^`scale`, to `bits` bits, and so with its sign.
    fn value(&self, point: &Integer, scale: i64, bits: u32) -> Ball {
        let mut precision = point.significant_bits() + bits + 32;
        let place = Ball::integer(point, precision).times_power_of_two(scale);
        loop {
            let mut value = Ball::zero(precision);
            // SAFETY: all three are initialised.
            unsafe { arb_fmpz_poly_evaluate_arb(&mut value.raw.real, &self.0, &place.raw.real, precision.into()) };
            if value.accuracy() >= i64::from(bits) {
                return value;
            }
            precision *= 2;
        }
    }

    /// Abbott's quadratic refinement: the secant picks one of 2^`stride` parts, and the signs at its ends confirm it.
    /// The stride doubles after a success and halves after a failure. A stride of 1 is a bisection, which never fails.
    pub fn refine(&self, bracket: &mut Bracket, accuracy: u32) {
        let mut stride = (bracket.accuracy() / 2).max(2);
        let mut ends = [0, 1].map(|end| self.value(&(bracket.low.clone() + end), bracket.scale, 2 * stride + 4));
        while bracket.accuracy() < accuracy {
            stride = stride.min(accuracy - bracket.accuracy());
            let (start, scale) = (Integer::from(&bracket.low << stride), bracket.scale - i64::from(stride));
            let secant = (&ends[0] / &(&ends[0] - &ends[1])).times_power_of_two(stride.into());
            let guess = secant.nearest_integer().filter(|_| stride > 1).unwrap_or_else(|| 1.into());
            let point = start + guess.clamp(&0, &(Integer::from(1) << stride));
            let value = |point: &Integer| self.value(point, scale, 2 * stride + 4);
            let here = value(&point);
            let (low, narrower) = if here.sign() == ends[0].sign() {
                let next = value(&(point.clone() + 1));
                (point, [here, next])
            } else {
                let low = point - 1;
                let previous = value(&low);
                (low, [previous, here])
            };
            if narrower[0].sign() == narrower[1].sign() {
                stride /= 2;
            } else {
                (*bracket, ends, stride) = (Bracket { low, scale }, narrower, 2 * stride);
            }
        }
    }
}

impl Drop for Univariate {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised, and is not used again.
        unsafe { fmpz_poly_clear(&mut self.0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sign_at(coefficients: &[Integer], point: Integer, scale: i64) -> std::cmp::Ordering {
        let point = Rational::from(point) << scale as isize;
        coefficients.iter().rev().fold(Rational::new(), |sum, coefficient| sum * &point + coefficient).cmp0()
    }

    #[test]
    fn refined_brackets_hold_roots_that_are_close_tiny_huge_or_nearly_dyadic() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            // xⁿ − 2·(a·x − b)² is irreducible for odd b, by Eisenstein's test, and has two close roots near b/a.
            let a = (Integer::from(1) << random.u32(..150)) + random.u32(..2);
            let b: Integer = (Integer::from(1) << random.u32(1..150)) + 1u8;
            let mut coefficients: Vec<Integer> = vec![b.clone() * &b * -2, a.clone() * &b * 4, a.clone() * &a * -2];
            coefficients.resize(random.usize(3..8), Integer::new());
            coefficients.push(1.into());
            let polynomial = Univariate::new(&coefficients);
            let brackets = polynomial.isolate();
            assert!(!brackets.is_empty());
            for mut bracket in brackets {
                let before = bracket.ball(4096);
                let accuracy = bracket.accuracy() + random.u32(1..600);
                polynomial.refine(&mut bracket, accuracy);
                let [left, right] = [0, 1].map(|end| sign_at(&coefficients, bracket.low.clone() + end, bracket.scale));
                assert!(left != right && bracket.accuracy() >= accuracy);
                assert!((&before - &bracket.ball(4096).middle()).contains_zero());
            }
        }
    }
}
