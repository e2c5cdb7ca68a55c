//! Polynomials with integer coefficients in numbered variables.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::mem::MaybeUninit;
use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Sub};
use std::sync::LazyLock;

use flint3_sys::*;
use rug::Integer;

use super::integer::{FlintInteger, read};
use super::{Ball, RealAlgebraic};

/// Variables with their exponents, in rising order of the variables.
pub type Monomial = Vec<(usize, u32)>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct VariableSet(u64);

impl VariableSet {
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn contains(self, variable: usize) -> bool {
        self.0 >> variable & 1 == 1
    }

    pub fn is_subset(self, other: Self) -> bool {
        self & other == self
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = usize> {
        (0..(u64::BITS - self.0.leading_zeros()) as usize).filter(move |&variable| self.contains(variable))
    }
}

impl FromIterator<usize> for VariableSet {
    fn from_iter<I: IntoIterator<Item = usize>>(variables: I) -> Self {
        Self(variables.into_iter().fold(0, |bits, variable| bits | 1 << variable))
    }
}

impl BitOr for VariableSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for VariableSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

struct Context(fmpz_mpoly_ctx_struct);

static CONTEXT: LazyLock<Context> = LazyLock::new(|| {
    let mut raw = MaybeUninit::zeroed();
    // SAFETY: a context is plain data, which FLINT fills here and only reads afterwards.
    unsafe {
        fmpz_mpoly_ctx_init(raw.as_mut_ptr(), Polynomial::VARIABLES as slong, ordering_t_ORD_LEX);
        Context(raw.assume_init())
    }
});

pub(super) fn context() -> *const fmpz_mpoly_ctx_struct {
    &CONTEXT.0
}

/// Checks a variable's number before FLINT sees it.
pub(super) fn index(variable: usize) -> slong {
    assert!(variable < Polynomial::VARIABLES);
    variable as slong
}

/// Exponents must stay below 2³¹.
pub struct Polynomial {
    pub(super) raw: fmpz_mpoly_struct,
}

// SAFETY, for this file: every pointer is to the `raw` of a live polynomial of the one context, to a
// coefficient below its length, or to an array with an entry for each variable.
impl Polynomial {
    pub const VARIABLES: usize = 64;

    pub fn zero() -> Self {
        let mut raw = MaybeUninit::uninit();
        unsafe {
            fmpz_mpoly_init(raw.as_mut_ptr(), context());
            Self { raw: raw.assume_init() }
        }
    }

    pub(super) fn build(fill: impl FnOnce(&mut fmpz_mpoly_struct)) -> Self {
        let mut result = Self::zero();
        fill(&mut result.raw);
        result
    }

    pub fn one() -> Self {
        Self::integer(1)
    }

    pub fn integer(value: impl Into<Integer>) -> Self {
        Self::build(|result| unsafe { fmpz_mpoly_set_fmpz(result, &FlintInteger::new(&value.into()).0, context()) })
    }

    pub fn variable(variable: usize) -> Self {
        Self::build(|result| unsafe { fmpz_mpoly_gen(result, index(variable), context()) })
    }

    pub fn from_terms(terms: impl IntoIterator<Item = (Integer, Monomial)>) -> Self {
        Self::build(|result| unsafe {
            for (coefficient, monomial) in terms {
                let mut exponents = [0; Self::VARIABLES];
                monomial.into_iter().for_each(|(variable, exponent)| exponents[variable] += ulong::from(exponent));
                fmpz_mpoly_push_term_fmpz_ui(result, &FlintInteger::new(&coefficient).0, exponents.as_ptr(), context());
            }
            fmpz_mpoly_sort_terms(result, context());
            fmpz_mpoly_combine_like_terms(result, context());
        })
    }

    fn exponents(&self, term: usize) -> [ulong; Self::VARIABLES] {
        assert!(term < self.length());
        let mut exponents = [0; Self::VARIABLES];
        unsafe { fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), &self.raw, term as slong, context()) };
        exponents
    }

    /// The terms, leading one first.
    pub fn terms(&self) -> impl Iterator<Item = (Integer, Monomial)> + '_ {
        (0..self.length()).map(|term| unsafe {
            let exponents = self.exponents(term);
            let used = exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
            (read(self.raw.coeffs.add(term)), used.map(|(variable, exponent)| (variable, *exponent as u32)).collect())
        })
    }

    /// The number of terms.
    pub fn length(&self) -> usize {
        self.raw.length as usize
    }

    /// The bits of the largest coefficient.
    pub fn bits(&self) -> u64 {
        unsafe { fmpz_mpoly_max_bits(&self.raw).unsigned_abs() }
    }

    pub fn is_zero(&self) -> bool {
        self.length() == 0
    }

    pub fn is_one(&self) -> bool {
        unsafe { fmpz_mpoly_is_one(&self.raw, context()) != 0 }
    }

    pub fn as_integer(&self) -> Option<Integer> {
        unsafe { (fmpz_mpoly_is_fmpz(&self.raw, context()) != 0).then(|| self.leading_integer()) }
    }

    pub fn leading_integer(&self) -> Integer {
        if self.is_zero() { Integer::new() } else { unsafe { read(self.raw.coeffs) } }
    }

    /// The gcd of the coefficients, with the sign of the leading one.
    pub fn content(&self) -> Integer {
        let coefficients = (0..self.length()).map(|term| unsafe { read(self.raw.coeffs.add(term)) });
        coefficients.fold(Integer::new(), |gcd, next| gcd.gcd(&next)) * self.leading_integer().signum()
    }

    /// Divided by its content.
    pub fn primitive(&self) -> Self {
        self.divide(&Self::integer(self.content())).unwrap_or_else(Self::zero)
    }

    pub fn variables(&self) -> VariableSet {
        let mut used = [0; Self::VARIABLES];
        unsafe { fmpz_mpoly_used_vars(used.as_mut_ptr(), &self.raw, context()) };
        (0..Self::VARIABLES).filter(|&variable| used[variable] != 0).collect()
    }

    /// 0 for the zero polynomial.
    pub fn degree(&self, variable: usize) -> u32 {
        unsafe { fmpz_mpoly_degree_si(&self.raw, index(variable), context()).max(0) as u32 }
    }

    pub fn total_degree(&self) -> u64 {
        (0..self.length()).map(|term| self.exponents(term).iter().sum()).max().unwrap_or(0)
    }

    pub fn coefficient(&self, variable: usize, exponent: u32) -> Self {
        Self::build(|result| unsafe {
            fmpz_mpoly_get_coeff_vars_ui(result, &self.raw, &index(variable), &exponent.into(), 1, context());
        })
    }

    /// The coefficients of the rising powers of a variable.
    pub fn coefficients(&self, variable: usize) -> Vec<Self> {
        (0..=self.degree(variable)).map(|exponent| self.coefficient(variable, exponent)).collect()
    }

    pub fn derivative(&self, variable: usize) -> Self {
        Self::build(|result| unsafe { fmpz_mpoly_derivative(result, &self.raw, index(variable), context()) })
    }

    pub fn pow(&self, exponent: u32) -> Self {
        Self::build(|result| assert!(unsafe { fmpz_mpoly_pow_ui(result, &self.raw, exponent.into(), context()) } != 0))
    }

    /// The quotient, if it is a polynomial.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_one() {
            return Some(self.clone());
        }
        let mut quotient = Self::zero();
        let exact = !divisor.is_zero()
            && unsafe { fmpz_mpoly_divides(&mut quotient.raw, &self.raw, &divisor.raw, context()) != 0 };
        exact.then_some(quotient)
    }

    /// The value at `variable` = `numerator`/`denominator`, times the denominator to the degree.
    pub fn substitute(&self, variable: usize, numerator: &Self, denominator: &Self) -> Self {
        let (mut result, mut scale) = (Self::zero(), Self::one());
        for coefficient in self.coefficients(variable).iter().rev() {
            result = &(&result * numerator) + &(coefficient * &scale);
            scale = &scale * denominator;
        }
        result
    }

    /// A positive multiple of the value with each rational coordinate of `point` put in.
    pub fn at_rationals(&self, point: &[RealAlgebraic]) -> Self {
        self.variables().iter().fold(self.clone(), |value, variable| {
            match point.get(variable).and_then(RealAlgebraic::as_rational) {
                Some(at) => value.substitute(variable, &Self::integer(at.numer()), &Self::integer(at.denom())),
                None => value,
            }
        })
    }

    pub fn rename(&self, new_name: impl Fn(usize) -> usize) -> Self {
        let rename = |monomial: Monomial| monomial.into_iter().map(|(old, power)| (new_name(old), power)).collect();
        Self::from_terms(self.terms().map(|(coefficient, monomial)| (coefficient, rename(monomial))))
    }

    /// Replaces each `variable`^`index` by `value`, which is free of that variable.
    pub fn reduce_power(&self, variable: usize, index: u32, value: &Self) -> Self {
        let mut groups: Vec<Vec<(Integer, Monomial)>> = vec![Vec::new(); (self.degree(variable) / index) as usize + 1];
        for (coefficient, mut monomial) in self.terms() {
            let mut whole = 0;
            if let Some((_, exponent)) = monomial.iter_mut().find(|(used, _)| *used == variable) {
                (whole, *exponent) = (*exponent / index, *exponent % index);
            }
            groups[whole as usize].push((coefficient, monomial));
        }
        groups.into_iter().rev().fold(Self::zero(), |sum, group| &(&sum * value) + &Self::from_terms(group))
    }

    pub fn evaluate<'a>(&self, precision: u32, value: impl Fn(usize) -> &'a Ball) -> Ball {
        self.terms().fold(Ball::zero(precision), |sum, (coefficient, monomial)| {
            let powers = monomial.iter().map(|&(variable, exponent)| value(variable).pow_integer(exponent.into()));
            &sum + &powers.fold(Ball::integer(&coefficient, precision), |product, power| &product * &power)
        })
    }
}

impl Clone for Polynomial {
    fn clone(&self) -> Self {
        Self::build(|result| unsafe { fmpz_mpoly_set(result, &self.raw, context()) })
    }
}

impl Drop for Polynomial {
    fn drop(&mut self) {
        unsafe { fmpz_mpoly_clear(&mut self.raw, context()) }
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        unsafe { fmpz_mpoly_equal(&self.raw, &other.raw, context()) != 0 }
    }
}

impl Eq for Polynomial {}

impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // The leading term and the last.
        let last = self.length().checked_sub(1).map(|term| unsafe { fmpz_fdiv_ui(self.raw.coeffs.add(term), 1 << 31) });
        (self.length(), self.terms().next(), last).hash(state);
    }
}

impl Ord for Polynomial {
    fn cmp(&self, other: &Self) -> Ordering {
        unsafe { fmpz_mpoly_cmp(&self.raw, &other.raw, context()).cmp(&0) }
    }
}

impl PartialOrd for Polynomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Debug for Polynomial {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.terms()).finish()
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        Polynomial::build(|result| unsafe { fmpz_mpoly_neg(result, &self.raw, context()) })
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $function:ident) => {
        impl $name for &Polynomial {
            type Output = Polynomial;
            fn $method(self, other: Self) -> Polynomial {
                Polynomial::build(|result| unsafe { $function(result, &self.raw, &other.raw, context()) })
            }
        }
    };
}

operator!(Add, add, fmpz_mpoly_add);
operator!(Sub, sub, fmpz_mpoly_sub);
operator!(Mul, mul, fmpz_mpoly_mul);
