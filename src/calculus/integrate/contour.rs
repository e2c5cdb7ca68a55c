//! Integrals of the principal value along circles, polygons and open paths.

use super::definite::{End, Sum};
use super::path::{Arc, Path, parameter};
use super::{Formal, Subject};
use crate::base::{Stop, unless_limited};
use crate::calculus::at;
use crate::calculus::derivative::derivative;
use crate::calculus::ground::Ground;
use crate::calculus::solve::Progression;
use crate::expr::*;
use crate::numeric::quadrature;
use crate::outcome::{Family, Place, Points, Quantity, Singularity};
use crate::syntax::read_decimal;

impl Subject<'_> {
    pub fn contour(&self, path: &Path) -> Result<Quantity, Stop> {
        let budget = self.ground.budget.leaving(3);
        let free = Subject { ground: Ground { budget: &budget, ..self.ground.without(&self.name) }, ..self.clone() };
        if let Path::Circle { radius, .. } = path
            && !free.ground.proves(&radius.above(0))?
        {
            return Ok(Quantity::refusal(format!("the radius {radius} is not known to be positive")));
        }
        for arc in &path.arcs() {
            let along = free.pulled_back(arc).within(&End::At(arc.from.clone()), &End::At(arc.to.clone()));
            if let Some(refusal) = along.refusal_of_gaps()? {
                return Ok(refusal);
            }
        }
        let points = unless_limited(free.singular_points())?.filter(Points::is_complete);
        let near = points
            .as_ref()
            .map(|points| unless_limited(free.members_near(points, path)))
            .transpose()?
            .flatten()
            .flatten();
        for (point, kind) in near.iter().flatten() {
            if !matches!(kind, Singularity::Removable | Singularity::Branch(_))
                && free.ground.proves(&path.passes(point))?
            {
                let what = if let Singularity::Pole(_) = kind { "pole" } else { "singular point" };
                return Ok(Quantity::refusal(format!(
                    "the path runs through the {what} at {} = {}",
                    self.name,
                    free.ground.short(point)?
                )));
            }
        }
        let mut answer = None;
        if let (Some(points), Some(near), true) = (&points, &near, path.is_closed()) {
            answer = unless_limited(free.by_enclosed_residues(path, points, near))?.flatten();
        }
        if let (None, Some(points)) = (&answer, &points) {
            answer = unless_limited(free.by_residue_at_infinity(path, points))?.flatten();
        }
        if answer.is_none() {
            answer = unless_limited(free.piece_by_piece(path))?.flatten();
        }
        let Some(mut answer) = answer else {
            let pieces: Vec<_> =
                path.arcs().into_iter().map(|arc| (self.pulled_back(&arc).expr, arc.from, arc.to)).collect();
            return Ok(Self::numerical(quadrature(&pieces, &parameter(), self.ground.budget)?));
        };
        answer.result = answer.result.map(|result| self.ground.without(&self.name).short(&result)).transpose()?;
        Ok(answer)
    }

    /// The finite singular points, with at least all that lie in the path's disc.
    fn members_near(&self, points: &Points, path: &Path) -> Result<Option<Vec<(Expr, Singularity)>>, Stop> {
        let ((centre, radius), mut members) = (path.disc(), Vec::new());
        for family in points.families.iter().filter(|family| family.at != Place::Infinity) {
            let Family { at: Place::Finite(value), indices, when, kind: Some(kind) } = family else { return Ok(None) };
            if indices.is_empty() && *when == Condition::TRUE {
                members.push((value.clone(), *kind));
                continue;
            }
            let Some(range) =
                Progression::of(family).map(|own| own.near(&centre, &radius, &self.ground)).transpose()?.flatten()
            else {
                let is_far =
                    self.ground.with_integers(indices).given(when).proves(&abs(value - &centre).above(&radius))?;
                if is_far { continue } else { return Ok(None) }
            };
            for number in range.map(int) {
                let Some(is_member) = self.ground.decide(&when.substitute(&[(indices[0].clone(), number.clone())]))?
                else {
                    return Ok(None);
                };
                members.extend(is_member.then(|| (at(value, &indices[0], &number), *kind)));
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
    ) -> Result<Option<Quantity>, Stop> {
        let z = self.variable();
        let mut windings = Vec::new();
        for (point, _) in near {
            let is_clear = self.ground.proves(&!path.passes(point))?;
            let Some(winding) = is_clear
                .then(|| self.ground.normal(&path.winding(point)))
                .transpose()?
                .filter(|count| count.as_integer().is_some())
            else {
                return Ok(None);
            };
            windings.push(winding);
        }
        let is_isolated = |kind: &Singularity| *kind <= Singularity::Essential;
        let mut weighted: Vec<(Option<&Expr>, Expr)> = Vec::new();
        let mut working = Vec::new();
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
            working.push("the circle encloses the cuts, so the residues outside it are used".to_string());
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
                self.raw_residue(point)?.result.map(|residue| self.ground.normal(&residue)).transpose()?
            else {
                return Ok(None);
            };
            let place = point.map_or("infinity".to_string(), Expr::to_string);
            working.push(format!("the residue at {place} is {residue}, with the weight {weight}"));
            terms.push(two_pi_i() * weight * residue);
        }
        working.extend(terms.is_empty().then(|| "the path encloses no singular point and meets no cut".to_string()));
        Ok(Some(Quantity { working, ..Quantity::of(Expr::sum(terms)) }))
    }

    /// For a circle around every finite singular point, even those with no closed form or with no end.
    fn by_residue_at_infinity(&self, path: &Path, points: &Points) -> Result<Option<Quantity>, Stop> {
        let Path::Circle { centre, radius } = path else { return Ok(None) };
        for family in &points.families {
            let is_inside = match &family.at {
                Place::Infinity => family.kind.is_some_and(|kind| kind <= Singularity::Essential),
                Place::Finite(value) => self
                    .ground
                    .with_integers(&family.indices)
                    .given(&family.when)
                    .proves(&abs(value - centre).below(radius))?,
                Place::Root { digits, .. } => {
                    let part = |text: &Option<String>| {
                        text.as_deref().and_then(read_decimal).map_or_else(|| int(0), Expr::number)
                    };
                    let near = part(&digits.real) + i() * part(&digits.imaginary);
                    self.ground.proves(&(abs(&near - centre) + abs(near) / 1_000_000_000).below(radius))?
                }
            };
            if !is_inside {
                return Ok(None);
            }
        }
        let is_clear = self.has_no_cut(&abs(self.variable() - centre).compare(Relation::AtLeast, radius))?;
        let Some(residue) = is_clear.then(|| self.raw_residue(None)).transpose()?.and_then(|answer| answer.result)
        else {
            return Ok(None);
        };
        let working =
            vec![format!("the circle encloses every finite singular point, and the residue at infinity is {residue}")];
        Ok(Some(Quantity { working, ..Quantity::of(-two_pi_i() * residue) }))
    }

    /// The integrand as a function of an arc's parameter.
    fn pulled_back(&self, arc: &Arc) -> Self {
        let (name, change) = (parameter(), [(self.name.clone(), arc.place.clone())]);
        let speed = derivative(&arc.place, &name, false).unwrap_or_else(|| int(0));
        Subject {
            expr: self.expr.substitute(&change) * speed,
            domain: self.domain.substitute(&change),
            name,
            ground: self.ground.clone(),
        }
    }

    /// By an antiderivative in the plane, taken apart where the path crosses its cuts; or else arc by arc as real integrals.
    fn piece_by_piece(&self, path: &Path) -> Result<Option<Quantity>, Stop> {
        let formal = self.formal(false)?;
        let (mut answer, mut terms) = (Quantity::default(), Vec::new());
        answer.working.extend(
            formal.iter().map(|formal| format!("the derivative of {} is proved to be the integrand", formal.expr)),
        );
        for arc in path.arcs() {
            let (low, high) = (End::At(arc.from.clone()), End::At(arc.to.clone()));
            let along = self.pulled_back(&arc).within(&low, &high);
            let composed = formal
                .as_ref()
                .map(|formal| Formal { expr: at(&formal.expr, &self.name, &arc.place), is_smooth: false });
            let (value, mut discontinuities) =
                match composed.map(|composed| along.add_pieces(&composed, &low, &high)).transpose()?.flatten() {
                    Some(Sum::Finite(value, discontinuities)) => (value, discontinuities),
                    Some(Sum::Divergent(_)) => {
                        return Ok(Some(Quantity::none("the integral diverges at a singular point on the path")));
                    }
                    None => match along.integral(&low, &high)? {
                        Quantity { result: Some(value), valid: None, .. } => (value, Vec::new()),
                        _ => return Ok(None),
                    },
                };
            discontinuities.extend(path.is_closed().then_some(arc.to));
            for place in discontinuities.iter().map(|t| at(&arc.place, &parameter(), t)) {
                if !self.has_no_cut(&self.variable().equals(&place))? {
                    answer.remarks.push(format!(
                        "the path crosses a cut at {} = {}",
                        self.name,
                        self.ground.short(&place)?
                    ));
                }
            }
            terms.push(value);
        }
        let value = Expr::sum(terms);
        let valid = self.needs(&formal.iter().map(|formal| &formal.expr).chain([&value]).collect::<Vec<_>>())?;
        Ok(Some(Quantity { result: Some(value), valid, ..answer }))
    }
}
