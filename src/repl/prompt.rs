//! The interactive loop. Ctrl-C drops the line or stops the statement in hand; Ctrl-D leaves.

use std::io::{self, Write};

use branchwise::{Script, Session};
use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;

use super::arguments::Format;
use super::editor::editor;
use super::history::HistoryFile;
use super::output::{Ending, Output, complain};
use super::status::Status;
use super::terminal::Terminal;

/// Runs the user's start-up script, if there is one. Only its errors are shown.
pub fn start_up(session: &mut Session, terminal: Terminal) {
    let path = etcetera::choose_base_strategy().map(|folders| folders.config_dir().join("branchwise").join("init.bw"));
    let Some(path) = path.ok().filter(|path| path.is_file()) else { return };
    let status = Status::new(terminal);
    let errors: Vec<_> = match Script::open(path) {
        Ok(script) => session.run(script).watched(|progress| status.update(progress)).filter_map(Result::err).collect(),
        Err(error) => vec![error],
    };
    status.clear();
    errors.iter().for_each(|error| complain(&error.report()));
}

pub fn converse(session: &mut Session, mut output: Output, stdin_is_spent: bool) -> io::Result<()> {
    output.terminal.is_prompt = true;
    let mut editor = editor(output.terminal.colours_text(io::stdout()), stdin_is_spent).map_err(io::Error::other)?;
    let mut history = HistoryFile::load(editor.history_mut());
    let is_for_people = output.format != Format::Json;
    if is_for_people {
        let version = env!("CARGO_PKG_VERSION");
        writeln!(io::stdout(), "branchwise {version}. Try sqrt(z^2), or type help. Ctrl-D leaves.\n")?;
    }
    loop {
        if let Some(assistant) = editor.helper_mut() {
            assistant.words = session.words();
        }
        let line = match editor.readline("> ") {
            Ok(line) if line.trim().is_empty() => continue,
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                complain("error: that line was not UTF-8");
                continue;
            }
            Err(error) => return Err(io::Error::other(error)),
        };
        history.record(editor.history_mut(), &line);
        if output.run(session, Script::from_text("input", &line))? == Ending::Quit {
            return Ok(());
        }
        if is_for_people {
            writeln!(io::stdout())?;
        }
    }
}
