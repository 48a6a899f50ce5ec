//! A lexer whose only action is to name the rule and its captures. It runs on the same scanners,
//! modes and streams as a generated one.

use std::marker::PhantomData;
use std::ops::Range;

use lexgen_runtime::format::{Automaton, ModeId, Register, RuleId};
use lexgen_runtime::lexer::{self, Given, PackedModes, Step, slot_bytes};
use lexgen_runtime::quick::{HasTables, Reached, Registers, Scan};
use lexgen_runtime::{Error, Input, Lexer, Rules, Sealed as _, Stream, Streams};

use crate::Compiled;
use lexgen_core::grammar::{Lexeme, Rule};
use lexgen_core::pack::Shortcuts;
use lexgen_core::syntax::{Action, Change, Extent, Piece};
use lexgen_core::tnfa::{Anchor, Place, Position};
use lexgen_core::windows::Windows;

const MODE_BITS: usize = lexgen_core::limits::MODES.next_power_of_two().ilog2() as usize;

/// On the stack, unless there are many.
pub enum AnyRegisters {
    Reserved([usize; Register::RESERVED]),
    Few([usize; 16]),
    Many(Vec<usize>),
}

impl Registers for AnyRegisters {
    #[inline(always)]
    fn new(count: usize) -> Self {
        match count {
            ..=Register::RESERVED => Self::Reserved([0; Register::RESERVED]),
            _ if count <= 16 => Self::Few([0; 16]),
            _ => Self::Many(vec![0; count]),
        }
    }

    #[inline(always)]
    fn values(&mut self) -> &mut [usize] {
        match self {
            Self::Reserved(values) => values,
            Self::Few(values) => values,
            Self::Many(values) => values,
        }
    }
}

/// The [`Rules`] of any compiled lexer over the input `I`.
pub struct Interpreted<'t, I: ?Sized>(PhantomData<&'t I>);

/// Such a lexer's state: its tables.
#[derive(Clone, Copy, Debug)]
pub struct Program<'t> {
    #[doc(hidden)]
    pub compiled: &'t Compiled,
    /// The same, but for a lexer of one line.
    #[doc(hidden)]
    pub tables: &'t Compiled,
    #[doc(hidden)]
    pub automaton: Automaton<'t>,
    windows: &'t Windows<'t>,
    /// Whether the quick scanner gets the first try.
    #[doc(hidden)]
    pub is_quick: bool,
}

impl<'t> AsRef<Automaton<'t>> for Program<'t> {
    #[inline(always)]
    fn as_ref(&self) -> &Automaton<'t> {
        &self.automaton
    }
}

impl AsRef<Self> for Program<'_> {
    #[inline(always)]
    fn as_ref(&self) -> &Self {
        self
    }
}

/// This takes the shortcuts and the windows of a generated lexer, so that `verify` and the tests check them.
impl HasTables for Program<'_> {
    #[inline(always)]
    fn automaton(&self) -> &Automaton<'_> {
        &self.automaton
    }

    #[inline(always)]
    fn windows(&self) -> &Windows<'_> {
        self.windows
    }

    #[inline]
    fn take_shortcut(&self, scan: &mut Scan<'_>) -> Option<Reached> {
        let Shortcuts { firsts, legs } = &self.compiled.packed.shortcuts;
        let mut choices = firsts;
        loop {
            let mut legs = choices.iter().map(|leg| &legs[leg.index()]);
            let (leg, next) = legs.find(|(leg, _)| leg.cell == scan.cell)?;
            if let Some(reached) = scan.follow(leg) {
                return Some(reached);
            }
            choices = next;
        }
    }
}

impl PartialEq for Program<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.compiled, other.compiled)
    }
}

impl Eq for Program<'_> {}

impl std::hash::Hash for Program<'_> {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

/// Both give the same items. Tests and `lexgen verify` check that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scanners {
    Both,
    CarefulOnly,
}

impl Scanners {
    pub const ALL: [Self; 2] = [Self::Both, Self::CarefulOnly];
}

/// A match, with the texts of its captures.
#[derive(Debug)]
pub struct Token<'src, I: ?Sized> {
    pub rule: RuleId,
    pub text: &'src I,
    /// Those that are set, in the rule's order, with each iteration of a `name[]` in turn.
    pub captures: Vec<Captured<'src, I>>,
}

/// One value of a capture.
#[derive(Debug)]
pub struct Captured<'src, I: ?Sized> {
    /// The index among the rule's captures.
    pub capture: usize,
    pub span: Range<usize>,
    pub text: &'src I,
}

impl<I: ?Sized> Clone for Token<'_, I> {
    fn clone(&self) -> Self {
        let captures = self.captures.iter().map(|it| Captured { span: it.span.clone(), ..*it });
        Self { captures: captures.collect(), ..*self }
    }
}

/// An item without its borrowed text.
pub fn split<I: ?Sized>(
    item: Result<(usize, Token<'_, I>, usize), Error>,
) -> (Lexeme, Option<Error>) {
    match item {
        Ok((start, token, end)) => {
            let captures = token.captures.into_iter().map(|it| (it.capture, it.span)).collect();
            (Lexeme { rule: Some(token.rule), span: start..end, captures }, None)
        }
        Err(error) => {
            (Lexeme { rule: None, span: error.span(), captures: Vec::new() }, Some(error))
        }
    }
}

impl Compiled {
    pub fn program(&self, scanners: Scanners) -> Program<'_> {
        Program {
            compiled: self,
            tables: self,
            automaton: self.automaton(),
            windows: &Windows::NONE,
            is_quick: scanners == Scanners::Both,
        }
    }

    /// `I` must be `str` if the grammar's input is.
    pub fn lex<'t, 'src, I: Input + ?Sized>(
        &'t self,
        input: &'src I,
    ) -> Lexer<'src, Interpreted<'t, I>> {
        self.lex_with(Scanners::Both, input)
    }

    pub fn lex_with<'t, 'src, I: Input + ?Sized>(
        &'t self,
        scanners: Scanners,
        input: &'src I,
    ) -> Lexer<'src, Interpreted<'t, I>> {
        Lexer::start(input, self.program(scanners))
    }

    /// A lexer whose `fold` and `collect` use `windows`, as those of a generated one do.
    pub fn lex_in_windows<'t, 'src, I: Input + ?Sized>(
        &'t self,
        windows: &'t Windows<'t>,
        input: &'src I,
    ) -> Lexer<'src, Interpreted<'t, I>> {
        Lexer::start(input, Program { windows, ..self.program(Scanners::Both) })
    }

    /// The items of `input` from `start` on.
    /// Gives nothing if `input` or `start` does not suit a `str` lexer.
    pub fn lexemes<'a>(
        &'a self,
        scanners: Scanners,
        mode: ModeId,
        input: &'a [u8],
        start: usize,
    ) -> Option<Box<dyn Iterator<Item = Lexeme> + 'a>> {
        macro_rules! items {
            ($input:expr) => {{
                let mut lexer = self.lex_with(scanners, $input);
                lexer.goto(mode);
                lexer.seek(start).ok()?;
                Box::new(lexer.map(|item| split(item).0))
            }};
        }
        Some(if self.grammar.utf8 {
            items!(std::str::from_utf8(input).ok()?)
        } else {
            items!(input)
        })
    }

    pub fn stream<I: Input + ?Sized>(&self) -> Stream<Interpreted<'_, I>> {
        self.stream_in_windows(&Windows::NONE)
    }

    /// A stream whose `for_each_with` uses `windows`.
    pub fn stream_in_windows<'t, I: Input + ?Sized>(
        &'t self,
        windows: &'t Windows<'t>,
    ) -> Stream<Interpreted<'t, I>> {
        Stream::start(Program { windows, ..self.program(Scanners::Both) })
    }
}

impl<I: Input + ?Sized> Streams for Interpreted<'_, I> {
    type At<'a> = Self;
}

/// The slots for the modes of any lexer.
pub type AnySlots = PackedModes<MODE_BITS, { slot_bytes(MODE_BITS, true) }, 1>;

/// Implements `Rules` for a type whose state is a [`Program`], with its input, mode, token, tables and action.
/// The last closure makes a plain token.
#[macro_export]
#[doc(hidden)]
macro_rules! interpreted_rules {
    (<$t:lifetime, $src:lifetime $(, $parameter:ident: [$($bounds:tt)*])?> $kind:ty, $input:ty, $mode:ty, $token:ty, $tables:ty, |$step:ident| $action:expr $(, |$rule:ident, $text:pat_param| $plain:expr)?) => {
        impl<$t $(, $parameter: $($bounds)*)?> lexgen_runtime::lexer::Erased for $kind {
            type Lasting = Self;
            type Saved = lexgen_runtime::lexer::Saved<
                $crate::interpret::Program<$t>,
                std::convert::Infallible,
                $crate::interpret::AnySlots,
            >;
        }

        impl<$t, $src $(, $parameter: $($bounds)*)?> lexgen_runtime::Rules<$src> for $kind {
            type Input = $input;
            type Token = $token;
            type Error = std::convert::Infallible;
            type State = $crate::interpret::Program<$t>;
            type Mode = $mode;
            type Queued = std::convert::Infallible;
            type Reported = std::convert::Infallible;
            type Tables = $tables;
            type Registers = $crate::interpret::AnyRegisters;
            type Slots = $crate::interpret::AnySlots;
            type Several<T> = ::std::boxed::Box<T>;
            const KEEPS: bool = true;
            const HAS_TAILS: bool = true;
            const MOST_STALLS: u8 = u8::MAX;
            const COPY_STATE: Option<fn(&Self::State) -> Self::State> = Some(Clone::clone);

            fn change(
                state: &Option<Self::State>,
                rule: lexgen_runtime::format::RuleId,
                index: usize,
            ) -> Option<lexgen_runtime::lexer::Change> {
                $crate::interpret::changes(&state.as_ref()?.compiled.grammar.rules[rule.index()]).nth(index)
            }

            fn sequel(
                state: &Option<Self::State>,
                rule: lexgen_runtime::format::RuleId,
            ) -> Option<lexgen_runtime::lexer::Sequel> {
                $crate::interpret::sequel(&state.as_ref()?.compiled.grammar.rules[rule.index()])
            }

            fn most_stalls(state: &Option<Self::State>) -> u8 {
                state.as_ref().map_or(0, |it| it.compiled.most_stalls)
            }

            #[inline(always)]
            fn tables(state: &Option<Self::State>) -> &$tables {
                state.as_ref().unwrap_or_else(|| lexgen_runtime::impossible()).as_ref()
            }

            #[inline(always)]
            fn automaton(state: &Option<Self::State>) -> &lexgen_runtime::format::Automaton<'_> {
                lexgen_runtime::quick::HasTables::automaton(<Self as lexgen_runtime::Rules<$src>>::tables(state))
            }

            #[inline(always)]
            fn is_quick(state: &Option<Self::State>) -> bool {
                state.as_ref().is_some_and(|it| it.is_quick)
            }

            #[inline]
            fn engine(state: &Option<Self::State>) -> Option<lexgen_runtime::scan::NewEngine<'_>> {
                state.as_ref()?.tables.engine()
            }

            $(
                const PLAIN: bool = true;

                #[inline(always)]
                fn plain($rule: lexgen_runtime::format::RuleId, $text: &$src $input) -> (lexgen_runtime::format::RuleId, $token) {
                    ($rule, $plain)
                }
            )?

            #[inline]
            fn act($step: lexgen_runtime::lexer::Step<'_, $src, Self>) -> lexgen_runtime::lexer::Given<$src, Self> {
                $action
            }
        }
    };
}

interpreted_rules!(<'t, 'src, I: [Input + ?Sized]> Interpreted<'t, I>, I, ModeId, Token<'src, I>, Program<'t>, |step| act(step, |token| token));

/// Does what the rule's attribute and action say. `make` gives a token its final form.
/// It is most of a lexer's code, and would keep the path of plain tokens from being inlined.
#[inline(never)]
pub fn act<'t, 'src, L: Rules<'src, State = Program<'t>>>(
    mut step: Step<'_, 'src, L>,
    make: impl FnOnce(Token<'src, L::Input>) -> L::Token,
) -> Given<'src, L> {
    let (compiled, id) = (step.state().compiled, step.rule());
    let rule = &compiled.grammar.rules[id.index()];
    let has_item = matches!(rule.action, Action::Expression | Action::Closure);
    let needs_captures = (has_item || rule.tail.is_some()) && !rule.captures.is_empty();
    let mut captures = if needs_captures { captures(&step) } else { Vec::new() };
    if let Some(tail) = &rule.tail {
        let text = |capture: usize| {
            captures.iter().rfind(|it| it.capture == capture).map_or(&[][..], |it| it.text.raw())
        };
        let found = match &tail.extent {
            Extent::Until(pieces) => {
                let has_lines = compiled.grammar.utf8 && pieces.iter().any(Piece::has_line_end);
                let pieces: Vec<_> = pieces.iter().map(|piece| piece.text(text)).collect();
                match rule.closer {
                    Some(_) => step.until_patterns(&pieces, has_lines),
                    None => step.until(&pieces, has_lines),
                }
            }
            Extent::Take(size) => match size.evaluate(text) {
                Some(size) => step.take(size),
                None => step.refuse_size(),
            },
        };
        let Some(Range { start, end }) = found else { return Ok(None) };
        let (span, text) = (step.base() + start..step.base() + end, step.text(start, end));
        captures.extend(tail.capture.map(|capture| Captured { capture, span, text }));
    }
    let has_changed = changes(rule).all(|change| step.change(change));
    if has_changed && rule.action == Action::More {
        return step.more();
    }
    Ok((has_changed && has_item).then(|| {
        make(Token { rule: id, text: step.text(step.token().start, step.token().end), captures })
    }))
}

#[inline]
pub fn changes(rule: &Rule) -> impl Iterator<Item = lexer::Change> {
    rule.change.iter().chain(&rule.further_changes).map(|&change| match change {
        Change::Push(mode) => lexer::Change::Push(mode),
        Change::Goto(mode) => lexer::Change::Goto(mode),
        Change::Pop => lexer::Change::Pop,
    })
}

pub fn sequel(rule: &Rule) -> Option<lexer::Sequel> {
    let more = (rule.action == Action::More).then_some(lexer::Sequel::More);
    rule.tail.as_ref().map(|_| lexer::Sequel::Tail).or(more)
}

fn captures<'t, 'src, L: Rules<'src, State = Program<'t>>>(
    step: &Step<'_, 'src, L>,
) -> Vec<Captured<'src, L::Input>> {
    let layout = &step.state().compiled.nfa.rules[step.rule().index()].layout;
    let places = step.captures();
    let position = |Position { anchor, distance }| match anchor {
        Anchor::Start => places.after_start(distance),
        Anchor::End => places.after_end(distance),
        Anchor::Tag(tag) => places.after_tag(tag.index(), distance),
    };
    let mut captures = Vec::with_capacity(layout.places.len());
    for (capture, &place) in layout.places.iter().enumerate() {
        let mut add = |start: usize, end: usize| {
            let span = step.base() + start..step.base() + end;
            captures.push(Captured { capture, text: step.text(start, end), span })
        };
        match place {
            Place::Span(ends) => {
                let [start, end] = ends.map(position);
                if start != Register::UNSET && end != Register::UNSET {
                    add(start, end);
                }
            }
            Place::Tail => {}
            Place::History(tag) => {
                step.positions(tag.index()).chunks(2).for_each(|ends| add(ends[0], ends[1]))
            }
        }
    }
    captures
}
