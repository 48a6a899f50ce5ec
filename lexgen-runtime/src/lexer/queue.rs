//! The tokens that the last action queued.
//!
//! No action runs until they have all been given, so they never change. A checkpoint or a clone
//! thus shares them, and only has its own place among them.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::shared::Shared;

pub(super) struct Queue<Q>(Option<Box<Place<Q>>>);

struct Place<Q> {
    batch: Shared<Batch<Q>>,
    /// The index of the next token to give.
    next: usize,
    is_at_start: bool,
}

struct Batch<Q> {
    /// Each with its offset. A sole owner takes them out.
    tokens: Vec<(usize, Option<Q>)>,
    /// How one of several owners gets them. Only sharing needs `Q: Clone`, so that provides it.
    copy: Option<fn(&Q) -> Q>,
}

impl<Q> Queue<Q> {
    pub(super) const EMPTY: Self = Self(None);

    /// With `is_first`, the tokens of an earlier action are dropped.
    pub(super) fn push(&mut self, is_first: bool, offset: usize, token: Q) {
        if let Some(place) = &mut self.0 {
            if let Some(batch) = place.batch.alone() {
                if is_first {
                    batch.tokens.clear();
                    (place.next, place.is_at_start) = (0, false);
                }
                return batch.tokens.push((offset, Some(token)));
            }
        }
        let batch = Batch { tokens: alloc::vec![(offset, Some(token))], copy: None };
        self.0 = Some(Box::new(Place { batch: Shared::new(batch), next: 0, is_at_start: false }));
    }

    /// The next token with its offset, and whether more follow. With `copy` the token stays, so
    /// that [`step_back`](Self::step_back) can bring it again.
    pub(super) fn pop(&mut self, copy: Option<fn(&Q) -> Q>) -> Option<(usize, Q, bool)> {
        let Place { batch, next, is_at_start } = &mut **self.0.as_mut()?;
        let mut give = |batch: &mut Batch<Q>, copy: Option<fn(&Q) -> Q>| {
            *next += 1;
            let has_more = *next < batch.tokens.len();
            let (offset, token) = batch.tokens.get_mut(*next - 1)?;
            let token = copy.and_then(|copy| token.as_ref().map(copy)).or_else(|| token.take());
            Some((if *is_at_start { 0 } else { *offset }, token?, has_more))
        };
        match batch.alone() {
            Some(batch) => give(batch, copy),
            None => {
                let batch = &mut *batch.borrow();
                let copy = batch.copy;
                give(batch, copy)
            }
        }
    }

    pub(super) fn step_back(&mut self) {
        self.0.iter_mut().for_each(|place| place.next -= 1);
    }

    /// Makes the tokens that are left stand at offset 0, for a lexer of another text.
    pub(super) fn move_to_start(&mut self) {
        self.0.iter_mut().for_each(|place| place.is_at_start = true);
    }

    /// The same tokens, at the same place.
    pub(super) fn share(&self) -> Self
    where
        Q: Clone,
    {
        Self(self.0.as_ref().map(|place| {
            let mut batch = place.batch.share(|it| Batch { tokens: it.tokens.clone(), copy: None });
            batch.borrow().copy = Some(Q::clone);
            Box::new(Place { batch, ..**place })
        }))
    }
}

impl<Q> Drop for Queue<Q> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(place) = self.0.take() {
            super::shared::drop_seldom(place);
        }
    }
}
