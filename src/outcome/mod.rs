//! What the engine finds, and why it finds nothing, as types. `render` has the words for them.

mod points;
mod step;

pub use points::{Branching, Family, Place, Points, Quantity, Singularity};
pub use step::Step;
