//! What to say about a regex that regex-syntax refuses.

use std::sync::Arc;

use regex_syntax::{ast, hir};

use super::Pattern;
use crate::diagnostic::{Diagnostic, Site, Spot, printable};
use crate::limits;

pub(super) fn spot(span: &ast::Span, text: &Arc<str>, site: Site) -> Spot {
    Spot { site, within: Some((text.clone(), span.start.offset..span.end.offset)) }
}

/// `unicode` is false for `br"…"`.
pub(super) fn syntax(error: &ast::Error, text: &Arc<str>, site: Site, unicode: bool) -> Diagnostic {
    let prefix = if unicode { "" } else { "b" };
    let raw_literal = |text: &str| format!("{prefix}{}", raw_literal(text));
    let at = |message: &str| Diagnostic::new(spot(error.span(), text, site), message);
    let rest = &text[error.span().start.offset..];
    match error.kind() {
        ast::ErrorKind::UnsupportedBackreference => match octal(rest) {
            Some((length, byte)) => at("octal escapes are not supported")
                .help(format!("`{}` is written `\\x{byte:02X}`", &rest[..length])),
            None => backreference(at),
        },
        ast::ErrorKind::ClassUnclosed if with_escaped_brackets(text).is_some() => {
            let fixed = with_escaped_brackets(text).unwrap_or_default();
            at("invalid regex: unclosed character class")
                .note("inside a class, `[` opens another class")
                .help(format!("to match a bracket, escape it: `{}`", raw_literal(&fixed)))
        }
        ast::ErrorKind::EscapeUnrecognized if rest.starts_with("\\k") => backreference(at),
        ast::ErrorKind::NestLimitExceeded(_) => {
            at(&format!("this regex is nested more than {} deep", limits::NESTING))
        }
        ast::ErrorKind::GroupNameDuplicate { .. } => at("this regex has two captures with one name")
            .help("to use a name in two branches, put the `|` between regexes: `r\"(?<n>a)\" | r\"(?<n>b)\"`"),
        ast::ErrorKind::GroupNameInvalid | ast::ErrorKind::GroupNameEmpty => {
            at("a capture's name must be a Rust identifier")
        }
        kind => {
            let error = at(&format!("invalid regex: {kind}"));
            let is_name = |name: &str| name.starts_with(char::is_alphabetic) && name.chars().all(|it| it.is_alphanumeric() || it == '_');
            let braced = text[..].split('{').skip(1).filter_map(|part| part.split_once('}')).map(|(name, _)| name);
            let logos = text.split_once("(?&").and_then(|(_, part)| part.split_once(')')).map(|(name, _)| name);
            let counts = matches!(kind, ast::ErrorKind::RepetitionCountDecimalEmpty | ast::ErrorKind::RepetitionMissing);
            match logos.into_iter().chain(braced.filter(|_| counts)).find(|name| is_name(name)) {
                Some(name) => error.help(format!("a definition stands outside the regex, as in `r\"…\" {name} r\"…\"`")),
                None if (text.chars().count() <= 12 && !text.contains(['\\', '\n']) || text.len() == 1) && (unicode || text.is_ascii()) => {
                    error.help(format!("a raw string is a regex; to match this text, write the plain string `{prefix}{text:?}`"))
                }
                None => error,
            }
        }
    }
}

pub(super) fn meaning(error: &hir::Error, text: &Arc<str>, site: Site) -> Diagnostic {
    let spot = spot(error.span(), text, site);
    match error.kind() {
        hir::ErrorKind::InvalidUtf8 => invalid_utf8(spot),
        hir::ErrorKind::UnicodeNotAllowed => Diagnostic::new(spot, "Unicode is turned off here")
            .help("`br\"…\"` and `(?-u)` match bytes; put this part in `(?u:…)`"),
        kind => Diagnostic::new(spot, format!("invalid regex: {kind}")),
    }
}

pub(crate) fn invalid_utf8(spot: Spot) -> Diagnostic {
    Diagnostic::new(spot, "this can match bytes that are not UTF-8, but the input is `str`")
        .help("match whole characters, or lex bytes with `type Input = [u8];`")
}

fn backreference(at: impl Fn(&str) -> Diagnostic) -> Diagnostic {
    at("backreferences are not supported")
        .note("a finite automaton cannot remember any amount of text")
        .help(r#"capture that part of the opener, and end the rule with a tail, as in `"[" level @ "="* "[" .. until("]" level "]")`"#)
}

/// The length and the value of the escape that `text` starts with, if flex would read it as octal.
fn octal(text: &str) -> Option<(usize, u8)> {
    let digits = text[1..].bytes().take(3).take_while(|byte| (b'0'..=b'7').contains(byte)).count();
    let byte = u8::from_str_radix(&text[1..][..digits], 8).ok()?;
    (digits > 1 || byte == 0).then_some((1 + digits, byte))
}

/// The regex with its classes read as flex and POSIX read them, if that mends it.
fn with_escaped_brackets(text: &str) -> Option<String> {
    // Where the present class's members start.
    let (mut fixed, mut members, mut rest) = (String::new(), None, text);
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match (first, members) {
            ('\\', _) => length += rest[1..].chars().next().map_or(0, char::len_utf8),
            ('[', None) => {
                length += usize::from(rest.starts_with("[^"));
                members = Some(fixed.len() + length);
            }
            ('[', Some(_)) if rest.starts_with("[:") => length = rest.find(":]")? + 2,
            (']', Some(start)) if start < fixed.len() => members = None,
            ('[' | ']', Some(_)) => fixed.push('\\'),
            _ => {}
        }
        fixed += &rest[..length];
        rest = &rest[length..];
    }
    parses(&fixed).then_some(fixed)
}

/// Adds a note if `pattern` has `\<` or `\>`, which in flex are those signs.
pub fn explain_angles(error: Diagnostic, pattern: &Pattern) -> Diagnostic {
    let mut found = None;
    pattern.walk_all(&mut |part| {
        if let Pattern::Look(_, spot) = part {
            found = found.or(spot.text().filter(|text| ["\\<", "\\>"].contains(text)));
        }
    });
    let Some(escape) = found else { return error };
    error.note(format!(
        "`{escape}` is a word boundary; the sign itself is `{}`, with no backslash",
        &escape[1..]
    ))
}

fn parses(text: &str) -> bool {
    ast::parse::Parser::new().parse(text).is_ok()
}

/// A raw string literal for `text`.
pub fn raw_literal(text: &str) -> String {
    let hashes =
        text.split('"').skip(1).map(|after| 1 + after.len() - after.trim_start_matches('#').len());
    let fence = "#".repeat(hashes.max().unwrap_or(0));
    format!("r{fence}\"{}\"{fence}", printable(text))
}
