//! Symbols and assertions, straight from the input.

use crate::grammar::{Look, Symbols};

pub(super) fn character_at(input: &[u8], position: usize) -> Option<char> {
    input[position..input.len().min(position + 4)].utf8_chunks().next()?.valid().chars().next()
}

fn character_before(input: &[u8], position: usize) -> Option<char> {
    let fits = |width: usize| {
        character_at(input, position.checked_sub(width)?).filter(|it| it.len_utf8() == width)
    };
    (1..=4).find_map(fits)
}

/// The length of the member of `symbols` at `position`.
pub(super) fn read(symbols: &Symbols, input: &[u8], position: usize) -> Option<usize> {
    match symbols.raw {
        true => input.get(position).filter(|&&byte| symbols.contains(byte.into())).map(|_| 1),
        false => character_at(input, position)
            .filter(|&it| symbols.contains(it.into()))
            .map(char::len_utf8),
    }
}

pub(super) fn holds(look: Look, input: &[u8], position: usize) -> bool {
    let (before, after) = (character_before(input, position), character_at(input, position));
    let (first, last) = (position == 0, position == input.len());
    let inside_crlf = (before, after) == (Some('\r'), Some('\n'));
    let is_unicode = regex_syntax::hir::LookSet::singleton(look).contains_word_unicode();
    let is_word = |side: Option<char>| {
        side.is_some_and(|it| (is_unicode || it.is_ascii()) && regex_syntax::is_word_character(it))
    };
    let (behind, ahead) = (is_word(before), is_word(after));
    match look {
        Look::Start => first,
        Look::End => last,
        Look::StartLF => first || before == Some('\n'),
        Look::EndLF => last || after == Some('\n'),
        Look::StartCRLF => first || matches!(before, Some('\n' | '\r')) && !inside_crlf,
        Look::EndCRLF => last || matches!(after, Some('\n' | '\r')) && !inside_crlf,
        Look::WordAscii | Look::WordUnicode => behind != ahead,
        Look::WordAsciiNegate | Look::WordUnicodeNegate => behind == ahead,
        Look::WordStartAscii | Look::WordStartUnicode => !behind && ahead,
        Look::WordEndAscii | Look::WordEndUnicode => behind && !ahead,
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !behind,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !ahead,
    }
}
