//! Counts the memory that Rust takes.

use std::alloc::{GlobalAlloc, Layout, System};

use super::{foreign, give_back, resize, take};

/// The system's allocator, with a limit on the memory of each statement. A program that does not use it has no such
/// limit.
///
/// ```
/// #[global_allocator]
/// static ALLOCATOR: branchwise::Allocator = branchwise::Allocator::new();
///
/// fn main() {
///     // SAFETY: no other thread has started.
///     unsafe { ALLOCATOR.take_over() };
/// }
/// ```
#[derive(Debug, Default)]
pub struct Allocator(());

impl Allocator {
    /// The value for a `#[global_allocator]`.
    pub const fn new() -> Self {
        Self(())
    }

    /// Brings GMP and FLINT under the limit, and makes an abort in FLINT the error of one statement.
    ///
    /// # Safety
    ///
    /// No other thread may be running, and GMP and FLINT must still have their own memory functions.
    pub unsafe fn take_over(&self) {
        unsafe { foreign::take_over() }
    }
}

// SAFETY: each request goes to the system's allocator unchanged, and the counting neither allocates nor unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        take(layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        take(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        resize(layout.size(), bytes, || unsafe { System.realloc(block, layout, bytes) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        give_back(layout.size());
        unsafe { System.dealloc(block, layout) }
    }
}
