//! Formulas of algebra that hold whatever the region: roots, norms, parts and polynomials.

mod field;
mod fraction;
mod linear;
mod norm;
mod partial;
mod parts;
mod polynomial;
mod roots;

pub use field::{FunctionField, collected};
pub use fraction::{Fraction, Generators};
pub use linear::combination;
pub use norm::norm;
pub use partial::{PrincipalPart, coprime_factors, in_lowest_terms, partial_fractions};
pub use parts::{Separator, plain_parts};
pub use polynomial::{DensePolynomial, PolynomialRing, coefficients_in, polynomial_at};
pub use roots::{any_root, quadratic_roots, radical_form, radical_roots, shifted};
