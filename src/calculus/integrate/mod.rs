//! Antiderivatives and definite integrals.
//!
//! The methods in `formal` give an expression whose derivative is the integrand, but which may jump. It is shortened
//! and then proved. Its jumps are found last, and are either rectified or stepped over.

use crate::expr::Expr;

mod antiderivative;
mod contour;
mod convergence;
mod definite;
mod formal;
mod jumps;
mod mellin;
mod residues;
mod steps;

pub use antiderivative::{antiderivative, primitive};
pub use contour::{continued, continued_integral, contour};
pub use convergence::{Convergence, is_integrable};
pub use definite::{integral, principal_value};

/// Expressions, each with its exponent or with what stands for it.
type Pairs = Vec<(Expr, Expr)>;
