//! A lexer without its input and its position.

use core::fmt;
use core::hash::{Hash, Hasher};

use crate::lexer::Marks;
use crate::lexer::Stalls;
use crate::lexer::{Cursor, DEPTH_LIMIT, Flags, Lexer, Rules, Slots, Spilled};
#[cfg(feature = "alloc")]
use crate::lexer::{Frozen, Queue};

/// A lexer whose state does not borrow from its input. `lexer!` implements it.
pub trait Detached<'src>: Rules<'src> {
    /// The same lexer, with `'static` for the input's lifetime.
    type Static: Rules<'static, State = Self::State, Queued = Self::Queued, Slots = Self::Slots>;
}

/// The modes and the state. From two that are equal, equal text gives equal items.
#[derive(Clone)]
pub(crate) struct Setting<S, M> {
    slots: M,
    below: u8,
    spilled: Spilled,
    pub(crate) state: S,
}

impl<S: PartialEq, M: Slots> Setting<S, M> {
    fn is(&self, slots: &M, below: u8, spilled: &Spilled, state: &S) -> bool {
        self.below == below
            && (0..=below.into()).all(|slot| self.slots.get(slot) == slots.get(slot))
            && self.slots.stalls() == slots.stalls()
            && self.spilled == *spilled
            && self.state == *state
    }
}

impl<S: Clone, Q, M: Slots> Cursor<S, Q, M> {
    /// Goes on from `position` with this setting, and with nothing kept or queued.
    pub(crate) fn adopt(&mut self, setting: &Setting<S, M>, position: usize) {
        self.jump(position);
        (self.marks.slots, self.marks.below) = (setting.slots, setting.below);
        self.heap.set_spilled(setting.spilled.clone());
        self.state = Some(setting.state.clone());
    }
}

/// What only a list of tokens needs.
#[cfg(feature = "alloc")]
impl<S: Clone + PartialEq, Q, M: Slots> Cursor<S, Q, M> {
    /// Whether its setting and its position are all there is to it.
    pub(crate) fn is_at_rest(&self) -> bool {
        !self.marks.flags.has(Flags::KEEPING | Flags::QUEUED | Flags::ENDED)
    }

    pub(crate) fn setting(&self) -> Setting<S, M> {
        let Marks { slots, below, .. } = self.marks;
        Setting { slots, below, spilled: self.heap.spilled(false), state: self.state().clone() }
    }

    pub(crate) fn has(&self, setting: &Setting<S, M>) -> bool {
        setting.is(&self.marks.slots, self.marks.below, &self.heap.spilled(false), self.state())
    }
}

/// A lexer's modes, depth limit and state, from which `Name::resume` goes on in another text. `L` is `Name<'static>`.
///
/// Equal snapshots lex equal text in the same way. It is `Clone`, `Eq` and `Hash` if the state is.
///
/// - Tokens that were still queued are in it, and the resumed lexer gives them first, at offset 0. They
///   are not compared, so such a snapshot is equal only to its own clones.
/// - Text that `more` has kept cannot be in it. The resumed lexer says so with an `Unfinished` error
///   at offset 0. Between items, text is only kept after an error.
///
/// For an example, see [Editors](guide/editors/index.html).
pub struct Snapshot<L: Rules<'static>> {
    setting: Setting<L::State, L::Slots>,
    has_kept: bool,
    depth_limit: usize,
    #[cfg(feature = "alloc")]
    queued: Option<Frozen<Queue<L::Queued>>>,
}

impl<'src, L: Detached<'src, State: Clone, Queued: Clone>> Lexer<'src, L> {
    /// The modes and the state before the next item, as a value that borrows no input.
    pub fn snapshot(&self) -> Snapshot<L::Static> {
        let Marks { mut slots, below, flags } = self.place().marks;
        slots.set_stalls(Stalls::default());
        Snapshot {
            setting: Setting { slots, below, spilled: self.spilled(), state: self.state().clone() },
            has_kept: flags.has(Flags::KEEPING | Flags::LOST_TEXT),
            depth_limit: self.cursor.heap.depth_limit(),
            #[cfg(feature = "alloc")]
            queued: flags.has(Flags::QUEUED).then(|| Frozen::new(self.queue())),
        }
    }
}

/// What `Name::resume` needs of a snapshot. As a bound with a name, it can be asked for where it fails.
pub trait Resumes<'src, L: Rules<'src>> {
    /// A lexer at the start of `input`.
    fn resume(&self, input: &'src L::Input) -> Lexer<'src, L>;
}

impl<'src, L: Detached<'src, State: Clone, Queued: Clone>> Resumes<'src, L>
    for Snapshot<L::Static>
{
    fn resume(&self, input: &'src L::Input) -> Lexer<'src, L> {
        let mut lexer = Lexer::<L>::start(input, self.setting.state.clone());
        let cursor = &mut lexer.cursor;
        cursor.adopt(&self.setting, 0);
        cursor.marks.flags.set(Flags::LOST_TEXT, self.has_kept);
        if self.depth_limit != DEPTH_LIMIT {
            cursor.set_depth_limit(self.depth_limit);
        }
        #[cfg(feature = "alloc")]
        if let Some(queue) = &self.queued {
            cursor.queue = queue.share();
            cursor.marks.flags.set(Flags::QUEUED, true);
        }
        lexer
    }
}

impl<L: Rules<'static, State: Clone>> Clone for Snapshot<L> {
    fn clone(&self) -> Self {
        Self {
            setting: self.setting.clone(),
            has_kept: self.has_kept,
            depth_limit: self.depth_limit,
            #[cfg(feature = "alloc")]
            queued: self.queued.clone(),
        }
    }
}

impl<L: Rules<'static, State: PartialEq>> PartialEq for Snapshot<L> {
    fn eq(&self, other: &Self) -> bool {
        #[cfg(feature = "alloc")]
        match (&self.queued, &other.queued) {
            (None, None) => {}
            (Some(one), Some(other)) if Frozen::ptr_eq(one, other) => {}
            _ => return false,
        }
        let Setting { slots, below, spilled, state } = &other.setting;
        (self.has_kept, self.depth_limit) == (other.has_kept, other.depth_limit)
            && self.setting.is(slots, *below, spilled, state)
    }
}

impl<L: Rules<'static, State: Eq>> Eq for Snapshot<L> {}

impl<L: Rules<'static, State: Hash>> Hash for Snapshot<L> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let Setting { slots, below, spilled, state } = &self.setting;
        (below, spilled.count(), state).hash(hasher);
        (0..=usize::from(*below)).for_each(|slot| slots.get(slot).hash(hasher));
    }
}

impl<L: Rules<'static>> fmt::Debug for Snapshot<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Setting { slots, below, spilled, .. } = &self.setting;
        (formatter.debug_struct("Snapshot"))
            .field("mode", &slots.get(0).0)
            .field("depth", &(1 + usize::from(*below) + spilled.count()))
            .finish_non_exhaustive()
    }
}
