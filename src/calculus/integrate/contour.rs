//! Integrals along circles, arcs, polygons and open paths: of the principal value, and of its continuation.

use super::definite::{Integral, digits_of};
use super::formal::formal;
use crate::base::Effort;
use crate::branches::{Arc, Blocked, Continuation, Path, continuation, parameter, winding};
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::is_rough;
use crate::calculus::singular::{members_within, residue};
use crate::calculus::solve::nearest_zero;
use crate::calculus::working::residue_step;
use crate::expr::{Condition, Expr, Property, Relation, abs, int, pi, two_pi_i};
use crate::outcome::{
    Attempt, End, Gap, Nonexistence, Operand, Outcome, Place, Points, Quantity, Refusal, Remark, Singularity, Technique,
};
use crate::regions::Context;

/// Why a path is none.
fn refusal_of_path(path: &Path, context: &Context) -> Attempt<Option<Refusal>> {
    let (Path::Circle { radius, .. } | Path::Arc { radius, .. }) = path else { return Ok(None) };
    for angle in &path.operands()[2..] {
        if !context.proves(&angle.has(Property::Real))? {
            return Ok(Some(Refusal::Bound(angle.clone())));
        }
    }
    Ok((!context.proves(&radius.above(0))?).then(|| Refusal::Radius(radius.clone())))
}

pub fn contour(subject: &Subject, path: &Path) -> Attempt<Quantity> {
    let free = subject.anywhere();
    let (context, sparing) =
        (&free.context, || Subject { context: free.context.share(Effort::Method), ..free.clone() });
    if let Some(refusal) = refusal_of_path(path, context)? {
        return Ok(Outcome::Refused(refusal).into());
    }
    // Around a circle from −π to π, the usual cuts are met only at the ends.
    let arcs = match path {
        Path::Circle { centre, radius } => {
            Path::Arc { centre: centre.clone(), radius: radius.clone(), angles: [-pi(), pi()] }.arcs()
        }
        _ => path.arcs(),
    };
    for arc in &arcs {
        if !along_arc(&free, arc)?.has_no_gap()? {
            return Ok(Outcome::Refused(Refusal::Undefined).into());
        }
    }
    match context.optional(by_residues(&sparing(), path))?.flatten() {
        Some(found) => Ok(found),
        None => piece_by_piece(&free, &arcs, path.is_closed()),
    }
}

/// Only a closed path gets a value. One that runs through a pole is refused.
pub fn by_residues(subject: &Subject, path: &Path) -> Attempt<Option<Quantity>> {
    let (context, (centre, radius)) = (&subject.context, path.disc());
    let points = Some(subject.singular_points()?).filter(Points::is_complete).ok_or(Gap::NoMethod)?;
    let near = context.optional(members_within(subject, &points, &centre, &radius))?.flatten();
    for (point, kind) in near.iter().flatten() {
        if !matches!(kind, Singularity::Removable | Singularity::Branch(_)) && context.ask(&path.passes(point))? {
            return Ok(Some(Outcome::Refused(Refusal::Through(*kind, subject.name.clone(), point.clone())).into()));
        }
    }
    let is_named = |(point, _): &(Expr, Singularity)| point.has_named_root();
    let mut methods: [&dyn Fn() -> Attempt<Option<Quantity>>; 2] = [
        &|| {
            near.as_ref()
                .filter(|_| path.is_closed())
                .map_or(Ok(None), |near| subject.by_enclosed_residues(path, &points, near))
        },
        &|| subject.by_residue_at_infinity(path, &points),
    ];
    methods.rotate_left(near.iter().flatten().any(is_named).into());
    methods.iter().find_map(|method| context.optional(method()).map(Option::flatten).transpose()).transpose()
}

impl Subject {
    /// The residue theorem, inside the path or, if the cuts are all enclosed, outside it.
    fn by_enclosed_residues(
        &self,
        path: &Path,
        points: &Points,
        near: &[(Expr, Singularity)],
    ) -> Attempt<Option<Quantity>> {
        let z = self.variable();
        let mut windings = Vec::new();
        for (point, _) in near {
            let winding = match path {
                _ if self.context.ask(&path.passes(point))? => return Ok(None),
                Path::Circle { centre, radius } => int(self.context.ask(&abs(point - centre).below(radius))?.into()),
                Path::Arc { .. } => return Ok(None),
                Path::Line(corners) => self.context.normal(&winding(corners, point))?,
            };
            if winding.as_integer().is_none() {
                return Ok(None);
            }
            windings.push(winding);
        }
        let is_isolated = |kind: &Singularity| *kind <= Singularity::Essential;
        let mut weighted: Vec<(Option<&Expr>, Expr)> = Vec::new();
        let mut remarks = Vec::new();
        if near.iter().zip(&windings).all(|((_, kind), winding)| is_isolated(kind) || winding.is(0))
            && self.has_no_cut(&path.hull(&z, &self.context)?)?
        {
            weighted.extend(near.iter().zip(windings).map(|((point, _), winding)| (Some(point), winding)));
            if weighted.iter().any(|(_, winding)| winding.is(0)) {
                let outside =
                    weighted.iter().filter(|(_, winding)| winding.is(0)).filter_map(|(point, _)| point.cloned());
                self.context.note(&mut remarks, || Technique::Outside.of(&[&Operand::Values(outside.collect())]));
            }
        } else {
            let Path::Circle { centre, radius } = path else { return Ok(None) };
            let is_finite = points.families.iter().all(|family| {
                family.indices.is_empty()
                    && family.when == Condition::TRUE
                    && (family.at != Place::Infinity || family.kind.is_some_and(|kind| is_isolated(&kind)))
            });
            if !is_finite || !self.has_no_cut(&abs(&z - centre).compare(Relation::AtLeast, radius))? {
                return Ok(None);
            }
            remarks.push(Technique::AroundCuts.of(&[]));
            weighted.extend(
                near.iter()
                    .zip(windings)
                    .map(|((point, _), winding)| (Some(point), winding - 1))
                    .chain([(None, int(-1))]),
            );
        }
        let mut terms = Vec::new();
        for (point, weight) in weighted.into_iter().filter(|(_, weight)| !weight.is(0)) {
            let Some(residue) =
                residue(self, point)?.value().map(|residue| self.context.normal(&residue)).transpose()?
            else {
                return Ok(None);
            };
            self.context.note(&mut remarks, || residue_step(&self.expr, point, &residue, &weight));
            terms.push(two_pi_i() * weight * residue);
        }
        self.context.note(&mut remarks, || {
            if terms.is_empty() { Technique::Cauchy.of(&[]) } else { Technique::ResidueTheorem.of(&[&two_pi_i()]) }
        });
        Ok(Some(Quantity::of(Expr::sum(terms), remarks)))
    }

    /// For a circle around every finite singular point, even those with no closed form or with no end.
    fn by_residue_at_infinity(&self, path: &Path, points: &Points) -> Attempt<Option<Quantity>> {
        let Path::Circle { centre, radius } = path else { return Ok(None) };
        for family in &points.families {
            let is_inside = match &family.at {
                Place::Infinity => family.kind.is_some_and(|kind| kind <= Singularity::Essential),
                Place::Finite(value) => self
                    .context
                    .with_integers(&family.indices)
                    .given(&family.when)
                    .entails(&abs(value - centre).below(radius))?
                    .is_true(),
                Place::Tuple(_) => false,
            };
            if !is_inside {
                return Ok(None);
            }
        }
        let is_clear = self.has_no_cut(&abs(self.variable() - centre).compare(Relation::AtLeast, radius))?;
        let Some(residue) = is_clear.then(|| residue(self, None)).transpose()?.and_then(|outcome| outcome.value())
        else {
            return Ok(None);
        };
        let remarks = vec![
            Technique::AroundAll.of(&[]),
            residue_step(&self.expr, None, &residue, &int(1)),
            Technique::ResidueTheorem.of(&[&-two_pi_i()]),
        ];
        Ok(Some(Quantity::of(-two_pi_i() * residue, remarks)))
    }
}

/// The integrand as a function of an arc's parameter, which rises.
fn along_arc(subject: &Subject, arc: &Arc) -> Attempt<Integral> {
    let (name, change) = (parameter(), [(subject.name.clone(), arc.place.clone())]);
    let (low, high, side) = if subject.context.ask(&arc.from.at_most(&arc.to))? {
        (&arc.from, &arc.to, 1)
    } else {
        (&arc.to, &arc.from, -1)
    };
    let expr = subject.expr.substitute(&change) * derivative(&arc.place, &name, false).ok_or(Gap::NoMethod)? * side;
    let own = Subject { expr, domain: subject.domain.substitute(&change), name, context: subject.context.clone() };
    Ok(Integral::new(&own, &End::At(low.clone()), &End::At(high.clone())))
}

/// By an antiderivative in the plane, taken apart where the path crosses its cuts; or else arc by arc as real integrals.
fn piece_by_piece(subject: &Subject, arcs: &[Arc], is_closed: bool) -> Attempt<Quantity> {
    let (context, name) = (&subject.context, &subject.name);
    let sparing = || Subject { context: context.share(Effort::Method), ..subject.clone() };
    let found = (!is_rough(&subject.expr, name))
        .then(|| context.optional(formal(&sparing(), false)))
        .transpose()?
        .flatten()
        .flatten();
    let (formal, steps) = found.unzip();
    subject.require_domains(&Vec::from_iter(&formal))?;
    let (mut remarks, mut terms) = (steps.unwrap_or_default(), Vec::new());
    remarks.extend(formal.iter().map(|formal| Technique::Differentiated.of(&[formal])));
    for arc in arcs.iter().filter(|arc| arc.from != arc.to) {
        let (along, place) = (along_arc(&sparing(), arc)?, |t: &Expr| arc.place.at(&parameter(), t));
        let side = if along.low.point() == Some(&arc.from) { 1 } else { -1 };
        context
            .note(&mut remarks, || Technique::Parametrised.of(&[name, &arc.place, &parameter(), &arc.from, &arc.to]));
        let mut ends = Vec::new();
        let growth = formal
            .as_ref()
            .map(|formal| context.optional(along.growth_of(&(formal.at(name, &arc.place) * side), &mut ends)))
            .transpose()?
            .flatten();
        let (outcome, mut jumps) = match growth {
            Some(found) => found,
            None => {
                let found = along_arc(subject, arc)?.evaluate()?;
                ends = Vec::from_iter(found.remarks.into_iter().filter(Remark::is_working));
                (found.outcome, Vec::new())
            }
        };
        remarks.extend((side == -1).then(|| Technique::Reversed.of(&[])));
        remarks.extend(ends);
        match outcome {
            Outcome::Value(value) => terms.push(value),
            Outcome::Nonexistent(Nonexistence::Divergent(_, end, _)) => {
                return Ok(Outcome::Nonexistent(Nonexistence::Divergent(name.clone(), end.map(place), None)).into());
            }
            Outcome::Digits(_) if arcs.len() == 1 => return Ok(outcome.into()),
            _ => {
                let stretches = arcs
                    .iter()
                    .map(|arc| along_arc(subject, arc)?.stretches_if_found())
                    .collect::<Attempt<Vec<_>>>()?;
                return Ok(Outcome::Digits(digits_of(&stretches.concat())?.ok_or(Gap::NoMethod)?).into());
            }
        }
        jumps.extend(is_closed.then(|| arc.to.clone()));
        for point in jumps.iter().map(place) {
            remarks.extend(
                (!subject.has_no_cut(&subject.variable().equals(&point))?)
                    .then(|| Remark::CrossesCut(name.clone(), point)),
            );
        }
    }
    Ok(Quantity::of(Expr::sum(terms), remarks))
}

/// The continuation of a function along a path, or else why there is none.
pub fn continued(subject: &Subject, path: &Path) -> Attempt<Result<Continuation, Refusal>> {
    let free = subject.anywhere();
    if let Some(refusal) = refusal_of_path(path, &free.context)? {
        return Ok(Err(refusal));
    }
    let Blocked { formula, near } = match continuation(&free.expr, &free.name, path, &free.context)? {
        Ok(found) => return Ok(Ok(found)),
        Err(blocked) => blocked,
    };
    for critical in [free.with(formula).critical_expressions(), free.critical_expressions()].concat() {
        if let Some(point) = free.context.optional(nearest_zero(&free.with(critical), &near))?.flatten()
            && free.context.proves(&path.passes(&point))?
        {
            return Ok(Err(Refusal::Through(Singularity::Branch(None), free.name.clone(), point)));
        }
    }
    Err(Gap::NoMethod.into())
}

/// The integral of the function that starts as the principal value and is continued along the path.
pub fn continued_integral(subject: &Subject, path: &Path) -> Attempt<Quantity> {
    let (free, name) = (subject.anywhere(), &subject.name);
    let Continuation { stretches, remarks, start, end, .. } = match continued(subject, path)? {
        Ok(found) => found,
        Err(refusal) => return Ok(Outcome::Refused(refusal).into()),
    };
    let sparing = Subject { context: free.context.share(Effort::Method), ..free.clone() };
    // An antiderivative is continued with it.
    if let Some((formal, _)) = free.context.optional(formal(&sparing, false))?.flatten()
        && free.context.proves(&formal.domain().at(name, &start).and(&formal.domain().at(name, &end)))?
        && let Some(Ok(far)) = free.context.optional(continuation(&formal, name, path, &free.context))?
        && !far.meets_pole
    {
        return Ok(Quantity::of(
            far.formula.at(name, &end) - formal.at(name, &start),
            [remarks, vec![Technique::Differentiated.of(&[&formal]), Technique::Followed.of(&[])]].concat(),
        ));
    }
    let pieces = stretches
        .ok_or(Gap::Parameters)?
        .iter()
        .map(|(formula, arc)| along_arc(&free.with(formula.clone()), arc))
        .collect::<Attempt<Vec<_>>>()?;
    Ok(Quantity { outcome: Outcome::Digits(digits_of(&pieces)?.ok_or(Gap::NoMethod)?), remarks })
}
