//! Polynomials with integer coefficients in numbered variables. They are immutable and shared.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use flint3_sys::*;
use rug::Integer;
use smallvec::SmallVec;

use super::integer::{FlintInteger, read};
use super::packed::{self, Packed};
use super::{Ball, RealAlgebraic, VariableSet};

/// Variables with their exponents, in rising order of the variables.
pub type Monomial = Vec<(usize, u32)>;

fn context() -> *const fmpz_mpoly_ctx_struct {
    packed::context(Polynomial::VARIABLES)
}

/// Checks a variable's number before FLINT sees it.
fn index(variable: usize) -> slong {
    assert!(variable < Polynomial::VARIABLES);
    variable as slong
}

struct Measured {
    packed: Packed,
    variables: VariableSet,
    total_degree: u64,
}

/// Exponents must stay below 2³¹.
#[derive(Clone)]
pub struct Polynomial(Rc<Measured>);

thread_local! {
    static GENERATORS: [OnceCell<Polynomial>; Polynomial::VARIABLES] = const { [const { OnceCell::new() }; Polynomial::VARIABLES] };
    static ZERO: Polynomial = Polynomial::build(|_| {});
    static ONE: Polynomial = Polynomial::build(|result| unsafe { fmpz_mpoly_set_si(result, 1, context()) });
}

// SAFETY, for this file: every pointer is to a live polynomial of the one context, to a coefficient
// below its length, or to an array with an entry for each variable.
impl Polynomial {
    pub const VARIABLES: usize = VariableSet::CAPACITY;

    fn new(packed: Packed) -> Self {
        let (variables, total_degree) = packed.measure();
        Self(Rc::new(Measured { packed, variables, total_degree }))
    }

    fn build(fill: impl FnOnce(&mut fmpz_mpoly_struct)) -> Self {
        let mut packed = Packed::zero(Self::VARIABLES);
        fill(&mut packed.raw);
        Self::new(packed)
    }

    pub(super) fn packed(&self) -> &Packed {
        &self.0.packed
    }

    fn raw(&self) -> &fmpz_mpoly_struct {
        &self.0.packed.raw
    }

    /// In the context of `used`, which holds its variables. FLINT's set-up grows with the idle variables of a context.
    pub(super) fn narrowed(&self, used: VariableSet) -> Packed {
        self.packed().moved(used.count().max(1), self.total_degree(), |old| used.rank(old))
    }

    pub(super) fn widened(narrow: &Packed, used: VariableSet) -> Self {
        let (names, (own, total_degree)): (SmallVec<[usize; 16]>, _) = (used.iter().collect(), narrow.measure());
        let packed = narrow.moved(Self::VARIABLES, total_degree, |old| names[old]);
        Self(Rc::new(Measured { packed, variables: own.iter().map(|old| names[old]).collect(), total_degree }))
    }

    /// The result of an operation on two narrowed polynomials, unless FLINT reports failure.
    pub(super) fn combine(
        &self,
        other: &Self,
        operation: impl FnOnce(&mut Packed, &Packed, &Packed) -> c_int,
    ) -> Option<Self> {
        let used = self.variables() | other.variables();
        let mut result = Packed::zero(used.count().max(1));
        (operation(&mut result, &self.narrowed(used), &other.narrowed(used)) != 0).then(|| Self::widened(&result, used))
    }

    pub fn zero() -> Self {
        ZERO.with(Self::clone)
    }

    pub fn one() -> Self {
        ONE.with(Self::clone)
    }

    pub fn integer(value: impl Into<Integer>) -> Self {
        Self::constant(&FlintInteger::new(&value.into()))
    }

    pub(super) fn constant(value: &FlintInteger) -> Self {
        match value.0 {
            0 => Self::zero(),
            1 => Self::one(),
            _ => Self::build(|result| unsafe { fmpz_mpoly_set_fmpz(result, &value.0, context()) }),
        }
    }

    pub fn variable(variable: usize) -> Self {
        let make = || Self::build(|result| unsafe { fmpz_mpoly_gen(result, index(variable), context()) });
        GENERATORS.with(|all| all[variable].get_or_init(make).clone())
    }

    pub fn from_terms(terms: impl IntoIterator<Item = (Integer, Monomial)>) -> Self {
        Self::build(|result| unsafe {
            for (coefficient, monomial) in terms {
                let mut exponents = [0; Self::VARIABLES];
                monomial.into_iter().for_each(|(variable, exponent)| exponents[variable] += ulong::from(exponent));
                fmpz_mpoly_push_term_fmpz_ui(result, &FlintInteger::new(&coefficient).0, exponents.as_ptr(), context());
            }
            if result.length > 1 {
                fmpz_mpoly_sort_terms(result, context());
            }
            fmpz_mpoly_combine_like_terms(result, context());
        })
    }

    pub(super) fn powers(&self, term: usize) -> impl Iterator<Item = (usize, u32)> + '_ {
        let power = move |variable| (variable, self.packed().exponent(term, variable));
        self.variables().iter().map(power).filter(|(_, exponent)| *exponent > 0)
    }

    /// The terms, leading one first.
    pub fn terms(&self) -> impl Iterator<Item = (Integer, Monomial)> + '_ {
        let coefficients = self.packed().coefficients().iter().enumerate();
        coefficients.map(|(term, coefficient)| (unsafe { read(coefficient) }, self.powers(term).collect()))
    }

    /// The number of terms.
    pub fn length(&self) -> usize {
        self.packed().length()
    }

    /// The bits of the largest coefficient.
    pub fn bits(&self) -> u64 {
        unsafe { fmpz_mpoly_max_bits(self.raw()).unsigned_abs() }
    }

    pub fn is_zero(&self) -> bool {
        self.length() == 0
    }

    pub fn is_one(&self) -> bool {
        self.is_integer() && self.packed().coefficients() == [1]
    }

    pub fn is_integer(&self) -> bool {
        self.variables().is_empty()
    }

    pub fn as_integer(&self) -> Option<Integer> {
        self.is_integer().then(|| self.leading_integer())
    }

    pub fn leading_integer(&self) -> Integer {
        self.packed().coefficients().first().map_or_else(Integer::new, |leading| unsafe { read(leading) })
    }

    pub fn leads_with_minus(&self) -> bool {
        self.packed().coefficients().first().is_some_and(|leading| unsafe { fmpz_sgn(leading) < 0 })
    }

    /// The gcd of the coefficients and `start`.
    pub(super) fn common_integer(&self, start: &FlintInteger) -> FlintInteger {
        let mut common = FlintInteger::zero();
        unsafe { _fmpz_vec_content_chained(&mut common.0, self.raw().coeffs, self.raw().length, &start.0) };
        common
    }

    /// The gcd of the coefficients, with the sign of the leading one.
    pub fn content(&self) -> Integer {
        let common = self.common_integer(&FlintInteger::zero()).to_integer();
        if self.leads_with_minus() { -common } else { common }
    }

    /// Divided by its content.
    pub fn primitive(&self) -> Self {
        self.divide(&Self::integer(self.content())).unwrap_or_else(Self::zero)
    }

    pub fn variables(&self) -> VariableSet {
        self.0.variables
    }

    /// 0 for the zero polynomial.
    pub fn degree(&self, variable: usize) -> u32 {
        let terms = if self.variables().contains(variable) { self.length() } else { 0 };
        (0..terms).map(|term| self.packed().exponent(term, variable)).max().unwrap_or(0)
    }

    pub fn total_degree(&self) -> u64 {
        self.0.total_degree
    }

    pub fn coefficient(&self, variable: usize, exponent: u32) -> Self {
        match self.variables().contains(variable) {
            true => Self::new(self.packed().slice(variable, exponent..exponent + 1)),
            false if exponent == 0 => self.clone(),
            false => Self::zero(),
        }
    }

    /// The coefficients of the rising powers of a variable.
    pub fn coefficients(&self, variable: usize) -> Vec<Self> {
        (0..=self.degree(variable)).map(|exponent| self.coefficient(variable, exponent)).collect()
    }

    pub fn derivative(&self, variable: usize) -> Self {
        Self::build(|result| unsafe { fmpz_mpoly_derivative(result, self.raw(), index(variable), context()) })
    }

    pub fn pow(&self, exponent: u32) -> Self {
        if exponent == 1 {
            return self.clone();
        }
        let power = |result: &mut Packed, base: &Packed, _: &Packed| unsafe {
            fmpz_mpoly_pow_ui(&mut result.raw, &base.raw, exponent.into(), base.context())
        };
        self.combine(&Self::zero(), power).expect("a power of bounded degree")
    }

    /// The quotient, if it is a polynomial.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        if divisor.is_one() || self.is_zero() {
            return Some(self.clone());
        }
        if !divisor.variables().is_subset(self.variables()) || divisor.total_degree() > self.total_degree() {
            return None;
        }
        if divisor.is_integer() {
            let mut quotient = Packed::zero(Self::VARIABLES);
            let by = divisor.raw().coeffs;
            let is_exact = unsafe { fmpz_mpoly_scalar_divides_fmpz(&mut quotient.raw, self.raw(), by, context()) != 0 };
            return is_exact.then(|| Self::new(quotient));
        }
        self.combine(divisor, |result, a, b| unsafe {
            fmpz_mpoly_divides(&mut result.raw, &a.raw, &b.raw, a.context())
        })
    }

    /// The value at `variable` = `numerator`/`denominator`, times the denominator to the degree.
    pub fn substitute(&self, variable: usize, numerator: &Self, denominator: &Self) -> Self {
        let degree = self.degree(variable);
        let (mut result, mut scale) = (self.coefficient(variable, degree), Self::one());
        for exponent in (0..degree).rev() {
            scale = &scale * denominator;
            result = &(&result * numerator) + &(&self.coefficient(variable, exponent) * &scale);
        }
        result
    }

    /// With the sign of a variable changed.
    pub fn reflected(&self, variable: usize) -> Self {
        Self::build(|result| unsafe {
            fmpz_mpoly_set(result, self.raw(), context());
            for term in (0..self.length()).filter(|term| self.packed().exponent(*term, variable) % 2 == 1) {
                fmpz_neg(result.coeffs.add(term), result.coeffs.add(term));
            }
        })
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
        let mut renamed = self.packed().moved(Self::VARIABLES, self.total_degree(), new_name);
        unsafe {
            fmpz_mpoly_sort_terms(&mut renamed.raw, context());
            fmpz_mpoly_combine_like_terms(&mut renamed.raw, context());
        }
        Self::new(renamed)
    }

    /// Replaces each `variable`^`index` by `value`, which is free of that variable.
    pub fn reduce_power(&self, variable: usize, index: u32, value: &Self) -> Self {
        let highest = self.degree(variable) / index;
        if highest == 0 {
            return self.clone();
        }
        let group = |whole: u32| Self::new(self.packed().slice(variable, whole * index..(whole + 1) * index));
        (0..highest).rev().fold(group(highest), |sum, whole| &(&sum * value) + &group(whole))
    }

    pub fn evaluate<'a>(&self, precision: u32, value: impl Fn(usize) -> &'a Ball) -> Ball {
        let mut sum = Ball::zero(precision);
        for (term, coefficient) in self.packed().coefficients().iter().enumerate() {
            let mut product = Ball::zero(precision);
            unsafe { acb_set_fmpz(&mut product.raw, coefficient) };
            for (variable, exponent) in self.powers(term) {
                product = &product * &value(variable).pow_integer(exponent.into());
            }
            sum = &sum + &product;
        }
        sum
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || (self.variables() == other.variables()
                && unsafe { fmpz_mpoly_equal(self.raw(), other.raw(), context()) != 0 })
    }
}

impl Eq for Polynomial {}

impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for (term, coefficient) in self.packed().coefficients().iter().enumerate().take(8) {
            state.write_u64(unsafe { fmpz_fdiv_ui(coefficient, 1 << 31) });
            self.packed().powers(term, |variable, exponent| state.write_usize(variable << 32 | exponent as usize));
        }
    }
}

impl Ord for Polynomial {
    fn cmp(&self, other: &Self) -> Ordering {
        unsafe { fmpz_mpoly_cmp(self.raw(), other.raw(), context()).cmp(&0) }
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
        Polynomial::build(|result| unsafe { fmpz_mpoly_neg(result, self.raw(), context()) })
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: Self) -> Polynomial {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        Polynomial::build(|result| unsafe { fmpz_mpoly_add(result, self.raw(), other.raw(), context()) })
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: Self) -> Polynomial {
        Polynomial::build(|result| unsafe { fmpz_mpoly_sub(result, self.raw(), other.raw(), context()) })
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: Self) -> Polynomial {
        if self.is_one() || other.is_zero() {
            return other.clone();
        }
        if other.is_one() || self.is_zero() {
            return self.clone();
        }
        if self.length() == 1 || other.length() == 1 {
            return Polynomial::build(|result| unsafe { fmpz_mpoly_mul(result, self.raw(), other.raw(), context()) });
        }
        let multiply = |result: &mut Packed, a: &Packed, b: &Packed| {
            unsafe { fmpz_mpoly_mul(&mut result.raw, &a.raw, &b.raw, a.context()) };
            1
        };
        self.combine(other, multiply).expect("a product does not fail")
    }
}
