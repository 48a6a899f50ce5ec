//! The top of the mode stack, in as few bits as the lexer's modes need.

use crate::format::ModeId;

/// How many modes a stack may hold, until the program sets another limit.
pub const DEPTH_LIMIT: usize =
    if cfg!(feature = "alloc") { crate::format::DEPTH_LIMIT } else { 32 };

/// How many bytes the slots of a lexer take, if its modes are numbered in so many bits.
///
/// With an allocator, these and the `Stalls` fill what would be padding, and deeper modes go to the heap.
pub const fn slot_bytes(bits: usize, can_stall: bool) -> usize {
    if cfg!(feature = "alloc") { 4 - can_stall as usize } else { DEPTH_LIMIT * bits / 8 }
}

/// Counts the matches that have left the lexer where it was, to tell a circle from a way out.
///
/// Closing many modes at one position is a way out, however long. So the count starts again whenever
/// the stack gets lower than it has been there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stalls {
    pub(crate) count: u8,
    /// How far the stack is above its lowest.
    pub(crate) rise: u8,
}

/// Room for some modes. Slot 0 has the present one, and the others are a stack from 1 up.
pub trait Slots: Copy {
    /// All hold `Main`.
    const MAIN: Self;
    /// How many modes fit below the present one.
    const CAPACITY: u8;

    /// The mode in `slot`.
    fn get(&self, slot: usize) -> ModeId;
    /// Puts `mode` in `slot`.
    fn set(&mut self, slot: usize, mode: ModeId);
    /// The stalls at the present position. There are none unless the lexer has room for them.
    fn stalls(&self) -> Stalls;
    /// Keeps `stalls`, if there is room.
    fn set_stalls(&mut self, stalls: Stalls);
}

/// Slots of `BITS` bits, which are at most 10, so that no slot touches three bytes. `STALLS` is 1 for
/// a lexer that can stall, and otherwise 0.
#[derive(Clone, Copy, Debug)]
pub struct PackedModes<const BITS: usize, const BYTES: usize, const STALLS: usize>(
    [u8; BYTES],
    [Stalls; STALLS],
);

impl<const BITS: usize, const BYTES: usize, const STALLS: usize> Slots
    for PackedModes<BITS, BYTES, STALLS>
{
    const MAIN: Self = Self([0; BYTES], [Stalls { count: 0, rise: 0 }; STALLS]);
    const CAPACITY: u8 = match (8 * BYTES).checked_div(BITS) {
        Some(slots) => (slots - 1) as u8,
        None => u8::MAX,
    };

    #[inline(always)]
    fn get(&self, slot: usize) -> ModeId {
        if BITS == 0 {
            return ModeId(0);
        }
        let (byte, shift) = (slot * BITS / 8, slot * BITS % 8);
        let next = if shift + BITS > 8 { self.0[byte + 1] as u16 } else { 0 };
        ModeId((self.0[byte] as u16 | next << 8) >> shift & ((1 << BITS) - 1))
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, mode: ModeId) {
        if BITS == 0 {
            return;
        }
        let (byte, shift) = (slot * BITS / 8, slot * BITS % 8);
        let (others, bits) = (!(((1u16 << BITS) - 1) << shift), mode.0 << shift);
        self.0[byte] = self.0[byte] & others as u8 | bits as u8;
        if shift + BITS > 8 {
            self.0[byte + 1] = self.0[byte + 1] & (others >> 8) as u8 | (bits >> 8) as u8;
        }
    }

    #[inline(always)]
    fn stalls(&self) -> Stalls {
        if STALLS == 0 { Stalls { count: 0, rise: 0 } } else { self.1[0] }
    }

    #[inline(always)]
    fn set_stalls(&mut self, stalls: Stalls) {
        self.1 = [stalls; STALLS];
    }
}
