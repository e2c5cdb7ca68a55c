//! A statement as it was written. Nothing has cancelled, and each part knows its place.

use std::ops::Range;

use super::error::Note;
use crate::expr::{Property, Relation};

/// Bytes of the statement's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn through(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// An expression or a condition.
#[derive(Debug)]
pub struct Tree<'a> {
    pub node: Node<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Node<'a> {
    /// Still text, since a short decimal can be a huge number.
    Number(&'a str),
    Name(&'a str),
    Call(Call<'a>),
    Sum(Vec<Tree<'a>>),
    /// The equations or the unknowns of a system.
    List(Vec<Tree<'a>>),
    /// A whole term with all its signs and divisors.
    Product {
        negative: bool,
        factors: Vec<Factor<'a>>,
    },
    Power(Box<Tree<'a>>, Box<Tree<'a>>),
    /// The first side, and each link of the chain.
    Compare(Box<Tree<'a>>, Vec<(Relation, Tree<'a>)>),
    Is(Box<Tree<'a>>, Property),
    Not(Box<Tree<'a>>),
    And(Vec<Tree<'a>>),
    Or(Vec<Tree<'a>>),
}

#[derive(Debug)]
pub struct Factor<'a> {
    pub tree: Tree<'a>,
    pub divides: bool,
}

#[derive(Debug)]
pub struct Call<'a> {
    pub name: Word<'a>,
    pub index: Option<Box<Tree<'a>>>,
    pub arguments: Vec<Tree<'a>>,
}

impl<'a> Tree<'a> {
    pub fn children(&self) -> Vec<&Self> {
        match &self.node {
            Node::Number(_) | Node::Name(_) => Vec::new(),
            Node::Call(call) => call.index.as_deref().into_iter().chain(&call.arguments).collect(),
            Node::Sum(parts) | Node::List(parts) | Node::And(parts) | Node::Or(parts) => parts.iter().collect(),
            Node::Product { factors, .. } => factors.iter().map(|factor| &factor.tree).collect(),
            Node::Power(base, exponent) => vec![base, exponent],
            Node::Compare(first, links) => [&**first].into_iter().chain(links.iter().map(|(_, side)| side)).collect(),
            Node::Is(inner, _) | Node::Not(inner) => vec![inner],
        }
    }

    pub fn as_name(&self) -> Option<&'a str> {
        if let Node::Name(name) = self.node { Some(name) } else { None }
    }

    pub fn is_condition(&self) -> bool {
        matches!(
            self.node,
            Node::Compare(..) | Node::Is(..) | Node::Not(_) | Node::And(_) | Node::Or(_) | Node::Name("true" | "false")
        )
    }

    /// The sides of `LEFT == RIGHT` or `LEFT = RIGHT`.
    pub fn as_equation(&self) -> Option<(&Self, &Self)> {
        let Node::Compare(left, links) = &self.node else { return None };
        match links.as_slice() {
            [(Relation::Equal, right)] => Some((left, right)),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub enum Statement<'a> {
    Query(Tree<'a>),
    Assert(Tree<'a>),
    Define {
        name: Word<'a>,
        parameters: Vec<Word<'a>>,
        body: Tree<'a>,
        /// The condition after `defined where`.
        restriction: Option<Tree<'a>>,
    },
    Assume(Tree<'a>),
    Forget(Option<Word<'a>>),
    Assumptions,
    Convention(Option<Word<'a>>),
    Load(Word<'a>),
    Save(Word<'a>),
    Demo(Option<Word<'a>>),
    Help(Option<Word<'a>>),
    Timeout(Option<Word<'a>>),
    Quit,
}

#[derive(Debug)]
pub struct Parsed<'a> {
    pub statement: Statement<'a>,
    /// Whether `explain` stands before it.
    pub explains: bool,
    /// The condition after `where`.
    pub proviso: Option<Tree<'a>>,
    /// The file after `to`.
    pub destination: Option<Word<'a>>,
    /// How text that people read in two ways was read.
    pub notes: Vec<Note>,
}
