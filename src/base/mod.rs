//! What all work stands on: its budget, its memory, and the truth of a claim.

mod budget;
mod memo;
pub mod memory;

pub use budget::{Budget, STACK_BYTES, Stage, Stop, unless_limited};
pub use memo::Memo;
