//! What `lex.input()` gives in a stream that has dropped the input's start.
//!
//! The item is then an error. But the action still runs to its end, and must not panic where it indexes that text
//! by a span. So the text at hand gets padding in front.

use crate::Input;
#[cfg(feature = "std")]
use crate::input::sealed::Storage;

/// Up to this much padding is made for each chunk that asks for it. More is only made once.
#[cfg(feature = "std")]
const SMALL: usize = 1 << 20;
#[cfg(feature = "std")]
const LARGEST: usize = 1 << 30;

/// The padded text, once an action has asked for it. Without `std`, a handle could not share it and be `Sync`.
pub(crate) struct Padded<I: Input + ?Sized> {
    #[cfg(feature = "std")]
    text: std::sync::OnceLock<I::Buffer>,
    #[cfg(feature = "std")]
    was_made: bool,
    input: core::marker::PhantomData<fn(&I)>,
}

impl<I: Input + ?Sized> Padded<I> {
    #[cfg(feature = "alloc")]
    pub(crate) fn new() -> Self {
        Self {
            #[cfg(feature = "std")]
            text: std::sync::OnceLock::new(),
            #[cfg(feature = "std")]
            was_made: false,
            input: core::marker::PhantomData,
        }
    }

    /// The text at hand has changed.
    #[cfg(feature = "alloc")]
    pub(crate) fn clear(&mut self) {
        #[cfg(feature = "std")]
        {
            self.was_made |= self.text.take().is_some_and(|it| it.text().raw().len() > SMALL);
        }
    }

    /// `text` at the offset `base`, unless that would cost too much.
    #[cold]
    pub(crate) fn get(&self, _text: &I, _base: usize) -> Option<&I> {
        #[cfg(feature = "std")]
        if _base <= if self.was_made { SMALL } else { LARGEST } {
            return Some(self.text.get_or_init(|| Storage::padded(_text, _base)).text());
        }
        None
    }
}
