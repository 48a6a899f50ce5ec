//! What a lexer or a stream holds on to, and for how long.

use std::io::{self, Read};

use lexgen_tdfa::{Reader, lexer};

use crate::show;

#[test]
fn the_input_is_free_after_the_last_use() {
    lexer! { L<'s> -> &'s str; word @ r"[a-z]+" => |lex| { lex.queue("end"); word } }
    lexer! { Plain -> u8; r"[a-z]+" => 1 }
    let mut line = String::from("ab");
    let (mut lexer, mut buffered) = (Plain::new(&line), Plain::new(&line).buffered());
    let (checkpoint, mut queuing) = (lexer.checkpoint(), L::new(&line));
    assert!(lexer.peek().is_some() && buffered.peek().is_some() && queuing.next().is_some());
    assert!(format!("{checkpoint:?}").contains("offset: 0"));
    line.clear();
}

macro_rules! both_engines {
    ($($name:ident $(#[$engine:meta])?;)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn text_is_given_once_another_rule_is_sure_to_match() {
                lexer! { $(#[$engine])? L -> &'static str; r"#[0-9]*|<<?|\$[a-z]+;|@(?s:.)?x?" => "mark", _ => "text" }
                for (text, is_sure) in [("ab#", true), ("ab#12", true), ("ab<", true), ("ab@", true), ("ab$x", false), ("ab", false)] {
                    let mut stream = L::stream();
                    stream.feed(text);
                    assert_eq!(stream.next(), is_sure.then_some(Ok((0, "text", 2))), "{text}");
                    stream.finish();
                    assert!(stream.eq(L::new(text).skip(is_sure.into())));
                }
            }

            #[test]
            fn skipped_text_takes_constant_memory() {
                lexer! { $(#[$engine])? L -> u8; "<mark>" => 1, r"\s+" | r"//[^\n]*" | "/*" ~"*/" => skip, _ => skip }
                const SIZE: usize = 400_000;
                for (before, byte, after) in [("", b'x', ""), ("", b' ', ""), ("x//<mark>", b'<', "\n")] {
                    let tail = format!("{after}<mark>");
                    let input = before.as_bytes().chain(io::repeat(byte).take(SIZE as u64)).chain(tail.as_bytes());
                    let mut stream = L::stream();
                    stream.set_limit(100);
                    let end = before.len() + SIZE + tail.len();
                    let lex = || assert!(Reader::new(stream, input).eq([Ok((end - 6, 1, end))]));
                    assert!(allocation_counter::measure(lex).bytes_max < SIZE as u64);
                }
                // A comment that may never be closed is not sure to be skipped.
                let mut stream = L::stream();
                stream.set_limit(100);
                stream.feed(format!("/*{}", "x".repeat(200)));
                assert_eq!(show(stream), "error 0..202");
            }
        }
    )*};
}

both_engines! { tdfa; simulated #[engine(nfa)]; }

#[test]
fn a_comment_whose_start_is_gone_is_skipped_in_any_mode() {
    lexer! { L -> u8; r"#[^\n]*" => skip, r"(?s)." => 1, mode Other { r"(?s)." => 2 } }
    let mut stream = L::stream();
    stream.feed(format!("#{}", "x".repeat(9_999)));
    assert_eq!(stream.next(), None);
    stream.goto(LMode::Other);
    stream.feed("xx\n");
    assert_eq!(show(stream), "2 10002..10003");
}

#[test]
fn a_snapshot_has_the_depth_limit() {
    lexer! { L -> u8; #[push(Main)] "(" => 1 }
    let mut first = L::new("((");
    first.set_depth_limit(2);
    let mut other = L::new("(");
    assert_ne!(first.snapshot(), other.snapshot());
    first.next();
    other.next();
    assert_eq!(
        [&first, &other].map(|it| show(L::resume("(", &it.snapshot()))),
        ["error 0..1", "1 0..1"]
    );
}

#[test]
fn errors_of_reading_and_of_encoding_have_a_place() {
    struct Blocks;
    impl Read for Blocks {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::WouldBlock.into())
        }
    }
    lexer! { L -> (); r"\w+" => () }
    let mut reader = L::from_reader(b"gr\xC3".chain(Blocks));
    let error = reader.next().unwrap().unwrap_err();
    assert_eq!(reader.locate(error.span().start).map(|it| (it.line, it.byte_column)), Some((1, 4)));
    assert_eq!(
        L::from_reader(&b"caf\xE9 "[..]).find_map(Result::err).unwrap().to_string(),
        "at byte 3: 0xE9 is not valid UTF-8; decode the input first, or lex bytes with `type Input = [u8];`"
    );
}
