//! Statements in, structured answers out. A statement that fails changes nothing.

mod answer;
mod error;
mod handover;
mod help;
mod lower;
mod problem;
mod run;
mod scope;
mod source;
mod statement;
#[cfg(test)]
pub mod testing;
mod vocabulary;

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use crate::base::Budget;
use run::Worker;
use scope::Scope;

pub use answer::Answer;
pub(crate) use answer::Content;
pub(crate) use answer::Help;
pub(crate) use error::Details;
pub use error::Error;
pub(crate) use error::Location;
pub(crate) use help::DEMOS;
pub(crate) use help::Demo;
pub(crate) use problem::Breakdown;
pub(crate) use problem::Cause;
pub(crate) use problem::Problem;
pub(crate) use problem::Wanted;
pub use run::{Answers, Interrupter, Progress};
pub(crate) use scope::Operation;
pub use source::Script;

/// Definitions, assumptions, the convention and the last result, kept from one statement to the next.
#[derive(Debug)]
pub struct Session {
    scope: Arc<Scope>,
    timeout: Duration,
    worker: Worker,
    /// How many statements may run at once.
    jobs: NonZeroUsize,
    /// The keys of the entries that have changed since they were last taken.
    changed: BTreeSet<String>,
}

impl Session {
    /// A session with nothing defined or assumed.
    pub fn new() -> Self {
        Self {
            scope: Arc::default(),
            timeout: Budget::DEFAULT_TIMEOUT,
            worker: Worker::default(),
            jobs: NonZeroUsize::MIN,
            changed: BTreeSet::new(),
        }
    }

    /// Sets the time that each statement may take, and the limit on work in proportion.
    pub fn set_timeout(&mut self, timeout: Duration) {
        self.timeout = timeout;
        self.changed.insert(handover::TIMEOUT_KEY.into());
    }

    /// Sets how many statements may run at once. The answers and their order stay the same, but with more than one,
    /// a script is read ahead of the answers that have been taken.
    pub fn set_jobs(&mut self, jobs: NonZeroUsize) {
        self.jobs = jobs;
    }

    /// A handle by which another thread can stop the script that is running.
    pub fn interrupter(&self) -> Interrupter {
        self.worker.interrupter()
    }

    /// The words that mean something now, in order: those that are built in, defined, or assumed of. A word that is
    /// called ends in `(`.
    pub fn words(&self) -> Vec<String> {
        let called = |name: &str, is_called| format!("{name}{}", if is_called { "(" } else { "" });
        let defined = self.scope.definitions.iter().map(|(name, known)| called(name, !known.parameters.is_empty()));
        let assumed = self.scope.assumptions().flat_map(|condition| condition.variables()).map(|name| name.to_string());
        let built_in =
            vocabulary::callable_names().map(|name| called(name, true)).chain(help::words().map(String::from));
        built_in.chain(defined).chain(assumed).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Runs one statement for each item that is taken from the iterator, and goes on after an error.
    pub fn run(&mut self, script: Script) -> Answers<'_> {
        Answers::new(self, script)
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}
