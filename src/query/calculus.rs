//! The commands of analysis.

use std::collections::BTreeSet;

use rug::Rational;

use crate::base::{Stop, Truth};
use crate::calculus::{Path, Reach, Subject};
use crate::expr::{Condition, Expr, Name, int};
use crate::outcome::{Attempt, End, Gap, Nonexistence, Obstacle, Outcome, Points, Quantity};
use crate::regions::{Context, join_branches};

/// A point is none at infinity.
#[derive(Clone, Debug)]
pub enum Request {
    Derivative { order: u32 },
    Series { centre: Option<Expr>, order: Rational },
    Residue { point: Option<Expr> },
    Limit { point: Option<Expr>, direction: Option<Expr> },
    Antiderivative,
    Integral { from: End, to: End },
    Contour(Path),
}

impl Request {
    fn substitute(&self, values: &[(Name, Expr)]) -> Self {
        let put = |expr: &Expr| expr.substitute(values);
        let end = |end: &End| if let End::At(point) = end { End::At(put(point)) } else { end.clone() };
        match self {
            Self::Derivative { .. } | Self::Antiderivative => self.clone(),
            Self::Series { centre, order } => Self::Series { centre: centre.as_ref().map(put), order: order.clone() },
            Self::Residue { point } => Self::Residue { point: point.as_ref().map(put) },
            Self::Limit { point, direction } => {
                Self::Limit { point: point.as_ref().map(put), direction: direction.as_ref().map(put) }
            }
            Self::Integral { from, to } => Self::Integral { from: end(from), to: end(to) },
            Self::Contour(Path::Circle { centre, radius }) => {
                Self::Contour(Path::Circle { centre: put(centre), radius: put(radius) })
            }
            Self::Contour(Path::Line(corners)) => Self::Contour(Path::Line(corners.iter().map(put).collect())),
        }
    }
}

fn subject(expr: &Expr, variable: &Name, context: &Context) -> Subject {
    let (expr, domain, name) = (expr.clone(), context.domain.clone(), variable.clone());
    Subject { expr, domain, name, context: context.with_domain(Condition::TRUE) }
}

/// The quantity, and where it has a value. It is found for each case of the parameters that it turns out to have.
pub fn quantity(
    expr: &Expr,
    variable: &Name,
    request: &Request,
    names: &BTreeSet<Name>,
    context: &Context,
) -> Result<(Quantity, Condition), Stop> {
    let subject = subject(expr, variable, context);
    let outer = subject.context.given(&subject.outer_domain());
    let is_parameter = |name: &&Name| match request {
        Request::Derivative { .. } | Request::Antiderivative => false,
        // A series may differ on the two sides of a cut.
        _ => *name != variable || matches!(request, Request::Series { .. }),
    };
    let job = |context: &Context| {
        let request = request.substitute(&context.without(variable).pinned());
        find(&subject.under(context), &request, context.assumptions != outer.assumptions)
    };
    let (mut outcomes, mut remarks) = (Vec::new(), Vec::new());
    for (when, found) in outer.split(names.iter().filter(is_parameter).cloned().collect(), &job)? {
        let found = found.unwrap_or_else(|gap| Outcome::NotFound(gap).into());
        outcomes.push((when, found.outcome));
        remarks.extend(found.remarks.into_iter().filter(|remark| !remarks.contains(remark)).collect::<Vec<_>>());
    }
    let mut cases = join_branches(&outer, outcomes)?;
    let outcome = if cases.len() == 1 { cases.swap_remove(0).1 } else { Outcome::Cases(cases) };
    let defined = match (&outcome, outcome.values()) {
        (Outcome::Function { defined, .. }, _) => defined.clone(),
        (Outcome::Cases(cases), Some(values)) if values.len() < cases.len() => {
            outer.describe(&Condition::any(values.into_iter().map(|(when, _)| when)))?.and(&subject.outer_domain())
        }
        _ => subject.outer_domain(),
    };
    Ok((Quantity { outcome, remarks }, defined))
}

/// For special values of the parameters the input may be defined nowhere.
fn find(subject: &Subject, request: &Request, is_special: bool) -> Attempt<Quantity> {
    let positive = int(1);
    let reached = match request {
        _ if is_special && subject.context.without(&subject.name).decide(&subject.domain)?.is_false() => Truth::False,
        Request::Series { centre, .. } => subject.is_reached(centre.as_ref(), Reach::FromSomeSide)?,
        Request::Residue { point } => subject.is_reached(point.as_ref(), Reach::FromAllSides)?,
        Request::Limit { point, direction } => {
            let direction = direction.as_ref().or(point.is_none().then_some(&positive));
            subject.is_reached(point.as_ref(), direction.map_or(Reach::FromSomeSide, Reach::Along))?
        }
        _ => Truth::True,
    };
    match request {
        _ if !reached.decided().map_err(|_| Gap::MaybeUndefined)? => {
            Ok(Outcome::Nonexistent(Nonexistence::Undefined).into())
        }
        Request::Derivative { order } => subject.differentiate(*order),
        Request::Series { centre, order } => subject.series(centre.as_ref(), order),
        Request::Residue { point } => subject.residue(point.as_ref()),
        Request::Limit { point, direction } => subject.limit(point.as_ref(), direction.as_ref()),
        Request::Antiderivative => subject.antiderivative(),
        Request::Integral { from, to } => subject.integral(from, to),
        Request::Contour(path) => subject.contour(path),
    }
}

pub fn zeros(expr: &Expr, variable: &Name, context: &Context) -> Result<Points, Stop> {
    finished(subject(expr, variable, context).solve(), expr.equals(0), context)
}

pub fn singularities(expr: &Expr, variable: &Name, context: &Context) -> Result<Points, Stop> {
    finished(subject(expr, variable, context).singularities(), Condition::TRUE, context)
}

/// A list that is not complete names the limit that was met.
fn finished(attempt: Attempt<Points>, left_over: Condition, context: &Context) -> Result<Points, Stop> {
    let points = match context.optional(attempt) {
        Err(Obstacle::Stop(stop)) => return Err(stop),
        found => found.ok().flatten().unwrap_or(Points { left_over: vec![left_over], ..Points::default() }),
    };
    Ok(Points { limit: context.budget.limit().filter(|_| !points.is_complete()), ..points })
}
