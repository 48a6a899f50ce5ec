//! A lexer without its input and its position.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::Undo;
use crate::ErrorKind;
use crate::lexer::Marks;
use crate::lexer::Stalls;
use crate::lexer::{Cursor, DEPTH_LIMIT, Erased, Flags, Lexer, Rules, Slots, Spilled};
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

impl<S, Q, M: Slots> Cursor<S, Q, M> {
    /// Goes on from `position` with the modes of this setting, and with nothing kept or queued.
    pub(crate) fn adopt_modes(&mut self, setting: &Setting<S, M>, position: usize) {
        self.jump(position);
        (self.marks.slots, self.marks.below) = (setting.slots, setting.below);
        self.heap.set_spilled(setting.spilled.clone());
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
/// - Text that `more` has kept cannot be in it, nor the items that follow a `lex.report`. The resumed lexer says so
///   with an `Unfinished` error at offset 0. Both only happen right after an error.
/// - Nor can a state from before a peek, unless it is `Copy`. The resumed lexer then gives a `Peeked` error.
///
/// For an example, see [Editors](guide/editors/index.html).
pub struct Snapshot<L: Rules<'static>>(<L as Erased>::Saved);

/// What a [`Snapshot`] holds.
pub struct Saved<S, Q, M> {
    setting: Setting<S, M>,
    lost: Option<Lost>,
    depth_limit: usize,
    queued: Option<Queued<Q>>,
}

#[cfg(feature = "alloc")]
type Queued<Q> = Frozen<Queue<Q>>;
#[cfg(not(feature = "alloc"))]
type Queued<Q> = core::marker::PhantomData<Q>;

/// What a snapshot could not hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lost {
    Text,
    State,
}

impl<'src, L: Detached<'src, State: Clone, Queued: Clone>> Lexer<'src, L> {
    /// The modes and the state before the next item, as a value that borrows no input.
    pub fn snapshot(&self) -> Snapshot<L::Static> {
        let Marks { mut slots, below, flags } = self.place().marks;
        slots.set_stalls(Stalls::default());
        let lost = match self.undo {
            Undo::Spent if self.first_ahead().is_some() => Some(Lost::State),
            Undo::Firm => Some(Lost::Text),
            _ => flags.has(Flags::KEEPING).then_some(Lost::Text),
        };
        #[cfg(feature = "alloc")]
        let queued =
            (flags.has(Flags::QUEUED) && lost.is_none()).then(|| Frozen::new(self.queue()));
        #[cfg(not(feature = "alloc"))]
        let queued = None;
        let setting =
            Setting { slots, below, spilled: self.spilled(), state: self.state().clone() };
        Snapshot(Saved { setting, lost, depth_limit: self.cursor.heap.depth_limit(), queued })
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
        let Saved { setting, lost, depth_limit, .. } = &self.0;
        let mut lexer = Lexer::<L>::start(input, setting.state.clone());
        let cursor = &mut lexer.cursor;
        cursor.adopt_modes(setting, 0);
        if *depth_limit != DEPTH_LIMIT {
            cursor.set_depth_limit(*depth_limit);
        }
        #[cfg(feature = "alloc")]
        if let Some(queue) = &self.0.queued {
            cursor.queue = queue.share();
            cursor.marks.flags.set(Flags::QUEUED, true);
        }
        match lost {
            Some(Lost::Text) => lexer.fail_next(ErrorKind::Unfinished),
            Some(Lost::State) => lexer.fail_next(ErrorKind::Peeked),
            None => {}
        }
        lexer
    }
}

impl<L: Rules<'static, State: Clone>> Clone for Snapshot<L> {
    fn clone(&self) -> Self {
        let (setting, queued) = (self.0.setting.clone(), Clone::clone(&self.0.queued));
        Self(Saved { setting, queued, ..self.0 })
    }
}

impl<L: Rules<'static, State: PartialEq>> PartialEq for Snapshot<L> {
    fn eq(&self, Self(other): &Self) -> bool {
        #[cfg(feature = "alloc")]
        match (&self.0.queued, &other.queued) {
            (None, None) => {}
            (Some(one), Some(other)) if Frozen::ptr_eq(one, other) => {}
            _ => return false,
        }
        let Setting { slots, below, spilled, state } = &other.setting;
        (self.0.lost, self.0.depth_limit) == (other.lost, other.depth_limit)
            && self.0.setting.is(slots, *below, spilled, state)
    }
}

impl<L: Rules<'static, State: Eq>> Eq for Snapshot<L> {}

impl<L: Rules<'static, State: Hash>> Hash for Snapshot<L> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let Setting { slots, below, spilled, state } = &self.0.setting;
        (below, spilled.count(), state).hash(hasher);
        (0..=usize::from(*below)).for_each(|slot| slots.get(slot).hash(hasher));
    }
}

impl<L: Rules<'static>> fmt::Debug for Snapshot<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Setting { slots, below, spilled, .. } = &self.0.setting;
        (formatter.debug_struct("Snapshot"))
            .field("mode", &slots.get(0).0)
            .field("depth", &(1 + usize::from(*below) + spilled.count()))
            .finish_non_exhaustive()
    }
}
