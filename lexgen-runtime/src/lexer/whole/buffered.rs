//! Looking any number of items ahead.

use alloc::collections::VecDeque;
use core::iter::FusedIterator;

/// A lexer that keeps the items it has looked ahead at. `lexer.buffered()` makes one.
///
/// Each action runs once, and nothing is cloned. In return, looking ahead really advances the lexer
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
/// items.get_mut().goto(MarksMode::Quoted);
/// let tokens: Vec<_> = items.flatten().map(|(_, token, _)| token).collect();
/// assert_eq!(tokens, ["star", "star", "text"]);
/// ```
#[derive(Clone, Debug)]
pub struct Buffered<L: Iterator> {
    lexer: L,
    ahead: VecDeque<L::Item>,
}

impl<L: FusedIterator> Buffered<L> {
    #[doc(hidden)]
    pub fn start(lexer: L) -> Self {
        Self { lexer, ahead: VecDeque::new() }
    }

    /// The next item, without consuming it.
    #[inline]
    pub fn peek(&mut self) -> Option<&L::Item> {
        self.peek_nth(0)
    }

    /// The item after `n` others, without consuming any. 0 is the next item.
    #[inline]
    pub fn peek_nth(&mut self, n: usize) -> Option<&L::Item> {
        if self.ahead.len() <= n {
            self.fill(n);
        }
        self.ahead.get(n)
    }

    #[inline(never)]
    fn fill(&mut self, last: usize) {
        while self.ahead.len() <= last {
            let Some(item) = self.lexer.next() else { return };
            self.ahead.push_back(item);
        }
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

impl<L: FusedIterator> Iterator for Buffered<L> {
    type Item = L::Item;

    #[inline]
    fn next(&mut self) -> Option<L::Item> {
        /// All callers share this copy of the scanner, as in `token::next_shared`.
        #[inline]
        fn next_item<L: Iterator>(lexer: &mut L) -> Option<L::Item> {
            lexer.next()
        }
        let next_item: fn(_) -> _ = next_item::<L>;
        self.ahead.pop_front().or_else(|| next_item(&mut self.lexer))
    }
}

impl<L: FusedIterator> FusedIterator for Buffered<L> {}
