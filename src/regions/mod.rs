//! Where does each branch integer take which value, and how is that said?
//!
//! A [`Survey`] runs a job of the normal form on every piece of a [`Chart`]. A piece is a cell of a
//! cylindrical decomposition, narrowed by linear facts about what is not algebraic. The pieces
//! partition the space of the variables, though one that facts have narrowed may be empty.

mod analysis;
mod bits;
mod cell;
mod chart;
mod comparison;
mod cuts;
mod decomposition;
mod describe;
mod domain;
mod elimination;
mod facts;
mod feasibility;
mod invariance;
mod jumps;
mod linear;
mod model;
mod neighbours;
mod obscurity;
mod plane;
mod promise;
mod proof;
mod sheets;
mod step;
mod survey;
mod trace;
mod vocabulary;
mod witness;

pub use analysis::{Analysis, Case, Purpose};
pub use cell::simplest_between;
pub use cuts::{Cuts, Jump, branching_arguments, special_places};
pub use domain::Domain;
pub use promise::Promise;
pub use sheets::Sheets;
pub use step::Step;
pub use witness::{Assignment, find_witness};
