//! The interactive loop. Ctrl-C drops the line or stops the statement in hand; Ctrl-D leaves.

use super::arguments::{Format, Input};
use super::engine::{Engine, Event, Order};
use super::output::{Ending, Output, Response, complain};
use std::io::{self, Write};

use branchwise::Style;
use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;

use super::editor::editor;
use super::history::HistoryFile;
use super::status::Status;
use super::terminal::Terminal;

/// Runs the user's start-up script, if there is one. Only its errors are shown.
pub fn start_up(engine: &mut Engine, terminal: Terminal) {
    let path = etcetera::choose_base_strategy().map(|folders| folders.config_dir().join("branchwise").join("init.bw"));
    let Some(path) = path.ok().filter(|path| path.is_file()) else { return };
    let status = Status::new(terminal);
    let order = Order {
        input: &Input::File(path),
        format: Format::Text,
        style: Style::default(),
        echo: false,
        keep_going: true,
    };
    engine.run(&order, &mut |event| {
        match event {
            Event::Progress { stage, elapsed, share_read } => status.update(stage, elapsed, share_read),
            Event::Response(Response::Error(report)) => {
                status.clear();
                complain(&report);
            }
            Event::Response(Response::Answer { .. }) => {}
        }
        true
    });
}

pub fn converse(engine: &mut Engine, mut output: Output, stdin_is_spent: bool) -> io::Result<()> {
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
            assistant.words = engine.words();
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
        if output.relay(engine, &Input::Typed(line), false)? == Ending::Quit {
            return Ok(());
        }
        if is_for_people {
            writeln!(io::stdout())?;
        }
    }
}
