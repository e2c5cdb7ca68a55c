//! Real algebraic numbers: the coordinates of sample points.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use rug::{Integer, Rational};

use super::isolation::{Bracket, Univariate};
use super::{Ball, Polynomial};
use crate::base::{Budget, Stop};

const FIRST_PRECISION: u32 = 64;

#[derive(Clone)]
pub enum RealAlgebraic {
    Rational(Rational),
    Irrational(Rc<Root>),
}

/// A real root of an irreducible polynomial of degree two or more.
pub struct Root {
    /// Of the rising powers; primitive, with the last positive.
    coefficients: Vec<Integer>,
    /// The place among the real roots, from the left.
    rank: usize,
    /// Holds this root and no other.
    bracket: RefCell<Bracket>,
}

impl RealAlgebraic {
    /// The distinct real roots of a polynomial in at most one variable, in no order. Zero has none.
    pub fn roots(polynomial: &Polynomial, budget: &Budget) -> Result<Vec<Self>, Stop> {
        assert!(polynomial.variables().count() <= 1);
        let mut roots = Vec::new();
        for factor in polynomial.irreducible_factors(budget)? {
            let mut coefficients = vec![Integer::new(); factor.total_degree() as usize + 1];
            for (coefficient, monomial) in factor.terms() {
                coefficients[monomial.first().map_or(0, |&(_, power)| power as usize)] = coefficient;
            }
            if let [constant, slope] = &coefficients[..] {
                roots.push(Self::Rational(-Rational::from((constant, slope))));
                continue;
            }
            budget.spend(10 + factor.weight() * factor.total_degree() / 4)?;
            for (rank, bracket) in Univariate::new(&coefficients).isolate().into_iter().enumerate() {
                let root = Root { coefficients: coefficients.clone(), rank, bracket: RefCell::new(bracket) };
                roots.push(Self::Irrational(Rc::new(root)));
            }
        }
        Ok(roots)
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        match self {
            Self::Rational(value) => Some(value),
            Self::Irrational(_) => None,
        }
    }

    /// The coefficients of the minimal polynomial, constant first.
    pub fn coefficients(&self) -> Vec<Integer> {
        match self {
            Self::Rational(value) => vec![-value.numer().clone(), value.denom().clone()],
            Self::Irrational(root) => root.coefficients.clone(),
        }
    }

    pub fn minimal_polynomial(&self, variable: usize) -> Polynomial {
        Polynomial::from_terms(self.coefficients().into_iter().zip(0..).map(|(c, power)| (c, vec![(variable, power)])))
    }

    pub fn degree(&self) -> usize {
        match self {
            Self::Rational(_) => 1,
            Self::Irrational(root) => root.coefficients.len() - 1,
        }
    }

    /// A bound in bits on the absolute logarithmic height, as Mahler's measure is at most the length.
    pub fn height(&self) -> f64 {
        let length: Integer = self.coefficients().into_iter().map(Integer::abs).sum();
        f64::from(length.significant_bits()) / self.degree() as f64
    }

    pub fn ball(&self, precision: u32) -> Ball {
        match self {
            Self::Rational(value) => Ball::rational(value, precision),
            Self::Irrational(root) => {
                let mut bracket = root.bracket.borrow_mut();
                if bracket.accuracy() < precision + 2 {
                    Univariate::new(&root.coefficients).refine(&mut bracket, precision + 2);
                }
                bracket.ball(precision)
            }
        }
    }

    /// Rational bounds, which close in as the precision grows.
    pub fn bounds(&self, precision: u32) -> (Rational, Rational) {
        match self {
            Self::Rational(value) => (value.clone(), value.clone()),
            Self::Irrational(_) => {
                self.ball(precision).short_ends().expect("a root of a bounded polynomial is moderate")
            }
        }
    }
}

impl Ord for RealAlgebraic {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a.cmp(b),
            (Self::Irrational(a), Self::Irrational(b)) if a.coefficients == b.coefficients => a.rank.cmp(&b.rank),
            _ => {
                let mut precision = FIRST_PRECISION;
                loop {
                    if let Some(sign) = (&self.ball(precision) - &other.ball(precision)).sign() {
                        return sign;
                    }
                    precision *= 2;
                }
            }
        }
    }
}

impl PartialOrd for RealAlgebraic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for RealAlgebraic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for RealAlgebraic {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn close_roots_are_told_apart_and_repeated_ones_are_listed_once() {
        let x = Polynomial::variable(0);
        let scale = Polynomial::integer(Integer::from(1) << 300u32);
        let square = &x.pow(2) - &Polynomial::integer(2);
        let near = &(&square * &scale) - &Polynomial::one();
        let mut roots = RealAlgebraic::roots(&(&square.pow(2) * &near), &Budget::default()).unwrap();
        roots.sort();
        let exact: Vec<bool> = roots.iter().map(|root| root.minimal_polynomial(0) == square).collect();
        assert_eq!(exact, [false, true, true, false]);
    }
}
