//! Text to trees with spans, and expressions to text.

mod print;
mod print_condition;
mod print_order;
