//! The second opinion: every answer is tried at a few points before it is shown, by none of the engine's reasoning.
//!
//! Floats look for a point at which the answer seems false, and balls must then confirm that. So this can refute and
//! never prove. Each function here says whether it has refuted an answer.

mod approach;
mod claims;
mod continuation;
mod integral;
mod roots;
mod search;
mod sum;
#[cfg(test)]
mod tests;

pub use approach::{derivative, growth, jumps_outside, limit, series};
pub use claims::{branches, equivalence, existence, image, points, singularities, solutions, values};
pub use continuation::{continuation, continued_integral};
pub use integral::{antiderivative, contour, integral, laurent, residue};
pub use sum::sum;
