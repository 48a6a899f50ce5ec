//! What to say about a regex that regex-syntax refuses.

use std::sync::Arc;

use regex_syntax::{ast, hir};

use crate::diagnostic::{Diagnostic, Site, Spot, printable};
use crate::limits;

pub(super) fn spot(span: &ast::Span, text: &Arc<str>, site: Site) -> Spot {
    Spot { site, within: Some((text.clone(), span.start.offset..span.end.offset)) }
}

pub(super) fn syntax(error: &ast::Error, text: &Arc<str>, site: Site) -> Diagnostic {
    let at = |message: &str| Diagnostic::new(spot(error.span(), text, site), message);
    let (before, rest) = text.split_at(error.span().start.offset);
    match error.kind() {
        ast::ErrorKind::UnsupportedLookAround if rest.starts_with("(?<") => {
            at("look-behind is not supported")
                .note("the text before a token is already lexed, so only `^`, `(?m:^)` and `\\b` look at it")
                .help("let the rule for the earlier token enter a mode, or match both and capture the part that you need")
        }
        ast::ErrorKind::UnsupportedLookAround => {
            let operator = if rest.starts_with("(?!") { "/ !" } else { "/ " };
            let error = at(&format!("lookahead is written with `{}`, outside the regex", operator.trim()));
            let inside = rest.get(3..).and_then(|inside| inside.strip_suffix(')'));
            match inside.filter(|inside| !before.is_empty() && parses(before) && parses(inside)) {
                Some(inside) => error.help(format!("write `{} {operator}{}`", raw_literal(before), raw_literal(inside))),
                None => error.help(format!("it applies to a whole rule: `r\"token\" {operator}r\"what follows\"`")),
            }
        }
        ast::ErrorKind::UnsupportedBackreference => backreference(at),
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
                None if text.chars().count() <= 12 && !text.contains(['\\', '\n']) || text.len() == 1 => {
                    error.help(format!("a raw string is a regex; to match this text, write the plain string `{text:?}`"))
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

pub(super) fn invalid_utf8(spot: Spot) -> Diagnostic {
    Diagnostic::new(spot, "this can match bytes that are not UTF-8, but the input is `str`")
        .help("match whole characters, or lex bytes with `type Input = [u8];`")
}

fn backreference(at: impl Fn(&str) -> Diagnostic) -> Diagnostic {
    at("backreferences are not supported")
        .note("a finite automaton cannot remember any amount of text")
        .help("write a rule for each delimiter, or match the opener and let a closure action find the closer in `lex.remainder()` and call `lex.take(…)`")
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
