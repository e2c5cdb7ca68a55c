//! The punctuation of other programs: methods, rules, arrows, options and declarations.

use super::Translator;
use super::token::{Token, bare, call, number, operand, sign, word};

/// Where the operand at the end of some tokens starts.
fn last_operand(tokens: &[Token]) -> Option<usize> {
    match tokens {
        [.., name @ Token::Word(_), Token::Group(..)] if name.starts_operand() => Some(tokens.len() - 2),
        [.., last] if last.starts_operand() => Some(tokens.len() - 1),
        _ => None,
    }
}

/// `x = symbols('x', positive=True)` says what is assumed of x.
fn declaration(tokens: &[Token]) -> Option<Vec<Token>> {
    let [names @ .., equals, Token::Word(maker), Token::Group('(', inside)] = tokens else { return None };
    let is_declaration = equals.is("=") && ["symbols", "Symbol", "sym"].contains(&maker.rsplit('.').next()?);
    let properties = inside
        .windows(3)
        .filter(|option| option[2].is("True") && !option[0].starts_operand())
        .map(|option| option[0].clone());
    let said = properties.flat_map(|property| {
        names.iter().filter(|name| !name.is(",")).map(move |name| vec![name.clone(), property.clone()])
    });
    let said = Vec::from_iter(said);
    is_declaration.then(|| {
        if said.is_empty() {
            vec![word("assumptions")]
        } else {
            [vec![word("assume")], said.join(&word("and"))].concat()
        }
    })
}

impl Translator<'_> {
    /// `E.name(...)` is `name(E, ...)`, and `(E)'` is a derivative.
    fn with_methods(&self, tokens: &[Token]) -> Vec<Token> {
        let (mut done, mut rest) = (Vec::new(), tokens);
        while let [token, after @ ..] = rest {
            rest = after;
            let dotted =
                token.word().and_then(|name| name.split_once('.')).filter(|(object, _)| self.is_object(object));
            done.extend(dotted.map(|(object, _)| word(object)));
            let method = match (dotted, after) {
                (Some((_, name)), _) => Some((name, after)),
                (None, [Token::Word(name), after @ ..]) if token.is(".") => Some((&**name, after)),
                (None, _) if token.is("'") && matches!(done.last(), Some(Token::Group(..))) => Some(("diff", after)),
                _ => None,
            };
            let Some(((name, after), start)) = method.zip(last_operand(&done)) else {
                done.push(token.clone());
                continue;
            };
            let object = done.split_off(start);
            let primes = if token.is("'") { after.iter().take_while(|own| own.is("'")).count() } else { 0 };
            let order = [number(&(primes + 1).to_string())];
            let (inside, after) = match after {
                _ if primes > 0 => (&order[..], &after[primes..]),
                [Token::Group('(', inside), after @ ..] if !token.is("'") => (&inside[..], after),
                _ => (&[][..], after),
            };
            if name == "doit" {
                done.extend(object);
                rest = after;
                continue;
            }
            let name = match name {
                "real" => "re",
                "n" => "numeric",
                _ => name,
            };
            done.extend(call(name, &Vec::from_iter([&object[..], inside].into_iter().filter(|own| !own.is_empty()))));
            rest = after;
        }
        done
    }

    /// `f(z) = E` and `f[z_] := E`, for a new name that the body does not use.
    fn is_definition(&self, name: &str, parameters: &[Token], equals: &Token, body: &[Token]) -> bool {
        let mut used = Vec::new();
        self.variables(body, &mut used);
        let is_parameter = |own: &Token| own.is(",") || own.word().is_some_and(|name| self.is_free(name));
        let is_new = self.is_free(name) && !used.contains(&word(name)) && !parameters.contains(&word(name));
        let is_whole = !body.is_empty() && !body.iter().any(|own| own.is(",") || own.is("="));
        // A longer name before `=` is more likely a function that we spell otherwise.
        let is_marked = equals.is(":=")
            || (equals.is("=") && name.len() == 1 && !matches!(name, "D" | "N" | "W") && !used.is_empty());
        is_marked && is_new && is_whole && !parameters.is_empty() && parameters.iter().all(is_parameter)
    }

    /// A short name before a point is a value. A longer one is a module or a convention.
    fn is_object(&self, name: &str) -> bool {
        name.len() == 1 || name == "pi" || name == "ans"
    }

    pub(super) fn without_punctuation(&self, tokens: &[Token]) -> Vec<Token> {
        let place = |mark: &str| {
            tokens.iter().rposition(|own| own.is(mark)).map(|place| (&tokens[..place], &tokens[place + 1..]))
        };
        if let Some((subject, [Token::Word(name)])) = place("//") {
            return call(name, &[&self.finished(subject.to_vec())]);
        }
        if let Some((subject, rules)) = place("/.") {
            let rules =
                Vec::from_iter(bare(rules).iter().map(|own| if own.is("->") { sign("=") } else { own.clone() }));
            return call("subs", &[&self.finished(subject.to_vec()), &rules]);
        }
        if let Some((modulus, angle)) = place("∠") {
            return [&[operand(modulus)][..], &call("exp", &[&[word("i"), operand(angle)]])].concat();
        }
        match tokens {
            [name, define, Token::Word(variable), arrow, body @ ..] if define.is(":=") && arrow.is("->") => {
                [&[name.clone(), Token::Group('(', vec![word(variable)]), sign(":=")], body].concat()
            }
            [name, equals, at, parameters, body @ ..] if equals.is("=") && at.is("@") => {
                [&[name.clone(), parameters.clone(), sign(":=")], body].concat()
            }
            [name @ Token::Word(_), colon, body @ ..] if colon.is(":") => [&[name.clone(), sign(":=")], body].concat(),
            [Token::Word(name), Token::Group(_, inside), equals, body @ ..]
                if self.is_definition(name, inside, equals, body) =>
            {
                let plain = |own: &Token| own.word().map_or(own.clone(), |name| word(name.trim_end_matches('_')));
                [&[word(name), Token::Group('(', inside.iter().map(plain).collect()), sign(":=")], body].concat()
            }
            [at, Token::Group(..), body @ ..] if at.is("@") => body.to_vec(),
            [lambda, _, colon, body @ ..] if lambda.is("lambda") && colon.is(":") => body.to_vec(),
            _ => declaration(tokens).unwrap_or_else(|| self.with_methods(tokens)),
        }
    }
}
