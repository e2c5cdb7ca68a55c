//! The time of single statements through the public API, from their text to the text of their answers.
//! Each runs in a new session, so the time includes starting its worker; `start` measures that alone.

use branchwise::{Script, Session};

fn main() {
    divan::main();
}

/// Panics on an error, which would otherwise pass for a fast answer.
fn answers(statements: &str) -> Vec<String> {
    let script = Script::from_text("bench", statements);
    Session::new().run(script).map(|answer| answer.expect("a valid statement").to_string()).collect()
}

#[divan::bench]
fn start() -> Vec<String> {
    answers("1")
}

#[divan::bench(args = [100, 1000], max_time = 2)]
fn read_polynomial(bencher: divan::Bencher, terms: usize) {
    let terms: Vec<_> = (1..=terms).map(|k| format!("{k}*z^{k}")).collect();
    let definition = format!("p := {}", terms.join(" + "));
    bencher.bench(|| answers(&definition));
}

#[divan::bench]
fn define_and_call() -> Vec<String> {
    answers("f(z) := z^2 + 1; g(z, w) := f(z)*f(w); g(2*i, 3)")
}

#[divan::bench(max_time = 2, args = [
    "sin(3*z) == 3*sin(z) - 4*sin(z)^3",
    "sqrt(1 - z)*sqrt(1 + z) == sqrt(1 - z^2)",
    "log(1/z) == -log(z)",
    "log(z*w) == log(z) + log(w)",
    "asin(z) == atan(z/sqrt(1 - z^2))",
])]
fn identity(statement: &str) -> Vec<String> {
    answers(statement)
}

#[divan::bench(max_time = 2)]
fn teardrop() -> Vec<String> {
    answers("2*acosh(1 + 2*z/3) - acosh((5*z + 12)/(3*(z + 4))) == 2*acosh(2*(z + 3)*sqrt((z + 3)/(27*(z + 4))))")
}

#[divan::bench(max_time = 2, args = ["sqrt(z^2)", "log(exp(z))", "log(z*w) - log(z) - log(w)"])]
fn simplify(expression: &str) -> Vec<String> {
    answers(expression)
}

#[divan::bench(max_time = 2, args = [20, 200])]
fn series(order: usize) -> Vec<String> {
    answers(&format!("series(tan(z), z, 0, {order})"))
}

#[divan::bench(max_time = 2)]
fn integral() -> Vec<String> {
    answers("integrate(3/(5 - 4*cos(x)), x)")
}

#[divan::bench(max_time = 2)]
fn picture() -> Vec<String> {
    answers("plot(asin(z))")
}
