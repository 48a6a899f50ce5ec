//! What a closure action gets.

use core::fmt;
use core::ops::Range;

use crate::format::BYTE_ORDER_MARK;
use crate::input::sealed::Input;
use crate::lexer::Fault;
use crate::lexer::{Change, Ending, Flags, Given, Mode, Rules, Step};
use core::sync::atomic::{AtomicU8, Ordering};

/// The `lex` of an action `|lex| …`. `L` is the generated lexer type.
///
/// No method panics. A request that cannot be met changes nothing, and the action's item becomes
/// an error that says why.
///
/// This one moves the ends of its tokens:
///
/// ```
/// lexgen_tdfa::lexer! {
///     Shell<'src> -> &'src str;
///     "#" => |lex| {
///         let rest = lex.remainder();
///         lex.take(rest.find('\n').unwrap_or(rest.len()));
///         lex.text()
///     },
///     r"[a-z]+;" => |lex| { lex.give_back(1); lex.text() },
///     ";" => |lex| { lex.queue("end"); &lex.input()[lex.span()] },
///     "-" => |lex| { lex.more(); continue },
/// }
///
/// let tokens: Vec<_> = Shell::new("-v;# hi").flatten().map(|(_, token, _)| token).collect();
/// assert_eq!(tokens, ["-v", ";", "end", "# hi"]);
/// ```
///
/// This one changes the mode:
///
/// ```
/// lexgen_tdfa::lexer! {
///     Nest -> usize;
///     "(" => |lex| { lex.push(lex.mode()); lex.depth() },
///     ")" => |lex| { lex.pop(); lex.depth() },
///     "0" => |lex| { lex.goto(NestMode::Zeros); lex.reread(); continue },
///     mode Zeros { zeros @ "0"+ => zeros.len() }
/// }
///
/// let tokens: Vec<_> = Nest::new("(()0000").flatten().map(|(_, token, _)| token).collect();
/// assert_eq!(tokens, [2, 3, 2, 4]);
/// ```
///
/// For an example with a state, see [Actions](macro.lexer.html#actions).
pub struct Handle<'a, 'src, L: Rules<'src>> {
    /// The lexer's `type State`.
    pub state: L::State,
    step: Step<'a, 'src, L>,
    /// The token may not end before here, or the lexer could stand still.
    shortest: usize,
    has_taken: bool,
    /// What the methods that cannot change the handle have to report. A `Cell` would not be `Sync`.
    notes: AtomicU8,
}

/// The action has tried to read ahead, and may not.
const REFUSED: u8 = 1;
/// The action has asked for all of the input, and a stream does not hold that.
const INCOMPLETE: u8 = 2;
/// The item may depend on all the text after it.
const READ_TO_END: u8 = 4;
/// See [`Reading::is_anchored`](crate::lexer::Reading::is_anchored).
const ANCHORED: u8 = 8;
/// The action has called [`Handle::more`].
const MORE: u8 = 16;
/// It has seen a remainder that a stream has cut off, and has taken none of that. It may have searched in vain.
const CUT_OFF: u8 = 32;
/// It has been given only the text at hand for the input, so spans count from there.
const SHIFTED: u8 = 64;

/// Gives a handle's state back to the cursor, even if the action panics.
struct Loan<'a, 'src, L: Rules<'src>>(Option<Handle<'a, 'src, L>>);

impl<'src, L: Rules<'src>> Drop for Loan<'_, 'src, L> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(Handle { state, step: Step { cursor, .. }, .. }) = self.0.take() {
            cursor.state = Some(state);
        }
    }
}

impl<'src, L: Rules<'src>> Step<'_, 'src, L> {
    /// Runs a closure action. The handle owns the state meanwhile, so that `lex.state` is a plain
    /// field even though a stream's state outlives `'src`.
    #[inline(always)]
    pub fn with_handle(
        self,
        action: impl FnOnce(&mut Handle<'_, 'src, L>) -> Given<'src, L>,
    ) -> Given<'src, L> {
        let Some(state) = self.cursor.state.take() else { crate::impossible() };
        let shortest = if self.cursor.position > self.start { self.start + 1 } else { self.start };
        let mut loan = Loan(Some(Handle {
            state,
            step: self,
            shortest,
            has_taken: false,
            notes: AtomicU8::new(0),
        }));
        let Some(handle) = &mut loan.0 else { crate::impossible() };
        let given = action(handle);
        let notes = *handle.notes.get_mut();
        let step = &mut handle.step;
        if notes & (REFUSED | INCOMPLETE | CUT_OFF) != 0 {
            step.check(Err(if notes & REFUSED != 0 { Fault::ReadAhead } else { Fault::TooLong }));
        }
        if L::KEEPS && notes & MORE != 0 && matches!((&given, &step.fault), (Ok(None), None)) {
            let flags = &mut step.cursor.marks.flags;
            flags.set(Flags::KEEPING, !flags.has(Flags::QUEUED | Flags::ENDED));
        }
        if let Some(reading) = &mut step.reading {
            let reads_all = notes & READ_TO_END != 0;
            reading.extend_to(if reads_all {
                step.source.text.raw().len()
            } else {
                step.cursor.position
            });
            reading.is_anchored |= notes & ANCHORED != 0;
        }
        given
    }
}

impl<'src, L: Rules<'src>> Handle<'_, 'src, L> {
    #[inline(always)]
    fn note(&self, notes: u8) {
        self.notes.store(self.notes.load(Ordering::Relaxed) | notes, Ordering::Relaxed);
    }

    /// Notes what the item depends on, if the caller wants to know.
    #[inline(always)]
    fn depends_on(&self, notes: u8) {
        if self.step.reading.is_some() {
            self.note(notes);
        }
    }

    /// The token's text, without its trailing context and with what `more` kept.
    #[inline(always)]
    pub fn text(&self) -> &'src L::Input {
        self.step.text(self.step.cursor.token_start, self.step.cursor.position)
    }

    /// The token's byte offsets.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.depends_on(ANCHORED);
        let Step { cursor, source, .. } = &self.step;
        let is_shifted = source.base > 0 && self.notes.load(Ordering::Relaxed) & SHIFTED != 0;
        let base = if is_shifted { 0 } else { source.base };
        let start = base + cursor.token_start;
        let has_mark = start == BYTE_ORDER_MARK.len() && cursor.marks.flags.has(Flags::MARK);
        (if has_mark { 0 } else { start })..base + cursor.position
    }

    #[inline(always)]
    fn may_read_ahead(&self) -> bool {
        let rule = self.step.rule;
        if self.step.waiting.is_some() { L::waits(rule) } else { L::reads_ahead(rule) }
    }

    /// The input after the token.
    ///
    /// In a stream, that is all the rest or at least as much as the limit. In the second case the action must
    /// [`take`](Self::take) some of it and leave some, or its item is a `TooLong` error.
    #[inline]
    pub fn remainder(&self) -> &'src L::Input {
        let position = self.step.cursor.position;
        if !self.may_read_ahead() {
            self.note(REFUSED);
            return L::Input::EMPTY;
        } else if self.step.source.ending == Ending::Open && !self.has_taken {
            self.note(CUT_OFF);
        }
        self.depends_on(READ_TO_END);
        self.step.text(position, self.step.source.text.raw().len())
    }

    /// The whole input, into which [`span`](Self::span) points.
    ///
    /// A stream keeps all of its text for such an action, and runs it once the input
    /// has ended. Where the stream does not hold all of it, the item is a `TooLong` error.
    #[inline]
    pub fn input(&self) -> &'src L::Input {
        let source = self.step.source;
        if !self.may_read_ahead() {
            self.note(REFUSED);
        } else if source.base > 0 || source.ending == Ending::Open {
            self.note(INCOMPLETE);
        }
        self.depends_on(READ_TO_END | ANCHORED);
        let Some(padded) = source.padded.filter(|_| source.base > 0) else { return source.text };
        padded.get(source.text, source.base).unwrap_or_else(|| {
            self.note(SHIFTED);
            source.text
        })
    }

    /// Gives the whole match back, to be lexed again in the mode that the action leaves. The item has
    /// an empty span, or that of the text which `more` kept. After `eof`, that mode's `eof` rule runs.
    #[inline]
    pub fn reread(&mut self) {
        if L::MOST_STALLS == 0 {
            // Only a macro that hides the call gets here, and nothing would end a circle.
            self.step.check(Err(Fault::BadPosition));
            return;
        }
        (self.step.cursor.position, self.shortest) = (self.step.start, self.step.start);
        self.step.cursor.marks.flags.set(Flags::ENDED, false);
    }

    /// Keeps the token's text as the start of the next token, as the action `more` does. It only has that effect if
    /// the action then gives no item, by `continue`, and queues none.
    #[inline(always)]
    pub fn more(&mut self) {
        self.note(MORE);
    }

    /// Adds the next `bytes` bytes of the input to the token.
    pub fn take(&mut self, bytes: usize) {
        let (source, position) = (self.step.source, self.step.cursor.position);
        let left = source.text.raw().len() - position;
        let result = match source.ending {
            _ if !self.may_read_ahead() => Err(Fault::ReadAhead),
            // The action has used all that it was shown, so it may have wanted more.
            Ending::Open if bytes > 0 && bytes >= left => Err(Fault::TooLong),
            _ => self.end_at(position.checked_add(bytes)),
        };
        if bytes > 0 {
            self.has_taken = true;
            *self.notes.get_mut() &= !CUT_OFF;
        }
        if let Some(reading) = &mut self.step.reading {
            reading.extend_to(position + bytes.min(left));
        }
        self.step.check(result);
    }

    /// Returns the token's last `bytes` bytes to the input. One character of the match must stay.
    pub fn give_back(&mut self, bytes: usize) {
        let result = self.end_at(self.step.cursor.position.checked_sub(bytes));
        self.step.check(result);
    }

    fn end_at(&mut self, end: Option<usize>) -> Result<(), Fault> {
        let is_good = |&end: &usize| end >= self.shortest && self.step.source.text.can_cut_at(end);
        self.step.cursor.position = end.filter(is_good).ok_or(Fault::BadPosition)?;
        Ok(())
    }

    /// Yields `token` after this action's own item, with an empty span at that item's end.
    /// It cannot borrow from the input, since a stream's buffer may have moved on by then.
    #[cfg(feature = "alloc")]
    pub fn queue(&mut self, token: L::Queued) {
        let cursor = &mut *self.step.cursor;
        cursor.queue.push(!cursor.marks.flags.has(Flags::QUEUED), token);
        cursor.marks.flags.set(Flags::QUEUED, true);
    }

    /// Gives an error item for `span`, before this action's own item. It is for a mistake inside a token that
    /// a parser can still use. `span` has offsets in the input, and must lie within [`span`](Self::span).
    /// The error cannot borrow from the input.
    ///
    /// For an example, see [Recipes](guide/recipes/index.html#a-token-with-a-diagnostic).
    #[cfg(feature = "alloc")]
    pub fn report(&mut self, span: Range<usize>, error: L::Reported) {
        let (own, source) = (self.span(), self.step.source);
        let fits = |offset: usize| {
            (own.start..=own.end).contains(&offset)
                && source.text.can_cut_at(offset.wrapping_sub(source.base))
        };
        if L::REPORTS && span.start <= span.end && fits(span.start) && fits(span.end) {
            self.step.reports.get_or_insert_default().push_back((span, error));
        } else {
            self.step.check(Err(Fault::BadPosition));
        }
    }

    /// The mode in which the next token is lexed. The rule's own attribute has had its effect.
    #[inline(always)]
    pub fn mode(&self) -> L::Mode {
        L::Mode::from_id(self.step.cursor.mode())
    }

    /// How many modes are on the stack, the present one included.
    #[inline]
    pub fn depth(&self) -> usize {
        self.step.cursor.depth()
    }

    /// Enters `mode`, until a pop.
    #[inline(always)]
    pub fn push(&mut self, mode: L::Mode) {
        self.step.change(Change::Push(mode.id()));
    }

    /// Returns to the mode before the last push.
    #[inline(always)]
    pub fn pop(&mut self) {
        self.step.change(Change::Pop);
    }

    /// Replaces the present mode.
    #[inline(always)]
    pub fn goto(&mut self, mode: L::Mode) {
        self.step.change(Change::Goto(mode.id()));
    }
}

impl<'src, L: Rules<'src>> fmt::Debug for Handle<'_, 'src, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Handle").field("span", &self.span()).finish_non_exhaustive()
    }
}
