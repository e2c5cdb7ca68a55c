//! A source of statements. It is read a line at a time, so that a pipe is answered as it is written.

use std::fmt;
use std::fs::File;
use std::io::{BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decode::Lines;
use crate::base::Stop;
use crate::session::error::{Error, Location};
use crate::session::problem::{Cause, Problem};
use crate::session::run::Interrupter;
use crate::syntax::{Span, first_statement, open_brackets};

/// The most bytes in a line, with those that continue it.
const LONGEST_LINE: usize = 16 << 20;
const LONGEST_FILE: u64 = 256 << 20;

/// Statements to run, with the name by which errors refer to them.
pub struct Script {
    name: Arc<str>,
    path: Option<PathBuf>,
    reader: Lines,
    /// In bytes, if it is a plain file.
    length: Option<u64>,
    lines_read: usize,
    /// The line in hand, its number, and where its statements begin that have not been given out.
    lines: Arc<str>,
    first_line: usize,
    rest: usize,
    /// The text that has been read and not yet shown, if the script shows its statements.
    echo: Option<String>,
}

impl Script {
    /// Statements in a string.
    pub fn from_text(name: &str, text: &str) -> Self {
        Self::from_reader(name, Cursor::new(text.to_owned()))
    }

    /// Statements that are read as they are needed.
    pub fn from_reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        Self {
            name: name.into(),
            path: None,
            reader: Lines::new(BufReader::new(reader)),
            length: None,
            lines_read: 0,
            lines: "".into(),
            first_line: 1,
            rest: 0,
            echo: None,
        }
    }

    /// Statements in a file. A `load` among them looks in that file's folder.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, is too large, or is not text.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_file(path.as_ref()).map_err(|problem| Error::new(problem, None))
    }

    /// Makes the text of each answer begin with its statement and the comments before it.
    #[must_use]
    pub fn echoed(self) -> Self {
        Self { echo: Some(String::new()), ..self }
    }

    /// Whether a bracket is open at the end of `text`, so that the statement goes on in another line.
    pub fn is_unfinished(text: &str) -> bool {
        open_brackets(0, text) > 0
    }

    fn from_file(path: &Path) -> Result<Self, Problem> {
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| Problem::unreadable(&name, error))?;
        let length = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        let mut script = Self { path: Some(path.into()), length, ..Self::from_reader(&name, file) };
        let cause = match length {
            Some(length) if length > LONGEST_FILE => Cause::TooLarge { megabytes: LONGEST_FILE >> 20 },
            Some(_) if script.reader.is_binary().unwrap_or(false) => Cause::NotText,
            _ => return Ok(script),
        };
        Err(Problem::Unreadable { file: name.into(), cause })
    }

    /// The file that a statement of this script names: from its folder, or after `~/` from the user's home.
    pub(crate) fn resolve(&self, file: &str) -> PathBuf {
        match file.strip_prefix("~/").zip(std::env::home_dir()) {
            Some((rest, home)) => home.join(rest),
            None => self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).join(file),
        }
    }

    pub(crate) fn share_read(&self) -> Option<f64> {
        self.length.map(|length| (self.reader.bytes_read as f64 / length.max(1) as f64).min(1.0))
    }

    /// The script that a `load` in this one names.
    pub(crate) fn load(&self, file: &str) -> Result<Self, Problem> {
        let path = self.resolve(file);
        // To open a pipe or read a device could wait for ever, out of the reach of an interrupt.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(Problem::Unreadable { file: file.into(), cause: Cause::NotPlain });
        }
        Ok(Self { echo: self.echo.as_ref().map(|_| String::new()), ..Self::from_file(&path)? })
    }

    pub(crate) fn real_path(&self) -> Option<PathBuf> {
        self.path.as_ref()?.canonicalize().ok()
    }

    pub(crate) fn take_echo(&mut self) -> String {
        self.echo.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub(crate) fn next_statement(&mut self, interrupter: &Interrupter) -> Result<Option<Location>, Problem> {
        loop {
            if let Some((statement, rest)) = first_statement(&self.lines[self.rest..]) {
                let span = Span { start: self.rest + statement.start, end: self.rest + statement.end };
                self.rest += rest;
                let (file, lines) = (self.name.clone(), self.lines.clone());
                return Ok(Some(Location { file, first_line: self.first_line, lines, span }));
            }
            self.first_line = self.lines_read + 1;
            let lines = self.read_continued_line(interrupter)?;
            if lines.is_empty() {
                return Ok(None);
            }
            if let Some(echo) = &mut self.echo {
                // Comments wait for the next statement, which may never come.
                if echo.len() > LONGEST_LINE {
                    echo.clear();
                }
                let prompt = if first_statement(&lines).is_some() { "> " } else { "" };
                *echo += &format!("{prompt}{}\n", lines.trim_end().replace('\n', "\n  "));
            }
            (self.lines, self.rest) = (lines.into(), 0);
        }
    }

    fn read_continued_line(&mut self, interrupter: &Interrupter) -> Result<String, Problem> {
        let (mut text, mut depth) = (String::new(), 0);
        loop {
            let line = self.reader.next(LONGEST_LINE + 1).map_err(|error| Problem::unreadable(&self.name, error))?;
            if text.len() + line.len() > LONGEST_LINE {
                let cause = Cause::LongLine { line: self.first_line, megabytes: LONGEST_LINE >> 20 };
                return Err(Problem::Unreadable { file: self.name.to_string(), cause });
            }
            text += if self.lines_read == 0 { line.trim_start_matches('\u{feff}') } else { &line };
            self.lines_read += 1;
            depth = open_brackets(depth, &line);
            if interrupter.is_interrupted() && !line.is_empty() {
                return Err(Problem::Stopped(Stop::Interrupted));
            }
            if depth == 0 || line.is_empty() {
                return Ok(text);
            }
        }
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Script").field("name", &self.name).finish_non_exhaustive()
    }
}
