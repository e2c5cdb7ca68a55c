//! Input past each limit, with 1 GB of address space. The run must go on with its definitions.

use std::fs;
use std::process::Command;

use branchwise::{Script, Session};

use crate::command_line::{Run, feed};

fn capped(arguments: &[&str], input: &str) -> Run {
    let cap = if cfg!(target_os = "linux") { "ulimit -v 1048576; " } else { "" };
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &format!(r#"{cap}exec "$0" "$@""#), env!("CARGO_BIN_EXE_branchwise")]);
    feed(command.args(arguments), input)
}

/// Each script must give an answer or an error with its words, and leave the session as it was.
fn check(cases: &[(impl AsRef<str>, &str)]) {
    for (script, words) in cases {
        let script = script.as_ref();
        let ran = capped(&["--keep-going", "--timeout", "600"], &format!("kept := 6\n{script}\nkept*7"));
        let is_said = ran.stderr.contains(words) || ran.stdout.contains(words);
        assert!(is_said, "{script:.80}: expected `{words}` in {:.300} or {:.300}", ran.stderr, ran.stdout);
        assert!(
            ran.stdout.ends_with("\n42\n") && !ran.stderr.contains("internal"),
            "{script:.80}: {:.300}",
            ran.stderr
        );
    }
}

/// Copies of `pattern` with 1, 2, and so on for `@`.
fn numbered(pattern: &str, count: usize, separator: &str) -> String {
    (1..=count).map(|number| pattern.replace('@', &number.to_string())).collect::<Vec<_>>().join(separator)
}

fn nested(before: &str, inside: &str, after: &str, depth: usize) -> String {
    before.repeat(depth) + inside + &after.repeat(depth)
}

#[test]
fn text_that_is_too_deep_or_too_long_is_refused() {
    check(&[
        (nested("(", "z", ")", 100_000), "nest more than 256 deep"),
        (nested("z^", "z", "", 100_000), "nest more than 256 deep"),
        (nested("√", "z", "", 100_000), "nest more than 256 deep"),
        (nested("f(", "z", ",)", 250), "unexpected `)`"),
        (nested("-", "z", "", 300_000), "250000 names, numbers and signs"),
        ("7".repeat(3_000_000), "2000000 bytes"),
        (format!("f({}) := 1", numbered("x@", 1001, ", ")), "1000 arguments"),
        ("1e999999999999".into(), "the exponent of a decimal"),
    ]);
}

#[test]
fn long_flat_input_is_read() {
    check(&[
        (nested("1 + ", "1", "", 49_999), "\n50000\n"),
        (nested("-", "1", "", 100_001), "\n-1\n"),
        (format!("assume {}", nested("not ", "x > 0", "", 100_000)), "assuming x > 0"),
        (format!("a := {}", numbered("@*z^@/(x@ + 1)", 10_000, " + ")), "a := 10000*z^10000/(x10000 + 1) + "),
        (numbered("a@ := z + @", 10_000, "\n") + "; a9999 - a1", "\n9998\n"),
    ]);
}

#[test]
fn huge_powers_stay_as_they_are() {
    check(&[
        ("9^9^9^9", "\n9^(9^387420489)\n"),
        ("expand((x + y + z + w)^100000)", "\n(x + y + z + w)^100000\n"),
        ("z^(10^12) == 1", "the limit on"),
        ("z^(1/10^9)", "\nz^(1/1000000000)\n"),
        ("sin(10^(10^7))", "\nsin(10^10000000)\n"),
        ("subs(z^(10^12), z = 3)", "\n3^1000000000000\n"),
        ("log[10^(10^9)](z)", "10^1000000000"),
    ]);
}

#[test]
fn every_command_survives_a_huge_exponent() {
    let commands = "simplify(@); expand(@); combine(@); factor(@); rewrite(@, parts); explain @; latex(@); @ == 1; \
        numeric(subs(@, z = 3)); cuts(log(@), z); sheets(log(@), z); diff(@, z, 9); solve(@ = 2, z); \
        singularities(1/@, z); series(@, z, 1, 3); residue(1/@, z, 0); limit(@, z, 2); integrate(@, z); plot(@)";
    for power in ["(z + 1)^(10^12)", "z^(1/10^12)", "z^(10^(10^12))"] {
        let ran = capped(&["--json", "--keep-going", "--timeout", "1"], &commands.replace('@', power));
        assert!(ran.objects().len() == 19 && !ran.stdout.contains("internal"), "{power}: {:.2000}", ran.stdout);
    }
}

#[test]
fn counts_that_are_too_high_are_refused() {
    check(&[
        ("numeric(pi, 10^9)", "from 1 to 10000"),
        ("numeric(exp(exp(exp(100))))", "cannot certify"),
        ("diff(z, z, 10^12)", "from 1 to 1000"),
        ("series(z, z, 0, 10^12)", "from -1000 to 1000"),
        ("plot(z) where abs(z) < 10^-400", "the size and precision of a window"),
        ("plot(contour(1/z, z, circle(0, 10^400)))", "the size and precision of a window"),
        ("plot(values(asin(z) + acos(z) + asinh(z) + log(z)))", "the number of sheets"),
    ]);
}

#[test]
fn definitions_cannot_grow_without_bound() {
    let growth = |first: &str, step: &str, count| format!("a := {first}; {}", format!("a := {step}; ").repeat(count));
    let wide = |pattern| format!("a := {}; ", numbered(pattern, 5000, " + "));
    check(&[
        ("f(z) := f(z) + 1".into(), "in terms of itself"),
        ("a := b; b := a".into(), "in terms of itself"),
        (growth("z", "sin(a) + cos(a)", 100), "the size of an expression"),
        (growth(&"x".repeat(100_000), "sin(a) + cos(a)", 100), "the size of an expression"),
        (growth("z", &nested("sin(", "a", ")", 200), 6), "the depth of an expression"),
        (growth("3", "a*a", 100), "the digits of a number"),
        (nested("1e99999*", "1", "", 20_000), "the limit on"),
        (nested("subs(", "z", ", z = z + sin(z))", 40), "the size of"),
        (wide("1/x@") + &numbered("a", 5000, " + "), "the size of an expression"),
        (wide("x@") + &format!("f(z) := {}; f(a)", numbered("sin(z + @)", 5000, " + ")), "the size of an expression"),
        (format!("a := {}; {}", "x".repeat(1_900_000), numbered("b@ := a", 9, "; ")), "the size of all definitions"),
    ]);
}

#[test]
fn assumptions_are_limited_in_number() {
    check(&[
        (format!("assume {}", numbered("x@ > 0", 10_000, " and ")), "the number of assumptions"),
        (format!("abs(x) where {}", numbered("x = @", 10_000, " or ")), "the number of assumptions"),
        (format!("assume {}", numbered("x@", 5000, " < ")), "the number of assumptions"),
    ]);
}

#[test]
fn files_that_are_not_scripts_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let load = |name: &str| format!("load {:?}", folder.path().join(name));
    fs::write(folder.path().join("itself"), load("itself")).unwrap();
    fs::write(folder.path().join("binary"), Vec::from_iter((0..=255).cycle().take(5000))).unwrap();
    fs::write(folder.path().join("words"), b"A\0\0\0".repeat(1000)).unwrap();
    fs::write(folder.path().join("line"), "1".repeat(17 << 20)).unwrap();
    fs::File::create(folder.path().join("large")).unwrap().set_len(257 << 20).unwrap();
    for level in 0..200 {
        fs::write(folder.path().join(level.to_string()), load(&(level + 1).to_string())).unwrap();
    }
    check(&[
        (load("itself"), "would load itself"),
        (load("binary"), "it is not text"),
        (load("words"), "it is not text"),
        (load("line"), "line 1 is longer than 16 MB"),
        (load("large"), "larger than 256 MB"),
        (load("0"), "the depth of loaded scripts"),
        (load("/dev/zero"), "not a plain file"),
    ]);
    assert!(capped(&["/dev/zero"], "").stderr.contains("line 1 is longer than 16 MB"));
}

#[test]
fn an_error_in_a_long_line_shows_its_surroundings() {
    let ran = capped(&[], &format!("{0}; 2 + 1/0 + 3;{0}", "; ".repeat(5000)));
    assert!(ran.stderr.len() < 400 && ran.stderr.contains("stdin:1:10009"), "{:.600}", ran.stderr);
    assert!(ran.stderr.contains("; 2 + 1/0 + 3;"), "{}", ran.stderr);
}

#[test]
fn an_interrupt_ends_a_script_that_has_no_statements() {
    let mut session = Session::new();
    let interrupter = session.interrupter();
    let mut answers = session.run(Script::from_reader("endless", std::io::repeat(b'\n')));
    interrupter.interrupt();
    assert_eq!(answers.next().unwrap().unwrap_err().to_string(), "interrupted");
    assert!(answers.next().is_none());
}
