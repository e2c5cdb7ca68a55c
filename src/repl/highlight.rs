//! Colours for the line that is being typed.

use colored::Colorize;

use super::completion::is_in_name;

/// Names and numbers, strings, comments, and single characters, each with its position.
fn tokens(line: &str) -> Vec<(usize, &str)> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = line[start..].chars().next() {
        let rest = &line[start..];
        let length = match first {
            '#' => rest.find('\n'),
            '"' => rest[1..].find(['"', '\n']).map(|end| end + 2),
            '0'..='9' => rest.find(|character: char| !character.is_ascii_digit() && character != '.'),
            _ if is_in_name(first) => rest.find(|character| !is_in_name(character)),
            _ => Some(first.len_utf8()),
        };
        let token = &rest[..length.unwrap_or(rest.len())];
        tokens.push((start, token));
        start += token.len();
    }
    tokens
}

/// The positions of the brackets that match, and of the closing ones that match none.
fn brackets(tokens: &[(usize, &str)]) -> (Vec<[usize; 2]>, Vec<usize>) {
    let (mut pairs, mut strays, mut open) = (Vec::new(), Vec::new(), Vec::new());
    for &(position, token) in tokens {
        match (token, open.last()) {
            ("(" | "[", _) => open.push((position, token)),
            (")", Some(&(start, "("))) | ("]", Some(&(start, "["))) => {
                pairs.push([start, position]);
                open.pop();
            }
            (")" | "]", _) => strays.push(position),
            _ => {}
        }
    }
    (pairs, strays)
}

/// Marks the bracket under the cursor, or else the one before it, and its partner.
pub fn highlight(line: &str, cursor: Option<usize>, words: &[String]) -> String {
    let tokens = tokens(line);
    let (pairs, strays) = brackets(&tokens);
    let pair_at = |position: usize| pairs.iter().find(|pair| pair.contains(&position));
    let marked = cursor.and_then(|cursor| pair_at(cursor).or_else(|| pair_at(cursor.checked_sub(1)?)));
    let paint = |&(position, token): &(usize, &str)| {
        let known = words.iter().find(|word| word.trim_end_matches('(') == token);
        match (token.as_bytes()[0], known) {
            _ if marked.is_some_and(|pair| pair.contains(&position)) => token.bold().underline(),
            _ if strays.binary_search(&position).is_ok() => token.red().bold(),
            (b'#', _) => token.dimmed(),
            (b'"', _) => token.green(),
            (b'0'..=b'9', _) => token.yellow(),
            (_, Some(word)) if word.ends_with('(') => token.cyan(),
            (_, Some(_)) => token.magenta(),
            _ => token.normal(),
        }
        .to_string()
    };
    tokens.iter().map(paint).collect()
}
