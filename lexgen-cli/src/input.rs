//! Reading text as people save it. Every command's input, and every spec, comes through here.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytes;
use lexgen_core::diagnostic::printable;
use lexgen_core::grammar::Grammar;
use lexgen_runtime::format::BYTE_ORDER_MARK;
use lexgen_runtime::{Location, Locator};

use crate::arguments::Input;
use crate::outcome::{Failure, Outcome};
use crate::terminal;

/// The most bytes of a spec.
pub const SPEC_LIMIT: usize = 16 << 20;
/// The most bytes that are read at once from anything but a regular file, since that may never end.
const PIPE_LIMIT: usize = 256 << 20;

/// A file, standard input or `--text`.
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
    /// If `is_text`, it must be UTF-8, or UTF-16 with a byte order mark.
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
        if is_text {
            source.read_mark().map_err(|error| unreadable(&source.name, &error))?;
        }
        Ok(source)
    }

    /// The input of a lexer, which gets any byte order mark. Only an enum that derives `Logos` does not.
    pub fn of_lexer(input: &Input, grammar: &Grammar) -> Outcome<Self> {
        let mut source = Self::new(input, grammar.utf8)?;
        if source.offset > 0 && grammar.priorities.is_none() {
            source.offset = 0;
            source.unread(BYTE_ORDER_MARK);
        } else if source.offset > 0 {
            terminal::say(
                "note",
                &format!(
                    "the byte order mark of {} is dropped here, but the enum's lexer would read it as a character\n\
                     help: put `#[logos(skip r\"\\A\\u{{FEFF}}\")]` on the enum, and it will do the same",
                    source.name
                ),
            );
        }
        Ok(source)
    }

    /// Drops any byte order mark, and decodes the text if that is one of UTF-16.
    fn read_mark(&mut self) -> io::Result<()> {
        // A first character that is typed must not wait for two more.
        let mut head = Vec::new();
        (&mut self.reader).take(1).read_to_end(&mut head)?;
        let rest = if matches!(head[..], [0xEF..=0xFF]) { 2 } else { 0 };
        (&mut self.reader).take(rest).read_to_end(&mut head)?;
        match Encoding::for_bom(&head) {
            // A terminal would wait for a second end.
            None if head.is_empty() => self.reader = Box::new(io::empty()),
            None => self.unread(&head),
            Some((encoding, length)) if encoding == UTF_8 => self.offset = length,
            Some(_) => {
                self.unread(&head);
                let reader = std::mem::replace(&mut self.reader, Box::new(io::empty()));
                (self.reader, self.length) = (Box::new(DecodeReaderBytes::new(reader)), None);
                terminal::say(
                    "note",
                    &format!(
                        "{} is UTF-16, and offsets count the bytes of its text in UTF-8",
                        self.name
                    ),
                );
            }
        }
        Ok(())
    }

    fn unread(&mut self, bytes: &[u8]) {
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        self.reader = Box::new(Cursor::new(bytes.to_vec()).chain(rest));
    }

    pub fn read(&mut self, chunk: &mut [u8]) -> Outcome<usize> {
        loop {
            match self.reader.read(chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.map_err(|error| unreadable(&self.name, &error)),
            }
        }
    }

    /// The limit for reading all of an input.
    pub fn limit(&self) -> usize {
        self.length.map_or(0, |it| usize::try_from(it).unwrap_or(usize::MAX)).max(PIPE_LIMIT)
    }

    pub fn read_all(&mut self, limit: usize) -> Outcome<Vec<u8>> {
        let (mut bytes, mut chunk) = (Vec::new(), vec![0; 1 << 16]);
        while let length @ 1.. = self.read(&mut chunk)? {
            if bytes.len() + length > limit {
                let (name, limit) = (&self.name, limit >> 20);
                return Err(Failure::Unusable(format!(
                    "{name} has over {limit} MiB, which is the limit for what is read whole"
                )));
            }
            bytes.try_reserve(length).map_err(|error| unreadable(&self.name, &error.into()))?;
            bytes.extend_from_slice(&chunk[..length]);
        }
        match str::from_utf8(&bytes) {
            Err(error) if self.is_text => {
                Err(self.not_utf8(Locator::new(&bytes).locate(error.valid_up_to())))
            }
            _ => Ok(bytes),
        }
    }

    /// For a source that is text.
    pub fn read_text(&mut self, limit: usize) -> Outcome<String> {
        self.read_all(limit).map(|bytes| String::from_utf8(bytes).expect("it has been checked"))
    }

    pub fn not_utf8(&self, at: Location) -> Failure {
        Failure::Unusable(format!(
            "{}:{at}: byte {} is not UTF-8\n\
             help: save it as UTF-8, or convert it with `iconv`; only a lexer with `type Input = [u8];` reads any bytes",
            self.name,
            at.offset + self.offset
        ))
    }
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::Unusable(format!("cannot read {name}: {error}"))
}
