//! The file in which typed lines outlive the program.

use super::editor::HISTORY_LINES;
use rustyline::Config;
use std::fs::File;
use std::io::{Error, ErrorKind};
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};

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

    /// Keeps a line at once, so that it is kept however the program ends.
    pub fn record(&mut self, history: &mut FileHistory, line: &str) {
        if line.len() > LONGEST_LINE {
            return;
        }
        let recorded = history
            .add(line)
            .and_then(|is_new| self.0.as_deref().filter(|_| is_new).map_or(Ok(()), |path| append(path, line)));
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

/// Rustyline empties a file before it writes it anew. So the line is added to a copy, which then takes the file's place.
fn append(path: &Path, line: &str) -> rustyline::Result<()> {
    // A link stays, and its target is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = path.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    // Another prompt waits here, so that neither loses the other's line.
    let lock = File::open(folder)?;
    // SAFETY: the descriptor is open. Closing it lifts the lock.
    unsafe { libc::flock(lock.as_raw_fd(), libc::LOCK_EX) };
    let mut stored = FileHistory::with_config(&Config::builder().max_history_size(HISTORY_LINES)?.build());
    if path.exists() {
        stored.load(&path)?;
    }
    stored.add(line)?;
    let copy = tempfile::NamedTempFile::new_in(folder)?;
    stored.save(copy.path())?;
    Ok(copy.persist(&path).map(drop).map_err(|failure| failure.error)?)
}
