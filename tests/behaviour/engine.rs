//! The engine in a child process, and statements on several cores.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Map, Value, json};

use crate::command_line::pipe;

struct Served {
    child: Child,
    replies: Lines<BufReader<ChildStdout>>,
}

impl Served {
    fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_branchwise"));
        let mut child = command.arg("--serve").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { replies: BufReader::new(child.stdout.take().unwrap()).lines(), child }
    }

    /// The replies but those on progress, with `done` last.
    fn ask(&mut self, request: Value) -> Vec<Value> {
        writeln!(self.child.stdin.as_mut().unwrap(), "{request}").unwrap();
        let mut replies: Vec<Value> = Vec::new();
        while replies.last().is_none_or(|last| last["done"] != true) {
            let reply: Value = serde_json::from_str(&self.replies.next().unwrap().unwrap()).unwrap();
            replies.extend(reply.get("progress").is_none().then_some(reply));
        }
        replies
    }

    fn texts(&mut self, script: &str) -> Vec<String> {
        let replies = self.ask(json!({"run": script, "keep_going": true}));
        let text =
            |reply: &Value| reply["answer"]["text"].as_str().or(reply["error"]["report"].as_str()).map(String::from);
        replies.iter().filter_map(text).collect()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        // Waiting closes its input first, which ends it.
        self.child.wait().unwrap();
    }
}

#[test]
fn a_new_child_takes_over_the_whole_scope() {
    let work = "f(z) := z/z + log(z); g(u) := integrate(u, x, 0, 1); r := rootof(x^5 - x - 1, x, 1.1673); gone := 1
        h(t) := piecewise(1/t, t > 0 or not t integer, 2) defined where t != 7; forget gone; gamma := 3
        assume a > 0 and n odd; convention maple; timeout 2.5; (y^2 - 1)/(y - 1)";
    let questions = "subs(ans, y = 1); ans; f(0); f(1); g(x^2); r^5 - r; h(7); h(w); gone; gamma + 1; sqrt(a^2); (-1)^n
        assumptions; convention; timeout";
    let (mut first, mut second, mut kept) = (Served::start(), Served::start(), Map::new());
    for reply in first.ask(json!({"run": work})) {
        assert!(reply.get("error").is_none(), "{reply}");
        kept.extend(reply["keep"].as_object().cloned().unwrap_or_default());
    }
    kept.retain(|_, entry| !entry.is_null());
    assert_eq!(second.ask(json!({"restore": kept})), [json!({"done": true, "spent": false})]);
    let answers = second.texts(questions);
    assert_eq!(answers, first.texts(questions));
    assert_eq!([&answers[3], &answers[4], &answers[8], &answers[9]], ["1", "1/3", "gone", "4"]);
}

#[test]
fn a_script_that_runs_alone_leaves_nothing() {
    let mut engine = Served::start();
    engine.texts("a := 1; 5");
    let replies = engine.ask(json!({"run": "a := 2; a + 7", "alone": true}));
    assert_eq!(replies[1]["answer"]["text"], "9");
    assert!(replies.iter().all(|reply| reply.get("keep").is_none()));
    assert_eq!(engine.texts("ans + a"), ["6"]);
}

#[test]
fn a_request_that_cannot_be_read_is_refused() {
    let mut engine = Served::start();
    for request in [json!(7), json!({"restore": {"ans": "[[[\"sum\", [3]]], [[], 0, []]]"}}), json!({"read": -4})] {
        assert!(engine.ask(request)[0]["refused"].is_string());
    }
    assert_eq!(engine.texts("1 + 1"), ["2"]);
}

#[test]
fn several_jobs_give_the_output_of_one() {
    let block =
        |k| format!("# {k}\nsqrt(a^2) + {k}\nans*2\n1/0\nlog(z^{k}) == {k}*log(z); b + 1\nb := {k}\nb^2; ans\n");
    let middle = "assume a < 0\nconvention maple\ndemo aslaksen\nacot(-1)\n";
    let script =
        [(1..6).map(block).collect(), middle.to_owned(), (1..6).map(block).collect(), "quit\n2".into()].concat();
    let alone = pipe(&["--keep-going", "--echo"], &script);
    assert!(alone.stdout.contains("25"));
    assert_eq!(pipe(&["--keep-going", "--echo", "--jobs", "2"], &script).all(), alone.all());
    assert_eq!(pipe(&["--keep-going", "--echo", "--jobs", "-"], &script).all(), alone.all());
    assert_eq!(pipe(&["--jobs"], &script).all(), pipe(&[], &script).all());
}
