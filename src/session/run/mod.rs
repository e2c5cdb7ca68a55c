//! Takes statements from a script, and from those that it loads, and applies their effects.

mod ahead;
mod progress;
mod worker;

use ahead::{Crew, Guess};
use std::collections::VecDeque;
use std::sync::Arc;

use super::error::Location;
use super::problem::{Checked, Fault, Problem};
use super::scope::{Change, Scope};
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
    pub(super) session: &'a mut Session,
    /// The script that is running is the last.
    scripts: Vec<Running>,
    watcher: Watcher<'a>,
    /// None if statements run one at a time.
    crew: Option<Crew>,
}

#[derive(Debug)]
struct Running {
    script: Script,
    /// A demo has a scope of its own, so that it neither sees nor changes the user's.
    own_scope: Option<Arc<Scope>>,
    /// What has been read and not yet answered. None stands for the end.
    ahead: VecDeque<Result<Option<Upcoming>, Problem>>,
}

#[derive(Debug)]
struct Upcoming {
    statement: Location,
    echo: String,
    guess: Option<Guess>,
}

impl Running {
    fn new(script: Script, own_scope: Option<Arc<Scope>>) -> Self {
        Self { script, own_scope, ahead: VecDeque::new() }
    }

    /// Reads until so many statements are waiting, or the script ends.
    fn read(&mut self, count: usize, interrupter: &Interrupter) {
        while self.ahead.len() < count && self.ahead.back().is_none_or(|last| matches!(last, Ok(Some(_)))) {
            let next = self.script.next_statement(interrupter);
            self.ahead.push_back(
                next.map(|next| {
                    next.map(|statement| Upcoming { statement, echo: self.script.take_echo(), guess: None })
                }),
            );
        }
    }

    fn upcoming(&mut self) -> impl Iterator<Item = &mut Upcoming> {
        self.ahead.iter_mut().flatten().flatten()
    }
}

impl<'a> Answers<'a> {
    pub(crate) fn new(session: &'a mut Session, script: Script) -> Self {
        session.worker.clear_interrupt();
        let crew = (session.jobs.get() > 1).then(|| Crew::new(session.jobs.get(), &session.worker));
        Self { session, scripts: vec![Running::new(script, None)], watcher: Watcher(Box::new(|_| {})), crew }
    }

    pub(super) fn keep_apart(&mut self) {
        self.scripts[0].own_scope = Some(self.session.scope.clone());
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

    /// The next statement of the innermost script. Those after it are started too, if there is a crew.
    fn take_next(&mut self) -> Option<Result<Option<Upcoming>, Problem>> {
        let (interrupter, scope, timeout) = (self.session.interrupter(), self.scope().clone(), self.session.timeout);
        let (running, reach) = (self.scripts.last_mut()?, self.crew.as_mut().map_or(0, Crew::next_reach));
        running.read(reach.max(1), &interrupter);
        if let Some(crew) = &mut self.crew {
            for upcoming in running.upcoming().take(reach).filter(|upcoming| upcoming.guess.is_none()) {
                upcoming.guess = Some(crew.start(&upcoming.statement, &scope, timeout));
            }
        }
        running.ahead.pop_front()
    }

    /// What was started early is of no use any more.
    fn drop_guesses(&mut self) {
        let Some(crew) = &mut self.crew else { return };
        crew.start_over();
        self.scripts.iter_mut().flat_map(Running::upcoming).for_each(|upcoming| upcoming.guess = None);
    }

    fn answer(&mut self, statement: Location, guess: Option<Guess>) -> Checked<Answer> {
        let (scope, timeout) = (self.scope().clone(), self.session.timeout);
        let job = move |budget: &_| execute(statement.text(), &scope, timeout, budget);
        let share_read = self.scripts.iter().find_map(|running| running.script.share_read());
        let mut watch = |stage: Stage, elapsed| self.watcher.0(Progress { stage: stage.into(), elapsed, share_read });
        let (answer, effect) = match guess.and_then(|guess| guess.wait(&mut watch)) {
            Some(done) => done?,
            None => self.session.worker.run(timeout, job, watch)??,
        };
        if !matches!(effect, Effect::None | Effect::Change(Change::Remember(_)) | Effect::Write(..)) {
            self.drop_guesses();
        }
        match effect {
            Effect::None => {}
            Effect::Change(change) => {
                if self.scripts.iter().all(|running| running.own_scope.is_none()) {
                    self.session.changed.insert(change.key());
                }
                Arc::make_mut(self.scope()).apply(change);
            }
            Effect::SetTimeout(timeout) => self.session.set_timeout(timeout),
            Effect::Load(file, span) => self.load(&file).map_err(|problem| problem.at(span))?,
            Effect::Write(file, span, contents) => {
                write_file(&file, &self.script().resolve(&file), &contents).map_err(|problem| problem.at(span))?;
            }
            Effect::Demo(demo) => {
                let script = Script::from_text(&format!("{}.bw", demo.name), demo.text).echoed();
                self.scripts.push(Running::new(script, Some(Arc::default())));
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
        self.scripts.push(Running::new(script, None));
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
        let Upcoming { statement, echo, guess } = loop {
            match self.take_next()? {
                Ok(Some(upcoming)) => break upcoming,
                Ok(None) => {
                    self.scripts.pop();
                    self.drop_guesses();
                }
                Err(problem) => {
                    self.scripts.truncate(if interrupter.is_interrupted() { 0 } else { self.scripts.len() - 1 });
                    self.drop_guesses();
                    return Some(Err(Error::new(problem, None)));
                }
            }
        };
        Some(match self.answer(statement.clone(), guess) {
            Ok(answer) => Ok(Answer { echo, ..answer }),
            Err(fault) => {
                let mut error = self.error(fault, statement);
                error.0.echo = echo;
                Err(error)
            }
        })
    }
}
