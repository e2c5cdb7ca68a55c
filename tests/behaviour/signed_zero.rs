//! The functions of C, against the C library, on each side of each cut and off the cuts.

use std::fs;
use std::process::Command;

use crate::command_line::run;

const NAMES: [&str; 8] = ["csqrt", "clog", "casin", "cacos", "catan", "casinh", "cacosh", "catanh"];
const PARTS: [f64; 5] = [-2.0, -0.5, 0.0, 0.5, 2.0];

/// The volatile keeps the compiler from working the value out itself.
const PROGRAM: &str = r#"
#include <complex.h>
#include <stdio.h>
static void show(double complex (*function)(double complex), double x, double y) {
    volatile union { double parts[2]; double complex whole; } z = {{x, y}};
    double complex value = function(z.whole);
    printf("(%.15f + %.15f*i)\n", creal(value), cimag(value));
}
"#;

#[test]
fn each_function_of_c_has_the_value_of_the_library_for_both_zeros() {
    let (mut calls, mut ours) = (String::new(), Vec::new());
    let points = PARTS.iter().flat_map(|x| PARTS.map(|y| [*x, y])).filter(|point| *point != [0.0; 2]);
    for (name, [x, y]) in points.flat_map(|point| NAMES.map(|name| (name, point))) {
        for sign in [1.0, -1.0] {
            let [real, imaginary] = [x, y].map(|part| if part == 0.0 { 0.0 * sign } else { part });
            calls += &format!("show({name}, {real:?}, {imaginary:?});\n");
            ours.push(format!("{name}({x} + {y}*i, {sign})"));
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let [source, program, script] = ["values.c", "values", "check.bw"].map(|name| folder.path().join(name));
    fs::write(&source, format!("{PROGRAM}int main(void) {{\n{calls}}}\n")).unwrap();
    assert!(Command::new("cc").arg(&source).arg("-o").arg(&program).arg("-lm").status().unwrap().success());
    let theirs = String::from_utf8(Command::new(&program).output().unwrap().stdout).unwrap();
    let distances =
        ours.iter().zip(theirs.lines()).map(|(call, value)| format!("numeric(1 + abs({call} - {value}), 12)\n"));
    fs::write(&script, String::from_iter(distances)).unwrap();
    let answers = run(&["--json", script.to_str().unwrap()]).objects();
    assert_eq!(answers.len(), ours.len(), "{:?}", answers.last());
    for (call, answer) in ours.iter().zip(answers) {
        assert_eq!(answer["result"], "1.00000000000", "{call}");
    }
}
