//! A statement as words, numbers, signs and brackets, with no grammar.

use super::{KEYWORDS, Translator};
use crate::syntax::{QUOTES, Span};

/// The translation recurses for each bracket, and for each function that has none.
const DEEPEST: usize = 40;
const MOST_TOKENS: usize = 400;
/// The lowered and the raised digits, each with their minus sign.
const SCRIPTS: [(&str, &str); 2] = [("_", "₀₁₂₃₄₅₆₇₈₉₋"), ("^", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")];
const LONG_SIGNS: [&str; 21] = [
    "===", "=!=", "->", "..", ":=", "<=", ">=", "==", "!=", "~=", "<>", "**", ".^", ".*", "./", "&&", "||", "//", "/.",
    "::", "⁻¹",
];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Word(String),
    Number(String),
    Sign(String),
    /// With its quotes.
    Quoted(String),
    /// A command of LaTeX, without its backslash.
    Command(String, Span),
    /// By its opening bracket.
    Group(char, Vec<Token>),
}

pub fn word(text: &str) -> Token {
    Token::Word(text.into())
}

pub fn number(text: &str) -> Token {
    Token::Number(text.into())
}

pub fn sign(text: &str) -> Token {
    Token::Sign(text.into())
}

/// Some tokens as one operand.
pub fn operand(tokens: &[Token]) -> Token {
    match tokens {
        [only] if only.starts_operand() => only.clone(),
        _ => Token::Group('(', tokens.to_vec()),
    }
}

/// Some tokens without the brackets that stand around them all.
pub fn bare(tokens: &[Token]) -> &[Token] {
    if let [Token::Group('(' | '{', inside)] = tokens { bare(inside) } else { tokens }
}

pub fn call(name: &str, arguments: &[&[Token]]) -> Vec<Token> {
    vec![word(name), Token::Group('(', Vec::from_iter(arguments.iter().map(|own| bare(own).to_vec())).join(&sign(",")))]
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }

    /// Whether it is this word, number or sign.
    pub fn is(&self, text: &str) -> bool {
        matches!(self, Self::Word(own) | Self::Number(own) | Self::Sign(own) if own == text)
    }

    pub fn starts_operand(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Group(..)) || self.word().is_some_and(|word| !KEYWORDS.contains(&word))
    }

    pub fn ends_operand(&self) -> bool {
        self.starts_operand() || self.is("!")
    }

    /// Whether an expression cannot go on past it.
    pub fn ends_expression(&self) -> bool {
        matches!(self, Self::Sign(sign) if sign == "," || sign.contains(['<', '>', '=']))
            || self.word().is_some_and(|word| KEYWORDS.contains(&word))
    }
}

impl Translator<'_> {
    /// None if the brackets do not match, or there is too much.
    pub(super) fn tokens(&self, text: &str) -> Option<Vec<Token>> {
        let (mut open, mut tokens, mut rest) = (Vec::<(char, Vec<Token>)>::new(), Vec::new(), text.trim_start());
        for _ in 0..MOST_TOKENS {
            let Some(first) = rest.chars().next() else { return open.is_empty().then_some(tokens) };
            let run = |skipped: usize, goes_on: &dyn Fn(char) -> bool| {
                rest.len() - rest[skipped..].trim_start_matches(goes_on).len()
            };
            let mut length = first.len_utf8();
            match first {
                '#' => length = run(0, &|own| own != '\n'),
                '(' | '[' | '{' if open.len() == DEEPEST => return None,
                '(' | '[' | '{' => open.push((first, std::mem::take(&mut tokens))),
                ')' | ']' | '}' => {
                    let (bracket, outer) = open
                        .pop()
                        .filter(|(bracket, _)| matches!((bracket, first), ('(', ')') | ('[', ']') | ('{', '}')))?;
                    let inside = std::mem::replace(&mut tokens, outer);
                    tokens.push(Token::Group(bracket, inside));
                }
                '\\' => {
                    length = run(1, &|own| own.is_ascii_alphabetic()).max(1 + rest[1..].chars().next()?.len_utf8());
                    let start = text.len() - rest.len();
                    tokens.push(Token::Command(rest[1..length].into(), (start..start + length).into()));
                }
                _ if QUOTES.contains(&first)
                    || (first == '\'' && !tokens.last().is_some_and(|last| last.ends_operand() || last.is("'"))) =>
                {
                    let (end, quote) =
                        rest.char_indices().skip(1).find(|(_, own)| QUOTES.contains(own) || *own == first)?;
                    length = end + quote.len_utf8();
                    tokens.push(Token::Quoted(rest[..length].into()));
                }
                _ if first.is_ascii_digit() => {
                    let is_digit = |own: char| own.is_ascii_digit();
                    length = run(0, &is_digit);
                    for joint in [&["."][..], &["e-", "e+", "e", "E-", "E"]] {
                        let goes_on = |own: &&&str| {
                            rest[length..].strip_prefix(**own).is_some_and(|after| after.starts_with(is_digit))
                        };
                        length = joint.iter().find(goes_on).map_or(length, |own| run(length + own.len(), &is_digit));
                    }
                    length += usize::from(
                        rest[length..].strip_prefix('j').is_some_and(|after| !after.starts_with(char::is_alphanumeric)),
                    );
                    tokens.push(number(&rest[..length]));
                }
                'l' if !self.is_latex
                    && rest
                        .strip_prefix("log")
                        .is_some_and(|after| after.starts_with(|own| ('₀'..='₉').contains(&own))) =>
                {
                    length = run(3, &|own| ('₀'..='₉').contains(&own));
                    let digits =
                        rest[3..length].chars().filter_map(|own| char::from_digit(own as u32 - '₀' as u32, 10));
                    tokens.push(word(&format!("log_{}", String::from_iter(digits))));
                }
                _ if first.is_ascii_alphabetic() && self.is_latex => {
                    // A run of letters is a product, unless it is a name that is known.
                    let whole = run(0, &|own| own.is_ascii_alphabetic());
                    length = if self.is_free(&rest[..whole])
                        && !matches!(&rest[..whole], "if" | "for" | "otherwise" | "assuming")
                    {
                        1
                    } else {
                        whole
                    };
                    tokens.push(word(&rest[..length]));
                }
                _ if first.is_ascii_alphabetic() || (first == '%' && rest[1..].starts_with(['p', 'i', 'e'])) => {
                    let is_letter = |own: char| own.is_ascii_alphanumeric() || own == '_';
                    length = run(1, &is_letter);
                    if rest[length..]
                        .strip_prefix('.')
                        .is_some_and(|after| after.starts_with(|own: char| own.is_ascii_alphabetic()))
                    {
                        length = run(length + 1, &is_letter);
                    }
                    tokens.push(word(rest[..length].trim_start_matches('%')));
                }
                '∫' | '∮' | '∑' | 'Σ' if self.is_latex => {
                    let (name, start) = (
                        match first {
                            '∫' => "int",
                            '∮' => "oint",
                            _ => "sum",
                        },
                        text.len() - rest.len(),
                    );
                    tokens.push(Token::Command(name.into(), (start..start + length).into()));
                }
                _ if self.is_latex && SCRIPTS.iter().any(|(_, digits)| digits.contains(first)) => {
                    let (mark, digits) = SCRIPTS.iter().find(|(_, digits)| digits.contains(first))?;
                    length = run(0, &|own| digits.contains(own));
                    let plain = rest[..length]
                        .chars()
                        .filter_map(|own| "0123456789-".chars().nth(digits.chars().position(|digit| digit == own)?));
                    tokens.extend([sign(mark), Token::Group('{', self.tokens(&String::from_iter(plain))?)]);
                }
                'α'..='ω' | '∞' => tokens.push(word(crate::syntax::foreign::in_ascii(&rest[..length]))),
                _ => {
                    length = LONG_SIGNS.iter().find(|own| rest.starts_with(**own)).map_or(length, |own| own.len());
                    tokens.push(sign(&rest[..length]));
                }
            }
            rest = rest[length..].trim_start();
        }
        None
    }
}
