//! Transitions that write registers.
//!
//! Operations run before their symbol is read, so tags and accepts are delayed by one symbol and
//! can depend on it.

use crate::{Automaton, Cell, NONE, Outcome};

crate::indexes! {
    /// A register of a scan.
    Register(u16);
}

impl Register {
    /// Holds the position while operations run.
    pub const POSITION: Self = Self(0);
    /// Holds 0 while operations run, so that a constant is an addition too.
    pub const ZERO: Self = Self(1);
    /// The rule of the last accept.
    pub const RULE: Self = Self(2);
    /// The token's end. It is tag 0, and the rule's other tags follow it.
    pub const END: Self = Self(3);
    /// How many registers a scan without tags needs.
    pub const RESERVED: usize = Self::END.index() + 1;
    /// As a source: put the position on the target's history.
    pub const APPEND: Self = Self(u16::MAX);
    /// The value of a tag that is not set, and of [`Self::RULE`] before any accept.
    pub const UNSET: usize = usize::MAX;

    /// The position `distance` bytes after a tag of a scan's result, or [`Self::UNSET`] if the tag is.
    #[inline(always)]
    pub fn after_tag(registers: &[usize], tag: usize, distance: isize) -> usize {
        match registers[Self::END.index() + tag] {
            Self::UNSET => Self::UNSET,
            position => position.wrapping_add(distance as usize),
        }
    }
}

/// `target = source + addend`: the one form for setting, clearing and copying, free of branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operation {
    /// The register written.
    pub target: Register,
    /// The register read, or [`Register::APPEND`].
    pub source: Register,
    /// Added with wrapping.
    pub addend: i32,
}

impl Operation {
    /// The words that stand for it.
    pub fn pack(self) -> [u32; 3] {
        [self.target.0.into(), self.source.0.into(), self.addend as u32]
    }
}

/// A transition that accepts, or writes registers, before it goes on.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// What it does afterwards: it reads the symbol, or it stops.
    pub then: Cell,
    /// The [`Outcome`] that it accepts, or [`NONE`].
    pub accepts: u32,
    /// A register that gets the position, after the operations. Most edges need no more than that.
    pub sets: usize,
    /// The index of its first operation.
    pub first: usize,
    /// The index after its last operation.
    pub last: usize,
}

impl Edge {
    /// The words that stand for it.
    pub fn pack(self) -> [u32; 5] {
        [self.then.0, self.accepts, self.sets as u32, self.first as u32, self.last as u32]
    }

    /// What it accepts.
    pub fn outcome(self) -> Option<Outcome> {
        (self.accepts != NONE).then_some(Outcome(self.accepts))
    }
}

impl Automaton<'_> {
    /// The edge that a cell of the kind [`Cell::EDGE`] names.
    #[inline(always)]
    pub fn edge(&self, cell: Cell) -> Edge {
        // A plain index would link a panic message of its own.
        let index = cell.index();
        let [then, accepts, sets, first, last] =
            if index < self.edges.len() { self.edges[index] } else { crate::impossible() };
        Edge {
            then: Cell(then),
            accepts,
            sets: sets as usize,
            first: first as usize,
            last: last as usize,
        }
    }

    /// The operation at `index`.
    #[inline(always)]
    pub fn operation(&self, index: usize) -> Operation {
        let [target, source, addend] = self.operations[index];
        Operation {
            target: Register(target as u16),
            source: Register(source as u16),
            addend: addend as i32,
        }
    }

    /// Writes the registers as `edge` does at `position`. `append` gives a history with the position
    /// put on it, or nothing to give up.
    #[inline(always)]
    pub fn execute(
        &self,
        edge: Edge,
        position: usize,
        registers: &mut [usize],
        mut append: impl FnMut(usize) -> Option<usize>,
    ) -> Option<()> {
        let mut index = edge.first;
        while !matches!(self.operations, []) && index < edge.last {
            registers[Register::POSITION.0 as usize] = position;
            registers[Register::ZERO.0 as usize] = 0;
            let Operation { target, source, addend } = self.operation(index);
            registers[target.0 as usize] = if (source.0 as usize) < registers.len() {
                registers[source.0 as usize].wrapping_add(addend as usize)
            } else {
                append(registers[target.0 as usize])?
            };
            index += 1;
        }
        registers[edge.sets] = position;
        Some(())
    }
}
