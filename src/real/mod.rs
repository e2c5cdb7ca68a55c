//! Real arithmetic: cells on which polynomials keep their signs, and linear facts about everything else.

mod cad;
mod linear;

pub use cad::{Cell, Decomposition, Needs, Stratum, guess_half_turns, level};
pub use linear::{Facts, Test};
