//! Reads the language as it is printed: ASCII with explicit `*`. It panics at anything else.

use rug::Rational;
use rug::ops::Pow;

use super::root::zero_near;
use super::{Number, Term};

struct Reader<'a> {
    rest: &'a str,
}

fn call<const COUNT: usize>(name: &str, operands: [Term; COUNT]) -> Term {
    Term::Call(name.into(), operands.into())
}

impl Term {
    pub fn read(text: &str) -> Self {
        let mut reader = Reader { rest: text };
        let term = reader.disjunction();
        assert!(reader.rest.is_empty(), "cannot read `{text}` at `{}`", reader.rest);
        term
    }
}

impl<'a> Reader<'a> {
    /// Takes the first of `tokens` that comes next. A word must be whole.
    fn take(&mut self, tokens: &[&'static str]) -> Option<&'static str> {
        let is_letter = |character: char| character.is_ascii_alphanumeric();
        self.rest = self.rest.trim_start();
        tokens.iter().copied().find(|token| {
            let rest = self
                .rest
                .strip_prefix(token)
                .filter(|rest| !(token.ends_with(is_letter) && rest.starts_with(is_letter)));
            rest.map(|rest| self.rest = rest).is_some()
        })
    }

    fn take_while(&mut self, wanted: fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.len() - self.rest.trim_start_matches(wanted).len());
        self.rest = rest;
        taken
    }

    fn chain(&mut self, operators: &[&'static str], operand: fn(&mut Self) -> Term) -> Term {
        let mut term = operand(self);
        while let Some(operator) = self.take(operators) {
            term = call(operator, [term, operand(self)]);
        }
        term
    }

    fn disjunction(&mut self) -> Term {
        self.chain(&["or"], |reader| reader.chain(&["and"], Self::comparison))
    }

    fn comparison(&mut self) -> Term {
        if self.take(&["not"]).is_some() {
            return call("not", [self.comparison()]);
        }
        let mut left = self.sum();
        if let Some(property) = self.take(&["real", "integer", "even", "odd"]) {
            return call(property, [left]);
        }
        let mut links = Vec::new();
        while let Some(relation) = self.take(&["<=", ">=", "!=", "<", ">", "="]) {
            let right = self.sum();
            links.push(call(relation, [left, right.clone()]));
            left = right;
        }
        links.into_iter().reduce(|earlier, link| call("and", [earlier, link])).unwrap_or(left)
    }

    fn sum(&mut self) -> Term {
        self.chain(&["+", "-"], |reader| reader.chain(&["*", "/"], Self::power))
    }

    fn power(&mut self) -> Term {
        if self.take(&["-"]).is_some() {
            return call("-", [Term::Number(Number::new(0)), self.power()]);
        }
        let base = self.primary();
        if self.take(&["^"]).is_some() { call("^", [base, self.power()]) } else { base }
    }

    fn primary(&mut self) -> Term {
        if self.take(&["("]).is_some() {
            return self.list(")").remove(0);
        }
        if self.rest.starts_with(|first: char| first.is_ascii_digit()) {
            return Term::Number(Number::new(self.decimal()));
        }
        let name = self.take_while(|character| character.is_ascii_alphanumeric() || character == '.');
        assert!(!name.is_empty(), "expected an operand at `{}`", self.rest);
        let index = if self.take(&["["]).is_some() { self.list("]") } else { Vec::new() };
        if self.take(&["("]).is_none() {
            return Term::Name(name.into());
        }
        match (name, &self.list(")")[..]) {
            ("rootof", [function, Term::Name(variable), digits]) => Term::Number(zero_near(function, variable, digits)),
            (_, operands) => Term::Call(format!("{name}{}", "[".repeat(index.len())), [&index[..], operands].concat()),
        }
    }

    fn list(&mut self, closing: &'static str) -> Vec<Term> {
        let mut items = vec![self.disjunction()];
        while self.take(&[",", closing]).expect("a closing bracket") == "," {
            items.push(self.disjunction());
        }
        items
    }

    fn decimal(&mut self) -> Rational {
        let mantissa = self.take_while(|character| character.is_ascii_digit() || character == '.');
        let mut exponent = -(mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len()) as i32);
        if let Some(rest) = self.rest.strip_prefix('e') {
            self.rest = rest;
            let sign = if self.take(&["+", "-"]) == Some("-") { -1 } else { 1 };
            exponent += sign * self.take_while(|character| character.is_ascii_digit()).parse::<i32>().unwrap();
        }
        mantissa.replace('.', "").parse::<Rational>().unwrap() * Rational::from(10).pow(exponent)
    }
}
