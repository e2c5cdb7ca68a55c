//! Keeps a definition and an assumption from one script to the next, and goes on after an error.
//!
//! `cargo run --release --example session`

use std::time::Duration;

use branchwise::{Script, Session};

fn main() {
    let mut session = Session::new();
    session.set_timeout(Duration::from_secs(2));

    for statement in ["f(z) := sqrt(z^2)", "f(x)", "assume x < 0", "sine(x)", "f(x)"] {
        println!("> {statement}");
        for answer in session.run(Script::from_text("session", statement)) {
            match answer {
                Ok(answer) => println!("{answer}"),
                Err(error) => println!("{error}"),
            }
        }
    }
}
