//! Where an expression really jumps.
//!
//! Every logarithm and root is closed above. Its limit from a cell on which its argument is below the
//! axis is conj(f(conj u)). So each cell gives a formula for the limit at its boundary, and the
//! expression jumps where one of those differs from its value.

use rustc_hash::FxHashMap;

use super::jumps::{Closure, behaviours, describe};
use crate::algebra::Generators;
use crate::base::{Budget, Stop};
use crate::expr::{
    Condition, Cuts, Expr, Function, Kind, Name, Property, Relation, Side, conj, exp, i, im, int, log, pi, re,
    two_pi_i, unwind,
};
use crate::normal::{Run, Tower};
use crate::regions::{Chart, Context, Merit, Partition, opposite, schedule};

/// One piece of a cut.
#[derive(Clone, Debug)]
pub struct Jump {
    pub on: Condition,
    /// The limit from the first side minus the limit from the second; none at a lone point.
    pub size: Option<Expr>,
    pub sides: [Side; 2],
    /// The side from which the expression is continuous, if any.
    pub adheres: Option<Side>,
}

#[derive(Clone, Debug)]
pub struct CutSet {
    pub holds: Condition,
    /// If not, `holds` contains the true set.
    pub exact: bool,
    pub jumps: Vec<Jump>,
    pub limit: Option<Stop>,
}

/// For each logarithm and root, whether its argument is below the real axis.
pub type CutSides = Vec<bool>;

#[derive(Clone, PartialEq)]
pub struct Limits {
    pub is_assumed: bool,
    /// None where the expression is defined by a special value.
    pub sides: Option<CutSides>,
    /// For each way of approach, the limit minus the value, if the formula for it has a value.
    /// Empty off every cut.
    pub gaps: Vec<Option<Expr>>,
}

/// The expression with no cut but those of logarithms and powers.
fn lowered(expr: &Expr) -> Expr {
    let floor = |part: Expr| -unwind(i() * pi() * (1 - 2 * part));
    expr.replace(&|part| match part.kind() {
        _ if !part.has_variables() => Some(part.clone()),
        Kind::Call(Function::Unwind, z) => Some(lowered(&((&z[0] - log(exp(&z[0]))) / two_pi_i()))),
        Kind::Call(function, z) => match function.cuts() {
            Cuts::Nowhere | Cuts::OfSpecial => None,
            Cuts::Lattice => Some(lowered(&(floor(re(&z[0])) + i() * floor(im(&z[0]))))),
            Cuts::Along(_) | Cuts::Inherited => function.definition(z).map(|definition| lowered(&definition)),
        },
        _ => None,
    })
}

/// What is negative on the cut, if this is a logarithm, a root or a special function of something that varies.
fn branching(expr: &Expr) -> Option<Expr> {
    match expr.kind() {
        Kind::Call(Function::Log, arguments) => Some(arguments[0].clone()),
        Kind::Power(base, _) if expr.is_root() => Some(base.clone()),
        _ => expr.as_special().and_then(|(special, order, u)| special.cut_argument(&order, u)),
    }
    .filter(Expr::has_variables)
}

/// The arguments of the logarithms and roots to which an expression comes down. It jumps only where one is on its cut.
pub fn branching_arguments(expr: &Expr) -> Vec<Expr> {
    lowered(expr).subexpressions().iter().filter_map(branching).collect()
}

/// Where a part has a value that its formula lacks, as csgn(u) and 0ᵘ have at u = 0. The expression may jump there.
pub fn special_places(expr: &Expr, variable: &Name, budget: &Budget) -> Result<Vec<Condition>, Stop> {
    let (varies, mut places) = (|part: &Expr| part.variables().contains(variable), Vec::new());
    for part in expr.unabbreviated().subexpressions() {
        match part.kind() {
            Kind::Piecewise(pieces) => places.extend(
                pieces
                    .iter()
                    .flat_map(|(_, when)| when.atoms())
                    .filter(|atom| atom.variables().contains(variable))
                    .map(boundary),
            ),
            Kind::Call(function, arguments) if function.at_zero().is_some() && varies(&arguments[0]) => {
                places.push(arguments[0].equals(0));
            }
            Kind::Power(base, exponent) if !varies(base) && varies(exponent) => {
                let vanishes = || Tower::on_constants(budget, |tower| tower.holds(&base.equals(0)));
                if base.has_variables() || vanishes()? {
                    places.push(base.equals(0).and(&exponent.equals(0)));
                }
            }
            _ => {}
        }
    }
    Ok(places)
}

/// A set that holds the boundary of a comparison, for a real variable. For another it is the comparison's closure.
fn boundary(atom: &Condition) -> Condition {
    match atom {
        Condition::Compare(left, _, right) => left.equals(right),
        _ => atom.clone(),
    }
}

struct CutSearch<'a> {
    context: &'a Context,
    input: Expr,
    /// The input with no cuts but those of logarithms and powers.
    expr: Expr,
    parts: Vec<Expr>,
    /// Where the expression has a value that its formula lacks.
    special: Condition,
    named: Vec<Expr>,
}

pub fn cuts(context: &Context, expr: &Expr, variable: &Name) -> Result<CutSet, Stop> {
    find_cuts(context, expr, variable, Closure::Open)
}

/// The cuts, with the points on them at which the jump is zero.
pub fn closed_cuts(context: &Context, expr: &Expr, variable: &Name) -> Result<Condition, Stop> {
    Ok(without_exceptions(&find_cuts(context, expr, variable, Closure::Closed)?.holds, variable))
}

/// A cell may leave it open whether the jump is zero. The points at which it is zero are put back.
fn without_exceptions(cuts: &Condition, variable: &Name) -> Condition {
    let each = |parts: &[Condition]| Vec::from_iter(parts.iter().map(|part| without_exceptions(part, variable)));
    match cuts {
        Condition::And(parts) => Condition::all(each(parts)),
        Condition::Or(parts) => Condition::any(each(parts)),
        Condition::Compare(_, Relation::Unequal, _) if cuts.variables().contains(variable) => Condition::TRUE,
        _ => cuts.clone(),
    }
}

fn find_cuts(context: &Context, expr: &Expr, variable: &Name, closure: Closure) -> Result<CutSet, Stop> {
    let plain = lowered(expr);
    let mut named: Vec<Expr> = expr
        .subexpressions()
        .into_iter()
        .filter(|part| !matches!(part.kind(), Kind::Sum(_) | Kind::Product(_)))
        .collect();
    named.sort_by_key(Expr::size);
    let excluded: Vec<Condition> = context.domain.conjuncts().iter().map(opposite).collect();
    let mut special = special_places(expr, variable, &context.budget)?;
    special.retain(|place| !excluded.contains(place));
    for requirement in plain.domain().conjuncts() {
        if let Condition::Compare(left, Relation::Unequal, right) = requirement
            && requirement.variables().contains(variable)
            && !context.domain.conjuncts().contains(requirement)
        {
            special.push((left - right).equals(0));
        }
    }
    let special = Condition::any(special);
    let mut parts = Vec::new();
    for part in plain.subexpressions() {
        if branching(&part).is_some_and(|argument| argument.variables().contains(variable))
            && !is_whole_power(context, &part, variable)?
        {
            parts.push(part);
        }
    }
    let subject = CutSearch { context, parts, input: expr.clone(), expr: plain, special, named };
    let mut limit = None;
    if context.names(&[expr]) == [variable.clone()] {
        let attempt = |chart: &Chart, budget: &Budget| match chart.is_plane() {
            true => Ok((subject.locate(chart, closure, budget)?, Merit::Settled(0))),
            false => Err(Stop::Undecided),
        };
        match schedule(context, &[&subject.expr], attempt) {
            Ok((cuts, _)) => return Ok(cuts),
            Err(Stop::Interrupted) => return Err(Stop::Interrupted),
            Err(stop) => limit = Some(stop).filter(|stop| *stop != Stop::Undecided),
        }
    }
    let on_cut = subject.parts.iter().filter_map(branching).map(|argument| argument.compare(Relation::AtMost, 0));
    let holds = Condition::any(on_cut.chain([subject.special]));
    Ok(CutSet { exact: holds == Condition::FALSE, holds, jumps: Vec::new(), limit })
}

/// Whether the exponent is a parameter that is assumed to be an integer, so that the power has no cut.
fn is_whole_power(context: &Context, part: &Expr, variable: &Name) -> Result<bool, Stop> {
    let exponent = part.split_exponent().1;
    if !exponent.has_variables() || exponent.variables().contains(variable) {
        return Ok(false);
    }
    Ok(context.entails(&exponent.has(Property::Integer))?.is_true())
}

impl CutSearch<'_> {
    fn limit(&self, sides: &CutSides) -> Expr {
        let mut done: FxHashMap<Expr, Expr> = FxHashMap::default();
        for part in self.expr.subexpressions() {
            let mut operands: Vec<Expr> = part.operands().map(|operand| done[operand].clone()).collect();
            let is_below = self.parts.iter().zip(sides).any(|(known, is_below)| *is_below && *known == part);
            if is_below {
                operands = operands
                    .into_iter()
                    .map(|operand| if operand.as_number().is_some() { operand } else { conj(operand) })
                    .collect();
            }
            let value = part.with_operands(operands);
            let value = value.as_special().filter(|_| is_below).map_or(value.clone(), |(special, _, u)| {
                special.mirrored(&part.as_special().map_or(int(0), |(_, order, _)| order), u)
            });
            done.insert(part, if is_below { conj(value) } else { value });
        }
        done[&self.expr].clone()
    }

    fn find(&self, tower: &mut Tower, chart: &Chart, limits: &[Expr]) -> Run<Option<Limits>> {
        let is_assumed = tower.holds(&self.context.assumptions)?;
        if !tower.holds(&self.context.domain)? {
            return Ok(None);
        }
        let value = if tower.holds(&self.special)? { None } else { tower.value_if_defined(&self.expr)? };
        let Some(value) = value else {
            return Ok(Some(Limits { is_assumed, sides: None, gaps: Vec::new() }));
        };
        let (mut sides, mut is_on_cut) = (Vec::new(), false);
        for part in &self.parts {
            let argument = &branching(part).unwrap_or_else(|| part.clone());
            let side = tower.side_of_axis(argument)?;
            is_on_cut |= side.is_eq() && !tower.holds(&argument.above(0))?;
            if side.is_eq() && part.split_exponent().1.has_variables() && tower.holds(&argument.equals(0))? {
                return Ok(Some(Limits { is_assumed, sides: None, gaps: Vec::new() }));
            }
            sides.push(side.is_lt());
        }
        // The jumps are restated in the parts of the input, so those need values.
        if is_on_cut && !limits.is_empty() {
            tower.value(&self.input)?;
        }
        let mut gaps = Vec::new();
        for limit in limits.iter().filter(|_| is_on_cut) {
            gaps.push(match tower.value_if_defined(limit)? {
                Some(limit) => {
                    let gap = tower.subtract(&limit, &value)?;
                    Some(if tower.is_zero(&gap)? { int(0) } else { chart.restate(tower, &gap, &self.named)? })
                }
                None => None,
            });
        }
        Ok(Some(Limits { is_assumed, sides: Some(sides), gaps }))
    }

    fn locate(&self, chart: &Chart, closure: Closure, budget: &Budget) -> Result<CutSet, Stop> {
        let mut partition = Partition::new(chart, budget, &|tower| self.find(tower, chart, &[]))?;
        let mut approaches: Vec<CutSides> =
            partition.pieces.iter().filter_map(|piece| piece.result.sides.clone()).collect();
        approaches.sort();
        approaches.dedup();
        let limits: Vec<Expr> = approaches.iter().map(|sides| self.limit(sides)).collect();
        let job = |tower: &mut Tower| self.find(tower, chart, &limits);
        partition.run(&job)?;
        let behaviours = behaviours(&partition, &approaches, closure)?;
        describe(&partition.relabel(behaviours))
    }
}
