//! The prompt, in a pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

/// Only a test that has failed waits this long.
const PATIENCE_MILLISECONDS: u64 = 120_000;
/// The line editor asks for bracketed paste once it has taken over the terminal.
const READY: &str = "\u{1b}[?2004h";

struct Prompt(PtySession);

impl Prompt {
    fn start(home: &Path, arguments: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_branchwise"));
        command.args(arguments).env_clear().env("HOME", home).env("TERM", "xterm").env("NO_COLOR", "1");
        let mut prompt = Self(spawn_command(command, Some(PATIENCE_MILLISECONDS)).unwrap());
        prompt.expect(READY);
        prompt
    }

    fn expect(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Enters a line, and checks what is shown before the next prompt.
    fn enter(&mut self, keys: &str, expected: &str) {
        self.press(&format!("{keys}\r"));
        let shown = self.expect(READY).replace('\r', "");
        assert!(shown.contains(expected), "expected {expected:?} in {shown:?}");
    }

    fn leave(mut self, keys: &str) {
        self.press(keys);
        self.0.exp_eof().unwrap();
        assert!(matches!(self.0.process().wait().unwrap(), WaitStatus::Exited(_, 0)));
    }
}

#[test]
fn definitions_survive_an_error_and_ctrl_d_leaves() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start(home.path(), &[]);
    prompt.enter("f(z) := z^2", "\nf(z) := z^2\n");
    prompt.enter("f(z) := sine(z)", "did you mean `sin`?");
    prompt.enter("f(12 +\r1)", "\n169\n");
    prompt.leave("\u{4}");
}

#[test]
fn the_prompt_shows_the_cases_of_a_root() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start(home.path(), &[]);
    prompt.enter("sqrt(z^2)", "=  z  if -pi/2 < arg(z) <= pi/2\n  = -z  otherwise\n");
    prompt.leave("quit\r");
}

#[test]
fn history_survives_a_restart() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start(home.path(), &[]);
    prompt.enter("111*111", "\n12321\n");
    prompt.leave("\u{4}");
    let mut prompt = Prompt::start(home.path(), &[]);
    prompt.enter("\u{1b}[A", "\n12321\n");
    prompt.leave("\u{4}");
}

#[test]
fn the_prompt_works_where_history_cannot_be_kept() {
    let not_a_folder = tempfile::NamedTempFile::new().unwrap();
    let mut prompt = Prompt::start(not_a_folder.path(), &[]);
    prompt.enter("111*111", "\n12321\n");
    prompt.leave("\u{4}");
}

#[test]
fn ctrl_c_drops_the_line_being_typed() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start(home.path(), &[]);
    prompt.press("1000 + \u{3}");
    prompt.expect(READY);
    prompt.enter("6*7", "\n42\n");
    prompt.leave("\u{4}");
}

#[test]
fn ctrl_c_stops_a_computation_and_keeps_the_definitions() {
    let home = tempfile::tempdir().unwrap();
    // Each script loads the next twice, so the whole would run for years.
    for level in 0..60 {
        let text = format!("load \"{0}.bw\"; load \"{0}.bw\"", level + 1);
        std::fs::write(home.path().join(format!("{level}.bw")), text).unwrap();
    }
    std::fs::write(home.path().join("60.bw"), "").unwrap();
    let mut prompt = Prompt::start(home.path(), &["-i", "-e", "a := 6"]);
    prompt.press(&format!("111*111; load {:?}\r", home.path().join("0.bw")));
    prompt.expect("12321");
    prompt.press("\u{3}");
    prompt.expect("error: interrupted");
    prompt.expect(READY);
    prompt.enter("a*7", "\n42\n");
    prompt.leave("\u{4}");
}
