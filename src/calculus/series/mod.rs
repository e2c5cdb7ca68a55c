//! Series in powers of something small, whose coefficients vary more slowly than any power of it.
//!
//! One [`Expander`] serves the series that users ask for, which are true from all sides of a point, and the limits along
//! a ray. What differs between those is a [`Frame`].

mod command;
mod expand;
mod laurent;
mod plane;
mod ring;
mod taylor;

pub use command::series;
pub use expand::{Expander, Frame, Head, has_own_series};
pub use plane::{Plane, log_name};
pub use taylor::regular_form;
