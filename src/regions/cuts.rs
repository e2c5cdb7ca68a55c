//! Where an expression really jumps.
//!
//! Every logarithm and root is closed above. Its limit from a cell on which its argument is below the
//! axis is conj(f(conj u)). So each cell gives a formula for the limit at its boundary, and the
//! expression jumps where one of those differs from its value.

use std::collections::HashMap;

use num_complex::Complex64;

use super::cell::{Cell, Extent};
use super::chart::Chart;
use super::describe::Describer;
use super::promise::Promise;
use super::survey::Survey;
use crate::budget::{Budget, Stop};
use crate::expr::{
    Condition, Expr, Function, Kind, Name, Relation, conj, exp, i, im, int, log, pi, re, two_pi_i, unwind,
};
use crate::normal::{Outcome, Tower};
use crate::numeric::Evaluator;

/// One piece of a cut.
#[derive(Clone, Debug)]
pub struct Jump {
    pub on: Condition,
    /// The limit from the first side minus the limit from the second; none at a lone point.
    pub size: Option<Expr>,
    /// The names of the two sides, such as `["above", "below"]`.
    pub sides: [&'static str; 2],
    /// The side from which the expression is continuous, if any.
    pub adheres: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub struct Cuts {
    pub holds: Condition,
    /// If not, `holds` contains the true set.
    pub exact: bool,
    pub jumps: Vec<Jump>,
    pub limit: Option<Stop>,
}

/// For each logarithm and root, whether its argument is below the real axis.
type Sides = Vec<bool>;

#[derive(Clone, PartialEq)]
struct Finding {
    is_assumed: bool,
    /// None where the expression is defined by a special value.
    sides: Option<Sides>,
    /// For each way of approach, the limit minus the value, if the formula for it has a value.
    /// Empty off every cut.
    gaps: Vec<Option<Expr>>,
}

#[derive(Clone, PartialEq)]
enum Behaviour {
    Free,
    Continuous,
    Curve { size: Expr, sides: [&'static str; 2], adheres: Option<&'static str> },
    Point,
    Doubtful,
}

/// The expression with no cut but those of logarithms and powers.
fn lowered(expr: &Expr) -> Expr {
    let floor = |part: Expr| -unwind(i() * pi() * (1 - 2 * part));
    expr.replace(&|part| match part.kind() {
        _ if !part.has_variables() => Some(part.clone()),
        Kind::Call(Function::Unwind, z) => Some(lowered(&((&z[0] - log(exp(&z[0]))) / two_pi_i()))),
        Kind::Call(Function::Floor, z) => Some(lowered(&(floor(re(&z[0])) + i() * floor(im(&z[0]))))),
        Kind::Call(function, arguments)
            if function.parity().is_none() || function.cut().is_some() || function.at_zero().is_some() =>
        {
            function.definition(arguments).map(|definition| lowered(&definition))
        }
        _ => None,
    })
}

/// The argument that has a cut, if this is a logarithm or a root of something that varies.
fn branching(expr: &Expr) -> Option<&Expr> {
    match expr.kind() {
        Kind::Call(Function::Log, arguments) => Some(&arguments[0]),
        Kind::Power(base, exponent) if exponent.as_integer().is_none() => Some(base),
        _ => None,
    }
    .filter(|argument| argument.has_variables())
}

/// The arguments of the logarithms and roots to which an expression comes down. It jumps only where one is on its cut.
pub fn branching_arguments(expr: &Expr) -> Vec<Expr> {
    lowered(expr).subexpressions().iter().filter_map(branching).cloned().collect()
}

struct Subject<'a> {
    promise: &'a Promise,
    input: Expr,
    /// The input with no cuts but those of logarithms and powers.
    expr: Expr,
    parts: Vec<Expr>,
    /// The arguments at whose zeros the expression has a value that its formula lacks.
    special: Vec<Expr>,
    named: Vec<Expr>,
}

impl Promise {
    pub fn cuts(&self, expr: &Expr, variable: &Name, budget: &Budget) -> Result<Cuts, Stop> {
        let plain = lowered(expr);
        let mut named: Vec<Expr> = expr
            .subexpressions()
            .into_iter()
            .filter(|part| !matches!(part.kind(), Kind::Sum(_) | Kind::Product(_)))
            .collect();
        named.sort_by_key(Expr::size);
        let special = plain
            .domain()
            .conjuncts()
            .iter()
            .filter_map(|requirement| match requirement {
                Condition::Compare(left, Relation::Unequal, right)
                    if !self.domain.conjuncts().contains(requirement) =>
                {
                    Some(left - right)
                }
                _ => None,
            })
            .collect();
        let varies = |part: &Expr| branching(part).is_some_and(|argument| argument.variables().contains(variable));
        let subject = Subject {
            promise: self,
            parts: plain.subexpressions().into_iter().filter(varies).collect(),
            input: expr.clone(),
            expr: plain,
            special,
            named,
        };
        let mut limit = None;
        if self.names(&[expr]) == [variable.clone()] {
            for chart in self.charts(&[&subject.expr], budget).iter().filter(|chart| chart.is_plane()) {
                match subject.locate(chart, &budget.share(2)) {
                    Ok(cuts) => return Ok(cuts),
                    Err(Stop::Undecided) => {}
                    Err(Stop::Interrupted) => return Err(Stop::Interrupted),
                    Err(stop) => limit = Some(stop),
                }
            }
        }
        let on_cut = subject.parts.iter().filter_map(branching).map(|argument| argument.compare(Relation::AtMost, 0));
        let at_zero =
            subject.special.iter().filter(|value| value.variables().contains(variable)).map(|value| value.equals(0));
        let holds = Condition::any(on_cut.chain(at_zero));
        Ok(Cuts { exact: holds == Condition::FALSE, holds, jumps: Vec::new(), limit })
    }
}

impl Subject<'_> {
    fn limit(&self, sides: &Sides) -> Expr {
        let mut done: HashMap<Expr, Expr> = HashMap::new();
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
            done.insert(part, if is_below { conj(value) } else { value });
        }
        done[&self.expr].clone()
    }

    fn find(&self, tower: &mut Tower, chart: &Chart, limits: &[Expr]) -> Outcome<Option<Finding>> {
        let is_assumed = tower.holds(&self.promise.assumptions)?;
        if !tower.holds(&self.promise.domain)? {
            return Ok(None);
        }
        let Some(value) = tower.value_if_defined(&self.expr)? else {
            return Ok(Some(Finding { is_assumed, sides: None, gaps: Vec::new() }));
        };
        let (mut sides, mut is_on_cut) = (Vec::new(), false);
        for part in &self.parts {
            let argument = branching(part).unwrap_or(part);
            let side = tower.side_of_axis(argument)?;
            is_on_cut |= side.is_eq() && !tower.holds(&argument.above(0))?;
            if side.is_eq() && part.split_exponent().1.has_variables() && tower.holds(&argument.equals(0))? {
                return Ok(Some(Finding { is_assumed, sides: None, gaps: Vec::new() }));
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
        Ok(Some(Finding { is_assumed, sides: Some(sides), gaps }))
    }

    fn locate(&self, chart: &Chart, budget: &Budget) -> Result<Cuts, Stop> {
        let mut survey = Survey::new(chart, budget, &|tower| self.find(tower, chart, &[]))?;
        let mut approaches: Vec<Sides> = survey.pieces.iter().filter_map(|piece| piece.result.sides.clone()).collect();
        approaches.sort();
        approaches.dedup();
        let limits: Vec<Expr> = approaches.iter().map(|sides| self.limit(sides)).collect();
        let job = |tower: &mut Tower| self.find(tower, chart, &limits);
        survey.run(&job)?;
        let behaviours = behaviours(&survey, &approaches)?;
        describe(&survey.relabel(behaviours))
    }
}

fn behaviours(survey: &Survey<Finding>, approaches: &[Sides]) -> Result<Vec<Behaviour>, Stop> {
    let mut sides_at: HashMap<&[usize], &Option<Sides>> = HashMap::new();
    for piece in &survey.pieces {
        // The cells must settle everything, and alike in every period.
        if !piece.facts.tests.is_empty()
            || *sides_at.entry(&piece.cell.position).or_insert(&piece.result.sides) != &piece.result.sides
        {
            return Err(Stop::Undecided);
        }
    }
    let mut behaviours = Vec::new();
    let mut around = Vec::new();
    for piece in &survey.pieces {
        let (cell, finding) = (&piece.cell, &piece.result);
        let is_smooth = finding.sides.is_some() && (finding.gaps.is_empty() || cell.dimension() == 2);
        let neighbours = if is_smooth { Vec::new() } else { survey.decomposition.neighbours(cell)? };
        let gap = |position: &Vec<usize>| {
            let sides = sides_at.get(&position[..])?;
            let approach = approaches.iter().position(|known| Some(known) == sides.as_ref());
            Some(approach.and_then(|approach| finding.gaps.get(approach)?.clone()))
        };
        let gaps: Vec<Option<Expr>> = neighbours.iter().filter_map(gap).collect();
        behaviours.push(match &gaps[..] {
            _ if !finding.is_assumed => Behaviour::Free,
            _ if gaps.iter().all(|gap| gap.as_ref().is_some_and(|gap| gap.is(0))) => Behaviour::Continuous,
            [Some(first), Some(second)] if cell.dimension() == 1 => {
                let (sides, is_reversed) = name_sides(survey, cell)?;
                let [first, second] = if is_reversed { [second, first] } else { [first, second] };
                let adheres = [first, second].iter().zip(sides).find(|(gap, _)| gap.is(0)).map(|(_, side)| side);
                Behaviour::Curve { size: first - second, sides, adheres }
            }
            _ if gaps.iter().flatten().any(|gap| !gap.is(0)) => Behaviour::Point,
            _ => Behaviour::Doubtful,
        });
        around.push(neighbours);
    }
    // A point at the end of a constant jump is a jump. One in the middle of a curve belongs to it.
    for (place, piece) in survey.pieces.iter().enumerate().filter(|(_, piece)| piece.cell.dimension() == 0) {
        let touching = survey
            .pieces
            .iter()
            .zip(&behaviours)
            .filter(|(other, _)| other.layer == piece.layer && around[place].contains(&other.cell.position));
        let curves: Vec<&Behaviour> = touching
            .map(|(_, behaviour)| behaviour)
            .filter(|behaviour| matches!(behaviour, Behaviour::Curve { .. }))
            .collect();
        let is_constant =
            |curve: &&Behaviour| matches!(curve, Behaviour::Curve { size, .. } if !size.has_variables() && !size.is(0));
        behaviours[place] = match (&behaviours[place], &curves[..]) {
            (Behaviour::Point, [first, second]) if first == second => (*first).clone(),
            (Behaviour::Doubtful, _) if curves.iter().any(is_constant) => Behaviour::Point,
            (other, _) => other.clone(),
        };
    }
    Ok(behaviours)
}

/// The names of a curve's sides in the user's plane, and whether its neighbours come in the other order.
fn name_sides(survey: &Survey<Finding>, cell: &Cell) -> Result<([&'static str; 2], bool), Stop> {
    let Some(period) = &survey.chart.period else {
        return Ok(if cell.is_fixed(0) { (["right", "left"], false) } else { (["above", "below"], false) });
    };
    let balls = [cell.sample[0].ball(64), cell.sample[1].ball(64)];
    let normal = match cell.extents[1] {
        Extent::Section { polynomial, .. } => {
            let slope = |level| {
                survey.decomposition.polynomials[polynomial]
                    .derivative(level)
                    .evaluate(64, |level| &balls[level])
                    .approximate()
            };
            Complex64::new(slope(0) / slope(1), 1.0)
        }
        Extent::Sector(_) => Complex64::ONE,
    };
    let rate = Evaluator::for_constants(&survey.decomposition.budget).ball(&period.rate, 64)?;
    let image = Complex64::new(balls[0].approximate(), balls[1].approximate());
    let normal = normal / image / Complex64::new(rate.approximate(), rate.im().approximate());
    Ok(if normal.im.abs() > 1e-9 * normal.re.abs() {
        (["above", "below"], normal.im < 0.0)
    } else {
        (["right", "left"], normal.re < 0.0)
    })
}

fn describe(survey: &Survey<Behaviour>) -> Result<Cuts, Stop> {
    let mut describer = Describer::new(survey);
    let mut region = |test: &dyn Fn(&Behaviour) -> bool| {
        describer.split(|behaviour| (*behaviour != Behaviour::Free).then(|| test(behaviour))).map(|[inside, _]| inside)
    };
    let is_empty = survey.pieces.iter().all(|piece| matches!(piece.result, Behaviour::Free | Behaviour::Continuous));
    let holds = if is_empty { Condition::FALSE } else { region(&|behaviour| *behaviour != Behaviour::Continuous)? };
    let mut kinds: Vec<&Behaviour> = Vec::new();
    for piece in &survey.pieces {
        if matches!(piece.result, Behaviour::Curve { .. } | Behaviour::Point) && !kinds.contains(&&piece.result) {
            kinds.push(&piece.result);
        }
    }
    kinds.sort_by_key(|kind| **kind == Behaviour::Point);
    let mut jumps = Vec::new();
    for kind in kinds {
        let on = match region(&|behaviour| behaviour == kind) {
            Err(Stop::Undecided) => continue,
            on => on?,
        };
        jumps.push(match kind.clone() {
            Behaviour::Curve { size, sides, adheres } => Jump { on, size: Some(size), sides, adheres },
            _ => Jump { on, size: None, sides: ["above", "below"], adheres: None },
        });
    }
    let exact = survey.pieces.iter().all(|piece| piece.result != Behaviour::Doubtful);
    Ok(Cuts { holds, exact, jumps, limit: None })
}
