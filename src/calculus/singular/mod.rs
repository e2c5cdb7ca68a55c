//! The singular points of a function, each with its kind.

mod germ;

mod residue;

use super::Subject;
use super::derivative::directional;
use super::limit::{Limit, Ray};
use super::solve::{Progression, by_members, is_member, members};
use crate::base::Effort;
use crate::expr::Function::*;
use crate::expr::*;
use crate::outcome::{Attempt, Gap, Place, PointFamily, Points, Singularity, Technique};
use crate::regions::{Context, find_witness};
use germ::has_no_zero_near;

pub use germ::classify;
pub use residue::{members_within, residue, residue_of_series, residue_with_working, residues};

/// What a family's condition asks of the parameters. None if that depends on its indices.
fn on_parameters(when: &Condition, indices: &[Name]) -> Option<Condition> {
    let mut kept = Vec::new();
    for part in when.conjuncts() {
        let (own, outer): (Vec<Name>, Vec<Name>) =
            part.variables().into_iter().partition(|name| indices.contains(name));
        match (&own[..], &outer[..]) {
            ([], _) => kept.push(part.clone()),
            (_, []) => {}
            _ => return None,
        }
    }
    Some(Condition::all(kept))
}

impl Subject {
    pub fn singularities(&self) -> Attempt<Points> {
        let free = self.anywhere();
        let mut points = free.singular_points()?;
        free.keep_reachable(&mut points)?;
        let allowed = self.context.on(&self.name);
        for list in [&mut points.families, &mut points.unclassified] {
            for family in list.iter_mut().filter(|_| allowed != Condition::TRUE) {
                let condition =
                    family.value().map_or(Condition::FALSE, |value| family.when.and(&allowed.at(&self.name, value)));
                family.when = free.context.with_integers(&family.indices).describe(&condition)?;
            }
            list.retain(|family| family.when != Condition::FALSE);
            *list = list
                .iter()
                .map(|family| Ok(members(self, family)?.unwrap_or_else(|| vec![family.clone()])))
                .collect::<Attempt<Vec<_>>>()?
                .concat();
        }
        self.context.note(&mut points.remarks, || {
            match Condition::any(self.critical_expressions().iter().map(|own| own.equals(0))) {
                Condition::Constant(false) => Technique::Regular.of(&[]),
                zeros => Technique::Critical.of(&[&zeros]),
            }
        });
        Ok(points)
    }

    /// A function that is proved to break the Cauchy-Riemann equations somewhere has no list of singular points.
    fn rough_points(&self) -> Attempt<Points> {
        if let Some(expr) = self.analytic_form()? {
            return Self { expr, ..self.clone() }.singular_points();
        }
        let [along, across] = [int(1), i()].map(|direction| directional(&self.expr, &self.name, Some(&direction)));
        let (along, across) = along.zip(across).ok_or(Gap::NoMethod)?;
        let fails = self.context.assumptions.and(&self.domain).and(&across.differs_from(i() * along));
        let names = Vec::from_iter(&fails.variables() | &self.expr.variables());
        find_witness(&fails, &names, &[], &self.context.budget.share(Effort::Question))?.ok_or(Gap::NoMethod)?;
        Ok(Points { region: Some(Condition::TRUE), ..Points::default() })
    }

    /// Whether it is proved that no other singular point lies near one, whether or not those were all found.
    fn is_isolated(&self, family: &PointFamily) -> Attempt<bool> {
        let local = Self { context: self.context.with_integers(&family.indices).given(&family.when), ..self.clone() };
        self.critical_expressions()
            .iter()
            .try_fold(true, |all, critical| Ok(all && has_no_zero_near(&local, critical, family.value())?))
    }

    pub fn singular_points(&self) -> Attempt<Points> {
        let mut points = Points::default();
        let is_rough = |part: &Expr| {
            self.varies(part)
                && (matches!(part.family(), Some(Family::Part | Family::Angle)) || part.function() == Some(Imr))
        };
        if self.expr.contains(is_rough) {
            return self.rough_points();
        }
        let mut candidates = Vec::new();
        for critical in self.critical_expressions() {
            let zeros = self.with(critical).zeros()?;
            points.left_over.extend(zeros.left_over.into_iter().chain(zeros.region));
            candidates.extend(zeros.families);
        }
        let candidates = self.merge(candidates)?;
        let (mut singles, families): (Vec<PointFamily>, Vec<PointFamily>) =
            candidates.into_iter().partition(|family| family.indices.is_empty());
        let (mut found, mut clusters) = (Vec::new(), Vec::new());
        // Wider families come first, since narrower ones may be their cluster points.
        for family in families.into_iter().rev() {
            if !self.is_covered(&family, &clusters)? {
                let before = found.len();
                let (parts, unclassified) = self.classify_family(&family)?;
                points.unclassified.extend(unclassified);
                found.extend(parts.iter().filter(|part| !part.indices.is_empty()).cloned());
                singles.extend(
                    parts
                        .into_iter()
                        .filter(|part| part.indices.is_empty())
                        .map(|part| PointFamily { kind: None, ..part }),
                );
                for family in found[before..].iter().filter(|family| family.kind != Some(Singularity::Removable)) {
                    self.add_clusters(family, &mut clusters, &mut points)?;
                }
            }
        }
        let mut kinds: Vec<_> = found.iter().map(|family| family.kind).collect();
        kinds.sort();
        kinds.dedup();
        let of_kind = |kind| self.merge(found.iter().filter(|family| family.kind == kind).cloned().collect());
        let mut found = kinds.into_iter().map(of_kind).collect::<Result<Vec<_>, _>>()?.concat();

        let (far, near): (Vec<PointFamily>, Vec<PointFamily>) =
            clusters.into_iter().partition(|family| family.at == Place::Infinity);
        let gathers = self.context.describe(&Condition::any(far.into_iter().map(|family| family.when)))?;
        let infinity = |when: Condition| {
            (when != Condition::FALSE).then(|| PointFamily { when, ..PointFamily::single(Place::Infinity) })
        };
        for single in self.merge(singles)?.into_iter().chain(infinity(self.context.describe(&!gathers.clone())?)) {
            if self.is_covered(&single, &near)? {
                continue;
            }
            let (parts, unclassified) = self.classify_family(&single)?;
            points.unclassified.extend(unclassified);
            found.extend(parts);
        }
        // Points that were not found, or not classified, may gather at any other.
        if !points.is_complete() {
            for family in std::mem::take(&mut found) {
                match family.kind < Some(Singularity::Essential)
                    || self.context.optional(self.is_isolated(&family))? == Some(true)
                {
                    true => found.push(family),
                    false => points.unclassified.push(PointFamily { kind: None, ..family }),
                }
            }
        }
        found.extend(self.merge(near)?);
        found.extend(infinity(gathers).map(|family| PointFamily { kind: Some(Singularity::Cluster), ..family }));

        found.sort_by_key(|family| {
            (family.at == Place::Infinity, family.kind == Some(Singularity::Cluster), family.indices.len())
        });
        Ok(Points { families: found, ..points })
    }

    fn is_covered(&self, family: &PointFamily, clusters: &[PointFamily]) -> Attempt<bool> {
        let Some(value) = family.value() else { return Ok(false) };
        let context = self.context.with_integers(&family.indices).given(&family.when);
        for cluster in self.merge(clusters.iter().filter(|cluster| cluster.value().is_some()).cloned().collect())? {
            // The cluster's own index gets a name that the family cannot have.
            let change: Vec<(Name, Expr)> =
                cluster.indices.iter().map(|index| (index.clone(), Expr::variable(format!("{index}'")))).collect();
            let indices = change.iter().filter_map(|(_, new)| new.as_variable().cloned()).collect();
            if is_member(&context, value, &PointFamily { indices, ..cluster.substitute(&change) })? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn kind_at(&self, place: &Place) -> Attempt<Option<Singularity>> {
        match place {
            Place::Infinity | Place::Tuple(_) => classify(self, None, true),
            Place::Finite(point) => {
                let point = point.substitute(&self.context.pinned());
                let defined = self.domain.at(&self.name, &point);
                match self.context.decide(&defined)?.decided() {
                    Ok(is_defined) => classify(self, Some(&point), is_defined),
                    // Whether it has a value matters only where it has a limit.
                    Err(_) => match self.context.optional(classify(self, Some(&point), false))?.flatten() {
                        Some(kind) if kind > Singularity::Removable => Ok(Some(kind)),
                        _ => classify(self, Some(&point), self.context.ask(&defined)?),
                    },
                }
            }
        }
    }

    /// The singular parts of a family, each of one kind, and the parts whose kind was not found.
    fn classify_family(&self, family: &PointFamily) -> Attempt<(Vec<PointFamily>, Vec<PointFamily>)> {
        let (mut found, mut unclassified) = (Vec::new(), Vec::new());
        for (part, kind) in by_members(self, family, &|local| local.kind_at(&family.at))? {
            match kind {
                Ok(None) => {}
                Ok(kind) => found.extend(self.merge(vec![PointFamily { kind, ..part }])?),
                Err(_) => unclassified.push(part),
            }
        }
        Ok((found, unclassified))
    }

    /// The limits of a family as each index runs off in each direction that its condition allows.
    fn add_clusters(&self, family: &PointFamily, clusters: &mut Vec<PointFamily>, points: &mut Points) -> Attempt<()> {
        let Some(value) = family.value() else { return Ok(()) };
        for (index, side) in family.indices.iter().flat_map(|index| [(index, 1), (index, -1)]) {
            let others: Vec<Name> = family.indices.iter().filter(|other| *other != index).cloned().collect();
            let context = self.context.with_integers(&family.indices);
            let run = Expr::variable(index.clone()) * side;
            let settled =
                |far: &Context| Ok(Some(far.describe(&family.when)?).filter(|when| !when.variables().contains(index)));
            let when = context.given(&run.above(0)).near(&run.recip(), settled)?.unwrap_or_else(|| family.when.clone());
            let mut along = Ray::new(&context.given(&when), index, None, &int(side));
            let limit = match Progression::of(family) {
                _ if when == Condition::FALSE => continue,
                _ if when.variables().contains(index) => None,
                Some(_) => Some(Limit::Infinite(int(1))),
                None => self.context.optional(along.limit(value))?,
            };
            let cluster = match (limit, on_parameters(&when, &others)) {
                (Some(Limit::Finite(at)), _) => PointFamily::new(context.normal(&at)?, others, when),
                (Some(Limit::Infinite(_)), Some(when)) => PointFamily { when, ..PointFamily::single(Place::Infinity) },
                _ => {
                    points.unclassified.push(PointFamily::single(Place::Infinity));
                    points.unclassified.dedup();
                    continue;
                }
            };
            let cluster = PointFamily { kind: Some(Singularity::Cluster), ..cluster };
            if !clusters.contains(&cluster) {
                self.add_clusters(&cluster, clusters, points)?;
                clusters.push(cluster);
            }
        }
        Ok(())
    }
}
