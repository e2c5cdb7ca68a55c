//! Words for opposite quadrants and their kin: the sign of a product, such as `re(z)*im(z) < 0`.

use crate::kernel::{Polynomial, RealAlgebraic};
use rug::Rational;
use std::cmp::Ordering;

use super::comparison::Sides;
use super::vocabulary::Vocabulary;
use crate::expr::{Expr, Relation};

/// A product is two cases in one, and so a little harder to read than its length says.
const PRODUCT_LENGTH: usize = 1;

/// Something real that has a value everywhere, with its sign on each piece where it has only one.
#[derive(Clone)]
pub struct Signed {
    pub value: Expr,
    pub signs: Vec<Option<Ordering>>,
}

impl Signed {
    pub fn new(value: Expr, signs: &[Ordering]) -> Self {
        Self { value, signs: signs.iter().copied().map(Some).collect() }
    }
}

impl<T: Clone> Vocabulary<'_, T> {
    /// A value with the sign of a coordinate. Where the cells are not cut at zero, other thresholds may show that sign.
    pub fn signed_as(&self, level: usize, value: Expr) -> Signed {
        if let Some(signs) = self.signs_of(&Polynomial::variable(level)) {
            return Signed::new(value, &signs);
        }
        let zero = RealAlgebraic::Rational(Rational::new());
        let own = self.thresholds.iter().filter(|threshold| threshold.level == level && threshold.number != zero);
        let own = Vec::from_iter(own.map(|threshold| (threshold.number.cmp(&zero), &threshold.sides)));
        let sign =
            |piece: usize| own.iter().find(|(sign, sides)| sides[piece] != sign.reverse()).map(|(sign, _)| *sign);
        Signed { value, signs: (0..self.partition.pieces.len()).map(sign).collect() }
    }

    pub fn add_product(&mut self, first: &Signed, second: &Signed) {
        let sides = Sides::of(&(&first.value * &second.value));
        let sign = |piece: usize| match (first.signs[piece], second.signs[piece]) {
            (Some(Ordering::Equal), _) | (_, Some(Ordering::Equal)) => Some(Ordering::Equal),
            (a, b) => Some(if a? == b? { Ordering::Greater } else { Ordering::Less }),
        };
        for relation in Relation::ALL.into_iter().filter(|relation| *relation != Relation::Unequal) {
            self.add(sides.compare(relation), PRODUCT_LENGTH, |piece| Some(relation.accepts(sign(piece)?)));
        }
    }
}
