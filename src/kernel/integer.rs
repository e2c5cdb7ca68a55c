//! FLINT's integers, as a bridge to and from `rug`.

use std::mem::MaybeUninit;

use flint3_sys::*;
use rug::Integer;
use rug::integer::Order;

/// Prime factors of about this many bits are found; larger ones may stay multiplied.
const SMOOTH_BITS: slong = 24;
/// Larger numbers are not factored at all.
const MOST_BITS_TO_FACTOR: u32 = 2000;

pub(super) struct FlintInteger(pub fmpz);

impl FlintInteger {
    pub fn zero() -> Self {
        Self(0)
    }

    pub fn new(value: &Integer) -> Self {
        let mut result = Self::zero();
        // SAFETY: `result` is a valid zero, and the limbs outlive the call that copies them.
        unsafe { assign(&mut result.0, value) };
        result
    }

    pub fn to_integer(&self) -> Integer {
        // SAFETY: `self.0` is initialised.
        unsafe { read(&self.0) }
    }
}

impl Drop for FlintInteger {
    fn drop(&mut self) {
        // SAFETY: `self.0` is initialised and not used again.
        unsafe { fmpz_clear(&mut self.0) }
    }
}

/// # Safety
/// `target` points to an initialised integer.
pub(super) unsafe fn assign(target: *mut fmpz, value: &Integer) {
    unsafe {
        if let Some(small) = value.to_i64() {
            return fmpz_set_si(target, small);
        }
        let limbs = value.to_digits::<ulong>(Order::Lsf);
        fmpz_set_ui_array(target, limbs.as_ptr(), limbs.len() as slong);
        if value.is_negative() {
            fmpz_neg(target, target);
        }
    }
}

/// # Safety
/// `source` points to an initialised integer.
pub(super) unsafe fn read(source: *const fmpz) -> Integer {
    unsafe {
        if fmpz_fits_si(source) != 0 {
            return Integer::from(fmpz_get_si(source));
        }
        let mut magnitude = FlintInteger::zero();
        fmpz_abs(&mut magnitude.0, source);
        let mut limbs: Vec<ulong> = vec![0; fmpz_size(source) as usize];
        fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as slong, &magnitude.0);
        Integer::from_digits(&limbs, Order::Lsf) * fmpz_sgn(source)
    }
}

/// Factors above 1 whose powers multiply to |`number`|. Small ones are prime. Zero has none.
pub fn integer_factors(number: &Integer) -> Vec<(Integer, u32)> {
    let magnitude = number.clone().abs();
    if magnitude <= 1 {
        return Vec::new();
    }
    if magnitude.significant_bits() > MOST_BITS_TO_FACTOR {
        return vec![(magnitude, 1)];
    }
    let magnitude = FlintInteger::new(&magnitude);
    // SAFETY: the factorisation is initialised before use, read within `num`, and cleared.
    unsafe {
        let mut factors = MaybeUninit::uninit();
        fmpz_factor_init(factors.as_mut_ptr());
        let mut factors = factors.assume_init();
        fmpz_factor_smooth(&mut factors, &magnitude.0, SMOOTH_BITS, 0);
        let found = (0..factors.num as usize).map(|k| (read(factors.p.add(k)), *factors.exp.add(k) as u32)).collect();
        fmpz_factor_clear(&mut factors);
        found
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    #[test]
    fn large_integers_of_both_signs_cross_unchanged() {
        for value in [Integer::from(-7).pow(101), Integer::from(u64::MAX), Integer::from(i64::MIN)] {
            assert_eq!(FlintInteger::new(&value).to_integer(), value);
        }
    }

    #[test]
    fn factors_multiply_back_when_some_are_out_of_reach() {
        let large = (Integer::from(1) << 200u32).next_prime() * (Integer::from(1) << 201u32).next_prime();
        let number = large * 360;
        let product: Integer = integer_factors(&number).into_iter().map(|(factor, count)| factor.pow(count)).product();
        assert_eq!(product, number);
    }
}
