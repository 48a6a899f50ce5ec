//! The top of the mode stack, in as few bits as the lexer's modes need.

use crate::format::ModeId;

/// How many modes a stack may hold, until the program sets another limit.
pub const DEPTH_LIMIT: usize = if cfg!(feature = "alloc") { 1024 } else { 32 };

/// How many bytes the slots of a lexer take, if its modes are numbered in so many bits.
///
/// With an allocator, four fill what would be padding, and deeper modes go to the heap.
pub const fn slot_bytes(bits: usize) -> usize {
    if cfg!(feature = "alloc") { 4 } else { DEPTH_LIMIT * bits / 8 }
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
}

/// Slots of `BITS` bits, which are at most 10, so that no slot touches three bytes.
#[derive(Clone, Copy, Debug)]
pub struct Packed<const BITS: usize, const BYTES: usize>([u8; BYTES]);

impl<const BITS: usize, const BYTES: usize> Slots for Packed<BITS, BYTES> {
    const MAIN: Self = Self([0; BYTES]);
    const CAPACITY: u8 = if BITS == 0 { u8::MAX } else { (8 * BYTES / BITS - 1) as u8 };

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
}
