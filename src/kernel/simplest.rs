//! The simplest rational in an interval.

use flint3_sys::_fmpq_simplest_between;
use rug::{Integer, Rational};

use super::integer::FlintInteger;

/// The rational with the smallest denominator, and then size, strictly between two bounds.
pub fn simplest_between(low: Option<&Rational>, high: Option<&Rational>) -> Rational {
    match (low, high) {
        (_, Some(high)) if *high <= 0 => -simplest_between(Some(&-high.clone()), low.map(|low| -low.clone()).as_ref()),
        (Some(low), None) if *low >= 0 => low.clone().floor() + 1u8,
        (Some(low), Some(high)) if *low >= 0 => {
            // FLINT's interval is closed. The answer is no more complex than the mediant, so it keeps this far from the ends.
            let margin = Rational::from((1, Integer::from(low.denom() + high.denom()).square()));
            let ends = [low.clone() + &margin, high.clone() - margin].map(Rational::into_numer_denom);
            let [[a, b], [c, d]] = ends.map(|(above, below)| [above, below].map(|part| FlintInteger::new(&part)));
            let [mut above, mut below] = [(); 2].map(|()| FlintInteger::zero());
            // SAFETY: all six are initialised, and the denominators are positive.
            unsafe { _fmpq_simplest_between(&mut above.0, &mut below.0, &a.0, &b.0, &c.0, &d.0) };
            (above.to_integer(), below.to_integer()).into()
        }
        _ => Rational::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_rational_avoids_both_ends() {
        let simplest = |a: (i32, i32), b: (i32, i32)| simplest_between(Some(&a.into()), Some(&b.into()));
        assert_eq!(simplest((1, 1000), (1, 999)), Rational::from((2, 1999)));
        assert_eq!(simplest((-1, 1), (0, 1)), Rational::from((-1, 2)));
        assert_eq!(simplest((-1, 1), (3, 1)), 0);
    }
}
