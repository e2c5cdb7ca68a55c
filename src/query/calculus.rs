//! The commands of analysis that give a value.

use super::working::completed;
use crate::base::{Stop, Truth};
use crate::branches::Path;
use crate::calculus::{Reach, Subject};
use crate::expr::{Condition, Expr, Name, Property, Relation, int};
use crate::outcome::{Attempt, End, Gap, Nonexistence, Outcome, Quantity, Remark, Technique};
use crate::regions::Context;
use crate::{calculus, check, present};
use rug::Rational;
use std::collections::BTreeSet;

/// A point is none at infinity.
#[derive(Clone, Debug)]
pub enum Request {
    Derivative {
        order: u32,
    },
    Series {
        centre: Option<Expr>,
        order: Rational,
    },
    Residue {
        point: Option<Expr>,
    },
    Limit {
        point: Option<Expr>,
        direction: Option<Expr>,
    },
    /// `integrate` with no bounds: along the real axis.
    Indefinite,
    /// In the plane.
    Antiderivative,
    Integral {
        from: End,
        to: End,
    },
    PrincipalValue {
        from: End,
        to: End,
    },
    Sum {
        from: End,
        to: End,
    },
    Contour(Path),
    /// The integral of the continued function.
    Continued(Path),
    Continuation(Path),
    Recut(Condition),
}

impl Request {
    fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Self {
        let mut ends = |from: &End, to: &End| [from, to].map(|end| end.map(&mut change));
        match self {
            Self::Derivative { .. } | Self::Indefinite | Self::Antiderivative | Self::Recut(_) => self.clone(),
            Self::Integral { from, to } | Self::PrincipalValue { from, to } | Self::Sum { from, to } => {
                match (self, ends(from, to)) {
                    (Self::Integral { .. }, [from, to]) => Self::Integral { from, to },
                    (Self::Sum { .. }, [from, to]) => Self::Sum { from, to },
                    (_, [from, to]) => Self::PrincipalValue { from, to },
                }
            }
            Self::Series { centre, order } => {
                Self::Series { centre: centre.as_ref().map(change), order: order.clone() }
            }
            Self::Residue { point } => Self::Residue { point: point.as_ref().map(change) },
            Self::Limit { point, direction } => {
                Self::Limit { point: point.as_ref().map(&mut change), direction: direction.as_ref().map(change) }
            }
            Self::Contour(path) => Self::Contour(path.map(change)),
            Self::Continued(path) => Self::Continued(path.map(change)),
            Self::Continuation(path) => Self::Continuation(path.map(change)),
        }
    }

    /// Its points, bounds and directions.
    pub fn operands(&self) -> Vec<Expr> {
        let mut all = Vec::new();
        self.map(|operand| {
            all.push(operand.clone());
            operand.clone()
        });
        all
    }

    /// Whether the variable has no meaning outside the command, so that what is assumed of that name is of no account.
    pub fn binds_variable(&self) -> bool {
        matches!(self, Self::Integral { .. } | Self::PrincipalValue { .. } | Self::Sum { .. })
    }
}

/// The quantity, and where it has a value. It is found for each case of the parameters that it turns out to have.
pub fn quantity(
    expr: &Expr,
    variable: &Name,
    request: &Request,
    names: &BTreeSet<Name>,
    context: &Context,
) -> Result<(Quantity, Condition), Stop> {
    let subject = Subject::new(expr, variable, context);
    let outer = subject.context.given(&subject.outer_domain());
    let is_parameter = |name: &&Name| match request {
        Request::Derivative { .. } => false,
        // A series may differ on the two sides of a cut.
        _ => *name != variable || matches!(request, Request::Series { .. }),
    };
    let job = |context: &Context| {
        let pinned = context.without(variable).pinned();
        let found = find(
            &subject.under(context),
            &request.map(|operand| operand.substitute(&pinned)),
            context.assumptions != outer.assumptions || !pinned.is_empty(),
        )?;
        let is_proved_as_it_is = matches!(request, Request::Indefinite | Request::Antiderivative | Request::Recut(_));
        Ok(present::quantity(found, variable, is_proved_as_it_is, &context.without_splitting())?)
    };
    let (mut outcomes, mut remarks) = (Vec::new(), Vec::new());
    for (when, found) in outer.split(names.iter().filter(is_parameter).cloned().collect(), &job)? {
        let found = found.unwrap_or_else(|gap| Outcome::NotFound(gap).into());
        outcomes.push((when, found.outcome));
        remarks.push(found.remarks);
    }
    let mut cases = present::cases(outcomes.clone(), &outer)?;
    let is_on_axis = remarks.iter().flatten().any(|remark| *remark == Remark::OnPositiveAxis);
    if cases.iter().any(|(when, _)| *when != Condition::FALSE) {
        cases.retain(|(when, _)| *when != Condition::FALSE);
    }
    if cases
        .iter()
        .any(|(when, outcome)| is_refuted(expr, variable, request, outcome, is_on_axis, &context.given(when)))
    {
        return Ok((Outcome::NotFound(Gap::Stopped(Stop::Refuted)).into(), subject.outer_domain()));
    }
    // The working that is shown is that of the main case.
    let thinness = |when: &Condition| {
        when.atoms().iter().filter(|atom| matches!(atom, Condition::Compare(_, Relation::Equal, _))).count()
    };
    let main = (0..outcomes.len())
        .min_by_key(|place| (outcomes[*place].1 != cases[0].1, thinness(&outcomes[*place].0)))
        .unwrap_or(0);
    let mut remarks = remarks.swap_remove(main);
    if context.explains {
        let (when, outcome) = &outcomes[main];
        remarks = completed(remarks, &subject.under(&outer.given(when)), request, outcome);
        remarks.splice(0..0, (outcomes.len() > 1).then(|| Technique::MainCase.of(&[when])));
    }
    let outcome = if cases.len() == 1 { cases.swap_remove(0).1 } else { Outcome::Cases(cases) };
    let cases = outcome.cases();
    let defined = match (cases[0].1, outcome.values()) {
        (Outcome::Function { defined, .. }, _) if cases.len() == 1 => defined.clone(),
        (Outcome::Function { defined, .. }, _) => defined.and(&cases[0].0),
        (_, Some(values)) if cases.len() > 1 && values.len() < cases.len() => {
            present::condition(&Condition::any(values.into_iter().map(|(when, _)| when)), &outer)?
                .and(&subject.outer_domain())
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
        Request::Limit { point: None, .. } if subject.is_assumed(Property::Integer)? => Truth::True,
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
        Request::Derivative { order } => calculus::differentiate(subject, *order),
        Request::Series { centre, order } => calculus::series(subject, centre.as_ref(), order),
        Request::Residue { point } => calculus::residue_with_working(&subject.anywhere(), point.as_ref()),
        Request::Limit { point, direction } => calculus::limit(subject, point.as_ref(), direction.as_ref()),
        Request::Indefinite => calculus::antiderivative(subject),
        Request::Antiderivative => calculus::primitive(subject),
        Request::Integral { from, to } => calculus::integral(subject, from, to),
        Request::PrincipalValue { from, to } => calculus::principal_value(subject, from, to),
        Request::Sum { from, to } => calculus::sum(subject, from, to),
        Request::Contour(path) => calculus::contour(subject, path),
        Request::Continued(path) => calculus::continued_integral(subject, path),
        Request::Continuation(path) => Ok(match calculus::continued(subject, path)? {
            Ok(found) => Quantity::of(found.formula, found.remarks),
            Err(refusal) => Outcome::Refused(refusal).into(),
        }),
        Request::Recut(allowed) => calculus::with_cuts(subject, allowed),
    }
}

/// Puts one case to the second opinion.
fn is_refuted(
    expr: &Expr,
    name: &Name,
    request: &Request,
    outcome: &Outcome,
    is_on_axis: bool,
    context: &Context,
) -> bool {
    let way = |point: &Option<Expr>, direction: &Option<Expr>| direction.clone().or(point.is_none().then(|| int(1)));
    match (request, outcome) {
        (Request::Derivative { order }, Outcome::Function { expr: slope, valid, .. }) => {
            check::derivative(expr, name, *order, slope, &context.given(valid))
        }
        (Request::Indefinite | Request::Antiderivative, Outcome::Function { expr: found, valid, .. }) => {
            check::antiderivative(expr, name, found, valid, context)
        }
        (Request::Series { centre: Some(centre), order }, Outcome::Series(found)) if found.below.is_some() => {
            check::laurent(expr, name, centre, &Expr::sum(found.terms.iter().cloned()), order, context)
        }
        (Request::Limit { point, direction }, Outcome::Infinite(tendency)) => {
            check::growth(expr, name, point.as_ref(), way(point, direction).as_ref(), *tendency, context)
        }
        (
            Request::Integral { from, to } | Request::PrincipalValue { from, to },
            Outcome::Nonexistent(Nonexistence::Diverges | Nonexistence::Divergent(..)),
        ) => check::integral(expr, name, [from, to], None, context),
        (_, Outcome::Value(value)) if !value.depends_on(name) && check::existence(value, context) => true,
        (Request::Series { centre, .. }, Outcome::Series(found)) => {
            check::series(expr, name, centre.as_ref(), found, is_on_axis, context)
        }
        (_, Outcome::Value(value)) => match request {
            Request::Limit { point, direction } => {
                check::limit(expr, name, point.as_ref(), way(point, direction).as_ref(), value, context)
            }
            Request::Residue { point } => check::residue(expr, name, point.as_ref(), value, context),
            Request::Integral { from, to } | Request::PrincipalValue { from, to } => {
                check::integral(expr, name, [from, to], Some(value), context)
            }
            Request::Sum { from, to } => check::sum(expr, name, [from, to], value, context),
            Request::Contour(path) => check::contour(expr, name, path, value, context),
            Request::Continued(path) => check::continued_integral(expr, name, path, value, context),
            Request::Continuation(path) => check::continuation(expr, name, path, value, context),
            Request::Recut(allowed) => {
                check::jumps_outside(value, name, allowed, &context.without(name).with_domain(value.domain()))
            }
            // These have no single value.
            Request::Derivative { .. } | Request::Series { .. } | Request::Indefinite | Request::Antiderivative => {
                false
            }
        },
        _ => false,
    }
}
