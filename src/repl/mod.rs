//! The command line and the prompt: everything that knows of a terminal.

mod arguments;
mod completion;
mod editor;
mod engine;
mod highlight;
mod history;
mod manual;
mod output;
mod prompt;
mod status;
mod terminal;

use engine::Engine;
use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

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
    if arguments.serve {
        return engine::serve().map(|()| true);
    }
    if inputs.is_empty() && !io::stdin().is_terminal() {
        inputs.push(Input::Piped);
    }

    // `Terminal` decides when text is coloured.
    colored::control::set_override(true);
    let terminal = Terminal::detect(arguments.color, arguments.ascii);
    let output = Output {
        format: arguments.format,
        keep_going: arguments.keep_going,
        terminal,
        interrupted: None,
        failed: false,
    };
    if arguments.interactive || inputs.is_empty() {
        interact(&arguments, &inputs, output)
    } else {
        run_once(&arguments, &inputs, output)
    }
}

/// A run that ends by itself needs no child.
fn run_once(arguments: &Arguments, inputs: &[Input], mut output: Output) -> io::Result<bool> {
    // The system frees the definitions and ends the working thread faster than a drop would.
    let mut session = ManuallyDrop::new(Session::new());
    if let Some(timeout) = arguments.timeout {
        session.set_timeout(timeout);
    }
    session.set_jobs(arguments.jobs());
    for input in inputs {
        let script = match input {
            Input::Text(text) | Input::Typed(text) => Ok(Script::from_text("-e", text)),
            Input::File(path) => Script::open(path),
            Input::Piped => Ok(Script::from_reader("stdin", io::stdin())),
        };
        if output.run(&mut session, if arguments.echo { script.map(Script::echoed) } else { script })?
            != Ending::Finished
        {
            break;
        }
    }
    Ok(!output.failed)
}

fn interact(arguments: &Arguments, inputs: &[Input], mut output: Output) -> io::Result<bool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    let mut engine = Engine::new(arguments, interrupted.clone());
    output.interrupted = Some(interrupted.clone());
    ctrlc::set_handler(move || interrupted.store(true, Ordering::Relaxed)).map_err(io::Error::other)?;
    if !arguments.no_init {
        prompt::start_up(&mut engine, output.terminal);
    }
    for input in inputs {
        match output.relay(&mut engine, input, arguments.echo)? {
            Ending::Finished => {}
            Ending::Failed => break,
            Ending::Quit => return Ok(!output.failed),
        }
    }
    prompt::converse(&mut engine, output, inputs.contains(&Input::Piped)).map(|()| true)
}
