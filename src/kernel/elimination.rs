//! Greatest common divisors, factors and resultants. Each pays its estimated cost before it starts,
//! because a FLINT call cannot be interrupted.

use std::mem::MaybeUninit;

use flint3_sys::*;
use rug::Integer;

use super::integer::FlintInteger;
use super::packed::Packed;
use super::{Monomial, Polynomial};
use crate::base::{Budget, Ceiling, Memo, Stop};

type Factors = (Integer, Vec<(Polynomial, u32)>);

thread_local! {
    static FACTORED: Memo<Polynomial, Factors> = Memo::default();
}

const TOO_LARGE: Stop = Stop::Size(Ceiling::Degree);

// SAFETY, for this file: every pointer is to a live polynomial with its own context, or into a
// factorisation that is initialised before use, read within `num`, and cleared.
impl Polynomial {
    /// The machine words that the coefficients fill.
    pub fn weight(&self) -> u64 {
        self.length() as u64 * (1 + self.bits() / 64)
    }

    /// With a positive leading coefficient.
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self, Stop> {
        let shared = self.variables() & other.variables();
        let is_plain =
            !self.is_zero() && !other.is_zero() && (shared.is_empty() || self.length().min(other.length()) == 1);
        if is_plain && (self.is_one() || other.is_one()) {
            return Ok(Self::one());
        }
        if is_plain {
            let content = other.common_integer(&self.common_integer(&FlintInteger::zero()));
            let lowest = |whole: &Self, variable| {
                (0..whole.length()).map(|term| whole.packed().exponent(term, variable)).min().unwrap_or(0)
            };
            let powers = shared.iter().map(|variable| (variable, lowest(self, variable).min(lowest(other, variable))));
            let powers: Monomial = powers.filter(|(_, exponent)| *exponent > 0).collect();
            budget.spend((self.weight() + other.weight()) / 16)?;
            return Ok(match powers.is_empty() {
                true => Self::constant(&content),
                false => Self::from_terms([(content.to_integer(), powers)]),
            });
        }
        let degree = self.total_degree() + other.total_degree();
        budget.spend(1 + (self.weight() + other.weight()) * (1 + degree / 16) + degree * degree / 256)?;
        self.combine(other, |result, a, b| unsafe { fmpz_mpoly_gcd(&mut result.raw, &a.raw, &b.raw, a.context()) })
            .ok_or(TOO_LARGE)
    }

    /// The content and the irreducible factors, each primitive with a positive leading coefficient.
    pub fn factor(&self, budget: &Budget) -> Result<Factors, Stop> {
        let degree = self.total_degree();
        if degree <= 1 || self.length() == 1 {
            let factors = match self.terms().next() {
                Some((_, monomial)) if self.length() == 1 => {
                    monomial.into_iter().map(|(variable, exponent)| (Self::variable(variable), exponent)).collect()
                }
                Some(_) => vec![(self.primitive(), 1)],
                None => Vec::new(),
            };
            return Ok((self.content(), factors));
        }
        // One statement factors the same polynomials many times over.
        budget.spend(1 + self.weight() / 8)?;
        FACTORED.with(|factored| factored.recall(self, budget, || self.factor_afresh(budget)))
    }

    fn factor_afresh(&self, budget: &Budget) -> Result<Factors, Stop> {
        if self.is_plainly_irreducible() {
            return Ok((self.content(), vec![(self.primitive(), 1)]));
        }
        let (degree, used) = (self.total_degree(), self.variables());
        budget.spend(
            20 * used.count() as u64 + self.weight().saturating_mul(4 + degree / 8) + degree.saturating_pow(3) / 400,
        )?;
        let mut factors = match used.iter().find(|variable| self.degree(*variable) == 1) {
            Some(variable) if used.count() > 1 => self.factor_linear(variable, budget)?,
            _ if used.count() == 1 => self.factor_univariate(),
            _ => self.factor_generally()?,
        };
        factors.sort_by_key(|(factor, _)| (factor.length(), factor.clone()));
        Ok((self.content(), factors))
    }

    /// a·x + b is the gcd of a and b times something irreducible.
    fn factor_linear(&self, variable: usize, budget: &Budget) -> Result<Vec<(Self, u32)>, Stop> {
        let common = self.coefficient(variable, 1).gcd(&self.coefficient(variable, 0), budget)?;
        let rest = self.divide(&common).expect("a common divisor divides").primitive();
        let (_, mut factors) = common.factor(budget)?;
        factors.push((rest, 1));
        Ok(factors)
    }

    fn factor_univariate(&self) -> Vec<(Self, u32)> {
        let (used, own) = (self.variables(), self.narrowed(self.variables()));
        unsafe {
            let (mut dense, mut factors) = (MaybeUninit::uninit(), MaybeUninit::uninit());
            let (dense, factors) = (dense.as_mut_ptr(), factors.as_mut_ptr());
            fmpz_poly_init(dense);
            fmpz_poly_factor_init(factors);
            fmpz_mpoly_get_fmpz_poly(dense, &own.raw, 0, own.context());
            fmpz_poly_factor(factors, dense);
            let entry = |k| {
                let mut factor = Packed::zero(1);
                fmpz_mpoly_set_fmpz_poly(&mut factor.raw, (*factors).p.add(k), 0, own.context());
                (Self::widened(&factor, used).primitive(), *(*factors).exp.add(k) as u32)
            };
            let found = (0..(*factors).num as usize).map(entry).collect();
            fmpz_poly_factor_clear(factors);
            fmpz_poly_clear(dense);
            found
        }
    }

    fn factor_generally(&self) -> Result<Vec<(Self, u32)>, Stop> {
        let (used, own) = (self.variables(), self.narrowed(self.variables()));
        unsafe {
            let mut factors = MaybeUninit::uninit();
            let (factors, context) = (factors.as_mut_ptr(), own.context());
            fmpz_mpoly_factor_init(factors, context);
            let found = (fmpz_mpoly_factor(factors, &own.raw, context) != 0).then(|| {
                let entry = |k| {
                    let mut factor = Packed::zero(used.count());
                    std::ptr::swap(&mut factor.raw, (*factors).poly.add(k));
                    (Self::widened(&factor, used), fmpz_get_si((*factors).exp.add(k)) as u32)
                };
                (0..(*factors).num as usize).map(entry).collect()
            });
            fmpz_mpoly_factor_clear(factors, context);
            found.ok_or(TOO_LARGE)
        }
    }

    /// Whether some variable occurs in one term only, to the first power, and no variable occurs in all.
    fn is_plainly_irreducible(&self) -> bool {
        let mut counts = [(0, 0); Self::VARIABLES];
        for (variable, power) in (0..self.length()).flat_map(|term| self.powers(term)) {
            counts[variable] = (counts[variable].0 + 1, power);
        }
        counts.contains(&(1, 1)) && counts.iter().all(|(count, _)| *count < self.length())
    }

    /// The distinct irreducible factors.
    pub fn irreducible_factors(&self, budget: &Budget) -> Result<Vec<Self>, Stop> {
        Ok(self.factor(budget)?.1.into_iter().map(|(factor, _)| factor).collect())
    }

    pub fn square_root(&self) -> Option<Self> {
        self.combine(&Self::zero(), |result, own, _| unsafe {
            fmpz_mpoly_sqrt(&mut result.raw, &own.raw, own.context())
        })
    }

    pub fn resultant(&self, other: &Self, variable: usize, budget: &Budget) -> Result<Self, Stop> {
        budget.spend(self.resultant_cost(other, variable))?;
        let used = self.variables() | other.variables();
        let Some(slot) = used.iter().position(|own| own == variable) else {
            return Ok(Self::integer(!self.is_zero() && !other.is_zero()));
        };
        let eliminate = |result: &mut Packed, a: &Packed, b: &Packed| unsafe {
            fmpz_mpoly_resultant(&mut result.raw, &a.raw, &b.raw, slot as slong, a.context())
        };
        self.combine(other, eliminate).ok_or(TOO_LARGE)
    }

    /// From the most terms that the resultant can have, and the length of their coefficients.
    fn resultant_cost(&self, other: &Self, variable: usize) -> u64 {
        let (m, n) = (f64::from(self.degree(variable)), f64::from(other.degree(variable)));
        let others = (self.variables() | other.variables()).iter().filter(|&used| used != variable);
        let dense: f64 =
            others.map(|used| 1.0 + n * f64::from(self.degree(used)) + m * f64::from(other.degree(used))).product();
        let choices =
            |terms: usize, count: f64| (1..=count as u32).map(move |k| 1.0 + (terms - 1) as f64 / f64::from(k));
        let sparse: f64 = choices(self.length().max(1), n).chain(choices(other.length().max(1), m)).product();
        let terms = dense.min(sparse) / 2.0;
        let words = 1.0 + (n * self.bits() as f64 + m * other.bits() as f64) / 64.0;
        (10.0 + m * n * terms.powf(1.5) * words / 400.0) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_multiply_back_with_the_sign_in_the_content() {
        let (x, y) = (Polynomial::variable(0), Polynomial::variable(63));
        let polynomial = &(&y.pow(2) - &x.pow(2)).pow(3) * &Polynomial::integer(6);
        let (content, factors) = polynomial.factor(&Budget::default()).unwrap();
        assert_eq!((content.clone(), factors.len()), (Integer::from(-6), 2));
        let product =
            factors.iter().fold(Polynomial::integer(content), |all, (factor, count)| &all * &factor.pow(*count));
        assert_eq!(product, polynomial);
    }

    #[test]
    fn a_huge_factorisation_is_refused_before_it_starts() {
        let polynomial = &Polynomial::variable(0).pow(1_000_000) - &Polynomial::one();
        assert_eq!(polynomial.factor(&Budget::default()).unwrap_err(), Stop::Steps);
    }
}
