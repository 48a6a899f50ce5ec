//! The values of `name[]` captures.
//!
//! A register holds a position, [`Register::UNSET`], a history, or, while the memo records, a
//! stand-in for what some register held earlier. Positions stay below the top bit, and the rest
//! have it set.

use alloc::vec::Vec;

use crate::format::Register;

/// Lists of positions that share their beginnings. A register holds only a list's last link, so a
/// copy takes constant time (Laurikari 2001, §3.3.1).
#[derive(Clone, Debug, Default)]
pub struct Histories {
    links: Vec<Link>,
    /// How many links the memo's records need.
    kept: usize,
}

/// The end of a list.
#[derive(Clone, Copy, Debug)]
struct Link {
    /// A list.
    earlier: usize,
    /// A position, or a whole list that goes after `earlier`.
    later: usize,
    /// The value that the list was started from: unset, or a stand-in.
    root: usize,
}

impl Histories {
    const FIRST_LINK: usize = 1 << (usize::BITS - 1);

    /// Frees the lists of the last scan.
    pub(super) fn clear(&mut self) {
        self.links.truncate(self.kept);
    }

    /// Whether the last scan has made any.
    #[inline]
    pub(super) fn has_new(&self) -> bool {
        self.links.len() > self.kept
    }

    /// Lets [`clear`](Self::clear) free all lists.
    pub(super) fn keep_none(&mut self) {
        self.kept = 0;
    }

    /// Makes the lists among `values` outlast [`clear`](Self::clear).
    pub(crate) fn keep(&mut self, values: &[usize]) {
        if values.iter().any(|&value| self.link(value).is_some()) {
            self.kept = self.links.len();
        }
    }

    fn link(&self, value: usize) -> Option<&Link> {
        self.links.get(value.checked_sub(Self::FIRST_LINK)?)
    }

    fn root(&self, value: usize) -> usize {
        self.link(value).map_or(value, |link| link.root)
    }

    /// The list `earlier` followed by `later`, which is a position or a list.
    pub fn append(&mut self, earlier: usize, later: usize) -> usize {
        self.links.push(Link { earlier, later, root: self.root(earlier) });
        Self::FIRST_LINK + self.links.len() - 1
    }

    /// Writes each list among `values` to `lists`, as its length and then its positions in input
    /// order, and leaves its place there in its stead.
    pub(super) fn write_out(&self, values: &mut [usize], lists: &mut Vec<usize>) {
        lists.clear();
        for value in values.iter_mut().filter(|value| self.link(**value).is_some()) {
            let (place, mut waiting) = (lists.len(), alloc::vec![*value]);
            lists.push(0);
            while let Some(next) = waiting.pop() {
                match self.link(next) {
                    Some(link) => waiting.extend([link.later, link.earlier]),
                    None if next < Self::FIRST_LINK => lists.push(next),
                    None => {}
                }
            }
            (lists[place], *value) = (lists.len() - place - 1, place);
        }
    }

    /// Moves the positions among `values` back by `length`, or to 0, and unsets the others.
    #[inline]
    pub fn shift(values: &mut [usize], length: usize) {
        for value in values {
            let is_position = *value < Self::FIRST_LINK;
            *value = if is_position { value.saturating_sub(length) } else { Register::UNSET };
        }
    }

    /// The positions of a history, from the `value` of its tag and the `lists` that a scan wrote.
    pub fn positions(lists: &[usize], value: usize) -> &[usize] {
        lists.get(value).map_or(&[], |&length| &lists[value + 1..][..length])
    }

    /// Stands for the present value of `register`.
    #[inline(always)]
    pub(crate) fn stand_in(register: usize) -> usize {
        Register::UNSET - 1 - register
    }

    /// Replaces the stand-ins in `values` by what `registers` hold. Most lexers have no `lists`.
    #[inline(always)]
    pub(crate) fn substitute(
        mut lists: Option<&mut Self>,
        values: &mut [usize],
        registers: &[usize],
    ) {
        for value in values {
            let root = lists.as_ref().map_or(*value, |lists| lists.root(*value));
            match (registers.get(Self::stand_in(0).wrapping_sub(root)), &mut lists) {
                (None, _) => {}
                (Some(&earlier), Some(lists)) if root != *value => {
                    *value = lists.append(earlier, *value);
                }
                (Some(&earlier), _) => *value = earlier,
            }
        }
    }
}
