//! Asks where an identity holds, and prints the answer for people, as JSON and for SymPy.
//!
//! `cargo run --release --example identity`

use branchwise::{Error, Language, Script, Session};

fn main() -> Result<(), Error> {
    let script = Script::from_text("identity", "asin(z) == atan(z/sqrt(1 - z^2))");
    for answer in Session::new().run(script) {
        let answer = answer?;
        println!("{answer}\n");
        println!("{}\n", answer.to_json());
        println!("{}", answer.to_language(Language::Sympy));
    }
    Ok(())
}
