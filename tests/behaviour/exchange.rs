//! Answers in the languages of other systems, and the help on each function.

use crate::command_line::run;

fn written(format: &str, statements: &str) -> String {
    let ran = run(&["--format", format, "-e", statements]);
    assert_eq!(ran.stderr, "");
    ran.stdout.trim_end().into()
}

fn in_each_program(statements: &str) -> [String; 3] {
    ["sympy", "maxima", "mathematica"].map(|format| written(format, statements))
}

#[test]
fn a_value_keeps_its_cases_and_its_domain() {
    assert_eq!(
        in_each_program("log(1/z) + log(z)"),
        [
            "Piecewise((Piecewise((0, Not(And(Eq(im(z), 0), re(z) < 0))), (2*pi*I, true)), Ne(z, 0)))",
            "(if notequal(z, 0) then (if not (equal(imagpart(z), 0) and realpart(z) < 0) then 0 else 2*%pi*%i) else und);",
            "Piecewise[{{Piecewise[{{0, Not[Im[z] == 0 && Re[z] < 0]}, {2*Pi*I, True}}], z != 0}}, Undefined]",
        ]
    );
}

#[test]
fn fractions_stay_exact_and_names_stay_variables() {
    assert_eq!(
        in_each_program("1/3; lambda + N + a_b"),
        [
            "Rational(1, 3)\nSymbol('N') + Symbol('a_b') + Symbol('lambda')",
            "1/3;\nN + a_b + lambda;",
            "1/3\n$N + a$b + lambda",
        ]
    );
}

#[test]
fn a_function_with_other_values_elsewhere_is_written_out() {
    assert_eq!(
        written("maxima", "z^(1/3)"),
        "(cabs(z)^(1/3)*exp(%i*(if equal(z, 0) then 0 else atan2(imagpart(z), realpart(z)))/3));"
    );
    assert_eq!(written("sympy", "arg(z)"), "arg(z + KroneckerDelta(z, 0))");
    assert_eq!(written("sympy", "f(z) := csgn(z)"), "f = Lambda((z,), sign(2*sign(re(z)) + sign(im(z))))");
    assert!(written("mathematica", "atan2(y, x)").contains("ArcTan[x, y]"));
}

#[test]
fn a_comment_cannot_end_early() {
    let echoed = |format| run(&["--echo", "--format", format, "-e", "1 # */ a *) \\end{document}"]).stdout;
    assert_eq!(echoed("maxima"), "/* > 1 # * / a *) \\end{document} */\n1;\n");
    assert_eq!(echoed("mathematica"), "(* > 1 # */ a * ) \\end{document} *)\n1\n");
    assert_eq!(echoed("latex"), "% > 1 # */ a *) \\end{document}\n\\[ 1 \\]\n");
}

#[test]
fn each_function_has_a_definition_cuts_and_an_example_that_runs() {
    let list = run(&["-e", "help functions"]).stdout;
    let names: Vec<&str> =
        list.lines().skip(1).flat_map(str::split_whitespace).filter(|name| !name.contains('[')).collect();
    assert!(names.len() > 40);
    for name in names.into_iter().chain(["maple.acot", "ArcSin"]) {
        let help = run(&["-e", &format!("help {name}")]).stdout;
        assert!(["definition", "cuts", "example", " gives "].iter().all(|part| help.contains(part)), "{name}: {help}");
    }
}

#[test]
fn the_overview_fits_one_screen() {
    let help = run(&["-e", "help"]).stdout;
    assert!((10..=22).contains(&help.lines().count()) && help.lines().all(|line| line.len() < 80), "{help}");
}

#[test]
fn each_page_of_help_shows_an_example_that_runs() {
    for line in include_str!("../../src/render/help/pages.txt").lines().filter(|line| !line.starts_with('#')) {
        let parts = Vec::from_iter(line.split(" |").map(str::trim));
        let [topic, _, _, example, ..] = parts[..] else { panic!("{line} has no example") };
        assert!(run(&["-e", &format!("help {topic}")]).stdout.contains(example), "{topic}");
        let folder = tempfile::tempdir().unwrap();
        let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_branchwise"));
        let ran = program.current_dir(&folder).args(["-e", example]).output().unwrap();
        let answer = String::from_utf8_lossy(&ran.stdout);
        assert!(
            ran.status.success() && !answer.contains("was found") && !answer.contains("note:"),
            "{example}: {answer}"
        );
    }
}
