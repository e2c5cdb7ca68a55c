//! Residues.

use super::{Subject, at};
use crate::base::{Stop, unless_limited};
use crate::branches::branching_arguments;
use crate::calculus::derivative::derivative;
use crate::calculus::series::{Expander, Snag, has_log, unless_snagged};
use crate::expr::{Condition, Expr, abs, int, ratio};
use crate::outcome::{Place, Quantity, Singularity};

const MOST_DOUBTS: usize = 3;
const NOT_FOUND: &str = "no closed form of the residue was found";

/// A reason that holds only for some values of the parameters.
fn provided(reason: &str, condition: &Condition) -> String {
    if *condition == Condition::TRUE { reason.into() } else { format!("where {condition}, {reason}") }
}

impl Subject<'_> {
    /// At a point, or at infinity.
    pub fn residue(&self, point: Option<&Expr>) -> Result<Quantity, Stop> {
        let (mut free, mut needs) = (self.anywhere(), Condition::TRUE);
        // The general case has every doubtful coefficient nonzero.
        for _ in 0..MOST_DOUBTS {
            let Err(Snag::Doubt(coefficient)) =
                Expander::along(&free.ground, &self.name, point, &int(1)).series(&self.expr, 0)
            else {
                break;
            };
            let need = free.ground.plain(&coefficient.differs_from(0))?;
            (free.ground, needs) = (free.ground.given(&need), needs.and(&need));
        }
        let mut answer = free.raw_residue(point)?;
        answer.reason = answer.reason.map(|reason| provided(&reason, &needs));
        answer.result = answer.result.map(|result| free.ground.short(&result)).transpose()?;
        Ok(Quantity { valid: (needs != Condition::TRUE && answer.result.is_some()).then_some(needs), ..answer })
    }

    pub fn raw_residue(&self, point: Option<&Expr>) -> Result<Quantity, Stop> {
        let mut expander = Expander::along(&self.ground, &self.name, point, &int(1));
        let series = match expander.series(&self.expr, (if point.is_some() { -1 } else { 3 }, 2)) {
            Ok(series) => Some(series),
            Err(Snag::Stop(stop)) => return Err(stop),
            Err(Snag::Doubt(coefficient)) => {
                return Ok(Quantity::none(format!("{NOT_FOUND}: it depends on whether {coefficient} = 0")));
            }
            Err(_) => None,
        };
        if derivative(&self.expr, &self.name, false).is_none() {
            return Ok(Quantity::none(format!("no residue was found, as this depends on conj({})", self.name)));
        }
        // A series that broke off may not have reached the cuts.
        if expander.has_met_cut || series.is_none() {
            if let Some(Some(Singularity::Branch(_))) = unless_snagged(self.classify(point, true))? {
                return Ok(Quantity::none(
                    "there is no residue at a branch point: no circle around it closes on one sheet",
                ));
            }
            let offset = point.map_or_else(|| self.variable().recip(), |point| self.variable() - point);
            if !self.has_no_cut(&abs(&offset).below(ratio(1, 1000)).and(&offset.differs_from(0)))? {
                return Ok(Quantity::none("no residue was found, as a cut may run through the point"));
            }
        }
        match series.map(|series| if point.is_some() { series.coefficient(-1) } else { -series.coefficient(1) }) {
            Some(residue) if !has_log(&residue) => Ok(Quantity::of(residue)),
            Some(_) => Ok(Quantity::none(NOT_FOUND)),
            None => self.essential_residue(point),
        }
    }

    /// Whether the function is proved to have no jump in a region.
    pub fn has_no_cut(&self, region: &Condition) -> Result<bool, Stop> {
        if branching_arguments(&self.expr).iter().all(|argument| !self.varies(argument)) {
            return Ok(true);
        }
        let cuts = unless_limited(self.ground.promise(self.domain.clone()).cuts(
            &self.expr,
            &self.name,
            &self.ground.budget.share(4),
        ))?;
        cuts.map_or(Ok(false), |cuts| self.ground.given(region).given(&self.domain).proves(&!cuts.holds))
    }

    /// Term by term. For a term with one essential point, all its residues on the sphere sum to zero.
    fn essential_residue(&self, point: Option<&Expr>) -> Result<Quantity, Stop> {
        let points = self.singular_points()?;
        let is_here = |place: &Place| match (place, point) {
            (Place::Finite(value), Some(point)) => {
                self.ground.is_zero(&(value - point)).map(|is_zero| is_zero == Some(true))
            }
            (Place::Infinity, None) => Ok(true),
            _ => Ok(false),
        };
        let mut others = Vec::new();
        for family in &points.families {
            let is_member = point.map_or(Ok(false), |point| self.ground.is_member(point, family))?;
            if family.kind == Some(Singularity::Cluster) && (is_member || is_here(&family.at)?) {
                let reason =
                    "there is no residue at a cluster point: other singular points lie in every disc around it";
                return Ok(Quantity::none(provided(reason, if is_member { &Condition::TRUE } else { &family.when })));
            }
            if !is_here(&family.at)? && family.at != Place::Infinity {
                others.push(family);
            }
        }
        let mirrored = at(&self.expr, &self.name, &(point.map_or_else(|| int(0), |point| 2 * point) - self.variable()));
        if points.is_complete() && self.ground.given(&self.domain).proves(&mirrored.equals(&self.expr))? {
            // An even function has no odd term.
            return Ok(Quantity::of(int(0)));
        }
        if self.expr.terms().len() > 1 {
            let residues = self
                .expr
                .terms()
                .iter()
                .map(|term| self.with(term.clone()).raw_residue(point))
                .collect::<Result<Vec<_>, _>>()?;
            let sum = residues.into_iter().map(|residue| residue.result).collect::<Option<Vec<_>>>().map(Expr::sum);
            return Ok(sum.map_or_else(|| Quantity::none(NOT_FOUND), Quantity::of));
        }
        let is_tame = |kind| matches!(kind, Some(Singularity::Removable | Singularity::Pole(_)));
        let far = points.families.iter().find(|family| family.at == Place::Infinity).filter(|_| point.is_some());
        let is_finite = points.is_complete()
            && others.iter().copied().chain(far).all(|family| is_tame(family.kind) && family.indices.is_empty());
        if !is_finite
            || others.iter().any(|family| family.value().is_none() || family.when != Condition::TRUE)
            || !self.has_no_cut(&Condition::TRUE)?
        {
            return Ok(Quantity::none(NOT_FOUND));
        }
        let mut sum = int(0);
        for place in others.iter().map(|family| family.value()).chain(point.map(|_| None)) {
            let Some(residue) = self.raw_residue(place)?.result else { return Ok(Quantity::none(NOT_FOUND)) };
            sum = sum - residue;
        }
        Ok(Quantity::of(sum))
    }
}
