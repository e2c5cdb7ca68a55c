//! The places of zeros and singular points, with families counted out.

use super::Position;
use super::window::Window;
use crate::base::{Budget, Stop};
use crate::expr::{Expr, Name};
use crate::numeric::fast::{Program, Values};
use crate::outcome::{PointFamily, Points, Singularity};

/// Of each family of points, how many a window is chosen to show, and how many are marked if they are in it.
const MEMBERS_FRAMED: usize = 3;
pub(super) const MEMBERS_MARKED: usize = 200;
/// A zero is left out of the window if it would make that this many times as large.
const FARTHEST_ZERO: f64 = 8.0;

/// In the order of the legend. A later one is drawn over an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum PointKind {
    Zero,
    Removable,
    Pole,
    Essential,
    Branch,
    /// A branch point at which the value is 0.
    BranchZero,
    Cluster,
    /// A point that is singular, or may be.
    Unclassified,
}

impl From<Singularity> for PointKind {
    fn from(kind: Singularity) -> Self {
        match kind {
            Singularity::Removable => Self::Removable,
            Singularity::Pole(_) => Self::Pole,
            Singularity::Essential => Self::Essential,
            Singularity::Branch(_) => Self::Branch,
            Singularity::Cluster => Self::Cluster,
        }
    }
}

/// One member of a family.
pub(super) struct Located<'a> {
    pub at: Position,
    family: &'a PointFamily,
    indices: Vec<i32>,
}

impl Located<'_> {
    /// Taken as a singular point.
    pub fn kind(&self) -> PointKind {
        self.family.kind.map_or(PointKind::Unclassified, PointKind::from)
    }

    /// Of a zero or a pole.
    pub fn order(&self) -> Option<u32> {
        if let Some(Singularity::Pole(order)) = self.family.kind { Some(order) } else { self.family.order }
    }

    pub fn exact(&self) -> PointFamily {
        self.family.substitute(&assigned(self.family.indices.iter(), &self.indices))
    }
}

pub(super) fn assigned<'a>(names: impl Iterator<Item = &'a Name>, indices: &[i32]) -> Vec<(Name, Expr)> {
    names.cloned().zip(indices.iter().map(|&index| Expr::from(index))).collect()
}

/// All lists of `count` integers from `-reach` to `reach`, the smallest first.
pub(super) fn index_lists(count: usize, reach: i32) -> Vec<Vec<i32>> {
    let each = 2 * reach + 1;
    let list = |number: i32| Vec::from_iter((0..count as u32).map(|place| reach - number / each.pow(place) % each));
    let mut lists = Vec::from_iter((0..each.pow(count as u32)).map(list));
    lists.sort_by_key(|list| list.iter().map(|index| index.abs()).sum::<i32>());
    lists
}

/// The finite points, with at most `members` of each family: those with the smallest indices.
pub(super) fn locate<'a>(points: &'a Points, members: usize, budget: &Budget) -> Result<Vec<Located<'a>>, Stop> {
    let mut located = Vec::new();
    for family in points.families.iter().chain(&points.unclassified) {
        budget.check_clock()?;
        let Some(place) = family.value() else { continue };
        let (mut program, mut values) = (Program::new(&family.indices), Values::default());
        let (place, when) = (program.add(place), program.test(&family.when));
        let each = (MEMBERS_MARKED as f64).powf(1.0 / family.indices.len().max(1) as f64) as i32;
        let member = |indices: Vec<i32>| {
            let point = Vec::from_iter(indices.iter().map(|&index| Position::from(f64::from(index))));
            program.run(&point, Program::TOLERANCE, &mut values);
            let at = values.get(place);
            (values.pass(&when) && at.is_finite()).then_some(Located { at, family, indices })
        };
        located.extend(index_lists(family.indices.len(), each / 2).into_iter().filter_map(member).take(members));
    }
    Ok(located)
}

/// The first members of each family.
pub(super) fn framed(points: &Points, budget: &Budget) -> Result<Vec<Position>, Stop> {
    Ok(locate(points, MEMBERS_FRAMED, budget)?.iter().map(|point| point.at).collect())
}

/// The landmarks, and those zeros that do not crowd them into a corner.
pub(super) fn with_zeros(mut landmarks: Vec<Position>, zeros: &Points, budget: &Budget) -> Result<Vec<Position>, Stop> {
    let hull = Window::hull(&landmarks).filter(|hull| hull.reach() > 1e-9);
    let is_near =
        |zero: &Position| hull.is_none_or(|hull| (zero - hull.centre()).norm() < 2.0 * FARTHEST_ZERO * hull.reach());
    landmarks.extend(framed(zeros, budget)?.into_iter().filter(|zero| zero.norm() < 1e12).filter(is_near));
    Ok(landmarks)
}
