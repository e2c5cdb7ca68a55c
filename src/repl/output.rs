//! Writes answers to standard output and errors to standard error, or both as JSON to standard output.

use std::io::{self, Write};

use branchwise::{Answer, Error, Language, Script, Session};
use colored::{ColoredString, Colorize};

use super::arguments::Format;
use super::status::Status;
use super::terminal::Terminal;

pub struct Output {
    pub format: Format,
    pub keep_going: bool,
    pub terminal: Terminal,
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
    pub fn run(&mut self, session: &mut Session, script: Script) -> io::Result<Ending> {
        let status = Status::new(self.terminal);
        for answer in session.run(script).watched(|progress| status.update(progress)) {
            status.clear();
            if let Some(ending) = self.show(&answer)? {
                return Ok(ending);
            }
        }
        Ok(Ending::Finished)
    }

    /// None if the script is to go on.
    pub fn show(&mut self, answer: &Result<Answer, Error>) -> io::Result<Option<Ending>> {
        match answer {
            Ok(answer) => print(&self.text(answer))?,
            Err(error) if self.format == Format::Json => print(&error.to_json())?,
            Err(error) => complain(&paint(error.report(), self.terminal.colours_text(io::stderr()), report_line)),
        }
        self.failed |= answer.is_err();
        Ok(match answer {
            Ok(answer) => answer.is_quit().then_some(Ending::Quit),
            Err(_) => (!self.keep_going).then_some(Ending::Failed),
        })
    }

    fn text(&self, answer: &Answer) -> String {
        match self.format {
            Format::Text => {
                paint(answer.to_text(self.terminal.style()), self.terminal.colours_text(io::stdout()), answer_line)
            }
            Format::Json => answer.to_json(),
            Format::Latex => answer.to_language(Language::Latex),
            Format::Sympy => answer.to_language(Language::Sympy),
            Format::Maxima => answer.to_language(Language::Maxima),
            Format::Mathematica => answer.to_language(Language::Mathematica),
        }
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
