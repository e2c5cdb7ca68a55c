//! Words that stand side by side. The grammar multiplies them, but they are more often a sentence.

use std::cell::Cell;

use super::Translator;
use super::token::Token;
use crate::syntax::NameUse;
use crate::syntax::foreign::GREEK;

/// A translation that still multiplies by one of these has not understood its sentence.
#[rustfmt::skip]
const ENGLISH: [&str; 24] = [
    "is", "are", "be", "of", "the", "an", "in", "on", "at", "by", "as", "for", "from", "with", "that", "than", "equal",
    "all", "does", "what", "how", "find", "show", "prove",
];

impl Translator<'_> {
    /// The free names of several letters that have another name right beside them.
    fn loose_words<'t>(&self, tokens: &'t [Token]) -> Vec<&'t str> {
        let is_name = |token: &Token| token.word().is_some() && token.starts_operand();
        let is_long = |word: &&str| {
            word.len() > 1 && word.chars().all(char::is_alphabetic) && !GREEK.contains(word) && self.is_free(word)
        };
        let pairs = tokens.windows(2).filter(|pair| pair.iter().all(is_name));
        let inner = tokens
            .iter()
            .flat_map(|token| if let Token::Group(_, inside) = token { self.loose_words(inside) } else { Vec::new() });
        pairs.flatten().filter_map(Token::word).filter(is_long).chain(inner).collect()
    }

    pub(super) fn is_english(&self, tokens: &[Token]) -> bool {
        let words = self.loose_words(tokens);
        words.len() > 1 && words.iter().all(|word| word.len() > 3)
            || words.iter().any(|word| ENGLISH.iter().any(|own| own.eq_ignore_ascii_case(word)))
    }
}

/// The first word of what looks like a sentence.
pub fn prose(text: &str, use_of: &dyn Fn(&str) -> NameUse) -> Option<String> {
    let translator = Translator { use_of, is_latex: false, suspect: Cell::default() };
    let tokens = (text.len() <= super::LONGEST).then(|| translator.tokens(text))??;
    translator.loose_words(&tokens).first().map(|word| word.to_string())
}
