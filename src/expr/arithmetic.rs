//! Canonical sums and products: flat, sorted, with like terms and like bases collected.

use rug::Rational;
use smallvec::SmallVec;

use super::order::compare_products;
use super::{Expr, Kind, int};

type List = SmallVec<[Expr; 8]>;

/// The operands that are not the neutral number.
fn gather(operands: impl IntoIterator<Item = Expr>, neutral: i32) -> List {
    let mut list = List::new();
    operands.into_iter().filter(|operand| !operand.is(neutral)).for_each(|operand| list.push(operand));
    list
}

fn number_of(expr: &Expr) -> &Rational {
    expr.as_number().expect("a number")
}

fn small(expr: &Expr) -> Option<i64> {
    expr.as_integer()?.to_i32().map(i64::from)
}

fn add_numbers(a: &Expr, b: &Expr) -> Expr {
    match (small(a), small(b)) {
        (Some(0), _) => b.clone(),
        (Some(a), Some(b)) => int(a + b),
        _ => Expr::number(number_of(a) + number_of(b)),
    }
}

fn multiply_numbers(a: &Expr, b: &Expr) -> Expr {
    match (small(a), small(b)) {
        (Some(1), _) => b.clone(),
        (Some(a), Some(b)) => int(a * b),
        _ => Expr::number(number_of(a) * number_of(b)),
    }
}

impl Expr {
    pub fn sum(operands: impl IntoIterator<Item = Self>) -> Self {
        let operands = gather(operands, 0);
        if let [only] = &operands[..] {
            return only.clone();
        }
        let (mut constant, mut loose) = (int(0), SmallVec::<[&Self; 8]>::new());
        for term in operands.iter().flat_map(Self::terms) {
            match term.kind() {
                Kind::Number(_) => constant = add_numbers(&constant, term),
                _ => loose.push(term),
            }
        }
        loose.sort_by(|a, b| compare_products(a.unscaled(), b.unscaled()));
        let mut terms = Vec::with_capacity(loose.len() + 1);
        for alike in loose.chunk_by(|a, b| a.unscaled() == b.unscaled()) {
            if let [only] = alike {
                terms.push((*only).clone());
                continue;
            }
            let coefficient = alike.iter().fold(int(0), |all, term| add_numbers(&all, &term.coefficient()));
            terms.extend((!coefficient.is(0)).then(|| Self::scaled(alike[0].unscaled(), coefficient)));
        }
        // 2(a + b) − (a + b) leaves a bare sum among the terms.
        let nested = terms.iter().any(|term| matches!(term.kind(), Kind::Sum(_)));
        if !constant.is(0) || terms.is_empty() {
            terms.push(constant);
        }
        match terms.len() {
            1 => terms.swap_remove(0),
            _ if nested => Self::sum(terms),
            _ => Self::new(Kind::Sum(terms)),
        }
    }

    /// Uses uᵃ·uᵇ = uᵃ⁺ᵇ, which holds at u = 0 too whenever both powers are defined.
    pub fn product(operands: impl IntoIterator<Item = Self>) -> Self {
        let operands = gather(operands, 1);
        if let [only] = &operands[..] {
            return only.clone();
        }
        let (mut coefficient, mut factors) = (int(1), List::new());
        for factor in operands.iter().flat_map(Self::factors) {
            match factor.kind() {
                Kind::Number(_) => coefficient = multiply_numbers(&coefficient, factor),
                _ => factors.push(factor.clone()),
            }
        }
        factors.sort_by(|a, b| a.base().cmp(b.base()));
        if factors.windows(2).all(|pair| pair[0].base() != pair[1].base()) {
            return Self::scaled(&factors, coefficient);
        }
        let join = |powers: &[Self]| match powers {
            [only] => only.clone(),
            _ => powers[0].base().pow(Self::sum(powers.iter().map(|power| power.split_exponent().1))),
        };
        let joined: List = factors.chunk_by(|a, b| a.base() == b.base()).map(join).chain([coefficient]).collect();
        Self::product(joined)
    }

    /// A number times sorted factors that have no coefficient. A bare sign enters a sum.
    fn scaled(factors: &[Self], coefficient: Self) -> Self {
        match factors {
            _ if factors.is_empty() || coefficient.is(0) => coefficient,
            [only] if coefficient.is(1) => only.clone(),
            _ if coefficient.is(1) => Self::new(Kind::Product(factors.to_vec())),
            [only] if coefficient.is(-1) && matches!(only.kind(), Kind::Sum(_)) => {
                Self::sum(only.terms().iter().map(|term| -term).collect::<List>())
            }
            _ => Self::new(Kind::Product(std::iter::once(coefficient).chain(factors.iter().cloned()).collect())),
        }
    }

    /// The factors, but for a rational one.
    fn unscaled(&self) -> &[Self] {
        let factors = self.factors();
        &factors[usize::from(factors[0].as_number().is_some())..]
    }

    /// The rational factor.
    fn coefficient(&self) -> Self {
        Some(&self.factors()[0]).filter(|first| first.as_number().is_some()).map_or_else(|| int(1), Self::clone)
    }

    /// The base of a power, or else the expression itself.
    fn base(&self) -> &Self {
        match self.kind() {
            Kind::Power(base, _) => base,
            _ => self,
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
            Some(number) => (number.clone(), Self::scaled(&factors[1..], int(1))),
            None => (Rational::from(1), self.clone()),
        }
    }

    /// The base and the exponent, which is 1 for anything but a power.
    pub fn split_exponent(&self) -> (Self, Self) {
        match self.kind() {
            Kind::Power(base, exponent) => (base.clone(), exponent.clone()),
            _ => (self.clone(), int(1)),
        }
    }

    /// Whether the rational factor is negative.
    pub fn has_minus_sign(&self) -> bool {
        self.factors()[0].as_number().is_some_and(Rational::is_negative)
    }
}
