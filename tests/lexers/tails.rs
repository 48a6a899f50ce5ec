//! `take` and `until`, and raw bytes out of a stream.

use std::io::{BufRead, Read};
use std::sync::atomic::{AtomicUsize, Ordering};

use lexgen_runtime::self_check::measure;
use lexgen_tdfa::{ErrorKind, Reader, lexer};

use crate::show;

macro_rules! both_engines {
    ($($name:ident $(#[$engine:meta])?;)*) => {$(
        lexer! {
            $(#[$engine])?
            $name -> String;
            type Error = std::num::ParseIntError;

            size @ r"[0-9]+" ":" .. body @ take(size.parse()?) => format!("blob {body}"),
            "[" level @ "="* "[" .. body @ until("]" level "]") => format!("text {body}"),
            "--[" level @ "="* "[" .. until("]" level "]") => skip,
            "<" (mark @ r"[a-z]+")? "<" .. until(mark '>') => |lex| lex.text().into(),
            #[push(Inner)] "#" .. take(2) => more,
            " " => skip,
            mode Inner { #[pop] "!" => "kept".into() }
        }
    )*};
}

both_engines! { Tails; Simulated #[engine(nfa)]; }

const CASES: [(&str, &str); 8] = [
    ("3:a b 0:2:é", "blob a b 0..5, blob  6..8, blob é 8..12"),
    ("[==[a]]]=]]==] [[]]", "text a]]]=] 0..14, text  15..19"),
    ("--[=[ ]] ]=]<ab<aab><<>", "<ab<aab> 12..20, <<> 20..23"),
    ("#!!!", "kept 0..4"),
    ("1:é", "error 0..2, error 2..4"),
    ("99999999999999999999:0:", "error 0..21, blob  21..23"),
    (" [=[a]]", "error 1..7"),
    ("5:ab", "error 0..4"),
];

#[test]
fn a_token_goes_on_through_its_tail() {
    for (text, wanted) in CASES {
        assert_eq!([show(Tails::new(text)), show(Simulated::new(text))], [wanted; 2]);
        assert!(Tails::token_list(text).iter().eq(Tails::new(text)));
    }
    let kind = |text| Tails::new(text).next().unwrap().unwrap_err().into_kind();
    assert_eq!(
        ["5:ab", "[[", "1:é"].map(kind),
        [ErrorKind::Unfinished, ErrorKind::Unfinished, ErrorKind::BadPosition]
    );
    assert!(matches!(kind("99999999999999999999:"), ErrorKind::Action(_)));
}

#[test]
fn a_stream_gives_each_item_with_its_last_byte() {
    for (text, _) in CASES {
        let (mut stream, mut items) = (Tails::stream(), Vec::new());
        for (index, byte) in text.bytes().enumerate() {
            stream.feed([byte]);
            for item in &mut stream {
                assert!(item.as_ref().ok().is_none_or(|(_, _, end)| *end == index + 1), "{text}");
                items.push(item);
            }
        }
        stream.finish();
        assert!(items.into_iter().chain(stream).eq(Tails::new(text)), "{text}");
    }
}

#[test]
fn a_size_is_computed_once_and_the_action_runs_once() {
    static RUNS: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];
    lexer! { L -> usize; "a" .. take(5 + RUNS[0].fetch_add(1, Ordering::Relaxed)) => RUNS[1].fetch_add(1, Ordering::Relaxed) }
    let mut stream = L::stream();
    let items: Vec<_> =
        "a12345".bytes().filter_map(|byte| (stream.feed([byte]), stream.next()).1).collect();
    assert_eq!(
        (items, RUNS.each_ref().map(|it| it.load(Ordering::Relaxed))),
        (vec![Ok((0, 0, 6))], [1, 1])
    );
}

#[test]
fn a_tail_past_the_limit_is_refused_at_once() {
    for text in ["18446744073709551615:", "4294967295:", "98:", &format!("[[{}", "a".repeat(99))] {
        let mut stream = Tails::stream();
        stream.set_limit(100);
        let mut items = text.bytes().filter_map(|byte| (stream.feed([byte]), stream.next()).1);
        let kind = items.next().unwrap().unwrap_err().into_kind();
        let overflows = usize::BITS < 64 && text.starts_with("184");
        assert!(matches!(kind, ErrorKind::TooLong { limit: 100, .. }) != overflows, "{text}");
    }
}

#[test]
fn a_tail_that_holds_bytes_that_are_not_utf8_is_one_error() {
    let input = b"4:a\xFF0:0:[[\xE9 0:]]0:";
    assert_eq!(
        show(Tails::from_reader(&input[..])),
        "error 0..6, blob  6..8, error 8..16, blob  16..18"
    );
}

#[test]
fn a_closer_that_nearly_matches_everywhere_takes_linear_time() {
    let [short, long] = [100, 1_000].map(|count| {
        let level = "=".repeat(count);
        let text = format!("[{level}[{}]{level}]", format!("]{}]{level}=", &level[1..]).repeat(5));
        let mut stream = Tails::stream();
        let feed = || {
            text.bytes()
                .filter_map(|byte| (stream.feed([byte]), stream.next()).1)
                .map(Result::unwrap)
                .count()
        };
        let (count, steps) = measure(feed);
        assert_eq!(count, 1);
        steps
    });
    assert!(long < 11 * short, "{short} and {long}");
}

#[test]
fn an_edit_inside_a_tail_lexes_its_token_again() {
    let mut list = Tails::token_list("0: [[a b]] 2:xy 0:");
    assert_eq!(list.edit("0: [[a]]]] 2:xy 0:", 6..8, 2).unwrap().start, 1);
    assert!(list.iter().eq(Tails::new("0: [[a]]]] 2:xy 0:")));
}

lexer! { Head -> usize; "PUT " size @ r"[0-9]+" "\n" => size.parse().unwrap(), r"[ \n]+" => skip }

#[test]
fn raw_bytes_come_out_whole_however_they_are_cut() {
    let bodies: [&[u8]; 5] = [b" \n\xFF\xC3", "é€🦀é".as_bytes(), b"", b"\xE2\x82", b"\xA9PUT 1\n"];
    let input =
        bodies.map(|body| [format!("PUT {}\n", body.len()).as_bytes(), body].concat()).concat();
    for (chunk, step) in
        [1, 2, 3, 5, 100].into_iter().flat_map(|chunk| [1, 2, 50].map(|step| (chunk, step)))
    {
        let (mut stream, mut found, mut left) = (Head::stream(), Vec::<Vec<u8>>::new(), 0);
        for bytes in input.chunks(chunk) {
            stream.feed(bytes);
            loop {
                if let count @ 1.. = stream.raw().len().min(left).min(step) {
                    found.last_mut().unwrap().extend(&stream.raw()[..count]);
                    stream.consume(count);
                    left -= count;
                } else if let Some((start, size, end)) =
                    (left == 0).then(|| stream.next()).flatten().map(Result::unwrap)
                {
                    assert_eq!(&input[start..end], format!("PUT {size}\n").as_bytes());
                    assert_eq!(
                        stream.locate(start).unwrap().line,
                        1 + input[..start].iter().filter(|&&it| it == b'\n').count()
                    );
                    found.push(Vec::new());
                    left = size;
                } else {
                    break;
                }
            }
        }
        assert_eq!((found, stream.offset()), (bodies.map(Vec::from).to_vec(), input.len()));
    }
}

#[test]
fn lexing_from_inside_a_character_is_an_error() {
    let mut stream = Head::stream();
    stream.feed("éPUT 0\n");
    stream.consume(1);
    assert_eq!(show(&mut stream), "error 1..2, 0 2..8");
    stream.consume(usize::MAX);
    assert_eq!(stream.offset(), 8);
}

#[test]
fn a_body_past_the_limit_is_read_in_constant_memory() {
    const SIZE: u64 = 8 << 20;
    for byte in [b'a', 0xFF] {
        let input =
            b"PUT 8388608\n".chain(std::io::repeat(byte).take(SIZE)).chain(&b"line\nPUT 0\n"[..]);
        let mut stream = Head::stream();
        stream.set_limit(64);
        let (mut reader, mut line) = (Reader::new(stream, input), String::new());
        assert_eq!(reader.next(), Some(Ok((0, SIZE as usize, 12))));
        let copy = || {
            assert_eq!(
                std::io::copy(&mut reader.raw().take(SIZE), &mut std::io::sink()).unwrap(),
                SIZE
            )
        };
        assert!(allocation_counter::measure(copy).bytes_max < 1 << 20);
        reader.raw().read_line(&mut line).unwrap();
        assert_eq!(
            (&*line, reader.next()),
            ("line\n", Some(Ok((SIZE as usize + 17, 0, SIZE as usize + 23))))
        );
    }
}

#[test]
fn the_character_before_a_token_is_seen_whole_however_raw_bytes_were_cut() {
    lexer! { L -> &'static str; "2:" => "size", #[after(r"\w")] "x" => "after a letter", "x" => "alone" }
    for size in 1..6 {
        let mut reader = L::from_reader(Trickle("2:éx".as_bytes(), size));
        reader.next();
        reader.raw().read_exact(&mut [0; 2]).unwrap();
        assert_eq!(show(reader), "after a letter 4..5", "{size}");
    }
}

/// Gives so many bytes at a time.
struct Trickle(&'static [u8], usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let size = self.1.min(buffer.len());
        self.0.read(&mut buffer[..size])
    }
}

#[test]
fn consuming_between_tokens_keeps_the_time_linear() {
    lexer! { L -> u8; "a" => 0, r"a*b" => 1 }
    let [short, long] = [3_000, 30_000].map(|length| {
        let mut stream = L::stream();
        stream.feed("a".repeat(length));
        stream.finish();
        let (count, steps) =
            measure(|| std::iter::from_fn(|| stream.next().map(|_| stream.consume(1))).count());
        assert_eq!(count, length / 2);
        steps
    });
    assert!(long < 12 * short, "{short} and {long}");
}
