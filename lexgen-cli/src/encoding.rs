//! Tells UTF-16 and UTF-32 from UTF-8, by a text's first bytes.

use lexgen_runtime::format::BYTE_ORDER_MARK;

/// So many bytes always decide.
pub const ENOUGH: usize = 64;

/// What some first bytes show.
pub enum Guess {
    /// UTF-8, or a code page.
    Narrow,
    /// With the name that `iconv` has for it.
    Wide(&'static str),
    /// More bytes are needed.
    Open,
}

const MARKS: [(&[u8], &str); 4] = [
    (b"\xFF\xFE\0\0", "UTF-32"),
    (b"\0\0\xFE\xFF", "UTF-32"),
    (b"\xFF\xFE", "UTF-16"),
    (b"\xFE\xFF", "UTF-16"),
];

/// Without a mark: each encoding's name, and the most that each byte of a unit is in plain text.
/// NUL is UTF-8 too, as between the names of `find -print0`, so every unit has to fit.
const UNITS: [(&str, &[u8]); 4] = [
    ("UTF-32LE", &[0xFF, 0xFF, 1, 0]),
    ("UTF-32BE", &[0, 1, 0xFF, 0xFF]),
    ("UTF-16LE", &[0xFF, 6]),
    ("UTF-16BE", &[6, 0xFF]),
];

pub fn guess(head: &[u8], has_ended: bool) -> Guess {
    let is_short = |whole: &[u8]| !has_ended && head.len() < whole.len() && whole.starts_with(head);
    if is_short(BYTE_ORDER_MARK) || MARKS.iter().any(|(mark, _)| is_short(mark)) {
        return Guess::Open;
    } else if let Some((_, name)) = MARKS.iter().find(|(mark, _)| head.starts_with(mark)) {
        return Guess::Wide(name);
    }
    let head = &head[..head.len().min(ENOUGH)];
    let fits = |most: &[u8]| {
        let is_character =
            |unit: &[u8]| unit.len() < most.len() || unit.iter().any(|&byte| byte > 6);
        head.iter().zip(most.iter().cycle()).all(|(byte, most)| byte <= most)
            && head.chunks(most.len()).all(is_character)
    };
    let mut possible = UNITS.iter().filter(|(_, most)| fits(most));
    if !has_ended && head.len() < ENOUGH {
        return possible.next().map_or(Guess::Narrow, |_| Guess::Open);
    }
    let whole = possible.find(|(_, most)| head.len() >= 4 && head.len().is_multiple_of(most.len()));
    whole.map_or(Guess::Narrow, |(name, _)| Guess::Wide(name))
}
