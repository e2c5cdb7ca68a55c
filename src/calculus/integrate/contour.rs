//! Integrals of the principal value along circles, polygons and open paths.

use super::definite::Sum;
use super::path::{Arc, Path, parameter, winding};
use super::{Formal, Subject};
use crate::base::Effort;
use crate::calculus::derivative::derivative;
use crate::calculus::solve::Progression;
use crate::expr::*;
use crate::numeric::quadrature;
use crate::outcome::{
    Attempt, ContourKind, End, Gap, Nonexistence, Outcome, Place, PointFamily, Points, Quantity, Refusal, Remark,
    Singularity,
};
use crate::simplify::shortest;
use crate::syntax::read_decimal;

impl Subject {
    pub fn contour(&self, path: &Path) -> Attempt<Quantity> {
        let free = Subject { context: self.context.without(&self.name).share(Effort::Method), ..self.clone() };
        if let Path::Circle { radius, .. } = path
            && !free.context.entails(&radius.above(0))?.is_true()
        {
            return Ok(Outcome::Refused(Refusal::Radius(radius.clone())).into());
        }
        for arc in &path.arcs() {
            let along = free.pulled_back(arc).within(&End::At(arc.from.clone()), &End::At(arc.to.clone()));
            if let Some(refusal) = along.refusal_of_gaps()? {
                return Ok(refusal);
            }
        }
        let points = self.context.optional(free.singular_points())?.filter(Points::is_complete);
        let near = points
            .as_ref()
            .map(|points| self.context.optional(free.members_near(points, path)))
            .transpose()?
            .flatten()
            .flatten();
        for (point, kind) in near.iter().flatten() {
            if !matches!(kind, Singularity::Removable | Singularity::Branch(_))
                && free.context.ask(&path.passes(point))?
            {
                return Ok(Outcome::Refused(Refusal::Through(
                    *kind,
                    self.name.clone(),
                    shortest(point, &free.context)?,
                ))
                .into());
            }
        }
        let mut answer = None;
        if let (Some(points), Some(near), true) = (&points, &near, path.is_closed()) {
            answer = self.context.optional(free.by_enclosed_residues(path, points, near))?.flatten();
        }
        if let (None, Some(points)) = (&answer, &points) {
            answer = self.context.optional(free.by_residue_at_infinity(path, points))?.flatten();
        }
        if answer.is_none() {
            answer = self.context.optional(free.piece_by_piece(path))?.flatten();
        }
        let Some(Quantity { outcome, remarks }) = answer else {
            let pieces: Vec<_> =
                path.arcs().into_iter().map(|arc| (self.pulled_back(&arc).expr, arc.from, arc.to)).collect();
            return Ok(
                Outcome::Digits(quadrature(&pieces, &parameter(), &self.context.budget)?.ok_or(Gap::NoMethod)?).into()
            );
        };
        let Outcome::Value(value) = outcome else { return Ok(outcome.into()) };
        Ok(Quantity::of(shortest(&value, &self.context.without(&self.name))?, remarks))
    }

    /// The finite singular points, with at least all that lie in the path's disc.
    fn members_near(&self, points: &Points, path: &Path) -> Attempt<Option<Vec<(Expr, Singularity)>>> {
        let ((centre, radius), mut members) = (path.disc(), Vec::new());
        for family in points.families.iter().filter(|family| family.at != Place::Infinity) {
            let PointFamily { at: Place::Finite(value), indices, when, kind: Some(kind) } = family else {
                return Ok(None);
            };
            if indices.is_empty() && *when == Condition::TRUE {
                members.push((value.clone(), *kind));
                continue;
            }
            let Some(range) =
                Progression::of(family).map(|own| own.near(&centre, &radius, &self.context)).transpose()?.flatten()
            else {
                let is_far = self
                    .context
                    .with_integers(indices)
                    .given(when)
                    .entails(&abs(value - &centre).above(&radius))?
                    .is_true();
                if is_far { continue } else { return Ok(None) }
            };
            for number in range.map(int) {
                let is_member = self.context.ask(&when.at(&indices[0], &number))?;
                members.extend(is_member.then(|| (value.at(&indices[0], &number), *kind)));
            }
        }
        Ok(Some(members))
    }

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
            && self.has_no_cut(&path.hull(&z, self)?)?
        {
            weighted.extend(near.iter().zip(windings).map(|((point, _), winding)| (Some(point), winding)));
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
            remarks.push(Remark::Contour(ContourKind::AroundCuts));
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
                self.raw_residue(point)?.value().map(|residue| self.context.normal(&residue)).transpose()?
            else {
                return Ok(None);
            };
            remarks.push(Remark::Residue { point: point.cloned(), residue: residue.clone(), weight: weight.clone() });
            terms.push(two_pi_i() * weight * residue);
        }
        remarks.extend(terms.is_empty().then_some(Remark::Contour(ContourKind::Empty)));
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
                Place::Root { digits, .. } => {
                    let part = |text: &Option<String>| {
                        text.as_deref().and_then(read_decimal).map_or_else(|| int(0), Expr::number)
                    };
                    let near = part(&digits.real) + i() * part(&digits.imaginary);
                    self.context.entails(&(abs(&near - centre) + abs(near) / 1_000_000_000).below(radius))?.is_true()
                }
            };
            if !is_inside {
                return Ok(None);
            }
        }
        let is_clear = self.has_no_cut(&abs(self.variable() - centre).compare(Relation::AtLeast, radius))?;
        let Some(residue) = is_clear.then(|| self.raw_residue(None)).transpose()?.and_then(|outcome| outcome.value())
        else {
            return Ok(None);
        };
        let remarks = vec![
            Remark::Contour(ContourKind::AroundAll),
            Remark::Residue { point: None, residue: residue.clone(), weight: int(-1) },
        ];
        Ok(Some(Quantity::of(-two_pi_i() * residue, remarks)))
    }

    /// The integrand as a function of an arc's parameter.
    fn pulled_back(&self, arc: &Arc) -> Self {
        let (name, change) = (parameter(), [(self.name.clone(), arc.place.clone())]);
        let speed = derivative(&arc.place, &name, false).unwrap_or_else(|| int(0));
        Subject {
            expr: self.expr.substitute(&change) * speed,
            domain: self.domain.substitute(&change),
            name,
            context: self.context.clone(),
        }
    }

    /// By an antiderivative in the plane, taken apart where the path crosses its cuts; or else arc by arc as real integrals.
    fn piece_by_piece(&self, path: &Path) -> Attempt<Option<Quantity>> {
        let formal = self.formal(false)?;
        let (mut remarks, mut terms) =
            (Vec::from_iter(formal.iter().map(|formal| Remark::Differentiated(formal.expr.clone()))), Vec::new());
        for arc in path.arcs() {
            let (low, high) = (End::At(arc.from.clone()), End::At(arc.to.clone()));
            let along = self.pulled_back(&arc).within(&low, &high);
            let composed =
                formal.as_ref().map(|formal| Formal { expr: formal.expr.at(&self.name, &arc.place), is_smooth: false });
            let (value, mut discontinuities) =
                match composed.map(|composed| along.add_pieces(&composed, &low, &high)).transpose()?.flatten() {
                    Some(Sum::Finite(value, discontinuities)) => (value, discontinuities),
                    Some(Sum::Divergent(End::At(t))) => {
                        let place = End::At(shortest(&arc.place.at(&parameter(), &t), &self.context)?);
                        return Ok(Some(
                            Outcome::Nonexistent(Nonexistence::Divergent(self.name.clone(), place)).into(),
                        ));
                    }
                    _ => (along.integral(&low, &high)?.outcome.value().ok_or(Gap::NoMethod)?, Vec::new()),
                };
            discontinuities.extend(path.is_closed().then_some(arc.to));
            for place in discontinuities.iter().map(|t| arc.place.at(&parameter(), t)) {
                if !self.has_no_cut(&self.variable().equals(&place))? {
                    remarks.push(Remark::CrossesCut(self.name.clone(), shortest(&place, &self.context)?));
                }
            }
            terms.push(value);
        }
        let value = Expr::sum(terms);
        self.require_domains(&formal.iter().map(|formal| &formal.expr).chain([&value]).collect::<Vec<_>>())?;
        Ok(Some(Quantity::of(value, remarks)))
    }
}
