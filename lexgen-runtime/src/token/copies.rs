//! Which callers get a copy of [`next`], which is a few kilobytes of code.
//!
//! A loop with its own copy runs half as fast again as one that calls a function. But a parser asks for
//! tokens in a hundred places, and must not grow by a hundred copies. The two can be told apart: a
//! `for` loop calls `Iterator::next`, while `lexer.next()` finds the lexer's own method of that name first.

use core::panic::Location;

use super::{Host, next};

/// For a lexer's own `next`. All callers share one copy, which the optimizer still inlines into a
/// caller that is the only one.
#[inline(always)]
pub fn next_shared<'src, H: Host<'src>>(host: &mut H) -> Option<H::Item> {
    #[inline]
    fn next_item<'src, H: Host<'src>>(host: &mut H) -> Option<H::Item> {
        next(host)
    }
    // rustc would inline a direct call, since it cannot yet see how much code that is.
    let next_item: fn(_) -> _ = next_item;
    next_item(host)
}

/// For `Iterator::next`. The caller gets a copy, unless it is one of the standard library's thin wrappers.
/// rustc inlines those into each of their own callers.
#[inline(always)]
#[track_caller]
pub fn next_for_iterator<'src, H: Host<'src>>(host: &mut H) -> Option<H::Item> {
    // With optimization the caller is a constant, so only one of the two ways is compiled.
    let shares = cfg!(unoptimized) || has_thin_wrapper(Location::caller().file().as_bytes());
    if shares { next_shared(host) } else { next(host) }
}

/// Whether `file` is that of `Peekable`, `Map`, `Fuse`, `&mut I` and `nth`, or `Box<I>`. A user's file of
/// such a name only gets the shared copy too.
#[inline(always)]
fn has_thin_wrapper(file: &[u8]) -> bool {
    // With `==`, the optimizer would make each copy before it drops it, and the build take three times as long.
    let [name @ .., b'.', b'r', b's'] = file else { return false };
    matches!(
        name,
        [.., b'p', b'e', b'e', b'k', b'a', b'b', b'l', b'e']
            | [.., b'm', b'a', b'p']
            | [.., b'f', b'u', b's', b'e']
            | [.., b'i', b't', b'e', b'r', b'a', b't', b'o', b'r']
            | [.., b'i', b't', b'e', b'r']
    )
}
