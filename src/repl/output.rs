//! Writes answers to standard output and errors to standard error, or both as JSON to standard output.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use branchwise::{Answer, Error, Interrupter, Language, Script, Session};
use colored::{ColoredString, Colorize};

use super::arguments::Format;
use super::status::Status;
use super::terminal::Terminal;

const POLL: Duration = Duration::from_millis(20);
const STACK_BYTES: usize = 16 << 20;
/// The characters that are written between two looks for an interrupt.
const PIECE: usize = 1024;

pub struct Output {
    pub format: Format,
    pub keep_going: bool,
    pub terminal: Terminal,
    /// None if Ctrl-C ends the program.
    pub interrupter: Option<Interrupter>,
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
            if let Some(ending) = self.show(answer)? {
                return Ok(ending);
            }
        }
        Ok(Ending::Finished)
    }

    /// None if the script is to go on.
    pub fn show(&mut self, answer: Result<Answer, Error>) -> io::Result<Option<Ending>> {
        let error = match answer {
            Ok(answer) => return self.show_answer(answer),
            Err(error) => error,
        };
        self.failed = true;
        if self.format == Format::Json {
            print(&error.to_json())?
        } else {
            self.report(error.report())
        }
        Ok((!self.keep_going).then_some(Ending::Failed))
    }

    fn report(&self, text: String) {
        complain(&paint(text, self.terminal.colours_text(io::stderr()), report_line));
    }

    /// A program that reads JSON gets each object whole, whatever is pressed.
    fn show_answer(&self, answer: Answer) -> io::Result<Option<Ending>> {
        let ending = answer.is_quit().then_some(Ending::Quit);
        match self.interrupter.as_ref().filter(|_| self.format != Format::Json) {
            None => print(&text(&answer, self.format, self.terminal))?,
            Some(interrupter) if self.print_unless_interrupted(answer, interrupter)? => {}
            Some(_) => {
                self.report("error: interrupted while the answer was being shown".into());
                return Ok(Some(Ending::Failed));
            }
        }
        Ok(ending)
    }

    /// Whether all was shown. A long answer or a picture can take seconds to lay out, and longer to scroll past.
    fn print_unless_interrupted(&self, answer: Answer, interrupter: &Interrupter) -> io::Result<bool> {
        let Some(text) = self.lay_out(answer, interrupter) else { return Ok(false) };
        let mut rest = text.as_str();
        while let Some((end, _)) = rest.char_indices().nth(PIECE) {
            io::stdout().write_all(&rest.as_bytes()[..end])?;
            rest = &rest[end..];
            if interrupter.is_interrupted() {
                writeln!(io::stdout(), "{}", if text.contains('\u{1b}') { "\u{1b}[0m" } else { "" })?;
                return Ok(false);
            }
        }
        print(rest).map(|()| true)
    }

    /// The text, from a thread that is left to itself after an interrupt.
    fn lay_out(&self, answer: Answer, interrupter: &Interrupter) -> Option<String> {
        let (answer, format, terminal) = (Arc::new(answer), self.format, self.terminal);
        let ((reply, replies), shared) = (mpsc::channel(), answer.clone());
        let _ =
            thread::Builder::new().stack_size(STACK_BYTES).spawn(move || reply.send(text(&shared, format, terminal)));
        loop {
            match replies.recv_timeout(POLL) {
                Ok(text) => return Some(text),
                Err(RecvTimeoutError::Timeout) if interrupter.is_interrupted() => return None,
                Err(RecvTimeoutError::Timeout) => {}
                // No thread could be started.
                Err(RecvTimeoutError::Disconnected) => return Some(text(&answer, format, terminal)),
            }
        }
    }
}

fn text(answer: &Answer, format: Format, terminal: Terminal) -> String {
    match format {
        Format::Text => paint(answer.to_text(terminal.style()), terminal.colours_text(io::stdout()), answer_line),
        Format::Json => answer.to_json(),
        Format::Latex => answer.to_language(Language::Latex),
        Format::Sympy => answer.to_language(Language::Sympy),
        Format::Maxima => answer.to_language(Language::Maxima),
        Format::Mathematica => answer.to_language(Language::Mathematica),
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
