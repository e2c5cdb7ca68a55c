//! The singular points of a function, each with its kind.

mod germ;
mod growth;
mod residue;

use super::limit::Limit;
use super::series::{Snag, unless_snagged};
use super::solve::Progression;
use super::{Subject, at};
use crate::base::Stop;
use crate::expr::Function::*;
use crate::expr::*;
use crate::expr::{Axis, Cut};
use crate::normal::factored;
use crate::outcome::{Family, Place, Points, Singularity};

/// Members of a family with indices up to this size may be of their own kind.
const FURTHEST_EXCEPTION: i64 = 4;
const MOST_SPLITS: usize = 3;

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

impl Subject<'_> {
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
                        Some(Cut { axis, ends }) => {
                            let unit = if axis == Axis::Real { int(1) } else { i() };
                            found.extend(ends.iter().map(|end| &arguments[0] - &unit * *end));
                        }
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

    pub fn singularities(&self) -> Result<Points, Stop> {
        let needs = self.nonzero_bases()?.unwrap_or(Condition::TRUE);
        let free = Self { ground: self.ground.without(&self.name).given(&needs), ..self.clone() };
        let mut points = free.singular_points()?;
        free.keep_reachable(&mut points)?;
        points.left_over.extend((needs != Condition::TRUE).then(|| self.ground.plain(&!needs.clone())).transpose()?);
        let allowed = self.ground.on(&self.name);
        if allowed != Condition::TRUE {
            self.keep_allowed_roots(&mut points)?;
        }
        for list in [&mut points.families, &mut points.unclassified] {
            for family in list.iter_mut() {
                family.when = family.when.and(&needs);
                if let Place::Finite(value) = &family.at {
                    let value = self.tidy(value, family)?;
                    if allowed != Condition::TRUE {
                        let condition = family.when.and(&self.condition_at(&allowed, &value));
                        family.when =
                            self.ground.without(&self.name).with_integers(&family.indices).plain(&condition)?;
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
    fn keep_allowed_roots(&self, points: &mut Points) -> Result<(), Stop> {
        let mut solved = Vec::new();
        for family in std::mem::take(&mut points.families) {
            match &family.at {
                Place::Root { equation, .. } if solved.contains(equation) => {}
                Place::Root { equation, .. } => {
                    let roots = self.with(equation.clone()).zeros()?;
                    points.families.extend(roots.families.into_iter().map(|root| Family { kind: family.kind, ..root }));
                    points.left_over.extend(roots.left_over);
                    solved.push(equation.clone());
                }
                _ => points.families.push(family),
            }
        }
        Ok(())
    }

    pub fn singular_points(&self) -> Result<Points, Stop> {
        let mut points = Points::default();
        let is_rough = |part: &Expr| {
            self.varies(part)
                && matches!(part.kind(), Kind::Call(Re | Im | Abs | Arg | Conj | Sign | Atan2 | Surd | Imr, _))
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
        let (mut singles, families): (Vec<Family>, Vec<Family>) =
            candidates.into_iter().partition(|family| family.indices.is_empty());
        let (mut found, mut clusters) = (Vec::new(), Vec::new());
        // Wider families come first, since narrower ones may be their cluster points.
        for family in families.into_iter().rev() {
            if !self.is_covered(&family, &clusters)? {
                let before = found.len();
                self.classify_family(family, MOST_SPLITS, (&mut found, &mut singles), &mut points)?;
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
        let (far, near): (Vec<Family>, Vec<Family>) =
            clusters.into_iter().partition(|family| family.at == Place::Infinity);
        let gathers = self.ground.plain(&Condition::any(far.into_iter().map(|family| family.when)))?;
        let infinity =
            |when: Condition| (when != Condition::FALSE).then(|| Family { when, ..Family::single(Place::Infinity) });
        for single in self.merge(singles)?.into_iter().chain(infinity(self.ground.plain(&!gathers.clone())?)) {
            if self.is_covered(&single, &near)? {
                continue;
            }
            match self.kind_of(&single)? {
                // Points that were not found may gather at an essential one.
                Some(Some(kind))
                    if !is_open
                        || matches!(kind, Singularity::Removable | Singularity::Pole(_))
                        || !self.has_waves() =>
                {
                    found.push(Family { kind: Some(kind), ..single })
                }
                Some(None) => {}
                _ => points.unclassified.push(single),
            }
        }
        found.extend(self.merge(near)?);
        found.extend(infinity(gathers).map(|family| Family { kind: Some(Singularity::Cluster), ..family }));
        found.sort_by_key(|family| {
            (family.at == Place::Infinity, family.kind == Some(Singularity::Cluster), family.indices.len())
        });
        Ok(Points { families: found, ..points })
    }

    fn has_waves(&self) -> bool {
        let is_wave = |part: &Expr| part.wave_exponent().is_some() || self.varies(&part.split_exponent().1);
        self.expr.contains(|part| self.varies(part) && is_wave(part))
    }

    fn is_covered(&self, family: &Family, clusters: &[Family]) -> Result<bool, Stop> {
        let Some(value) = family.value() else { return Ok(false) };
        let ground = self.ground.with_integers(&family.indices).given(&family.when);
        for cluster in self.merge(clusters.iter().filter(|cluster| cluster.value().is_some()).cloned().collect())? {
            // The cluster's own index gets a name that the family cannot have.
            let change: Vec<(Name, Expr)> =
                cluster.indices.iter().map(|index| (index.clone(), Expr::variable(format!("{index}'")))).collect();
            let indices = change.iter().filter_map(|(_, new)| new.as_variable().cloned()).collect();
            let at = cluster.value().map_or(Place::Infinity, |own| Place::Finite(own.substitute(&change)));
            if ground.is_member(value, &Family { at, indices, when: cluster.when.substitute(&change), kind: None })? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn germ_at(&self, family: &Family) -> Result<Option<Singularity>, Snag> {
        let local = Subject { ground: self.ground.with_integers(&family.indices).given(&family.when), ..self.clone() };
        match &family.at {
            Place::Infinity => local.classify(None, true),
            Place::Finite(point) => {
                let defined = local.ground.decide(&self.condition_at(&self.domain, point))?;
                match local.classify(Some(point), defined.unwrap_or(false))? {
                    Some(Singularity::Removable) if defined.is_none() => Err(Snag::Unsupported),
                    kind => Ok(kind),
                }
            }
            Place::Root { equation, .. } => self.kind_at_root(equation),
        }
    }

    /// At a root of an irreducible polynomial, for a rational function times exponentials of polynomials.
    fn kind_at_root(&self, equation: &Expr) -> Result<Option<Singularity>, Snag> {
        let mut order = 0;
        for factor in factored(&self.expr, self.ground.budget)?.factors() {
            let (base, power) = factor.split_exponent();
            let inner = base.argument_of(Exp).unwrap_or(&base);
            let polynomial = self.ground.read_polynomial(inner, &self.name)?;
            let is_rational = polynomial.is_some_and(|own| {
                inner != &base || own.0.iter().all(|c| c.as_number().is_some()) || own.degree() == 0
            });
            let count = power
                .as_integer()
                .and_then(|count| count.to_i64())
                .filter(|_| is_rational || !self.varies(factor))
                .ok_or(Snag::Unsupported)?;
            order -= if self.ground.collect(&base / equation)?.as_number().is_some() { count } else { 0 };
        }
        let is_rational = self
            .ground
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
            .ok_or(Snag::Unsupported)
    }

    /// None if it was not found.
    fn kind_of(&self, family: &Family) -> Result<Option<Option<Singularity>>, Stop> {
        unless_snagged(self.germ_at(family))
    }

    /// A family whose members differ is split: a few members go their own way, or the even part from the odd.
    fn classify_family(
        &self,
        family: Family,
        splits: usize,
        (found, singles): (&mut Vec<Family>, &mut Vec<Family>),
        points: &mut Points,
    ) -> Result<(), Stop> {
        let doubt = match self.germ_at(&family) {
            Ok(kind) => {
                found.extend(kind.map(|kind| Family { kind: Some(kind), ..family }));
                return Ok(());
            }
            Err(Snag::Stop(stop)) => return Err(stop),
            Err(Snag::Doubt(coefficient)) => Some(coefficient),
            Err(_) => None,
        };
        let ([index], Some(value), Some(doubt), 1..) = (&family.indices[..], family.value(), doubt, splits) else {
            points.unclassified.push(family);
            return Ok(());
        };
        let n = Expr::variable(index.clone());
        let mut exceptions = Vec::new();
        for number in (-FURTHEST_EXCEPTION..=FURTHEST_EXCEPTION).map(int) {
            let is_special = family.when.and(&!doubt.differs_from(0)).substitute(&[(index.clone(), number.clone())]);
            exceptions.extend(self.ground.proves(&is_special)?.then_some(number));
        }
        let mut parts = Vec::new();
        if (1..=FURTHEST_EXCEPTION as usize - 1).contains(&exceptions.len()) {
            singles.extend(exceptions.iter().map(|number| Family::single(Place::Finite(at(value, index, number)))));
            let others = Condition::all(exceptions.iter().map(|number| n.differs_from(number)));
            parts.push(Family { when: family.when.and(&others), ..family.clone() });
        } else {
            for number in [2 * &n, 2 * &n + 1] {
                let when = self
                    .ground
                    .with_integers(&family.indices)
                    .plain(&family.when.substitute(&[(index.clone(), number.clone())]))?;
                parts.push(Family { at: Place::Finite(at(value, index, &number)), when, ..family.clone() });
            }
        }
        let before = (found.len(), singles.len(), points.unclassified.len());
        let is_by_parity = parts.len() > 1;
        for part in parts {
            self.classify_family(part, splits - 1, (found, singles), points)?;
            // A split that settles nothing is taken back.
            if is_by_parity
                && (found.len(), singles.len()) == (before.0, before.1)
                && points.unclassified.len() > before.2
            {
                points.unclassified.truncate(before.2);
                points.unclassified.push(family);
                break;
            }
        }
        Ok(())
    }

    /// The limits of a family as each index runs off in each direction that its condition allows.
    fn add_clusters(&self, family: &Family, clusters: &mut Vec<Family>, points: &mut Points) -> Result<(), Stop> {
        let Some(value) = family.value() else { return Ok(()) };
        for (index, side) in family.indices.iter().flat_map(|index| [(index, 1), (index, -1)]) {
            let others: Vec<Name> = family.indices.iter().filter(|other| *other != index).cloned().collect();
            let ground = self.ground.with_integers(&family.indices);
            let far = ground.given(&(Expr::variable(index.clone()) * side).above(1000));
            let when = far.plain(&family.when)?;
            let along = Subject {
                expr: value.clone(),
                domain: Condition::TRUE,
                name: index.clone(),
                ground: ground.given(&when),
            };
            let limit = match Progression::of(family) {
                _ if when == Condition::FALSE => continue,
                _ if when.variables().contains(index) => None,
                Some(_) => Some(Limit::Unbounded),
                None => unless_snagged(along.limit_along(None, &int(side)))?,
            };
            let cluster = match (limit, on_parameters(&when, &others)) {
                (Some(Limit::Finite(at)), _) => {
                    Family { at: Place::Finite(ground.normal(&at)?), indices: others, when, kind: None }
                }
                (Some(Limit::Unbounded), Some(when)) => Family { when, ..Family::single(Place::Infinity) },
                _ => {
                    points.unclassified.push(Family::single(Place::Infinity));
                    continue;
                }
            };
            let cluster = Family { kind: Some(Singularity::Cluster), ..cluster };
            if !clusters.contains(&cluster) {
                self.add_clusters(&cluster, clusters, points)?;
                clusters.push(cluster);
            }
        }
        Ok(())
    }
}
