//! From a set of pieces to a condition that a person can read.

mod bits;
mod comparison;
mod cover;
mod domain;
mod plane;
mod products;
mod strips;
mod vocabulary;

pub use comparison::{compare_with_zero, conjunction};
pub use cover::Describer;
pub use domain::{Domain, opposite};
