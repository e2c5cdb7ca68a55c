//! The remarks that are shown with an answer.

use super::page::listed;
use crate::expr::{Expr, Property, pi};
use crate::numeric::Program;
use crate::outcome::{Outcome, Remark, Way};
use crate::syntax::complex_decimal;
use std::fmt::{self, Display, Formatter};

impl Display for Way {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Direction(direction) => write!(out, "from the direction {direction}"),
            Self::Sequence { angle, turns } => {
                write!(out, "where {angle} = {} for an integer k", 2 * pi() * turns + 2 * pi() * Expr::variable("k"))
            }
            Self::Integers(Property::Even) => write!(out, "along the even integers"),
            Self::Integers(_) => write!(out, "along the odd integers"),
        }
    }
}

fn rough_digits(constant: &Expr) -> String {
    let value = Program::constant(constant);
    complex_decimal(&[value.re, value.im].map(|part| (part.abs() > 5e-5).then(|| format!("{part:.4}"))))
}

/// Those that are always shown. The others are working.
pub fn remarks(all: &[Remark]) -> Vec<String> {
    all.iter().filter_map(in_words).filter(|text| !text.contains('#')).collect()
}

fn in_words(remark: &Remark) -> Option<String> {
    Some(match remark {
        Remark::From(way, Outcome::Value(value)) => format!("{way} it is {value}"),
        Remark::From(way, Outcome::Infinite(growth)) => format!("{way} it tends to {growth}"),
        Remark::From(way, _) => format!("{way} it has no limit"),
        Remark::CrossesCut(name, point) => format!("the path crosses a cut at {name} = {point}"),
        Remark::Continued { part, crossings, formula } => {
            let place = |(point, is_exact): &(Expr, bool)| {
                if *is_exact { point.to_string() } else { format!("about {}", rough_digits(point)) }
            };
            match listed(&Vec::from_iter(crossings.iter().map(place))) {
                places if places.is_empty() => format!("{part} ends as {formula}"),
                places => format!("{part} crosses its cut at {places}, and ends as {formula}"),
            }
        }
        Remark::OnPositiveAxis => "asymptotic, along the positive axis".into(),
        Remark::Applied(..) | Remark::Rectified { .. } => return None,
    })
}
