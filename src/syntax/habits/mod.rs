//! What people type from habit, put into our language: paper, LaTeX, Mathematica, Maple, MATLAB and Python.
//!
//! The grammar always has the first word. A translation is run only if the statement fails as it stands, and is then shown.
//! If the statement runs but has a name that was probably meant otherwise, the translation is only offered.

mod calls;
mod latex;
mod paper;
mod phrases;
mod plots;
mod programs;
mod prose;
mod roots;
mod token;

use std::cell::Cell;

use super::{NameUse, SyntaxError};
pub use prose::prose;
use token::Token;

/// A longer statement was not typed by hand.
const LONGEST: usize = 4000;
/// The words that join or end operands.
#[rustfmt::skip]
const KEYWORDS: [&str; 16] = [
    "where", "and", "or", "not", "real", "integer", "even", "odd", "positive", "negative", "to", "assume", "assert",
    "explain", "defined", "forget",
];

pub struct Translation {
    pub line: String,
    /// The first name that the grammar takes for a variable, and the translation does not.
    suspect: Option<String>,
}

struct Translator<'a> {
    use_of: &'a dyn Fn(&str) -> NameUse,
    is_latex: bool,
    suspect: Cell<Option<String>>,
}

/// None if there is nothing to translate. The error is for a command of LaTeX that is not known.
pub fn translate(text: &str, use_of: &dyn Fn(&str) -> NameUse) -> Result<Option<Translation>, SyntaxError> {
    let is_latex = text.contains(['\\', '∮', '∑', 'Σ'])
        || text.split('∫').skip(1).any(|after| after.starts_with(|mark| matches!(mark, '_' | '₀'..='₉' | '₋')))
        || text.contains("^{")
        || text.contains("_{")
        || text.starts_with('$');
    let translator = Translator { use_of, is_latex, suspect: Cell::default() };
    let Some(tokens) = (text.len() <= LONGEST).then(|| translator.tokens(text)).flatten() else { return Ok(None) };
    let plain = translator.level(if is_latex { translator.latex(&tokens)? } else { tokens.clone() });
    Ok((plain != tokens && !translator.is_english(&plain))
        .then(|| Translation { line: translator.written(&plain), suspect: translator.suspect.take() }))
}

/// The first name that the grammar takes for a variable though it was probably meant otherwise, and the statement as meant.
pub fn suspicion(text: &str, use_of: &dyn Fn(&str) -> NameUse) -> Option<(String, String)> {
    let is_free =
        |word: &str| (word.len() > 1 || word == "E") && !KEYWORDS.contains(&word) && use_of(word) == NameUse::Unknown;
    let Translation { line, suspect } =
        text.split(|own: char| !own.is_ascii_alphabetic()).any(is_free).then(|| translate(text, use_of).ok())???;
    // Beside a call in square brackets, the grammar itself reads Mathematica's `E`.
    Some((suspect.filter(|name| name != "E" || !text.contains('['))?, line))
}

impl Translator<'_> {
    fn is_function(&self, token: &Token) -> bool {
        token.word().is_some_and(|word| matches!((self.use_of)(word), NameUse::Function | NameUse::Either))
    }

    fn is_free(&self, word: &str) -> bool {
        (self.use_of)(word) == NameUse::Unknown && !KEYWORDS.contains(&word)
    }

    fn doubt(&self, word: &str) {
        self.suspect.set(self.suspect.take().or(Some(word.into())));
    }

    /// Translates what stands between one pair of brackets, and all within it.
    fn level(&self, tokens: Vec<Token>) -> Vec<Token> {
        let inner = |token: Token| match token {
            Token::Group(bracket, inside) => Token::Group(bracket, self.level(inside)),
            other => other,
        };
        self.finished(paper::with_bars(tokens.into_iter().map(inner).collect()))
    }

    /// The same, once all within its brackets is translated.
    fn finished(&self, tokens: Vec<Token>) -> Vec<Token> {
        let tokens = self.without_punctuation(&self.spelt_out(self.without_phrases(&tokens)));
        self.with_calls(&self.with_operators(&self.with_brackets(&tokens)))
    }

    /// With each product written out.
    fn written(&self, tokens: &[Token]) -> String {
        let mut text = String::new();
        for (place, token) in tokens.iter().enumerate() {
            let before = place.checked_sub(1).map(|before| &tokens[before]);
            let is_spaced = |own: usize| match &tokens[own] {
                Token::Sign(sign) if sign == "+" || sign == "-" => own > 0 && tokens[own - 1].ends_operand(),
                Token::Sign(sign) => sign.contains(['<', '>', '=']),
                other => other.word().is_some_and(|word| KEYWORDS.contains(&word)),
            };
            let is_call = matches!(token, Token::Group('(' | '[', _))
                && before.is_some_and(|before| match before {
                    Token::Word(word) if self.is_free(word) => {
                        !self.is_latex || word.len() > 1 || "fgh".contains(&**word)
                    }
                    Token::Group(bracket, _) => *bracket == '[',
                    _ => self.is_function(before),
                });
            text += match before {
                Some(before) if is_spaced(place) || is_spaced(place - 1) || before.is(",") => " ",
                Some(before) if before.ends_operand() && token.starts_operand() && !is_call => "*",
                _ => "",
            };
            text += &match token {
                Token::Group('[', inside) => format!("[{}]", self.written(inside)),
                Token::Group(_, inside) => format!("({})", self.written(inside)),
                Token::Word(own)
                | Token::Number(own)
                | Token::Sign(own)
                | Token::Quoted(own)
                | Token::Command(own, _) => own.clone(),
            };
        }
        text
    }
}
