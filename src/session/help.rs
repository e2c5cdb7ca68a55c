//! Which page `help` shows, and the demos that are built into the program.

use super::statement::{execute, sketch_of_cuts};
use std::time::Duration;

use super::answer::Help;
use super::problem::{Checked, Problem};
use super::scope::{Change, Scope};
use super::vocabulary::Callable;
use crate::base::Budget;
use crate::syntax::{Convention, Word};

use super::vocabulary;

#[derive(Clone, Copy)]
pub(crate) struct Demo {
    pub name: &'static str,
    pub text: &'static str,
}

pub(crate) const DEMOS: [Demo; 5] = [
    Demo { name: "aslaksen", text: include_str!("../../examples/aslaksen.bw") },
    Demo { name: "beaumont", text: include_str!("../../examples/beaumont.bw") },
    Demo { name: "corless", text: include_str!("../../examples/corless.bw") },
    Demo { name: "gaonkar", text: include_str!("../../examples/gaonkar.bw") },
    Demo { name: "jeffrey", text: include_str!("../../examples/jeffrey.bw") },
];

/// A line of the file of pages. A part that it leaves out is empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HelpPage {
    pub topic: &'static str,
    pub usage: &'static str,
    pub about: &'static str,
    pub example: &'static str,
    /// The expression in `z` whose cuts are drawn, for a function of several arguments.
    pub drawn: &'static str,
}

fn pages() -> impl Iterator<Item = HelpPage> {
    include_str!("../render/help/pages.txt").lines().filter(|line| !line.starts_with('#')).map(|line| {
        let mut parts = line.split(" |").map(str::trim);
        let [topic, usage, about, example, drawn] = [(); 5].map(|()| parts.next().unwrap_or_default());
        HelpPage { topic, usage, about, example, drawn }
    })
}

/// The page of a topic. A function of another convention shares that of the usual one.
pub(super) fn page(topic: &str) -> Option<HelpPage> {
    pages().find(|page| Some(page.topic) == topic.rsplit('.').next())
}

pub(super) fn on(topic: Option<Word<'_>>, convention: Convention, budget: &Budget) -> Checked<Help> {
    let Some(Word { text: topic, span }) = topic else { return Ok(Help::Overview) };
    if topic == "functions" {
        return Ok(Help::Functions);
    }
    let callable = vocabulary::callable(topic, convention);
    let name = callable.map_or(topic, |callable| callable.name());
    let has_word = |page: &HelpPage| {
        page.about
            .split(|own: char| !own.is_alphabetic())
            .any(|word| word.len() > 3 && word.eq_ignore_ascii_case(topic))
    };
    // A command is more likely wanted than a function.
    let is_command = |page: &HelpPage| {
        !matches!(
            vocabulary::callable(page.topic, convention),
            Some(Callable::Function(_) | Callable::Sqrt | Callable::Root)
        )
    };
    if page(name).is_none()
        && let Some(page) = pages().find(|page| has_word(page) && is_command(page)).or_else(|| pages().find(has_word))
    {
        return on(Some(Word { text: page.topic, span }), convention, budget);
    }
    let Some(page) = page(name) else {
        let nearest = vocabulary::nearest(topic, pages().map(|page| page.topic).chain(["functions"]));
        return Err(Problem::UnknownTopic { name: topic.into(), nearest: nearest.map(String::from) }.at(span));
    };
    let function = match callable {
        Some(Callable::Function(function)) => Some(function),
        Some(Callable::Sqrt | Callable::Root) => None,
        _ => return Ok(Help::Topic(page)),
    };
    let mut scope = Scope::default();
    scope.apply(Change::Adopt(convention));
    let example = page.example.replacen(page.topic, &convention.respell(name), 1);
    let (answer, _) = execute(&example, &scope, Duration::ZERO, budget).map_err(|fault| *fault.problem)?;
    let branch = vocabulary::function(topic, true, convention);
    let is_unary = callable.is_some_and(|callable| callable.arity().contains(&1));
    let drawn = if is_unary { format!("{}(z)", convention.respell(name)) } else { page.drawn.into() };
    let sketch = (!drawn.is_empty()).then(|| sketch_of_cuts(&drawn, &scope, budget));
    let cuts = sketch.transpose().map_err(|fault| *fault.problem)?.flatten().map(Box::new);
    Ok(Help::Function { page, function, branch, example, cuts, answer: Box::new(answer) })
}

/// The words of the language that are not called.
pub(super) fn words() -> impl Iterator<Item = &'static str> {
    let others =
        "and or not real integer even odd positive negative infinity functions circle arc polygon path continued";
    let is_word = |name: &&str| {
        name.starts_with(char::is_alphabetic) && vocabulary::callable(name, Convention::default()).is_none()
    };
    let topics = pages().map(|page| page.topic).filter(is_word);
    topics.chain(others.split(' ')).chain(DEMOS.map(|demo| demo.name)).chain(Convention::ALL.map(Convention::name))
}

/// How to write the statement that `text` seems to be, by its first word.
pub(super) fn usage_of_statement(text: &str) -> Option<&'static str> {
    let first = text.split_whitespace().next()?;
    page(first).map(|page| page.usage).filter(|usage| usage.starts_with(&format!("{first} ")))
}

pub(super) fn demo(name: Word<'_>) -> Checked<Demo> {
    DEMOS
        .into_iter()
        .find(|demo| demo.name == name.text)
        .ok_or_else(|| Problem::UnknownDemo(name.text.into()).at(name.span))
}
