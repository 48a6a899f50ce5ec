//! The loops that look at many bytes at once.
//!
//! A *run* is a set of bytes on which a state stays put: a name's tail, a string's body, blanks. An
//! *escape* is a pair of bytes that leaves the state and comes straight back, such as `\n` in a string.
//! They are written as four tables of 16 bytes:
//!
//! | Table | Indexed by | Holds |
//! |---|---|---|
//! | 0 | a byte's low half | A bit for each high half below 8 with which that makes a member. |
//! | 1 | its high half | The bits that a member needs: its own below 8, and none or all above. |
//! | 2 | a byte's low half | As table 0, for the second bytes of escapes. |
//! | 3 | a byte's low half | The first byte of escapes. If there are none, an ASCII member with that half, or else a byte with another. |
//!
//! Two shuffles and an AND NOT thus find the bytes that leave the run, a vector at a time.

/// Declares the module `processor`: the file beside the caller's that suits the target, or else `portable.rs`,
/// whose functions each of them has.
macro_rules! for_each_processor {
    () => {
        $crate::vector::for_each_processor! {
            // On x32 the assembly would address through registers whose upper halves are undefined.
            "x86_64.rs" if all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64");
            "aarch64.rs" if all(target_arch = "aarch64", target_feature = "neon", target_endian = "little");
            "wasm32.rs" if all(target_arch = "wasm32", target_feature = "simd128");
        }
    };
    ($($path:literal if $condition:meta;)*) => {
        #[allow(dead_code, reason = "each processor replaces some of it")]
        mod portable;
        // Miri runs neither `cpuid` nor assembly.
        #[cfg(all(not(any(miri, feature = "forbid-unsafe")), any($($condition),*)))]
        $(#[cfg_attr($condition, path = $path)])*
        #[allow(unsafe_code)]
        pub(crate) mod processor;
        #[cfg(any(miri, feature = "forbid-unsafe", not(any($($condition),*))))]
        use portable as processor;
    };
}

pub(crate) use for_each_processor;

for_each_processor!();

#[cfg(all(test, unix, not(feature = "forbid-unsafe")))]
#[allow(unsafe_code)]
mod tests;

pub use processor::{HAS_WIDE, detect, first_of, leaving, leaving_blanks, leaving_wide, widely};

/// How many cells a run's tables fill.
pub const RUN_CELLS: usize = 32;
/// How many bytes [`leaving`] tests at once.
pub const WIDTH: usize = 16;

/// Goes on with the run at `cells[first]` from `position`, and may pass over its escapes. Gives the
/// position of a byte that leaves the run, or else one of the last [`WIDTH`].
#[inline(never)]
pub fn pass_rest(cells: &[u16], first: usize, bytes: &[u8], position: usize) -> usize {
    processor::pass_rest(cells, first, bytes, position)
}

/// Goes on with the run at `cells[first]` from `position`, [`WIDTH`] bytes at a time.
#[inline(never)]
fn pass_narrowly(cells: &[u16], first: usize, bytes: &[u8], mut position: usize) -> usize {
    loop {
        match leaving(cells, first, bytes, position - 1) {
            None => return position,
            Some(0) => position += WIDTH,
            Some(leaving) => return first_of(position, leaving),
        }
    }
}

/// The escapes of a run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Escapes {
    /// Their first byte.
    pub first: u8,
    /// A bit for each ASCII byte that can be the second. The first is not among them.
    pub seconds: u128,
}

/// The tables of a run. Of the bytes above ASCII, `members` must hold all or none of each 16.
pub fn run_tables(members: &[bool; 256], escapes: Escapes) -> [u16; RUN_CELLS] {
    let mut tables = [[0; 16], [0; 16], [0; 16], [escapes.first; 16]];
    for high in 0..8 {
        for low in 0..16 {
            tables[0][low] |= u8::from(members[high << 4 | low]) << high;
            tables[2][low] |= (escapes.seconds >> (high << 4 | low) & 1) as u8 * (1 << high);
        }
        tables[1][high] = 1 << high;
        tables[1][8 + high] = if members[0x80 | high << 4] { 0 } else { 0xFF };
    }
    if escapes.seconds == 0 {
        let member = |low: u8| (low..0x80).step_by(16).find(|&byte| members[usize::from(byte)]);
        tables[3] = core::array::from_fn(|low| member(low as u8).unwrap_or(!low as u8));
    }
    let bytes = tables.as_flattened();
    core::array::from_fn(|index| u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]]))
}
