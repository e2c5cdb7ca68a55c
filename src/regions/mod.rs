//! Where does each branch integer take which value, and how is that said?
//!
//! A [`Partition`] runs a job of the normal form on every piece of a [`Chart`]. A piece is a cell of a
//! cylindrical decomposition, narrowed by linear facts about what is not algebraic. The pieces
//! partition the space of the variables, though one that facts have narrowed may be empty.

mod cases;
mod chart;
mod context;
mod decision_tree;
mod derivation;
mod formula;
mod partition;
mod reduction;
mod schedule;
#[cfg(test)]
mod tests;
mod witness;

pub use cases::{Analysis, Case, Purpose, analyse};
pub use chart::Chart;
pub use context::{Context, join_branches};
pub use derivation::proof_steps;
pub use formula::{Describer, Domain, compare_with_zero, conjunction, opposite};
pub use partition::{Partition, Piece};
pub use reduction::locate_zeros;
pub use schedule::{Merit, schedule};
pub use witness::{Assignment, find_witness, samples};
