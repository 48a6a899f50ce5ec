//! An access log with five fields a line, beside a splitter that is written with `memchr`. Both give `&str`s.
//! The splitter only looks for the delimiters, and checks nothing between them.

use std::io::Read;

use lexgen_tdfa::lexer;
use memchr::{memchr, memrchr};

use super::Tally;

lexer! {
    Log<'t> -> [&'t str; 5];

    host @ r"[^ \n]+" " - " r"[^ \n]+" " [" time @ r"[^\]\n]+" "] " '"' request @ r#"[^"\n]*"# '"'
        " " status @ r"[0-9]{3}" " " size @ r"[0-9]+" "\n" => [host, time, request, status, size],
}

#[inline(always)]
fn add(tally: &mut Tally, fields: [&str; 5]) {
    for field in fields {
        tally.text(field);
    }
}

pub fn slicing(text: &str) -> u64 {
    let mut tally = Tally::default();
    for item in Log::new(text) {
        add(&mut tally, item.expect("the text is a log").1);
    }
    tally.0
}

pub fn reading(text: &str) -> u64 {
    let (mut reader, mut tally) = (Log::from_reader(text.as_bytes()), Tally::default());
    while reader.next_with(|item| add(&mut tally, item.expect("the text is a log").1)).is_some() {}
    tally.0
}

/// The text before `end`. `rest` goes on `width` bytes after that.
#[inline(always)]
fn until<'t>(rest: &mut &'t str, end: u8, width: usize) -> Option<&'t str> {
    let (field, after) = rest.split_at(memchr(end, rest.as_bytes())?);
    *rest = after.get(width..)?;
    Some(field)
}

fn split_line<'t>(rest: &mut &'t str) -> Option<[&'t str; 5]> {
    let host = until(rest, b' ', 1)?;
    until(rest, b'[', 1)?;
    let (time, request) = (until(rest, b']', 3)?, until(rest, b'"', 2)?);
    Some([host, time, request, until(rest, b' ', 1)?, until(rest, b'\n', 1)?])
}

fn split(tally: &mut Tally, mut rest: &str) {
    while !rest.is_empty() {
        add(tally, split_line(&mut rest).expect("the text is a log"));
    }
}

pub fn peer(text: &str) -> u64 {
    let mut tally = Tally::default();
    split(&mut tally, text);
    tally.0
}

/// It splits all the whole lines of its buffer in place, which is quicker than `read_line`.
pub fn reading_peer(text: &str) -> u64 {
    let (mut reader, mut tally) = (text.as_bytes(), Tally::default());
    let (mut buffer, mut length) = (vec![0; 64 << 10], 0);
    while let read @ 1.. = reader.read(&mut buffer[length..]).unwrap() {
        length += read;
        let whole = memrchr(b'\n', &buffer[..length]).map_or(0, |last| last + 1);
        split(&mut tally, str::from_utf8(&buffer[..whole]).unwrap());
        buffer.copy_within(whole..length, 0);
        length -= whole;
    }
    tally.0
}
