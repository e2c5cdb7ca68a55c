//! Counts the memory that Rust takes.

use std::alloc::{GlobalAlloc, Layout, System};

use super::{blocks, foreign, give_back, resize, take};

/// An allocator over `malloc` that limits the memory of each statement, and is quicker for its small blocks. A program
/// that does not use it has no such limit.
///
/// ```
/// #[global_allocator]
/// static ALLOCATOR: branchwise::Allocator = branchwise::Allocator::new();
///
/// fn main() {
///     // SAFETY: nothing has run yet.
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
    /// No other thread may be running, and GMP and FLINT must not have been used yet.
    pub unsafe fn take_over(&self) {
        unsafe { foreign::take_over() }
    }
}

/// What `malloc` aligns a block of 24 bytes or more to.
const ALIGNMENT: usize = 2 * size_of::<usize>();

// SAFETY: a block of one alignment always goes to the same allocator, and the counting neither allocates nor unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        take(layout.size(), || match layout.align() {
            ..=ALIGNMENT => blocks::allocate(layout.size()).cast(),
            _ => unsafe { System.alloc(layout) },
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        take(layout.size(), || match layout.align() {
            ..=ALIGNMENT => blocks::allocate_zeroed(layout.size()).cast(),
            _ => unsafe { System.alloc_zeroed(layout) },
        })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        resize(layout.size(), bytes, || match layout.align() {
            ..=ALIGNMENT => unsafe { blocks::reallocate(block.cast(), layout.size(), bytes).cast() },
            _ => unsafe { System.realloc(block, layout, bytes) },
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        give_back(layout.size());
        match layout.align() {
            ..=ALIGNMENT => unsafe { blocks::free(block.cast(), layout.size()) },
            _ => unsafe { System.dealloc(block, layout) },
        }
    }
}
