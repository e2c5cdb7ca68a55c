//! LaTeX as it is copied from a paper or a question, and as we write it.

use super::Translator;
use super::paper::take_differential;
use super::token::{Token, bare, call, number, operand, sign, word};
use crate::syntax::SyntaxError;
use crate::syntax::foreign::GREEK;

/// Commands that only set space or size.
#[rustfmt::skip]
const LAYOUT: [&str; 27] = [
    "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", ",", ";", ":", "!", " ", "quad", "qquad",
    "displaystyle", "limits", "mathopen", "mathclose", "(", ")", "[", "]", "rm", "textstyle",
];
#[rustfmt::skip]
const SIGNS: [(&str, &str); 22] = [
    ("cdot", "*"), ("times", "*"), ("div", "/"), ("le", "<="), ("leq", "<="), ("leqslant", "<="), ("ge", ">="), ("geq", ">="),
    ("geqslant", ">="), ("ne", "!="), ("neq", "!="), ("lt", "<"), ("gt", ">"), ("to", "->"), ("rightarrow", "->"), ("in", "∈"),
    ("vert", "|"), ("lvert", "|"), ("rvert", "|"), ("equiv", "=="), ("circ", "°"), ("\\", "\\\\"),
];
#[rustfmt::skip]
const WORDS: [(&str, &str); 9] = [
    ("infty", "infinity"), ("lnot", "not"), ("neg", "not"), ("land", "and"), ("lor", "or"), ("varphi", "phi"),
    ("vartheta", "theta"), ("varepsilon", "epsilon"), ("Gamma", "gamma"),
];

type LatexResult<T> = Result<T, SyntaxError>;

fn is_command(token: &Token, name: &str) -> bool {
    matches!(token, Token::Command(own, _) if own == name)
}

/// The letters and digits of a name that was read as a product.
fn spelling(tokens: &[Token]) -> String {
    let text = |token: &Token| match token {
        Token::Word(text) | Token::Number(text) | Token::Sign(text) | Token::Quoted(text) | Token::Command(text, _) => {
            text.clone()
        }
        Token::Group(_, inside) => spelling(inside),
    };
    tokens.iter().map(text).collect()
}

impl Translator<'_> {
    /// Takes the argument of a command: a group, a command or one character.
    fn argument(&self, rest: &mut Vec<Token>) -> LatexResult<Vec<Token>> {
        match rest.pop() {
            Some(Token::Group('{', inside)) => self.latex(&inside),
            Some(Token::Number(digits)) if digits.len() > 1 && digits.bytes().all(|own| own.is_ascii_digit()) => {
                rest.push(number(&digits[1..]));
                Ok(vec![number(&digits[..1])])
            }
            other => self.latex(&Vec::from_iter(other)),
        }
    }

    /// Takes a subscript and a superscript, in either order.
    fn scripts(&self, rest: &mut Vec<Token>) -> LatexResult<[Vec<Token>; 2]> {
        let mut scripts = [Vec::new(), Vec::new()];
        while let Some(mark) = rest.pop_if(|next| next.is("_") || next.is("^")) {
            scripts[usize::from(mark.is("^"))] = self.argument(rest)?;
        }
        Ok(scripts)
    }

    /// Takes all that comes before a token. The tokens that are left are in reverse order.
    fn until(&self, rest: &mut Vec<Token>, is_end: impl Fn(&Token) -> bool) -> LatexResult<Vec<Token>> {
        let taken = rest.split_off(rest.iter().rposition(is_end).map_or(0, |end| end + 1));
        self.latex(&Vec::from_iter(taken.into_iter().rev()))
    }

    /// A sign such as that of the integral, with its bounds and all up to the end of the expression.
    fn operator(&self, name: &str, rest: &mut Vec<Token>) -> LatexResult<Vec<Token>> {
        let [below, above] = self.scripts(rest)?;
        let mut body = self.until(rest, |own| {
            own.ends_expression() || ["le", "ge", "leq", "geq", "text"].iter().any(|name| is_command(own, name))
        })?;
        let variable = Vec::from_iter((name == "integrate").then(|| take_differential(&mut body)).flatten());
        if name == "contour" {
            // Only a circle |z − c| = r is read.
            let (Some(variable), [bar, _, centre @ .., _, equals, radius]) = (take_differential(&mut body), &below[..])
            else {
                return Ok(call(name, &[&body]));
            };
            let centre =
                if centre.is_empty() { vec![number("0")] } else { vec![sign("-"), Token::Group('(', centre.to_vec())] };
            let is_circle = bar.is("|") && equals.is("=") && below[1] == variable;
            return Ok(if is_circle {
                call(name, &[&body, &[variable], &call("circle", &[&centre, std::slice::from_ref(radius)])])
            } else {
                call(name, &[&body])
            });
        }
        Ok(call(
            name,
            &Vec::from_iter(
                [&body, &variable, &below, &above].into_iter().filter(|own| !own.is_empty()).map(Vec::as_slice),
            ),
        ))
    }

    /// A name, with its subscript: an index, an order, a base, or a part of the name.
    fn named(&self, name: &str, is_operator_name: bool, rest: &mut Vec<Token>) -> LatexResult<Vec<Token>> {
        let is_called = rest.iter().rev().take(3).any(|own| matches!(own, Token::Group('(', _)));
        let name = match name {
            "W" if is_called => "lambertw",
            "psi" if is_called => "digamma",
            "Li" => "polylog",
            _ => name,
        };
        if rest.pop_if(|next| next.is("_")).is_none() {
            return Ok(vec![word(name)]);
        }
        let below = self.argument(rest)?;
        Ok(match name {
            "polylog" => call(name, &[&below, &self.argument(rest)?]),
            "log" if !is_operator_name => vec![word(&format!("log_{}", spelling(&below)))],
            _ if self.is_function(&word(name)) && is_called => vec![word(name), Token::Group('[', below)],
            _ if spelling(&below).chars().all(char::is_alphanumeric) => {
                vec![word(&format!("{name}{}", spelling(&below)))]
            }
            _ => vec![word(name), sign("_"), operand(&below)],
        })
    }

    fn pieces(&self, rest: &mut Vec<Token>) -> LatexResult<Vec<Token>> {
        let mut rows = self.until(rest, |own| is_command(own, "end"))?;
        rest.truncate(rest.len().saturating_sub(2));
        rows.retain(|own| !["if", "for", "otherwise", ","].iter().any(|filler| own.is(filler)));
        Ok(call(
            "piecewise",
            &Vec::from_iter(rows.split(|own| own.is("&") || own.is("\\\\")).filter(|part| !part.is_empty())),
        ))
    }

    fn latex_command(&self, name: &str, rest: &mut Vec<Token>) -> LatexResult<Option<Vec<Token>>> {
        let listed = |table: &[(&str, &'static str)]| table.iter().find(|(own, _)| *own == name).map(|(_, ours)| *ours);
        Ok(Some(match name {
            "frac" | "dfrac" | "tfrac" | "cfrac" => match [self.argument(rest)?, self.argument(rest)?] {
                [above, below] if spelling(&above) == "d" && below.len() == 2 && below[0].is("d") => {
                    vec![word("d"), sign("/"), word(&spelling(&below))]
                }
                [above, below] => vec![operand(&[operand(&above), sign("/"), operand(&below)])],
            },
            "sqrt" => match rest.pop_if(|next| matches!(next, Token::Group('[', _))) {
                Some(Token::Group(_, index)) => call("root", &[&self.argument(rest)?, &self.latex(&index)?]),
                _ => call("sqrt", &[&self.argument(rest)?]),
            },
            "binom" => call("binomial", &[&self.argument(rest)?, &self.argument(rest)?]),
            "overline" | "bar" => call("conj", &[&self.argument(rest)?]),
            "lfloor" | "lceil" => {
                let inside = self.until(rest, |own| is_command(own, &format!("r{}", &name[1..])))?;
                rest.pop();
                call(&name[1..], &[&inside])
            }
            "operatorname" | "mathrm" | "mathit" | "mathcal" | "mathbb" | "mathbf" | "text" | "textrm" => {
                let text = spelling(&Vec::from_iter(rest.pop()));
                if text.eq_ignore_ascii_case("res") {
                    self.operator("residue", rest)?
                } else {
                    self.named(&text, name == "operatorname", rest)?
                }
            }
            "int" => self.operator("integrate", rest)?,
            "oint" => self.operator("contour", rest)?,
            "sum" => self.operator("sum", rest)?,
            "lim" => self.operator("limit", rest)?,
            "begin" if rest.pop_if(|next| spelling(std::slice::from_ref(next)) == "cases").is_some() => {
                self.pieces(rest)?
            }
            "log" if rest.pop_if(|next| is_command(next, "Gamma")).is_some() => vec![word("loggamma")],
            _ => match (listed(&SIGNS), listed(&WORDS)) {
                (Some(ours), _) => vec![sign(ours)],
                (_, Some(ours)) => vec![word(ours)],
                _ if GREEK.contains(&name) || (self.is_function(&word(name)) && name.len() > 1) => {
                    self.named(name, false, rest)?
                }
                _ => return Ok(None),
            },
        }))
    }

    pub(super) fn latex(&self, tokens: &[Token]) -> LatexResult<Vec<Token>> {
        let is_layout = |token: &Token| {
            token.is("$")
                || matches!(token, Token::Group('{', inside) if inside.is_empty())
                || LAYOUT.iter().any(|name| is_command(token, name))
        };
        let (mut rest, mut done) =
            (Vec::from_iter(tokens.iter().rev().filter(|token| !is_layout(token)).cloned()), Vec::new());
        while let Some(token) = rest.pop() {
            done.extend(match token {
                Token::Command(name, span) => {
                    self.latex_command(&name, &mut rest)?.ok_or(SyntaxError::UnknownLatex { name, span })?
                }
                Token::Word(name) => self.named(&name, false, &mut rest)?,
                Token::Group('{', inside) => vec![operand(&self.latex(&inside)?)],
                // In LaTeX a square bracket groups.
                Token::Group(_, inside) => vec![Token::Group('(', self.latex(&inside)?)],
                caret
                    if caret.is("^")
                        && rest.last().is_some_and(|next| !matches!(next, Token::Number(_) | Token::Sign(_))) =>
                {
                    match bare(&self.argument(&mut rest)?) {
                        [degree] if degree.is("°") => vec![degree.clone()],
                        exponent => vec![caret, operand(exponent)],
                    }
                }
                other => vec![other],
            });
        }
        Ok(done)
    }
}
