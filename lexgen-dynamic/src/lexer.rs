//! What the builder makes.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::{Deref, DerefMut, Range};
use std::sync::{Arc, OnceLock};

use lexgen_runtime::format::{Automaton, ModeId};
use lexgen_runtime::lexer::{Detached, Resumes};
use lexgen_runtime::{Error, Lists, Snapshot, Stream, Streams, TokenList};

use super::interpret::{self, Program, Scanners};
use crate::{Compiled, interpreted_rules};
use lexgen_core::grammar::Capture;
use lexgen_core::syntax::Spec;

/// A lexer built at run time. It is `Send` and `Sync`, and cheap to clone.
///
/// All that it makes borrows it.
///
/// ```
/// use lexgen_tdfa::dynamic::{Builder, Numbered, Rule, WithText};
/// use lexgen_tdfa::{Stream, TokenList};
///
/// let lexer = Builder::new().rule(Rule::literal("(").push("Inner")).mode("Inner").rule(Rule::fallback()).build()?;
/// assert!(!lexer.is_simulated());
///
/// let mut tokens = lexer.tokens("(");
/// tokens.next();
/// assert_eq!(lexer.resume("a", &tokens.snapshot()).mode(), lexer.mode("Inner").unwrap());
///
/// let mut stream: Stream<WithText> = lexer.stream();
/// stream.feed("(");
/// assert_eq!(stream.next_with(|item| item.unwrap().1.rule()), Some(0));
///
/// let list: TokenList<Numbered> = lexer.token_list_from(|offset| &b"(ab"[offset..]);
/// assert_eq!(list.get(1), Some(Ok((1, 1, 3))));
/// # Ok::<(), lexgen_tdfa::dynamic::BuildError>(())
/// ```
///
/// For an example that goes line by line, see [For a highlighter](index.html#for-a-highlighter).
#[derive(Clone)]
pub struct Lexer(Arc<Inner>);

struct Inner {
    compiled: Compiled,
    /// If a rule has `\z`: the rules, and once a line has been asked for, their tables for that.
    for_lines: Option<(Spec, OnceLock<Option<Compiled>>)>,
}

/// The items of one input, in the shape that a generated lexer gives them.
///
/// It dereferences to a [`lexgen_runtime::Lexer`], which has the mode stack, `seek`, `peek` and `snapshot`.
///
/// For an example, see [`Lexer`].
#[derive(Clone)]
pub struct Tokens<'lexer, 'src>(lexgen_runtime::Lexer<'src, WithText<'lexer>>);

/// The kind of lexer that gives a [`Token`]. It only stands in types, such as `Stream<WithText<'lexer>>`.
///
/// For an example, see [`Lexer`].
#[derive(Debug)]
pub struct WithText<'lexer>(std::marker::PhantomData<&'lexer ()>);

/// The kind of lexer whose tokens are the numbers of their rules, which a [`TokenList`] can hold.
///
/// For an example, see [`Lexer`].
#[derive(Debug)]
pub struct Numbered<'lexer>(std::marker::PhantomData<&'lexer ()>);

/// One of a lexer's modes, from [`Lexer::mode`]. It means nothing to another lexer.
///
/// For an example, see [`Lexer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mode(ModeId);

/// A rule that matched, and what it captured.
///
/// ```
/// use lexgen_tdfa::dynamic::{Builder, Rule};
///
/// let lexer = Builder::new().rule(Rule::regex("(?<start>a|ab)b?!").posix()).build()?;
/// let (_, token, _) = lexer.tokens("ab!").next().unwrap()?;
/// assert_eq!((token.rule(), token.text(), token.capture("start")), (0, "ab!", Some("ab")));
/// assert!(token.captures().eq([("start", 0..2, "ab")]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Token<'lexer, 'src> {
    inner: interpret::Token<'src, str>,
    captures: &'lexer [Capture],
}

interpreted_rules!(<'t, 'src> WithText<'t>, str, Mode, Token<'t, 'src>, Automaton<'t>, |step| {
    let captures = &step.state().compiled.grammar.rules[step.rule().index()].captures;
    interpret::act(step, |inner| Token { inner, captures })
}, |rule, text| Token { inner: interpret::Token { rule, text, captures: Vec::new() }, captures: &[] });

interpreted_rules!(<'t, 'src> Numbered<'t>, str, Mode, usize, Automaton<'t>, |step| interpret::act(step, |token| token.rule.index()), |rule, _| rule.index());

impl Streams for WithText<'_> {
    type At<'a> = Self;
}

impl Streams for Numbered<'_> {
    type At<'a> = Self;
}

impl Detached<'_> for WithText<'_> {
    type Static = Self;
}

impl lexgen_runtime::lexer::Mode for Mode {
    fn id(self) -> ModeId {
        self.0
    }

    fn from_id(id: ModeId) -> Self {
        Self(id)
    }
}

impl Lexer {
    /// `compiled` has been made from `spec`.
    pub(super) fn new(compiled: Compiled, spec: &Spec) -> Self {
        let for_lines = compiled.differs_in_lines().then(|| (spec.clone(), OnceLock::new()));
        Self(Arc::new(Inner { compiled, for_lines }))
    }

    #[inline]
    fn program(&self) -> Program<'_> {
        self.0.compiled.program(Scanners::Both)
    }

    /// Lexes `input`, from mode `Main`.
    #[inline]
    pub fn tokens<'lexer, 'src>(&'lexer self, input: &'src str) -> Tokens<'lexer, 'src> {
        Tokens(lexgen_runtime::Lexer::start(input, self.program()))
    }

    /// The mode with this name, for `goto` and `push`.
    pub fn mode(&self, name: &str) -> Option<Mode> {
        self.0
            .compiled
            .grammar
            .modes
            .iter()
            .position(|mode| mode.name == name)
            .map(|index| Mode(ModeId::new(index)))
    }

    /// Lexes `input`, from the modes of a `snapshot` that was taken of this lexer.
    pub fn resume<'lexer, 'src>(
        &'lexer self,
        input: &'src str,
        snapshot: &Snapshot<WithText<'lexer>>,
    ) -> Tokens<'lexer, 'src> {
        let mut lexer = snapshot.resume(input);
        *lexer.state_mut() = self.program();
        Tokens(lexer)
    }

    /// The same for one `line` of a longer text, with its line end. `index` counts lines from 0.
    pub fn resume_line<'lexer, 'src>(
        &'lexer self,
        line: &'src str,
        index: usize,
        snapshot: &Snapshot<WithText<'lexer>>,
    ) -> Tokens<'lexer, 'src> {
        let Tokens(mut lexer) = self.resume(line, snapshot);
        let Inner { compiled, for_lines } = &*self.0;
        if let Some(tables) = for_lines
            .as_ref()
            .and_then(|(spec, made)| made.get_or_init(|| compiled.for_lines(spec)).as_ref())
        {
            let program = lexer.state_mut();
            (program.tables, program.automaton) = (tables, tables.automaton());
        }
        Tokens(lexer.into_line(index))
    }

    /// A lexer to feed with chunks. Its tokens borrow, so take them with `next_with`.
    pub fn stream(&self) -> Stream<WithText<'_>> {
        Stream::start(self.program())
    }

    /// All the items of `text`, in a list that can follow its edits. Each token is its rule's number.
    pub fn token_list(&self, text: &str) -> TokenList<Numbered<'_>> {
        Lists::start(text, self.program())
    }

    /// The same for a text in pieces: see [`TokenList::edit_from`].
    pub fn token_list_from<P: AsRef<[u8]>>(
        &self,
        piece: impl FnMut(usize) -> P,
    ) -> TokenList<Numbered<'_>> {
        Lists::start_from(piece, self.program())
    }

    /// Whether it has no tables, and makes its states while lexing, as under `#[engine(nfa)]`.
    pub fn is_simulated(&self) -> bool {
        self.0.compiled.machine.is_none()
    }
}

impl<'lexer, 'src> Iterator for Tokens<'lexer, 'src> {
    type Item = Result<(usize, Token<'lexer, 'src>, usize), Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Iterator::next(&mut self.0)
    }
}

impl FusedIterator for Tokens<'_, '_> {}

impl<'lexer, 'src> Deref for Tokens<'lexer, 'src> {
    type Target = lexgen_runtime::Lexer<'src, WithText<'lexer>>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Tokens<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<'src> Token<'_, 'src> {
    /// The rule's number.
    #[inline]
    pub fn rule(&self) -> usize {
        self.inner.rule.index()
    }

    /// The token's text.
    #[inline]
    pub fn text(&self) -> &'src str {
        self.inner.text
    }

    /// The text of a capture, if it is set. For `name[]`, that of the last iteration.
    pub fn capture(&self, name: &str) -> Option<&'src str> {
        self.captures().filter(|capture| capture.0 == name).last().map(|(_, _, text)| text)
    }

    /// The name, span and text of each capture that is set, and of each iteration of a `name[]`.
    pub fn captures(&self) -> impl Iterator<Item = (&str, Range<usize>, &'src str)> {
        self.inner
            .captures
            .iter()
            .map(|it| (&*self.captures[it.capture].label.name, it.span.clone(), it.text))
    }
}

impl fmt::Debug for Lexer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Lexer")
            .field(&self.0.compiled.tables(&self.0.compiled.automaton()))
            .finish()
    }
}

impl fmt::Debug for Tokens<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Tokens").field(&self.0).finish()
    }
}

impl fmt::Debug for Token<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let captures: Vec<_> = self.captures().collect();
        out.debug_struct("Token")
            .field("rule", &self.rule())
            .field("text", &self.text())
            .field("captures", &captures)
            .finish()
    }
}
