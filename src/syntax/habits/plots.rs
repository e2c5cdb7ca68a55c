//! Other systems give the range of a plot as arguments. Ours is a condition.

use super::Translator;
use super::token::{Token, call, sign, word};

/// The items of a list or a range: `{x, 0, 1}`, `x = 0..1`, or MATLAB's `[0 1]`.
pub fn items(argument: &[Token]) -> Vec<&[Token]> {
    let inside = if let [Token::Group(_, inside)] = argument { inside } else { argument };
    match inside {
        [.., Token::Number(_), Token::Number(_)] => Vec::from(<[&[Token]; 2]>::from(inside.split_at(inside.len() - 1))),
        _ => inside.split(|own| own.is(",") || own.is("=") || own.is("..")).collect(),
    }
}

fn between(low: &[Token], middle: &[Token], high: &[Token]) -> Vec<Token> {
    [low, middle, high].join(&sign("<"))
}

impl Translator<'_> {
    /// A call whose range is not understood keeps its arguments.
    pub(super) fn plotted(&self, name: &str, arguments: &[&[Token]], is_whole: bool) -> Vec<Token> {
        let curves = match arguments[0] {
            [Token::Group('[' | '{', _)] => items(arguments[0]),
            [y, equals, body @ ..] if y.is("y") && equals.is("=") => vec![body],
            all => all.split(|own| own.is("and")).collect(),
        };
        let mut variables = Vec::new();
        curves.iter().for_each(|curve| self.variables(curve, &mut variables));
        let range = Vec::from_iter(arguments[1..].iter().flat_map(|own| items(own)));
        let is_constant = |bound: &&[Token]| {
            let mut names = Vec::new();
            self.variables(bound, &mut names);
            names.is_empty()
        };
        let bounds = range.strip_prefix(&[&variables[..]]).unwrap_or(&range);
        let is_complex = name.to_lowercase().contains("complex");
        let condition = match (bounds, variables.len()) {
            ([], _) if range.is_empty() => return call("plot", &curves),
            _ if !is_whole || !bounds.iter().all(is_constant) => return call("plot", arguments),
            ([low, high], 1) if !is_complex => between(low, &variables, high),
            ([left, right, low, high], 1) if is_complex => {
                [between(left, &call("re", &[&variables]), right), between(low, &call("im", &[&variables]), high)]
                    .join(&word("and"))
            }
            _ => return call("plot", arguments),
        };
        [call("plot", &curves), vec![word("where")], condition].concat()
    }
}
