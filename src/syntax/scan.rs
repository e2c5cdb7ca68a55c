//! Where statements end and whether brackets match, which is known before any parsing.

use std::ops::Range;

use super::SyntaxError;

/// Brackets and powers may nest this deep.
pub(super) const DEEPEST_NESTING: usize = 256;

/// Any of these opens a string, and any closes it.
pub const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// The characters outside comments and strings, with the quotes but without white space.
fn code(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut in_comment, mut in_string) = (false, false);
    text.char_indices().filter(move |&(_, character)| {
        match character {
            '\n' => (in_comment, in_string) = (false, false),
            '#' if !in_string => in_comment = true,
            _ if !in_comment && QUOTES.contains(&character) => in_string = !in_string,
            _ => {}
        }
        !in_comment && (!in_string || QUOTES.contains(&character)) && !is_space(character)
    })
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

fn depth_after(depth: usize, character: char) -> usize {
    match character {
        '(' | '[' => depth + 1,
        ')' | ']' => depth.saturating_sub(1),
        _ => depth,
    }
}

/// How many brackets are open after `lines`, when `before` were open at their start.
pub fn open_brackets(before: usize, lines: &str) -> usize {
    code(lines).fold(before, |depth, (_, character)| depth_after(depth, character))
}

/// The statements of one line and the lines that continue it, without the space and comments around them.
pub fn split_statements(text: &str) -> Vec<Range<usize>> {
    let (mut statements, mut current, mut depth) = (Vec::new(), None::<Range<usize>>, 0);
    for (position, character) in code(text) {
        depth = depth_after(depth, character);
        if character == ';' && depth == 0 {
            statements.extend(current.take());
        } else {
            current.get_or_insert(position..position).end = position + character.len_utf8();
        }
    }
    statements.extend(current);
    statements
}

pub(super) fn check_brackets(text: &str) -> Result<(), SyntaxError> {
    let mut open = Vec::new();
    for (position, character) in code(text) {
        let span = (position..position + character.len_utf8()).into();
        let character = if QUOTES.contains(&character) { '"' } else { character };
        match (character, open.last()) {
            (')', Some(('(', _))) | (']', Some(('[', _))) | ('"', Some(('"', _))) => drop(open.pop()),
            (_, Some(('"', _))) => break,
            ('(' | '[', _) if open.len() == DEEPEST_NESTING => return Err(SyntaxError::TooDeep { span }),
            ('(' | '[' | '"', _) => open.push((character, span)),
            (')' | ']', _) => return Err(SyntaxError::Unopened { bracket: character, span }),
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |(bracket, span)| Err(SyntaxError::Unclosed { bracket, span }))
}
