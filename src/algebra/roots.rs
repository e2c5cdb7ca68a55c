//! The roots of a polynomial in radicals, where those are short.

use rug::Integer;

use crate::base::Budget;
use crate::expr::{Expr, binomial, int, ratio, sqrt, unit_root};
use crate::kernel::RealAlgebraic;
use crate::numeric::{Evaluator, SCREENING_PRECISION};

/// A polynomial in a higher power than this has too many roots to list.
const HIGHEST_INDEX: usize = 64;
/// A shift takes the square of the degree.
const HIGHEST_SHIFTED: usize = 12;

/// The roots of c + b·x + a·x², for a ≠ 0: first the one with minus the square root.
pub fn quadratic_roots(coefficients: &[Expr; 3]) -> [Expr; 2] {
    by_discriminant(coefficients, |value| sqrt(value))
}

fn by_discriminant([c, b, a]: &[Expr; 3], root: fn(&Expr) -> Expr) -> [Expr; 2] {
    let (middle, spread) =
        (-b / (2 * a), root(&(b.expanded_product(b) - a.expanded_product(c).expanded_product(&int(4)))) / (2 * a));
    [&middle - &spread, middle + spread]
}

/// All the roots, for coefficients of rising powers whose last is not zero. A repeated one may be listed twice.
pub fn radical_roots(coefficients: &[Expr]) -> Option<Vec<Expr>> {
    let powers = (1..coefficients.len()).filter(|power| !coefficients[*power].is(0));
    let index = powers.fold(Integer::new(), |all, power| all.gcd_u(power as u32)).to_usize()?;
    match coefficients {
        [] | [_] => Some(Vec::new()),
        [constant, rest @ ..] if constant.is(0) => Some([vec![int(0)], radical_roots(rest)?].concat()),
        [b, a] => Some(vec![-b / a]),
        [c, b, a] if index == 1 => {
            Some(by_discriminant(&[c, b, a].map(Expr::clone), |value| any_root(value, 2)).into())
        }
        _ if (2..=HIGHEST_INDEX).contains(&index) => {
            let turn = |step: usize| unit_root(step as i64, index as i64);
            let powers = radical_roots(&Vec::from_iter(coefficients.iter().step_by(index).cloned()))?;
            let roots = powers.iter().map(|power| any_root(power, index as i64));
            Some(roots.flat_map(|root| (0..index).map(move |step| &root * turn(step))).collect())
        }
        // A palindrome is a polynomial in z + 1/z.
        [e, d, c, b, a] if e == a && d == b => {
            let sums = radical_roots(&[c - 2 * a, b.clone(), a.clone()])?;
            Some(sums.iter().flat_map(|sum| quadratic_roots(&[int(1), -sum, int(1)])).collect())
        }
        _ => {
            // Without its second term it may be one of those.
            let degree = coefficients.len() - 1;
            let shift = Some(-&coefficients[degree - 1] / (&coefficients[degree] * degree as i64))
                .filter(|shift| !shift.is(0) && degree <= HIGHEST_SHIFTED)?;
            let moved = shifted(coefficients, &shift);
            Some(
                moved[degree - 1]
                    .is(0)
                    .then(|| radical_roots(&moved))??
                    .into_iter()
                    .map(|root| root + &shift)
                    .collect(),
            )
        }
    }
}

/// The coefficients of p(x + shift).
pub fn shifted(coefficients: &[Expr], shift: &Expr) -> Vec<Expr> {
    let term = |low: usize, high: usize| {
        coefficients[high].expanded_product(&(binomial(high as u32, low as u32) * shift.pow((high - low) as i64)))
    };
    (0..coefficients.len()).map(|low| Expr::sum((low..coefficients.len()).map(|high| term(low, high)))).collect()
}

/// A real algebraic number in radicals, if its polynomial is linear, quadratic or biquadratic.
pub fn radical_form(number: &RealAlgebraic) -> Option<Expr> {
    if let Some(rational) = number.as_rational() {
        return Some(Expr::number(rational));
    }
    let coefficients: Vec<Expr> = number.coefficients().into_iter().map(Expr::number).collect();
    let is_short =
        coefficients.len() == 3 || (coefficients.len() == 5 && coefficients[1].is(0) && coefficients[3].is(0));
    // The candidates are all the roots, so the only one that its ball meets is the number.
    let (evaluator, value) = (Evaluator::for_constants(&Budget::default()), number.ball(SCREENING_PRECISION));
    let meets = |candidate: &Expr| {
        evaluator.ball(candidate, SCREENING_PRECISION).is_ok_and(|ball| (&ball - &value).contains_zero())
    };
    let mut near = is_short.then(|| radical_roots(&coefficients))??.into_iter().filter(meets);
    near.next().filter(|_| near.next().is_none())
}

/// Some root, not always the principal one, with the whole powers taken out.
pub fn any_root(value: &Expr, index: i64) -> Expr {
    let (whole, rest) = value.split_factors(|factor| (factor.split_exponent().1 / index).as_integer().is_some());
    let outside = whole.factors().iter().map(Expr::split_exponent).map(|(base, power)| base.pow(power / index));
    Expr::product(outside) * rest.pow(ratio(1, index))
}
