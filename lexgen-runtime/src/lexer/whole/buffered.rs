//! Looking any number of items ahead.

use alloc::collections::VecDeque;
use core::iter::FusedIterator;
use core::ops::{DerefMut, Range};

use crate::{Error, Lexer, Rules};

/// A lexer that keeps the items it has looked ahead at. `lexer.buffered()` makes one.
///
/// Looking ahead really advances the lexer
/// inside: a change of its mode or state only applies to items that have not been looked at.
///
/// ```
/// lexgen_tdfa::lexer! { Marks -> &'static str; "*" => "star", mode Quoted { "*" => "text" } }
///
/// let mut items = Marks::new("***").buffered();
/// assert_eq!(items.peek(), Some(&Ok((0, "star", 1))));
/// assert_eq!(items.peek_nth(1), Some(&Ok((1, "star", 2))));
/// assert_eq!(items.get_ref().offset(), 2);
///
/// assert_eq!(items.next(), Some(Ok((0, "star", 1))));
/// assert_eq!((items.span(), items.text(), items.state()), (0..1, "*", &()));
/// *items.state_mut() = ();
///
/// items.get_mut().goto(MarksMode::Quoted);
/// let tokens: Vec<_> = items.flatten().map(|(_, token, _)| token).collect();
/// assert_eq!(tokens, ["star", "text"]);
/// ```
#[derive(Clone, Debug)]
pub struct Buffered<L: Iterator> {
    lexer: L,
    ahead: VecDeque<L::Item>,
    /// That of the last item given.
    span: Range<usize>,
}

/// An item of a lexer.
pub trait Spanned {
    fn span(&self) -> Range<usize>;
}

impl<T, E> Spanned for Result<(usize, T, usize), Error<E>> {
    #[inline(always)]
    fn span(&self) -> Range<usize> {
        self.as_ref().map_or_else(Error::span, |&(start, _, end)| start..end)
    }
}

impl<'src, L: Rules<'src> + FusedIterator + DerefMut<Target = Lexer<'src, L>>> Buffered<L> {
    #[doc(hidden)]
    pub fn start(lexer: L) -> Self {
        Self { span: lexer.span(), lexer, ahead: VecDeque::new() }
    }

    /// The byte offsets of the last item that `next` gave. The span is empty once there are no more.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The text of that item.
    pub fn text(&self) -> &'src L::Input {
        self.lexer.text_in(self.span())
    }

    /// The lexer's `type State`, after the last item that has been looked at.
    pub fn state<'a>(&'a self) -> &'a L::State
    where
        'src: 'a,
    {
        self.lexer.state()
    }

    /// The same, to change it.
    pub fn state_mut<'a>(&'a mut self) -> &'a mut L::State
    where
        'src: 'a,
    {
        self.lexer.state_mut()
    }
}

impl<L: FusedIterator> Buffered<L> {
    /// The next item, without consuming it.
    #[inline]
    pub fn peek(&mut self) -> Option<&L::Item> {
        self.peek_nth(0)
    }

    /// The item after `n` others, without consuming any. 0 is the next item.
    #[inline(never)]
    pub fn peek_nth(&mut self, n: usize) -> Option<&L::Item> {
        while self.ahead.len() <= n {
            self.ahead.push_back(self.lexer.next()?);
        }
        self.ahead.get(n)
    }

    /// The lexer, which is after the last item that has been looked at.
    pub fn get_ref(&self) -> &L {
        &self.lexer
    }

    /// The same, to change its mode or state.
    pub fn get_mut(&mut self) -> &mut L {
        &mut self.lexer
    }
}

impl<L: FusedIterator<Item: Spanned>> Iterator for Buffered<L> {
    type Item = L::Item;

    #[inline]
    fn next(&mut self) -> Option<L::Item> {
        /// All callers share this, as in `token::next`.
        #[inline]
        fn next_item<L: Iterator<Item: Spanned>>(it: &mut Buffered<L>) -> Option<L::Item> {
            let item = it.ahead.pop_front().or_else(|| it.lexer.next());
            it.span = item.as_ref().map_or(it.span.end..it.span.end, Spanned::span);
            item
        }
        let next_item: fn(_) -> _ = next_item::<L>;
        next_item(self)
    }
}

impl<L: FusedIterator<Item: Spanned>> FusedIterator for Buffered<L> {}
