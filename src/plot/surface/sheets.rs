//! Which branches of a function are the sheets of a picture: those that are reached by crossing cuts.

use super::mesh::{Mesh, Vertex};
use crate::base::{Budget, Ceiling, Stop};
use crate::expr::{Expr, Name};
use crate::numeric::fast::{Program, Slot, Values};
use crate::plot::Position;
use crate::plot::contour::Grid;
use crate::plot::points::{assigned, index_lists};
use crate::plot::window::Window;

const MOST_SHEETS: usize = 8;
const MOST_INDICES: usize = 6;
const SEARCH_CELLS: usize = 24;
/// The places on the cuts of one sheet at which the next is sought.
const CROSSINGS: usize = 48;
/// An index changes by 2 between `lambertw[1]` and `lambertw[-1]`. Several may change at once, by this much in all.
const LARGEST_CHANGE: i32 = 2;
const LARGEST_TOTAL_CHANGE: i32 = 6;

/// A value for each index. All are 0 on the principal branch.
pub(super) type Indices = Vec<i32>;

/// An expression with an index for each multivalued part, as `values` reads it.
pub struct Multivalued {
    expr: Expr,
    indices: Vec<(Name, Option<u32>)>,
    program: Program,
    value: Slot,
}

impl Multivalued {
    pub fn new(expr: Expr, variable: &Name, indices: Vec<(Name, Option<u32>)>) -> Result<Self, Stop> {
        if indices.len() > MOST_INDICES {
            return Err(Stop::Size(Ceiling::Sheets));
        }
        let names = Vec::from_iter([variable].into_iter().chain(indices.iter().map(|(name, _)| name)).cloned());
        let mut program = Program::new(&names);
        Ok(Self { value: program.add(&expr), program, expr, indices })
    }

    /// The branches whose indices are least.
    pub fn first_branches(&self) -> Vec<Expr> {
        let mut branches = Vec::new();
        for list in index_lists(self.indices.len(), 1) {
            let branch = self.formula(&self.reduced(list));
            branches.extend((branches.len() < MOST_SHEETS && !branches.contains(&branch)).then_some(branch));
        }
        branches
    }

    pub(super) fn is_special(&self) -> bool {
        self.expr.subexpressions().iter().any(|part| part.as_special().is_some())
    }

    pub(super) fn formula(&self, sheet: &[i32]) -> Expr {
        self.expr.substitute(&assigned(self.indices.iter().map(|(name, _)| name), sheet))
    }

    pub(super) fn branch(&self, sheet: &[i32]) -> impl FnMut(Position) -> Vertex {
        let mut point = Vec::from_iter([&0].into_iter().chain(sheet).map(|&index| Position::from(f64::from(index))));
        let mut values = Values::default();
        move |at| {
            point[0] = at;
            self.program.run(&point, f64::EPSILON, &mut values);
            Vertex { at, value: values.get(self.value) }
        }
    }

    /// An index that gives finitely many values counts from 0.
    fn reduced(&self, sheet: Indices) -> Indices {
        let reduced = |(index, (_, count)): (i32, &(Name, Option<u32>))| {
            count.and_then(|count| i32::try_from(count).ok()).map_or(index, |count| index.rem_euclid(count))
        };
        sheet.into_iter().zip(&self.indices).map(reduced).collect()
    }

    /// The sheets to draw, and whether more are joined to them. A surface with too many is drawn as the principal
    /// sheet and its neighbours.
    pub(super) fn sheets(&self, window: Window, budget: &Budget) -> Result<(Vec<Indices>, bool), Stop> {
        let mut changes = index_lists(self.indices.len(), LARGEST_CHANGE);
        changes.retain(|change| change.iter().map(|step| step.abs()).sum::<i32>() <= LARGEST_TOTAL_CHANGE);
        let grid = Grid { window, cells: SEARCH_CELLS };
        let (mut sheets, mut neighbours, mut searched) = (vec![vec![0; self.indices.len()]], 0, 0);
        while let Some(sheet) = sheets.get(searched).cloned() {
            let jumps = Mesh::new(&grid, &mut self.branch(&sheet), budget)?.jumps;
            let crossings = jumps.iter().step_by(jumps.len().div_ceil(CROSSINGS).max(1));
            for [near, far] in crossings.flat_map(|&[first, second]| [[first, second], [second, first]]) {
                let changed = |change: &Indices| self.reduced(sheet.iter().zip(change).map(|(a, b)| a + b).collect());
                for other in sheets.clone().into_iter().chain(changes.iter().map(changed)) {
                    budget.check_clock()?;
                    if (self.branch(&other)(far.at).value - near.value).norm() < 1e-4 * (far.value - near.value).norm()
                    {
                        sheets.extend((!sheets.contains(&other)).then_some(other));
                        break;
                    }
                }
            }
            searched += 1;
            if searched == 1 {
                neighbours = sheets.len().min(MOST_SHEETS);
            }
            if sheets.len() > MOST_SHEETS {
                sheets.truncate(neighbours);
                return Ok((sheets, true));
            }
        }
        Ok((sheets, false))
    }
}
