//! Mathematics in English words.

use super::Translator;
use super::token::{Token, call, sign, word};

/// Each phrase, and the word or sign that stands for it.
#[rustfmt::skip]
const PHRASES: [(&str, &str); 24] = [
    ("what is the", ""), ("what is", ""), ("find the", ""), ("compute", ""), ("evaluate", ""), ("calculate", ""),
    ("square root of", "sqrt"), ("cube root of", "cbrt"), ("real part of", "re"), ("imaginary part of", "im"),
    ("absolute value of", "abs"), ("modulus of", "abs"), ("argument of", "arg"), ("conjugate of", "conj"),
    ("with respect to", "wrt"), ("taylor series", "series"), ("laurent series", "series"), ("approaches", "->"),
    ("goes to", "->"), ("tends to", "->"), ("plus", "+"), ("minus", "-"), ("times", "*"), ("divided by", "/"),
];

impl Translator<'_> {
    pub(super) fn without_phrases(&self, tokens: &[Token]) -> Vec<Token> {
        let (mut done, mut rest) = (Vec::new(), tokens.strip_suffix(&[sign("?")]).unwrap_or(tokens));
        while let [token, after @ ..] = rest {
            let fits = |(phrase, _): &&(&str, &str)| {
                let is_spelt = phrase
                    .split(' ')
                    .zip(rest)
                    .all(|(own, token)| token.word().is_some_and(|word| word.eq_ignore_ascii_case(own)));
                is_spelt && rest.get(phrase.split(' ').count()).is_some_and(|next| !next.is(","))
            };
            let Some((phrase, meaning)) =
                PHRASES.iter().find(fits).filter(|(phrase, _)| phrase.contains(' ') || self.is_free(phrase))
            else {
                done.push(token.clone());
                rest = after;
                continue;
            };
            self.doubt(token.word().unwrap_or(phrase));
            done.extend(
                (!meaning.is_empty())
                    .then(|| if meaning.starts_with(char::is_alphabetic) { word(meaning) } else { sign(meaning) }),
            );
            rest = &rest[phrase.split(' ').count()..];
            if phrase.ends_with(" of") {
                let (argument, after) =
                    rest.split_at(rest.iter().position(Token::ends_expression).unwrap_or(rest.len()));
                done.push(Token::Group('(', self.finished(super::token::bare(argument).to_vec())));
                rest = after;
            }
        }
        let (name, subject, more) = match &done[..] {
            [subject @ .., to, count, digits] if to.is("to") && digits.is("digits") => {
                ("numeric", subject, vec![count.clone()])
            }
            [subject @ .., into, kind, form] if into.is("in") && form.is("form") && kind.is("polar") => {
                ("polar", subject, Vec::new())
            }
            [subject @ .., into, kind, form] if into.is("in") && form.is("form") && kind.is("rectangular") => {
                ("rect", subject, Vec::new())
            }
            _ => return done,
        };
        self.doubt(done[done.len() - 1].word().unwrap_or(name));
        call(
            name,
            &Vec::from_iter([&self.finished(subject.to_vec())[..], &more].into_iter().filter(|own| !own.is_empty())),
        )
    }
}
