//! Tests of branchwise from outside. They share one binary, since each binary links FLINT.

mod command_line;
mod generated;
mod oracle;
mod terminal;
mod transcripts;
