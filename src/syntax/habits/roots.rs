//! The root finders of other systems. Ours gives all the solutions in a range, so a first guess becomes a range.

use super::Translator;
use super::plots::items;
use super::token::{Token, call, number, operand, sign, word};

const FINDERS: [&str; 6] = ["fsolve", "nsolve", "vpasolve", "findroot", "fzero", "find_root"];
/// How far from a first guess solutions are sought.
const REACH: &str = "2";
/// How far from 0 they are sought where there is no guess.
const WIDE_REACH: &str = "10";

/// MATLAB's `[1 0 -1]`, with the highest power first, as a polynomial in x.
fn polynomial(coefficients: &[Token]) -> Option<Vec<Token>> {
    let is_plain = |own: &Token| matches!(own, Token::Number(_)) || own.is("-") || own.is(",");
    let terms = Vec::from_iter(coefficients.split_inclusive(|own| matches!(own, Token::Number(_))));
    let term = |(coefficient, degree): (&&[Token], usize)| {
        let coefficient = coefficient.strip_prefix(&[sign(",")]).unwrap_or(coefficient);
        [
            vec![operand(coefficient)],
            if degree == 0 { Vec::new() } else { vec![word("x"), sign("^"), number(&degree.to_string())] },
        ]
        .concat()
    };
    let terms = Vec::from_iter(terms.iter().zip((0..terms.len()).rev()).map(term));
    (coefficients.iter().all(is_plain) && terms.len() > 1).then(|| terms.join(&sign("+")))
}

impl Translator<'_> {
    /// None if the call is of no root finder, or means `solve` as it is.
    pub(super) fn root_search(&self, name: &str, arguments: &[&[Token]]) -> Option<Vec<Token>> {
        let (equation, rest) = arguments.split_first()?;
        if let ("roots", [Token::Group('[', coefficients)], []) = (name, equation, rest) {
            return Some(call("solve", &[&polynomial(coefficients)?, &[word("x")]]));
        }
        let mut variable = Vec::new();
        self.variables(equation, &mut variable);
        if !FINDERS.contains(&&*name.to_lowercase()) || variable.len() != 1 {
            return None;
        }
        let given = Vec::from_iter(rest.iter().flat_map(|own| items(own)).filter(|own| **own != variable));
        let mut others = Vec::new();
        given.iter().for_each(|own| self.variables(own, &mut others));
        let range = match &given[..] {
            _ if !others.is_empty() => return None,
            [] if name == "fsolve" => {
                [vec![sign("-"), number(WIDE_REACH)], variable.clone(), vec![number(WIDE_REACH)]].join(&sign("<="))
            }
            [guess] => [call("abs", &[&[&variable[..], &[sign("-"), operand(guess)]].concat()]), vec![number(REACH)]]
                .join(&sign("<=")),
            [low, high] => [low, &variable[..], high].join(&sign("<=")),
            _ => return None,
        };
        let is_real = matches!(&given[..], [guess] if guess.iter().all(|own| own.is("-") || matches!(own, Token::Number(digits) if !digits.ends_with('j'))));
        let real = if is_real { [&variable[..], &[word("real"), word("and")]].concat() } else { Vec::new() };
        Some([call("solve", &[equation, &variable]), vec![word("where")], real, range].concat())
    }
}
