//! Answers as a person would write them. This is the last pass over every outcome.
//!
//! A hidden complex number is worse than an `i`, and an `i` in a real answer is worse than length.
//! Each new form follows from the old by an identity, or is proved equal to it.

mod cases;
mod comparison;
mod condition;
mod connectives;
mod expression;
mod forms;
mod notation;
mod parts;
mod points;
mod polish;

pub use cases::{cases, differences, quantity, value_cases};
pub use condition::{condition, domain, is_solved, polished, solved};
pub use expression::{expression, tidied};
pub use forms::{partial_fractions_of, polar, rectangular, split};
pub use notation::on_paper;
pub use parts::parts;
pub use points::points;
