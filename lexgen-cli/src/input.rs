//! Reading text as people save it. Every command's input, and every spec, comes through here.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use lexgen_core::diagnostic::printable;
use lexgen_runtime::Location;

use crate::arguments::Input;
use crate::outcome::{Failure, Outcome};

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub struct Source {
    pub name: String,
    /// If it is a regular file.
    pub length: Option<u64>,
    /// The length of the byte order mark that was dropped. Offsets in the output count it.
    pub offset: usize,
    reader: Box<dyn Read>,
    is_text: bool,
}

impl Source {
    /// If `is_text`, it must be UTF-8.
    pub fn new(input: &Input, is_text: bool) -> Outcome<Self> {
        match (&input.text, &input.file) {
            (Some(text), _) => Self::start(
                "--text".into(),
                Box::new(Cursor::new(text.as_encoded_bytes().to_vec())),
                None,
                is_text,
            ),
            (_, Some(path)) if path != Path::new("-") => Self::file(path, is_text),
            _ => Self::start("standard input".into(), Box::new(io::stdin()), None, is_text),
        }
    }

    pub fn file(path: &Path, is_text: bool) -> Outcome<Self> {
        let name = printable(&path.to_string_lossy());
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        let length = file.metadata().ok().filter(std::fs::Metadata::is_file).map(|it| it.len());
        Self::start(name, Box::new(file), length, is_text)
    }

    fn start(
        name: String,
        reader: Box<dyn Read>,
        length: Option<u64>,
        is_text: bool,
    ) -> Outcome<Self> {
        let mut source = Self { name, length, offset: 0, reader, is_text };
        // It waits for more only while the bytes could be a mark, so typed input does not stall.
        let (mut head, mut chunk, mut has_ended) = (Vec::new(), [0; 4], false);
        let could_be_mark = |head: &[u8]| {
            head.len() < 3 && BYTE_ORDER_MARK.starts_with(head) || matches!(head, [0xFE | 0xFF])
        };
        while is_text && !has_ended && could_be_mark(&head) {
            let length = source.read(&mut chunk)?;
            head.extend_from_slice(&chunk[..length]);
            has_ended = length == 0;
        }
        if matches!(
            head[..],
            [0xFF, 0xFE, ..]
                | [0xFE, 0xFF, ..]
                | [1..=0xFF, 0, 1..=0xFF, 0]
                | [0, 1..=0xFF, 0, 1..=0xFF]
                | [0, 0, 0xFE, 0xFF]
        ) {
            return Err(Failure::Unusable(format!(
                "{} is UTF-16 or UTF-32, and must be UTF-8\nhelp: save it as UTF-8, or convert it with `iconv -f UTF-16 -t UTF-8`",
                source.name
            )));
        }
        source.offset = if head.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let rest = if has_ended { Box::new(io::empty()) } else { source.reader };
        source.reader = Box::new(Cursor::new(head.split_off(source.offset)).chain(rest));
        Ok(source)
    }

    pub fn read(&mut self, chunk: &mut [u8]) -> Outcome<usize> {
        loop {
            match self.reader.read(chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.map_err(|error| unreadable(&self.name, &error)),
            }
        }
    }

    pub fn read_all(&mut self) -> Outcome<Vec<u8>> {
        let mut bytes = Vec::new();
        self.reader.read_to_end(&mut bytes).map_err(|error| unreadable(&self.name, &error))?;
        match str::from_utf8(&bytes) {
            Err(error) if self.is_text => {
                Err(self.not_utf8(Location::START.after(&bytes[..error.valid_up_to()])))
            }
            _ => Ok(bytes),
        }
    }

    /// For a source that is text.
    pub fn read_text(&mut self) -> Outcome<String> {
        self.read_all().map(|bytes| String::from_utf8(bytes).expect("it has been checked"))
    }

    pub fn not_utf8(&self, at: Location) -> Failure {
        Failure::Unusable(format!(
            "{}:{at}: byte {} is not UTF-8, so the text may be in a legacy code page such as Windows-1252\n\
             help: save it as UTF-8, or convert it with `iconv -f WINDOWS-1252 -t UTF-8`; only a lexer with `type Input = [u8];` reads any bytes",
            self.name,
            at.offset + self.offset
        ))
    }
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::Unusable(format!("cannot read {name}: {error}"))
}
