//! The prompt, in a pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

/// Only a test that has failed waits this long.
const PATIENCE_MILLISECONDS: u64 = 120_000;
/// The line editor asks for bracketed paste once it has taken over the terminal.
const READY: &str = "\u{1b}[?2004h";

const UTF8: [(&str, &str); 2] = [("LANG", "C.UTF-8"), ("NO_COLOR", "1")];

/// The reader of the pseudo-terminal makes a character of each byte.
fn as_utf8(read: &str) -> String {
    let bytes: Result<Vec<u8>, _> = read.chars().map(u8::try_from).collect();
    bytes.ok().and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or_else(|| read.into())
}

pub struct Prompt(PtySession);

impl Prompt {
    pub fn start(home: &Path, arguments: &[&str]) -> Self {
        Self::start_with(home, arguments, &[("NO_COLOR", "1")])
    }

    /// The terminal is 60 columns wide.
    fn start_with(home: &Path, arguments: &[&str], environment: &[(&str, &str)]) -> Self {
        Self::start_after(":", home, arguments, environment)
    }

    /// Runs a command of the shell first.
    fn start_after(setup: &str, home: &Path, arguments: &[&str], environment: &[(&str, &str)]) -> Self {
        let mut command = Command::new("/bin/sh");
        command
            .args([
                "-c",
                &format!(r#"{setup}; stty cols 60 rows 24; exec "$0" "$@""#),
                env!("CARGO_BIN_EXE_branchwise"),
            ])
            .args(arguments);
        command.env_clear().current_dir(home.parent().filter(|_| home.is_file()).unwrap_or(home));
        command.env("HOME", home).env("TERM", "xterm").envs(environment.iter().copied());
        let mut prompt = Self(spawn_command(command, Some(PATIENCE_MILLISECONDS)).unwrap());
        prompt.expect(READY);
        prompt
    }

    fn expect(&mut self, text: &str) -> String {
        as_utf8(&self.0.exp_string(text).unwrap())
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Enters a line, and checks what is shown before the next prompt.
    pub fn enter(&mut self, keys: &str, expected: &str) -> String {
        self.press(&format!("{keys}\r"));
        let shown = self.expect(READY).replace('\r', "");
        assert!(shown.contains(expected), "expected {expected:?} in {shown:?}");
        shown
    }

    pub fn leave(mut self, keys: &str) {
        self.press(keys);
        self.0.exp_eof().unwrap();
        assert!(matches!(self.0.process().wait().unwrap(), WaitStatus::Exited(_, 0)));
    }
}

/// Writes `0.bw`.
fn write_endless_script(folder: &Path) {
    // Each script loads the next twice, so the whole would run for years.
    for level in 0..60 {
        let text = format!("load \"{0}.bw\"; load \"{0}.bw\"", level + 1);
        std::fs::write(folder.join(format!("{level}.bw")), text).unwrap();
    }
    std::fs::write(folder.join("60.bw"), "").unwrap();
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
fn two_prompts_keep_each_others_history() {
    let home = tempfile::tempdir().unwrap();
    let mut prompts = [(); 2].map(|()| Prompt::start(home.path(), &[]));
    for number in 100..106 {
        prompts[number % 2].enter(&format!("{number}*2"), &format!("\n{}\n", 2 * number));
    }
    prompts.into_iter().for_each(|prompt| prompt.leave("\u{4}"));
    let history = std::fs::read_to_string(home.path().join(".local/state/branchwise/history")).unwrap();
    assert!(history.ends_with("\n100*2\n101*2\n102*2\n103*2\n104*2\n105*2\n"), "{history}");
}

#[test]
fn a_history_that_is_a_device_is_not_read() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir_all(home.path().join(".local/state/branchwise")).unwrap();
    std::os::unix::fs::symlink("/dev/zero", home.path().join(".local/state/branchwise/history")).unwrap();
    let mut prompt = Prompt::start(home.path(), &[]);
    prompt.enter("111*111", "\n12321\n");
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
    write_endless_script(home.path());
    let mut prompt = Prompt::start(home.path(), &["-i", "-e", "a := 6"]);
    prompt.press(&format!("111*111; load {:?}\r", home.path().join("0.bw")));
    prompt.expect("12321");
    prompt.press("\u{3}");
    prompt.expect("error: interrupted");
    prompt.expect(READY);
    prompt.enter("a*7", "\n42\n");
    prompt.leave("\u{4}");
}

#[test]
fn tab_completes_functions_definitions_paths_and_symbols() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir(home.path().join("my work")).unwrap();
    std::fs::write(home.path().join("my work/values.bw"), "wavelength := 7").unwrap();
    let mut prompt = Prompt::start_with(home.path(), &[], &UTF8);
    prompt.enter("sqr\t144)", "\n12\n");
    prompt.enter("loa\t \"my\tva\t", "\nwavelength := 7\n");
    prompt.enter("6wave\t", "\n42\n");
    prompt.enter("cos(\\pi\t)", "\n-1\n");
    prompt.enter("help singu\t", "singularities(E, z)");
    prompt.leave("\u{4}");
}

#[test]
fn a_bracket_is_marked_with_its_partner_and_history_gives_a_hint() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start_with(home.path(), &[], &[]);
    prompt.press("sqrt(12321)");
    prompt.expect("\u{1b}[36msqrt\u{1b}[0m\u{1b}[1;4m(\u{1b}[0m\u{1b}[33m12321\u{1b}[0m\u{1b}[1;4m)");
    prompt.enter("", "111");
    prompt.press("sq");
    prompt.expect("\u{1b}[2mrt(12321)");
    prompt.enter("\u{1b}[C", "\u{1b}[1m111");
    prompt.leave("\u{4}");
}

#[test]
fn a_utf8_terminal_gets_symbols_in_aligned_columns_unless_ascii_is_asked_for() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start_with(home.path(), &[], &UTF8);
    prompt.enter("z*z*sqrt(w)/sqrt(z + 1)", "\nz²·√w/√(z + 1)\n");
    prompt.enter("log(z^2) - 2*log(z)", "\n  =  0    if -π/2 < arg(z) ≤ π/2\n  =  2πi  if arg(z) ≤ -π/2\n");
    prompt.leave("\u{4}");
    let mut prompt = Prompt::start_with(home.path(), &["--ascii"], &UTF8);
    prompt.enter("π*z²", "\npi*z^2\n");
    prompt.leave("\u{4}");
}

#[test]
fn answers_and_pictures_fit_the_terminal() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start_with(home.path(), &[], &UTF8);
    let shown = prompt.enter("expand((z + 1)^16); plot(acosh(z))", "+ 16·z + 1\n");
    let lines: Vec<&str> = shown.lines().skip(1).collect();
    assert!(lines.len() > 20 && lines.iter().all(|line| line.chars().count() <= 60), "{shown}");
    prompt.leave("\u{4}");
}

#[test]
fn colour_follows_the_option_and_then_the_environment() {
    let home = tempfile::tempdir().unwrap();
    let (refusal, full) = ([("NO_COLOR", "1")], [("COLORTERM", "truecolor")]);
    let settings: [(&[&str], &[_], _); 5] = [
        (&[], &[], Some(";48;5;")),
        (&[], &full, Some(";48;2;")),
        (&[], &refusal, None),
        (&["--color", "never"], &full, None),
        (&["--color", "always"], &refusal, Some(";48;5;")),
    ];
    for (arguments, environment, code) in settings {
        let mut prompt = Prompt::start_with(home.path(), arguments, environment);
        let shown = prompt.enter("plot(z)", code.unwrap_or("%%%"));
        assert_eq!(shown.contains("\u{1b}[0m"), code.is_some(), "{arguments:?} {environment:?}");
        prompt.leave("\u{4}");
    }
}

#[test]
fn a_long_script_shows_a_bar_with_the_stage_and_the_time() {
    let home = tempfile::tempdir().unwrap();
    write_endless_script(home.path());
    let mut prompt = Prompt::start(home.path(), &[]);
    prompt.press("load \"0.bw\"\r");
    prompt.0.exp_regex(r"\[[#.]{20}\] +\d+% reading, \d+\.\d s").unwrap();
    prompt.press("\u{3}");
    prompt.expect("\r\u{1b}[Kerror: interrupted");
    prompt.expect(READY);
    prompt.leave("\u{4}");
}

#[test]
fn the_start_up_script_runs_quietly_before_the_prompt() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir_all(home.path().join(".config/branchwise")).unwrap();
    std::fs::write(home.path().join(".config/branchwise/init.bw"), "1/0\na := 6").unwrap();
    let mut prompt = Prompt::start(home.path(), &[]);
    prompt.enter("a*7", "\n42\n");
    prompt.leave("\u{4}");
    let mut prompt = Prompt::start(home.path(), &["--no-init"]);
    prompt.enter("a*7", "\n7*a\n");
    prompt.leave("\u{4}");
}

#[test]
fn a_history_that_cannot_grow_loses_nothing() {
    let home = tempfile::tempdir().unwrap();
    let file = home.path().join(".local/state/branchwise/history");
    std::fs::create_dir_all(file.parent().unwrap()).unwrap();
    let lines: String = (0..400).map(|number| format!("{number} + 1000\n")).collect();
    std::fs::write(&file, &lines).unwrap();
    // A write past the first block of a file fails, as on a full disk.
    let mut prompt = Prompt::start_after("trap '' XFSZ; ulimit -f 1", home.path(), &[], &UTF8);
    assert!(prompt.enter("111*111", "\n12321\n").contains("history will not be kept"));
    prompt.leave("\u{4}");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), lines);
    assert_eq!(std::fs::read_dir(file.parent().unwrap()).unwrap().count(), 1);
}

#[test]
fn lines_pasted_without_brackets_are_all_answered() {
    let home = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::start(home.path(), &[]);
    prompt.press("111*111\r222*222\r333*333\r");
    for answer in ["12321", "49284", "110889"] {
        prompt.expect(answer);
    }
    prompt.expect(READY);
    prompt.leave("\u{4}");
}

#[cfg(target_os = "linux")]
#[test]
fn the_scope_survives_the_death_of_the_engine_and_the_engine_does_not_survive_the_prompt() {
    let home = tempfile::tempdir().unwrap();
    write_endless_script(home.path());
    let mut prompt = Prompt::start_after("echo $$ >process", home.path(), &[], &[("NO_COLOR", "1")]);
    let parent = std::fs::read_to_string(home.path().join("process")).unwrap().trim().to_owned();
    let child = || std::fs::read_to_string(format!("/proc/{parent}/task/{parent}/children")).unwrap().trim().to_owned();
    let kill = |process: &str| {
        assert!(Command::new("/bin/sh").args(["-c", &format!("kill -9 {process}")]).status().unwrap().success())
    };
    prompt.enter("a := 6; assume x < 0; 100", "100");
    kill(&child());
    prompt.enter("ans + a + abs(x)", "\n106 - x\n");
    let endless = format!("b := 111*111; load {:?}\r", home.path().join("0.bw"));
    prompt.press(&endless);
    prompt.expect("12321");
    kill(&child());
    prompt.expect("the engine's process was ended");
    prompt.expect(READY);
    prompt.enter("b + a", "\n12327\n");
    prompt.press(&endless);
    prompt.expect("12321");
    let last = child();
    kill(&parent);
    while std::fs::read_to_string(format!("/proc/{last}/stat")).is_ok_and(|state| !state.contains(") Z")) {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
}
