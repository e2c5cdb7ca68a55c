//! Carries out one statement against a scope that it only reads. Any change is handed back as an effect.

mod as_typed;
mod assumption;
mod definition;
mod identity;
mod inquiry;
mod picture;
mod report;
mod request;

use std::time::Duration;

use super::answer::{Answer, Content, Help};
use super::help::Demo;
use super::lower::Lowering;
use super::problem::{Checked, Problem, Wanted};
use super::scope::{Change, Formula, Scope, saved_script};
use super::source::Contents;
use super::{help, vocabulary};
use crate::base::Budget;
use crate::expr::Condition;
use crate::regions::Context;
use crate::syntax;
use crate::syntax::{Convention, NameUse, Node, Note, Span, Statement, Word};
use assumption::{assumptions, consistent, forget, keep};

pub use inquiry::{Inquiry, certified_digits, check_constants, is_impossible};
pub use picture::sketch_of_cuts;

pub enum Effect {
    None,
    Change(Change),
    SetTimeout(Duration),
    Load(String, Span),
    Write(String, Span, Contents),
    Demo(Demo),
    Quit,
}

pub type Done = (Answer, Effect);

/// The statement as it stands, or else as what it was probably meant to be.
pub fn execute(text: &str, scope: &Scope, timeout: Duration, budget: &Budget) -> Checked<Done> {
    let use_of = |name: &str| if scope.assumes_of(name) { NameUse::Value } else { use_of(name, scope) };
    let fault = match as_it_stands(text, scope, timeout, budget) {
        Ok((mut answer, effect)) => {
            let suspect = syntax::suspicion(text, &use_of).map(|(name, line)| Note::Suspect { name, line });
            let suspect = suspect.or_else(|| syntax::prose(text, &use_of).map(Note::Prose));
            answer.notes.extend(suspect.filter(|_| answer.content.is_mathematics()));
            return Ok((answer, effect));
        }
        Err(fault) if fault.problem.is_of_spelling() => fault,
        Err(fault) => return Err(fault),
    };
    let Some(line) = syntax::translate(text, &use_of)?.map(|meant| meant.line) else { return Err(fault) };
    // The places in the translation are none of the user's text.
    let whole = Span::from(0..text.len());
    match as_it_stands(&line, scope, timeout, budget) {
        Ok((mut answer, effect)) => {
            answer.notes.insert(0, Note::Translated(line));
            Ok((
                answer,
                match effect {
                    Effect::Load(file, _) => Effect::Load(file, whole),
                    Effect::Write(file, _, contents) => Effect::Write(file, whole, contents),
                    other => other,
                },
            ))
        }
        Err(other)
            if matches!(*other.problem, Problem::Syntax(_))
                || (other.problem.is_of_spelling() && !matches!(*fault.problem, Problem::Syntax(_))) =>
        {
            Err(fault)
        }
        Err(other) => Err(other.problem.at(whole)),
    }
}

fn as_it_stands(text: &str, scope: &Scope, timeout: Duration, budget: &Budget) -> Checked<Done> {
    let parsed = syntax::parse(text, |name| use_of(name, scope))?;
    let proviso = parsed.proviso.as_ref().map_or(Ok(Condition::TRUE), |tree| consistent(tree, scope, budget))?;
    let mut lowering =
        Lowering::new(scope, budget).assuming(Condition::all(scope.assumptions().chain([&proviso]).cloned()));
    lowering.explains = parsed.explains;
    let mut execution = Execution { text, scope, budget, explains: parsed.explains, proviso, lowering };
    let plain = |content: Content, effect| (Answer::from(content), effect);
    let (mut answer, effect) = match &parsed.statement {
        Statement::Query(tree) => execution.request(tree, parsed.destination)?,
        Statement::Assert(tree) => execution.assert(tree)?,
        Statement::Define { name, parameters, body, restriction } => {
            execution.define(*name, parameters, body, restriction.as_ref())?
        }
        Statement::Assume(tree) => execution.assume(tree)?,
        Statement::Forget(Some(name)) => forget(name.text, scope),
        Statement::Forget(None) => keep(Vec::new()),
        Statement::Assumptions => plain(assumptions(scope, None), Effect::None),
        Statement::Convention(Some(name)) => {
            let new = Convention::named(name.text)
                .ok_or_else(|| Problem::UnknownConvention(name.text.into()).at(name.span))?;
            plain(Content::Convention(new), Effect::Change(Change::Adopt(new)))
        }
        Statement::Convention(None) => plain(Content::Convention(scope.convention), Effect::None),
        Statement::Load(file) => plain(Content::Load(file.text.into()), Effect::Load(file.text.into(), file.span)),
        Statement::Save(file) => {
            let is_empty = scope.definitions.is_empty() && scope.assumptions().next().is_none();
            let contents = Contents::Script { text: saved_script(scope)?, is_empty };
            plain(Content::Save(file.text.into()), Effect::Write(file.text.into(), file.span, contents))
        }
        Statement::Demo(Some(name)) => {
            help::demo(*name).map(|demo| plain(Content::Demo(demo.name), Effect::Demo(demo)))?
        }
        Statement::Demo(None) => plain(Content::Help(Help::Demos), Effect::None),
        Statement::Help(topic) => plain(Content::Help(help::on(*topic, scope.convention, budget)?), Effect::None),
        Statement::Timeout(Some(word)) => {
            seconds(*word).map(|new| plain(Content::Timeout(new), Effect::SetTimeout(new)))?
        }
        Statement::Timeout(None) => plain(Content::Timeout(timeout), Effect::None),
        Statement::Quit => plain(Content::Quit, Effect::Quit),
    };
    if let Statement::Query(tree) = &parsed.statement
        && let Some((left, right)) = tree.as_equation()
        && !text.contains("==")
        && let Some(name) = left
            .as_name()
            .filter(|name| use_of(name, scope) == NameUse::Unknown && matches!(right.node, Node::Number(_)))
    {
        answer.notes.push(Note::NoDefinition(name.into()));
    }
    answer.notes.extend(parsed.notes);
    Ok((Answer { convention: scope.convention, ..answer }, effect))
}

pub fn use_of(name: &str, scope: &Scope) -> NameUse {
    match scope.definitions.get(name) {
        Some(definition) if definition.parameters.is_empty() => NameUse::Value,
        Some(_) => NameUse::Function,
        None => match vocabulary::callable(name, scope.convention) {
            Some(callable) if callable.is_reserved() => NameUse::Function,
            Some(_) => NameUse::Either,
            None if vocabulary::is_built_in(name) => NameUse::Value,
            None => NameUse::Unknown,
        },
    }
}

fn seconds(number: Word<'_>) -> Checked<Duration> {
    let duration = number.text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let positive = duration.filter(|duration| !duration.is_zero());
    positive.ok_or_else(|| Problem::Expected(Wanted::Seconds).at(number.span))
}

struct Execution<'a> {
    text: &'a str,
    scope: &'a Scope,
    budget: &'a Budget,
    explains: bool,
    /// The condition after `where`.
    proviso: Condition,
    lowering: Lowering<'a>,
}

impl Execution<'_> {
    fn question<'f>(&self, formula: &'f Formula) -> Checked<Inquiry<'f>> {
        self.lowering.inquiry(formula, self.budget)
    }

    fn answer(&self, content: Content, context: &Context) -> Answer {
        let (explains, convention) = (self.explains, self.scope.convention);
        Answer { assuming: context.assumptions.clone(), explains, convention, ..content.into() }
    }
}
