//! Small texts that samples and the witnesses of `diff` are made from.

use lexgen_runtime::format::Neighbor;

/// A text that ends as `behind` says.
pub fn before(behind: Neighbor) -> Vec<u8> {
    ["", "\n", "\r", "a", "é", " "][behind as usize].into()
}

/// Where symbols are bytes, an input can end inside a character. Tells whether it is now UTF-8.
pub fn complete(input: &mut Vec<u8>) -> bool {
    while str::from_utf8(input).is_err_and(|error| error.error_len().is_none()) {
        input.push(if input.last() == Some(&0xED) || input.last() == Some(&0xF4) {
            0x80
        } else {
            0xA0
        });
    }
    str::from_utf8(input).is_ok()
}
