//! Where a real function changes its sign, by marching squares, and where two such curves meet.

use std::collections::HashMap;

use super::Position;
use super::colouring::Level;
use super::window::Window;
use crate::base::{Budget, Stop};
use crate::numeric::fast::Values;

/// The column and row of a node, or of the cell above and to the right of it.
pub(super) type GridPoint = [usize; 2];
type Edge = [GridPoint; 2];

/// It overlaps the window a little, and by an uneven amount, so that no node lies on an axis or a diagonal.
pub(super) struct Grid {
    pub window: Window,
    pub cells: usize,
}

#[derive(Default)]
pub(super) struct Contour {
    pub chains: Vec<Vec<Position>>,
    /// The cells that it passes through.
    pub cells: Vec<GridPoint>,
}

impl Grid {
    pub fn at(&self, [column, row]: GridPoint) -> Position {
        self.window.at(Position::new(column as f64 - 0.381_966, row as f64 - 0.585_786) / (self.cells - 1) as f64)
    }

    /// The point, with a coordinate that is 0 but for rounding made exactly so.
    fn tidy(&self, point: Position) -> Position {
        let tidy = |part: f64, axis| if part.abs() < 1e-13 * self.window.span(axis) { 0.0 } else { part };
        Position::new(tidy(point.re, 0), tidy(point.im, 1))
    }

    pub fn contour(&self, level: &Level, budget: &Budget) -> Result<Contour, Stop> {
        let mut values = Values::default();
        let mut heights = Vec::new();
        for column in 0..=self.cells {
            budget.check_clock()?;
            heights
                .push(Vec::from_iter((0..=self.cells).map(|row| level.roughly(self.at([column, row]), &mut values))));
        }
        let is_crossed = |edge: &Edge| {
            let [first, second] = edge.map(|[column, row]| heights[column][row]);
            (first < 0.0 && second > 0.0) || (first > 0.0 && second < 0.0)
        };
        let (mut contour, mut links) = (Contour::default(), Vec::new());
        for [column, row] in (0..self.cells).flat_map(|column| (0..self.cells).map(move |row| [column, row])) {
            let [a, b, c, d] = [[column, row], [column + 1, row], [column + 1, row + 1], [column, row + 1]];
            let mut crossed: Vec<Edge> = [[a, b], [d, c], [a, d], [b, c]].into_iter().filter(is_crossed).collect();
            // All four edges are crossed where two branches cross, so opposite ones are joined.
            if crossed.len() > 1 {
                contour.cells.push(a);
            }
            while let (Some(first), Some(second)) = (crossed.pop(), crossed.pop()) {
                links.push([first, second]);
            }
        }
        for chain in chains(&links) {
            budget.check_clock()?;
            contour.chains.push(chain.into_iter().map(|edge| self.crossing(level, edge, &mut values)).collect());
        }
        Ok(contour)
    }

    fn crossing(&self, level: &Level, edge: Edge, values: &mut Values) -> Position {
        let [mut near, mut far] = edge.map(|node| self.at(node));
        let is_negative = level.finely(near, values) < 0.0;
        for _ in 0..52 {
            let middle = (near + far) / 2.0;
            match level.finely(middle, values) {
                0.0 => return self.tidy(middle),
                height if (height < 0.0) == is_negative => near = middle,
                _ => far = middle,
            }
        }
        self.tidy(near)
    }

    /// A common zero in or beside the cell, by Newton's method. None where the two curves run together.
    pub fn meeting(&self, levels: [&Level; 2], cell: GridPoint, values: &mut Values) -> Option<Position> {
        let mut heights = |shares: Position| levels.map(|level| level.finely(self.window.at(shares), values));
        let (start, nudge) = (self.window.shares(self.at(cell)), 1e-7);
        let mut shares = start + Position::new(0.5, 0.5) / self.cells as f64;
        for _ in 0..40 {
            let [f, g] = heights(shares);
            let [[fx, gx], [fy, gy]] =
                [Position::ONE, Position::I].map(|way| heights(shares + way * nudge)).map(|[a, b]| [a - f, b - g]);
            let determinant = fx * gy - fy * gx;
            let step = Position::new(f * gy - g * fy, g * fx - f * gx) * nudge / determinant;
            shares -= step;
            let is_crossing = determinant.abs() > 1e-3 * fx.hypot(fy) * gx.hypot(gy);
            if !(is_crossing && (shares - start).norm() < 3.0 / self.cells as f64) {
                return None;
            }
            if step.norm() < 1e-12 {
                return Some(self.tidy(self.window.at(shares)));
            }
        }
        None
    }
}

/// Joins links that share an edge. Open chains are taken from an end, and what is left is loops.
fn chains(links: &[[Edge; 2]]) -> Vec<Vec<Edge>> {
    let mut neighbours: HashMap<Edge, Vec<Edge>> = HashMap::new();
    for &[first, second] in links {
        neighbours.entry(first).or_default().push(second);
        neighbours.entry(second).or_default().push(first);
    }
    let mut starts: Vec<Edge> = links.concat();
    starts.sort_by_key(|edge| neighbours[edge].len());
    let mut chains = Vec::new();
    for mut edge in starts {
        let mut chain = vec![edge];
        while let Some(next) = neighbours.get_mut(&edge).and_then(Vec::pop) {
            neighbours.entry(next).or_default().retain(|other| *other != edge);
            chain.push(next);
            edge = next;
        }
        chains.extend((chain.len() > 1).then_some(chain));
    }
    chains
}
