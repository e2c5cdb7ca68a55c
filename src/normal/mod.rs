//! Normal forms: rational functions over a tower of generators.
//!
//! A [`Tower`] works on one region at a time and knows nothing of its shape. Whatever depends on the
//! region it asks of an [`Oracle`], so a run is valid wherever the oracle would answer the same.
//!
//! The region may lie in one cell of a decomposition. Then what is algebraic in the cell's
//! coordinates is *local*: it is read at the sample point, and an [`Obligation`] says what must not
//! change across the cell for the reading to stand. Logarithms and roots of local bases mean their
//! continuations from the sample, which become principal values once they are *covered*.
//!
//! Every denominator and every base is nonzero on the whole region.

mod decide;
mod lower;
mod special;
#[cfg(test)]
mod tests;
mod tower;

pub use decide::{Obligation, Oracle, Probe, Question, Reply, Vanishing};
pub use lower::{as_waves, eliminate_roots, factored, rearranged, with_tangents};
pub use tower::{Entry, Run, Signature, Sort, Tower};
