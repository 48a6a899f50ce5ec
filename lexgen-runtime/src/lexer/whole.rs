//! A lexer over an input that is all in memory.

use core::fmt;
use core::iter::FusedIterator;

use super::cursor::{Fault, Place};
use super::modes::ModeStack;
use super::parts::Queued;
use super::{Ending, Item, Mode, Parts, Rules, Source};
use crate::Error;
use crate::format::ModeId;
use crate::input::sealed::Input;
use crate::scan::{Scanner, Suspension};

/// The methods of every generated lexer type `L`, which dereferences to this.
///
/// [`peek`](Self::peek) is invisible to all the others: they report and change the lexer as it was
/// before the peek, and the peeked token is lexed again if it could come out differently.
pub struct Lexer<'src, L: Rules<'src>> {
    input: &'src L::Input,
    parts: Parts<L::State, L::Queued, L::Registers>,
    /// A peeked item, or for a moment one that no action gave.
    other: Option<Item<'src, L>>,
    peeked: Option<Peeked<L::State, L::Queued>>,
}

/// The lexer as it was before a peek.
struct Peeked<S, Q> {
    suspension: Suspension,
    place: Place,
    /// Only kept if some rule can change it.
    context: Option<Context<S, Q>>,
}

/// What rules and actions can change, other than the position.
#[derive(Clone)]
struct Context<S, Q> {
    mode: ModeId,
    modes: ModeStack,
    state: S,
    queued: Queued<Q>,
}

/// A point to which a lexer can [`rewind`](Lexer::rewind): its position, modes and state.
pub struct Checkpoint<'src, L: Rules<'src>> {
    place: Place,
    context: Context<L::State, L::Queued>,
}

impl<'src, L: Rules<'src>> Lexer<'src, L> {
    #[doc(hidden)]
    #[inline]
    pub fn start(input: &'src L::Input, state: L::State) -> Self {
        Self { input, parts: Parts::new::<L>(state), other: None, peeked: None }
    }

    #[doc(hidden)]
    pub fn scanner(&mut self) -> &mut Scanner {
        &mut self.parts.cursor.scanner
    }

    /// The whole input.
    pub fn input(&self) -> &'src L::Input {
        self.input
    }

    /// The byte offset after the last item.
    pub fn offset(&self) -> usize {
        self.place().position
    }

    /// The input from [`offset`](Self::offset) on.
    pub fn remainder(&self) -> &'src L::Input {
        self.input.part(self.offset()..self.input.raw().len())
    }

    /// Goes on from `offset`, in the same mode. Spans and assertions still see the whole input.
    ///
    /// # Errors
    ///
    /// If `offset` is inside a character or past the end.
    pub fn seek(&mut self, offset: usize) -> Result<(), Error> {
        if !self.input.can_cut_at(offset) {
            return Err(self.parts.cursor.error(Fault::BadPosition, offset..offset));
        }
        self.unpeek();
        self.parts.cursor.jump(offset);
        self.parts.queued = Queued::default();
        Ok(())
    }

    /// The lexer's `type State`.
    pub fn state(&self) -> &L::State {
        self.context_before_peek().map_or_else(|| self.parts.state(), |context| &context.state)
    }

    /// The lexer's `type State`, to change it.
    pub fn state_mut(&mut self) -> &mut L::State {
        self.unpeek();
        self.parts.state_mut()
    }

    /// The mode in which the next token is lexed.
    pub fn mode(&self) -> L::Mode {
        let mode = self.context_before_peek().map(|context| context.mode);
        L::Mode::from_id(mode.unwrap_or(self.parts.cursor.scanner.mode()))
    }

    /// Replaces the present mode.
    pub fn goto(&mut self, mode: L::Mode) {
        self.unpeek();
        self.parts.cursor.scanner.set_mode(L::automaton(&self.parts.state), mode.id());
    }

    /// Enters `mode`, until a pop.
    ///
    /// # Errors
    ///
    /// If the stack is at its [limit](Self::set_depth_limit).
    pub fn push(&mut self, mode: L::Mode) -> Result<(), Error> {
        self.unpeek();
        let result = self.parts.cursor.push(L::automaton(&self.parts.state), mode.id());
        self.parts.cursor.report(result)
    }

    /// Returns to the mode before the last push.
    ///
    /// # Errors
    ///
    /// If there is only one mode on the stack.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.unpeek();
        let result = self.parts.cursor.pop(L::automaton(&self.parts.state));
        self.parts.cursor.report(result)
    }

    /// Sets how many modes the stack may hold, the present one included. It starts at 1,024.
    /// Without the `alloc` feature it is at most 32.
    pub fn set_depth_limit(&mut self, limit: usize) {
        self.unpeek();
        self.parts.cursor.modes.set_limit(limit);
    }

    /// Goes back, or forward, to a checkpoint of a lexer over the same input.
    pub fn rewind(&mut self, checkpoint: Checkpoint<'src, L>) {
        self.peeked = None;
        self.restore(checkpoint.place, Some(checkpoint.context));
        if !self.input.can_cut_at(checkpoint.place.position) {
            self.parts.cursor.jump(self.input.raw().len());
        }
    }

    fn place(&self) -> Place {
        self.peeked.as_ref().map_or_else(|| self.parts.cursor.place(), |peeked| peeked.place)
    }

    fn context_before_peek(&self) -> Option<&Context<L::State, L::Queued>> {
        self.peeked.as_ref()?.context.as_ref()
    }

    fn unpeek(&mut self) {
        if let Some(peeked) = self.peeked.take() {
            self.restore(peeked.place, peeked.context);
        }
    }

    fn restore(&mut self, place: Place, context: Option<Context<L::State, L::Queued>>) {
        let parts = &mut self.parts;
        parts.cursor.restore(place);
        if let Some(Context { mode, modes, state, queued }) = context {
            (parts.cursor.modes, parts.state, parts.queued) = (modes, Some(state), queued);
            parts.cursor.scanner.set_mode(L::automaton(&parts.state), mode);
        }
    }

    #[inline(always)]
    fn source(&self) -> Source<'src, L::Input> {
        Source { text: self.input, base: 0, ending: Ending::Final }
    }

    /// Finds a match, or else leaves what `next` is to give in `other`.
    #[inline(never)]
    fn advance(&mut self) -> bool {
        if let Some(peeked) = self.peeked.take() {
            self.parts.cursor.scanner.resume(peeked.suspension);
            return false;
        }
        self.parts
            .advance::<L>(self.source())
            .map_err(|other| self.other = other.item::<L>())
            .is_ok()
    }
}

impl<'src, L: Rules<'src, State: Clone, Queued: Clone>> Lexer<'src, L> {
    /// The next item, without consuming it.
    #[inline]
    pub fn peek(&mut self) -> Option<&Item<'src, L>> {
        if self.peeked.is_none() {
            let place = self.parts.cursor.place();
            let context = (L::HANDLES || L::MODES).then(|| self.context());
            self.other = self.next();
            self.peeked =
                Some(Peeked { suspension: self.parts.cursor.scanner.suspend(), place, context });
        }
        self.other.as_ref()
    }

    /// The point before the next item. It copies the modes and the state, and no input or tokens.
    pub fn checkpoint(&self) -> Checkpoint<'src, L> {
        let context = self.context_before_peek().cloned().unwrap_or_else(|| self.context());
        Checkpoint { place: self.place(), context }
    }

    fn context(&self) -> Context<L::State, L::Queued> {
        let Parts { cursor, queued, .. } = &self.parts;
        let (mode, modes) = (cursor.scanner.mode(), cursor.modes.clone());
        Context { mode, modes, state: self.parts.state().clone(), queued: Clone::clone(queued) }
    }
}

impl<'src, L: Rules<'src>> Iterator for Lexer<'src, L> {
    type Item = Item<'src, L>;

    // Small enough for callers and their adapters to inline, which keeps the item in registers.
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let found = match self.parts.cursor.queued() {
                Some(found) => found,
                None if self.advance() => self.parts.cursor.found(),
                None => return self.other.take(),
            };
            if let Some(item) = self.parts.act::<L>(self.source(), found) {
                return Some(item);
            }
        }
    }
}

impl<'src, L: Rules<'src>> FusedIterator for Lexer<'src, L> {}

/// The clone lexes a peeked token again, so the error type need not be `Clone`.
impl<'src, L: Rules<'src, State: Clone, Queued: Clone>> Clone for Lexer<'src, L> {
    fn clone(&self) -> Self {
        // Copying the scanners' buffers would cost more than filling them again.
        let checkpoint = self.checkpoint();
        let mut clone = Self::start(self.input, checkpoint.context.state.clone());
        clone.rewind(checkpoint);
        clone
    }
}

impl<'src, L: Rules<'src, State: Clone, Queued: Clone>> Clone for Checkpoint<'src, L> {
    fn clone(&self) -> Self {
        Self { place: self.place, context: self.context.clone() }
    }
}

impl<'src, L: Rules<'src>> fmt::Debug for Lexer<'src, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Lexer").field("offset", &self.offset()).finish_non_exhaustive()
    }
}

impl<'src, L: Rules<'src>> fmt::Debug for Checkpoint<'src, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.place.position;
        formatter.debug_struct("Checkpoint").field("offset", &offset).finish_non_exhaustive()
    }
}
