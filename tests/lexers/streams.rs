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
fn a_token_with_invalid_utf8_is_one_error_item_and_offsets_hold() {
    let pieces = || Pieces(vec![Ok(b"ab\xC3"), Ok(b"(c \"d\xFF"), Ok(b" x\"e \xE2\x82")]);
    assert_eq!(
        show(Words::from_reader(pieces())),
        "ab 0..2, error 2..3, c 4..5, error 6..12, e 12..13, error 14..15, error 15..16, end 16..16"
    );
    let messages: Vec<String> = Words::from_reader(pieces())
        .filter_map(|item| Some(item.err()?.kind().to_string()))
        .collect();
    assert_eq!(
        messages.iter().map(|it| &it[..23]).collect::<Vec<_>>(),
        ["C3", "FF", "E2", "82"].map(|byte| format!("0x{byte} is not valid UTF-8"))
    );
}

#[test]
fn a_comment_with_a_latin1_byte_stays_a_comment() {
    lexer! { L -> String; word @ r"\w+" => word.into(), r"\s+|//.*" => skip }
    assert_eq!(
        show(L::from_reader(&b"a // caf\xE9 is not code\nb"[..])),
        "a 0..1, error 2..21, b 22..23"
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
fn a_token_past_the_limit_is_an_error_at_once_and_is_then_passed_in_constant_memory() {
    for (opener, closer) in [("\"", "\""), ("@", "w")] {
        let mut stream = Words::stream();
        stream.set_limit(10_000);
        let long = "a;".as_bytes().chain(opener.as_bytes()).chain(io::repeat(b'@').take(2 << 20));
        let mut reader = Reader::new(stream, long.chain(closer.as_bytes()).chain(&b" z"[..]));
        let error = reader.find_map(Result::err).unwrap();
        assert!(matches!(error.kind(), ErrorKind::TooLong { limit: 10_000, .. }));
        assert!(error.span().start == 2 && error.span().end < 100_000, "{error:?}");
        let rest = || assert_eq!(show(&mut reader), "z 2097157..2097158, end 2097158..2097158");
        assert!(allocation_counter::measure(rest).bytes_max < 1 << 19);
    }
}

#[test]
fn an_action_that_reads_ahead_past_the_limit_ends_the_stream() {
    let mut stream = Words::stream();
    stream.set_limit(100_000);
    let endless = "a;{".as_bytes().chain(io::repeat(b'@'));
    let errors: Vec<_> = Reader::new(stream, endless).filter_map(Result::err).collect();
    assert!(
        matches!(errors[..], [ref error] if matches!(error.kind(), ErrorKind::TooLong { limit: 100_000, .. }) && error.span().start == 2),
        "{errors:?}"
    );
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
fn an_action_that_passes_its_handle_on_runs_at_once_unless_it_asks_to_read_ahead() {
    fn help<'src>(lex: &mut Handle<'_, 'src, Helped<'src>>) -> usize {
        match lex.text() {
            "r" | "w" => lex.remainder().len(),
            "t" => (lex.take(1), 0).1,
            "i" => lex.input().len(),
            text => text.len(),
        }
    }
    lexer! {
        Helped -> usize;
        r"[arti]" => |lex| help(lex),
        #[read_ahead] "w" => |lex| help(lex),
    }
    let mut stream = Helped::stream();
    stream.feed("artiwa");
    let items: Vec<_> = stream.by_ref().collect();
    assert_eq!(show(items.iter().cloned()), "1 0..1, error 1..2, error 2..3, error 3..4");
    for error in items.into_iter().filter_map(Result::err) {
        assert!(
            *error.kind() == ErrorKind::ReadAhead && error.to_string().contains("#[read_ahead]")
        );
    }
    stream.finish();
    assert_eq!(show(stream), "1 4..5, 1 5..6");
    assert_eq!(show(Helped::new("rta")), "2 0..1, 0 1..3");
}

#[test]
fn a_rule_can_opt_out_of_its_lexers_reading_ahead_and_is_held_to_that() {
    fn help<'src>(lex: &mut Handle<'_, 'src, Promises<'src>>) -> usize {
        if lex.text() == "a" { 0 } else { lex.remainder().len() }
    }
    lexer! { #[read_ahead] Promises -> usize; #[no_read_ahead] r"[ar]" => |lex| help(lex), "w" => |lex| help(lex) }
    let mut stream = Promises::stream();
    stream.feed("arw");
    assert_eq!(show(&mut stream), "0 0..1, error 1..2");
    assert_eq!(show(Promises::new("arw")), "0 0..1, error 1..2, 0 2..3");
}

#[test]
fn a_field_with_the_name_of_the_handle_holds_nothing_back() {
    #[derive(Default)]
    struct Counts {
        lex: usize,
        remainder: usize,
    }
    lexer! { L -> usize; type State = Counts; r"[a-z]+\n" => |lex| { lex.state.lex += 1; lex.state.lex + lex.state.remainder } }
    let mut stream = L::stream();
    stream.feed("ping\n");
    assert_eq!(show(stream), "1 0..5");
}

#[test]
fn the_input_and_the_remainder_are_whole_or_too_long() {
    fn shown<'src>(lex: &mut Handle<'_, 'src, Helped<'src>>) -> String {
        format!("{} {}", &lex.input()[lex.span()], lex.input().lines().count())
    }
    lexer! { #[read_ahead] Helped -> String; "!" => |lex| shown(lex), r"[a-z]+\n" => skip }
    lexer! { Comment -> Option<usize>; "/*" => |lex| lex.remainder().find("*/").inspect(|n| lex.take(n + 2)), _ => skip }
    let text = "abcdef\n".repeat(20_000) + "!";
    assert_eq!(show(Helped::from_reader(text.as_bytes())), "! 20001 140000..140001");
    let (mut helped, mut comment) = (Helped::stream(), Comment::stream());
    helped.set_limit(1_000);
    comment.set_limit(1_000);
    let long = format!("/*{text}*/");
    let errors = [
        Reader::new(helped, text.as_bytes()).next().unwrap().unwrap_err(),
        Reader::new(comment, long.as_bytes()).next().unwrap().unwrap_err(),
    ];
    assert!(errors.iter().all(|it| matches!(it.kind(), ErrorKind::TooLong { .. })), "{errors:?}");
}

#[test]
fn streams_lists_and_snapshots_can_be_held_across_an_await() {
    lexer! { Borrowing<'src> -> &'src str; word @ r"\w+" => word }
    fn finish(task: impl Future<Output = usize> + Send + 'static) -> std::task::Poll<usize> {
        std::pin::pin!(task).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()))
    }
    let task = async {
        let (stream, reader) = (Words::stream(), Words::from_reader(&b"a"[..]));
        let (list, snapshot) = (Words::token_list("a"), Words::new("").snapshot());
        let (borrowing, other) = (Borrowing::stream(), Borrowing::new("").snapshot());
        std::future::ready(()).await;
        let resumed =
            Words::resume("a", &snapshot).count() + Borrowing::resume("a", &other).count();
        stream.count() + reader.count() + list.len() + borrowing.offset() + resumed
    };
    assert_eq!(finish(task), std::task::Poll::Ready(7));
}

#[test]
fn ten_times_the_invalid_utf8_takes_at_most_eleven_times_the_steps() {
    // Both take large reads, which a reader checks once more.
    let [few, many] = [4_000, 40_000].map(|words| {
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
fn kept_text_with_bytes_that_are_not_utf8_is_one_error() {
    lexer! { L -> String; r"[^;]" => more, ";" => |lex| lex.text().into() }
    assert_eq!(
        show(L::from_reader(&b"a\xFF\xE2\x82a;a;\xFF"[..])),
        "error 0..6, a; 6..8, error 8..9"
    );
}
