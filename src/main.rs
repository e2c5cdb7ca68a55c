//! The `branchwise` program.

mod repl;

fn main() -> std::process::ExitCode {
    repl::main()
}
