//! The limit on one statement's memory, and the end of work that cannot be asked to stop.
//!
//! Rust, GMP and FLINT all abort the process when memory runs out, and none of them can unwind from there. So each
//! thread counts what it takes. Near its allowance, its budget fails and the work winds down. Past it, the thread
//! halts inside the allocator, where it holds no lock of `malloc`, and its memory is lost.

mod allocator;
mod blocks;
mod foreign;

use std::cell::Cell;
use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

pub use allocator::Allocator;
pub(crate) use foreign::release_caches;

/// A statement may take half of what halted threads have left of this.
const POOL: isize = 512 << 20;
/// No statement has less, and none takes more once it is cancelled.
const LEAST_ALLOWANCE: isize = 16 << 20;
/// About what `malloc` adds to a block.
const OVERHEAD: usize = 16;
/// How long cancelled work has to end by itself, which gives its memory back.
const PATIENCE: Duration = Duration::from_secs(5);

static LOST: AtomicIsize = AtomicIsize::new(0);

/// Why a thread will never run again.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt {
    OutOfMemory,
    Abandoned,
    FlintAborted,
}

/// What a piece of work shares with the thread that waits for it.
#[derive(Debug, Default)]
pub(crate) struct Meter {
    pub cancelled: Arc<AtomicBool>,
    pub halt: OnceLock<Halt>,
    cancelled_since: OnceLock<Instant>,
}

struct Account {
    /// Bytes taken less bytes given back, since the work began.
    held: Cell<isize>,
    allowance: Cell<isize>,
    /// The meter is looked at whenever this wraps around.
    requests: Cell<u16>,
    /// Null outside [`Meter::run`].
    meter: Cell<*const Meter>,
}

thread_local! {
    static ACCOUNT: Account = const {
        Account {
            held: Cell::new(0),
            allowance: Cell::new(isize::MAX),
            requests: Cell::new(0),
            meter: Cell::new(ptr::null()),
        }
    };
}

impl Meter {
    /// Never returns if the work is halted.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Closing;
        impl Drop for Closing {
            fn drop(&mut self) {
                ACCOUNT.with(|account| account.reset(ptr::null(), isize::MAX));
            }
        }
        let allowance = ((POOL - LOST.load(Ordering::Relaxed)) / 2).max(LEAST_ALLOWANCE);
        let _closing = Closing;
        ACCOUNT.with(|account| account.reset(self, allowance));
        work()
    }
}

impl Account {
    fn reset(&self, meter: *const Meter, allowance: isize) {
        self.held.set(0);
        self.allowance.set(allowance);
        self.meter.set(meter);
    }

    fn meter(&self) -> Option<&Meter> {
        // SAFETY: the pointer is set only while `Meter::run` borrows the meter on this thread.
        unsafe { self.meter.get().as_ref() }
    }

    #[cold]
    fn review(&self, wanted: isize) {
        let held = self.held.get();
        if held.saturating_add(wanted) > self.allowance.get() {
            halt(Halt::OutOfMemory);
        }
        if let Some(meter) = self.meter().filter(|meter| meter.cancelled.load(Ordering::Relaxed)) {
            self.allowance.set(self.allowance.get().min(held + LEAST_ALLOWANCE));
            if meter.cancelled_since.get_or_init(Instant::now).elapsed() > PATIENCE {
                halt(Halt::Abandoned);
            }
        }
    }
}

/// Whether the work on this thread has taken three quarters of its allowance.
pub(crate) fn is_short() -> bool {
    ACCOUNT.with(|account| account.held.get() > account.allowance.get() / 4 * 3)
}

/// Returns only on a thread that has no meter.
#[cold]
fn halt(cause: Halt) {
    ACCOUNT.with(|account| {
        let Some(meter) = account.meter() else { return };
        LOST.fetch_add(account.held.get().max(0), Ordering::Relaxed);
        meter.halt.get_or_init(|| cause);
        loop {
            std::thread::sleep(Duration::MAX);
        }
    });
}

/// Counts a block before it is asked for.
#[inline]
fn take<T>(bytes: usize, request: impl FnOnce() -> *mut T) -> *mut T {
    let wanted = isize::try_from(bytes.saturating_add(OVERHEAD)).unwrap_or(isize::MAX);
    ACCOUNT.with(|account| {
        let (held, requests) = (account.held.get().saturating_add(wanted), account.requests.get().wrapping_add(1));
        if held > account.allowance.get() || requests == 0 {
            account.review(wanted);
        }
        account.held.set(held);
        account.requests.set(requests);
    });
    let block = request();
    if block.is_null() {
        give_back(bytes);
        halt(Halt::OutOfMemory);
    }
    block
}

#[inline]
fn give_back(bytes: usize) {
    ACCOUNT.with(|account| account.held.set(account.held.get().wrapping_sub_unsigned(bytes + OVERHEAD)));
}

/// The old block counts until the new one is there, since it may have to be copied.
#[inline]
fn resize<T>(old: usize, new: usize, request: impl FnOnce() -> *mut T) -> *mut T {
    let block = take(new, request);
    give_back(old);
    block
}
