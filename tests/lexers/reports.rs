//! `lex.report`: errors beside a token.

use lexgen_tdfa::{ErrorKind, lexer};

use crate::show;

macro_rules! strings {
    ($name:ident $(<$src:lifetime>)? -> $token:ty) => {
        lexer! {
            $name $(<$src>)? -> $token;
            type Error = &'static str;
            "'" body @ r"[^'\n]*" closer @ "'"? => |lex| {
                let start = lex.span().start + 1;
                body.match_indices('\\').for_each(|(at, _)| lex.report(start + at..start + at + 1, "bad escape"));
                if closer.is_empty() { lex.report(lex.span(), "never closed"); }
                body.into()
            }
            "#" => |lex| { lex.report(lex.span(), "skipped"); continue }
            "!" => |lex| { lex.report(lex.span(), "first"); return Err("second") }
            r"\s" => skip,
        }
    };
}

strings!(Owned -> String);
strings!(Borrowed<'src> -> &'src str);

const TEXT: &str = "'a\\b\\' # ! 'ok' 'open\n''";
const ITEMS: &str = r"error 2..3, error 4..5, a\\b\\ 0..6, error 7..8, error 9..10, error 9..10, ok 11..15, error 16..21, open 16..21,  22..24";

#[test]
fn reports_come_before_their_token() {
    assert_eq!(show(Owned::new(TEXT)), ITEMS);
    let kinds: Vec<_> = Owned::new(TEXT).filter_map(Result::err).map(|it| it.into_kind()).collect();
    let wanted = ["bad escape", "bad escape", "skipped", "first", "second", "never closed"];
    assert_eq!(kinds, wanted.map(ErrorKind::Action));
}

#[test]
fn every_way_to_lex_gives_them() {
    let text = TEXT.repeat(50);
    let wanted: Vec<_> = std::iter::from_fn({
        let mut lexer = Owned::new(&text);
        move || lexer.next()
    })
    .collect();
    let mut folded = Vec::new();
    Owned::new(&text).for_each(|item| folded.push(item));
    assert_eq!(folded, wanted);
    assert_eq!(Owned::new(&text).collect::<Vec<_>>(), wanted);
    assert_eq!(Owned::new(&text).buffered().collect::<Vec<_>>(), wanted);
    assert_eq!(Owned::from_reader(text.as_bytes()).collect::<Vec<_>>(), wanted);
    let mut list = Owned::token_list(&text[1..]);
    list.edit(&text, 0..0, 1).unwrap();
    assert_eq!(list.iter().collect::<Vec<_>>(), wanted);
}

#[test]
fn so_does_a_stream_of_tokens_that_borrow() {
    let (mut stream, mut items) = (Borrowed::stream(), Vec::new());
    for byte in TEXT.bytes() {
        stream.feed([byte]);
        items.extend(stream.next_with(|item| show([item].into_iter())));
    }
    stream.finish();
    items.extend(std::iter::from_fn(|| stream.next_with(|item| show([item].into_iter()))));
    assert_eq!(items.join(", "), ITEMS);
}

#[test]
fn a_rewind_or_a_clone_between_them_loses_none() {
    let wanted: Vec<_> = Owned::new(TEXT).collect();
    let mut lexer = Owned::new(TEXT);
    for index in 0..wanted.len() {
        assert_eq!(lexer.clone().collect::<Vec<_>>(), wanted[index..]);
        let checkpoint = lexer.checkpoint();
        lexer.nth(2);
        lexer.rewind(checkpoint);
        assert_eq!(lexer.next().as_ref(), Some(&wanted[index]));
    }
}
