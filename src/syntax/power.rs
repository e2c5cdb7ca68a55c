//! Towers of powers, with their signs, radicals and superscripts.

use super::formula::{FormulaReader, Parsing, signed_product};
use super::parse::{Pair, Rule, span};
use super::scan::DEEPEST_NESTING;
use super::{Call, Factor, Node, Span, SyntaxError, Tree, Word};

/// It covers the whole power that follows it, so `√z^2` is `√(z^2)`. But `√(z)^2` is the square of a root.
#[derive(Clone, Copy)]
enum Prefix {
    Minus,
    Radical(Span),
}

struct Storey<'a> {
    prefixes: Vec<Prefix>,
    base: Tree<'a>,
}

impl<'a> FormulaReader<'a, '_> {
    /// Gives several factors where a name multiplies a bracket: `2^z(1 - z)^2` is `2^z` and `(1 - z)^2`.
    pub(super) fn power(&mut self, pair: Pair<'a>, mut depth: usize) -> Parsing<Vec<Tree<'a>>> {
        let (mut factors, mut levels, mut prefixes) = (Vec::new(), Vec::<Storey<'a>>::new(), Vec::new());
        for part in pair.into_inner() {
            match (part.as_rule(), prefixes.last()) {
                (Rule::sign, _) if part.as_str() == "+" => {}
                (Rule::sign, Some(Prefix::Minus)) => drop(prefixes.pop()),
                (Rule::sign, _) => prefixes.push(Prefix::Minus),
                (Rule::caret, _) => depth += 1,
                _ if depth > DEEPEST_NESTING => return Err(SyntaxError::TooDeep { span: span(&part) }),
                (Rule::radical, _) => {
                    depth += 1;
                    prefixes.push(Prefix::Radical(span(&part)));
                }
                (Rule::factorial, _) => {
                    let last = levels.pop();
                    levels.extend(last.map(|level| Storey { base: called("!", span(&part), level.base), ..level }));
                }
                (Rule::superscript, _) => {
                    let last = levels.pop();
                    levels.extend(last.map(|level| Storey { base: raised(level.base, superscript(&part)), ..level }));
                }
                (rule, _) => {
                    let (mut base, next) = self.primary(part, depth + 1)?;
                    if let Some(radical) =
                        prefixes.pop_if(|last| rule == Rule::group && matches!(last, Prefix::Radical(_)))
                    {
                        base = radical.before(base);
                    }
                    levels.push(Storey { prefixes: std::mem::take(&mut prefixes), base });
                    if let Some(base) = next {
                        factors
                            .extend(tower(std::mem::replace(&mut levels, vec![Storey { prefixes: Vec::new(), base }])));
                    }
                }
            }
        }
        factors.extend(tower(levels));
        Ok(factors)
    }
}

impl Prefix {
    fn before(self, tree: Tree<'_>) -> Tree<'_> {
        let end = tree.span;
        match self {
            Self::Minus => signed_product(true, vec![Factor { tree, divides: false }], end),
            Self::Radical(span) => called("sqrt", span, tree),
        }
    }
}

/// A call that is written as a sign before or after its argument.
fn called<'a>(text: &'a str, sign: Span, argument: Tree<'a>) -> Tree<'a> {
    let span = (sign.start.min(argument.span.start)..sign.end.max(argument.span.end)).into();
    Tree { node: Node::Call(Call { name: Word { text, span: sign }, index: None, arguments: vec![argument] }), span }
}

fn raised<'a>(base: Tree<'a>, exponent: Tree<'a>) -> Tree<'a> {
    Tree { span: base.span.through(exponent.span), node: Node::Power(Box::new(base), Box::new(exponent)) }
}

fn superscript<'a>(pair: &Pair<'a>) -> Tree<'a> {
    let number = Tree { node: Node::Number(pair.as_str().trim_start_matches(['⁻', '⁺'])), span: span(pair) };
    if pair.as_str().starts_with('⁻') { Prefix::Minus.before(number) } else { number }
}

/// Joins `a^-b^c` from the right.
fn tower(levels: Vec<Storey<'_>>) -> Option<Tree<'_>> {
    levels.into_iter().rev().fold(None, |exponent, Storey { prefixes, base }| {
        let power = exponent.into_iter().fold(base, raised);
        Some(prefixes.into_iter().rev().fold(power, |tree, prefix| prefix.before(tree)))
    })
}
