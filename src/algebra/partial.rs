//! Partial fractions.

use super::fraction::{Fraction, Generators};
use super::polynomial::{DensePolynomial, PolynomialRing};
use crate::base::Stop;
use crate::kernel::Polynomial;

/// Σ numerator/factorᵏ, for k from 1. Each numerator is of lower degree than the factor.
pub struct PrincipalPart {
    pub factor: DensePolynomial,
    pub numerators: Vec<DensePolynomial>,
}

/// The factors of a denominator in one generator, with their powers. No two share a root, and none has a double one.
pub fn coprime_factors(
    ring: PolynomialRing,
    denominator: &Polynomial,
    slot: usize,
) -> Result<Vec<(DensePolynomial, u32)>, Stop> {
    let factors = denominator.factor(ring.0.work())?.1.into_iter().filter(|(factor, _)| factor.degree(slot) > 0);
    let mut pending = factors
        .map(|(factor, count)| Ok((DensePolynomial::of(&factor, slot)?, count)))
        .collect::<Result<Vec<_>, Stop>>()?;
    if denominator.variables().iter().all(|used| ring.0.relation(used).is_none()) {
        return Ok(pending);
    }
    // FLINT takes a root for an unknown, so its factors may still share some.
    let mut done: Vec<(DensePolynomial, u32)> = Vec::new();
    'pending: while let Some((factor, count)) = pending.pop() {
        let slope = ring.derivative(&factor)?;
        for place in 0..=done.len() {
            let [common, _] = ring.gcd(&factor, done.get(place).map_or(&slope, |(other, _)| other))?;
            if common.degree() == 0 {
                continue;
            }
            let mut parts = vec![(ring.divide(&factor, &common)?[0].clone(), count), (common.clone(), count)];
            if place < done.len() {
                let (other, theirs) = done.remove(place);
                parts[1].1 += theirs;
                parts.push((ring.divide(&other, &common)?[0].clone(), theirs));
            }
            pending.extend(parts.into_iter().filter(|(part, _)| part.degree() > 0));
            continue 'pending;
        }
        done.push((factor, count));
    }
    Ok(done)
}

/// A rational function of one generator as a polynomial plus a principal part for each factor of its denominator.
pub fn partial_fractions(
    ring: PolynomialRing,
    value: &Fraction,
    slot: usize,
) -> Result<(DensePolynomial, Vec<PrincipalPart>), Stop> {
    let (above, below) = (DensePolynomial::of(&value.numerator, slot)?, DensePolynomial::of(&value.denominator, slot)?);
    let mut parts = Vec::new();
    for (factor, count) in coprime_factors(ring, &value.denominator, slot)? {
        let mut others = below.clone();
        for _ in 0..count {
            [others, _] = ring.divide(&others, &factor)?;
        }
        // Each round takes off the highest power that is left.
        let inverse = ring.quotient_modulo(&DensePolynomial::one(), &others, &factor)?;
        let power = (0..count).try_fold(DensePolynomial::one(), |all, _| ring.multiply(&all, &factor))?;
        let (mut rest, others, mut numerators) =
            (ring.remainder(&above, &power)?, ring.remainder(&others, &power)?, Vec::new());
        for _ in 0..count {
            let numerator = ring.remainder(&ring.multiply(&ring.remainder(&rest, &factor)?, &inverse)?, &factor)?;
            [rest, _] = ring.divide(&ring.subtract(&rest, &ring.multiply(&numerator, &others)?)?, &factor)?;
            numerators.push(numerator);
        }
        numerators.reverse();
        parts.push(PrincipalPart { factor, numerators });
    }
    Ok((ring.divide(&above, &below)?[0].clone(), parts))
}

/// Without the common factors that only the relations between the generators show, as in (1 + i·x)/(1 + x²).
pub fn in_lowest_terms(ring: PolynomialRing, value: Fraction, slot: usize) -> Result<Fraction, Stop> {
    if value.generators().iter().all(|used| ring.0.relation(used).is_none()) {
        return Ok(value);
    }
    let (above, below) = (DensePolynomial::of(&value.numerator, slot)?, DensePolynomial::of(&value.denominator, slot)?);
    let [common, _] = ring.gcd(&above, &below)?;
    let rest = |whole: &DensePolynomial| ring.at(&ring.divide(whole, &common)?[0], &Fraction::generator(slot));
    if common.degree() == 0 { Ok(value) } else { ring.0.divide(&rest(&above)?, &rest(&below)?) }
}
