//! The remarks on an answer, and the working that `explain` shows.

use super::page::{Page, listed};
use crate::expr::{Expr, Property, pi};
use crate::numeric::Program;
use crate::outcome::{ContourKind, End, Outcome, Remark, Technique, Way};
use crate::syntax::complex_decimal;
use std::fmt::{self, Display, Formatter};

/// The remarks that are always shown, or else those of `explain`.
pub fn remarks(all: &[Remark], are_working: bool) -> Vec<String> {
    // An index that has no name yet is some integer.
    let named = |text: String| {
        (0..10).fold(text, |text, index| text.replace(&format!("#index{index}"), ["n", "m", "k"][index % 3]))
    };
    all.iter()
        .filter(|remark| remark.is_working() == are_working)
        .map(|remark| named(remark.to_string()))
        .filter(|text| !text.contains('#'))
        .collect()
}

pub(super) fn show_remarks(page: &mut Page, all: &[Remark], explains: bool) {
    remarks(all, false).iter().for_each(|remark| page.detail(remark));
    let working = if explains { remarks(all, true) } else { Vec::new() };
    if !working.is_empty() {
        page.detail("steps:");
    }
    working.iter().zip(1..).for_each(|(line, number)| page.detail(format!("{number}. {line}")));
}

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

fn applied(technique: Technique, from: &Expr, to: &Expr) -> String {
    let derivative = |rule: &str| format!("by the {rule} rule, the derivative of {from} is {to}");
    let integral = |method: &str| format!("{method}, the integral of {from} is {to}");
    match technique {
        Technique::SumRule => derivative("sum"),
        Technique::ProductRule => derivative("product"),
        Technique::PowerRule => derivative("power"),
        Technique::ChainRule => derivative("chain"),
        Technique::CauchyRiemann => format!(
            "the difference quotient tends to {from} along the real axis and to {to} along the imaginary one; Cauchy-Riemann asks that these agree"
        ),
        Technique::PowerIntegral => integral("by the power rule"),
        Technique::PartialFractions => format!("in partial fractions, {from} = {to}"),
        Technique::Reduction => format!("by Hermite's reduction, {to} is a part of the integral of {from}"),
        Technique::Parts => format!("by parts, the integral of {from} starts with {to}"),
        Technique::Exponentials => integral("with the waves written as exponentials"),
        Technique::Ansatz => integral("by undetermined coefficients"),
        Technique::SpecialIntegral => integral("by the definition of a special function"),
        Technique::EulerIntegral => integral("over the positive axis, by Euler's integrals for gamma and beta"),
        Technique::Jensen => integral("by Jensen's formula"),
        Technique::Substitution => {
            format!("with {from} as the new variable, under the old name, the integrand is {to}")
        }
        Technique::Reflection => {
            format!("the mean of the integrand and its value at {from} is {to}, which has the same integral")
        }
        Technique::Telescoping => format!("the sum telescopes: {from} is the step of {to} to the next index"),
        Technique::Polygamma => format!("by partial fractions, the terms {from} add up to {to}"),
        Technique::PowerSeries => format!("by a known power series, {from} gives {to}"),
        Technique::Factoring => format!("{from} = 0 needs {to} = 0"),
        Technique::Inverting => format!("undoing the outer function, {from} = {to}"),
        Technique::Eliminating => format!("{from} = 0 implies {to} = 0, which may have more solutions"),
        Technique::Lambert => format!("{from} = 0 has the form {to} = 0 of Lambert's equation"),
        Technique::KnownSeries => format!("{from} = {to} + ..."),
        Technique::Critical => format!("it may be singular where {to} = 0"),
    }
}

fn contour(kind: ContourKind) -> &'static str {
    match kind {
        ContourKind::Empty => "the path encloses no singular point and meets no cut",
        ContourKind::AroundCuts => "the circle encloses the cuts, so the residues outside it are used",
        ContourKind::AroundAll => "the circle encloses every finite singular point",
        ContourKind::HalfPlanes => {
            "the real axis is closed by a large half circle, for each exponential in the half plane in which it decays"
        }
        ContourKind::Indented => "the path is indented at each real pole, whose residue counts by half",
        ContourKind::Keyhole => "the path is a keyhole around the positive axis, which is the cut of a power of -x",
        ContourKind::UnitCircle => "the range is whole periods, so the path is the unit circle",
    }
}

impl Display for Remark {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::From(way, Outcome::Value(value)) => write!(out, "{way} it is {value}"),
            Self::From(way, Outcome::Infinite(growth)) => write!(out, "{way} it tends to {growth}"),
            Self::From(way, _) => write!(out, "{way} it has no limit"),
            Self::CrossesCut(name, point) => write!(out, "the path crosses a cut at {name} = {point}"),
            Self::Continued { part, crossings, formula } => {
                let place = |(point, is_exact): &(Expr, bool)| {
                    if *is_exact { point.to_string() } else { format!("about {}", rough_digits(point)) }
                };
                let places =
                    Some(listed(&Vec::from_iter(crossings.iter().map(place)))).filter(|places| !places.is_empty());
                write!(
                    out,
                    "{part}{} ends as {formula}",
                    places.map(|places| format!(" crosses its cut at {places}, and")).unwrap_or_default()
                )
            }
            Self::OnPositiveAxis => write!(out, "asymptotic, along the positive axis"),
            Self::Applied(technique, from, to) => out.write_str(&applied(*technique, from, to)),
            Self::Dominant(term) => write!(out, "near the point it behaves as {term}"),
            Self::Differentiated(formal) => write!(out, "the derivative of {formal} is proved to be the integrand"),
            Self::MayJump(name, point) => write!(out, "it may jump at {name} = {point}, so its limits are taken there"),
            Self::Rectified { jumps, correction } => {
                write!(out, "it jumps where {jumps}, and {correction} takes that out")
            }
            Self::Residue { point, residue, weight } => {
                let times = if weight.is(1) { String::new() } else { format!(", with the weight {weight}") };
                write!(out, "the residue at {} is {residue}{times}", point.clone().map_or(End::Infinity, End::At))
            }
            Self::ResidueOf { expr, point, residue } => write!(out, "{expr} has the residue {residue} at {point}"),
            Self::Contour(kind) => out.write_str(contour(*kind)),
            Self::Rejected(value) => {
                write!(out, "the candidate {value} is ruled out by the equation or the assumptions")
            }
        }
    }
}

fn rough_digits(constant: &Expr) -> String {
    let value = Program::constant(constant);
    complex_decimal(&[value.re, value.im].map(|part| (part.abs() > 5e-5).then(|| format!("{part:.4}"))))
}
