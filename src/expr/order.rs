//! A total order on expressions, which makes sums and products canonical.

use std::cmp::Ordering;

use super::{Expr, Kind};

const PRODUCT_RANK: u8 = 4;

fn rank(kind: &Kind) -> u8 {
    match kind {
        Kind::Number(_) => 0,
        Kind::Constant(_) => 1,
        Kind::Variable(_) => 2,
        Kind::Power(..) => 3,
        Kind::Product(_) => PRODUCT_RANK,
        Kind::Sum(_) => 5,
        Kind::Call(..) => 6,
        Kind::Piecewise(_) => 7,
        Kind::RootOf(_) => 8,
    }
}

/// The order of the products of two lists of sorted factors, neither empty.
pub fn compare_products(a: &[Expr], b: &[Expr]) -> Ordering {
    match (a, b) {
        ([a], [b]) => a.cmp(b),
        ([a], _) => rank(a.kind()).cmp(&PRODUCT_RANK),
        (_, [b]) => PRODUCT_RANK.cmp(&rank(b.kind())),
        _ => a.cmp(b),
    }
}

impl Ord for Expr {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        match (self.kind(), other.kind()) {
            (Kind::Number(a), Kind::Number(b)) => a.cmp(b),
            (Kind::Constant(a), Kind::Constant(b)) => a.cmp(b),
            (Kind::Variable(a), Kind::Variable(b)) => a.cmp(b),
            (Kind::Call(f, a), Kind::Call(g, b)) => f.cmp(g).then_with(|| a.cmp(b)),
            (Kind::Piecewise(a), Kind::Piecewise(b)) => a.cmp(b),
            (Kind::RootOf(a), Kind::RootOf(b)) => a.cmp(b),
            (a, b) => rank(a).cmp(&rank(b)).then_with(|| a.operands().cmp(b.operands())),
        }
    }
}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
