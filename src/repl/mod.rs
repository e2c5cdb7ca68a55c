//! The command line and the prompt: everything that knows of a terminal.

mod arguments;
mod history;
mod output;
mod prompt;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use arguments::{Arguments, Input};
use branchwise::{Script, Session};
use output::{Ending, Output};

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
    if inputs.is_empty() && !io::stdin().is_terminal() {
        inputs.push(Input::Piped);
    }
    let interactive = arguments.interactive || inputs.is_empty();
    let mut session = Session::new();
    if let Some(timeout) = arguments.timeout {
        session.set_timeout(timeout);
    }
    if interactive {
        let interrupter = session.interrupter();
        ctrlc::set_handler(move || interrupter.interrupt()).map_err(io::Error::other)?;
    }

    let mut output = Output { json: arguments.json, keep_going: arguments.keep_going, colour: false, failed: false };
    for input in &inputs {
        let script = match input {
            Input::Text(text) => Ok(Script::from_text("-e", text)),
            Input::File(path) => Script::open(path),
            Input::Piped => Ok(Script::from_reader("stdin", io::stdin())),
        };
        let ending = match script {
            Ok(script) => output.show(session.run(if arguments.echo { script.echoed() } else { script }))?,
            Err(error) => output.show([Err(error)])?,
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
