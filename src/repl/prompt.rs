//! The interactive loop. Ctrl-C drops the line or stops the statement in hand; Ctrl-D leaves.

use std::io::{self, Write};

use branchwise::{Script, Session};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Behavior, Config, Editor};

use super::history::HistoryFile;
use super::output::{Ending, Output};

const HISTORY_LINES: usize = 10_000;

/// Keeps a line open for as long as a bracket is.
struct OpenBrackets;

impl Validator for OpenBrackets {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let is_open = Script::is_unfinished(context.input());
        Ok(if is_open { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::completion::Completer for OpenBrackets {
    type Candidate = String;
}

impl rustyline::hint::Hinter for OpenBrackets {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for OpenBrackets {}

impl rustyline::Helper for OpenBrackets {}

fn editor(stdin_is_spent: bool) -> rustyline::Result<Editor<OpenBrackets, FileHistory>> {
    let behavior = if stdin_is_spent { Behavior::PreferTerm } else { Behavior::Stdio };
    let mut editor =
        Editor::with_config(Config::builder().max_history_size(HISTORY_LINES)?.behavior(behavior).build())?;
    editor.set_helper(Some(OpenBrackets));
    Ok(editor)
}

/// If a script has used up standard input, lines come from the terminal itself.
pub fn converse(session: &mut Session, mut output: Output, stdin_is_spent: bool) -> io::Result<()> {
    let mut editor = editor(stdin_is_spent).map_err(io::Error::other)?;
    let mut history = HistoryFile::load(editor.history_mut());
    output.colour = true;
    if !output.json {
        let version = env!("CARGO_PKG_VERSION");
        writeln!(io::stdout(), "branchwise {version}. Try sqrt(z^2), or type help. Ctrl-D leaves.\n")?;
    }
    loop {
        let line = match editor.readline("> ") {
            Ok(line) if line.trim().is_empty() => continue,
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                super::output::complain("error: that line was not UTF-8");
                continue;
            }
            Err(error) => return Err(io::Error::other(error)),
        };
        history.record(editor.history_mut(), &line);
        if output.show(session.run(Script::from_text("input", &line)))? == Ending::Quit {
            return Ok(());
        }
        if !output.json {
            writeln!(io::stdout())?;
        }
    }
}
