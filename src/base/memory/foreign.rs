//! Counts the memory that GMP and FLINT take. Every block that they pass is from `malloc`.

use std::ffi::c_void;

use flint3_sys as flint;
use gmp_mpfr_sys::gmp;

use super::{ACCOUNT, Halt, blocks, give_back, halt, resize, take};

/// Safe as [`Allocator::take_over`](super::Allocator::take_over) is.
pub(super) unsafe fn take_over() {
    // SAFETY: neither library has taken a block with its own functions.
    unsafe {
        gmp::set_memory_functions(Some(gmp_allocate), Some(gmp_reallocate), Some(gmp_free));
        flint::__flint_set_memory_functions(
            Some(flint_allocate),
            Some(flint_allocate_zeroed),
            Some(flint_reallocate),
            Some(flint_free),
        );
        catch_aborts();
        // An arena for each thread would reserve 64 MB, and grow by a system call for each page.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

fn catch_aborts() {
    // SAFETY: both handlers live as long as the program, and neither returns.
    unsafe {
        flint::flint_set_abort(Some(flint_abort));
        flint_set_throw(flint_throw);
    }
}

/// Frees the constants and the spare integers and blocks of a thread, which is about to end.
pub(crate) fn release_caches() {
    // SAFETY: no call of FLINT is in progress on this thread, and values that outlive the caches stay valid.
    unsafe { flint::flint_cleanup() };
    blocks::release();
}

/// GMP does not look for a null pointer.
fn or_abort(block: *mut c_void) -> *mut c_void {
    if block.is_null() { std::process::abort() } else { block }
}

extern "C" fn gmp_allocate(bytes: usize) -> *mut c_void {
    or_abort(take(bytes, || blocks::allocate(bytes)))
}

unsafe extern "C" fn gmp_reallocate(block: *mut c_void, old: usize, new: usize) -> *mut c_void {
    or_abort(resize(old, new, || unsafe { blocks::reallocate(block, old, new) }))
}

unsafe extern "C" fn gmp_free(block: *mut c_void, bytes: usize) {
    give_back(bytes);
    unsafe { blocks::free(block, bytes) }
}

unsafe extern "C" {
    /// FLINT does not say how large a block is when it gives it back. A null pointer has size 0.
    #[cfg_attr(target_vendor = "apple", link_name = "malloc_size")]
    fn malloc_usable_size(block: *mut c_void) -> usize;
    /// The handler is called with an error code, a format and its arguments, and may ignore them.
    fn flint_set_throw(handler: extern "C" fn());
}

/// The size at which a block of FLINT's is counted and given back.
unsafe fn size_of_block(block: *mut c_void) -> usize {
    blocks::request_within(unsafe { malloc_usable_size(block) })
}

unsafe fn take_for_flint(bytes: usize, request: impl FnOnce() -> *mut c_void) -> *mut c_void {
    let block = take(bytes, request);
    let spare = unsafe { size_of_block(block) }.saturating_sub(bytes);
    ACCOUNT.with(|account| account.held.set(account.held.get().wrapping_add_unsigned(spare)));
    block
}

unsafe extern "C" fn flint_allocate(bytes: usize) -> *mut c_void {
    unsafe { take_for_flint(bytes, || blocks::allocate(bytes)) }
}

unsafe extern "C" fn flint_allocate_zeroed(count: usize, bytes: usize) -> *mut c_void {
    let bytes = count.saturating_mul(bytes);
    unsafe { take_for_flint(bytes, || blocks::allocate_zeroed(bytes)) }
}

unsafe extern "C" fn flint_reallocate(block: *mut c_void, bytes: usize) -> *mut c_void {
    if block.is_null() {
        return unsafe { flint_allocate(bytes) };
    }
    let old = unsafe { size_of_block(block) };
    let block = unsafe { take_for_flint(bytes, || blocks::reallocate(block, old, bytes)) };
    give_back(old);
    block
}

unsafe extern "C" fn flint_free(block: *mut c_void) {
    if !block.is_null() {
        unsafe { gmp_free(block, size_of_block(block)) }
    }
}

extern "C" fn flint_abort() {
    halt(Halt::FlintAborted);
    std::process::abort()
}

/// FLINT's own handler would first print to standard output, in the middle of the JSON.
extern "C" fn flint_throw() {
    flint_abort();
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// The test runs itself again, to divide by zero in a process of its own.
    #[test]
    fn an_abort_of_flint_prints_nothing() {
        const CHILD: &str = "BRANCHWISE_ABORT";
        if std::env::var_os(CHILD).is_some() {
            catch_aborts();
            // SAFETY: small integers of FLINT need no initialisation.
            unsafe { flint::fmpz_tdiv_q(&mut 0, &1, &0) };
        }
        let mut command = Command::new(std::env::current_exe().unwrap());
        let output = command.arg("an_abort_of_flint_prints_nothing").env(CHILD, "1").output().unwrap();
        let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.code().is_none() && !printed.contains("by zero"), "{printed}");
    }
}
