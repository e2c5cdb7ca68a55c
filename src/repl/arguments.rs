//! What the command line asks for.

use branchwise::{Answer, Language, Style};
use std::ffi::OsString;
use std::num::NonZeroUsize;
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

    /// Run so many statements of a script at once, with the same output [default: 1; with no number, all cores]
    #[arg(short, long, value_name = "COUNT", num_args = 0..=1, default_missing_value = "0")]
    jobs: Option<OsString>,
    /// Be the engine of another process, by lines of JSON
    #[arg(long, hide = true, exclusive = true)]
    pub serve: bool,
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
    /// A line at the prompt.
    Typed(String),
    File(PathBuf),
    Piped,
}

impl Format {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }

    pub fn of(self, answer: &Answer, style: Style) -> String {
        match self {
            Self::Text => answer.to_text(style),
            Self::Json => answer.to_json(),
            Self::Latex => answer.to_language(Language::Latex),
            Self::Sympy => answer.to_language(Language::Sympy),
            Self::Maxima => answer.to_language(Language::Maxima),
            Self::Mathematica => answer.to_language(Language::Mathematica),
        }
    }
}

impl Arguments {
    /// No more than there are cores, since the clock would then decide answers.
    pub fn jobs(&self) -> NonZeroUsize {
        let Some(count) = &self.jobs else { return NonZeroUsize::MIN };
        let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        count.to_str().and_then(|count| count.parse().ok()).map_or(cores, |count: NonZeroUsize| count.min(cores))
    }

    /// The options, and the inputs in the order given. A wrong call ends the process with status 2.
    pub fn read() -> (Self, Vec<Input>) {
        let matches = Self::command().get_matches();
        let mut arguments = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        if arguments.json {
            arguments.format = Format::Json;
        }
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let input = |path: PathBuf| if path.as_os_str() == "-" { Input::Piped } else { Input::File(path) };
        // What follows a bare `--jobs` is a file.
        let stray = arguments
            .jobs
            .as_mut()
            .filter(|count| count.to_str().is_none_or(|count| !count.bytes().all(|byte| byte.is_ascii_digit())));
        let stray = stray.map(|file| input(std::mem::replace(file, "0".into()).into()));
        let files = arguments.files.drain(..).map(input);
        let texts = arguments.execute.drain(..).map(Input::Text);
        let mut inputs: Vec<_> = positions("files").zip(files).chain(positions("execute").zip(texts)).collect();
        inputs.extend(positions("jobs").zip(stray));
        inputs.sort_by_key(|&(position, _)| position);
        (arguments, inputs.into_iter().map(|(_, input)| input).collect())
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0 and below 1e19")
}
