//! The trees of expressions and conditions, with implicit products resolved.

use super::parse::{Pair, Rule, span, word};
use super::scan::DEEPEST_NESTING;
use super::{Call, Factor, Node, Span, SyntaxError, Tree};
use crate::expr::{Property, Relation};

type Reading<T> = Result<T, SyntaxError>;

pub(super) struct FormulaReader<'a, 'b> {
    pub text: &'a str,
    /// Whether this name before a bracket multiplies it, as in `z(1 - z)`.
    pub is_factor: &'b dyn Fn(&str) -> bool,
    pub notes: Vec<String>,
}

impl<'a> FormulaReader<'a, '_> {
    /// Reads any rung from `formula` down to `product`.
    pub fn read(&mut self, pair: Pair<'a>, depth: usize) -> Reading<Tree<'a>> {
        match pair.as_rule() {
            Rule::formula => self.list(pair, depth, Node::Or),
            Rule::conjunction => self.list(pair, depth, Node::And),
            Rule::negation => self.negation(pair, depth),
            Rule::comparison => self.comparison(pair, depth),
            Rule::sum => self.list(pair, depth, Node::Sum),
            _ => self.product(pair, depth),
        }
    }

    fn operands(&mut self, pair: Pair<'a>, depth: usize) -> Reading<Vec<Tree<'a>>> {
        let operands = pair.into_inner().filter(|part| !matches!(part.as_rule(), Rule::or_word | Rule::and_word));
        operands.map(|operand| self.read(operand, depth)).collect()
    }

    fn list(&mut self, pair: Pair<'a>, depth: usize, join: fn(Vec<Tree<'a>>) -> Node<'a>) -> Reading<Tree<'a>> {
        let mut parts = self.operands(pair, depth)?;
        let span = parts[0].span.through(parts[parts.len() - 1].span);
        Ok(if parts.len() == 1 { parts.swap_remove(0) } else { Tree { node: join(parts), span } })
    }

    fn negation(&mut self, pair: Pair<'a>, depth: usize) -> Reading<Tree<'a>> {
        let start = span(&pair);
        let mut parts = pair.into_inner();
        let mut tree = self.read(parts.next_back().expect("a negation ends in a comparison"), depth)?;
        // A long run of `not` keeps its parity, and at least one, so that it still asks for a condition.
        let count = if parts.len() > 2 { 2 - parts.len() % 2 } else { parts.len() };
        for _ in 0..count {
            tree = Tree { span: start.through(tree.span), node: Node::Not(Box::new(tree)) };
        }
        Ok(tree)
    }

    fn comparison(&mut self, pair: Pair<'a>, depth: usize) -> Reading<Tree<'a>> {
        let mut parts = pair.into_inner();
        let first = self.read(parts.next().expect("a comparison starts with a sum"), depth)?;
        let (mut links, mut whole) = (Vec::new(), first.span);
        while let Some(operator) = parts.next() {
            let Some(side) = parts.next() else { return Ok(with_property(first, &operator)) };
            let relation = Relation::ALL.into_iter().find(|relation| relation.to_string() == operator.as_str());
            let side = self.read(side, depth)?;
            whole = whole.through(side.span);
            links.push((relation.unwrap_or(Relation::Equal), side));
        }
        Ok(if links.is_empty() { first } else { Tree { node: Node::Compare(Box::new(first), links), span: whole } })
    }

    fn product(&mut self, pair: Pair<'a>, depth: usize) -> Reading<Tree<'a>> {
        let start = span(&pair);
        let (mut negative, mut factors, mut operator) = (false, Vec::new(), None);
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::sign => negative ^= part.as_str() == "-",
                Rule::times | Rule::over => operator = Some(part.as_rule()),
                _ => {
                    for tree in self.power(part, depth)? {
                        if operator.is_none() {
                            self.note_juxtaposition(&factors, tree.span);
                        }
                        factors.push(Factor { tree, divides: operator.take() == Some(Rule::over) });
                    }
                }
            }
        }
        Ok(signed_product(negative, factors, start))
    }

    /// Says how `1/2z` and `e^2z` were read.
    fn note_juxtaposition(&mut self, before: &[Factor<'a>], next: Span) {
        let Some(last) = before.last() else { return };
        let left = match &last.tree.node {
            _ if last.divides => before[0].tree.span.through(last.tree.span),
            Node::Power(base, _) if matches!(base.node, Node::Name("e")) => last.tree.span,
            _ => return,
        };
        if self.notes.is_empty() {
            let [whole, left, right] = [left.through(next), left, next].map(|span| &self.text[span.range()]);
            self.notes.push(format!("{whole} is read as ({left})*{right}"));
        }
    }

    /// Gives several factors where a name multiplies a bracket: `2^z(1 - z)^2` is `2^z` and `(1 - z)^2`.
    fn power(&mut self, pair: Pair<'a>, depth: usize) -> Reading<Vec<Tree<'a>>> {
        let mut towers: Vec<Vec<(bool, Tree<'a>)>> = vec![Vec::new()];
        let (mut negative, mut depth) = (false, depth);
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::sign => negative ^= part.as_str() == "-",
                Rule::caret => depth += 1,
                _ if depth > DEEPEST_NESTING => return Err(SyntaxError::TooDeep { span: span(&part) }),
                _ => {
                    let (tree, bracket) = self.primary(part, depth + 1)?;
                    let current = towers.len() - 1;
                    towers[current].push((std::mem::take(&mut negative), tree));
                    towers.extend(bracket.map(|tree| vec![(false, tree)]));
                }
            }
        }
        Ok(towers.into_iter().filter_map(tower).collect())
    }

    /// An operand, and the bracket after it if that is a factor and not a list of arguments.
    fn primary(&mut self, pair: Pair<'a>, depth: usize) -> Reading<(Tree<'a>, Option<Tree<'a>>)> {
        let whole = span(&pair);
        let node = match pair.as_rule() {
            Rule::number => Node::Number(pair.as_str()),
            Rule::group => self.operands(pair, depth)?.swap_remove(0).node,
            _ => return self.reference(pair, depth),
        };
        Ok((Tree { node, span: whole }, None))
    }

    fn reference(&mut self, pair: Pair<'a>, depth: usize) -> Reading<(Tree<'a>, Option<Tree<'a>>)> {
        let mut parts = pair.into_inner();
        let name = word(&parts.next().expect("a reference starts with a name"));
        let alone = Tree { node: Node::Name(name.text), span: name.span };
        let Some(list) = parts.next_back() else { return Ok((alone, None)) };
        let index = parts.next().map(|index| self.operands(index, depth)).transpose()?;
        let index = index.map(|mut inside| Box::new(inside.swap_remove(0)));
        let bracket = span(&list);
        let mut arguments = self.operands(list, depth)?;
        if index.is_none() && arguments.len() == 1 && (self.is_factor)(name.text) {
            return Ok((alone, Some(Tree { node: arguments.swap_remove(0).node, span: bracket })));
        }
        Ok((Tree { node: Node::Call(Call { name, index, arguments }), span: name.span.through(bracket) }, None))
    }
}

fn signed_product<'a>(negative: bool, mut factors: Vec<Factor<'a>>, start: Span) -> Tree<'a> {
    if factors.len() == 1 && !negative {
        return factors.swap_remove(0).tree;
    }
    Tree { span: start.through(factors[factors.len() - 1].tree.span), node: Node::Product { negative, factors } }
}

/// Joins `a^-b^c` from the right. A sign covers the whole power that follows it.
fn tower(levels: Vec<(bool, Tree<'_>)>) -> Option<Tree<'_>> {
    levels.into_iter().rev().fold(None, |exponent: Option<Tree<'_>>, (negative, base)| {
        let start = base.span;
        let tree = match exponent {
            Some(above) => Tree { span: start.through(above.span), node: Node::Power(Box::new(base), Box::new(above)) },
            None => base,
        };
        Some(signed_product(negative, vec![Factor { tree, divides: false }], start))
    })
}

fn with_property<'a>(subject: Tree<'a>, property: &Pair<'a>) -> Tree<'a> {
    let whole = subject.span.through(span(property));
    let subject = Box::new(subject);
    let zero = Tree { node: Node::Number("0"), span: span(property) };
    let node = match property.as_str() {
        "positive" => Node::Compare(subject, vec![(Relation::Greater, zero)]),
        "negative" => Node::Compare(subject, vec![(Relation::Less, zero)]),
        "real" => Node::Is(subject, Property::Real),
        "integer" => Node::Is(subject, Property::Integer),
        "even" => Node::Is(subject, Property::Even),
        _ => Node::Is(subject, Property::Odd),
    };
    Tree { node, span: whole }
}
