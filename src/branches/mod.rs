//! Where a multivalued function jumps, and on which sheet its principal value lies.

mod cuts;
mod jumps;
mod sheets;

pub use cuts::{Cuts, Jump, branching_arguments, special_places};
pub use sheets::Sheets;
