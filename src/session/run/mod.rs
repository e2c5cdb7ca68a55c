//! Takes statements from a script, and from those that it loads, and applies their effects.

mod progress;
mod worker;

use std::sync::Arc;

use super::error::Location;
use super::problem::{Checked, Fault, Problem};
use super::scope::Scope;
use super::source::write_file;
use super::statement::{Effect, execute};
use super::{Answer, Error, Script, Session, help};
use crate::base::{Ceiling, Stage, Stop};
use crate::syntax::{Span, decimal_comma};
use progress::Watcher;

pub use progress::Progress;
pub use worker::{Interrupter, Worker};

/// How many scripts may be loading one another.
const MOST_SCRIPTS: usize = 100;

/// The answers to a script, in order. They end early after `quit` or an interrupt.
#[derive(Debug)]
#[must_use = "a statement runs only when its answer is taken"]
pub struct Answers<'a> {
    session: &'a mut Session,
    /// The script that is running is the last.
    scripts: Vec<Running>,
    watcher: Watcher<'a>,
}

#[derive(Debug)]
struct Running {
    script: Script,
    /// A demo has a scope of its own, so that it neither sees nor changes the user's.
    own_scope: Option<Arc<Scope>>,
}

impl<'a> Answers<'a> {
    pub(crate) fn new(session: &'a mut Session, script: Script) -> Self {
        session.worker.clear_interrupt();
        Self { session, scripts: vec![Running { script, own_scope: None }], watcher: Watcher(Box::new(|_| {})) }
    }

    /// Calls `watch` as each statement starts, and some fifty times a second while it runs.
    pub fn watched(self, watch: impl FnMut(Progress) + 'a) -> Self {
        Self { watcher: Watcher(Box::new(watch)), ..self }
    }

    fn script(&self) -> &Script {
        &self.scripts[self.scripts.len() - 1].script
    }

    fn scope(&mut self) -> &mut Arc<Scope> {
        self.scripts.iter_mut().rev().find_map(|running| running.own_scope.as_mut()).unwrap_or(&mut self.session.scope)
    }

    fn answer(&mut self, statement: Location) -> Checked<Answer> {
        let (scope, timeout) = (self.scope().clone(), self.session.timeout);
        let job = move |budget: &_| execute(statement.text(), &scope, timeout, budget);
        let share_read = self.scripts.iter().find_map(|running| running.script.share_read());
        let watch = |stage: Stage, elapsed| self.watcher.0(Progress { stage: stage.into(), elapsed, share_read });
        let (answer, effect) = self.session.worker.run(timeout, job, watch)??;
        match effect {
            Effect::None => {}
            Effect::Change(change) => Arc::make_mut(self.scope()).apply(change),
            Effect::SetTimeout(timeout) => self.session.timeout = timeout,
            Effect::Load(file, span) => self.load(&file).map_err(|problem| problem.at(span))?,
            Effect::Write(file, span, contents) => {
                write_file(&file, &self.script().resolve(&file), &contents).map_err(|problem| problem.at(span))?;
            }
            Effect::Demo(demo) => {
                let script = Script::from_text(&format!("{}.bw", demo.name), demo.text).echoed();
                self.scripts.push(Running { script, own_scope: Some(Arc::default()) });
            }
            Effect::Quit => self.scripts.clear(),
        }
        Ok(answer)
    }

    fn load(&mut self, file: &str) -> Result<(), Problem> {
        if self.scripts.len() >= MOST_SCRIPTS {
            return Err(Problem::Stopped(Stop::Size(Ceiling::Loads)));
        }
        let script = self.script().load(file)?;
        let path = script.real_path();
        if path.is_some() && self.scripts.iter().any(|running| running.script.real_path() == path) {
            return Err(Problem::LoadsItself(file.into()));
        }
        self.scripts.push(Running { script, own_scope: None });
        Ok(())
    }

    fn error(&mut self, fault: Fault, statement: Location) -> Error {
        let fault = as_decimal_comma(&fault, statement.text()).unwrap_or(fault);
        if matches!(*fault.problem, Problem::Stopped(Stop::Interrupted)) {
            self.scripts.clear();
        }
        let usage = help::usage_of_statement(statement.text()).filter(|_| matches!(*fault.problem, Problem::Syntax(_)));
        let mut error = Error::new(*fault.problem, Some(fault.span.into_iter().fold(statement, Location::narrowed)));
        (error.0.convention, error.0.usage) = (self.scope().convention, usage);
        error
    }
}

/// `sqrt(2,5)` and `subs(z, z = 2,5)` fail for an argument too many, which is the fraction of a decimal.
fn as_decimal_comma(fault: &Fault, text: &str) -> Option<Fault> {
    let Span { start, end } = fault.span?;
    let mut positions = match &*fault.problem {
        Problem::ArgumentCount { expected, given, .. } if given > expected.end() => start..end,
        Problem::Expected(_) if text[..start].rsplit([',', '(']).nth(1)?.contains('=') => start - 1..start,
        _ => return None,
    };
    positions.find_map(|at| (text.as_bytes()[at] == b',').then(|| decimal_comma(text, at))?).map(Fault::from)
}

impl Iterator for Answers<'_> {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let interrupter = self.session.interrupter();
        let (statement, echo) = loop {
            let script = &mut self.scripts.last_mut()?.script;
            match script.next_statement(&interrupter) {
                Ok(Some(statement)) => break (statement, script.take_echo()),
                Ok(None) => drop(self.scripts.pop()),
                Err(problem) => {
                    self.scripts.truncate(if interrupter.is_interrupted() { 0 } else { self.scripts.len() - 1 });
                    return Some(Err(Error::new(problem, None)));
                }
            }
        };
        Some(match self.answer(statement.clone()) {
            Ok(answer) => Ok(Answer { echo, ..answer }),
            Err(fault) => {
                let mut error = self.error(fault, statement);
                error.0.echo = echo;
                Err(error)
            }
        })
    }
}
