//! Balls of the special functions, and the Bernoulli numbers.

use flint3_sys::*;
use rug::{Integer, Rational};

use super::ball::Ball;
use super::integer::FlintInteger;

/// On a cut, an exactly real argument gets the value of the DLMF, and a ball that straddles the cut gets an enclosure
/// of both sides. At a pole the result is not finite.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Transcendent {
    Gamma, LogGamma, Erf, Erfc, Erfi, Ein, Ei, Si, Ci,
    LambertW(i64), Polylog(i64), Polygamma(u32), Zeta(u32), Stieltjes(u32),
}

// SAFETY, for this file: every pointer is to the `raw` of a live ball, to a live integer, or into a vector that is
// initialised before use, indexed within its length, and cleared.
impl Ball {
    pub fn transcendent(&self, function: Transcendent) -> Self {
        let z = &self.raw;
        Self::build(self.precision(), |result, bits| unsafe {
            let whole = |value: i64| Self::integer(&value.into(), self.precision());
            match function {
                Transcendent::Gamma => acb_gamma(result, z, bits),
                Transcendent::LogGamma => acb_lgamma(result, z, bits),
                Transcendent::Erf => acb_hypgeom_erf(result, z, bits),
                Transcendent::Erfc => acb_hypgeom_erfc(result, z, bits),
                Transcendent::Erfi => acb_hypgeom_erfi(result, z, bits),
                Transcendent::Ei => acb_hypgeom_ei(result, z, bits),
                Transcendent::Si => acb_hypgeom_si(result, z, bits),
                Transcendent::Ci => acb_hypgeom_ci(result, z, bits),
                Transcendent::LambertW(index) => acb_lambertw(result, z, &FlintInteger::new(&index.into()).0, 0, bits),
                Transcendent::Polylog(2) => acb_hypgeom_dilog(result, z, bits),
                Transcendent::Polylog(order) => acb_polylog_si(result, order, z, bits),
                Transcendent::Polygamma(0) => acb_digamma(result, z, bits),
                Transcendent::Polygamma(order) => acb_polygamma(result, &whole(order.into()).raw, z, bits),
                Transcendent::Zeta(0) => acb_zeta(result, z, bits),
                Transcendent::Zeta(order) => {
                    let jet = _acb_vec_init(slong::from(order) + 1);
                    acb_dirichlet_zeta_jet(jet, z, 0, slong::from(order) + 1, bits);
                    let factorial = FlintInteger::new(&Integer::factorial(order).into());
                    acb_mul_fmpz(result, jet.add(order as usize), &factorial.0, bits);
                    _acb_vec_clear(jet, slong::from(order) + 1);
                }
                Transcendent::Stieltjes(index) => {
                    acb_dirichlet_stieltjes(result, &FlintInteger::new(&index.into()).0, &whole(1).raw, bits);
                }
                // z·₂F₂(1, 1; 2, 2; −z).
                Transcendent::Ein => {
                    let parameters = _acb_vec_init(4);
                    (0..4).for_each(|slot| acb_set_si(parameters.add(slot), 1 + slot as slong / 2));
                    acb_hypgeom_pfq(result, parameters, 2, parameters.add(2), 2, &(-self).raw, 0, bits);
                    acb_mul(result, result, z, bits);
                    _acb_vec_clear(parameters, 4);
                }
            }
        })
    }
}

/// The second is −1/2.
pub fn bernoulli(index: u32) -> Rational {
    let (mut numerator, mut denominator) = (FlintInteger::zero(), FlintInteger::zero());
    unsafe { _bernoulli_fmpq_ui(&mut numerator.0, &mut denominator.0, index.into()) };
    (numerator.to_integer(), denominator.to_integer()).into()
}
