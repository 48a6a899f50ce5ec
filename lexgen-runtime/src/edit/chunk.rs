//! Some records in a row, packed into 16 bytes each besides the token.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::record::{Borrowed, Extent, Own, Record, Start};
use crate::lexer::Frozen;
use crate::{Item, Rules, Streams};

/// The most records in a chunk. Hardly any has fewer than half as many.
pub(super) const CAPACITY: usize = 64;
const NO_START: u8 = u8::MAX;

/// A leaf's worth of records.
pub(super) struct Chunk<L: Streams> {
    entries: Box<[Entry<L>]>,
    /// Each once.
    starts: Box<[Start<L>]>,
    pub(super) extent: Extent,
}

/// A record. Nearly all are small enough to need no box.
pub(super) enum Entry<L: Streams> {
    /// A token that ends where its record does.
    Token {
        token: <Own<L> as Rules<'static>>::Token,
        skipped: u32,
        bytes: u32,
        reach: u32,
        start: u8,
        is_anchored: bool,
    },
    Other(Box<Record<L>>),
}

impl<L: Streams> Chunk<L> {
    pub(super) fn new(records: impl Iterator<Item = Record<L>>) -> Self {
        let mut packer = Packer::new(Vec::new(), Vec::new());
        records.for_each(|record| packer.add(record));
        packer.finish()
    }

    /// Puts `records` in the stead of the entries in `slots`, unless that would make it too full or too empty.
    pub(super) fn splice(&mut self, slots: Range<usize>, records: &mut Vec<Record<L>>) -> bool {
        let count = self.entries.len() - slots.len() + records.len();
        // Starts that are no longer used stay, until there are too many.
        if !(CAPACITY / 2..=CAPACITY).contains(&count)
            || self.starts.len() + records.len() > CAPACITY
        {
            return false;
        }
        let mut packer = Packer::new(
            core::mem::take(&mut self.entries).into(),
            core::mem::take(&mut self.starts).into(),
        );
        let later = packer.entries.split_off(slots.end);
        packer.entries.truncate(slots.start);
        records.drain(..).for_each(|record| packer.add(record));
        packer.entries.extend(later);
        packer.extent =
            packer.entries.iter().map(Entry::extent).fold(Extent::default(), Extent::then);
        *self = packer.finish();
        true
    }

    pub(super) fn into_records(self) -> impl Iterator<Item = Record<L>> {
        self.entries.into_vec().into_iter().map(move |entry| match (entry.extent(), entry) {
            (extent, Entry::Token { token, skipped, start, .. }) => Record {
                item: Some(Ok((skipped as usize, token, extent.bytes))),
                start: self.starts.get(usize::from(start)).cloned(),
                extent,
            },
            (_, Entry::Other(record)) => *record,
        })
    }

    pub(super) fn extent_of(&self, slot: usize) -> Extent {
        self.entries[slot].extent()
    }

    pub(super) fn start_of(&self, slot: usize) -> Option<&Start<L>> {
        match &self.entries[slot] {
            Entry::Token { start, .. } => self.starts.get(usize::from(*start)),
            Entry::Other(record) => record.start.as_ref(),
        }
    }

    pub(super) fn item_of(&self, slot: usize) -> Option<Borrowed<'_, L>> {
        match &self.entries[slot] {
            Entry::Token { token, skipped, bytes, .. } => {
                Some(Ok((*skipped as usize, token, *bytes as usize)))
            }
            Entry::Other(record) => {
                let item = record.item.as_ref()?.as_ref();
                Some(
                    item.map(|(start, token, end)| (*start, token, *end))
                        .map_err(|error| error.map(|it| it)),
                )
            }
        }
    }
}

impl<L: Streams<Token: Clone, Error: Clone>> Clone for Chunk<L> {
    fn clone(&self) -> Self {
        let entries = self.entries.iter().map(|entry| match *entry {
            Entry::Token { ref token, skipped, bytes, reach, start, is_anchored } => {
                Entry::Token { token: token.clone(), skipped, bytes, reach, start, is_anchored }
            }
            Entry::Other(ref record) => Entry::Other(record.clone()),
        });
        Self { entries: entries.collect(), starts: self.starts.clone(), extent: self.extent }
    }
}

/// A chunk that is being filled.
pub(super) struct Packer<L: Streams> {
    entries: Vec<Entry<L>>,
    starts: Vec<Start<L>>,
    extent: Extent,
}

impl<L: Streams> Packer<L> {
    #[inline]
    pub(super) fn new(entries: Vec<Entry<L>>, starts: Vec<Start<L>>) -> Self {
        Self { entries, starts, extent: Extent::default() }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// What stands for `start` in an entry.
    #[inline(always)]
    pub(super) fn number(&mut self, start: Option<&Start<L>>) -> u8 {
        let Some(start) = start else { return NO_START };
        let known = self.starts.iter().rposition(|other| Frozen::ptr_eq(other, start));
        known.unwrap_or_else(|| {
            self.starts.push(start.clone());
            self.starts.len() - 1
        }) as u8
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: Option<Item<'static, L>>, start: u8, extent: Extent) {
        let Extent { bytes, reach, is_anchored, .. } = extent;
        self.extent = self.extent.then(extent);
        match item {
            Some(Ok((skipped, token, end)))
                if end == bytes && skipped <= end && u32::try_from(reach).is_ok() =>
            {
                let (skipped, bytes, reach) = (skipped as u32, bytes as u32, reach as u32);
                self.entries.push(Entry::Token {
                    token,
                    skipped,
                    bytes,
                    reach,
                    start,
                    is_anchored,
                });
            }
            item => {
                crate::seldom();
                let start = self.starts.get(usize::from(start)).cloned();
                self.entries.push(Entry::Other(Box::new(Record { item, start, extent })));
            }
        }
    }

    fn add(&mut self, Record { item, start, extent }: Record<L>) {
        let start = self.number(start.as_ref());
        self.push(item, start, extent);
    }

    #[inline]
    pub(super) fn finish(self) -> Chunk<L> {
        Chunk { entries: self.entries.into(), starts: self.starts.into(), extent: self.extent }
    }
}

impl<L: Streams> Entry<L> {
    fn extent(&self) -> Extent {
        match *self {
            Self::Token { skipped, bytes, reach, is_anchored, .. } => Extent::new(
                skipped as usize..bytes as usize,
                bytes as usize,
                reach as usize,
                is_anchored,
            ),
            Self::Other(ref record) => record.extent,
        }
    }
}
