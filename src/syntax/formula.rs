//! The trees of expressions and conditions, with implicit products resolved.

use std::collections::HashSet;

use super::error::Note;
use super::parse::{Pair, Rule, span, word};
use super::{Call, Factor, NameUse, Node, Span, SyntaxError, Tree, Word, foreign};
use crate::expr::{Property, Relation};

const MOST_NOTES: usize = 3;

pub(super) type Parsing<T> = Result<T, SyntaxError>;

pub(super) struct FormulaReader<'a, 'b> {
    pub text: &'a str,
    pub use_of: &'b dyn Fn(&str) -> NameUse,
    /// The names that stand somewhere in the statement with no bracket after them.
    pub variables: HashSet<&'a str>,
    /// Whether the statement has a call in square brackets.
    pub is_mathematica: bool,
    pub notes: Vec<Note>,
}

impl<'a> FormulaReader<'a, '_> {
    /// Reads any rung from `formula` down to `product`.
    pub fn read(&mut self, pair: Pair<'a>, depth: usize) -> Parsing<Tree<'a>> {
        match pair.as_rule() {
            Rule::formula => self.list(pair, depth, Node::Or),
            Rule::conjunction => self.list(pair, depth, Node::And),
            Rule::negation => self.negation(pair, depth),
            Rule::comparison => self.comparison(pair, depth),
            Rule::sum => self.list(pair, depth, Node::Sum),
            _ => self.product(pair, depth),
        }
    }

    fn operands(&mut self, pair: Pair<'a>, depth: usize) -> Parsing<Vec<Tree<'a>>> {
        let operands = pair.into_inner().filter(|part| !matches!(part.as_rule(), Rule::or_word | Rule::and_word));
        operands.map(|operand| self.read(operand, depth)).collect()
    }

    fn list(&mut self, pair: Pair<'a>, depth: usize, join: fn(Vec<Tree<'a>>) -> Node<'a>) -> Parsing<Tree<'a>> {
        let mut parts = self.operands(pair, depth)?;
        let span = parts[0].span.through(parts[parts.len() - 1].span);
        Ok(if parts.len() == 1 { parts.swap_remove(0) } else { Tree { node: join(parts), span } })
    }

    fn negation(&mut self, pair: Pair<'a>, depth: usize) -> Parsing<Tree<'a>> {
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

    fn comparison(&mut self, pair: Pair<'a>, depth: usize) -> Parsing<Tree<'a>> {
        let mut parts = pair.into_inner();
        let first = self.read(parts.next().expect("a comparison starts with a sum"), depth)?;
        let (mut links, mut whole) = (Vec::new(), first.span);
        while let Some(operator) = parts.next() {
            let Some(side) = parts.next() else { return Ok(with_property(first, &operator)) };
            let relation = match operator.as_str() {
                "<" => Relation::Less,
                "<=" | "≤" | "⩽" => Relation::AtMost,
                ">" => Relation::Greater,
                ">=" | "≥" | "⩾" => Relation::AtLeast,
                "!=" | "≠" => Relation::Unequal,
                _ => Relation::Equal,
            };
            let side = self.read(side, depth)?;
            whole = whole.through(side.span);
            links.push((relation, side));
        }
        Ok(if links.is_empty() { first } else { Tree { node: Node::Compare(Box::new(first), links), span: whole } })
    }

    fn product(&mut self, pair: Pair<'a>, depth: usize) -> Parsing<Tree<'a>> {
        let start = span(&pair);
        let (mut negative, mut factors, mut operator) = (false, Vec::new(), None);
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::sign => negative ^= part.as_str() != "+",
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
            self.notes
                .push(Note::Juxtaposition([left.through(next), left, next].map(|span| self.text[span.range()].into())));
        }
    }

    /// Whether this name before a bracket multiplies it, as in `z(1 - z)`.
    fn is_factor(&self, name: &str) -> bool {
        match (self.use_of)(name) {
            NameUse::Function => false,
            NameUse::Value => true,
            NameUse::Unknown | NameUse::Either => self.variables.contains(name),
        }
    }

    fn note(&mut self, note: Note) {
        if !self.notes.contains(&note) && self.notes.len() < MOST_NOTES {
            self.notes.push(note);
        }
    }

    /// An operand, and what follows it if that is a factor: the bracket of `z(1 - z)`, or the variable of `2j`.
    pub fn primary(&mut self, pair: Pair<'a>, depth: usize) -> Parsing<(Tree<'a>, Option<Tree<'a>>)> {
        let whole = span(&pair);
        let node = match pair.as_rule() {
            Rule::number => return Ok(self.number(word(&pair))),
            Rule::symbol => Node::Name(word(&pair).text),
            Rule::list => Node::List(self.operands(pair, depth)?),
            Rule::group => self.operands(pair, depth)?.swap_remove(0).node,
            _ => return self.reference(pair, depth),
        };
        Ok((Tree { node, span: whole }, None))
    }

    /// `2j` is Python's imaginary number, unless `j` has another meaning.
    fn number(&mut self, Word { text, span }: Word<'a>) -> (Tree<'a>, Option<Tree<'a>>) {
        let Some(digits) = text.strip_suffix('j') else { return (Tree { node: Node::Number(text), span }, None) };
        let [number, j, i] = [Node::Number(digits), Node::Name("j"), Node::Name("i")].map(|node| Tree { node, span });
        if self.is_factor("j") {
            return (number, Some(j));
        }
        self.note(Note::ImaginaryJ);
        (signed_product(false, Vec::from([number, i].map(|tree| Factor { tree, divides: false })), span), None)
    }

    fn reference(&mut self, pair: Pair<'a>, depth: usize) -> Parsing<(Tree<'a>, Option<Tree<'a>>)> {
        let is_square_call = foreign::is_mathematica(&pair);
        let mut parts = pair.into_inner();
        let name = word(&parts.next().expect("a reference starts with a name"));
        let mut list = |rule| {
            let Some(part) = parts.peek().filter(|part| part.as_rule() == rule) else { return Ok(None) };
            parts.next();
            Ok(Some((span(&part), self.operands(part, depth)?)))
        };
        let (square, round) = (list(Rule::square)?, list(Rule::arguments)?);
        let unexpected =
            |found: &str, at: usize| SyntaxError::Unexpected { found: found.into(), span: (at..at + 1).into() };
        let factor = |(bracket, mut inside): (Span, Vec<Tree<'a>>)| match inside.len() {
            1 => Ok(Tree { node: inside.swap_remove(0).node, span: bracket }),
            _ => Err(unexpected("(", bracket.start)),
        };
        Ok(match (square, round) {
            (None, None) => (self.plain_name(name), None),
            (Some((bracket, mut arguments)), round) if is_square_call => {
                let name = foreign::from_mathematica(name, &mut arguments);
                (self.call(Call { name, index: None, arguments }, bracket), round.map(factor).transpose()?)
            }
            (None, Some(round)) if round.1.len() == 1 && self.is_factor(name.text) => {
                (self.plain_name(name), Some(factor(round)?))
            }
            (None, Some((bracket, arguments))) => (self.call(Call { name, index: None, arguments }, bracket), None),
            (Some((square, mut index)), Some((bracket, arguments))) if index.len() == 1 => {
                if name.text.starts_with(char::is_uppercase) {
                    let call = &self.text[name.span.through(square).range()];
                    self.note(Note::Branch(call.into()));
                } else if let ("log", base @ ("[2]" | "[10]")) = (name.text, &self.text[square.range()]) {
                    self.note(Note::NoBase(base.trim_matches(['[', ']']).into()));
                }
                (self.call(Call { name, index: index.pop().map(Box::new), arguments }, bracket), None)
            }
            (Some((square, _)), _) => return Err(unexpected("[", square.start)),
        })
    }

    fn plain_name(&mut self, Word { text, span }: Word<'a>) -> Tree<'a> {
        let is_euler = text == "E" && self.is_mathematica && (self.use_of)(text) == NameUse::Unknown;
        Tree { node: Node::Name(if is_euler { "e" } else { text }), span }
    }

    /// A name of another system gives way to one that the user has defined.
    fn call(&self, call: Call<'a>, bracket: Span) -> Tree<'a> {
        let span = call.name.span.through(bracket);
        let is_unknown = (self.use_of)(call.name.text) == NameUse::Unknown;
        Tree { node: if is_unknown { foreign::translated(call) } else { Node::Call(call) }, span }
    }
}

pub(super) fn signed_product<'a>(negative: bool, mut factors: Vec<Factor<'a>>, start: Span) -> Tree<'a> {
    if factors.len() == 1 && !negative {
        return factors.swap_remove(0).tree;
    }
    Tree { span: start.through(factors[factors.len() - 1].tree.span), node: Node::Product { negative, factors } }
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
