//! The engine in a child process, which can be killed and replaced with nothing lost.
//!
//! Parent and child exchange one JSON object a line, as `docs/architecture.md` describes. The Python package is
//! another such parent.

mod child;
mod serve;

pub use child::{Engine, Event, Order};
pub use serve::serve;
