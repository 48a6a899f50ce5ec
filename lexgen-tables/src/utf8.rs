//! Characters in bytes that need not be UTF-8.

/// Whether `byte` is inside a character.
#[inline(always)]
pub const fn is_continuation(byte: u8) -> bool {
    (byte as i8) < -0x40
}

/// The character that `bytes` starts with, if it starts with valid UTF-8.
pub fn first_character(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// Where the character that holds the last byte of `bytes` starts.
pub fn last_character_start(bytes: &[u8]) -> usize {
    let continuations = bytes.iter().rev().take(3).take_while(|&&byte| is_continuation(byte));
    bytes.len().saturating_sub(continuations.count() + 1)
}
