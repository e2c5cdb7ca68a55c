//! A computer algebra system that gets branch cuts right.

mod budget;
mod expr;
mod query;
mod syntax;
