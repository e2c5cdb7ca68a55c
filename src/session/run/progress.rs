//! How far a script has got.

use std::fmt;
use std::time::Duration;

/// What [`Answers::watched`](super::Answers::watched) reports.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What the statement in hand is doing, such as `finding the cuts`.
    pub stage: &'static str,
    /// The time that the statement in hand has taken.
    pub elapsed: Duration,
    /// How much of the outermost file has been read, from 0 to 1. None if no file is being run.
    pub share_read: Option<f64>,
}

pub struct Watcher<'a>(pub Box<dyn FnMut(Progress) + 'a>);

impl fmt::Debug for Watcher<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Watcher").finish_non_exhaustive()
    }
}
