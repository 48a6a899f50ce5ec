//! The path of one token, from bytes to an item. `lexer!` and the derive both take it.
//!
//! [`next`] runs the quick scanner, and lets a [`Host`] do the rest: make a plain token, run an action,
//! report an error, or ask the careful scanner. All of it is inlined into one function.

mod captures;
mod copies;
mod host;

pub use captures::Captures;
pub use copies::{next_for_iterator, next_shared};
pub use host::{Host, Match, Next};

use crate::format::{Automaton, Cell, Outcome};
use crate::input::sealed::Input;
use crate::quick::{HasTables, Reached, Registers, Scan};
use crate::seldom;

/// The next item. Each call of this is a few kilobytes of code.
#[inline(always)]
pub fn next<'src, H: Host<'src>>(host: &mut H) -> Option<H::Item> {
    loop {
        let mut tags = H::Registers::new(host.tables().automaton().registers);
        let tags = tags.values();
        let (reached, found) = scan(host, tags);
        if let Next::Give(item) = settle(host, reached, found, tags) {
            return item;
        }
    }
}

/// Does all that is left to do once the quick scanner has `reached` so far.
#[inline(always)]
pub(crate) fn settle<'src, H: Host<'src>>(
    host: &mut H,
    reached: Reached,
    mut found: Match,
    tags: &mut [usize],
) -> Next<H::Item> {
    let &Automaton { has_text, signs_have_text, flags, .. } = host.tables().automaton();
    match reached {
        Reached::Sign if H::HAS_PLAIN => {
            return Next::Give(Some(plain(host, found, signs_have_text)));
        }
        Reached::Sign | Reached::Match => {
            // This changes nothing, but shows the optimizer which flags there can be. With many
            // keywords that gains a fifth.
            found.outcome.0 &= flags | !Outcome::FLAGS;
        }
        Reached::Failure => {
            return Next::Give(Some(host.fail(Cell(found.outcome.0), found.start, found.end)));
        }
        Reached::Unsure | Reached::NotStarted => {
            seldom();
            let start = if let Reached::Unsure = reached { Some(found.start) } else { None };
            if let Next::Give(item) = host.unusual(start, tags, &mut found) {
                return Next::Give(item);
            }
        }
    }
    if H::HAS_PLAIN && found.outcome.0 & (Outcome::DROPPED | Outcome::ACTS) == 0 {
        Next::Give(Some(plain(host, found, has_text)))
    } else if found.outcome.0 & Outcome::DROPPED != 0 {
        seldom();
        host.skip_to(found.end);
        Next::GoOn
    } else {
        host.act(found, tags)
    }
}

/// Runs the quick scanner. After a failure, the match has the last cell and where the scan stopped.
#[inline(always)]
pub(crate) fn scan<'src, H: Host<'src>>(host: &mut H, tags: &mut [usize]) -> (Reached, Match) {
    let Some(position) = host.quick_start() else {
        seldom();
        return (Reached::NotStarted, Match { outcome: Outcome(0), start: 0, end: 0 });
    };
    let (tables, bytes) = (host.tables(), host.text().raw());
    let mut scan = Scan::new(tables.automaton(), bytes, host.is_complete(), position, tags);
    let reached = scan.find(tables, host.mode());
    let (found, reach) =
        (Match { outcome: Outcome(scan.cell), start: scan.start, end: scan.position }, scan.reach);
    if H::WATCHES {
        host.note_reach(reach.max(found.end));
    }
    (reached, found)
}

#[inline(always)]
pub(crate) fn plain<'src, H: Host<'src>>(host: &mut H, found: Match, has_text: bool) -> H::Item {
    let text = if has_text { host.text().part(found.start..found.end) } else { H::Input::EMPTY };
    host.plain(found, text)
}
