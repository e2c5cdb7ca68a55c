//! Certified quadrature along a segment.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

use flint3_sys::*;

use super::Ball;

const MOST_EVALUATIONS: slong = 30_000;

/// Encloses a function on a ball. If the flag is set, the result must not be finite unless the function is
/// holomorphic there.
pub type Integrand<'a> = dyn Fn(&Ball, bool) -> Option<Ball> + 'a;

unsafe extern "C" fn evaluate(
    result: acb_ptr,
    point: *const acb_struct,
    data: *mut c_void,
    order: slong,
    bits: slong,
) -> c_int {
    // SAFETY: FLINT passes live balls, and `data` is the reference that `integral` lent it.
    unsafe {
        let integrand = *data.cast::<&Integrand>();
        let mut place = Ball::zero(bits as u32);
        acb_set(&mut place.raw, point);
        match catch_unwind(AssertUnwindSafe(|| integrand(&place, order > 0))) {
            Ok(Some(value)) => acb_set(result, &value.raw),
            _ => acb_indeterminate(result),
        }
    }
    0
}

/// A ball that holds the integral. FLINT stops at `goal` bits, of the value or of 2^`scale`, whichever comes first.
/// The ball is wide if neither was reached.
pub fn integral(mut integrand: &Integrand, from: &Ball, to: &Ball, precision: u32, goal: u32, scale: i64) -> Ball {
    let (mut result, mut tolerance) = (Ball::zero(precision), Ball::zero(precision));
    // SAFETY: the options are initialised before use, and every pointer outlives the call.
    unsafe {
        let mut options = MaybeUninit::uninit();
        acb_calc_integrate_opt_init(options.as_mut_ptr());
        (*options.as_mut_ptr()).eval_limit = MOST_EVALUATIONS;
        let (goal, tolerance) = (slong::from(goal), &mut tolerance.raw.real.rad);
        mag_set_ui_2exp_si(tolerance, 1, scale - goal);
        let data = (&raw mut integrand).cast();
        acb_calc_integrate(
            &mut result.raw,
            Some(evaluate),
            data,
            &from.raw,
            &to.raw,
            goal,
            tolerance,
            options.as_ptr(),
            precision.into(),
        );
    }
    result
}
