//! What the engine finds, and why it finds nothing, as types. `render` has the words for them.

mod points;
mod quantity;
mod reason;
mod step;

pub use points::{Branching, Place, PointFamily, Points, Singularity};
pub use quantity::{ContourKind, Expansion, Outcome, Quantity, Remark};
pub use reason::{Attempt, End, Gap, Nonexistence, Obstacle, Refusal};
pub use step::{Law, Step};
