//! What the example programs share: reading a file, and printing its tokens.

#[cfg(test)]
pub mod savings;

use std::fmt::{Debug, Display};
use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;

use lexgen_tdfa::{Error, Locator};

/// Runs `lex` on the file that the first argument names, or on standard input.
pub fn run(lex: impl FnOnce(&str) -> io::Result<bool>) -> ExitCode {
    let path = std::env::args_os().nth(1);
    let name = path.as_ref().map_or("standard input".into(), |path| path.to_string_lossy());
    let mut bytes = Vec::new();
    let read = match &path {
        Some(path) => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
        None => io::stdin().read_to_end(&mut bytes),
    };
    match read.and_then(|_| lex(&decode(&bytes).map_err(io::Error::other)?)) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {name}: {error}");
            ExitCode::from(2)
        }
    }
}

/// The text of a file in UTF-8, or in UTF-16 with a byte order mark.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    match encoding_rs::UTF_8.decode(bytes) {
        (text, _, false) => Ok(text.into()),
        (_, encoding, true) => Err(format!("this is not {}; save it as UTF-8", encoding.name())),
    }
}

/// Prints each item with its line and column, and tells whether all were tokens.
pub fn print<T: Debug, E: Display>(
    text: &str,
    items: impl Iterator<Item = Result<(usize, T, usize), Error<E>>>,
) -> io::Result<bool> {
    let (mut out, mut locator, mut is_clean) =
        (BufWriter::new(io::stdout().lock()), Locator::new(text), true);
    for item in items {
        match item {
            Ok((start, token, end)) => {
                let text = text[start..end].trim_start_matches('\u{FEFF}');
                writeln!(out, "{}\t{token:?}\t{text:?}", locator.locate(start))?
            }
            Err(error) => {
                out.flush()?;
                eprintln!("{}: error: {}", locator.locate(error.span().start), error.kind());
                is_clean = false;
            }
        }
    }
    out.flush().map(|()| is_clean)
}

/// Each token with its text.
#[cfg(test)]
pub fn tokens<T, E: Debug>(
    text: &str,
    items: impl Iterator<Item = Result<(usize, T, usize), Error<E>>>,
) -> Vec<(T, &str)> {
    items.map(|item| item.map(|(start, token, end)| (token, &text[start..end])).unwrap()).collect()
}
