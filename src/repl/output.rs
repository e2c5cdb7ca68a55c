//! Writes answers to standard output and errors to standard error, or both as JSON to standard output.

use std::io::{self, IsTerminal, Write};

use branchwise::{Answer, Error};
use colored::{ColoredString, Colorize};

pub struct Output {
    pub json: bool,
    pub keep_going: bool,
    /// Allows colour, which `colored` still withholds under `NO_COLOR` or away from a terminal.
    pub colour: bool,
    /// Whether an error has been shown.
    pub failed: bool,
}

#[derive(PartialEq, Eq)]
pub enum Ending {
    Finished,
    Failed,
    Quit,
}

impl Output {
    pub fn show(&mut self, answers: impl IntoIterator<Item = Result<Answer, Error>>) -> io::Result<Ending> {
        for answer in answers {
            let text = match &answer {
                Ok(answer) if self.json => answer.to_json(),
                Err(error) if self.json => error.to_json(),
                Ok(answer) => paint(answer.to_string(), self.colour, answer_line),
                Err(error) => paint(error.report(), self.colour && io::stderr().is_terminal(), report_line),
            };
            if answer.is_err() && !self.json {
                complain(&text);
            } else if !text.is_empty() {
                writeln!(io::stdout(), "{text}")?;
            }
            self.failed |= answer.is_err();
            match answer {
                Ok(answer) if answer.is_quit() => return Ok(Ending::Quit),
                Err(_) if !self.keep_going => return Ok(Ending::Failed),
                _ => {}
            }
        }
        Ok(Ending::Finished)
    }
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
