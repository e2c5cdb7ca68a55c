//! Why a command gave back its input, or gave no value, and the remarks on one that it gave.

use std::fmt::{self, Display, Formatter};

use crate::expr::Condition;
use crate::outcome::{ContourKind, End, Gap, Nonexistence, Outcome, Refusal, Remark, Singularity};
use crate::query::{Request, Unchanged};
use crate::simplify::{Command, Target};

pub(super) fn reason(unchanged: &Unchanged, command: Command) -> String {
    match (unchanged, command) {
        (Unchanged::Needs(condition), _) => return format!("another form needs {condition}, which was not proved"),
        (Unchanged::ByCases, _) => "no simpler form was found that holds in every case",
        (Unchanged::Limited, _) => "a limit was met before another form was found",
        (Unchanged::NothingApplies, Command::Simplify) => "no shorter form was found",
        (Unchanged::NothingApplies, Command::Expand) => "no rule expands it further",
        (Unchanged::NothingApplies, Command::Combine) => "no rule joins its parts",
        (Unchanged::NothingApplies, Command::Factor) => "no further factor was found over the rationals",
        (Unchanged::NothingApplies, Command::Rewrite(Target::Parts)) => "no rule separates its parts further",
        (Unchanged::NothingApplies, Command::Rewrite(_)) => "no rule brings it nearer to that form",
    }
    .into()
}

/// Why an outcome is no one formula.
pub fn reason_for(outcome: &Outcome, request: &Request) -> String {
    let sought = match request {
        Request::Derivative { .. } => "complex derivative",
        Request::Series { .. } => "series",
        Request::Residue { .. } => "residue",
        Request::Limit { .. } => "limit",
        Request::Antiderivative => "antiderivative",
        Request::Integral { .. } | Request::Contour(_) => "closed form",
    };
    match outcome {
        Outcome::Cases(cases) if outcome.values().is_none() => {
            let case = |(when, case): &(Condition, Outcome)| match case.value() {
                Some(value) => format!("it is {value} where {when}"),
                None => format!("where {when}, {}", reason_for(case, request)),
            };
            cases.iter().map(case).collect::<Vec<_>>().join("; ")
        }
        Outcome::Value(_) | Outcome::Function { .. } | Outcome::Series(_) | Outcome::Cases(_) => {
            "it depends on the parameters".into()
        }
        Outcome::Digits(_) | Outcome::NotFound(Gap::NoMethod) => format!("no {sought} was found"),
        Outcome::NotFound(gap) => format!("no {sought} was found: {gap}"),
        Outcome::Infinite => "there is no finite limit: the values grow without bound".into(),
        Outcome::Nonexistent(Nonexistence::Directions) => "there is no limit: it depends on the direction".into(),
        Outcome::Nonexistent(Nonexistence::Undefined) => {
            format!("there is no {sought}: the expression is undefined on the way")
        }
        Outcome::Nonexistent(Nonexistence::BranchPoint) => {
            "there is no residue at a branch point: no circle around it closes on one sheet".into()
        }
        Outcome::Nonexistent(Nonexistence::ClusterPoint) => {
            "there is no residue at a cluster point: other singular points lie in every disc around it".into()
        }
        Outcome::Nonexistent(Nonexistence::Divergent(name, end)) => format!("the integral diverges at {name} = {end}"),
        Outcome::Refused(Refusal::Radius(radius)) => format!("the radius {radius} is not known to be positive"),
        Outcome::Refused(Refusal::Bound(point)) => {
            format!("the bound {point} is not known to be real; assume that it is, or use `contour` with a path")
        }
        Outcome::Refused(Refusal::Through(Singularity::Pole(_), name, point)) => {
            format!("the path runs through the pole at {name} = {point}")
        }
        Outcome::Refused(Refusal::Through(_, name, point)) => {
            format!("the path runs through the singular point at {name} = {point}")
        }
        Outcome::Refused(Refusal::Undefined) => "the integrand is not known to be defined all along the way".into(),
    }
}

impl Display for Gap {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stopped(stop) => write!(out, "{stop}"),
            Self::Undecided(question) if question.to_string().contains('#') => {
                write!(out, "a sign could not be decided")
            }
            Self::Undecided(question) => write!(out, "it depends on whether {question}"),
            Self::NoMethod => write!(out, "no method applies"),
            Self::Cancellation => write!(out, "all the terms that were kept cancelled"),
            Self::UnboundedExponent => write!(out, "an exponent is unbounded at the point"),
            Self::NoSeries => write!(out, "a part has no series in powers and logarithms"),
            Self::Conjugate(name) => write!(out, "this depends on conj({name}); assume `{name} real` for the real one"),
            Self::MaybeUndefined => write!(out, "the expression is not known to be defined near the point"),
            Self::CutAtPoint => write!(out, "a cut may run through the point"),
            Self::Jumps(formal) => write!(out, "{formal} is one where it is defined and has no jump"),
        }
    }
}

impl Display for End {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::MinusInfinity => write!(out, "-infinity"),
            Self::At(point) => write!(out, "{point}"),
            Self::Infinity => write!(out, "infinity"),
        }
    }
}

impl Display for Remark {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::From(direction, Outcome::Value(value)) => write!(out, "from the direction {direction} it is {value}"),
            Self::From(direction, _) => write!(out, "from the direction {direction} the values grow without bound"),
            Self::CrossesCut(name, point) => write!(out, "the path crosses a cut at {name} = {point}"),
            Self::Differentiated(formal) => write!(out, "the derivative of {formal} is proved to be the integrand"),
            Self::MayJump(name, point) => write!(out, "it may jump at {name} = {point}, so its limits are taken there"),
            Self::Rectified { jumps, correction } => {
                write!(out, "it jumps where {jumps}, and {correction} takes that out")
            }
            Self::Residue { point, residue, weight } => {
                write!(
                    out,
                    "the residue at {} is {residue}, with the weight {weight}",
                    point.clone().map_or(End::Infinity, End::At)
                )
            }
            Self::ResidueOf { expr, point, residue } => write!(out, "{expr} has the residue {residue} at {point}"),
            Self::Contour(ContourKind::Empty) => write!(out, "the path encloses no singular point and meets no cut"),
            Self::Contour(ContourKind::AroundCuts) => {
                write!(out, "the circle encloses the cuts, so the residues outside it are used")
            }
            Self::Contour(ContourKind::AroundAll) => write!(out, "the circle encloses every finite singular point"),
            Self::Contour(ContourKind::HalfPlanes) => {
                write!(out, "each exponential is closed in the half plane in which it decays")
            }
            Self::Contour(ContourKind::Keyhole) => {
                write!(out, "the path goes around the cut of log(-x), along the positive axis")
            }
        }
    }
}
