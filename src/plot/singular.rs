//! The places of singular points, with families counted out.

use super::Position;
use crate::base::{Budget, Stop};
use crate::numeric::fast::{Program, Values};
use crate::outcome::{Place, Points, Singularity};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SingularityKind {
    Removable,
    Pole,
    Essential,
    Branch,
    Cluster,
    /// A point that is singular, or may be.
    Unclassified,
}

impl From<Singularity> for SingularityKind {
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

/// The finite points, with about `members` of each family around the index 0. Clusters come last, so that they are
/// drawn over their members.
pub(super) fn locate(points: &Points, members: f64, budget: &Budget) -> Result<Vec<(Position, SingularityKind)>, Stop> {
    let mut located = Vec::new();
    for family in points.families.iter().chain(&points.unclassified) {
        budget.check_clock()?;
        let kind = family.kind.map_or(SingularityKind::Unclassified, SingularityKind::from);
        match &family.at {
            Place::Infinity | Place::Tuple(_) => {}
            Place::Finite(place) => {
                let (mut program, mut values) = (Program::new(&family.indices), Values::default());
                let (place, when) = (program.add(place), program.test(&family.when));
                let count = family.indices.len() as u32;
                let each = members.powf(1.0 / f64::from(count.max(1))) as i32 | 1;
                for member in 0..each.pow(count) {
                    let index = |position| Position::from(f64::from(member / each.pow(position) % each - each / 2));
                    program.run(&Vec::from_iter((0..count).map(index)), Program::TOLERANCE, &mut values);
                    located.extend(
                        (values.pass(&when) && values.get(place).is_finite()).then(|| (values.get(place), kind)),
                    );
                }
            }
        }
    }
    located.sort_by_key(|(_, kind)| *kind == SingularityKind::Cluster);
    Ok(located)
}
