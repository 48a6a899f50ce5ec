//! The tokens that the last action queued. The journal of a peek shares their box, to keep a lexer small.
//!
//! No action runs until they have all been given, so they never change. The first checkpoint or clone
//! thus makes one copy, which all later ones share. The lexer that queued them takes no lock.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::pointers::Box;
use crate::lexer::Copier;
#[cfg(feature = "alloc")]
use crate::lexer::Entry;

/// One word, until an action queues a token.
pub struct Queue<Q>(Option<Box<Place<Q>>>);

/// Each until it is taken out.
#[cfg(feature = "alloc")]
type Tokens<Q> = Vec<Option<Q>>;
#[cfg(not(feature = "alloc"))]
type Tokens<Q> = [Option<Q>; 0];

/// Some tokens, and how many of them have been given.
struct Place<Q> {
    /// Empty if this place only has the copy.
    own: Tokens<Q>,
    /// With the way to get a token from it. Only sharing needs `Q: Clone`, so that provides it.
    #[cfg(feature = "std")]
    copy: std::sync::OnceLock<(super::shared::Shared<Tokens<Q>>, Copier<Q>)>,
    /// The index of the next token to give.
    next: usize,
    #[cfg(feature = "alloc")]
    journal: Vec<Entry>,
}

impl<Q> Place<Q> {
    fn new(own: Tokens<Q>, next: usize) -> Self {
        Self {
            own,
            #[cfg(feature = "std")]
            copy: std::sync::OnceLock::new(),
            next,
            #[cfg(feature = "alloc")]
            journal: Vec::new(),
        }
    }
}

impl<Q> Queue<Q> {
    pub(crate) const EMPTY: Self = Self(None);

    /// With `is_first`, the tokens of an earlier action are dropped.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn push(&mut self, is_first: bool, token: Q) {
        let place = self.place();
        if is_first {
            place.own.clear();
            place.next = 0;
            #[cfg(feature = "std")]
            place.copy.take();
        }
        place.own.push(Some(token));
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn place(&mut self) -> &mut Place<Q> {
        self.0.get_or_insert_with(|| Box::new(Place::new(Vec::new(), 0)))
    }

    /// Adds to the journal.
    #[cfg(feature = "alloc")]
    #[inline(never)]
    pub(crate) fn note(&mut self, entry: Entry) {
        self.place().journal.push(entry);
    }

    /// What the actions of the last peek did, unless there has never been any.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn journal(&mut self) -> Option<&mut Vec<Entry>> {
        self.0.as_mut().map(|place| &mut place.journal)
    }

    /// The next token, and whether more follow. With `copy` the token stays, so
    /// that [`step_back`](Self::step_back) can bring it again.
    #[inline]
    pub(crate) fn pop(&mut self, copy: Option<Copier<Q>>) -> Option<(Q, bool)> {
        let place = &mut **self.0.as_mut()?;
        let index = place.next;
        place.next += 1;
        let give = |tokens: &mut Tokens<Q>, copy: Option<Copier<Q>>| {
            let has_more = index + 1 < tokens.len();
            let token = tokens.get_mut(index)?;
            let token = if let Some(copy) = copy { token.as_ref().map(copy) } else { token.take() };
            Some((token?, has_more))
        };
        #[cfg(feature = "std")]
        if place.own.is_empty() {
            crate::seldom();
            let (tokens, copy) = place.copy.get_mut()?;
            return give(&mut tokens.borrow(), Some(*copy));
        }
        give(&mut place.own, copy)
    }

    pub(crate) fn step_back(&mut self) {
        self.0.iter_mut().for_each(|place| place.next -= 1);
    }

    #[cfg(feature = "self-check")]
    pub(crate) fn has_more(&self) -> bool {
        // A place without tokens of its own has the copy, whose length takes a lock.
        self.0.as_ref().is_some_and(|place| place.next < place.own.len() || place.own.is_empty())
    }

    /// The same tokens, at the same place. Without `std` there is no lock, and so a copy each time.
    pub(crate) fn share(&self) -> Self
    where
        Q: Clone,
    {
        Self(self.0.as_ref().map(|place| {
            let own = if cfg!(feature = "std") { Tokens::default() } else { place.own.clone() };
            let other = Place {
                #[cfg(feature = "alloc")]
                journal: place.journal.clone(),
                ..Place::new(own, place.next)
            };
            #[cfg(feature = "std")]
            {
                let first_copy =
                    || (super::shared::Shared::new(place.own.clone()), Q::clone as Copier<Q>);
                let (tokens, copy) = place.copy.get_or_init(first_copy);
                other.copy.get_or_init(|| (tokens.share(Vec::clone), *copy));
            }
            Box::new(other)
        }))
    }
}

impl<Q> Drop for Queue<Q> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(place) = self.0.take() {
            super::pointers::drop_seldom(place);
        }
    }
}
