//! Register values and the operations on them.
//!
//! A value is a position, [`Register::UNSET`], a history, or, while the memo records, a stand-in
//! for what some register held earlier. Positions stay below the top bit, and the rest have it set.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::format::{Edge, Register};

/// Runs an edge's operations.
#[inline(always)]
pub(super) fn execute(
    edge: Edge<'_>,
    position: usize,
    registers: &mut [usize],
    histories: &mut Histories,
) {
    registers[Register::POSITION.index()] = position;
    registers[Register::ZERO.index()] = 0;
    for operation in edge.operations() {
        let target = operation.target.index();
        registers[target] = match registers.get(operation.source.index()) {
            Some(source) => source.wrapping_add_signed(operation.addend as isize),
            None => histories.append(registers[target], position),
        };
    }
}

/// The positions of `name[]` captures, as lists that share their beginnings. A register holds
/// only a list's last link, so a copy takes constant time (Laurikari 2001, §3.3.1).
#[derive(Clone, Debug, Default)]
pub struct Histories {
    #[cfg(feature = "alloc")]
    links: Vec<Link>,
}

#[cfg(feature = "alloc")]
#[derive(Clone, Copy, Debug)]
struct Link {
    /// A list.
    earlier: usize,
    /// A position, or a whole list that goes after `earlier`.
    later: usize,
    /// The value that the list was started from: unset, or a stand-in.
    root: usize,
}

#[cfg(not(feature = "alloc"))]
impl Histories {
    pub(super) fn clear(&mut self) {}

    /// The macro refuses histories without `alloc`.
    fn append(&mut self, _list: usize, _position: usize) -> usize {
        Register::UNSET
    }
}

#[cfg(feature = "alloc")]
impl Histories {
    const FIRST_LINK: usize = 1 << (usize::BITS - 1);

    #[inline]
    pub(super) fn clear(&mut self) {
        self.links.clear();
    }

    fn link(&self, value: usize) -> Option<&Link> {
        self.links.get(value.checked_sub(Self::FIRST_LINK)?)
    }

    fn root(&self, value: usize) -> usize {
        self.link(value).map_or(value, |link| link.root)
    }

    #[inline(never)]
    pub(crate) fn append(&mut self, earlier: usize, later: usize) -> usize {
        self.links.push(Link { earlier, later, root: self.root(earlier) });
        Self::FIRST_LINK + self.links.len() - 1
    }

    /// The positions in `list`, in input order.
    pub fn positions(&self, list: usize) -> Vec<usize> {
        let (mut positions, mut waiting, mut value) = (Vec::new(), Vec::new(), list);
        loop {
            if let Some(link) = self.link(value) {
                waiting.push(link.earlier);
                value = link.later;
                continue;
            }
            if value < Self::FIRST_LINK {
                positions.push(value);
            }
            let Some(next) = waiting.pop() else { break };
            value = next;
        }
        positions.reverse();
        positions
    }

    /// Stands for the present value of `register`.
    pub(super) fn stand_in(register: usize) -> usize {
        Register::UNSET - 1 - register
    }

    /// `value`, with its stand-in replaced by the value in `registers`.
    pub(super) fn substitute(&mut self, value: usize, registers: &[usize]) -> usize {
        let root = self.root(value);
        match registers.get(Self::stand_in(0).wrapping_sub(root)) {
            None => value,
            Some(&earlier) if root == value => earlier,
            Some(&earlier) => self.append(earlier, value),
        }
    }
}
