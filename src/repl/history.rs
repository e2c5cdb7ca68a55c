//! The file in which typed lines outlive the program.

use std::io::{Error, ErrorKind};
use std::path::PathBuf;

use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::history::{FileHistory, History};

use super::output::complain;

/// A longer line is not kept.
const LONGEST_LINE: usize = 100_000;
const LONGEST_FILE: u64 = 64 << 20;

/// A file that cannot be read or written gets one warning, and is then left alone.
pub struct HistoryFile(Option<PathBuf>);

impl HistoryFile {
    pub fn load(history: &mut FileHistory) -> Self {
        let folders = etcetera::choose_base_strategy().ok();
        let folder = folders.map(|folders| folders.state_dir().unwrap_or_else(|| folders.data_dir()));
        let mut file = Self(folder.map(|folder| folder.join("branchwise").join("history")));
        match file.0.as_ref().and_then(|path| path.metadata().ok()) {
            // A link to /dev/null turns the history off, and a pipe or another device could be read for ever.
            Some(found) if !found.is_file() && !found.is_dir() => file.0 = None,
            Some(found) if found.len() > LONGEST_FILE => file.give_up(&Error::from(ErrorKind::FileTooLarge).into()),
            _ => {}
        }
        match file.0.as_ref().map(|path| history.load(path)) {
            Some(Err(ReadlineError::Io(error))) if error.kind() == ErrorKind::NotFound => {}
            Some(Err(error)) => file.give_up(&error),
            _ => {}
        }
        file
    }

    /// Appends at once, so that a line is kept however the program ends and whoever else is appending.
    pub fn record(&mut self, history: &mut FileHistory, line: &str) {
        if line.len() > LONGEST_LINE {
            return;
        }
        let recorded = history.add(line).and_then(|_| {
            let Some(path) = &self.0 else { return Ok(()) };
            path.parent().map(std::fs::create_dir_all).transpose()?;
            history.append(path)
        });
        if let Err(error) = recorded {
            self.give_up(&error);
        }
    }

    fn give_up(&mut self, error: &ReadlineError) {
        if let Some(path) = self.0.take() {
            complain(&format!("warning: history will not be kept in {path:?}: {error}"));
        }
    }
}
