//! Finds the closer of an `until` tail: the two-way search of Crochemore and Perrin.
//!
//! It takes linear time and needs no memory, so it works without an allocator. It can stop wherever the text
//! ends, and go on with more.

use core::ops::Range;

use crate::format::LINE_END;
use crate::self_check::count_steps;

/// A closer with more line ends than this has them from a capture. Trying it at each line would not take linear
/// time, so its own only match LF.
const MOST_LINES: usize = 32;

/// Some pieces, as if they were one text, and whether [`LINE_END`] is among them.
#[derive(Clone, Copy)]
pub(crate) struct Closer<'a>(pub &'a [&'a [u8]], pub bool);

/// How far a search has got.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    /// The closer's two parts meet here. The right one is compared first.
    split: usize,
    /// How far to move on if only the left one differs, and how much of the closer is then known to match.
    period: usize,
    overlap: usize,
    /// The closer starts at no earlier place. Its first `known` bytes match at this one.
    place: usize,
    known: usize,
    /// Where the closer has its first [`LINE_END`], if it is tried at each line end of the text.
    line_end: Option<usize>,
}

impl Closer<'_> {
    #[inline]
    pub(crate) fn length(self) -> usize {
        self.0.iter().map(|piece| piece.len()).sum()
    }

    #[inline]
    fn at(self, index: usize) -> u8 {
        match self.as_written(index) {
            LINE_END if self.1 => b'\n',
            byte => byte,
        }
    }

    #[inline]
    fn as_written(self, mut index: usize) -> u8 {
        count_steps(1);
        for piece in self.0 {
            match piece.get(index) {
                Some(&byte) => return byte,
                None => index -= piece.len(),
            }
        }
        crate::impossible()
    }

    /// Where the suffix starts that sorts last, with each byte changed by `flip`, and that suffix's period.
    #[inline]
    fn last_suffix(self, flip: u8) -> (usize, usize) {
        let (mut best, mut rival, mut equal, mut period, length) = (0, 1, 0, 1, self.length());
        while rival + equal < length {
            let (ours, theirs) = (self.at(best + equal) ^ flip, self.at(rival + equal) ^ flip);
            (best, rival, equal, period) = match ours.cmp(&theirs) {
                core::cmp::Ordering::Less => (rival, rival + 1, 0, 1),
                core::cmp::Ordering::Greater => {
                    (best, rival + equal + 1, 0, rival + equal + 1 - best)
                }
                _ if equal + 1 == period => (best, rival + period, 0, period),
                _ => (best, rival, equal + 1, period),
            };
        }
        (best, period)
    }
}

impl Search {
    #[inline]
    pub(crate) fn new(closer: Closer<'_>) -> Self {
        let (length, (split, period)) =
            (closer.length(), closer.last_suffix(0).max(closer.last_suffix(0xFF)));
        let (period, overlap) =
            match (0..split).all(|index| closer.at(index) == closer.at(index + period)) {
                true => (period, length.saturating_sub(period)),
                false => (split.max(length - split) + 1, 0),
            };
        let lines = || (0..length).filter(|&index| matches!(closer.at(index), b'\n' | b'\r'));
        let line_end = match closer.1 && lines().count() <= MOST_LINES {
            true => lines().find(|&index| closer.as_written(index) == LINE_END),
            false => None,
        };
        Self { split, period, overlap, place: 0, known: 0, line_end }
    }

    /// How many bytes are sure to come before the closer. The next text starts after those.
    #[cfg(feature = "alloc")]
    pub(crate) fn release(&mut self) -> usize {
        core::mem::take(&mut self.place)
    }

    /// The place before which the closer does not start.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn place(&self) -> usize {
        self.place
    }

    /// Goes on past the place at which it has found the closer.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn pass_match(&mut self) {
        let (step, known) =
            if self.line_end.is_some() { (1, 0) } else { (self.period, self.overlap) };
        (self.place, self.known) = (self.place + step, known);
    }

    /// Tries the closer at each line end. A try ends within as many lines as the closer has, on either side.
    #[inline]
    fn find_by_lines(
        &mut self,
        closer: Closer<'_>,
        first: usize,
        text: &[u8],
        may_go_on: bool,
    ) -> Option<Range<usize>> {
        let length = closer.length();
        while let Some(rest) = text.get(self.place..).filter(|rest| rest.len() >= length) {
            count_steps(1);
            let is_there = matches!(rest[first], b'\n' | b'\r')
                && (0..first).rev().all(|index| closer.at(index) == rest[index]);
            let mut end = is_there.then_some(first);
            for index in first..length {
                let Some(next) = end else { break };
                end = match (closer.as_written(index), &rest[next..]) {
                    (_, []) => return None,
                    (LINE_END, [b'\r']) if may_go_on => return None,
                    (LINE_END, [b'\r', b'\n', ..]) => Some(next + 2),
                    (LINE_END, [b'\r' | b'\n', ..]) => Some(next + 1),
                    (wanted, [byte, ..]) => (wanted == *byte).then_some(next + 1),
                };
            }
            if let Some(end) = end {
                return Some(self.place..self.place + end);
            }
            self.place += 1;
        }
        None
    }

    /// Where the closer first stands in `text`, which starts with that of any earlier call.
    #[inline]
    pub(crate) fn find(
        &mut self,
        closer: Closer<'_>,
        text: &[u8],
        may_go_on: bool,
    ) -> Option<Range<usize>> {
        if let (true, Some(first)) = (closer.1, self.line_end) {
            return self.find_by_lines(closer, first, text, may_go_on);
        }
        let length = closer.length();
        while let Some(rest) = text.get(self.place..).filter(|rest| rest.len() >= length) {
            let differs = |&index: &usize| closer.at(index) != rest[index];
            let step;
            (step, self.known) = match (self.split.max(self.known)..length).find(differs) {
                Some(index) if index == self.split => (
                    1 + distance_to(
                        closer.at(index),
                        &rest[index + 1..=rest.len() - length + index],
                    ),
                    0,
                ),
                Some(index) => (index + 1 - self.split, 0),
                None if (self.known..self.split).any(|index| differs(&index)) => {
                    (self.period, self.overlap)
                }
                None => return Some(self.place..self.place + length),
            };
            self.place += step;
        }
        None
    }
}

/// How many bytes of `text` come before `wanted`. The optimizer compares each block at once.
#[inline]
fn distance_to(wanted: u8, text: &[u8]) -> usize {
    const BLOCK: usize = 16;
    let lacks = |block: &&[u8]| block.iter().fold(true, |lacks, &byte| lacks & (byte != wanted));
    let passed = BLOCK * text.chunks_exact(BLOCK).take_while(lacks).count();
    let distance = passed + text[passed..].iter().take_while(|&&byte| byte != wanted).count();
    count_steps(distance);
    distance
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::{Closer, Search};

    fn words(longest: u32, letters: usize) -> impl Iterator<Item = Vec<u8>> {
        let word = move |length, number: usize| {
            (0..length).map(|it| (number / letters.pow(it) % letters) as u8).collect()
        };
        (0..=longest).flat_map(move |length| {
            (0..letters.pow(length)).map(move |number| word(length, number))
        })
    }

    #[test]
    fn every_short_closer_is_found_first_and_as_soon_as_it_has_come() {
        for (letters, longest) in [(2, 5), (3, 3)] {
            for (closer, text) in words(longest, letters)
                .flat_map(|it| words(2 * longest - 1, letters).map(move |text| (it.clone(), text)))
            {
                let pieces = <[_; 2]>::from(closer.split_at(closer.len() / 2));
                let mut search = Search::new(Closer(&pieces, false));
                for text in (0..=text.len()).map(|length| &text[..length]) {
                    let wanted = (0..=text.len()).find(|&place| text[place..].starts_with(&closer));
                    assert_eq!(
                        search.find(Closer(&pieces, false), text, true).map(|it| it.start),
                        wanted,
                        "{closer:?} in {text:?}"
                    );
                }
            }
        }
    }
}
