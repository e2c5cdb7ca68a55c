//! Mathematics in English words.

use super::Translator;
use super::token::{Token, call, number, sign, word};

/// Each phrase, and the word or sign that stands for it.
#[rustfmt::skip]
const PHRASES: &[(&str, &str)] = &[
    ("what are the", ""), ("where are the", ""), ("find all the", ""), ("find all", ""), ("is equal to", "=="),
    ("equal to", "=="), ("equals", "=="), ("singular points", "singularities"), ("significant digits", "digits"),
    ("significant figures", "digits"), ("decimal places", "decimals"), ("partial fractions", "apart"), ("suppose", "assume"),
    ("what is the", ""), ("what is", ""), ("find the", ""), ("compute", ""), ("evaluate", ""), ("calculate", ""),
    ("square root of", "sqrt"), ("cube root of", "cbrt"), ("real part of", "re"), ("imaginary part of", "im"),
    ("absolute value of", "abs"), ("modulus of", "abs"), ("argument of", "arg"), ("conjugate of", "conj"),
    ("with respect to", "wrt"), ("taylor series", "series"), ("laurent series", "series"), ("approaches", "->"),
    ("goes to", "->"), ("tends to", "->"), ("plus", "+"), ("minus", "-"), ("times", "*"), ("divided by", "/"),
    ("the value of", ""), ("show that", ""), ("prove that", ""), ("check that", ""), ("verify that", ""),
    ("check whether", ""), ("write", ""), ("express", ""), ("determine", ""), ("to the power of", "^"),
    ("to the power", "^"), ("maclaurin series", "series"), ("power series", "series"), ("natural log of", "log"),
];

/// The roots with index 2, 3 and so on.
const ORDINALS: [&str; 7] = ["square", "cube", "fourth", "fifth", "sixth", "seventh", "eighth"];

/// That each name has each property, in `x, y be positive real numbers` or `x y real`.
fn declared(tokens: &[Token]) -> Option<Vec<Token>> {
    let property = |token: &Token| {
        ["real", "integer", "even", "odd", "positive", "negative"]
            .into_iter()
            .find(|own| token.word().is_some_and(|word| word.trim_end_matches('s') == *own))
    };
    let (names, said) =
        tokens.split_at(tokens.iter().position(|own| own.is("be") || property(own).is_some()).unwrap_or(tokens.len()));
    let names = Vec::from_iter(names.iter().filter(|own| !own.is(",") && !own.is("and")));
    let is_filler = |own: &Token| ["be", "a", "an", "number", "numbers", "complex"].iter().any(|filler| own.is(filler));
    let properties = said.iter().filter(|own| !is_filler(own)).map(property).collect::<Option<Vec<_>>>()?;
    let claims =
        Vec::from_iter(names.iter().flat_map(|name| properties.iter().map(|own| vec![(*name).clone(), word(own)])));
    let is_list = !names.is_empty() && names.iter().all(|name| name.word().is_some());
    is_list.then(|| {
        if claims.is_empty() {
            vec![word("assumptions")]
        } else {
            [vec![word("assume")], claims.join(&word("and"))].concat()
        }
    })
}

impl Translator<'_> {
    /// A declaration, a question whether two sides are equal, all roots of a number, or a range with `between`.
    fn sentence(&self, tokens: &[Token]) -> Option<Vec<Token>> {
        let [Token::Word(first), rest @ ..] = tokens else { return None };
        let opening = if self.is_free(first) { first.to_lowercase() } else { String::new() };
        let (index, has) =
            (ORDINALS.iter().position(|own| *own == opening), |text: &str| rest.iter().position(|own| own.is(text)));
        match (&*opening, rest) {
            ("syms", _) => declared(rest),
            ("let", _) if has("be").is_some() => declared(rest),
            ("is" | "does", [next, ..]) if next.starts_operand() && (has("==").is_some() || has("=").is_some()) => {
                Some(rest.to_vec())
            }
            (_, [roots, of, subject @ ..]) if roots.is("roots") && of.is("of") && index.is_some() => {
                let subject = if matches!(subject, [only] if only.is("unity")) {
                    vec![number("1")]
                } else {
                    self.finished(subject.to_vec())
                };
                Some(call("values", &[&call("root", &[&subject, &[number(&(index? + 2).to_string())]])]))
            }
            _ => {
                let (start, mut tokens) = (has("between")? + 1, tokens.to_vec());
                let middle = start + tokens[start..].iter().position(|own| own.is("and"))?;
                (tokens[start], tokens[middle]) = (word("from"), word("to"));
                Some(tokens)
            }
        }
    }

    pub(super) fn without_phrases(&self, tokens: &[Token]) -> Vec<Token> {
        let (mut done, mut rest) = (Vec::new(), tokens.strip_suffix(&[sign("?")]).unwrap_or(tokens));
        while let [token, after @ ..] = rest {
            let fits = |(phrase, meaning): &&(&str, &str)| {
                let is_spelt = phrase
                    .split(' ')
                    .zip(rest)
                    .all(|(own, token)| token.word().is_some_and(|word| word.eq_ignore_ascii_case(own)));
                is_spelt
                    && rest
                        .get(phrase.split(' ').count())
                        .map_or(matches!(*meaning, "digits" | "decimals"), |next| !next.is(","))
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
            if phrase.ends_with(" of") && meaning.starts_with(char::is_alphabetic) {
                let (argument, after) =
                    rest.split_at(rest.iter().position(Token::ends_expression).unwrap_or(rest.len()));
                done.push(Token::Group('(', self.finished(super::token::bare(argument).to_vec())));
                rest = after;
            }
        }
        if let Some(meant) = self.sentence(&done) {
            self.doubt(
                done.iter().filter_map(Token::word).find(|word| word.len() > 1 && self.is_free(word)).unwrap_or("is"),
            );
            return meant;
        }
        let (name, subject, more) = match &done[..] {
            [subject @ .., to, count, digits] if to.is("to") && digits.is("digits") => {
                ("numeric", subject, vec![count.clone()])
            }
            // The digits before the point come on top.
            [subject @ .., to, count, decimals] if to.is("to") && decimals.is("decimals") => {
                let size = call("floor", &[&call("log10", &[&call("abs", &[&self.finished(subject.to_vec())])])]);
                ("numeric", subject, [vec![count.clone(), sign("+"), number("1"), sign("+")], size].concat())
            }
            [subject @ .., into, Token::Word(kind), form] if (into.is("in") || into.is("to")) && form.is("form") => {
                let subject = subject.strip_prefix(&[word("convert")]).unwrap_or(subject);
                match &*kind.to_lowercase() {
                    "polar" | "exponential" => ("polar", subject, Vec::new()),
                    "rectangular" | "cartesian" | "standard" => ("rect", subject, Vec::new()),
                    _ => return done,
                }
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
