//! Text to trees with spans, and expressions to text. What a name means is not decided here.

mod convention;
mod decimal;
mod error;
mod formula;
mod parse;
mod print;
mod print_condition;
mod print_order;
mod scan;
mod tree;

pub use convention::Convention;
pub use decimal::{LARGEST_EXPONENT, read_decimal};
pub use error::SyntaxError;
pub use parse::{NameUse, parse};
pub use print_order::name_order;
pub use scan::{open_brackets, split_statements};
pub use tree::{Call, Factor, Node, Parsed, Span, Statement, Tree, Word};
