//! Why a command gave back its input, or gave no value, and the remarks on one that it gave.

use std::fmt::{self, Display, Formatter};

use crate::base::Stop;
use crate::expr::Condition;
use crate::outcome::{End, Gap, Nonexistence, Outcome, Refusal, Singularity, Tendency};
use crate::query::{Request, Unchanged};
use crate::simplify::{Command, Target};

pub(super) fn reason(unchanged: &Unchanged, command: &Command) -> String {
    match (unchanged, command) {
        (Unchanged::Needs(condition), _) => return format!("another form needs {condition}, which was not proved"),
        (Unchanged::ByCases, _) => "no simpler form was found that holds in every case",
        (Unchanged::Limited, _) => "a limit was met before another form was found",
        (Unchanged::NothingApplies, Command::Simplify) => {
            "no shorter form was found; expand, factor, combine, rewrite and rect give others"
        }
        (Unchanged::NothingApplies, Command::Expand) => "no rule expands it further",
        (Unchanged::NothingApplies, Command::Combine) => "no rule joins its parts",
        (Unchanged::NothingApplies, Command::Factor) => "no further factor was found over the rationals",
        (Unchanged::NothingApplies, Command::Rewrite(Target::Parts)) => "no rule separates its parts further",
        (Unchanged::NothingApplies, Command::Apart(_)) => {
            "it has no other partial fractions that hold for all values of its parameters"
        }
        (Unchanged::NothingApplies, Command::Split(_)) => {
            "no further linear factor was found that holds for all values of its parameters"
        }
        (Unchanged::NothingApplies, Command::Rectangular | Command::Polar) => "it has that form",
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
        Request::Indefinite | Request::Antiderivative => "antiderivative",
        Request::Integral { .. }
        | Request::PrincipalValue { .. }
        | Request::Sum { .. }
        | Request::Contour(_)
        | Request::Continued(_) => "closed form",
        Request::Continuation(_) => "continuation",
        Request::Recut(_) => "branch with these cuts",
    };
    let whole = if matches!(request, Request::Sum { .. }) { "sum" } else { "integral" };
    match outcome {
        Outcome::Cases(cases) if outcome.values().is_none_or(|values| values.is_empty()) => {
            let case = |(when, case): &(Condition, Outcome)| match case.value() {
                Some(value) => format!("it is {value} where {when}"),
                None => format!("where {when}, {}", reason_for(case, request)),
            };
            cases.iter().map(case).collect::<Vec<_>>().join("; ")
        }
        Outcome::Value(_) | Outcome::Function { .. } | Outcome::Series(_) | Outcome::Cases(_) => {
            "it depends on the parameters".into()
        }
        Outcome::NotFound(Gap::Stopped(Stop::Refuted)) => format!("unknown: {}", Stop::Refuted),
        Outcome::NotFound(Gap::Jumps(..)) => format!("no continuous {sought} was found"),
        Outcome::Digits(_) | Outcome::NotFound(Gap::NoMethod) => format!("no {sought} was found"),
        Outcome::NotFound(gap) => format!("no {sought} was found: {gap}"),
        Outcome::Infinite(growth) => format!("there is no finite limit: it tends to {growth}"),
        Outcome::Nonexistent(Nonexistence::Oscillation) => "there is no limit: the values oscillate".into(),
        Outcome::Nonexistent(Nonexistence::Nowhere) => {
            "there is no complex derivative: the Cauchy-Riemann equations hold nowhere".into()
        }
        Outcome::Nonexistent(Nonexistence::Diverges) => format!("the {whole} diverges"),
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
        Outcome::Nonexistent(Nonexistence::Divergent(name, end, growth)) => {
            let growth = growth.map(|growth| format!(" to {growth}")).unwrap_or_default();
            match request {
                Request::Sum { .. } => format!("the sum diverges{growth}"),
                _ => format!("the integral diverges{growth} at {} = {end}", name.trim_end_matches('\'')),
            }
        }
        Outcome::Refused(Refusal::InRing(name, point)) => {
            format!("the ring holds the singular point {name} = {point}, so there is no one Laurent series on it")
        }
        Outcome::Refused(Refusal::NotWhole(bound)) => format!("the bound {bound} is not an integer"),
        Outcome::Refused(Refusal::Term(name, point)) => {
            format!("the term with {} = {point} is undefined", name.trim_end_matches('\''))
        }
        Outcome::Refused(Refusal::Uncut(name, point)) => {
            format!(
                "no branch has only these cuts: one must end at the branch point {name} = {}",
                point.clone().map_or(End::Infinity, End::At)
            )
        }
        Outcome::Refused(Refusal::Through(Singularity::Branch(_), name, point)) => {
            format!("the path runs through the branch point at {name} = {point}")
        }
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
            Self::Jumps(formal, valid) => write!(out, "{formal} is one on each interval on which {valid}"),
            Self::Oscillation => write!(out, "it depends on the values of something that oscillates"),
            Self::NotElementary => write!(out, "none is elementary, and none in special functions was found"),
            Self::Parameters => write!(out, "this needs numbers in place of the parameters"),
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

impl Display for Tendency {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Plus => "infinity",
            Self::Minus => "-infinity",
            Self::Complex => "complex infinity",
        })
    }
}
