//! What the program needs in order to run a session in a child process, and to go on with it in another.
//!
//! None of this is part of the library's interface.

use std::time::Duration;

use serde_json::{Map, Value};

use super::scope::Change;
use super::{Answer, Answers, Content, Session};
use crate::base::Budget;
use crate::plot::FileFormat;

pub(super) const TIMEOUT_KEY: &str = "timeout";

#[doc(hidden)]
impl Session {
    /// The entries that have changed since the last call, with null for one that is gone.
    pub fn take_changes(&mut self) -> Map<String, Value> {
        let entry = |key: String| {
            let entry =
                if key == TIMEOUT_KEY { Some(self.timeout.as_nanos().to_string()) } else { self.scope.entry(&key) };
            (key, entry.into())
        };
        std::mem::take(&mut self.changed).into_iter().map(entry).collect()
    }

    /// Takes on an entry of another session. None if it cannot be read.
    pub fn restore(&mut self, key: &str, entry: &str) -> Option<()> {
        const BILLION: u128 = 1_000_000_000;
        if key == TIMEOUT_KEY {
            let nanoseconds: u128 = entry.parse().ok()?;
            self.timeout = Duration::new((nanoseconds / BILLION).try_into().ok()?, (nanoseconds % BILLION) as u32);
        } else {
            std::sync::Arc::make_mut(&mut self.scope).apply(Change::from_entry(key, entry)?);
        }
        Some(())
    }

    /// Whether a thread was halted or abandoned, whose memory only the end of the process gives back.
    pub fn has_lost_work(&self) -> bool {
        self.worker.has_lost_work()
    }
}

#[doc(hidden)]
impl Answers<'_> {
    /// Makes the script run in a copy of the scope.
    pub fn alone(mut self) -> Self {
        self.keep_apart();
        self
    }

    pub fn take_changes(&mut self) -> Map<String, Value> {
        self.session.take_changes()
    }
}

#[doc(hidden)]
impl Answer {
    /// None unless it is a picture that went to no file.
    pub fn to_png(&self) -> Option<Vec<u8>> {
        let Content::Picture { picture, file: None } = &self.content else { return None };
        let mut spelt = picture.clone();
        spelt.respell(&|text| self.convention.respell(text));
        spelt.encode(FileFormat::Png, &Budget::default()).ok()
    }
}
