//! The `branchwise` program.

mod repl;

use std::process::ExitCode;

use branchwise::Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator::new();

fn main() -> ExitCode {
    // SAFETY: nothing has run yet.
    unsafe { ALLOCATOR.take_over() };
    repl::main()
}
