//! The vector code, on input that stands against unreadable pages.

use core::{ptr, slice};

#[path = "../../../tests/support/vectors.rs"]
mod vectors;

#[test]
fn it_agrees_with_a_plain_loop_and_reads_only_its_input() {
    // SAFETY: the mapping is new and is never unmapped, and only its readable middle page is used.
    let page = unsafe {
        let size = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let pages = libc::mmap(ptr::null_mut(), 3 * size, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(pages, libc::MAP_FAILED);
        assert_eq!(libc::mprotect(pages.add(size), size, libc::PROT_READ | libc::PROT_WRITE), 0);
        slice::from_raw_parts_mut(pages.add(size).cast(), size)
    };
    vectors::check(page);
}
