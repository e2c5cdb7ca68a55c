//! The singular points of a function, each with its kind.

mod germ;
mod growth;
mod residue;

use super::Subject;
use super::limit::Limit;
use super::solve::{Progression, is_member};
use crate::algebra::Field;
use crate::expr::Function::*;
use crate::expr::*;
use crate::normal::factored;
use crate::outcome::{Attempt, Gap, Place, PointFamily, Points, Singularity};
use crate::regions::{Context, join_branches};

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
    /// The expressions at whose zeros the function may be singular.
    pub fn critical_expressions(&self) -> Vec<Expr> {
        let mut found = Vec::new();
        for atom in self.domain.atoms() {
            if let Condition::Compare(left, Relation::Unequal, right) = atom {
                found.push(left - right);
            }
        }
        let mut pending = vec![self.expr.clone()];
        while let Some(expr) = pending.pop() {
            for part in expr.subexpressions() {
                match part.kind() {
                    Kind::Power(base, power) if power.as_integer().is_none() => found.push(base.clone()),
                    Kind::Call(function, arguments) => match function.cut() {
                        Some(cut) => found.extend(cut.ends.iter().map(|end| &arguments[0] - cut.point(*end))),
                        None => pending.extend(function.definition(arguments).filter(|_| function.is_multivalued())),
                    },
                    _ => {}
                }
            }
        }
        found.retain(|expr| self.varies(expr));
        found.sort_by_cached_key(|expr| (expr.size(), expr.clone()));
        found.dedup();
        found
    }

    pub fn singularities(&self) -> Attempt<Points> {
        let free = self.anywhere();
        let mut points = free.singular_points()?;
        free.keep_reachable(&mut points)?;
        let allowed = self.context.on(&self.name);
        if allowed != Condition::TRUE {
            self.keep_allowed_roots(&mut points)?;
        }
        for list in [&mut points.families, &mut points.unclassified] {
            for family in list.iter_mut() {
                if let Place::Finite(value) = &family.at {
                    let value = self.tidy(value, family)?;
                    if allowed != Condition::TRUE {
                        let condition = family.when.and(&allowed.at(&self.name, &value));
                        family.when =
                            self.context.without(&self.name).with_integers(&family.indices).describe(&condition)?;
                    }
                    family.at = Place::Finite(value);
                }
            }
            list.retain(|family| {
                family.when != Condition::FALSE && (family.at != Place::Infinity || allowed == Condition::TRUE)
            });
            self.name_indices(list);
        }
        Ok(points)
    }

    /// A root that is known by its digits cannot be put into the assumptions, so its equation is solved under them.
    fn keep_allowed_roots(&self, points: &mut Points) -> Attempt<()> {
        let mut solved = Vec::new();
        for family in std::mem::take(&mut points.families) {
            match &family.at {
                Place::Root { equation, .. } if solved.contains(equation) => {}
                Place::Root { equation, .. } => {
                    let roots = self.with(equation.clone()).zeros()?;
                    points
                        .families
                        .extend(roots.families.into_iter().map(|root| PointFamily { kind: family.kind, ..root }));
                    points.left_over.extend(roots.left_over);
                    solved.push(equation.clone());
                }
                _ => points.families.push(family),
            }
        }
        Ok(())
    }

    pub fn singular_points(&self) -> Attempt<Points> {
        let mut points = Points::default();
        let is_rough = |part: &Expr| {
            self.varies(part)
                && (matches!(part.family(), Some(Family::Part | Family::Angle)) || part.function() == Some(Imr))
        };
        if self.expr.contains(is_rough) {
            return Ok(Points { region: Some(Condition::TRUE), ..points });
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
        let is_open = !points.is_complete();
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
            for part in parts {
                // Points that were not found may gather at an essential one.
                match is_open && part.kind >= Some(Singularity::Essential) && self.has_waves() {
                    true => points.unclassified.push(PointFamily { kind: None, ..part }),
                    false => found.push(part),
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

    fn has_waves(&self) -> bool {
        let is_wave = |part: &Expr| part.wave_exponent().is_some() || self.varies(&part.split_exponent().1);
        self.expr.contains(|part| self.varies(part) && is_wave(part))
    }

    fn is_covered(&self, family: &PointFamily, clusters: &[PointFamily]) -> Attempt<bool> {
        let Some(value) = family.value() else { return Ok(false) };
        let context = self.context.with_integers(&family.indices).given(&family.when);
        for cluster in self.merge(clusters.iter().filter(|cluster| cluster.value().is_some()).cloned().collect())? {
            // The cluster's own index gets a name that the family cannot have.
            let change: Vec<(Name, Expr)> =
                cluster.indices.iter().map(|index| (index.clone(), Expr::variable(format!("{index}'")))).collect();
            let indices = change.iter().filter_map(|(_, new)| new.as_variable().cloned()).collect();
            let at = cluster.value().map_or(Place::Infinity, |own| Place::Finite(own.substitute(&change)));
            if is_member(
                &context,
                value,
                &PointFamily { at, indices, when: cluster.when.substitute(&change), kind: None },
            )? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn kind_at(&self, place: &Place) -> Attempt<Option<Singularity>> {
        match place {
            Place::Infinity => self.classify(None, true),
            Place::Finite(point) => {
                let point = point.substitute(&self.context.pinned());
                let defined = self.domain.at(&self.name, &point);
                match self.context.decide(&defined)?.decided() {
                    Ok(is_defined) => self.classify(Some(&point), is_defined),
                    // Whether it has a value matters only where it has a limit.
                    Err(_) => match self.context.optional(self.classify(Some(&point), false))?.flatten() {
                        Some(kind) if kind > Singularity::Removable => Ok(Some(kind)),
                        _ => self.classify(Some(&point), self.context.ask(&defined)?),
                    },
                }
            }
            Place::Root { equation, .. } => self.kind_at_root(equation),
        }
    }

    /// At a root of an irreducible polynomial, for a rational function times exponentials of polynomials.
    fn kind_at_root(&self, equation: &Expr) -> Attempt<Option<Singularity>> {
        let mut order = 0;
        for factor in factored(&self.expr, &self.context.budget)?.factors() {
            let (base, power) = factor.split_exponent();
            let inner = base.argument_of(Exp).unwrap_or(&base);
            let polynomial = self.context.read_polynomial(inner, &self.name)?;
            let is_rational = polynomial.is_some_and(|own| {
                inner != &base || own.0.iter().all(|c| c.as_number().is_some()) || own.degree() == 0
            });
            let count = power
                .as_integer()
                .and_then(|count| count.to_i64())
                .filter(|_| is_rational || !self.varies(factor))
                .ok_or(Gap::NoSeries)?;
            order -= if self.context.collect(&base / equation)?.as_number().is_some() { count } else { 0 };
        }
        let is_rational = self
            .context
            .read_polynomial(equation, &self.name)?
            .is_some_and(|own| own.0.iter().all(|c| c.as_number().is_some()));
        is_rational
            .then(|| {
                Some(
                    u32::try_from(order)
                        .ok()
                        .filter(|order| *order > 0)
                        .map_or(Singularity::Removable, Singularity::Pole),
                )
            })
            .ok_or(Gap::NoSeries.into())
    }

    /// The singular parts of a family, each of one kind, and the parts whose kind was not found.
    fn classify_family(&self, family: &PointFamily) -> Attempt<(Vec<PointFamily>, Vec<PointFamily>)> {
        let context = self.context.with_integers(&family.indices);
        let names =
            self.context.names(&[&self.expr]).into_iter().chain(self.domain.variables()).chain(family.indices.clone());
        let parameters = names.filter(|name| *name != self.name).collect();
        let branches =
            context.given(&family.when).split(parameters, &|context| self.under(context).kind_at(&family.at))?;
        let (mut found, mut unclassified) = (Vec::new(), Vec::new());
        for (when, kind) in join_branches(&context.given(&family.when), branches)? {
            let part = PointFamily { when: family.when.and(&when), ..family.clone() };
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
            let along = Subject {
                expr: value.clone(),
                domain: Condition::TRUE,
                name: index.clone(),
                context: context.given(&when),
            };
            let limit = match Progression::of(family) {
                _ if when == Condition::FALSE => continue,
                _ if when.variables().contains(index) => None,
                Some(_) => Some(Limit::Unbounded),
                None => self.context.optional(along.limit_along(None, &int(side)))?,
            };
            let cluster = match (limit, on_parameters(&when, &others)) {
                (Some(Limit::Finite(at)), _) => {
                    PointFamily { at: Place::Finite(context.normal(&at)?), indices: others, when, kind: None }
                }
                (Some(Limit::Unbounded), Some(when)) => PointFamily { when, ..PointFamily::single(Place::Infinity) },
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
