//! Runs the next statements of a script on other cores, on the guess that those before them change nothing.
//!
//! A statement only reads its scope and hands back its effect, so a wrong guess costs time and nothing else. The copy
//! of the scope has no `ans`: a statement that needs it fails there, and is run again in its turn.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use super::worker::{POLL, Worker};
use crate::base::{Stage, StageReport};
use crate::session::problem::Checked;
use crate::session::scope::Scope;
use crate::session::statement::{Done, execute};
use crate::session::{Location, Problem};

/// How many statements are read ahead for each job, so that a slow one leaves no core idle.
const STATEMENTS_FOR_A_JOB: usize = 256;

struct EarlyStart {
    statement: Location,
    /// Gone once the guess has proved wrong.
    premise: Weak<Premise>,
    stage: StageReport,
    reply: Sender<Checked<Done>>,
}

#[derive(Debug)]
struct Premise {
    scope: Arc<Scope>,
    timeout: Duration,
}

/// A statement that was started early.
#[derive(Debug)]
pub struct Guess {
    stage: StageReport,
    reply: Receiver<Checked<Done>>,
}

impl Guess {
    /// None if the statement has to be run again.
    pub fn wait(self, mut watch: impl FnMut(Stage, Duration)) -> Option<Checked<Done>> {
        let started = Instant::now();
        loop {
            watch(self.stage.get(), started.elapsed());
            match self.reply.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) => {}
                Ok(Err(fault)) if !matches!(*fault.problem, Problem::Stopped(_) | Problem::Assertion(_)) => {
                    return None;
                }
                reply => return reply.ok(),
            }
        }
    }
}

/// Its threads end when it is dropped and their statements in hand are done.
#[derive(Debug)]
pub struct Crew {
    tasks: Sender<EarlyStart>,
    jobs: usize,
    premise: Option<Arc<Premise>>,
    /// How many statements to read ahead. It starts again from none after a change, and doubles.
    reach: usize,
}

impl Crew {
    pub fn new(jobs: usize, leader: &Worker) -> Self {
        let (tasks, queue) = mpsc::channel();
        let queue = Arc::new(Mutex::new(queue));
        for _ in 0..jobs {
            let (queue, worker) = (queue.clone(), leader.colleague());
            // With no thread at all, each task is dropped and its statement runs in its turn.
            let _ = std::thread::Builder::new().spawn(move || serve(&queue, worker));
        }
        Self { tasks, jobs, premise: None, reach: jobs * 4 }
    }

    /// How many statements should be under way now.
    pub fn next_reach(&mut self) -> usize {
        let further = (2 * self.reach + 1).min(self.jobs * STATEMENTS_FOR_A_JOB);
        std::mem::replace(&mut self.reach, further)
    }

    pub fn start(&mut self, statement: &Location, scope: &Scope, timeout: Duration) -> Guess {
        let premise =
            self.premise.get_or_insert_with(|| Arc::new(Premise { scope: Arc::new(scope.without_last()), timeout }));
        let ((reply, replies), stage) = (mpsc::channel(), StageReport::default());
        let _ = self.tasks.send(EarlyStart {
            statement: statement.clone(),
            premise: Arc::downgrade(premise),
            stage: stage.clone(),
            reply,
        });
        Guess { stage, reply: replies }
    }

    /// The scope has changed, so what has not begun never will.
    pub fn start_over(&mut self) {
        (self.premise, self.reach) = (None, 0);
    }
}

fn serve(queue: &Mutex<Receiver<EarlyStart>>, mut worker: Worker) {
    let next = || queue.lock().ok()?.recv().ok();
    while let Some(EarlyStart { statement, premise, stage, reply }) = next() {
        let Some(premise) = premise.upgrade() else { continue };
        let (scope, timeout) = (premise.scope.clone(), premise.timeout);
        drop(premise);
        let job = move |budget: &_| execute(statement.text(), &scope, timeout, budget);
        let done = worker.run(timeout, job, |now, _| stage.set(now));
        let _ = reply.send(done.unwrap_or_else(|problem| Err(problem.into())));
    }
}
