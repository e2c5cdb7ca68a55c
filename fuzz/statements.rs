//! Runs any bytes as a script, under libFuzzer. `scripts/fuzz` builds and starts it.
//!
//! A fault is a panic on any thread, an abort, a hang, an internal error, running out of memory, JSON that is not
//! valid, or mathematics that does not read back. Work that has to be abandoned is listed in the file `overruns`.

#![no_main]

use std::fs::File;
use std::io::{Cursor, Write};
use std::time::{Duration, Instant};

use branchwise::{Language, Palette, Script, Session, Style};
use serde_json::Value;

const TIMEOUT: Duration = Duration::from_millis(200);
/// When a statement with that timeout is abandoned.
const OVERRUN: Duration = Duration::from_secs(1);
const MOST_STATEMENTS: usize = 6;

/// A script with one of these could touch a file, or take long by right.
const BARRED: [&str; 6] = ["load", "save", ".png", ".svg", "demo", "timeout"];

/// How the errors begin that say that a text is not in the language.
const UNREADABLE: [&str; 6] = ["unexpected", "unknown", "expected", "something is missing", "this `", "`"];

/// Whether libFuzzer may keep an input to derive others from it.
#[repr(i32)]
enum Corpus {
    Keep = 0,
    Reject = -1,
}

/// A panic on the working thread would otherwise be caught.
#[unsafe(export_name = "LLVMFuzzerInitialize")]
extern "C" fn initialize() -> i32 {
    std::panic::set_hook(Box::new(|panic| {
        eprintln!("{panic}");
        std::process::abort()
    }));
    0
}

#[unsafe(export_name = "LLVMFuzzerTestOneInput")]
unsafe extern "C" fn test(start: *const u8, length: usize) -> Corpus {
    // SAFETY: libFuzzer passes a block of that length, and never a null pointer.
    let bytes = unsafe { std::slice::from_raw_parts(start, length) };
    // Without its zeros, a word in UTF-16 is the same word in ASCII.
    let letters: String = bytes.iter().filter(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect();
    if BARRED.iter().any(|word| letters.to_ascii_lowercase().contains(word)) { Corpus::Reject } else { run(bytes) }
}

fn session() -> Session {
    let mut session = Session::new();
    session.set_timeout(TIMEOUT);
    session
}

fn run(bytes: &[u8]) -> Corpus {
    let (mut session, mut reader) = (session(), session());
    let mut answers = session.run(Script::from_reader("fuzz", Cursor::new(bytes.to_vec())).echoed());
    let mut style = Style::default();
    (style.unicode, style.palette, style.size) = (true, Palette::Indexed, Some((30, 12)));
    for _ in 0..MOST_STATEMENTS {
        let started = Instant::now();
        let Some(answer) = answers.next() else { break };
        if started.elapsed() > OVERRUN {
            let mut list = File::options().create(true).append(true).open("overruns").unwrap();
            writeln!(list, "{:?}", String::from_utf8_lossy(bytes)).unwrap();
            return Corpus::Reject;
        }
        let json = match answer {
            Ok(answer) => {
                answer.to_text(style);
                for language in [Language::Latex, Language::Sympy, Language::Maxima, Language::Mathematica] {
                    answer.to_language(language);
                }
                answer.to_json()
            }
            Err(error) => {
                assert!(!error.to_string().starts_with("internal error"), "{}", error.report());
                assert!(!error.report().contains('\u{1b}'), "an escape code reaches the terminal");
                error.to_json()
            }
        };
        assert!(json.bytes().all(|byte| matches!(byte, b' '..=b'~')), "{json} is not one line of ASCII");
        let object: Value = serde_json::from_str(&json).unwrap();
        assert!(object["kind"].is_string(), "{json} has no kind");
        read_back(&object, &mut reader);
    }
    Corpus::Keep
}

/// Reads each string of mathematics as part of a definition, which does no work on it.
fn read_back(value: &Value, reader: &mut Session) {
    let fields = match value {
        Value::Array(items) => return items.iter().for_each(|item| read_back(item, reader)),
        Value::Object(fields) => fields,
        _ => return,
    };
    for (name, field) in fields {
        let statement = match (name.as_str(), field.as_str()) {
            // A root of a polynomial is named by a command, which cannot stand in an expression.
            (_, Some(text)) if text.contains("rootof(") => continue,
            ("result" | "value" | "left" | "right" | "size" | "part" | "at", Some(text)) => {
                format!("read_back := {text}")
            }
            ("defined" | "holds" | "when" | "on" | "needs" | "assuming", Some(text)) => {
                format!("read_back := 0 defined where {text}")
            }
            _ => {
                read_back(field, reader);
                continue;
            }
        };
        if let Some(Err(error)) = reader.run(Script::from_text(name, &statement)).next() {
            let message = error.to_string();
            let is_undefined = message.ends_with("is undefined here");
            assert!(is_undefined || !UNREADABLE.iter().any(|start| message.starts_with(start)), "{}", error.report());
        }
    }
}
