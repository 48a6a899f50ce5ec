//! Lexing 64 bytes at a time, for callers that take all the items.
//!
//! The quick scanner branches on each token's kind and length, and in source code the processor mostly
//! guesses those wrong. Here vector instructions `cut` a *window* of text into *stretches*, such as words and
//! operators. A look-up without a branch then gives each stretch's rule, or says that it is *hard*: the TDFA
//! might give another token there. What is hard goes to the quick scanner.

mod cut;
mod pace;
mod tables;

crate::vector::for_each_processor!();

pub use cut::{Role, Roles, WINDOW};
pub use tables::{Entry, Windows};

use crate::format::ModeId;
use crate::input::sealed::Input;
use crate::quick::{HasTables, Reached, Registers};
use crate::token::{self, Host, Match, Next};
use pace::Pace;

/// A window, and the bytes that reading the first eight of its last stretch can touch.
type Text = [u8; WINDOW + 8];

/// The stretches that a lexer has ahead of it. Nothing but [`next`](Self::next) may move the lexer meanwhile.
pub struct Window<'src> {
    text: &'src Text,
    /// Where the window starts.
    base: usize,
    /// A bit for the first byte of each stretch, and maybe for that of one more.
    starts: u64,
    /// A bit for the last byte of each.
    lasts: u64,
    /// Which of [`Windows::roles`] it was cut by.
    roles: u16,
    /// Where the entries of the lexer's mode start.
    entries: usize,
    pace: Pace,
}

/// What a window has for its caller.
enum Taken {
    Easy(Match),
    Hard,
}

impl<'src> Window<'src> {
    /// No stretches yet.
    #[inline(always)]
    pub fn new() -> Self {
        const TEXT: &Text = &[0; WINDOW + 8];
        Self { text: TEXT, base: 0, starts: 0, lasts: 0, roles: 0, entries: 0, pace: Pace::new() }
    }

    /// As [`token::next`].
    #[inline(always)]
    pub fn next<H: Host<'src>>(&mut self, host: &mut H) -> Option<H::Item> {
        // Without optimization, each vector instruction is a call.
        let is_optimized = cfg!(any(not(debug_assertions), feature = "self-check"));
        if !is_optimized {
            return token::next_shared(host);
        } else if !processor::MAY_CUT || host.tables().windows().modes.is_empty() {
            return token::next(host);
        }
        loop {
            let automaton = host.tables().automaton();
            let flags = host.tables().windows().flags;
            let mut tags = H::Registers::new(automaton.registers);
            let tags = tags.values();
            let (reached, found) = match self.take(host) {
                Taken::Easy(found) if H::HAS_PLAIN && found.outcome.0 & flags == 0 => {
                    return Some(token::plain(host, found, host.tables().automaton().has_text));
                }
                Taken::Easy(found) => (Reached::Match, found),
                Taken::Hard => token::scan(host, tags),
            };
            let next = token::settle(host, reached, found, tags);
            if self.lasts != 0 {
                self.follow(host, found.end);
            }
            if let Next::Give(item) = next {
                return item;
            }
        }
    }

    /// Takes the next stretch, unless it is hard.
    #[inline(always)]
    fn take(&mut self, host: &mut impl Host<'src>) -> Taken {
        if self.lasts == 0 && !self.refill(host) {
            return Taken::Hard;
        }
        let (start, last) = (first_bit(self.starts), first_bit(self.lasts));
        let entry = host.tables().windows().look_up(self.entries, self.text, start, last);
        let Some(outcome) = entry else {
            self.lasts = 0;
            return Taken::Hard;
        };
        self.starts &= self.starts.wrapping_sub(1);
        self.lasts &= self.lasts - 1;
        self.pace.gain();
        crate::self_check::count_stretch();
        Taken::Easy(Match { outcome, start: self.base + start, end: self.base + last + 1 })
    }

    /// Cuts the text at the lexer's position, and tells whether it has a stretch.
    #[inline(always)]
    fn refill(&mut self, host: &mut impl Host<'src>) -> bool {
        let position = host.position();
        if !self.pace.is_due(position) {
            return false;
        }
        let text = host.text().raw().get(position..).and_then(<[u8]>::first_chunk);
        let Some(text) = text.filter(|_| processor::can_cut() && host.is_complete()) else {
            self.pace.stop();
            return false;
        };
        if !self.pace.spend(position) || host.quick_start().is_none() || !self.enter(host) {
            return false;
        }
        crate::self_check::count_steps(WINDOW);
        let roles = &host.tables().windows().roles[usize::from(self.roles)];
        (self.text, self.base) = (text, position);
        (self.starts, self.lasts) = processor::cut(roles, text);
        self.lasts != 0
    }

    /// Looks the lexer's mode up, and tells whether it has windows.
    #[inline(always)]
    fn enter(&mut self, host: &impl Host<'src>) -> bool {
        let (windows, ModeId(mode)) = (host.tables().windows(), host.mode());
        let [roles, entries] = windows.modes[usize::from(mode)];
        (self.roles, self.entries) = (roles, usize::from(entries) * windows.entries_of_mode());
        roles != Windows::NO_ROLES
    }

    /// After the action of a stretch that ends at `end`: drops the others, unless they still come next.
    #[inline(always)]
    fn follow(&mut self, host: &mut impl Host<'src>, end: usize) {
        let roles = self.roles;
        if host.quick_start() != Some(end) || !self.enter(host) || self.roles != roles {
            self.lasts = 0;
        }
    }
}

impl Default for Window<'_> {
    fn default() -> Self {
        Self::new()
    }
}

#[inline(always)]
fn first_bit(bits: u64) -> usize {
    bits.trailing_zeros() as usize % WINDOW
}

/// The methods of `Iterator` that take all the items, and so can use a [`Window`]. `$next` gives the next item
/// of `$lexer` through `$window`.
#[doc(hidden)]
#[macro_export]
macro_rules! in_windows {
    (|$lexer:ident, $window:ident| $next:expr) => {
        #[inline]
        fn fold<B, F: FnMut(B, Self::Item) -> B>(self, mut all: B, mut add: F) -> B {
            let (mut $lexer, mut $window) = (self, $crate::windows::Window::new());
            while let Some(item) = $next {
                all = add(all, item);
            }
            all
        }

        #[inline]
        fn collect<B: FromIterator<Self::Item>>(self) -> B {
            let (mut $lexer, mut $window) = (self, $crate::windows::Window::new());
            B::from_iter(core::iter::from_fn(
                #[inline(always)]
                move || $next,
            ))
        }
    };
}
