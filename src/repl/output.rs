//! Writes answers to standard output and errors to standard error, or both as JSON to standard output.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use branchwise::{Answer, Error, Script, Session};
use colored::{ColoredString, Colorize};
use serde_json::json;

use super::arguments::{Format, Input};
use super::engine::{Engine, Event, Order};
use super::status::Status;
use super::terminal::Terminal;

/// The characters that are written between two looks for an interrupt.
const PIECE: usize = 1024;

/// What a statement gave, in the format that was asked for.
pub enum Response {
    Answer { text: String, is_quit: bool },
    Error(String),
}

impl Response {
    /// An error that no statement is to blame for.
    pub fn failure(message: &str, format: Format) -> Self {
        let object = || json!({"kind": "error", "message": message, "line": null, "column": null}).to_string();
        Self::Error(if format == Format::Json { object() } else { format!("error: {message}") })
    }
}

pub struct Output {
    pub format: Format,
    pub keep_going: bool,
    pub terminal: Terminal,
    /// Set by Ctrl-C. None if that ends the program.
    pub interrupted: Option<Arc<AtomicBool>>,
    /// Whether an error has been shown.
    pub failed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Failed,
    Quit,
}

impl Output {
    /// Runs a script in this process.
    pub fn run(&mut self, session: &mut Session, script: Result<Script, Error>) -> io::Result<Ending> {
        let script = match script {
            Ok(script) => script,
            Err(error) => return Ok(self.show(self.response(Err(error)))?.unwrap_or(Ending::Finished)),
        };
        let status = Status::new(self.terminal);
        for result in session.run(script).watched(|now| status.update(now.stage, now.elapsed, now.share_read)) {
            status.clear();
            if let Some(ending) = self.show(self.response(result))? {
                return Ok(ending);
            }
        }
        Ok(Ending::Finished)
    }

    /// Runs a script in the child.
    pub fn relay(&mut self, engine: &mut Engine, input: &Input, echo: bool) -> io::Result<Ending> {
        let (status, mut ending) = (Status::new(self.terminal), Ok(None));
        let order =
            Order { input, format: self.format, style: self.terminal.style(), echo, keep_going: self.keep_going };
        engine.run(&order, &mut |event| match event {
            Event::Progress { stage, elapsed, share_read } => {
                status.update(stage, elapsed, share_read);
                true
            }
            Event::Response(response) => {
                status.clear();
                // After an error the child stops by itself.
                let is_error = matches!(response, Response::Error(_));
                ending = self.show(response);
                ending.as_ref().is_ok_and(|ending| ending.is_none() || is_error)
            }
        });
        Ok(ending?.unwrap_or(Ending::Finished))
    }

    fn response(&self, result: Result<Answer, Error>) -> Response {
        match result {
            Ok(answer) => {
                Response::Answer { text: self.format.of(&answer, self.terminal.style()), is_quit: answer.is_quit() }
            }
            Err(error) => Response::Error(if self.format == Format::Json { error.to_json() } else { error.report() }),
        }
    }

    /// None if the script is to go on.
    fn show(&mut self, response: Response) -> io::Result<Option<Ending>> {
        match response {
            Response::Answer { text, is_quit } => {
                let has_colour = self.format == Format::Text && self.terminal.colours_text(io::stdout());
                if self.print_unless_interrupted(&paint(text, has_colour, answer_line))? {
                    return Ok(is_quit.then_some(Ending::Quit));
                }
                self.report("error: interrupted while the answer was being shown".into());
                Ok(Some(Ending::Failed))
            }
            Response::Error(text) => {
                self.failed = true;
                if self.format == Format::Json {
                    print(&text)?
                } else {
                    self.report(text)
                }
                Ok((!self.keep_going).then_some(Ending::Failed))
            }
        }
    }

    fn report(&self, text: String) {
        complain(&paint(text, self.terminal.colours_text(io::stderr()), report_line));
    }

    /// Whether all was shown. A long answer can take seconds to scroll past, but a program that reads JSON gets each
    /// object whole, whatever is pressed.
    fn print_unless_interrupted(&self, text: &str) -> io::Result<bool> {
        let mut rest = text;
        if let Some(interrupted) = self.interrupted.as_ref().filter(|_| self.format != Format::Json) {
            while let Some((end, _)) = rest.char_indices().nth(PIECE) {
                io::stdout().write_all(&rest.as_bytes()[..end])?;
                rest = &rest[end..];
                if interrupted.load(Ordering::Relaxed) {
                    writeln!(io::stdout(), "{}", if text.contains('\u{1b}') { "\u{1b}[0m" } else { "" })?;
                    return Ok(false);
                }
            }
        }
        print(rest).map(|()| true)
    }
}

fn print(text: &str) -> io::Result<()> {
    if text.is_empty() { Ok(()) } else { writeln!(io::stdout(), "{text}") }
}

/// If standard error cannot be written, there is nowhere left to say so.
pub fn complain(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

fn paint(text: String, colour: bool, style: fn(&str) -> ColoredString) -> String {
    if colour { text.lines().map(|line| style(line).to_string()).collect::<Vec<_>>().join("\n") } else { text }
}

fn answer_line(line: &str) -> ColoredString {
    match line.chars().next() {
        Some('#') => line.dimmed(),
        Some(' ' | '>') | None => line.normal(),
        Some(_) => line.bold(),
    }
}

fn report_line(line: &str) -> ColoredString {
    if line.starts_with("error") { line.red().bold() } else { line.normal() }
}
