//! What was written against version 0.1.0, or stored by it, still works. The files in `tests/release` were made with
//! that version, and are never recorded again.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use branchwise::{Allocator, Answer, Answers, Error, Interrupter, Language, Palette, Progress, Script, Session, Style};
use serde_json::Value;

use crate::command_line::{Run, feed, run};
use crate::oracle::{Point, Term};
use crate::terminal::Prompt;

/// Fields whose words may change. They must still be there, with the same type.
const WORDING: [&str; 14] = [
    "unchanged",
    "reason",
    "remarks",
    "working",
    "notes",
    "message",
    "suggestion",
    "text",
    "latex",
    "limit",
    "legend",
    "window",
    "rule",
    "formula",
];
const EXPRESSIONS: [&str; 8] = ["result", "value", "at", "size", "part", "approx", "left", "right"];
const CONDITIONS: [&str; 8] = ["defined", "holds", "when", "valid", "needs", "on", "assuming", "left_over"];

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release").join(name)
}

/// Runs the program in a new folder that holds a copy of the fixture.
fn run_beside(name: &str, arguments: &[&str]) -> (Run, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(fixture(name), folder.path().join(name)).unwrap();
    (feed(Command::new(env!("CARGO_BIN_EXE_branchwise")).current_dir(&folder).args(arguments), ""), folder)
}

fn add_names(term: &Term, names: &mut BTreeSet<String>) {
    match term {
        Term::Name(name) if !["i", "pi", "e", "true", "false"].contains(&name.as_str()) => {
            names.insert(name.clone());
        }
        Term::Call(_, operands) => operands.iter().for_each(|operand| add_names(operand, names)),
        _ => {}
    }
}

/// Whether two strings of mathematics agree at some simple points of the answer's promise.
fn mean_the_same(field: &str, old: &str, new: &str, promise: &str) -> bool {
    let (terms, mut names) = ([old, new, promise].map(Term::read), BTreeSet::new());
    terms.iter().for_each(|term| add_names(term, &mut names));
    let values = ["2", "-3", "1/2", "i", "-1 + i", "-2*i", "0", "1", "-1/3", "1 + 4*i"];
    (0..values.len()).all(|first| {
        let point = names.iter().zip(values.iter().cycle().skip(first));
        let point = point.fold(Point::default(), |point, (name, value)| point.with(name, value).unwrap());
        let [old, new, promise] = &terms;
        match (promise.truth(&point), CONDITIONS.contains(&field)) {
            (Ok(true), true) => old.truth(&point) == new.truth(&point),
            (Ok(true), false) => match (old.value(&point), new.value(&point)) {
                (Ok(old), Ok(new)) => old.minus(&new).is_ok_and(|difference| difference.is_zero()),
                (old, _) => old.is_err(),
            },
            _ => true,
        }
    })
}

/// Whether the new answer has all that the old one had. Lists may have another order, and cases other borders.
fn keeps(field: &str, old: &Value, new: &Value, promise: &str) -> bool {
    match (old, new) {
        _ if old == new => true,
        (Value::Object(old), Value::Object(new)) => old.iter().all(|(name, old)| {
            let is_free = ["cases", "steps", "counterexample"].contains(&field);
            let promise = if name == "defined" { "true" } else { promise };
            new.get(name).is_some_and(|new| keeps(if is_free { "text" } else { name }, old, new, promise))
        }),
        (Value::Array(old), Value::Array(new)) => {
            old.iter().all(|old| new.iter().any(|new| keeps(field, old, new, promise)))
        }
        (Value::String(old), Value::String(new)) if EXPRESSIONS.contains(&field) || CONDITIONS.contains(&field) => {
            ![old, new].iter().any(|text| text.contains("infinity") || text.contains("rootof"))
                && mean_the_same(field, old, new, promise)
        }
        (Value::String(_), Value::String(_)) | (Value::Number(_), Value::Number(_)) => WORDING.contains(&field),
        _ => false,
    }
}

fn check_script(name: &str, status: i32) {
    let (run, _folder) = run_beside(&format!("{name}.bw"), &["--json", "--keep-going", &format!("{name}.bw")]);
    let (recorded, answers) = (fs::read_to_string(fixture(&format!("{name}.jsonl"))).unwrap(), run.objects());
    assert_eq!((run.status, answers.len()), (status, recorded.lines().count()), "{}", run.stdout);
    for (line, new) in recorded.lines().zip(answers) {
        let old: Value = serde_json::from_str(line).unwrap();
        let part = |field: &str| old[field].as_str().unwrap_or("true");
        let promise = format!("({}) and ({})", part("assuming"), part("defined"));
        assert!(keeps("", &old, &new, &promise), "the release gave\n{old}\nbut the answer is\n{new}");
    }
}

#[test]
fn a_released_script_gets_every_field_with_the_same_meaning() {
    check_script("script", 1);
}

#[test]
fn names_that_were_free_stay_free() {
    check_script("names", 0);
}

#[test]
fn a_changed_value_and_a_missing_field_are_noticed() {
    let object = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    let old = object(r#"{"result": "-z", "holds": "z < 0"}"#);
    assert!(keeps("", &old, &object(r#"{"result": "0 - z", "holds": "0 > z", "more": 1}"#), "true"));
    for new in [r#"{"result": "z", "holds": "z < 0"}"#, r#"{"result": "-z", "holds": "z <= 0"}"#, r#"{"result": "-z"}"#]
    {
        assert!(!keeps("", &old, &object(new), "true"), "{new}");
    }
}

#[test]
fn a_saved_file_loads_whole_and_may_be_saved_over() {
    let questions =
        "load \"saved.bw\"; f(-1, -1); subs(a, y = 1); gamma + oo + max(7, 3); g(-1); sqrt(x^2); (-1)^(2*n)";
    let (run, folder) = run_beside("saved.bw", &["--json", "-e", questions, "-e", "b := 1; save \"saved.bw\""]);
    let results: Vec<Value> = run.objects().iter().filter_map(|answer| answer.get("result").cloned()).collect();
    assert_eq!(results, ["-pi*i", "10/7", "11", "pi/2", "-x", "1"], "{}", run.stdout);
    assert_eq!(run.status, 0, "{}", run.stdout);
    assert!(fs::read_to_string(folder.path().join("saved.bw")).unwrap().contains("b := 1"));
}

#[test]
fn a_released_history_is_recalled_and_kept() {
    let home = tempfile::tempdir().unwrap();
    let file = home.path().join(".local/state/branchwise/history");
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::copy(fixture("history"), &file).unwrap();
    for (presses, answer) in [(1, "1234"), (3, "42")] {
        let mut prompt = Prompt::start(home.path(), &[]);
        prompt.enter(&"\x10".repeat(presses), answer);
        prompt.leave("\x04");
    }
    assert!(fs::read(file).unwrap().starts_with(&fs::read(fixture("history")).unwrap()));
}

#[test]
fn every_released_flag_is_taken() {
    let calls: [(&[&str], &str); 17] = [
        (&["--execute", "1 + 1"], "2\n"),
        (&["--json", "-e", "2"], r#"{"kind":"value","result":"2""#),
        (&["--format", "text", "-e", "pi"], "pi"),
        (&["--format", "json", "-e", "pi"], "{"),
        (&["--format", "latex", "-e", "pi"], "\\[ \\pi \\]"),
        (&["--format", "sympy", "-e", "z^2"], "z**2"),
        (&["--format", "maxima", "-e", "pi"], "%pi;"),
        (&["--format", "mathematica", "-e", "pi"], "Pi"),
        (&["--ascii", "--no-init", "--color", "never", "-e", "2"], "2\n"),
        (&["--color", "auto", "--keep-going", "-e", "2"], "2\n"),
        (&["--color", "always", "--echo", "-e", "2"], "> 2"),
        (&["--timeout", "2.5", "-e", "timeout"], "2.5"),
        (&["--completions", "bash"], "--keep-going"),
        (&["--man"], ".TH"),
        (&["--version"], "branchwise"),
        (&["-V"], "branchwise"),
        (&["-h"], "-i, --interactive"),
    ];
    for (arguments, expected) in calls {
        let run = run(arguments);
        assert!(run.status == 0 && run.stdout.contains(expected), "{arguments:?}: {}{}", run.stdout, run.stderr);
    }
    assert_eq!((run(&["-e", "sine(1)"]).status, run(&["--no-such-flag"]).status), (1, 2));
}

/// It names every public item of the release, with the traits that a program may have relied on.
#[test]
fn a_released_rust_program_compiles_and_runs() {
    fn is_shared<T: Send + Sync + Clone + std::fmt::Debug + 'static>() {}
    fn is_sent<T: Send + std::fmt::Debug + 'static>() {}
    fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    fn is_plain<T: Copy + Default + std::fmt::Debug>() {}
    let _ = (is_shared::<Answer>, is_shared::<Interrupter>, is_shared::<Progress>, is_shared::<Language>);
    let _ = (is_sent::<Session>, is_sent::<Script>, is_error::<Error>, is_plain::<Style>, is_plain::<Palette>);
    let _: (Allocator, unsafe fn(&Allocator)) = (const { Allocator::new() }, Allocator::take_over);

    let mut session = Session::default();
    session.set_timeout(Duration::from_secs(60));
    let interrupter: Interrupter = session.interrupter();
    interrupter.interrupt();
    assert!(interrupter.is_interrupted());

    let mut reports: Vec<(&'static str, Duration, Option<f64>)> = Vec::new();
    let script = Script::from_reader("reader", "f(z) := pi*z\nf(2); sine(1); quit; 3".as_bytes()).echoed();
    let answers: Answers<'_> = session.run(script);
    let watch = |progress: Progress| reports.push((progress.stage, progress.elapsed, progress.share_read));
    let results: Vec<Result<Answer, Error>> = answers.watched(watch).collect();
    let [Ok(_), Ok(value), Err(error), Ok(last)] = &results[..] else { panic!("{results:?}") };
    assert!(last.is_quit() && !reports.is_empty() && session.words().contains(&"f(".to_string()));
    assert!(value.to_string().contains("2*pi") && value.to_json().contains(r#""result":"2*pi""#));
    assert!(error.report().contains("reader:2:7") && error.to_json().contains(&error.to_string()));

    let mut style = Style::default();
    (style.unicode, style.size) = (true, Some((80, 24)));
    for palette in [Palette::None, Palette::Indexed, Palette::Full] {
        style.palette = palette;
        assert!(value.to_text(style).contains("2π"));
    }
    let languages = [Language::Latex, Language::Sympy, Language::Maxima, Language::Mathematica];
    assert!(languages.iter().all(|language| value.to_language(*language).to_lowercase().contains("pi")));
    assert!(Script::is_unfinished("(1") && Script::open("no such file").is_err());
    assert_eq!(Session::new().run(Script::from_text("text", "1; 2")).count(), 2);
}
