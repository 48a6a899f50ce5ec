//! CSV, beside the zero-copy reader of `simd-csv`. Both read bytes, and give each field and each record's end.

use std::fmt::Write;

use lexgen_tdfa::{Error, lexer};

use super::Tally;
use crate::inputs::Random;

pub enum Token<'t> {
    Field(&'t [u8]),
    Comma,
    End,
}

lexer! {
    Csv<'t> -> Token<'t>;
    type Input = [u8];

    field @ br#"[^,"\r\n]+|"([^"]|"")*""# => Token::Field(field),
    b"," => Token::Comma,
    br"\r?\n" => Token::End,
}

/// Records of eight numbers, with one to five digits or a fraction.
pub fn numbers() -> String {
    let (mut text, mut random) = (String::new(), Random::default());
    for field in 1..=800_000 {
        let end = if field % 8 == 0 { '\n' } else { ',' };
        match random.below(6) {
            0 => write!(text, "{}.{:02}{end}", random.below(100), random.below(100)),
            digits => write!(text, "{}{end}", random.below(10_usize.pow(digits as u32))),
        }
        .unwrap();
    }
    text
}

#[inline(always)]
fn add(tally: &mut Tally, item: Result<(usize, Token<'_>, usize), Error>) {
    match item.expect("the text is CSV").1 {
        Token::Field(field) => tally.text(field),
        Token::Comma => {}
        Token::End => tally.add(0),
    }
}

pub fn slicing(text: &str) -> u64 {
    let mut tally = Tally::default();
    for item in Csv::new(text.as_bytes()) {
        add(&mut tally, item);
    }
    tally.0
}

pub fn reading(text: &str) -> u64 {
    let (mut reader, mut tally) = (Csv::from_reader(text.as_bytes()), Tally::default());
    while reader.next_with(|item| add(&mut tally, item)).is_some() {}
    tally.0
}

pub fn slicing_each(text: &str) -> u64 {
    let mut tally = Tally::default();
    Csv::new(text.as_bytes()).for_each(|item| add(&mut tally, item));
    tally.0
}

pub fn reading_each(text: &str) -> u64 {
    let mut tally = Tally::default();
    Csv::from_reader(text.as_bytes()).for_each_with(|item| add(&mut tally, item));
    tally.0
}

pub fn peer(text: &str) -> u64 {
    let mut reader =
        simd_csv::ZeroCopyReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    let mut tally = Tally::default();
    while let Some(record) = reader.read_byte_record().expect("the text is CSV") {
        for field in record.iter() {
            tally.text(field);
        }
        tally.add(0);
    }
    tally.0
}
