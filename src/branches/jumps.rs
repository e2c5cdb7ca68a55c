//! From the limits at each cell to the jumps across each curve.

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::cuts::{CutSet, CutSides, Jump, Limits};
use crate::base::Stop;
use crate::expr::{Condition, Expr, Side};
use crate::numeric::Evaluator;
use crate::real::{Cell, Stratum};
use crate::regions::{Describer, Partition, Piece};

#[derive(Clone, PartialEq)]
pub enum Behaviour {
    Free,
    Continuous,
    Curve { size: Expr, sides: [Side; 2], adheres: Option<Side> },
    Point,
    Doubtful,
}

/// Whether a cut has the points next to it at which the expression is continuous, such as −2 for (z + 2)·log z.
#[derive(Clone, Copy, PartialEq)]
pub enum Closure {
    Open,
    Closed,
}

pub fn behaviours(
    partition: &Partition<Limits>,
    approaches: &[CutSides],
    closure: Closure,
) -> Result<Vec<Behaviour>, Stop> {
    let mut sides_at: FxHashMap<&[usize], &Option<CutSides>> = FxHashMap::default();
    for piece in &partition.pieces {
        // The cells must settle every side, and alike in every period. Only along a curve may something else vary.
        if (piece.cell.dimension() != 1 && !piece.facts.tests.is_empty())
            || *sides_at.entry(&piece.cell.position).or_insert(&piece.result.sides) != &piece.result.sides
        {
            return Err(Stop::Undecided);
        }
    }
    let mut behaviours = Vec::new();
    let mut around = Vec::new();
    for piece in &partition.pieces {
        let (cell, finding) = (&piece.cell, &piece.result);
        let is_smooth = finding.sides.is_some() && (finding.gaps.is_empty() || cell.dimension() == 2);
        let neighbours = if is_smooth { Vec::new() } else { partition.decomposition.neighbours(cell)? };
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
                let (sides, is_reversed) = name_sides(partition, cell)?;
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
    for (slot, piece) in partition.pieces.iter().enumerate().filter(|(_, piece)| piece.cell.dimension() == 0) {
        let jumps_beside = |(other, behaviour): (&Piece<Limits>, &Behaviour)| {
            around[slot].contains(&other.cell.position) && *behaviour != Behaviour::Continuous
        };
        if closure == Closure::Closed && partition.pieces.iter().zip(&behaviours).any(jumps_beside) {
            behaviours[slot] = Behaviour::Point;
            continue;
        }
        let touching = partition
            .pieces
            .iter()
            .zip(&behaviours)
            .filter(|(other, _)| other.layer == piece.layer && around[slot].contains(&other.cell.position));
        let curves: Vec<&Behaviour> = touching
            .map(|(_, behaviour)| behaviour)
            .filter(|behaviour| matches!(behaviour, Behaviour::Curve { .. }))
            .collect();
        let is_constant =
            |curve: &&Behaviour| matches!(curve, Behaviour::Curve { size, .. } if !size.has_variables() && !size.is(0));
        behaviours[slot] = match (&behaviours[slot], &curves[..]) {
            (Behaviour::Point, [first, second]) if first == second => (*first).clone(),
            (Behaviour::Doubtful, _) if curves.iter().any(is_constant) => Behaviour::Point,
            (other, _) => other.clone(),
        };
    }
    Ok(behaviours)
}

/// A curve's sides in the user's plane, and whether its neighbours come in the other order.
fn name_sides(partition: &Partition<Limits>, cell: &Cell) -> Result<([Side; 2], bool), Stop> {
    let Some(period) = &partition.chart.period else {
        return Ok(if cell.is_fixed(0) {
            ([Side::Right, Side::Left], false)
        } else {
            ([Side::Above, Side::Below], false)
        });
    };
    let balls = [cell.sample[0].ball(64), cell.sample[1].ball(64)];
    let normal = match cell.strata[1] {
        Stratum::Section { polynomial, .. } => {
            let slope = |level| {
                partition.decomposition.polynomials[polynomial]
                    .derivative(level)
                    .evaluate(64, |level| &balls[level])
                    .approximate()
            };
            Complex64::new(slope(0) / slope(1), 1.0)
        }
        Stratum::Sector(_) => Complex64::ONE,
    };
    let rate = Evaluator::for_constants(&partition.decomposition.budget).ball(&period.rate, 64)?;
    let image = Complex64::new(balls[0].approximate(), balls[1].approximate());
    let normal = normal / image / Complex64::new(rate.approximate(), rate.im().approximate());
    Ok(if normal.im.abs() > 1e-9 * normal.re.abs() {
        ([Side::Above, Side::Below], normal.im < 0.0)
    } else {
        ([Side::Right, Side::Left], normal.re < 0.0)
    })
}

pub fn describe(partition: &Partition<Behaviour>) -> Result<CutSet, Stop> {
    let mut describer = Describer::new(partition);
    let mut region = |test: &dyn Fn(&Behaviour) -> bool| {
        describer.split(|behaviour| (*behaviour != Behaviour::Free).then(|| test(behaviour))).map(|[inside, _]| inside)
    };
    let is_empty = partition.pieces.iter().all(|piece| matches!(piece.result, Behaviour::Free | Behaviour::Continuous));
    let holds = if is_empty { Condition::FALSE } else { region(&|behaviour| *behaviour != Behaviour::Continuous)? };
    let mut kinds: Vec<&Behaviour> = Vec::new();
    for piece in &partition.pieces {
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
            _ => Jump { on, size: None, sides: [Side::Above, Side::Below], adheres: None },
        });
    }
    let exact = partition.pieces.iter().all(|piece| piece.result != Behaviour::Doubtful);
    Ok(CutSet { holds, exact, jumps, limit: None })
}
