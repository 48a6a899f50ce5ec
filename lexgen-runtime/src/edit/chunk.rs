//! Some records in a row, packed into 16 bytes each besides the token.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::record::{Extent, Record, Start};
use crate::lexer::Frozen;
use crate::{Item, Streams};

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
enum Entry<L: Streams> {
    /// A token that ends where its record does.
    Token {
        token: L::Token,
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
        let (mut starts, mut extent) = (Vec::new(), Extent::default());
        let pack = |record: Record<L>| {
            extent = extent.then(record.extent);
            Entry::new(record, &mut starts)
        };
        let entries = records.map(pack).collect();
        Self { entries, starts: starts.into(), extent }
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
        let (mut entries, mut starts) = (
            core::mem::take(&mut self.entries).into_vec(),
            core::mem::take(&mut self.starts).into_vec(),
        );
        entries.splice(slots, records.drain(..).map(|record| Entry::new(record, &mut starts)));
        self.extent = entries.iter().map(Entry::extent).fold(Extent::default(), Extent::then);
        (self.entries, self.starts) = (entries.into(), starts.into());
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

    pub(super) fn item_of(&self, slot: usize) -> Option<Item<'static, L>>
    where
        L: Streams<Token: Clone, Error: Clone>,
    {
        match &self.entries[slot] {
            Entry::Token { token, skipped, bytes, .. } => {
                Some(Ok((*skipped as usize, token.clone(), *bytes as usize)))
            }
            Entry::Other(record) => record.item.clone(),
        }
    }
}

impl<L: Streams> Entry<L> {
    fn new(record: Record<L>, starts: &mut Vec<Start<L>>) -> Self {
        let Record { item, start, extent: extent @ Extent { bytes, reach, is_anchored, .. } } =
            record;
        match item {
            Some(Ok((skipped, token, end)))
                if end == bytes && skipped <= end && u32::try_from(bytes.max(reach)).is_ok() =>
            {
                let start = start.map_or(NO_START, |start| {
                    let known = starts.iter().rposition(|other| Frozen::ptr_eq(other, &start));
                    known.unwrap_or_else(|| {
                        starts.push(start);
                        starts.len() - 1
                    }) as u8
                });
                let [skipped, bytes, reach] = [skipped, bytes, reach].map(|it| it as u32);
                Self::Token { token, skipped, bytes, reach, start, is_anchored }
            }
            item => Self::Other(Box::new(Record { item, start, extent })),
        }
    }

    fn extent(&self) -> Extent {
        match *self {
            Self::Token { bytes, reach, is_anchored, .. } => {
                Extent { records: 1, bytes: bytes as usize, reach: reach as usize, is_anchored }
            }
            Self::Other(ref record) => record.extent,
        }
    }
}
