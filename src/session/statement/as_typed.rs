//! Whether an expression is still what was typed. Reading alone turns `z/z` into `1` and puts definitions in.

use super::vocabulary::{self, Callable};
use crate::expr::Expr;
use crate::syntax::{Convention, Node, Tree, is_in_word};

/// Whether `expr` prints with just the names and numbers of `tree`, in any order and spelling.
pub fn is_as_typed(expr: &Expr, tree: &Tree<'_>, convention: Convention) -> bool {
    let text = expr.to_string();
    let mut printed: Vec<&str> =
        text.split(|character| !is_in_word(character)).filter(|word| !word.is_empty()).collect();
    let mut typed = Vec::new();
    collect_words(tree, convention, &mut typed);
    printed.sort_unstable();
    typed.sort_unstable();
    printed == typed
}

fn collect_words(tree: &Tree<'_>, convention: Convention, words: &mut Vec<String>) {
    match &tree.node {
        Node::Number(text) | Node::Name(text) => {
            words.push(vocabulary::constant(text).map_or_else(|| text.to_string(), |known| known.to_string()));
        }
        Node::Call(call) => words.push(match vocabulary::callable(call.name.text, convention) {
            Some(Callable::Function(function)) if call.index.is_none() => function.name().into(),
            _ => call.name.text.to_lowercase(),
        }),
        Node::Power(base, exponent) if base.as_name() == Some("e") => {
            words.push("exp".into());
            return collect_words(exponent, convention, words);
        }
        _ => {}
    }
    tree.children().into_iter().for_each(|child| collect_words(child, convention, words));
}
