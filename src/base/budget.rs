//! The limit on one statement's work.
//!
//! Steps are counted, so that an answer is the same on every machine. A clock and a cancel flag
//! stand behind the count.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::stage::{Stage, StageReport};
use super::stop::{Ceiling, Stop};
use crate::base::memory;

/// The stack that work may use below the place where its budget was made.
pub const STACK_BYTES: usize = 16 << 20;

/// About a tenth of what a current core does in a second, so that the clock rarely decides.
const STEPS_PER_SECOND: f64 = 300_000.0;

/// What a budget and its shares have in common.
#[derive(Debug, Default)]
struct Ledger {
    spent: Cell<u64>,
    limit: Cell<Option<Stop>>,
}

/// How much of a statement's steps some side work is worth. It is a part of the whole, so shares do not multiply.
#[derive(Clone, Copy)]
pub enum Effort {
    /// Work that only makes an answer nicer.
    Polish = 32,
    /// One of the many questions on the way to an answer.
    Question = 12,
    /// A method for the answer itself, after which another may be tried.
    Method = 2,
}

/// Steps left for a piece of work. What a share spends, its parents spend too.
#[derive(Clone, Debug)]
pub struct Budget {
    identity: u64,
    ledger: Rc<Ledger>,
    /// The steps of the whole statement.
    whole: u64,
    end: u64,
    deadline: Instant,
    stack_start: usize,
    cancelled: Arc<AtomicBool>,
    stage: StageReport,
}

impl Budget {
    /// The time that a statement has unless the user sets another.
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

    pub fn new(timeout: Duration, cancelled: Arc<AtomicBool>) -> Self {
        let timeout = timeout.min(Duration::from_secs(1 << 30));
        let whole = (timeout.as_secs_f64() * STEPS_PER_SECOND) as u64;
        static MADE: AtomicU64 = AtomicU64::new(1);
        Self {
            identity: MADE.fetch_add(1, Ordering::Relaxed),
            ledger: Rc::default(),
            whole,
            end: whole,
            deadline: Instant::now() + timeout,
            stack_start: stack_position(),
            cancelled,
            stage: StageReport::default(),
        }
    }

    pub fn reporting_to(self, stage: StageReport) -> Self {
        Self { stage, ..self }
    }

    /// Names what is about to be done.
    pub fn announce(&self, stage: Stage) {
        self.stage.set(stage);
    }

    /// Lets an interrupt or the clock end work that decides nothing, and so is not counted in steps.
    pub fn check_clock(&self) -> Result<(), Stop> {
        if self.cancelled.load(Ordering::Relaxed) {
            return Err(Stop::Interrupted);
        }
        if Instant::now() > self.deadline { Err(Stop::Time) } else { Ok(()) }
    }

    /// The same for a budget and its shares, and for no other.
    pub fn identity(&self) -> u64 {
        self.identity
    }

    pub fn left(&self) -> u64 {
        self.end.saturating_sub(self.ledger.spent.get())
    }

    /// At most this many of the steps that are left.
    pub fn capped(&self, steps: u64) -> Self {
        Self { end: self.ledger.spent.get() + steps.min(self.left()), ..self.clone() }
    }

    /// It leaves a quarter of what is left, so that there is always something to finish with.
    pub fn share(&self, effort: Effort) -> Self {
        self.capped((self.whole / effort as u64).min(self.left() - self.left() / 4))
    }

    /// The result of work that the statement can do without. A limit is kept for [`Self::limit`].
    pub fn attempt<T>(&self, result: Result<T, Stop>) -> Result<Option<T>, Stop> {
        match result {
            Err(Stop::Interrupted) => return Err(Stop::Interrupted),
            Ok(_) | Err(Stop::Undecided) => {}
            Err(limit) => self.ledger.limit.set(self.limit().or(Some(limit))),
        }
        Ok(result.ok())
    }

    /// The first limit that an attempt has met. An answer that is not whole names it.
    pub fn limit(&self) -> Option<Stop> {
        self.ledger.limit.get()
    }

    /// Counts steps of roughly a microsecond each. Work too large to fit is refused and not counted.
    pub fn spend(&self, steps: u64) -> Result<(), Stop> {
        let before = self.ledger.spent.get();
        let after = before.saturating_add(steps);
        if self.cancelled.load(Ordering::Relaxed) {
            return Err(Stop::Interrupted);
        }
        if after > self.end {
            return Err(Stop::Steps);
        }
        if before >> 8 != after >> 8 {
            self.check_room()?;
            self.check_clock()?;
        }
        self.ledger.spent.set(after);
        Ok(())
    }

    fn check_room(&self) -> Result<(), Stop> {
        if stack_position().abs_diff(self.stack_start) > STACK_BYTES {
            return Err(Stop::Size(Ceiling::Recursion));
        }
        if memory::is_short() { Err(Stop::Size(Ceiling::Memory)) } else { Ok(()) }
    }
}

fn stack_position() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Self::DEFAULT_TIMEOUT, Arc::default())
    }
}
