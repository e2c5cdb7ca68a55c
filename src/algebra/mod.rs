//! Formulas of algebra that hold whatever the region: roots, norms, parts and polynomials.

mod norm;
mod parts;
mod polynomial;
mod roots;

pub use norm::norm;
pub use parts::{Separator, plain_parts};
pub use polynomial::{DensePolynomial, Field};
pub use roots::{quadratic_roots, radical_form, radical_roots};
