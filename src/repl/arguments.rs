//! What the command line asks for.

use std::path::PathBuf;
use std::time::Duration;

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, ValueEnum, ValueHint};
use clap_complete::Shell;

/// A computer algebra prompt that gets branch cuts right.
///
/// With no file, no -e and no piped input, it starts the prompt; type `help` there.
#[derive(Parser)]
#[command(name = "branchwise", version)]
pub struct Arguments {
    /// Scripts to run; `-` is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    /// Run these statements
    #[arg(short = 'e', long, value_name = "STATEMENTS", allow_hyphen_values = true)]
    execute: Vec<String>,

    /// Stay at the prompt afterwards
    #[arg(short, long)]
    pub interactive: bool,

    /// Print one JSON object for each statement, errors too
    #[arg(long, conflicts_with = "format")]
    json: bool,

    /// The language of the answers
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,

    /// Write no Unicode symbols on a terminal
    #[arg(long)]
    pub ascii: bool,

    /// When to use colour
    #[arg(long, value_name = "WHEN", value_enum, default_value_t = ColorChoice::Auto)]
    pub color: ColorChoice,

    /// Go on after an error
    #[arg(long)]
    pub keep_going: bool,

    /// Show each statement and comment of a script before its answer
    #[arg(long)]
    pub echo: bool,

    /// The time that each statement may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,

    /// Do not run the start-up script before the prompt
    #[arg(long)]
    pub no_init: bool,

    /// Print the completions for a shell, and exit
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub completions: Option<Shell>,

    /// Print the man page, and exit
    #[arg(long, exclusive = true)]
    pub man: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Latex,
    Sympy,
    Maxima,
    Mathematica,
}

#[derive(PartialEq, Eq)]
pub enum Input {
    Text(String),
    File(PathBuf),
    Piped,
}

impl Arguments {
    /// The options, and the inputs in the order given. A wrong call ends the process with status 2.
    pub fn read() -> (Self, Vec<Input>) {
        let matches = Self::command().get_matches();
        let mut arguments = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        if arguments.json {
            arguments.format = Format::Json;
        }
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let files = arguments
            .files
            .drain(..)
            .map(|path| if path.as_os_str() == "-" { Input::Piped } else { Input::File(path) });
        let texts = arguments.execute.drain(..).map(Input::Text);
        let mut inputs: Vec<_> = positions("files").zip(files).chain(positions("execute").zip(texts)).collect();
        inputs.sort_by_key(|&(position, _)| position);
        (arguments, inputs.into_iter().map(|(_, input)| input).collect())
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0 and below 1e19")
}
