//! Canonical sums and products: flat, sorted, with like terms and like bases collected.

use std::collections::BTreeMap;

use rug::Rational;

use super::{Expr, Kind};

impl Expr {
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut constant = Rational::new();
        let mut collected: BTreeMap<Self, Rational> = BTreeMap::new();
        for operand in terms {
            for term in operand.terms() {
                if let Some(number) = term.as_number() {
                    constant += number;
                } else {
                    let (coefficient, rest) = term.split_coefficient();
                    *collected.entry(rest).or_default() += coefficient;
                }
            }
        }
        let mut terms: Vec<Self> = collected
            .into_iter()
            .filter(|(_, coefficient)| !coefficient.is_zero())
            .map(|(rest, coefficient)| rest.scaled(coefficient))
            .collect();
        // 2(a + b) − (a + b) leaves a bare sum among the terms.
        let nested = terms.iter().any(|term| matches!(term.kind(), Kind::Sum(_)));
        if !constant.is_zero() || terms.is_empty() {
            terms.push(Self::number(constant));
        }
        match terms.len() {
            1 => terms.swap_remove(0),
            _ if nested => Self::sum(terms),
            _ => Self::new(Kind::Sum(terms)),
        }
    }

    /// Uses uᵃ·uᵇ = uᵃ⁺ᵇ, which holds at u = 0 too whenever both powers are defined.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let mut coefficient = Rational::from(1);
        let mut collected: BTreeMap<Self, Vec<Self>> = BTreeMap::new();
        for operand in factors {
            for factor in operand.factors() {
                match factor.kind() {
                    Kind::Number(number) => coefficient *= number,
                    Kind::Power(base, _) => collected.entry(base.clone()).or_default().push(factor.clone()),
                    _ => collected.entry(factor.clone()).or_default().push(factor.clone()),
                }
            }
        }
        let mut factors = Vec::with_capacity(collected.len() + 1);
        let mut settled = true;
        for (base, mut powers) in collected {
            if powers.len() == 1 {
                factors.append(&mut powers);
            } else {
                settled = false;
                factors.push(base.pow(Self::sum(powers.iter().map(|power| power.split_exponent().1))));
            }
        }
        if !settled {
            factors.push(Self::number(coefficient));
            return Self::product(factors);
        }
        Self::from_sorted_factors(factors).scaled(coefficient)
    }

    fn from_sorted_factors(mut factors: Vec<Self>) -> Self {
        match factors.len() {
            0 => Self::number(1),
            1 => factors.swap_remove(0),
            _ => Self::new(Kind::Product(factors)),
        }
    }

    /// Multiplies an expression that has no coefficient. A bare sign enters a sum.
    fn scaled(self, coefficient: Rational) -> Self {
        match self.kind() {
            _ if coefficient == 1 => self,
            _ if coefficient.is_zero() || self.is(1) => Self::number(coefficient),
            Kind::Sum(terms) if coefficient == -1 => Self::sum(terms.iter().map(|term| -term)),
            _ => {
                let factors = std::iter::once(Self::number(coefficient)).chain(self.factors().iter().cloned());
                Self::new(Kind::Product(factors.collect()))
            }
        }
    }

    /// The product with each term of one side multiplied by each of the other.
    pub fn expanded_product(&self, other: &Self) -> Self {
        Self::sum(self.terms().iter().flat_map(|a| other.terms().iter().map(move |b| a * b)))
    }

    /// The real and imaginary parts of a product, from those of its factors.
    pub fn complex_product([a, b]: &[Self; 2], [c, d]: &[Self; 2]) -> [Self; 2] {
        [a.expanded_product(c) - b.expanded_product(d), a.expanded_product(d) + b.expanded_product(c)]
    }

    /// The terms of a sum, or else the expression alone.
    pub fn terms(&self) -> &[Self] {
        match self.kind() {
            Kind::Sum(terms) => terms,
            _ => std::slice::from_ref(self),
        }
    }

    /// The factors of a product, or else the expression alone.
    pub fn factors(&self) -> &[Self] {
        match self.kind() {
            Kind::Product(factors) => factors,
            _ => std::slice::from_ref(self),
        }
    }

    /// The rational factor and the rest.
    pub fn split_coefficient(&self) -> (Rational, Self) {
        let factors = self.factors();
        match factors[0].as_number() {
            Some(number) => (number.clone(), Self::from_sorted_factors(factors[1..].to_vec())),
            None => (Rational::from(1), self.clone()),
        }
    }

    /// The base and the exponent, which is 1 for anything but a power.
    pub fn split_exponent(&self) -> (Self, Self) {
        match self.kind() {
            Kind::Power(base, exponent) => (base.clone(), exponent.clone()),
            _ => (self.clone(), Self::number(1)),
        }
    }

    /// Whether the rational factor is negative.
    pub fn has_minus_sign(&self) -> bool {
        self.factors()[0].as_number().is_some_and(Rational::is_negative)
    }
}
