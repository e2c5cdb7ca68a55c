//! The child's side: runs what it is asked to, and reports each change of its scope.

use std::fs::File;
use std::io::{self, BufRead, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::parent_id;
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine as _};
use branchwise::{Answer, Error, Interrupter, Palette, Progress, Script, Session, Style};
use clap::ValueEnum;
use serde_json::{Map, Value, json};

use crate::repl::arguments::Format;

/// How often progress is reported, and the parent looked for.
const HEARTBEAT: Duration = Duration::from_millis(100);
/// A child that has grown by more than this makes way for another, since `malloc` seldom gives memory back.
const MOST_GROWTH: usize = 24 << 20;
/// Laying out an answer recurses as deeply as the answer is nested.
const STACK_BYTES: usize = 16 << 20;

/// Standard output, with the progress of the run in hand if there is one.
#[derive(Default)]
struct Outlet(Mutex<Option<(Instant, Option<Progress>)>>);

impl Outlet {
    fn with<T>(&self, action: impl FnOnce(&mut Option<(Instant, Option<Progress>)>) -> T) -> T {
        action(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Progress is sent under the lock, so that none follows the end of its run.
    fn beat(&self) {
        self.with(|run| match run {
            Some((started, progress)) if started.elapsed() >= HEARTBEAT => {
                let progress = progress.map(|own| json!([own.stage, own.elapsed.as_secs_f64(), own.share_read]));
                send(&json!({"progress": progress}));
            }
            _ => {}
        });
    }
}

fn send(message: &Value) {
    if io::stdout().write_all(format!("{message}\n").as_bytes()).is_err() {
        end();
    }
}

/// Ends the process at once, whatever its other threads hold.
fn end() -> ! {
    // SAFETY: it has no conditions.
    unsafe { libc::_exit(0) }
}

/// Serves standard input until it is closed, the parent is gone, or memory has been lost.
pub fn serve() -> io::Result<()> {
    // SAFETY: no handler is installed. Ctrl-C is the parent's business.
    unsafe { libc::signal(libc::SIGINT, libc::SIG_IGN) };
    let (session, outlet, parent) = (Session::new(), Arc::new(Outlet::default()), parent_id());
    let ((requests, inbox), interrupter, shared) = (mpsc::channel(), session.interrupter(), outlet.clone());
    thread::Builder::new().spawn(move || listen(&requests, &interrupter))?;
    thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| answer_all(session, &inbox, &shared)));
        end()
    })?;
    while parent_id() == parent {
        thread::sleep(HEARTBEAT);
        outlet.beat();
    }
    end()
}

fn listen(requests: &mpsc::Sender<Value>, interrupter: &Interrupter) -> ! {
    for line in io::stdin().lock().split(b'\n').map_while(Result::ok) {
        let request: Value = serde_json::from_slice(&line).unwrap_or_default();
        if request["interrupt"] == true {
            interrupter.interrupt();
        } else if requests.send(request).is_err() {
            break;
        }
    }
    end()
}

fn answer_all(mut session: Session, inbox: &mpsc::Receiver<Value>, outlet: &Outlet) {
    let mut rest = resident_bytes();
    for request in inbox {
        outlet.with(|run| *run = Some((Instant::now(), None)));
        let mut done = json!({"done": true});
        if let Some(script) = script(&request) {
            run(&mut session, script, &request, outlet);
        } else if let Some(entries) = request["restore"].as_object() {
            if !entries
                .iter()
                .all(|(key, entry)| entry.as_str().and_then(|entry| session.restore(key, entry)).is_some())
            {
                done["refused"] = json!("an entry cannot be read");
            }
            rest = resident_bytes();
        } else if request["words"] == true {
            done["words"] = json!(session.words());
        } else if let Some(text) = request["unfinished"].as_str() {
            done["unfinished"] = json!(Script::is_unfinished(text));
        } else {
            done["refused"] = json!("no such request");
        }
        let is_spent = session.has_lost_work() || resident_bytes() > rest + MOST_GROWTH;
        done["spent"] = json!(is_spent);
        outlet.with(|run| *run = None);
        send(&done);
        if is_spent {
            return;
        }
    }
}

/// A text, a file whose path is given in bytes, or a descriptor that was inherited.
fn script(request: &Value) -> Option<Result<Script, Error>> {
    let name = request["name"].as_str().unwrap_or("input");
    let script = if let Some(text) = request["run"].as_str() {
        Ok(Script::from_text(name, text))
    } else if let Ok(path) = serde_json::from_value::<Vec<u8>>(request["open"].clone()) {
        Script::open(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(path))
    } else {
        // SAFETY: `dup` fails for a descriptor that is not open.
        let copy = unsafe { libc::dup(request["read"].as_i64()?.try_into().ok()?) };
        // SAFETY: nothing else owns the copy.
        Ok(Script::from_reader(name, (copy >= 0).then(|| unsafe { File::from_raw_fd(copy) })?))
    };
    Some(if request["echo"] == true { script.map(Script::echoed) } else { script })
}

fn run(session: &mut Session, script: Result<Script, Error>, request: &Value, outlet: &Outlet) {
    if let Some(timeout) = request["timeout"].as_f64().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
        session.set_timeout(timeout);
    }
    if let Ok(jobs) = serde_json::from_value(request["jobs"].clone()) {
        session.set_jobs(jobs);
    }
    let script = match script {
        Ok(script) => script,
        Err(error) => return send(&failure(&error)),
    };
    let note = |progress| outlet.with(|run| run.iter_mut().for_each(|(_, latest)| *latest = Some(progress)));
    let answers = session.run(script).watched(note);
    let mut answers = if request["alone"] == true { answers.alone() } else { answers };
    while let Some(result) = answers.next() {
        let mut message = match &result {
            Ok(answer) => json!({"answer": forms(answer, request), "quit": answer.is_quit()}),
            Err(error) => failure(error),
        };
        let changes = if result.is_ok() { answers.take_changes() } else { Map::new() };
        if !changes.is_empty() {
            message["keep"] = changes.into();
        }
        send(&message);
        if result.is_err() && request["keep_going"] != true {
            break;
        }
    }
}

fn failure(error: &Error) -> Value {
    json!({"error": {"json": error.to_json(), "report": error.report(), "message": error.to_string()}})
}

fn forms(answer: &Answer, request: &Value) -> Map<String, Value> {
    let form = |name: &str| match Format::from_str(name, false) {
        Ok(format) => Some(format.of(answer, style(&request["style"]))),
        Err(_) => (name == "png").then(|| answer.to_png())?.map(|bytes| BASE64_STANDARD.encode(bytes)),
    };
    let names = request["forms"].as_array().map(|names| Vec::from_iter(names.iter().filter_map(Value::as_str)));
    let names = names.unwrap_or_else(|| vec!["json", "text"]);
    names.into_iter().filter_map(|name| Some((name.into(), form(name)?.into()))).collect()
}

pub(super) fn style_request(style: Style) -> Value {
    let colours = match style.palette {
        Palette::Full => "full",
        Palette::Indexed => "indexed",
        _ => "none",
    };
    json!({"unicode": style.unicode, "colours": colours, "size": style.size})
}

fn style(request: &Value) -> Style {
    let mut style = Style::default();
    style.unicode = request["unicode"] == true;
    style.size = serde_json::from_value(request["size"].clone()).ok();
    match request["colours"].as_str() {
        Some("full") => style.palette = Palette::Full,
        Some("indexed") => style.palette = Palette::Indexed,
        _ => {}
    }
    style
}

/// The memory of its own that the process has in use, or zero where the system does not say.
fn resident_bytes() -> usize {
    let counts = std::fs::read_to_string("/proc/self/statm").unwrap_or_default();
    let pages = |place| counts.split(' ').nth(place).and_then(|count| count.parse::<usize>().ok()).unwrap_or(0);
    // SAFETY: it has no conditions.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) };
    pages(1).saturating_sub(pages(2)) * usize::try_from(page).unwrap_or(0)
}
