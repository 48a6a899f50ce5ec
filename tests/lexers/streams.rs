use std::io::{self, Read};

use lexgen_runtime::self_check;
use lexgen_tdfa::{ErrorKind, Handle, Reader, lexer};

use crate::show;

lexer! {
    Words -> String;
    name @ r"\w+" / r" *\(" => format!("call {name}"),
    r"\w+" => |lex| lex.text().into(),
    r#""[^"]*""# => "string".into(),
    ";" => |lex| { lex.queue("queued".into()); ";".into() }
    "@" => more,
    r"[ (]" => skip,
    "{" => |lex| { lex.take(lex.remainder().find('}').map_or(lex.remainder().len(), |end| end + 1)); "block".into() }
    eof => "end".into(),
}

/// Gives one piece for each read.
struct Pieces(Vec<io::Result<&'static [u8]>>);

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() { Ok(0) } else { self.0.remove(0)?.read(buffer) }
    }
}

#[test]
fn any_chunking_gives_the_items_of_the_whole_input() {
    let input = "größe  (x; @@变量 \"a🦀\" ? {a;b} f \"open";
    let wanted: Vec<_> = Words::new(input).collect();
    for size in 1..=input.len() {
        let (mut stream, mut items) = (Words::stream(), Vec::new());
        for chunk in input.as_bytes().chunks(size) {
            stream.feed(chunk);
            items.extend(&mut stream);
        }
        assert!(!stream.is_done());
        stream.finish();
        items.extend(&mut stream);
        assert_eq!((&items, stream.is_done()), (&wanted, true), "{size}");
    }
}

#[test]
fn a_token_comes_as_soon_as_it_is_certain() {
    let mut stream = Words::stream();
    for (chunk, wanted) in [
        ("ab", ""),
        (" ", ""),
        ("(", "call ab 0..2"),
        (";", "; 4..5, queued 5..5"),
        ("\"x", ""),
        ("\"", "string 5..8"),
    ] {
        stream.feed(chunk);
        assert_eq!(show(&mut stream), wanted, "after {chunk}");
    }
    lexer! { Open -> (); "a" / r"bc+" => (), "b" => skip }
    let mut stream = Open::stream();
    stream.feed("abc");
    assert_eq!(stream.next(), Some(Ok((0, (), 1))));
    lexer! { #[engine(nfa)] Simulated -> (); ";" => () }
    let mut stream = Simulated::stream();
    stream.feed(";");
    assert_eq!(stream.next(), Some(Ok((0, (), 1))));
}

#[test]
fn tokens_can_borrow_from_the_buffer() {
    lexer! { Borrowing<'src> -> &'src str; word @ r"\w+" => word, " " => continue }
    let mut reader = Borrowing::from_reader(Pieces(vec![Ok(b"a b"), Ok(b"c d")]));
    let words: Vec<String> =
        std::iter::from_fn(|| reader.next_with(|item| item.unwrap().1.to_uppercase())).collect();
    assert_eq!(words, ["A", "BC", "D"]);
}

#[test]
fn invalid_utf8_is_an_error_item_and_offsets_hold() {
    let pieces = || Pieces(vec![Ok(b"ab\xC3"), Ok(b"(c \"d\xFF"), Ok(b"e \xE2\x82")]);
    assert_eq!(
        show(Words::from_reader(pieces())),
        "ab 0..2, error 2..3, c 4..5, error 6..9, e 9..10, error 11..13, end 13..13"
    );
    let messages: Vec<String> = Words::from_reader(pieces())
        .filter_map(|item| Some(item.err()?.kind().to_string()))
        .collect();
    assert_eq!(
        messages.iter().map(|it| &it[..23]).collect::<Vec<_>>(),
        ["0xC3 is not valid UTF-8", "0xFF is not valid UTF-8", "0xE2 is not valid UTF-8"]
    );
}

#[test]
fn interruptions_are_retried_and_would_block_loses_nothing() {
    let fails = |kind| Err(io::Error::new(kind, "the cause"));
    let pieces = vec![
        Ok(&b"a"[..]),
        fails(io::ErrorKind::Interrupted),
        Ok(b"b"),
        fails(io::ErrorKind::WouldBlock),
        Ok(b"c;d"),
        fails(io::ErrorKind::Other),
        Ok(b"e"),
    ];
    let items: Vec<_> = Words::from_reader(Pieces(pieces)).collect();
    assert_eq!(
        show(items.iter().cloned()),
        "error 2..2, abc 0..3, ; 3..4, queued 4..4, error 5..5"
    );
    assert!(
        matches!(items[0].as_ref().unwrap_err().kind(), ErrorKind::Io(error) if error.kind() == io::ErrorKind::WouldBlock)
    );
    assert_eq!(
        items[4].as_ref().unwrap_err().to_string(),
        "at byte 5: cannot read the input: the cause"
    );
}

#[test]
fn a_token_past_the_limit_ends_the_stream_with_an_error() {
    for opener in ["\"", "{", "@"] {
        let mut stream = Words::stream();
        stream.set_limit(100_000);
        let endless = "a;".as_bytes().chain(opener.as_bytes()).chain(io::repeat(b'@'));
        let errors: Vec<_> = Reader::new(stream, endless).filter_map(Result::err).collect();
        assert!(
            matches!(errors[..], [ref error] if matches!(error.kind(), ErrorKind::TooLong { limit: 100_000, .. }) && error.span().start == 2),
            "{errors:?}"
        );
    }
}

#[test]
fn many_tokens_stay_within_a_small_limit_and_are_read_once() {
    let (input, mut stream) = ("word \"text\" f(".repeat(30_000), Words::stream());
    stream.set_limit(100);
    let mut reader = Reader::new(stream, input.as_bytes());
    let (wanted, whole_steps) = self_check::measure(|| Words::new(&input).collect::<Vec<_>>());
    let (items, steps) = self_check::measure(|| reader.by_ref().collect::<Vec<_>>());
    assert_eq!(items, wanted);
    // Each byte is also checked to be UTF-8, and counted for its line.
    assert!(steps < whole_steps + input.len() * 41 / 20, "{steps} and {whole_steps}");
}

#[test]
fn taking_more_than_is_buffered_waits_for_it_or_ends_the_stream() {
    lexer! {
        Blobs -> &'static str;
        length @ r"[0-9]+" ":" => |lex| { lex.take(length.parse().unwrap()); "blob" }
        r"[a-z]+" => "word",
        " " => skip,
    }
    let input = format!("900:{} end", "abc ".repeat(225));
    let streamed = |limit| {
        let (mut stream, mut items) = (Blobs::stream(), Vec::new());
        stream.set_limit(limit);
        for chunk in input.as_bytes().chunks(50) {
            stream.feed(chunk);
            items.extend(&mut stream);
        }
        stream.finish();
        items.extend(stream);
        items
    };
    assert_eq!(show(streamed(1000).into_iter()), "blob 0..904, word 905..908");
    let [Err(error)] = &streamed(800)[..] else { panic!("the payload has been lexed") };
    assert!(matches!(error.kind(), ErrorKind::TooLong { limit: 800, .. }));
}

#[test]
fn a_change_of_mode_applies_to_a_match_that_waits() {
    lexer! {
        Held -> String;
        "<" => |lex| format!("{} left", lex.remainder().len()),
        mode Other { r"[a-z]+" => |lex| lex.text().into() }
    }
    for (input, wanted) in [("<ab", "error 0..1, ab 1..3"), ("<", "error 0..1")] {
        let mut stream = Held::stream();
        stream.feed(input);
        assert_eq!(stream.next(), None);
        stream.goto(HeldMode::Other);
        stream.finish();
        assert_eq!(show(stream), wanted);
    }
}

#[test]
fn an_action_that_does_not_read_ahead_runs_at_once_and_is_held_to_that() {
    fn help<'src>(lex: &mut Handle<'_, 'src, Promises<'src>>) -> usize {
        match lex.text() {
            "r" => lex.remainder().len(),
            "t" => (lex.take(1), 0).1,
            text => text.len(),
        }
    }
    lexer! {
        Promises -> usize;
        #[no_read_ahead] r"[art]" => |lex| help(lex),
        "w" => |lex| help(lex),
    }
    let mut stream = Promises::stream();
    stream.feed("artw");
    assert_eq!(show(&mut stream), "1 0..1, error 1..2, error 2..3");
    let errors: Vec<_> = Promises::new("artw").filter_map(Result::err).collect();
    assert!(errors.len() == 2 && errors.iter().all(|it| *it.kind() == ErrorKind::ReadAhead));
}

#[test]
fn ten_times_the_invalid_utf8_takes_at_most_eleven_times_the_steps() {
    let [few, many] = [1_000, 10_000].map(|words| {
        let latin1 = b"caf\xE9 ".repeat(words);
        let (items, steps) = self_check::measure(|| Words::from_reader(&latin1[..]).count());
        assert_eq!(items, 2 * words + 1);
        steps
    });
    assert!(many <= 11 * few, "{few} and {many}");
}

#[test]
fn a_stream_has_a_mode_stack_and_keeps_the_input_for_an_action_that_names_it() {
    lexer! { L -> usize; "a" => 0, mode Whole { "a" => |lex| lex.input().len() } }
    let mut stream = L::stream();
    assert!(stream.pop().is_err());
    for _ in 0..50 {
        stream.feed("a");
        assert!(stream.next().is_some());
    }
    stream.push(LMode::Whole).unwrap();
    stream.feed("aa");
    assert_eq!(stream.next(), None);
    stream.finish();
    assert_eq!(stream.next(), Some(Ok((50, 52, 51))));
    stream.pop().unwrap();
    assert_eq!(stream.next(), Some(Ok((51, 0, 52))));
}

#[test]
fn in_kept_text_a_byte_that_is_not_utf8_reads_as_a_question_mark() {
    lexer! { L -> String; "a" => more, ";" => |lex| lex.text().into() }
    let tokens: Vec<_> = L::from_reader(&b"a\xFF\xE2\x82a;"[..]).flatten().collect();
    assert_eq!(tokens, [(0, "a???a;".into(), 6)]);
}
