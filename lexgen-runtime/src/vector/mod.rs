//! The loops that look at many bytes at once. [`crate::format::run_tables`] describes their tables.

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

mod runs;

#[cfg(all(test, unix, not(feature = "forbid-unsafe")))]
#[allow(unsafe_code)]
mod tests;

pub use crate::format::{Escapes, RUN_CELLS, run_tables};
pub use processor::{HAS_WIDE, detect, first_of, leaving, leaving_blanks, leaving_wide, widely};
pub use runs::Runs;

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
