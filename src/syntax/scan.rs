//! Where statements end, whether brackets match and whether a statement is too large, which is known before any parsing.

use std::ops::Range;

use super::error::Counted;
use super::{Span, SyntaxError};

/// Brackets and powers may nest this deep.
pub const DEEPEST_NESTING: usize = 256;

const MOST_BYTES: usize = 2_000_000;
const MOST_TOKENS: usize = 250_000;
const MOST_ARGUMENTS: usize = 1000;

/// Any of these opens a string, and any closes it.
pub const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// Whether the character belongs to a printed name or number.
pub fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.')
}

/// The characters outside comments and strings, with the quotes but without white space.
fn code(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut in_comment, mut in_string) = (false, false);
    text.char_indices().filter(move |&(_, character)| {
        match character {
            '\n' => (in_comment, in_string) = (false, false),
            '#' if !in_string => in_comment = true,
            '!' | '$'..='~' => return !in_comment && !in_string,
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

/// The first statement of a line and the lines that continue it, without the space and comments around it, and the
/// place at which the rest begins.
pub fn first_statement(text: &str) -> Option<(Range<usize>, usize)> {
    let (mut statement, mut depth) = (None::<Range<usize>>, 0);
    for (position, character) in code(text) {
        depth = depth_after(depth, character);
        // LaTeX has `\;` for a space.
        if character != ';' || depth > 0 || text[..position].ends_with('\\') {
            statement.get_or_insert(position..position).end = position + character.len_utf8();
        } else if let Some(statement) = statement {
            return Some((statement, position + 1));
        }
    }
    statement.map(|statement| (statement, text.len()))
}

struct Opening {
    bracket: char,
    span: Span,
    commas: usize,
}

/// Refuses a statement whose brackets do not match, or that would take long to parse.
pub fn check_outline(text: &str) -> Result<(), SyntaxError> {
    let (mut open, mut tokens, mut word_end) = (Vec::<Opening>::new(), 0, None);
    let too_many = |most, things, span| Err(SyntaxError::TooMany { most, things, span });
    for (position, character) in code(text) {
        let span = Span::from(position..position + character.len_utf8());
        tokens += usize::from(!is_in_word(character) || word_end != Some(position));
        word_end = is_in_word(character).then_some(span.end);
        if tokens > MOST_TOKENS {
            return too_many(MOST_TOKENS, Counted::Tokens, span);
        }
        if span.end > MOST_BYTES {
            return too_many(MOST_BYTES, Counted::Bytes, span);
        }
        let character = if QUOTES.contains(&character) { '"' } else { character };
        let depth = open.len();
        match (character, open.last_mut().map(|last| (last.bracket, &mut last.commas))) {
            (')', Some(('(', _))) | (']', Some(('[', _))) | ('"', Some(('"', _))) => drop(open.pop()),
            (_, Some(('"', _))) => break,
            ('(' | '[', _) if depth == DEEPEST_NESTING => return Err(SyntaxError::TooDeep { span }),
            ('(' | '[' | '"', _) => open.push(Opening { bracket: character, span, commas: 0 }),
            (')' | ']', _) => return Err(SyntaxError::Unopened { bracket: character, span }),
            (',', Some((_, commas))) if *commas + 1 == MOST_ARGUMENTS => {
                return too_many(MOST_ARGUMENTS, Counted::Arguments, span);
            }
            (',', Some((_, commas))) => *commas += 1,
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |Opening { bracket, span, .. }| Err(SyntaxError::Unclosed { bracket, span }))
}
