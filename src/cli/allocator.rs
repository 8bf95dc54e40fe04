//! The last resort when memory runs out in work whose need was not estimated.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};

use super::output::worse;
use super::queue;

/// The system's allocator, except that a failure writes out the finished results and ends the program with code 3.
pub struct GuardedAllocator;

/// An allocator may not unwind, so this is the end. Nothing here allocates.
#[cold]
fn exhausted(bytes: usize) -> ! {
    let code = queue::abandon();
    let _ = writeln!(io::stderr(), "shimura: too little memory: {bytes} more bytes were refused, so the program stops");
    signal_hook::low_level::exit(worse(code, 3).into())
}

#[inline]
fn granted(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() { exhausted(bytes) } else { block }
}

// SAFETY: every call is passed on to the system's allocator as it is, and none unwinds.
unsafe impl GlobalAlloc for GuardedAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise is the one that the system's allocator needs.
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: as above; the block came from the system's allocator.
        granted(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}
