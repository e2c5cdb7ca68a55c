//! Linear arithmetic over atoms such as `arg(z)`, with lemmas on what the atoms mean.

mod elimination;
mod facts;
mod feasibility;
mod form;
mod model;

pub use facts::{Facts, Test};
