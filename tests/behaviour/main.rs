//! Tests of branchwise from outside. They share one binary, since each binary links FLINT.

mod command_line;
mod engine;
mod exchange;
mod files;
mod generated;
mod layers;
mod limits;
mod oracle;
mod pictures;
mod release;
mod signed_zero;
mod terminal;
mod transcripts;

/// What is said of an answer that the second opinion has refuted. No test may meet it.
const WITHDRAWAL: &str = "a numerical check refuted";
