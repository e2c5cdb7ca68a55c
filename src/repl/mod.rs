//! The command line and the prompt: everything that knows of a terminal.

mod arguments;
mod completion;
mod editor;
mod highlight;
mod history;
mod manual;
mod output;
mod prompt;
mod status;
mod terminal;

use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::process::ExitCode;

use arguments::{Arguments, Input};
use branchwise::{Script, Session};
use output::{Ending, Output};
use terminal::Terminal;

pub fn main() -> ExitCode {
    match run(Arguments::read()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            // Whoever closed the pipe has read all that they wanted, and needs no message.
            if error.kind() != io::ErrorKind::BrokenPipe {
                output::complain(&format!("error: {error}"));
            }
            ExitCode::FAILURE
        }
    }
}

/// Whether all went well. What fails in a run that reaches the prompt has been seen, and does not count.
fn run((arguments, mut inputs): (Arguments, Vec<Input>)) -> io::Result<bool> {
    if let Some(shell) = arguments.completions {
        return manual::print_completions(shell).map(|()| true);
    }
    if arguments.man {
        return manual::print_man_page().map(|()| true);
    }
    if inputs.is_empty() && !io::stdin().is_terminal() {
        inputs.push(Input::Piped);
    }
    let interactive = arguments.interactive || inputs.is_empty();
    // The system frees the definitions and ends the working thread faster than a drop would.
    let mut session = ManuallyDrop::new(Session::new());
    if let Some(timeout) = arguments.timeout {
        session.set_timeout(timeout);
    }
    let interrupter = interactive.then(|| session.interrupter());
    if let Some(interrupter) = interrupter.clone() {
        ctrlc::set_handler(move || interrupter.interrupt()).map_err(io::Error::other)?;
    }

    // `Terminal` decides when text is coloured.
    colored::control::set_override(true);
    let terminal = Terminal::detect(arguments.color, arguments.ascii);
    let mut output =
        Output { format: arguments.format, keep_going: arguments.keep_going, terminal, interrupter, failed: false };
    if interactive && !arguments.no_init {
        prompt::start_up(&mut session, terminal);
    }
    for input in &inputs {
        let script = match input {
            Input::Text(text) => Ok(Script::from_text("-e", text)),
            Input::File(path) => Script::open(path),
            Input::Piped => Ok(Script::from_reader("stdin", io::stdin())),
        };
        let ending = match script {
            Ok(script) => output.run(&mut session, if arguments.echo { script.echoed() } else { script })?,
            Err(error) => output.show(Err(error))?.unwrap_or(Ending::Finished),
        };
        match ending {
            Ending::Finished => {}
            Ending::Failed => break,
            Ending::Quit => return Ok(!output.failed),
        }
    }
    if interactive {
        prompt::converse(&mut session, output, inputs.contains(&Input::Piped))?;
        return Ok(true);
    }
    Ok(!output.failed)
}
