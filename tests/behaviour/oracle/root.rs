//! The value of `rootof(E, z, digits)`.

use rug::Complex;

use super::number::PRECISION;
use super::{Failure, Number, Point, Term};

/// The nodes lie 2^-this apart. Values nearer to a zero would be taken for rounding error.
const SPACING: u32 = 56;
const NODES: u32 = 6;

/// Interpolates the inverse function beside the digits, and again beside the result.
pub fn zero_near(function: &Term, variable: &str, digits: &Term) -> Result<Number, Failure> {
    let at = |place: &Complex| function.value(&Point::default().with_number(variable, Number(place.clone())));
    let mut place = digits.value(&Point::default())?.0;
    for _ in 0..3 {
        let nodes: Vec<_> = (1..=NODES).map(|k| (Complex::with_val(PRECISION, k) >> SPACING) + &place).collect();
        let values = nodes.iter().map(|node| Ok(at(node)?.0)).collect::<Result<Vec<_>, Failure>>()?;
        let weighted = |(node, own): (&Complex, &Complex)| {
            let others = values.iter().filter(|other| *other != own);
            others.fold(node.clone() - &place, |term, other| term * other / (other.clone() - own))
        };
        place = nodes.iter().zip(&values).map(weighted).fold(place.clone(), |sum, term| sum + term);
    }
    if at(&place)?.is_zero() { Number::settled(place) } else { Err(Failure::Unreliable) }
}
