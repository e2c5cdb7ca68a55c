//! One statement from its text, by the grammar in `grammar/branchwise.pest`.

use std::collections::HashSet;

use pest::Parser;
use pest::error::InputLocation;

use super::formula::FormulaReader;
use super::{Parsed, QUOTES, Span, Statement, SyntaxError, Word, check_outline, decimal_comma, foreign};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/branchwise.pest"]
struct Grammar;

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// What the caller knows of a name. It decides whether `name(...)` is a call or a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameUse {
    Function,
    Value,
    /// A function, unless it stands alone in the statement.
    Either,
    Unknown,
}

pub fn parse<'a>(text: &'a str, use_of: impl Fn(&str) -> NameUse) -> Result<Parsed<'a>, SyntaxError> {
    check_outline(text)?;
    let mut pairs = Grammar::parse(Rule::statement, text).map_err(|error| match error.location {
        InputLocation::Pos(position) | InputLocation::Span((position, _)) => error_at(text, position),
    })?;
    let explains = pairs.peek().is_some_and(|first| first.as_rule() == Rule::explain_word);
    let pair = pairs.nth(explains.into()).expect("the grammar gives one statement");
    let variables = plain_names(&pair);
    let is_mathematica =
        text.contains('[') && pair.clone().into_inner().flatten().any(|part| foreign::is_mathematica(&part));
    let mut reader = FormulaReader { text, use_of: &use_of, variables, is_mathematica, notes: Vec::new() };

    let rule = pair.as_rule();
    let (mut first_word, mut parameters, mut formula) = (None, Vec::new(), None);
    let (mut proviso, mut restriction, mut destination) = (None, None, None);
    for part in pair.into_inner() {
        let mut condition =
            |part: Pair<'a>| part.into_inner().next_back().map(|inner| reader.read(inner, 0)).transpose();
        match part.as_rule() {
            Rule::proviso => proviso = condition(part)?,
            Rule::restriction => restriction = condition(part)?,
            Rule::formula => formula = Some(reader.read(part, 0)?),
            Rule::destination => destination = part.into_inner().next_back().map(|file| word(&file)),
            Rule::parameters => parameters = part.into_inner().map(|name| word(&name)).collect(),
            _ => first_word = Some(word(&part)),
        }
    }
    let statement = match (rule, first_word, formula) {
        (Rule::query, _, Some(tree)) => Statement::Query(tree),
        (Rule::assert, _, Some(tree)) => Statement::Assert(tree),
        (Rule::assume, _, Some(tree)) => Statement::Assume(tree),
        (Rule::definition, Some(name), Some(body)) => Statement::Define { name, parameters, body, restriction },
        (Rule::forget, name, _) => Statement::Forget(name),
        (Rule::assumptions, ..) => Statement::Assumptions,
        (Rule::convention, name, _) => Statement::Convention(name),
        (Rule::load, Some(file), _) => Statement::Load(file),
        (Rule::save, Some(file), _) => Statement::Save(file),
        (Rule::demo, name, _) => Statement::Demo(name),
        (Rule::help, topic, _) => Statement::Help(topic),
        (Rule::timeout, seconds, _) => Statement::Timeout(seconds),
        (Rule::quit, ..) => Statement::Quit,
        _ => unreachable!("the grammar has no other statement"),
    };
    Ok(Parsed { statement, explains, proviso, destination, notes: reader.notes })
}

pub(super) fn span(pair: &Pair<'_>) -> Span {
    let start = pair.as_span().start();
    (start..pair.as_span().end()).into()
}

/// A name in ASCII and without its module, or a string without its quotes.
pub(super) fn word<'a>(pair: &Pair<'a>) -> Word<'a> {
    let text = match pair.as_rule() {
        Rule::string => pair.as_str().trim_matches(QUOTES),
        Rule::name | Rule::symbol | Rule::imported => foreign::in_ascii(pair.as_str()),
        _ => pair.as_str(),
    };
    Word { text, span: span(pair) }
}

/// The names that stand somewhere in the statement with no bracket after them.
fn plain_names<'a>(statement: &Pair<'a>) -> HashSet<&'a str> {
    let mut names = HashSet::new();
    for pair in statement.clone().into_inner().flatten() {
        let rule @ (Rule::parameters | Rule::reference) = pair.as_rule() else { continue };
        let parts = pair.into_inner();
        if rule == Rule::parameters || parts.len() == 1 {
            names.extend(parts.map(|name| word(&name).text));
        }
    }
    names
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Names the token at which the grammar could not go on.
fn error_at(text: &str, position: usize) -> SyntaxError {
    let rest = text[position..].trim_start();
    let start = text.len() - rest.len();
    if let Some(error) = decimal_comma(text, start) {
        return error;
    }
    let Some(first) = rest.chars().next() else {
        let before = text.trim_end_matches(is_letter).len();
        let start = if before < text.len() { before } else { text.char_indices().last().map_or(0, |(at, _)| at) };
        return SyntaxError::Unfinished { last: text[start..].into(), span: (start..text.len()).into() };
    };
    let length = match first {
        _ if rest.starts_with(":=") => 2,
        _ if is_letter(first) => rest.len() - rest.trim_start_matches(is_letter).len(),
        _ => first.len_utf8(),
    };
    let (found, span) = (rest[..length].to_owned(), (start..start + length).into());
    if first.is_ascii_alphabetic() && Grammar::parse(Rule::name, &found).is_err() {
        SyntaxError::Reserved { word: found, span }
    } else {
        SyntaxError::Unexpected { found, span }
    }
}
