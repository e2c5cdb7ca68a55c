//! The thread on which statements run. It has a deep stack, and is abandoned if it will not stop.
//!
//! One thread serves many statements, since FLINT keeps its caches for each thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crate::base::memory::{Halt, Meter};
use crate::base::{Budget, Ceiling, STACK_BYTES, Stage, StageReport, Stop, memory};
use crate::session::problem::{Breakdown, Problem};

/// Half is for the recursion between two looks at the budget.
const THREAD_STACK_BYTES: usize = 2 * STACK_BYTES;
pub const POLL: Duration = Duration::from_millis(20);
/// How long work may go on after an interrupt, and after its timeout, before it is abandoned.
const GRACE_AFTER_INTERRUPT: Duration = Duration::from_millis(50);
const GRACE_AFTER_TIMEOUT: Duration = Duration::from_millis(800);

/// Stops the script that a [`Session`](super::Session) is running, from any thread.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// The statement in hand fails and its script ends. With no script running, nothing happens.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether there has been an interrupt since the last script was started.
    pub fn is_interrupted(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

type Errand = Box<dyn FnOnce() + Send>;

#[derive(Debug, Default)]
pub struct Worker {
    jobs: Option<Sender<Errand>>,
    interrupted: Arc<AtomicBool>,
    has_lost_work: bool,
}

impl Worker {
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.interrupted.clone())
    }

    /// Another one, which the same interrupt stops.
    pub fn colleague(&self) -> Self {
        Self { interrupted: self.interrupted.clone(), ..Self::default() }
    }

    pub fn has_lost_work(&self) -> bool {
        self.has_lost_work
    }

    pub fn clear_interrupt(&self) {
        self.interrupted.store(false, Ordering::Relaxed);
    }

    /// While the work goes on, `watch` is told its stage and the time that it has taken.
    pub fn run<T: Send + 'static>(
        &mut self,
        timeout: Duration,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
        mut watch: impl FnMut(Stage, Duration),
    ) -> Result<T, Problem> {
        let lost = || Problem::Internal(Breakdown::ThreadLost);
        // Each job has its own meter, which stays cancelled for a job that was abandoned.
        let (meter, stage) = (Arc::new(Meter::default()), StageReport::default());
        let (reply, replies) = mpsc::sync_channel(1);
        let (own_meter, report) = (meter.clone(), stage.clone());
        let work = move || {
            let budget = Budget::new(timeout, own_meter.cancelled.clone()).reporting_to(report);
            own_meter.run(|| work(&budget))
        };
        let job = move || drop(reply.send(catch_unwind(AssertUnwindSafe(work))));
        let jobs = self.jobs.take().map_or_else(spawn, Ok)?;
        // The thread counts as lost until it has answered.
        let had_lost_work = std::mem::replace(&mut self.has_lost_work, true);
        jobs.send(Box::new(job)).map_err(|_| lost())?;

        let started = Instant::now();
        let reply = loop {
            watch(stage.get(), started.elapsed());
            let reply = replies.recv_timeout(POLL);
            if self.interrupted.load(Ordering::Relaxed) {
                meter.cancelled.store(true, Ordering::Relaxed);
                self.jobs = reply.or_else(|_| replies.recv_timeout(GRACE_AFTER_INTERRUPT)).is_ok().then_some(jobs);
                self.has_lost_work = had_lost_work || self.jobs.is_none();
                return Err(Problem::Stopped(Stop::Interrupted));
            }
            match meter.halt.get() {
                Some(Halt::FlintAborted) => return Err(Problem::Internal(Breakdown::Flint)),
                Some(_) => return Err(Problem::Stopped(Stop::Size(Ceiling::Memory))),
                None => {}
            }
            match reply {
                Ok(reply) => break reply,
                Err(RecvTimeoutError::Disconnected) => return Err(lost()),
                Err(RecvTimeoutError::Timeout) if started.elapsed() > timeout.saturating_add(GRACE_AFTER_TIMEOUT) => {
                    meter.cancelled.store(true, Ordering::Relaxed);
                    return Err(Problem::Stopped(Stop::Time));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        };
        // After a panic the thread is not used again, as its caches may be half written.
        (self.jobs, self.has_lost_work) = (reply.is_ok().then_some(jobs), had_lost_work);
        reply.map_err(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Problem::Internal(Breakdown::Panic(message.unwrap_or_default().into()))
        })
    }
}

/// The thread ends when the sender is dropped and its job in hand is done.
fn spawn() -> Result<Sender<Errand>, Problem> {
    let (sender, jobs) = mpsc::channel::<Errand>();
    let thread = std::thread::Builder::new().name("statement".into()).stack_size(THREAD_STACK_BYTES);
    let serve = move || {
        jobs.into_iter().for_each(|job| job());
        memory::release_caches();
    };
    match thread.spawn(serve) {
        Ok(_) => Ok(sender),
        Err(error) => Err(Problem::Internal(Breakdown::NoThread(error))),
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;
    use crate::base::memory::Allocator;

    #[global_allocator]
    static ALLOCATOR: Allocator = Allocator::new();

    const LONG: Duration = Duration::from_secs(3600);

    fn unwatched(_: Stage, _: Duration) {}

    #[test]
    fn the_stage_of_the_work_is_reported() {
        let (release, held) = mpsc::channel();
        let work = move |budget: &Budget| {
            budget.announce(Stage::Drawing);
            held.recv()
        };
        let watch = |stage, _| {
            if stage != Stage::Reading {
                let _ = release.send(stage);
            }
        };
        assert_eq!(Worker::default().run(LONG, work, watch).unwrap(), Ok(Stage::Drawing));
    }

    #[test]
    fn a_panic_becomes_an_error_and_later_work_runs() {
        let mut worker = Worker::default();
        let outcome: Result<(), _> = worker.run(LONG, |_| panic!("on purpose"), unwatched);
        assert_eq!(outcome.unwrap_err().to_string(), "internal error: on purpose");
        assert_eq!(worker.run(LONG, |_| 7, unwatched).unwrap(), 7);
    }

    #[test]
    fn work_that_fills_its_memory_is_stopped_by_its_budget() {
        let hoard = |budget: &Budget| {
            let mut blocks = Vec::new();
            std::iter::repeat_with(|| {
                blocks.push(black_box(Vec::<u8>::with_capacity(1 << 20)));
                budget.spend(1000)
            })
            .find_map(Result::err)
        };
        assert_eq!(Worker::default().run(LONG, hoard, unwatched).unwrap(), Some(Stop::Size(Ceiling::Memory)));
    }

    #[test]
    fn work_that_asks_for_too_much_memory_is_halted() {
        let mut worker = Worker::default();
        let outcome = worker.run(LONG, |_| black_box(Vec::<u8>::with_capacity(1 << 50)), unwatched);
        assert!(matches!(outcome, Err(Problem::Stopped(Stop::Size(Ceiling::Memory)))));
        assert_eq!(worker.run(LONG, |_| 7, unwatched).unwrap(), 7);
    }

    #[test]
    fn endless_recursion_is_stopped_by_its_budget() {
        fn descend(budget: &Budget) -> Stop {
            let frame = [0_u8; 1000];
            let stop = budget.spend(1).err().unwrap_or_else(|| descend(budget));
            black_box(&frame);
            stop
        }
        assert_eq!(Worker::default().run(LONG, descend, unwatched).unwrap(), Stop::Size(Ceiling::Recursion));
    }

    #[test]
    fn an_interrupt_reaches_the_budget() {
        let mut worker = Worker::default();
        let interrupter = worker.interrupter();
        let (report, reports) = mpsc::channel();
        let outcome = worker.run(
            LONG,
            move |budget| {
                interrupter.interrupt();
                report.send(std::iter::repeat_with(|| budget.spend(0)).find_map(Result::err))
            },
            unwatched,
        );
        assert!(matches!(outcome, Err(Problem::Stopped(Stop::Interrupted))));
        assert_eq!(reports.recv().unwrap(), Some(Stop::Interrupted));
    }

    #[test]
    fn work_that_ignores_an_interrupt_is_abandoned() {
        let mut worker = Worker::default();
        let interrupter = worker.interrupter();
        let (_release, stuck) = mpsc::channel::<()>();
        let outcome = worker.run(
            LONG,
            move |_| {
                interrupter.interrupt();
                stuck.recv()
            },
            unwatched,
        );
        assert!(matches!(outcome, Err(Problem::Stopped(Stop::Interrupted))));
        worker.clear_interrupt();
        assert_eq!(worker.run(LONG, |_| 7, unwatched).unwrap(), 7);
    }

    #[test]
    fn work_that_overruns_its_timeout_is_abandoned() {
        let mut worker = Worker::default();
        let (_release, stuck) = mpsc::channel::<()>();
        assert!(matches!(
            worker.run(Duration::ZERO, move |_| stuck.recv(), unwatched),
            Err(Problem::Stopped(Stop::Time))
        ));
        assert_eq!(worker.run(LONG, |_| 7, unwatched).unwrap(), 7);
    }
}
