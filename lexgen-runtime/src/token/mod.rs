//! The path of one token, from bytes to an item. `lexer!` and the derive both take it.
//!
//! [`next`] runs the quick scanner, and lets a [`Host`] do the rest: make a plain token, run an action,
//! report an error, or ask the careful scanner. All of it is inlined into one function.

mod captures;
mod host;

pub use captures::Captures;
pub use host::{Host, Match, Next};

use crate::format::{Automaton, Cell, Outcome};
use crate::input::sealed::Input;
use crate::quick::{HasTables, Reached, Registers, Scan};
use crate::seldom;

/// The next item. All callers share one copy of the scanner, so a parser does not grow with its calls.
/// The optimizer still inlines it into a caller that is the only one.
#[inline(always)]
pub fn next<'src, H: Host<'src>>(host: &mut H) -> Option<H::Item> {
    #[inline]
    fn shared<'src, H: Host<'src>>(host: &mut H) -> Option<H::Item> {
        next_inlined(host)
    }
    // rustc would inline a direct call, since it cannot yet see how much code that is.
    let shared: fn(_) -> _ = shared;
    shared(host)
}

/// The same, with a copy for each call, which is a few kilobytes of code.
#[inline(always)]
pub(crate) fn next_inlined<'src, H: Host<'src>>(host: &mut H) -> Option<H::Item> {
    // With this outside the loop, a call for each token gains up to 6%.
    let mut is_usual = host.is_usual();
    loop {
        let &Automaton { has_text, signs_have_text, flags, registers, .. } =
            host.tables().automaton();
        let mut tags = H::Registers::new(registers);
        let tags = tags.values();
        let mut found = Match { outcome: Outcome(0), start: 0, end: 0 };
        let reached = if is_usual {
            scan(host, tags, &mut found)
        } else {
            seldom();
            Reached::NotStarted
        };
        match reached {
            Reached::Sign if H::HAS_PLAIN => return plain(host, &found, signs_have_text),
            // This changes nothing, but shows the optimizer which flags there can be. With many
            // keywords that gains a fifth.
            Reached::Sign | Reached::Match => found.outcome.0 &= flags | !Outcome::FLAGS,
            Reached::Failure => {
                return Some(host.fail(Cell(found.outcome.0), found.start, found.end));
            }
            Reached::Unsure | Reached::NotStarted => {
                seldom();
                let start = if let Reached::Unsure = reached { Some(found.start) } else { None };
                if let Next::Give(item) = host.unusual(start, tags, &mut found) {
                    return item;
                }
            }
        }
        if H::HAS_PLAIN && found.outcome.0 & (Outcome::DROPPED | Outcome::ACTS) == 0 {
            return plain(host, &found, has_text);
        } else if let Next::Give(item) = skip_or_act(host, &found, tags) {
            return item;
        }
        is_usual = host.is_usual();
    }
}

/// Runs the quick scanner. After a failure, `found` has the last cell and where the scan stopped.
#[inline(always)]
fn scan<'src, H: Host<'src>>(host: &mut H, tags: &mut [usize], found: &mut Match) -> Reached {
    if matches!(host.tables().automaton().cells, []) {
        return host.scan_lazily(tags, found);
    }
    let position = host.position();
    let tables = host.tables();
    let mut scan =
        Scan::new(tables.automaton(), host.text().raw(), host.is_complete(), position, tags);
    let reached = scan.find(tables, host.mode());
    found.outcome.0 = scan.cell;
    found.start = scan.start;
    found.end = scan.position;
    if H::WATCHES {
        let reach = scan.reach;
        host.note_reach(reach.max(found.end));
    }
    reached
}

/// Gives the token of a plain rule.
#[inline(always)]
pub(crate) fn plain<'src, H: Host<'src>>(
    host: &mut H,
    found: &Match,
    has_text: bool,
) -> Option<H::Item> {
    let text = if has_text { host.text().part(found.start..found.end) } else { H::Input::EMPTY };
    host.plain(found, text)
}

/// Deals with a match that is not plain.
#[inline(always)]
pub(crate) fn skip_or_act<'src, H: Host<'src>>(
    host: &mut H,
    found: &Match,
    tags: &[usize],
) -> Next<H::Item> {
    if found.outcome.0 & Outcome::DROPPED != 0 {
        seldom();
        host.skip_to(found.end);
        return Next::GoOn;
    }
    host.act(found, tags)
}
