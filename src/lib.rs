//! A computer algebra system that gets branch cuts right.
//!
//! A [`Session`] runs a [`Script`] and gives an [`Answer`] or an [`Error`] for each statement. Both display as text
//! for people, and both have a `to_json` for programs.
//!
//! ```
//! use branchwise::{Script, Session};
//!
//! let mut session = Session::new();
//! let script = Script::from_text("example", "f(z) := z^2 + 1; f(2*i)");
//! let answers: Vec<_> = session.run(script).collect::<Result<_, _>>()?;
//! assert_eq!(answers[1].to_string(), "-3");
//! # Ok::<(), branchwise::Error>(())
//! ```

#![warn(missing_docs)]

mod algebra;
mod base;
mod branches;
mod calculus;
mod check;
mod expr;
mod kernel;
mod normal;
mod numeric;
mod outcome;
mod plot;
mod present;
mod query;
mod real;
mod regions;
mod render;
mod session;
mod simplify;
mod syntax;

pub use base::memory::Allocator;
pub use render::{Language, Palette, Style};
pub use session::{Answer, Answers, Error, Interrupter, Progress, Script, Session};
