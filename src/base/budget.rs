//! The limit on one statement's work.
//!
//! Steps are counted, so that an answer is the same on every machine. A clock and a cancel flag
//! stand behind the count.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::base::memory;

/// The stack that work may use below the place where its budget was made.
pub const STACK_BYTES: usize = 16 << 20;

/// About a tenth of what a current core does in a second, so that the clock rarely decides.
const STEPS_PER_SECOND: f64 = 300_000.0;

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("the limit on work was reached")]
    Steps,
    #[error("the limit on time was reached")]
    Time,
    #[error("interrupted")]
    Interrupted,
    /// Something grew past a fixed bound, which the text names.
    #[error("the limit on {0} was reached")]
    Size(&'static str),
    /// An exact test on a constant or at a point gave no answer.
    #[error("a value could not be told from zero")]
    Undecided,
}

impl Stop {
    pub const MEMORY: Self = Self::Size("memory");
}

/// The result of work that may fail without harm. Only an interruption is passed on.
pub fn unless_limited<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match result {
        Err(Stop::Interrupted) => Err(Stop::Interrupted),
        other => Ok(other.ok()),
    }
}

/// What the work is doing, for another thread to show.
#[derive(Clone, Debug, Default)]
pub struct Stage(Arc<Mutex<Option<&'static str>>>);

impl Stage {
    pub fn name(&self) -> &'static str {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).unwrap_or("reading")
    }
}

/// Steps left for a piece of work. What a share spends, its parents spend too.
#[derive(Clone, Debug)]
pub struct Budget {
    identity: u64,
    spent: Rc<Cell<u64>>,
    end: u64,
    deadline: Instant,
    stack_start: usize,
    cancelled: Arc<AtomicBool>,
    stage: Stage,
}

impl Budget {
    /// The time that a statement has unless the user sets another.
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

    pub fn new(timeout: Duration, cancelled: Arc<AtomicBool>) -> Self {
        let timeout = timeout.min(Duration::from_secs(1 << 30));
        static MADE: AtomicU64 = AtomicU64::new(1);
        Self {
            identity: MADE.fetch_add(1, Ordering::Relaxed),
            spent: Rc::default(),
            end: (timeout.as_secs_f64() * STEPS_PER_SECOND) as u64,
            deadline: Instant::now() + timeout,
            stack_start: stack_position(),
            cancelled,
            stage: Stage::default(),
        }
    }

    pub fn reporting_to(self, stage: Stage) -> Self {
        Self { stage, ..self }
    }

    /// Names what is about to be done, as in `finding the cuts`.
    pub fn announce(&self, stage: &'static str) {
        *self.stage.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(stage);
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

    /// One `parts`-th of the steps that are left.
    pub fn share(&self, parts: u64) -> Self {
        let spent = self.spent.get();
        Self { end: spent + self.end.saturating_sub(spent) / parts, ..self.clone() }
    }

    /// All the steps that are left but one `parts`-th.
    pub fn leaving(&self, parts: u64) -> Self {
        Self { end: self.end - self.end.saturating_sub(self.spent.get()) / parts, ..self.clone() }
    }

    /// Counts steps of roughly a microsecond each. Work too large to fit is refused and not counted.
    pub fn spend(&self, steps: u64) -> Result<(), Stop> {
        let before = self.spent.get();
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
        self.spent.set(after);
        Ok(())
    }

    fn check_room(&self) -> Result<(), Stop> {
        if stack_position().abs_diff(self.stack_start) > STACK_BYTES {
            return Err(Stop::Size("the depth of recursion"));
        }
        if memory::is_short() { Err(Stop::MEMORY) } else { Ok(()) }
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
