//! The iterator that users hold, and that callbacks get.

use core::fmt;
use core::ops::{Deref, DerefMut};

use crate::careful::Memory;
use crate::{Logos, Source};

/// Byte offsets in the source.
///
/// For an example, see [`Lexer`].
pub type Span = core::ops::Range<usize>;

/// Yields the tokens of a source.
///
/// ```
/// # extern crate lexgen_logos as logos;
/// use logos::{Lexer, Logos};
///
/// #[derive(Logos, Debug, PartialEq)]
/// enum Token { #[regex("[a-z]+")] Word }
///
/// fn main() {
///     let mut lexer = Lexer::<Token>::new("one, two");
///     assert_eq!(lexer.next(), Some(Ok(Token::Word)));
///     lexer.bump(1);
///     assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..4, "one,", " two"));
///     assert_eq!(lexer.source(), "one, two");
///
///     // More input could make the word longer.
///     assert_eq!(Lexer::<Token>::new_partial("one").next(), None);
///
///     let mut spanned = Lexer::<Token>::with_extras("one", ()).spanned();
///     assert_eq!(spanned.next(), Some((Ok(Token::Word), 0..3)));
/// }
/// ```
// Side by side, `start` and `end` would be read as one vector, which waits for both stores. A call would lose 3%.
#[repr(C)]
pub struct Lexer<'source, Token: Logos<'source>> {
    pub(crate) end: usize,
    pub(crate) source: &'source Token::Source,
    pub(crate) start: usize,
    pub(crate) memory: Memory,
    pub(crate) is_partial: bool,
    /// Your own data.
    pub extras: Token::Extras,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// A lexer at the start of `source`, with the default extras.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// A lexer at the start of `source`, with these extras.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        lexgen_runtime::vector::detect();
        Self { source, start: 0, end: 0, memory: Memory::new(), is_partial: false, extras }
    }

    /// A lexer of the beginning of some input. It gives `None` at the first item that more input could
    /// change, which is then in its [`remainder`](Self::remainder).
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// As [`new_partial`](Self::new_partial), with these extras.
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { is_partial: true, ..Self::with_extras(source, extras) }
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// An iterator that gives each item with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    #[doc(hidden)]
    #[deprecated = "use `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The span of the last item. In a callback, that is the match.
    #[inline(always)]
    pub fn span(&self) -> Span {
        self.start..self.end
    }

    /// The source at [`span`](Self::span).
    #[inline(always)]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.part(self.span())
    }

    /// The source after [`span`](Self::span).
    #[inline(always)]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.part(self.end..self.source.len())
    }

    #[inline(always)]
    fn part(&self, span: Span) -> <Token::Source as Source>::Slice<'source> {
        let Some(part) = self.source.slice(span) else { lexgen_runtime::impossible() };
        part
    }

    /// Goes on from here with another token type.
    ///
    /// ```
    /// # extern crate lexgen_logos as logos;
    /// use logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// enum Code { #[token("'")] Quote }
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// enum Quoted { #[regex("[^']+")] Text }
    ///
    /// fn main() {
    ///     let mut lexer = Code::lexer("'a'");
    ///     assert_eq!(lexer.next(), Some(Ok(Code::Quote)));
    ///     assert_eq!(lexer.morph::<Quoted>().next(), Some(Ok(Quoted::Text)));
    /// }
    /// ```
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// As [`morph`](Self::morph), with other extras.
    #[inline]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// As [`morph`](Self::morph), with the default extras.
    #[inline]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source, Extras: Default>,
    {
        self.morph_map_extras(|_| Default::default())
    }

    /// As [`morph`](Self::morph), with what `convert` makes of the extras.
    #[inline]
    pub fn morph_map_extras<Token2, F>(self, convert: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        let Self { source, start, end, memory, is_partial, extras } = self;
        Lexer { source, start, end, memory, is_partial, extras: convert(extras) }
    }

    /// Adds the next `bytes` bytes to the span.
    ///
    /// # Panics
    ///
    /// If it would end inside a character, or after the source.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, bytes: usize) {
        let end = self.end.checked_add(bytes).filter(|&end| self.source.is_boundary(end));
        self.end = end.expect(
            "Invalid Lexer bump: the token would end inside a character or after the source",
        );
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        // A `lex` that is written by hand only moves the end.
        if !Token::__LEXGEN_IS_DERIVED {
            self.start = self.end;
        }
        Token::lex(self)
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, all: B, mut add: F) -> B {
        Token::__lexgen_fold(self, all, move |all, item, _| add(all, item))
    }

    #[inline]
    fn collect<B: FromIterator<Self::Item>>(self) -> B {
        Token::__lexgen_collect(self, |item, _| item)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { memory: self.memory.clone_at(self.end), extras: self.extras.clone(), ..*self }
    }
}

impl<'source, Token> fmt::Debug for Lexer<'source, Token>
where
    Token: Logos<'source, Source: fmt::Debug, Extras: fmt::Debug>,
{
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}

/// Yields each item with its span. It dereferences to its [`Lexer`].
///
/// For an example, see [`Lexer`].
pub struct SpannedIter<'source, Token: Logos<'source>>(Lexer<'source, Token>);

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline(always)]
    #[allow(clippy::manual_map, reason = "in a debug build that would be a call")]
    fn next(&mut self) -> Option<Self::Item> {
        match self.0.next() {
            Some(item) => Some((item, self.0.start..self.0.end)),
            None => None,
        }
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, all: B, mut add: F) -> B {
        Token::__lexgen_fold(self.0, all, move |all, item, lexer| add(all, (item, lexer.span())))
    }

    #[inline]
    fn collect<B: FromIterator<Self::Item>>(self) -> B {
        Token::__lexgen_collect(self.0, |item, lexer| (item, lexer.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
