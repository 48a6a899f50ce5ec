//! Readers of files that take many reads, and the ways to take all their items at once.

use std::io::{self, Read};

use lexgen_runtime::self_check::count_stretches;
use lexgen_tdfa::{ErrorKind, Locator, Reader, lexer};

use crate::support::windows::are_cut;

lexer! {
    Csv -> String;
    field @ r#"[^,"\n]+|"([^"]|"")*""# => field.into(),
    "," => ",".into(),
    "\n" => "end".into(),
}

lexer! {
    Numbers<'src> -> &'src [u8];
    type Input = [u8];
    field @ br#"[^,"\r\n]+|"([^"]|"")*""# => field,
    b"," => b"",
    br"\r?\n" => b"end",
}

/// Its reads have these sizes in turn. 0 stands for `WouldBlock`.
struct Uneven<'a>(&'a [u8], std::iter::Cycle<std::slice::Iter<'a, usize>>);

impl Read for Uneven<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match *self.1.next().unwrap() {
            0 => Err(io::ErrorKind::WouldBlock.into()),
            size => (&mut self.0).take(size as u64).read(buffer),
        }
    }
}

const SIZES: [&[usize]; 5] = [
    &[usize::MAX],
    &[16_384],
    &[16_385, 16_383],
    &[20_001, 1, 0, 20_002, 0, 2],
    &[17_003, 17_001, 3],
];

/// Most of its bytes are inside characters, and one field takes several reads.
fn table() -> String {
    let rows = "1,🦀🦀🦀🦀🦀🦀🦀,\"größe\r\n変数変数\"\r\n€€€€€€€€€€€€€€€€€€€€€€€,22\n".repeat(450);
    format!("\u{FEFF}{rows}\"{}\",{rows}", "変".repeat(23_000))
}

#[test]
fn reads_of_any_size_give_the_items_and_the_locations_of_the_whole_text() {
    let text = table();
    for sizes in SIZES {
        let mut reader = Csv::from_reader(Uneven(text.as_bytes(), sizes.iter().cycle()));
        let (mut whole, mut locator) = (Csv::new(&text), Locator::new(&text));
        while let Some(item) = reader.next() {
            if item.as_ref().is_err_and(|error| matches!(error.kind(), ErrorKind::Io(_))) {
                continue;
            }
            assert_eq!(Some(item), whole.next(), "{sizes:?}");
            let start = whole.span().start;
            assert_eq!(reader.locate(start), Some(locator.locate(start)), "{sizes:?}");
        }
        assert_eq!(whole.next(), None);
    }
}

#[test]
fn invalid_bytes_in_large_reads_give_the_items_of_a_stream_with_one_chunk() {
    let mut bytes = table().into_bytes();
    for place in [16_383, 40_003, 65_535, 65_536] {
        bytes[place] = 0xF0;
    }
    bytes.extend(b"a\xE2\x82");
    let mut stream = Csv::stream();
    stream.feed(&bytes);
    stream.finish();
    let wanted: Vec<_> = stream.collect();
    assert!(wanted.iter().filter(|item| item.is_err()).count() >= 3);
    for sizes in SIZES {
        let mut items = Vec::new();
        Csv::from_reader(Uneven(&bytes, sizes.iter().cycle())).for_each(|item| items.push(item));
        items.retain(|item| !item.as_ref().is_err_and(|it| matches!(it.kind(), ErrorKind::Io(_))));
        assert!(items == wanted, "{sizes:?}");
    }
}

#[test]
fn raw_bytes_include_a_character_that_a_large_read_has_ended_in() {
    for shift in 0..3 {
        let text = format!("{}a,{}", "a".repeat(shift), "変".repeat(30_000));
        let (mut reader, mut rest) = (Csv::from_reader(text.as_bytes()), Vec::new());
        assert_eq!(reader.nth(1), Some(Ok((shift + 1, ",".into(), shift + 2))));
        assert_eq!(reader.stream_mut().raw(), &text.as_bytes()[shift + 2..64 << 10]);
        reader.raw().read_to_end(&mut rest).unwrap();
        assert!(rest == text.as_bytes()[shift + 2..]);
        assert_eq!(reader.next(), None);
    }
}

#[test]
fn for_each_with_takes_separated_values_from_windows() {
    for line_end in ["\n", "\r\n"] {
        let text = format!("1,22.5,,333,\"a,b\",a name,\"\"\"\",7,8,9,10{line_end}").repeat(3000);
        let mut whole = Numbers::new(text.as_bytes());
        let (mut reader, mut count) = (Numbers::from_reader(text.as_bytes()), 0);
        let ((), stretches) = count_stretches(|| {
            reader.for_each_with(|item| {
                assert_eq!(Some(item), whole.next());
                count += 1;
            });
        });
        assert_eq!((count, whole.next()), (21 * 3000, None));
        assert_eq!(2 * stretches > count, are_cut(), "{stretches} of {count}");
    }
}

#[test]
fn for_each_gives_the_errors_of_the_stream_itself() {
    lexer! {
        Ahead -> usize;
        "<" => |lex| { lex.take(lex.remainder().len()); 1 }
        "a" => 0,
    }
    let text = format!("a,\"{}\",b", "x".repeat(200_000));
    let reader = || {
        let mut reader = Csv::from_reader(text.as_bytes());
        reader.stream_mut().set_limit(1000);
        reader
    };
    let (mut items, mut one_by_one) = (Vec::new(), reader());
    reader().for_each(|item| items.push(item));
    assert_eq!(items, Vec::from_iter(std::iter::from_fn(|| one_by_one.next())));
    assert!(
        matches!(&items[..], [Ok(_), Ok(_), Err(error), Ok(_), Ok(_)] if matches!(error.kind(), ErrorKind::TooLong { .. }))
    );

    let (mut stream, text) = (Ahead::stream(), format!("a<{}", "a".repeat(200_000)));
    stream.set_limit(1000);
    let kinds = Reader::new(stream, text.as_bytes()).fold(String::new(), |all, item| match item {
        Ok(_) => all + "token ",
        Err(error) => format!("{all}{:?}", error.kind()),
    });
    assert_eq!(kinds, "token TooLong { limit: 1000 }");
}
