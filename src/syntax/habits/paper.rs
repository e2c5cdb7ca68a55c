//! The habits of paper: bars, functions without brackets, primes, letters run together, and words between formulas.

use super::Translator;
use super::token::{Token, bare, call, number, operand, sign, word};
use crate::syntax::NameUse;
use crate::syntax::foreign::GREEK;

/// The words between the arguments of a command that is written as a phrase.
const JOINTS: [&str; 9] = ["from", "to", "as", "at", "where", "wrt", "for", "around", "about"];

/// A bar closes the last open one if an operand ends before it.
pub fn with_bars(tokens: Vec<Token>) -> Vec<Token> {
    // Two bars between conditions are the `or` of programs.
    let is_logic =
        tokens.iter().filter(|token| token.ends_expression()).count() > 1 && !tokens.iter().any(|token| token.is("|"));
    let single = tokens
        .iter()
        .flat_map(|token| if token.is("||") && !is_logic { vec![sign("|"); 2] } else { vec![token.clone()] });
    let (mut open, mut done) = (Vec::new(), Vec::<Token>::new());
    for token in single {
        match open.last() {
            _ if !token.is("|") => done.push(token),
            Some(&start) if done.len() > start && done.last().is_some_and(Token::ends_operand) => {
                let inside = done.split_off(start);
                done.extend(call("abs", &[&inside]));
                open.pop();
            }
            _ => open.push(done.len()),
        }
    }
    if open.is_empty() { done } else { tokens }
}

/// Takes `dx` from the end of an integrand or of its numerator, and gives its variable.
pub fn take_differential(tokens: &mut Vec<Token>) -> Option<Token> {
    let (start, variable) = match &tokens[..] {
        [.., d, variable @ Token::Word(_)] if d.is("d") => (tokens.len() - 2, variable.clone()),
        [.., Token::Word(last)] if last.len() == 2 && last.starts_with('d') => (tokens.len() - 1, word(&last[1..])),
        _ => {
            if let Some(bar) = tokens.iter().position(|own| own.is("/")) {
                let mut numerator = tokens[..bar].to_vec();
                if let Some(variable) = take_differential(&mut numerator) {
                    tokens.splice(..bar, numerator);
                    return Some(variable);
                }
            }
            return tokens
                .iter_mut()
                .find_map(|token| if let Token::Group(_, inside) = token { take_differential(inside) } else { None });
        }
    };
    tokens.truncate(start);
    tokens.extend((!tokens.last().is_some_and(Token::ends_operand)).then(|| number("1")));
    Some(variable)
}

/// The length of an exponent at the start of some tokens, with its caret.
fn exponent_length(tokens: &[Token]) -> usize {
    match tokens {
        [caret, minus, power, ..] if caret.is("^") && minus.is("-") && power.starts_operand() => 3,
        [caret, power, ..] if caret.is("^") && power.starts_operand() => 2,
        [Token::Sign(mark), ..] if "!²³".contains(&**mark) => 1,
        _ => 0,
    }
}

impl Translator<'_> {
    /// A free name as the letters that it was probably meant to be: `iz`, `zw`, `pii`, `sinx`, `cos2x`.
    fn split(&self, name: &str) -> Option<Vec<Token>> {
        let letters = |text: &str| {
            let (digits, mut rest) =
                text.split_at(text.len() - text.trim_start_matches(|own: char| own.is_ascii_digit()).len());
            let mut tokens = Vec::from_iter((!digits.is_empty()).then(|| number(digits)));
            while !rest.is_empty() {
                let (own, after) = rest.split_at(if rest.starts_with("pi") { 2 } else { 1 });
                tokens.push(word(own));
                rest = after;
            }
            let others =
                Vec::from_iter(tokens.iter().filter_map(Token::word).filter(|own| !matches!(*own, "i" | "pi")));
            let is_few = others.len() < 2 || matches!(others[..], [first, second] if first != second);
            (is_few && others.iter().all(|own| "ktxyzw".contains(own))).then_some(tokens)
        };
        if name.len() < 2 || !name.is_ascii() || GREEK.contains(&name) || name == "it" {
            return None;
        }
        let applied = |end: usize| {
            let is_function = (self.use_of)(&name[..end]) == NameUse::Function && name.starts_with(char::is_lowercase);
            Some(call(
                &name[..end],
                &[&letters(&name[end..]).filter(|_| is_function && (end > 2 || name.starts_with("ln")))?],
            ))
        };
        (2..name.len()).rev().find_map(applied).or_else(|| letters(name))
    }

    /// Our signs and words for those of others.
    pub(super) fn spelt_out(&self, tokens: Vec<Token>) -> Vec<Token> {
        let (mut done, mut rest) = (Vec::<Token>::new(), &tokens[..]);
        while let [token, after @ ..] = rest {
            let (is_after_operand, next) = (done.last().is_some_and(Token::ends_operand), after.first());
            let (is_called, text) = (
                matches!(next, Some(Token::Group(..))),
                match token {
                    Token::Word(text) | Token::Sign(text) => &**text,
                    _ => "",
                },
            );
            let set = next.and_then(|next| {
                [["R", "ℝ", "Reals", "real"], ["Z", "ℤ", "Integers", "integer"]]
                    .into_iter()
                    .find(|names| names.iter().any(|name| next.is(name)))
            });
            rest = after;
            let meant = match (text, set) {
                (".^" | ".*" | "./", _) => vec![sign(&text[1..])],
                ("**", _) => vec![sign("^")],
                ("~=" | "<>" | "=!=", _) => vec![sign("!=")],
                ("===" | "≡", _) => vec![sign("==")],
                ("→", _) => vec![sign("->")],
                ("∫", _) => vec![word("integrate")],
                ("::", _) => Vec::new(),
                ("$", _) if next.is_none() => Vec::new(),
                ("▶" | "►", _) => vec![sign("//")],
                ("⁻¹", _) => vec![sign("^"), sign("-"), number("1")],
                ("$", _) if next.is_some_and(|next| matches!(next, Token::Number(_))) => vec![sign(",")],
                ("&", _) => vec![word("and")],
                ("!", _) if is_after_operand && next.is_some_and(Token::starts_operand) => vec![sign("!"), sign("*")],
                ("nCr" | "choose", _) if is_after_operand && next.is_some_and(Token::starts_operand) => {
                    rest = &after[1..];
                    call("binomial", &[&Vec::from_iter(done.pop()), &after[..1]])
                }
                ("°", _) if is_after_operand => {
                    vec![operand(
                        &[Vec::from_iter(done.pop()), vec![sign("*"), word("pi"), sign("/"), number("180")]].concat(),
                    )]
                }
                ("Γ", _) => vec![word("gamma")],
                ("ζ", _) if is_called => vec![word("zeta")],
                ("%" | "_", _) if !is_after_operand => vec![word("ans")],
                ("in" | "∈", Some(names)) if is_after_operand => {
                    rest = &after[1..];
                    vec![word(names[3])]
                }
                _ if token.word().is_none() || !self.is_free(text) => vec![token.clone()],
                ("is", _) if is_after_operand && next.is_some_and(Token::ends_expression) => Vec::new(),
                ("assuming" | "if" | "for" | "when" | "given", _)
                    if is_after_operand && after.len() > 1 && !after.iter().any(|own| own.is("from")) =>
                {
                    vec![word("where")]
                }
                ("let" | "set" | "define", _)
                    if done.is_empty() && after.iter().any(|own| own.is("=") || own.is(":=")) =>
                {
                    self.doubt(text);
                    return self.spelt_out(
                        after.iter().map(|own| if own.is("=") { sign(":=") } else { own.clone() }).collect(),
                    );
                }
                ("minf", _) => vec![sign("-"), word("infinity")],
                ("Ans" | "ANS", _) => vec![word("ans")],
                ("plus" | "minus" | "left" | "right", _)
                    if next.is_none() && done.last().is_some_and(|last| last.is(",")) =>
                {
                    vec![sign(if matches!(text, "plus" | "right") { "+" } else { "-" })]
                }
                ("E", _) if next.is_some_and(|next| next.is("^") || next.is("**")) => vec![word("e")],
                _ => self.split(text).filter(|_| !is_called).unwrap_or_else(|| vec![token.clone()]),
            };
            if token.word().is_some() && meant != [token.clone()] {
                self.doubt(text);
            }
            done.extend(meant);
        }
        done
    }

    /// How many tokens a function without brackets takes: `sin 2x cos x` is a product of two calls.
    fn argument_length(&self, tokens: &[Token]) -> usize {
        let mut length = usize::from(tokens.first().is_some_and(|first| first.is("-")));
        if tokens.get(length).is_some_and(|first| self.is_function(first)) {
            return length + 1 + self.argument_length(&tokens[length + 1..]);
        }
        while let Some(next) = tokens.get(length).filter(|next| next.starts_operand() && !self.is_function(next)) {
            let is_differential = next.word().is_some_and(|own| own.starts_with('d') && own.len() == 2);
            match next {
                Token::Group(..) if length == 0 => return 1,
                _ if is_differential || JOINTS.iter().any(|joint| next.is(joint)) => break,
                _ => length += 1 + exponent_length(&tokens[length + 1..]),
            }
        }
        length
    }

    /// Gives each function its brackets, and reads `sin^2 x`, `sin^-1 x`, `log_2 x` and `f'(x)`.
    pub(super) fn with_brackets(&self, tokens: &[Token]) -> Vec<Token> {
        let (mut done, mut rest) = (Vec::new(), tokens);
        while let [token, after @ ..] = rest {
            rest = after;
            let (name, base) = token
                .word()
                .map_or(("", None), |name| name.strip_prefix("log_").map_or((name, None), |base| ("log", Some(base))));
            let is_command = super::calls::command(name).is_some()
                || (self.use_of)(name) == NameUse::Either
                    && !matches!(after.first(), Some(Token::Group(..)))
                    && !self.is_latex;
            let (primes, power) = (after.iter().take_while(|own| own.is("'")).count(), exponent_length(after));
            let length = self.argument_length(&after[primes + power..]);
            let is_plain =
                primes + power == 0 && base.is_none() && matches!(after.first(), Some(Token::Group('(' | '[', _)));
            if !self.is_function(&word(name)) || is_command || is_plain || length == 0 {
                done.push(token.clone());
                continue;
            }
            let (argument, exponent) = (self.with_brackets(&after[primes + power..][..length]), &after[..power]);
            rest = &after[primes + power + length..];
            let (variable, inverse) = ([word("t")], format!("a{name}"));
            done.extend(match (base, exponent.get(1..).map(bare)) {
                _ if primes > 0 => {
                    let own = if matches!(bare(&argument), [Token::Word(own)] if self.is_free(own)) {
                        bare(&argument)
                    } else {
                        &variable
                    };
                    let mut slope = call(
                        "diff",
                        &[&call(name, &[own]), own, &[number(&primes.to_string())]][..if primes > 1 { 3 } else { 2 }],
                    );
                    if own != bare(&argument) {
                        slope = call("subs", &[&slope, &[word("t"), sign("="), operand(bare(&argument))]]);
                    }
                    slope
                }
                (Some(base), _) => [
                    call(
                        name,
                        &[&argument, &[if base.starts_with(char::is_numeric) { number(base) } else { word(base) }]],
                    ),
                    exponent.to_vec(),
                ]
                .concat(),
                (_, Some([minus, one])) if minus.is("-") && one.is("1") => {
                    if !self.is_function(&word(&inverse)) {
                        return tokens.to_vec();
                    }
                    call(&inverse, &[&argument])
                }
                _ => [call(name, &[&argument]), exponent.to_vec()].concat(),
            });
        }
        done
    }

    /// `d/dx E`, and a command that is written as a phrase: `integrate E dx from a to b`, `limit E as x -> a`.
    pub(super) fn with_operators(&self, tokens: &[Token]) -> Vec<Token> {
        for (place, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..place], &tokens[place + 1..]);
            if let [over, Token::Word(below), body @ ..] = after
                && token.is("d")
                && over.is("/")
                && self.is_free("d")
                && let Some(variable) = below.strip_prefix('d').filter(|variable| !variable.is_empty())
                && body.first().is_some_and(Token::starts_operand)
            {
                self.doubt(below);
                let (body, rest) = body.split_at(body.iter().position(Token::ends_expression).unwrap_or(body.len()));
                return [before, &call("diff", &[&self.with_operators(body), &[word(variable)]]), rest].concat();
            }
            let is_phrase =
                after.first().is_some_and(|next| next.starts_operand() && !matches!(next, Token::Group(..)));
            if let Some(name) = token.word().filter(|_| is_phrase).and_then(super::calls::command)
                && before.iter().all(|own| own.is("explain"))
            {
                let file = after.len().checked_sub(2).filter(|to| matches!(after[to + 1], Token::Quoted(_)));
                let end = after
                    .iter()
                    .position(|own| own.is("where"))
                    .filter(|end| after.len() > end + 2)
                    .or(file)
                    .unwrap_or(after.len());

                let mut parts = Vec::from_iter(
                    after[..end].split(|own| JOINTS.iter().any(|joint| own.is(joint))).map(<[Token]>::to_vec),
                );
                parts[0].retain(|own| !own.is("of"));
                if let [variable, arrow, point, body @ ..] = &parts[0].clone()[..]
                    && arrow.is("->")
                    && !body.is_empty()
                {
                    parts.splice(..1, [body.to_vec(), vec![variable.clone()], vec![point.clone()]]);
                }
                if name == "integrate"
                    && let Some(variable) = take_differential(&mut parts[0])
                {
                    parts.insert(1, vec![variable]);
                }
                if self.is_free(token.word().unwrap_or(name)) {
                    self.doubt(token.word().unwrap_or(name));
                }
                return [before, &call(name, &Vec::from_iter(parts.iter().map(Vec::as_slice))), &after[end..]].concat();
            }
        }
        tokens.to_vec()
    }
}
