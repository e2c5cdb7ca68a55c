//! All the complex roots of a polynomial over the integers.

use super::ball::Ball;
use super::integer::FlintInteger;
use flint3_sys::*;
use rug::Integer;
use std::mem::MaybeUninit;

/// A ball around each root of a polynomial that has no double root, given its coefficients with the constant first. The
/// balls are disjoint, and that of a real root is real.
pub fn complex_roots(coefficients: &[Integer], precision: u32) -> Vec<Ball> {
    let degree = coefficients.len().saturating_sub(1);
    // SAFETY: the polynomial and the vector are initialised before use, indexed within their lengths, and cleared.
    unsafe {
        let mut polynomial = MaybeUninit::uninit();
        let (polynomial, roots) = (polynomial.as_mut_ptr(), _acb_vec_init(degree as slong));
        fmpz_poly_init(polynomial);
        (0..)
            .zip(coefficients)
            .for_each(|(power, own)| fmpz_poly_set_coeff_fmpz(polynomial, power, &FlintInteger::new(own).0));
        arb_fmpz_poly_complex_roots(roots, polynomial, 0, precision.into());
        let balls =
            (0..degree).map(|slot| Ball::build(precision, |result, _| acb_set(result, roots.add(slot)))).collect();
        _acb_vec_clear(roots, degree as slong);
        fmpz_poly_clear(polynomial);
        balls
    }
}
