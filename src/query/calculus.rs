//! The commands of analysis.

use rug::Rational;

use super::Setting;
use crate::base::Stop;
use crate::calculus::{End, Ground, Path, Reach, Subject};
use crate::expr::{Condition, Expr, Name};
use crate::outcome::{Points, Quantity};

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

fn subject<'a>(expr: &Expr, variable: &Name, setting: &'a Setting) -> Subject<'a> {
    let ground = Ground { assumptions: setting.assumptions.clone(), budget: &setting.budget };
    Subject { expr: expr.clone(), domain: setting.domain.clone(), name: variable.clone(), ground }
}

pub fn quantity(expr: &Expr, variable: &Name, request: &Request, setting: &Setting) -> Result<Quantity, Stop> {
    let subject = subject(expr, variable, setting);
    let obstacle = match request {
        Request::Series { centre, .. } => subject.out_of_reach(centre.as_ref(), Reach::FromSomeSide)?,
        Request::Residue { point } => subject.out_of_reach(point.as_ref(), Reach::FromAllSides)?,
        Request::Limit { point, direction } => {
            let direction = direction.clone().or(point.is_none().then(|| 1.into()));
            subject.out_of_reach(point.as_ref(), direction.as_ref().map_or(Reach::FromSomeSide, Reach::Along))?
        }
        _ => None,
    };
    let mut answer = obstacle.map_or_else(|| find(&subject, request), Ok)?;
    if !matches!(request, Request::Derivative { .. } | Request::Antiderivative) {
        answer.defined = Some(answer.defined.unwrap_or(Condition::TRUE).and(&subject.outer_domain()));
    }
    Ok(answer)
}

fn find(subject: &Subject, request: &Request) -> Result<Quantity, Stop> {
    match request {
        Request::Derivative { order } => subject.differentiate(*order),
        Request::Series { centre, order } => {
            subject.with_nonzero_bases(&|subject| subject.series(centre.as_ref(), order))
        }
        Request::Residue { point } => subject.with_exceptions(&|subject| subject.residue(point.as_ref())),
        Request::Limit { point, direction } => {
            subject.with_nonzero_bases(&|subject| subject.limit(point.as_ref(), direction.as_ref()))
        }
        Request::Antiderivative => subject.antiderivative(),
        Request::Integral { from, to } => subject.with_exceptions(&|subject| subject.integral(from, to)),
        Request::Contour(path) => subject.with_exceptions(&|subject| subject.contour(path)),
    }
}

pub fn zeros(expr: &Expr, variable: &Name, setting: &Setting) -> Result<Points, Stop> {
    subject(expr, variable, setting).solve().or_else(|stop| unfinished(expr.equals(0), stop))
}

pub fn singularities(expr: &Expr, variable: &Name, setting: &Setting) -> Result<Points, Stop> {
    subject(expr, variable, setting).singularities().or_else(|stop| unfinished(Condition::TRUE, stop))
}

fn unfinished(left_over: Condition, stop: Stop) -> Result<Points, Stop> {
    match stop {
        Stop::Interrupted => Err(stop),
        _ => Ok(Points { left_over: vec![left_over], limit: Some(stop), ..Points::default() }),
    }
}
