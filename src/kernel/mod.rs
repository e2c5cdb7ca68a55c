//! Safe, owned types over FLINT: balls, polynomials, real algebraic numbers and lattices.
//!
//! This and `memory` are the only `unsafe` code. Each wrapper owns one initialised FLINT value and clears it on
//! drop, and passes FLINT only pointers to such values. FLINT aborts on division by zero, so the
//! wrappers check for it; callers bound degrees and lengths.

mod algebraic;
mod ball;
mod complex_roots;
mod elimination;
mod integer;
mod isolation;
mod lattice;
mod packed;
mod polynomial;
mod quadrature;
mod simplest;
mod special;
mod variables;

pub use algebraic::RealAlgebraic;
pub use ball::{Ball, Elementary};
pub use complex_roots::complex_roots;
pub use integer::integer_factors;
pub use lattice::integer_relation;
pub use polynomial::{Monomial, Polynomial};
pub use quadrature::integral;
pub use simplest::simplest_between;
pub use special::{Transcendent, bernoulli};
pub use variables::VariableSet;
