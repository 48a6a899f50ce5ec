//! The chunks in order, as a treap: a search tree that random priorities keep balanced.
//!
//! Each node has the [`Extent`] of all below it. So finding a record by its index, its offset or its
//! reach takes a logarithm, and no offset is stored that an edit would have to change.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::chunk::{CAPACITY, Chunk};
use super::record::{Extent, Record, Start};
use crate::{Streams, self_check};

/// All the records of a list. The last stands for the end.
pub(super) struct Tree<L: Streams> {
    root: Link<L>,
    /// The last priority given.
    random: u64,
}

/// A subtree.
type Link<L> = Option<Box<Node<L>>>;

/// A chunk between two subtrees.
struct Node<L: Streams> {
    before: Link<L>,
    chunk: Chunk<L>,
    after: Link<L>,
    extent: Extent,
    /// No lower than those below it.
    priority: u64,
}

/// One record, and the way on to the next.
pub(super) struct Place<'a, L: Streams> {
    tree: &'a Tree<L>,
    pub(super) chunk: &'a Chunk<L>,
    pub(super) slot: usize,
    pub(super) index: usize,
    pub(super) offset: usize,
}

impl<L: Streams> Tree<L> {
    pub(super) fn new() -> Self {
        Self { root: None, random: 0 }
    }

    pub(super) fn extent(&self) -> Extent {
        extent(&self.root)
    }

    pub(super) fn place(&self, index: usize) -> Option<Place<'_, L>> {
        self.find(index, |_, _| true)
    }

    /// The first record from the index `from` on that `test` holds for, given its offset. It must
    /// also hold for every extent that has such a record in it.
    pub(super) fn find(
        &self,
        from: usize,
        test: impl Fn(usize, Extent) -> bool,
    ) -> Option<Place<'_, L>> {
        let test = |passed: Extent, next: Extent| {
            passed.records + next.records > from && test(passed.bytes, next)
        };
        let (chunk, slot, passed) = search(&self.root, Extent::default(), &test)?;
        Some(Place { tree: self, chunk, slot, index: passed.records, offset: passed.bytes })
    }

    /// Puts `records` and then `chunks` in the stead of the records in `range`.
    pub(super) fn replace(
        &mut self,
        range: Range<usize>,
        mut records: Vec<Record<L>>,
        chunks: Vec<Chunk<L>>,
    ) {
        // Most edits stay within one chunk, which is twice as quick to mend.
        if chunks.is_empty() && splice_in_chunk(&mut self.root, range.clone(), &mut records) {
            return;
        }
        // Enough neighbors come along that the new chunks are at least half full.
        let (before, rest) =
            split(self.root.take(), range.start.saturating_sub(CAPACITY / 2), false);
        let (start, end) =
            (range.start - extent(&before).records, range.end - extent(&before).records);
        let (first, rest) = split(rest, start, true);
        let (inside, rest) = split(rest, end.saturating_sub(extent(&first).records), false);
        let end = end - extent(&inside).records;
        let (last, after) = split(rest, (end + 1).saturating_sub(extent(&first).records), true);
        let mut kept = Vec::new();
        [first, last].into_iter().for_each(|link| gather(link, &mut kept));
        let mut later = kept.split_off(end);
        kept.truncate(start);
        kept.append(&mut records);
        if chunks.is_empty() {
            kept.append(&mut later);
        }
        self.root = before;
        packed(kept).chain(chunks).chain(packed(later)).for_each(|chunk| self.push(chunk));
        self.root = join(self.root.take(), after);
    }

    pub(super) fn push(&mut self, chunk: Chunk<L>) {
        // Knuth's linear congruential generator. Its high bits, which decide, are good.
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        self_check::count_steps(chunk.extent.records);
        let (extent, priority) = (chunk.extent, self.random);
        self.root = join(
            self.root.take(),
            Some(Box::new(Node { before: None, chunk, after: None, extent, priority })),
        );
    }
}

/// As few chunks as hold `records`, of about one size.
fn packed<L: Streams>(records: Vec<Record<L>>) -> impl Iterator<Item = Chunk<L>> {
    let mut records = records.into_iter();
    (1..=records.len().div_ceil(CAPACITY)).rev().map(move |chunks| {
        let size = records.len() / chunks;
        Chunk::new(records.by_ref().take(size))
    })
}

impl<L: Streams<Token: Clone, Error: Clone>> Clone for Tree<L> {
    fn clone(&self) -> Self {
        Self { root: self.root.clone(), random: self.random }
    }
}

impl<L: Streams<Token: Clone, Error: Clone>> Clone for Node<L> {
    fn clone(&self) -> Self {
        Self {
            before: self.before.clone(),
            chunk: self.chunk.clone(),
            after: self.after.clone(),
            ..*self
        }
    }
}

impl<L: Streams> Clone for Place<'_, L> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'a, L: Streams> Place<'a, L> {
    pub(super) fn start(&self) -> Option<&'a Start<L>> {
        self.chunk.start_of(self.slot)
    }

    pub(super) fn next(&self) -> Option<Self> {
        if self.slot + 1 == self.chunk.extent.records {
            return self.tree.place(self.index + 1);
        }
        let offset = self.offset + self.chunk.extent_of(self.slot).bytes;
        Some(Self { slot: self.slot + 1, index: self.index + 1, offset, ..*self })
    }
}

fn extent<L: Streams>(link: &Link<L>) -> Extent {
    link.as_ref().map_or_else(Extent::default, |node| node.extent)
}

fn measured<L: Streams>(mut node: Box<Node<L>>) -> Link<L> {
    self_check::count_steps(1);
    node.extent = extent(&node.before).then(node.chunk.extent).then(extent(&node.after));
    Some(node)
}

/// `test` gets the extent of all that comes before another. Also gives that for the record found.
fn search<'a, L: Streams>(
    link: &'a Link<L>,
    passed: Extent,
    test: &impl Fn(Extent, Extent) -> bool,
) -> Option<(&'a Chunk<L>, usize, Extent)> {
    self_check::count_steps(1);
    let Node { before, chunk, after, .. } = link.as_deref().filter(|it| test(passed, it.extent))?;
    if let Some(found) = search(before, passed, test) {
        return Some(found);
    }
    let passed = passed.then(extent(before));
    if test(passed, chunk.extent) {
        let mut passed = passed;
        for slot in 0..chunk.extent.records {
            if test(passed, chunk.extent_of(slot)) {
                return Some((chunk, slot, passed));
            }
            passed = passed.then(chunk.extent_of(slot));
        }
    }
    search(after, passed.then(chunk.extent), test)
}

fn splice_in_chunk<L: Streams>(
    link: &mut Link<L>,
    range: Range<usize>,
    records: &mut Vec<Record<L>>,
) -> bool {
    let Some(node) = link else { return false };
    let first = extent(&node.before).records;
    let end = first + node.chunk.extent.records;
    let is_done = if range.start < first {
        range.end <= first && splice_in_chunk(&mut node.before, range, records)
    } else if range.start >= end {
        splice_in_chunk(&mut node.after, range.start - end..range.end - end, records)
    } else {
        range.end <= end && node.chunk.splice(range.start - first..range.end - first, records)
    };
    *link = link.take().and_then(measured);
    is_done
}

/// Cuts after so many `records`. A chunk that this would cut goes to the left if `rounds_up`.
fn split<L: Streams>(link: Link<L>, records: usize, rounds_up: bool) -> (Link<L>, Link<L>) {
    let Some(mut node) = link else { return (None, None) };
    let first = extent(&node.before).records;
    let end = first + node.chunk.extent.records;
    if if rounds_up { first < records } else { end <= records } {
        let (left, right) = split(node.after.take(), records.saturating_sub(end), rounds_up);
        node.after = left;
        (measured(node), right)
    } else {
        let (left, right) = split(node.before.take(), records, rounds_up);
        node.before = right;
        (left, measured(node))
    }
}

fn join<L: Streams>(left: Link<L>, right: Link<L>) -> Link<L> {
    match (left, right) {
        (Some(mut left), Some(right)) if left.priority > right.priority => {
            left.after = join(left.after.take(), Some(right));
            measured(left)
        }
        (left @ Some(_), Some(mut right)) => {
            right.before = join(left, right.before.take());
            measured(right)
        }
        (left, right) => left.or(right),
    }
}

fn gather<L: Streams>(link: Link<L>, records: &mut Vec<Record<L>>) {
    if let Some(node) = link {
        gather(node.before, records);
        records.extend(node.chunk.into_records());
        gather(node.after, records);
    }
}
