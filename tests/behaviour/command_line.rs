//! The program with arguments, files and pipes.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_branchwise"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn finish(child: Child) -> Run {
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap_or_else(|| panic!("ended by a signal: {stderr}")), stdout, stderr }
}

pub fn run(arguments: &[&str]) -> Run {
    finish(start(arguments))
}

pub fn pipe(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    feed(Command::new(env!("CARGO_BIN_EXE_branchwise")).args(arguments), input)
}

pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, input).unwrap();
    finish(command.stdin(file.reopen().unwrap()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
}

impl Run {
    pub fn all(&self) -> (i32, &str, &str) {
        (self.status, &self.stdout, &self.stderr)
    }

    pub fn objects(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

#[test]
fn statements_may_begin_with_a_minus_sign() {
    assert_eq!(run(&["-e", "-2^2; 1/2 + 1/3"]).all(), (0, "-4\n5/6\n", ""));
}

#[test]
fn piped_input_has_no_prompt_and_goes_on_while_a_bracket_is_open() {
    assert_eq!(pipe(&[], "\u{feff}# sums\r\n(1 + # one\r\n 2)\r\n\r\nans*2").all(), (0, "3\n6\n", ""));
}

#[test]
fn a_pipe_is_answered_before_it_is_closed() {
    let mut child = start(&[]);
    writeln!(child.stdin.as_mut().unwrap(), "6*7").unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "42\n");
    assert_eq!(finish(child).status, 0);
}

#[test]
fn a_closed_output_ends_the_run_quietly() {
    let mut child = start(&[]);
    drop(child.stdout.take());
    while writeln!(child.stdin.as_mut().unwrap(), "1").is_ok() {}
    assert_eq!(finish(child).all(), (1, "", ""));
}

#[test]
fn a_script_stops_at_its_first_error_unless_told_to_keep_going() {
    let stopped = run(&["-e", "1; 1/0; 2", "-e", "3"]);
    assert_eq!((stopped.status, stopped.stdout.as_str()), (1, "1\n"));
    assert!(stopped.stderr.starts_with("error: division by zero\n --> -e:1:6\n"), "{}", stopped.stderr);
    let kept = run(&["--keep-going", "-e", "a := 2; a := 1/0; a"]);
    assert_eq!((kept.status, kept.stdout.as_str()), (1, "a := 2\n2\n"));
}

#[test]
fn quit_ends_all_inputs() {
    assert_eq!(run(&["-e", "1; quit; 1/0", "-e", "2"]).all(), (0, "1\n", ""));
}

#[test]
fn an_assertion_that_is_not_proved_fails_the_run() {
    assert_eq!(run(&["-e", "assert z + z == 2*z"]).status, 0);
    let failed = run(&["-e", "assert sqrt(z^2) == z"]);
    assert_eq!(failed.status, 1);
    assert!(failed.stderr.starts_with("error: assertion failed"), "{}", failed.stderr);
}

#[test]
fn a_wrong_call_has_status_two() {
    for arguments in
        [&["--frobnicate"][..], &["-e"], &["--timeout", "0"], &["--timeout", "nan"], &["--timeout", "1e99"]]
    {
        let wrong = run(arguments);
        assert_eq!((wrong.status, wrong.stdout.as_str()), (2, ""), "{arguments:?}");
    }
}

#[test]
fn inputs_run_in_order_and_a_load_starts_from_its_scripts_folder() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("outer.bw"), "load \"inner.bw\"\nf(a)\n").unwrap();
    fs::write(folder.path().join("inner.bw"), "f(z) := z^2\n").unwrap();
    let outer = folder.path().join("outer.bw");
    let ran = pipe(&["-e", "a := 3", outer.to_str().unwrap(), "-"], "ans + 1");
    assert_eq!(ran.all(), (0, "a := 3\nf(z) := z^2\n9\n10\n", ""));
}

#[test]
fn an_error_in_a_loaded_file_names_that_file_and_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("loop.bw");
    fs::write(&path, "# first\n(1 +\n  sine(z))\nload \"loop.bw\"\n").unwrap();
    let errors = run(&["--json", "--keep-going", "-e", &format!("load {path:?}")]).objects();
    let expected = json!({
        "kind": "error", "message": "unknown function `sine`", "line": 3, "column": 3, "file": path,
        "suggestion": "did you mean `sin`?",
    });
    assert_eq!(errors[1], expected);
    assert_eq!(errors[2]["message"], "`loop.bw` is already being loaded, so it would load itself for ever");
}

#[test]
fn a_missing_file_is_an_error() {
    assert_eq!(run(&["missing.bw"]).all(), (1, "", "error: cannot read `missing.bw`: there is no such file\n"));
}

#[test]
fn json_gives_one_object_for_each_statement_and_nothing_on_stderr() {
    let ran = run(&["--json", "--keep-going", "-e", "z/z; z == z; a := 1; assume x > 0; help; timeout 5; 1 +; quit"]);
    let objects = ran.objects();
    let kinds: Vec<_> = objects.iter().map(|object| object["kind"].as_str().unwrap()).collect();
    assert_eq!(kinds, ["value", "identity", "definition", "assumptions", "help", "timeout", "error", "quit"]);
    assert_eq!(objects[0], json!({"kind": "value", "result": "1", "defined": "z != 0", "cases": []}));
    assert_eq!((ran.status, ran.stderr.as_str()), (1, ""));
}

#[test]
fn json_gives_the_region_and_the_jump_of_a_cut() {
    let jump = json!({"on": "z < 0", "size": "2*pi*i", "sides": ["above", "below"], "adheres": "above"});
    let region = json!({"kind": "region", "holds": "z < 0", "exact": true, "jumps": [jump]});
    assert_eq!(run(&["--json", "-e", "cuts(log(z), z)"]).objects(), [region]);
}

#[test]
fn ten_thousand_digits_of_pi_agree_with_mpfr() {
    let digits = run(&["-e", "numeric(4*atan(1), 10000)"]).stdout;
    let pi = rug::Float::with_val(34_000, rug::float::Constant::Pi).to_string_radix(10, Some(10_000));
    assert_eq!(digits.trim_end(), pi);
}

#[test]
fn a_limit_that_is_met_is_named_and_can_be_raised() {
    let identity = "asin(z) == atan(z/sqrt(1 - z^2))";
    let objects =
        run(&["--json", "--keep-going", "--timeout", "1e-5", "-e", &format!("{identity}; timeout 60; {identity}")])
            .objects();
    assert!(objects[0].to_string().contains("the limit on"), "{}", objects[0]);
    assert_eq!((&objects[2]["verdict"], &objects[2]["limit"]), (&json!("sometimes"), &Value::Null));
}

#[test]
fn each_example_passes_as_a_file_and_as_a_demo() {
    for name in ["aslaksen", "beaumont", "corless", "gaonkar", "jeffrey"] {
        let file = run(&["--echo", &format!("{}/examples/{name}.bw", env!("CARGO_MANIFEST_DIR"))]);
        assert_eq!((file.status, file.stderr.as_str()), (0, ""));
        assert!(!file.stdout.contains("unknown:"), "{}", file.stdout);
        let demo = run(&["-e", &format!("z := 5; demo {name}; z")]);
        assert_eq!(demo.all(), (0, format!("z := 5\n{}5\n", file.stdout).as_str(), ""));
    }
}

fn objects(statements: &str) -> Vec<Value> {
    run(&["--json", "-e", statements]).stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn sheets_reach_the_indices_of_beaumonts_examples() {
    let reached = |expression: &str, part: &str| {
        let parts = objects(&format!("sheets({expression}, z)"))[0]["parts"].take();
        parts.as_array().unwrap().iter().find(|entry| entry["part"] == part).unwrap()["sheets"].clone()
    };
    let (first, second) = ("log(1 - z) - log(-1) - log(z - 1)", "log(-1 - z^2) - log(i - z) - log(i + z)");
    assert_eq!(json!(["log(1 - z)", "log(z - 1)"].map(|part| reached(first, part))), json!([[0, 1], [0]]));
    assert_eq!(
        json!(["log(-z^2 - 1)", "log(i - z)", "log(z + i)"].map(|part| reached(second, part))),
        json!([[0, 1], [0, 1], [0]])
    );
}

#[test]
fn json_is_spelt_in_the_convention_in_force() {
    let answers = objects("f(z) := acot(z); convention maple; g(z) := f(z)*acoth(z); convention dlmf; h(z) := g(z)");
    assert_eq!(answers[1], json!({"kind": "convention", "name": "maple"}));
    assert_eq!((&answers[2]["value"], &answers[2]["convention"]), (&json!("dlmf.acot(z)*acoth(z)"), &json!("maple")));
    assert_eq!((&answers[4]["value"], &answers[4]["convention"]), (&json!("acot(z)*maple.acoth(z)"), &Value::Null));
}

#[test]
fn json_has_steps_on_request_and_the_reason_for_no_change() {
    let answers = objects("explain log(exp(z)); log(exp(z)); rewrite(acot(z), log); z*z");
    let step = &answers[0]["steps"][0];
    assert_eq!((&step["left"], &step["right"]), (&json!("log(exp(z))"), &answers[0]["result"]));
    assert!(answers[1]["steps"].is_null() && answers[1]["unchanged"].is_null());
    assert!(answers[2]["unchanged"].is_string());
    assert_eq!(answers[2]["needs"], "z != 0");
    assert!(answers[3]["unchanged"].is_null());
}

#[test]
fn control_characters_in_input_never_reach_the_output() {
    let input = "1 + \u{1b}[31m]\nload \"\u{1b}]0;\u{7}\"\nhelp \u{9b}2J\n1/0 # \u{1b}c \u{9b} \u{202e} \u{8}\r\n1/2z\n(1/2 # \u{1b}c\nz)";
    for arguments in [["--keep-going", "--echo"], ["--keep-going", "--json"]] {
        let ran = pipe(&arguments, input);
        let shown = ran.stdout + &ran.stderr;
        assert_eq!(shown.matches("error").count(), 4, "{shown}");
        assert!(
            !shown.contains(|character: char| (character.is_control() && character != '\n') || character == '\u{202e}'),
            "{shown:?}"
        );
    }
}

#[test]
fn bytes_that_are_not_text_are_an_error_at_their_place() {
    let objects = pipe(&["--json"], b"1 # \xff\n2 + \xff").objects();
    assert_eq!(
        (&objects[0]["result"], &objects[1]["line"], &objects[1]["column"]),
        (&json!("1"), &json!(2), &json!(5))
    );
}

#[test]
fn a_jumble_of_tokens_gets_an_answer_or_an_ordinary_error() {
    let tokens = "z z w 0 1 2 .5 i pi e + - * / ^ ( ) (z) (0) [1] , = == < != := log sqrt root atan2 f subs numeric cuts \
        sheets simplify ans where assume forget assert not and or real even true \" é help latex √ ² π 2j Log[z] [ ] to defined";
    let tokens: Vec<&str> = tokens.split_whitespace().collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut session = branchwise::Session::new();
    for _ in 0..20_000 {
        let text = (0..random.usize(1..7)).map(|_| *random.choice(&tokens).unwrap()).collect::<Vec<_>>().join(" ");
        let answer = session.run(branchwise::Script::from_text("jumble", &text)).next().unwrap();
        let shown = answer.map_or_else(|error| error.report(), |answer| answer.to_string());
        assert!(!shown.is_empty() && !shown.contains("internal error"), "{text}: {shown}");
    }
}

#[test]
fn the_digits_of_a_tiny_integral_are_certified_and_a_zero_one_gets_none() {
    let digits = |integral: &str| run(&["--json", "-e", integral]).objects()[0]["numerical"].as_str().map(String::from);
    assert_eq!(digits("integrate(exp(sin(x))/10^60, x, 0, 1)").as_deref(), Some("1.6318696084180513481e-60"));
    assert_eq!(digits("integrate(exp(sin(10^40*x)), x, 0, 1/10^40)").as_deref(), Some("1.6318696084180513481e-40"));
    let zero = digits("integrate(exp(sin(x)) - exp(sin(1 - x)), x, 0, 1)");
    assert!(zero.as_deref().is_none_or(|digits| digits == "0"), "{zero:?}");
}

#[test]
fn explain_gives_each_command_steps_and_leaves_its_answer_alone() {
    let statements =
        include_str!("../transcripts/explanations.txt").lines().filter_map(|line| line.strip_prefix("> explain "));
    let json = |text: &str| serde_json::from_str::<serde_json::Value>(&run(&["--json", "-e", text]).stdout).unwrap();
    for statement in statements.filter(|text| text.contains('(')) {
        let mut explained = json(&format!("explain {statement}"));
        let fields = explained.as_object_mut().unwrap();
        let (steps, _) = (fields.remove("steps").unwrap(), fields.remove("working"));
        let steps = steps.as_array().unwrap();
        assert!(
            !steps.is_empty() && steps.iter().all(|step| step["rule"].is_string() && step["text"].is_string()),
            "{statement}"
        );
        assert_eq!(explained, json(statement), "{statement}");
    }
}

#[test]
fn a_plot_in_another_notation_gets_its_range_as_a_condition() {
    for (typed, meant) in [
        ("Plot[{x, x^2}, {x, 0, 2}]", "plot(x, x^2) where 0 < x < 2"),
        ("fplot(@(t) t.^3, [-1 1])", "plot(t^3) where -1 < t < 1"),
        ("sketch y = cos x between 0 and pi", "plot(cos(x)) where 0 < x < pi"),
        ("complex_plot(1/z, (-1, 1), (0, 2))", "plot(1/z) where -1 < re(z) < 1 and 0 < im(z) < 2"),
    ] {
        let answer = run(&["--json", "-e", typed]).stdout;
        assert!(answer.contains(r#""kind":"picture""#) && answer.contains(&format!("read as `{meant}`")), "{answer}");
    }
}
