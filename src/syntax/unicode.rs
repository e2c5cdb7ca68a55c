//! Printed mathematics with `π`, `√`, `≤` and superscripts. It still reads back as the same thing.

use super::is_in_word;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

fn is_whole(token: &str) -> bool {
    !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_digit())
}

/// Words and numbers, relations, and single characters.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = match first {
            '<' | '>' | '!' if text[1..].starts_with('=') => 2,
            _ if is_in_word(first) => text.len() - text.trim_start_matches(is_in_word).len(),
            _ => first.len_utf8(),
        };
        tokens.push(&text[..length]);
        text = &text[length..];
    }
    tokens
}

pub fn typeset(text: &str) -> String {
    let (tokens, mut typeset, mut position) = (tokens(text), String::new(), 0);
    // Whether what was last written is a coefficient, which needs no sign before a constant.
    let mut is_coefficient = false;
    while position < tokens.len() {
        let may_lead = position == 0 || !["^", "/"].contains(&tokens[position - 1]);
        let (piece, length): (String, usize) = match tokens[position..] {
            ["sqrt", "(", word, ")", ref after @ ..] if word.starts_with(is_in_word) && after.first() != Some(&"^") => {
                (format!("√{}", if word == "pi" { "π" } else { word }), 4)
            }
            ["sqrt", "(", ..] => ("√".into(), 1),
            ["^", digits, ..] if is_whole(digits) => {
                (digits.bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]).collect(), 2)
            }
            ["*", "pi" | "i" | "sqrt", ..] if is_coefficient => (String::new(), 1),
            ["*", ..] => ("·".into(), 1),
            ["pi", ..] => ("π".into(), 1),
            ["infinity", ..] => ("∞".into(), 1),
            ["<=", ..] => ("≤".into(), 1),
            [">=", ..] => ("≥".into(), 1),
            ["!=", ..] => ("≠".into(), 1),
            _ => (tokens[position].into(), 1),
        };
        is_coefficient = may_lead && (piece == "π" || piece.starts_with(|first: char| first.is_ascii_digit()));
        typeset += &piece;
        position += length;
    }
    typeset
}
