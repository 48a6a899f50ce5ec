//! The stretches that a lexer has ahead of it.

use super::look_up::look_up;
use super::{Pace, Text, WINDOW, Windows, processor};
use crate::format::ModeId;
use crate::input::sealed::Input;
use crate::quick::{HasTables, Registers};
use crate::token::{self, Host, Match, Next};

/// While it has stretches, nothing but [`take`](Self::take) may move the lexer.
pub(super) struct Window<'src> {
    text: &'src Text,
    /// Where the window starts.
    base: usize,
    /// A bit for the first byte of each stretch, and maybe for that of one more.
    starts: u64,
    /// A bit for the last byte of each.
    lasts: u64,
    /// Which of [`Windows::roles`] it was cut by.
    roles: u16,
    /// Which part of the entries the lexer's mode has.
    part: u16,
    pub pace: Pace,
}

impl<'src> Window<'src> {
    #[inline(always)]
    pub(super) fn new(pace: Pace) -> Self {
        Self { text: &[0; WINDOW + 8], base: 0, starts: 0, lasts: 0, roles: 0, part: 0, pace }
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.lasts == 0
    }

    /// Cuts the text at the lexer's position, and tells whether it has a stretch.
    #[inline(always)]
    pub(super) fn refill(&mut self, host: &mut impl Host<'src>) -> bool {
        let position = host.position();
        if !self.pace.is_due(position) {
            return false;
        }
        let Some(text) = host.text().raw().get(position..).and_then(<[u8]>::first_chunk) else {
            self.pace.stop();
            return false;
        };
        if !self.pace.spend(position) || !host.is_usual() || !self.enter(host) {
            return false;
        }
        crate::self_check::count_steps(WINDOW);
        (self.text, self.base) = (text, position);
        (self.starts, self.lasts) = processor::cut(host.tables(), self.roles, text);
        !self.is_empty()
    }

    /// Makes the item of the next stretch. If that is hard, it gives `None` and the window is empty.
    #[inline(always)]
    pub(super) fn take<H: Host<'src>>(&mut self, host: &mut H) -> Next<H::Item> {
        let [start, last] =
            [self.starts.trailing_zeros() as usize, self.lasts.trailing_zeros() as usize];
        let windows = host.tables().windows();
        let Some(entry) = look_up(windows, self.part, self.text, start, last) else {
            // Otherwise the blanks may be the start of a token that depends on text which is still to come.
            if host.is_complete() {
                host.skip_to(self.base + start);
            }
            self.lasts = 0;
            self.pace.miss();
            return Next::Give(None);
        };
        self.starts &= self.starts.wrapping_sub(1);
        self.lasts &= self.lasts - 1;
        crate::self_check::count_stretch();
        let outcome = entry.outcome();
        let found = Match { outcome, start: self.base + start, end: self.base + last + 1 };
        if H::HAS_PLAIN && outcome.0 & windows.flags == 0 {
            self.pace.gain();
            if H::HAS_PLAIN_GOTOS {
                self.part = entry.next_part();
            }
            return Next::Give(token::plain(host, &found, host.tables().automaton().has_text));
        }
        let mut tags = H::Registers::new(host.tables().automaton().registers);
        let text = host.text().raw();
        let next = token::skip_or_act(host, &found, tags.values());
        if let Next::Give(_) = next {
            self.pace.gain();
        }
        // The other stretches no longer come next if an action has moved or replaced the lexer, or queued a token.
        let roles = self.roles;
        if !host.is_usual()
            || host.position() != found.end
            || !core::ptr::eq(host.text().raw(), text)
            || !self.enter(host)
            || self.roles != roles
        {
            self.lasts = 0;
        }
        next
    }

    /// Looks the lexer's mode up, and tells whether it has windows.
    #[inline(always)]
    fn enter(&mut self, host: &impl Host<'src>) -> bool {
        let (modes, ModeId(mode)) = (host.tables().windows().modes, host.mode());
        [self.roles, self.part] = modes[if modes.len() == 1 { 0 } else { usize::from(mode) }];
        self.roles != Windows::NO_ROLES
    }
}
