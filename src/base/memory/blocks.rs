//! Blocks from `malloc`, with a short stack of spare ones for each small size and each thread.
//!
//! Exact arithmetic takes and frees small blocks all the time, and `malloc` alone costs a quarter of a statement.
//! Allocators that reserve memory ahead would add more to the start of the process than most statements take.

use std::cell::Cell;
use std::ffi::c_void;
use std::ptr;

/// Small sizes are rounded up to a multiple of this, plus the word that `malloc` would leave unused.
const STEP: usize = 16;
const WORD: usize = 8;
const CLASSES: usize = 32;
const MOST_SPARE: u16 = 1024;

/// Each spare block begins with a pointer to the next.
struct Stack {
    top: Cell<*mut c_void>,
    height: Cell<u16>,
}

thread_local! {
    static SPARE: [Stack; CLASSES] =
        const { [const { Stack { top: Cell::new(ptr::null_mut()), height: Cell::new(0) } }; CLASSES] };
}

/// The class of the smallest blocks that hold this many bytes.
#[inline]
fn class_for(bytes: usize) -> usize {
    bytes.saturating_sub(WORD).div_ceil(STEP).max(1)
}

/// The bytes that are taken for a request.
#[inline]
fn rounded(bytes: usize) -> usize {
    if class_for(bytes) < CLASSES { class_for(bytes) * STEP + WORD } else { bytes }
}

/// The largest request for which a block of this real size may have been taken.
#[inline]
pub(super) fn request_within(usable: usize) -> usize {
    if class_for(usable) < CLASSES { usable.saturating_sub(WORD) / STEP * STEP + WORD } else { usable }
}

/// Null if there is no memory.
#[inline]
pub(super) fn allocate(bytes: usize) -> *mut c_void {
    let spare = SPARE.with(|stacks| {
        let stack = stacks.get(class_for(bytes)).filter(|stack| !stack.top.get().is_null())?;
        stack.height.set(stack.height.get() - 1);
        // SAFETY: a spare block is ours, and `free` wrote a pointer at its start.
        Some(stack.top.replace(unsafe { stack.top.get().cast::<*mut c_void>().read() }))
    });
    // SAFETY: `malloc` accepts any size.
    spare.unwrap_or_else(|| unsafe { libc::malloc(rounded(bytes)) })
}

#[inline]
pub(super) fn allocate_zeroed(bytes: usize) -> *mut c_void {
    if class_for(bytes) >= CLASSES {
        // SAFETY: `calloc` accepts any size.
        return unsafe { libc::calloc(1, bytes) };
    }
    let block = allocate(bytes);
    if !block.is_null() {
        // SAFETY: the block holds `bytes` bytes.
        unsafe { block.write_bytes(0, bytes) };
    }
    block
}

/// # Safety
/// The block is from `malloc`, holds what this module would take for `bytes`, and is not used again.
#[inline]
pub(super) unsafe fn free(block: *mut c_void, bytes: usize) {
    SPARE.with(|stacks| match stacks.get(class_for(bytes)).filter(|stack| stack.height.get() < MOST_SPARE) {
        Some(stack) => {
            stack.height.set(stack.height.get() + 1);
            unsafe { block.cast::<*mut c_void>().write(stack.top.replace(block)) }
        }
        None => unsafe { libc::free(block) },
    });
}

/// # Safety
/// As for [`free`], unless the result is null.
#[inline]
pub(super) unsafe fn reallocate(block: *mut c_void, old: usize, new: usize) -> *mut c_void {
    if rounded(old) == rounded(new) {
        return block;
    }
    if class_for(old.max(new)) >= CLASSES {
        return unsafe { libc::realloc(block, rounded(new)) };
    }
    let moved = allocate(new);
    if !moved.is_null() {
        unsafe {
            moved.copy_from_nonoverlapping(block, old.min(new));
            free(block, old);
        }
    }
    moved
}

/// Frees the spare blocks of a thread that is about to end, and keeps no more.
pub(super) fn release() {
    SPARE.with(|stacks| {
        for (class, stack) in stacks.iter().enumerate() {
            while !stack.top.get().is_null() {
                // SAFETY: the block was spare, so nothing else has it.
                unsafe { libc::free(allocate(class * STEP + WORD)) };
            }
            stack.height.set(MOST_SPARE);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_bytes_through_every_change_of_size() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut blocks: Vec<(*mut c_void, usize)> = (1..40).map(|bytes| (allocate_zeroed(bytes), bytes)).collect();
        let mut marks = vec![0; blocks.len()];
        for round in 0..3000 {
            let (place, new) = (random.usize(..blocks.len()), random.usize(1..700));
            let (block, old) = blocks[place];
            // SAFETY: each block is live, and is read and written within the size that was asked for.
            unsafe {
                let block = reallocate(block, old, new);
                let kept = std::slice::from_raw_parts(block.cast::<u8>(), old.min(new));
                assert!(kept.iter().all(|byte| *byte == marks[place]));
                (blocks[place], marks[place]) = ((block, new), round as u8);
                block.write_bytes(marks[place], new);
            }
        }
        // SAFETY: each block is freed once.
        blocks.into_iter().for_each(|(block, bytes)| unsafe { free(block, bytes) });
        release();
    }

    #[test]
    fn a_block_is_never_taken_for_larger_than_it_is() {
        for bytes in 0..1000 {
            for usable in rounded(bytes)..rounded(bytes) + 40 {
                assert!((bytes..=usable).contains(&rounded(request_within(usable))));
            }
        }
    }
}
