//! Greatest common divisors, factors and resultants. Each pays its estimated cost before it starts,
//! because a FLINT call cannot be interrupted.

use std::cell::RefCell;
use std::collections::HashMap;
use std::mem::MaybeUninit;

use flint3_sys::*;
use rug::Integer;

use super::Polynomial;
use super::integer::read;
use super::polynomial::{context, index};
use crate::budget::{Budget, Stop};

type Factors = (Integer, Vec<(Polynomial, u32)>);

thread_local! {
    /// The identity of a budget, and the factorisations that it has paid for.
    static FACTORED: RefCell<(u64, HashMap<Polynomial, Factors>)> = RefCell::default();
}

const MOST_REMEMBERED: usize = 4096;
const TOO_LARGE: Stop = Stop::Size("the degree of a polynomial");

// SAFETY, for this file: every pointer is to a live polynomial of the one context, or into a
// factorisation that is initialised before use, read within `num`, and cleared.
impl Polynomial {
    /// The machine words that the coefficients fill.
    pub fn weight(&self) -> u64 {
        self.length() as u64 * (1 + self.bits() / 64)
    }

    fn attempt(fill: impl FnOnce(&mut fmpz_mpoly_struct) -> c_int) -> Result<Self, Stop> {
        let mut result = Self::zero();
        if fill(&mut result.raw) != 0 { Ok(result) } else { Err(TOO_LARGE) }
    }

    /// With a positive leading coefficient.
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self, Stop> {
        if (self.as_integer().is_some() || other.as_integer().is_some()) && !self.is_zero() && !other.is_zero() {
            return Ok(Self::integer(self.content().gcd(&other.content())));
        }
        let degree = if self.length().min(other.length()) > 1 { self.total_degree() + other.total_degree() } else { 0 };
        budget.spend(1 + (self.weight() + other.weight()) * (1 + degree / 16) + degree * degree / 256)?;
        Self::attempt(|result| unsafe { fmpz_mpoly_gcd(result, &self.raw, &other.raw, context()) })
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
        FACTORED.with_borrow_mut(|(owner, known)| {
            if std::mem::replace(owner, budget.identity()) != budget.identity() || known.len() > MOST_REMEMBERED {
                known.clear();
            }
            budget.spend(1 + self.weight() / 8)?;
            if !known.contains_key(self) {
                known.insert(self.clone(), self.factor_afresh(budget)?);
            }
            Ok(known[self].clone())
        })
    }

    fn factor_afresh(&self, budget: &Budget) -> Result<Factors, Stop> {
        if self.is_plainly_irreducible() {
            return Ok((self.content(), vec![(self.primitive(), 1)]));
        }
        let (degree, used): (u64, Vec<usize>) = (self.total_degree(), self.variables().iter().collect());
        budget.spend(
            20 * used.len() as u64 + self.weight().saturating_mul(4 + degree / 8) + degree.saturating_pow(3) / 2000,
        )?;
        // FLINT's set-up grows with the variables of the context, so it gets one with no idle variable.
        let mut narrowing = [-1; Self::VARIABLES];
        used.iter().zip(0..).for_each(|(variable, place)| narrowing[*variable] = place);
        let widening: Vec<slong> = used.iter().map(|variable| index(*variable)).collect();
        unsafe {
            let (mut narrow, mut own, mut factors) =
                (MaybeUninit::zeroed(), MaybeUninit::uninit(), MaybeUninit::uninit());
            let (narrow, own, factors) = (narrow.as_mut_ptr(), own.as_mut_ptr(), factors.as_mut_ptr());
            fmpz_mpoly_ctx_init(narrow, used.len() as slong, ordering_t_ORD_LEX);
            fmpz_mpoly_init(own, narrow);
            fmpz_mpoly_factor_init(factors, narrow);
            fmpz_mpoly_compose_fmpz_mpoly_gen(own, &self.raw, narrowing.as_ptr(), context(), narrow);
            let found = (fmpz_mpoly_factor(factors, own, narrow) != 0).then(|| {
                let entry = |k| {
                    let widen = |result: &mut _| {
                        fmpz_mpoly_compose_fmpz_mpoly_gen(
                            result,
                            (*factors).poly.add(k),
                            widening.as_ptr(),
                            narrow,
                            context(),
                        )
                    };
                    (Self::build(widen), fmpz_get_si((*factors).exp.add(k)) as u32)
                };
                let mut list: Vec<_> = (0..(*factors).num as usize).map(entry).collect();
                list.sort_by_cached_key(|(factor, _)| (factor.length(), factor.clone()));
                (read((*factors).constant.as_ptr()), list)
            });
            fmpz_mpoly_factor_clear(factors, narrow);
            fmpz_mpoly_clear(own, narrow);
            fmpz_mpoly_ctx_clear(narrow);
            found.ok_or(TOO_LARGE)
        }
    }

    /// Whether some variable occurs in one term only, to the first power, and no variable occurs in all.
    fn is_plainly_irreducible(&self) -> bool {
        let mut counts = [(0, 0); Self::VARIABLES];
        for (variable, power) in self.terms().flat_map(|(_, monomial)| monomial) {
            counts[variable] = (counts[variable].0 + 1, power);
        }
        counts.contains(&(1, 1)) && counts.iter().all(|(count, _)| *count < self.length())
    }

    /// The distinct irreducible factors.
    pub fn irreducible_factors(&self, budget: &Budget) -> Result<Vec<Self>, Stop> {
        Ok(self.factor(budget)?.1.into_iter().map(|(factor, _)| factor).collect())
    }

    pub fn square_root(&self) -> Option<Self> {
        Self::attempt(|result| unsafe { fmpz_mpoly_sqrt(result, &self.raw, context()) }).ok()
    }

    pub fn resultant(&self, other: &Self, variable: usize, budget: &Budget) -> Result<Self, Stop> {
        budget.spend(self.resultant_cost(other, variable))?;
        Self::attempt(|result| unsafe {
            fmpz_mpoly_resultant(result, &self.raw, &other.raw, index(variable), context())
        })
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
