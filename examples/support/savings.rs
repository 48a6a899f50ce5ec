//! Checks that a lexer gives the same tokens however a file is saved, and however it is read.

use std::fmt::Debug;

use lexgen_tdfa::{Error, Locator};

/// `text` with each line end, with and without a last one, and with and without a byte order mark.
pub fn all(text: &str) -> Vec<String> {
    let lines: Vec<&str> = text.lines().collect();
    let ends = ["\n", "\r\n", "\r"].map(|end| [lines.join(end) + end, lines.join(end)]);
    ends.concat().into_iter().flat_map(|text| [format!("\u{FEFF}{text}"), text]).collect()
}

/// A token with its text, in words that do not depend on the line ends. One that is only line ends may be missing
/// its last, and so lie elsewhere.
pub fn describe<T: Debug, E: Debug>(
    text: &str,
    item: Result<(usize, T, usize), Error<E>>,
) -> String {
    let (start, token, end) = item.unwrap();
    let own = text[start..end].trim_start_matches('\u{FEFF}').trim_end_matches(['\r', '\n']);
    let place = (!own.is_empty()).then(|| Locator::new(text).locate(start).to_string());
    format!("{place:?} {token:?} {own:?}").replace(r"\r\n", r"\n").replace(r"\r", r"\n")
}

/// Takes a lexer and a text. With `edited`, for tokens that do not borrow, it also edits each form into the next.
macro_rules! check {
    ($lexer:ident, $text:expr $(, $edited:ident)?) => {{
        use $crate::support::savings::{all, describe};
        let forms = all($text);
        let whole = |text: &str| $lexer::new(text).map(|it| describe(text, it)).collect::<Vec<_>>();
        let wanted = whole(&forms[1]);
        assert!(!wanted.is_empty());
        for text in &forms {
            assert_eq!(whole(text), wanted, "{text:?}");
            let (mut stream, mut streamed) = ($lexer::stream(), Vec::new());
            for byte in text.bytes().map(Some).chain([None]) {
                match byte {
                    Some(byte) => stream.feed([byte]),
                    None => stream.finish(),
                }
                streamed.extend(std::iter::from_fn(|| stream.next_with(|it| describe(text, it))));
            }
            assert_eq!(streamed, wanted, "streamed: {text:?}");
        }
        $(for [old, new] in forms.windows(2).map(|it| [&it[0], &it[1]]) {
            let common = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
                pairs.take_while(|it| it.0 == it.1).map(|it| it.0.len_utf8()).sum()
            };
            let start = common(&mut old.chars().zip(new.chars()));
            let kept = common(&mut old[start..].chars().rev().zip(new[start..].chars().rev()));
            let mut $edited = $lexer::token_list(old);
            $edited.edit(new, start..old.len() - kept, new.len() - kept - start).unwrap();
            assert_eq!($edited.iter().map(|it| describe(new, it)).collect::<Vec<_>>(), wanted, "edited: {new:?}");
        })?
    }};
}

pub(crate) use check;
