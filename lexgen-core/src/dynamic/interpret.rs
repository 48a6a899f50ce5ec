//! A lexer whose only action is to name the rule and its captures. It runs on the same scanners,
//! modes and streams as a generated one.

use std::convert::Infallible;
use std::marker::PhantomData;
use std::ops::Range;

use lexgen_runtime::format::{Automaton, ModeId, RuleId};
use lexgen_runtime::lexer::{Outcome, Step};
use lexgen_runtime::scan::Vectors;
use lexgen_runtime::{Error, Input, Lexer, Rules, Stream, Streams};

use crate::Compiled;
use crate::grammar::Lexeme;
use crate::syntax::{Action, Change};
use crate::tnfa::{Anchor, Place, Position};

pub struct Interpreted<'t, I: ?Sized>(PhantomData<&'t I>);

#[derive(Clone, Debug)]
pub struct Program<'t> {
    compiled: &'t Compiled,
    automaton: Automaton<'t>,
}

#[derive(Debug)]
pub struct Token<'src, I: ?Sized> {
    pub rule: RuleId,
    pub text: &'src I,
    /// Those that are set, in the rule's order, with each iteration of a `name[]` in turn.
    pub captures: Vec<Captured<'src, I>>,
}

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
    fn program(&self) -> Program<'_> {
        Program { compiled: self, automaton: self.automaton() }
    }

    /// `I` must be `str` if the grammar's input is.
    pub fn lex<'t, 'src, I: Input + ?Sized>(
        &'t self,
        input: &'src I,
    ) -> Lexer<'src, Interpreted<'t, I>> {
        Lexer::start(input, self.program())
    }

    /// The items of `input` from `start` on. With no `vectors`, only the exact scanner runs.
    /// Gives nothing if `input` or `start` does not suit a `str` lexer.
    pub fn lexemes<'a>(
        &'a self,
        vectors: Option<Vectors>,
        mode: ModeId,
        input: &'a [u8],
        start: usize,
    ) -> Option<Box<dyn Iterator<Item = Lexeme> + 'a>> {
        macro_rules! items {
            ($input:expr) => {{
                let mut lexer = self.lex($input);
                lexer.scanner().use_vectors(vectors);
                lexer.goto(mode);
                lexer.seek(start).ok()?;
                Box::new(lexer.map(|item| split(item).0))
            }};
        }
        Some(if self.grammar.utf8 { items!(str::from_utf8(input).ok()?) } else { items!(input) })
    }

    pub fn stream<I: Input + ?Sized>(&self) -> Stream<Interpreted<'_, I>> {
        Stream::start(self.program())
    }
}

impl<I: Input + ?Sized> Streams for Interpreted<'_, I> {
    type At<'a> = Self;
}

impl<'t, 'src, I: Input + ?Sized> Rules<'src> for Interpreted<'t, I> {
    type Input = I;
    type Token = Token<'src, I>;
    type Error = Infallible;
    type State = Program<'t>;
    type Mode = ModeId;
    type Queued = Infallible;
    type Registers = Vec<usize>;
    const HANDLES: bool = false;
    const MODES: bool = true;

    #[inline(always)]
    fn automaton(state: &Option<Self::State>) -> &Automaton<'_> {
        &state.as_ref().expect("no handle takes the state").automaton
    }

    #[inline]
    fn act(mut step: Step<'_, 'src, Self>) -> Outcome<'src, Self> {
        let (compiled, id) = (step.state().compiled, step.rule());
        let rule = &compiled.grammar.rules[id.index()];
        let has_item = matches!(rule.action, Action::Expression | Action::Closure);
        let captures =
            if has_item && !rule.captures.is_empty() { captures(&mut step) } else { Vec::new() };
        let has_changed = match rule.change {
            Some(Change::Push(mode)) => step.push(mode.0),
            Some(Change::Goto(mode)) => step.goto(mode.0),
            Some(Change::Pop) => step.pop(),
            None => rule.likely_change.is_none() || step.keep_mode(),
        };
        if has_changed && rule.action == Action::More {
            return step.more();
        }
        Ok((has_changed && has_item).then(|| Token {
            rule: id,
            text: step.text(step.span()),
            captures,
        }))
    }
}

fn captures<'src, I: Input + ?Sized>(
    step: &mut Step<'_, 'src, Interpreted<'_, I>>,
) -> Vec<Captured<'src, I>> {
    let layout = &step.state().compiled.nfa.rules[step.rule().index()].layout;
    if layout.has_tags() {
        step.find_tags();
    }
    let position = |Position { anchor, distance }| match anchor {
        Anchor::Start => step.after_start(distance),
        Anchor::End => step.after_end(distance),
        Anchor::Tag(tag) => step.after_tag(tag.index(), distance),
    };
    let mut captures = Vec::with_capacity(layout.places.len());
    for (capture, &place) in layout.places.iter().enumerate() {
        let mut add = |span: Range<usize>| {
            captures.push(Captured { capture, text: step.text(span.clone()), span })
        };
        match place {
            Place::Span(ends) => {
                if let [Some(start), Some(end)] = ends.map(position) {
                    add(start..end);
                }
            }
            Place::History(tag) => {
                step.positions(tag.index()).chunks(2).for_each(|ends| add(ends[0]..ends[1]))
            }
        }
    }
    captures
}
