//! Cylindrical algebraic decomposition.

mod cell;
mod decomposition;
mod invariance;
mod neighbours;

pub use cell::{Cell, Stratum, guess_half_turns};
pub use decomposition::{Decomposition, level};
pub use invariance::Needs;
