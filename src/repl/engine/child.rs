//! The parent's side: keeps what the child's scope holds, and starts another child when one is gone.

use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use branchwise::Style;
use serde_json::{Map, Value, json};

use super::serve::style_request;
use crate::repl::arguments::{Arguments, Format, Input};
use crate::repl::output::Response;

const POLL: Duration = Duration::from_millis(10);
/// How long a child has to answer an interrupt, before it is killed.
const GRACE: Duration = Duration::from_millis(120);

pub enum Event<'a> {
    Progress { stage: &'a str, elapsed: Duration, share_read: Option<f64> },
    Response(Response),
}

struct Process {
    child: Child,
    messages: Receiver<Value>,
}

impl Process {
    fn start() -> io::Result<Self> {
        // On Linux the second path is still there after an upgrade has replaced the file.
        let program =
            std::env::current_exe().ok().filter(|path| path.exists()).unwrap_or_else(|| "/proc/self/exe".into());
        let mut command = Command::new(program);
        command.arg("--serve").stdin(Stdio::piped()).stdout(Stdio::piped());
        // SAFETY: `signal` may be called between `fork` and `exec`. The child shares the terminal, and so its Ctrl-C.
        unsafe {
            command.pre_exec(|| {
                libc::signal(libc::SIGINT, libc::SIG_IGN);
                Ok(())
            })
        };
        let (sender, messages) = mpsc::sync_channel(0);
        let mut process = Self { child: command.spawn()?, messages };
        let lines = BufReader::new(process.child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?).lines();
        std::thread::Builder::new().spawn(move || {
            lines.map_while(|line| serde_json::from_str(&line.ok()?).ok()).try_for_each(|message| sender.send(message))
        })?;
        Ok(process)
    }

    /// A child that is gone shows it by its silence.
    fn send(&mut self, request: &Value) {
        let _ = self.child.stdin.as_mut().map(|input| input.write_all(format!("{request}\n").as_bytes()));
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Why a request did not come to its end.
enum Mishap {
    Interrupted,
    /// With whether it had said anything to this request.
    Died {
        had_spoken: bool,
    },
    NotStarted(io::Error),
    /// Whoever takes the events wants no more.
    Unwanted,
}

pub struct Engine {
    process: Option<Process>,
    /// All that the scope holds, as the child reported it.
    entries: Map<String, Value>,
    /// What goes with each script. The timeout goes only until an answer has shown that it was set.
    options: Value,
    interrupted: Arc<AtomicBool>,
    /// A copy of standard input, which each child inherits.
    stdin: i32,
}

impl Engine {
    pub fn new(arguments: &Arguments, interrupted: Arc<AtomicBool>) -> Self {
        let options = json!({"jobs": arguments.jobs(), "timeout": arguments.timeout.map(|own| own.as_secs_f64())});
        // SAFETY: it has no conditions.
        let stdin = unsafe { libc::dup(libc::STDIN_FILENO) };
        Self { process: None, entries: Map::new(), options, interrupted, stdin }
    }

    /// The words for completion. There are none if the child cannot say.
    pub fn words(&mut self) -> Vec<String> {
        let done = self.ask(&json!({"words": true}), &mut |_| true);
        done.ok().and_then(|mut done| serde_json::from_value(done["words"].take()).ok()).unwrap_or_default()
    }

    /// Runs a script for as long as `take` gives true. What comes after that has no effect on the scope.
    pub fn run(&mut self, order: &Order<'_>, take: &mut dyn FnMut(Event<'_>) -> bool) {
        let mut request = self.options.clone();
        let (key, source, name) = match order.input {
            Input::Text(text) => ("run", json!(text), "-e"),
            Input::Typed(text) => ("run", json!(text), "input"),
            Input::File(path) => ("open", json!(path.as_os_str().as_bytes()), ""),
            Input::Piped => ("read", json!(self.stdin), "stdin"),
        };
        let form = order.format.name();
        let fields = [
            (key, source),
            ("name", json!(name)),
            ("forms", json!([form])),
            ("style", style_request(order.style)),
            ("echo", json!(order.echo)),
            ("keep_going", json!(order.keep_going)),
        ];
        fields.into_iter().for_each(|(key, value)| request[key] = value);
        let text = |value: &mut Value| if let Value::String(text) = value.take() { text } else { String::new() };
        let ending = self.ask(&request, &mut |mut message| {
            if let Some(progress) = message.get("progress") {
                let elapsed = progress[1].as_f64().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
                let known = progress[0].as_str().zip(elapsed);
                known.is_none_or(|(stage, elapsed)| {
                    take(Event::Progress { stage, elapsed, share_read: progress[2].as_f64() })
                })
            } else if let Some(error) = message.get_mut("error") {
                take(Event::Response(Response::Error(text(
                    &mut error[if order.format == Format::Json { "json" } else { "report" }],
                ))))
            } else {
                take(Event::Response(Response::Answer {
                    is_quit: message["quit"] == true,
                    text: text(&mut message["answer"][&form]),
                }))
            }
        });
        let message = match ending {
            Ok(_) | Err(Mishap::Unwanted) => return,
            Err(Mishap::Interrupted) => "interrupted".into(),
            Err(Mishap::Died { .. }) => "the engine's process was ended; definitions and assumptions are kept".into(),
            Err(Mishap::NotStarted(error)) => format!("the engine's process cannot be started: {error}"),
        };
        take(Event::Response(Response::failure(&message, order.format)));
    }

    /// The last message of a request. One that a dead child never began is put to a new one.
    fn ask(&mut self, request: &Value, take: &mut dyn FnMut(Value) -> bool) -> Result<Value, Mishap> {
        self.interrupted.store(false, Ordering::Relaxed);
        match self.ask_once(request, take) {
            Err(Mishap::Died { had_spoken: false }) if request.get("read").is_none() => self.ask_once(request, take),
            ending => ending,
        }
    }

    fn ask_once(&mut self, request: &Value, take: &mut dyn FnMut(Value) -> bool) -> Result<Value, Mishap> {
        let mut process = match self.process.take() {
            Some(process) => process,
            None => {
                let mut process = Process::start().map_err(Mishap::NotStarted)?;
                self.exchange(&mut process, &json!({"restore": self.entries}), &mut |_| true)?;
                process
            }
        };
        let done = self.exchange(&mut process, request, take)?;
        self.process = (done["spent"] != true).then_some(process);
        Ok(done)
    }

    fn exchange(
        &mut self,
        process: &mut Process,
        request: &Value,
        take: &mut dyn FnMut(Value) -> bool,
    ) -> Result<Value, Mishap> {
        process.send(request);
        let (mut had_spoken, mut interrupted_at) = (false, None::<Instant>);
        loop {
            if self.interrupted.load(Ordering::Relaxed) {
                process.send(&json!({"interrupt": true}));
                if interrupted_at.get_or_insert_with(Instant::now).elapsed() > GRACE {
                    return Err(Mishap::Interrupted);
                }
            }
            let mut message = match process.messages.recv_timeout(POLL) {
                Ok(done) if done["done"] == true => return Ok(done),
                Ok(message) => message,
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => return Err(Mishap::Died { had_spoken }),
            };
            had_spoken = true;
            if let Some(Value::Object(changes)) = message.get_mut("keep").map(Value::take) {
                self.keep(changes);
            }
            if !take(message) {
                return Err(Mishap::Unwanted);
            }
        }
    }

    fn keep(&mut self, changes: Map<String, Value>) {
        self.options["timeout"] = Value::Null;
        for (key, entry) in changes {
            if entry.is_null() {
                self.entries.swap_remove(&key)
            } else {
                self.entries.insert(key, entry)
            };
        }
    }
}

/// A script, and how it is to be run and answered.
pub struct Order<'a> {
    pub input: &'a Input,

    pub format: Format,
    pub style: Style,
    pub echo: bool,
    pub keep_going: bool,
}
