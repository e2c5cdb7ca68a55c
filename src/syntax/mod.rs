//! Text to trees with spans, and expressions to text. What a name means is not decided here.

mod convention;
mod decimal;
mod error;
mod foreign;
mod formula;
mod habits;
mod parse;
mod power;
mod print;
mod print_condition;
mod print_order;
mod scan;
#[cfg(test)]
mod tests;
mod tree;
mod unicode;

pub use convention::Convention;
pub use decimal::{LARGEST_EXPONENT, complex_decimal, read_decimal};
pub use error::{Counted, Note, SyntaxError, decimal_comma};
pub use parse::{NameUse, parse};
pub use print::Quotient;
pub use print_condition::next_link;
pub use print_order::{name_order, terms_in_reading_order};
pub use scan::{DEEPEST_NESTING, QUOTES, check_outline, first_statement, is_in_word, open_brackets};
pub use tree::{Call, Factor, Node, Parsed, Span, Statement, Tree, Word};
pub use unicode::typeset;

pub use habits::{prose, suspicion, translate};
