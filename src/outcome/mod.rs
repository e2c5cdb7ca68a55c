//! What the engine finds, and why it finds nothing, as types. `render` has the words for them.

mod points;
mod quantity;
mod reason;
mod remark;
mod step;
mod technique;

pub use points::{Branching, Inclusion, Place, PointFamily, Points, Singularity, Sought};
pub use quantity::{Expansion, Outcome, Quantity, Tendency};
pub use reason::{Attempt, End, Gap, Nonexistence, Obstacle, Refusal};
pub use remark::{Operand, Quotable, Remark, Way, new_variable, shortened};
pub use step::{Law, Step};
pub use technique::Technique;
