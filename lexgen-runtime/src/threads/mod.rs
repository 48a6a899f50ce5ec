//! The prioritized tagged NFA, and what one step of it means.
//!
//! The compiler's determinizer takes these steps ahead of time with symbolic tag values, and
//! `#[engine(nfa)]` takes them on the input with real ones. So the matching rules stand here once:
//! priorities in `closure`, and the choice among accepts in `claims`.
//!
//! Every function here is `#[inline]`, so that it is only compiled for a program that uses it. A linker
//! would drop the code of the others, but not their tables for unwinding.

mod claims;
mod closure;
mod dead_ends;
mod encoding;
mod failures;
mod outlook;
mod simulate;

use alloc::vec::Vec;

pub use claims::{Claim, Decision, Pending};
pub use closure::{Path, Reached, Stepper, Thread, survivors};
pub use simulate::simulation;

use crate::format::{Class, ModeId, RuleId};

crate::indexes! {
    /// A node of the TNFA.
    NodeId(u32);
    /// A set of classes.
    SetId(u32);
    /// A tag, numbered within its rule.
    TagId(u16);
}

impl TagId {
    /// The token's end.
    pub const END: Self = Self(0);
}

/// What passing a tag does to its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// It becomes the position.
    Set,
    /// It becomes unset.
    Clear,
    /// The position goes on its history.
    Append,
}

/// A node. All but `Symbol` are passed without reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the variants describe their fields")]
pub enum Node {
    /// Reads a symbol of `set`.
    Symbol { set: SetId, next: NodeId },
    /// Goes both ways. `first` has priority.
    Split { first: NodeId, second: NodeId },
    /// Goes on if `allowed` has the bit for the neighbors on both sides.
    Look { allowed: u64, next: NodeId },
    /// Changes a tag.
    Tag { tag: TagId, effect: Effect, next: NodeId },
    /// Enters a group that is to be as long as it can.
    Open { next: NodeId },
    /// Leaves the innermost such group.
    Close { next: NodeId },
    /// Follows a CR that is read as a line end. The thread then loses a tie to a rule that writes `\r`.
    Yield { next: NodeId },
    /// Does nothing.
    Empty { next: NodeId },
    /// The rule, or its negative context, has matched.
    Accept,
}

/// What becomes of a rule's other threads when one accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnAccept {
    /// They go on, for a longer match.
    Continue,
    /// Those of lower priority end: a lazy rule.
    DropLower,
    /// Those outside the same outermost group end: a search, where they started later.
    DropLaterGroups,
    /// Those of lower priority end, and so do those of all later rules: `#[first_match]`.
    DropAllLower,
}

/// One rule's part of the TNFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleInfo {
    /// Where matching starts.
    pub start: NodeId,
    /// Where matching the negative context starts.
    pub guard: Option<NodeId>,
    /// See [`OnAccept`].
    pub on_accept: OnAccept,
    /// How many bytes before the accept the token ends, unless a node sets [`TagId::END`].
    pub end_distance: Option<u16>,
    /// How many tags there are, [`TagId::END`] included.
    pub tags: u16,
    /// Whether its tokens are skipped, with nothing else to do.
    pub is_dropped: bool,
    /// See [`Node::Yield`].
    pub writes_return: bool,
    /// Whose tokens it gives. A rule that stands in modes with and without `#[first_match]` is built twice.
    pub rule: RuleId,
}

/// The automaton for all rules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tnfa {
    /// By [`NodeId`].
    pub nodes: Vec<Node>,
    /// By [`SetId`], each in order.
    pub sets: Vec<Vec<Class>>,
    /// By [`RuleId`].
    pub rules: Vec<RuleInfo>,
    /// By [lineup](crate::format::Lineups): the rules to try, the highest priority first.
    pub modes: Vec<Vec<RuleId>>,
}

impl Tnfa {
    /// The threads with which a token starts in `mode`.
    #[inline]
    pub fn start(&self, mode: ModeId) -> impl Iterator<Item = Thread> {
        self.modes[mode.index()].iter().map(|&rule| self.first_thread(rule))
    }

    /// The thread with which `rule` starts.
    #[inline]
    pub fn first_thread(&self, rule: RuleId) -> Thread {
        Thread { node: self.rules[rule.index()].start, rule, depth: 0, shared: 0, yields: false }
    }

    /// Whether `set` holds `class`.
    #[inline]
    pub fn contains(&self, set: SetId, class: Class) -> bool {
        self.sets[set.index()].binary_search(&class).is_ok()
    }
}
