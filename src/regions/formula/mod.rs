//! From a set of pieces to a condition that a person can read.

mod bits;
mod comparison;
mod cover;
mod domain;
mod plane;
mod vocabulary;

pub use cover::Describer;
pub use domain::{Domain, opposite};
