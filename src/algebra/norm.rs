//! Norms: products over all the choices of a root.

use crate::base::{Budget, Stop};
use crate::kernel::Polynomial;

/// The product of a polynomial over the `index` values of `variable` whose power is `radicand`, up to its sign.
/// A factor that would only be repeated is taken once.
pub fn norm(
    polynomial: &Polynomial,
    variable: usize,
    mut index: u32,
    radicand: &Polynomial,
    budget: &Budget,
) -> Result<Polynomial, Stop> {
    let mut norm = polynomial.clone();
    // While the index is even, one sign change leaves a polynomial in the square.
    while index.is_multiple_of(2) && norm.degree(variable) > 0 {
        let image = norm.reflected(variable);
        if image != norm {
            budget.spend(4 + norm.weight() * image.weight() / 8)?;
            norm = &norm * &image;
        }
        let halve = |(used, exponent): (usize, u32)| (used, if used == variable { exponent / 2 } else { exponent });
        norm = Polynomial::from_terms(norm.terms().map(|(c, monomial)| (c, monomial.into_iter().map(halve).collect())));
        index /= 2;
        norm = norm.reduce_power(variable, index, radicand);
    }
    if norm.degree(variable) == 0 {
        return Ok(norm);
    }
    (&Polynomial::variable(variable).pow(index) - radicand).resultant(&norm, variable, budget)
}
