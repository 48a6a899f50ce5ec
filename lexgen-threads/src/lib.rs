//! The prioritized tagged NFA, and what one step of it means.
//!
//! The compiler's determinizer takes these steps ahead of time, and the runtime's `lazy` takes them when the input asks for them.
//! So the priorities stand here once, in `closure`. The two differ in how they decide a lookaround: see [`Judge`].
//!
//! Every function here is `#[inline]`, so that it is only compiled for a program that uses it. A linker
//! would drop the code of the others, but not their tables for unwinding.
//!
//! Depend on `lexgen-tdfa` instead: nothing here is stable.
#![no_std]
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "public only for the compiler and the runtime")]

extern crate alloc;

mod closure;
mod encoding;
mod interner;
mod oracle;

use alloc::vec::Vec;

pub use closure::{Judge, Path, Reached, Stepper, Thread, survivors};
pub use interner::Interner;
pub use oracle::{Hearing, Marks, Symbol};
pub use oracle::{Oracle, Text};

use lexgen_tables::{Class, ModeId, RuleId};

lexgen_tables::indexes! {
    /// A node of the TNFA.
    NodeId(u32);
    /// A set of classes.
    SetId(u32);
    /// A tag, numbered within its rule.
    TagId(u16);
    /// What the rest of the input must be like for a thread to count: the lookaheads that are still open.
    Debt(u32);
}

impl Debt {
    /// Nothing is open.
    pub const NONE: Self = Self(0);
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
    /// Goes on if a match of the nodes from `start` begins here, or if `negated`, if none does.
    Ahead { start: NodeId, negated: bool, next: NodeId },
    /// The same for a match that ends here. None has more than `length` symbols.
    Behind { start: NodeId, length: u16, negated: bool, next: NodeId },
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
    /// The rule, or a lookaround, has matched.
    Accept,
}

/// One rule's part of the TNFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleInfo {
    /// Where matching starts.
    pub start: NodeId,
    /// Whether an accept ends all threads of lower priority, as under `#[first_match]`. If not, they go on for a
    /// longer match.
    pub cuts: bool,
    /// How many bytes before the accept the token ends, unless a node sets [`TagId::END`].
    pub end_distance: Option<u16>,
    /// How many tags there are, [`TagId::END`] included.
    pub tags: u16,
    /// Those of its [`Outcome`](lexgen_tables::Outcome).
    pub flags: u32,
    /// Whether it has an assertion.
    pub has_looks: bool,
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
    /// By [`ModeId`]: the rules to try, the highest priority first.
    pub modes: Vec<Vec<RuleId>>,
    /// The set of all classes, if an accept that cuts can have a [`Debt`].
    pub any: SetId,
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
        let node = self.rules[rule.index()].start;
        Thread { node, rule, depth: 0, shared: 0, yields: false, owes: Debt::NONE }
    }

    /// Whether `set` holds `class`.
    #[inline]
    pub fn contains(&self, set: SetId, class: Class) -> bool {
        self.sets[set.index()].binary_search(&class).is_ok()
    }
}
