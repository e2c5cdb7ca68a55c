//! Where a multivalued function jumps, and on which sheet its principal value lies.

mod cuts;
mod jumps;
mod sheets;

pub use cuts::{CutSet, Jump, branching_arguments, closed_cuts, cuts, special_places};
pub use sheets::{Sheets, sheets};
