//! The files and pipes that statements come from, and the files that they write.

mod decode;
mod files;
mod script;

pub use files::{Contents, write_file};
pub use script::Script;
