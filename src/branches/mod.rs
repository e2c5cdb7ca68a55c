//! Where a multivalued function jumps, and on which sheet its principal value lies.

mod continuation;
mod cuts;
mod jumps;
mod parts;
mod path;
mod recut;
mod sheets;
mod turned;

pub use continuation::{Blocked, Continuation, continuation};
pub use cuts::{CutSet, Jump, branching_arguments, closed_cuts, cuts, special_places};
pub use parts::{PartCut, cuts_of_parts};
pub use recut::{Factored, in_logarithms, jumps_only_within, recut};
pub use sheets::{Sheets, followed_angle, sheets};
pub use turned::{Indexed, Sheet, Turned};

pub use path::{Arc, Path, parameter, winding};
