//! Lexing 64 bytes at a time, for callers that take all the items.
//!
//! The quick scanner branches on each token's kind and length, and in source code the processor mostly
//! guesses those wrong. Here vector instructions `cut` a *window* of text into *stretches*, such as words and
//! operators. A look-up without a branch then gives each stretch's rule, or says that it is *hard*: the TDFA
//! might give another token there. What is hard goes to the quick scanner, and a new window starts after it.

mod cut;
mod look_up;
mod pace;
mod window;

crate::vector::for_each_processor!();

pub use crate::format::windows::{Entry, Role, Roles, WINDOW, Windows};

use crate::quick::HasTables;
use crate::seldom;
use crate::token::{self, Host, Next};
use pace::Pace;
use window::Window;

/// A window, and the bytes that reading the first eight of its last stretch can touch.
type Text = [u8; WINDOW + 8];

/// As `Iterator::fold`. `add` also gets the lexer, which it must not move.
#[inline(always)]
pub fn fold<'src, H: Host<'src>, B>(
    mut host: H,
    mut all: B,
    mut add: impl FnMut(B, H::Item, &H) -> B,
) -> B {
    let mut pace = Pace::new(&host);
    loop {
        while !has_windows(&host) || !pace.is_due(host.position()) {
            let Some(item) = token::next_inlined(&mut host) else { return all };
            all = add(all, item, &host);
        }
        seldom();
        if !pace.follows_long_token(host.position()) {
            (all, add) = fold_easy(&mut host, &mut pace, all, add);
        }
        pace.wait_for_scanner(host.position());
    }
}

/// Goes on up to a hard stretch. In one function with the scanner, its masks would not stay in
/// registers, which costs a fifth.
#[inline(never)]
fn fold_easy<'src, H: Host<'src>, B, F: FnMut(B, H::Item, &H) -> B>(
    host: &mut H,
    pace: &mut Pace,
    mut all: B,
    mut add: F,
) -> (B, F) {
    let mut window = Window::new(*pace);
    'windows: while window.refill(host) {
        while !window.is_empty() {
            match window.take(host) {
                Next::Give(Some(item)) => all = add(all, item, host),
                Next::Give(None) => break 'windows,
                Next::GoOn => {}
            }
        }
    }
    *pace = window.pace;
    (all, add)
}

/// As `Iterator::collect`, of what `finish` makes of each item.
#[inline(always)]
pub fn collect<'src, H: Host<'src>, T, B: FromIterator<T>>(
    mut host: H,
    finish: impl Fn(H::Item, &H) -> T,
) -> B {
    B::from_iter(Items { window: Window::new(Pace::new(&host)), host: &mut host, finish })
}

/// One item at a time, since `collect` may stop at any, and no action may have run beyond that.
struct Items<'a, 'src, H, F> {
    host: &'a mut H,
    window: Window<'src>,
    finish: F,
}

impl<'src, H: Host<'src>, T, F: Fn(H::Item, &H) -> T> Iterator for Items<'_, 'src, H, F> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let (host, window, finish) = (&mut *self.host, &mut self.window, &self.finish);
        while has_windows(host) && (!window.is_empty() || window.refill(host)) {
            match window.take(host) {
                Next::Give(Some(item)) => return Some(finish(item, host)),
                Next::Give(None) => break,
                Next::GoOn => {}
            }
        }
        token::next_inlined(host).map(|item| finish(item, host))
    }
}

#[inline(always)]
fn has_windows<'src>(host: &impl Host<'src>) -> bool {
    // Without optimization, each vector instruction is a call.
    cfg!(any(not(unoptimized), feature = "self-check"))
        && processor::MAY_CUT
        && !host.tables().windows().modes.is_empty()
}
