//! Statements in, structured answers out. A statement that fails changes nothing.

pub(crate) mod answer;
pub(crate) mod error;
mod formula;
mod help;
mod lower;
pub(crate) mod problem;
mod question;
mod run;
mod scope;
mod script;
mod statement;
mod vocabulary;
mod wording;
mod worker;

use std::sync::Arc;
use std::time::Duration;

pub use answer::Answer;
pub use error::Error;
pub use run::Answers;
pub use script::Script;
pub use worker::Interrupter;

use crate::budget::Budget;
use scope::Scope;
use worker::Worker;

/// Definitions, assumptions, the convention and the last result, kept from one statement to the next.
#[derive(Debug)]
pub struct Session {
    scope: Arc<Scope>,
    timeout: Duration,
    worker: Worker,
}

impl Session {
    /// A session with nothing defined or assumed.
    pub fn new() -> Self {
        Self { scope: Arc::default(), timeout: Budget::DEFAULT_TIMEOUT, worker: Worker::default() }
    }

    /// Sets the time that each statement may take, and the limit on work in proportion.
    pub fn set_timeout(&mut self, timeout: Duration) {
        self.timeout = timeout;
    }

    /// A handle by which another thread can stop the script that is running.
    pub fn interrupter(&self) -> Interrupter {
        self.worker.interrupter()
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
