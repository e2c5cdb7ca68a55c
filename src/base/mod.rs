//! What all work stands on: its budget, its memory, and the truth of a claim.

mod budget;
mod checksum;
mod memo;
pub mod memory;
mod stage;
mod stop;
mod truth;

pub use budget::{Budget, Effort, STACK_BYTES};
pub use memo::Memo;
pub use stage::{Stage, StageReport};
pub use stop::{Ceiling, Stop};
pub use truth::Truth;

pub use checksum::checksum;
