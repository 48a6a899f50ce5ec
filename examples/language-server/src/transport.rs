//! Reads the protocol's messages. `lsp_server` has a reader too, which gives up at a lone surrogate.

use std::io::{self, BufRead, Read};

use lexgen_tdfa::lexer;

/// The next message's JSON, or `None` when the editor has gone.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length: Option<u64> = None;
    for line in input.by_ref().lines() {
        let line = line?;
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => {
                length = value.trim().parse().ok();
            }
            Some(_) => {}
            None => {
                let length = length.ok_or(io::Error::other("a message has no Content-Length"))?;
                let mut json = Vec::new();
                input.take(length).read_to_end(&mut json)?;
                return Ok(Some(without_lone_surrogates(json)));
            }
        }
    }
    Ok(None)
}

lexer! {
    LoneSurrogates -> ();
    type Input = [u8];
    let high = r"\\u[dD][89abAB][0-9a-fA-F]{2}";
    let low = r"\\u[dD][c-fC-F][0-9a-fA-F]{2}";

    high low | r"(?s-u:\\.)" => skip,
    high | low => (),
    _ => skip,
}

/// An editor's strings are UTF-16 and may hold half a pair, which a `str` cannot. U+FFFD is as wide, so positions stay.
fn without_lone_surrogates(mut json: Vec<u8>) -> Vec<u8> {
    let halves: Vec<_> = LoneSurrogates::new(&json).flatten().collect();
    for (start, (), end) in halves {
        json[start..end].copy_from_slice(br"\uFFFD");
    }
    json
}
