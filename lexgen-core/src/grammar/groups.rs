//! The groups that regex-syntax does not know: lookarounds, and atomic groups.
//!
//! Its parser stops at the opener of each. That is overwritten with a plain opener of the same length, and
//! the parser is run again. So only it decides what is an escape, a class or a comment, and all offsets stay.

use std::collections::HashMap;
use std::sync::Arc;

use regex_syntax::ast::{self, Ast, ErrorKind};

use super::regex_error;
use crate::diagnostic::{Diagnostic, Site};
use crate::limits;

/// What such a group is.
#[derive(Clone, Copy)]
pub(super) enum Special {
    Around { behind: bool, negated: bool },
    Atomic,
}

/// Each opener after its `(`, and what is written over it.
const OPENERS: [(&str, &str, Special); 5] = [
    ("?=", "?:", Special::Around { behind: false, negated: false }),
    ("?!", "?:", Special::Around { behind: false, negated: true }),
    ("?<=", "?u:", Special::Around { behind: true, negated: false }),
    ("?<!", "?u:", Special::Around { behind: true, negated: true }),
    ("?>", "?:", Special::Atomic),
];

/// Also gives those groups, by where the flags in their plain openers end.
pub(super) fn parse(
    text: &Arc<str>,
    site: Site,
    unicode: bool,
) -> Result<(Ast, HashMap<usize, Special>), Diagnostic> {
    let (mut plain, mut groups) = (text.to_string(), HashMap::new());
    loop {
        let mut parser =
            ast::parse::ParserBuilder::new().nest_limit(limits::NESTING as u32).build();
        let error = match parser.parse(&plain) {
            Ok(ast) => return Ok((ast, groups)),
            Err(error) => error,
        };
        let end = error.span().end.offset;
        let is_opener =
            matches!(error.kind(), ErrorKind::UnsupportedLookAround | ErrorKind::FlagUnrecognized);
        let Some((written, other, group)) =
            OPENERS.into_iter().find(|it| is_opener && plain[..end].ends_with(it.0))
        else {
            return Err(regex_error::syntax(&error, text, site, unicode));
        };
        if groups.len() * end > limits::REPARSING {
            let error = Diagnostic::new(
                regex_error::spot(error.span(), text, site),
                "this regex has too many lookarounds",
            );
            return Err(
                error.help("split it into several regexes, side by side or joined with `|`")
            );
        }
        plain.replace_range(end - written.len()..end, other);
        groups.insert(end - 1, group);
    }
}
