//! Regexes that spell bytes beyond ASCII. logos joins such bytes into characters where it can.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};

use lexgen_syntax::Expression;

/// Gives the default priority of such a regex. For `str`, it also writes its bytes as characters.
pub(super) fn join(head: &mut Expression, ignores_case: bool, is_bytes: bool) -> Option<usize> {
    let Expression::Regex { text, unicode, .. } = head else { return None };
    let is_high = |digits: &str| digits.starts_with(|it: char| it >= '8');
    text.split(r"\x").skip(1).any(is_high).then_some(())?;
    let parse = |utf8: bool| {
        let mut parser = ParserBuilder::new();
        parser.utf8(utf8).unicode(*unicode).case_insensitive(ignores_case).build().parse(text).ok()
    };
    let hir = parse(false)?;
    if !is_bytes && hir.properties().is_utf8() && parse(true).is_none() {
        (*text, *unicode) = (format!("(?-i:{hir})").into(), true);
    }
    Some(fewest_symbols(&hir).saturating_mul(2))
}

/// Text counts by its characters if all of it is UTF-8, and otherwise by its bytes.
fn fewest_symbols(hir: &Hir) -> usize {
    let parts = hir.kind().subs().iter().map(fewest_symbols);
    match hir.kind() {
        HirKind::Literal(text) => {
            std::str::from_utf8(&text.0).map_or(text.0.len(), |it| it.chars().count())
        }
        HirKind::Class(_) => 1,
        HirKind::Alternation(_) => parts.min().unwrap_or(0),
        HirKind::Repetition(repeat) => parts.fold(repeat.min as usize, usize::saturating_mul),
        _ => parts.fold(0, usize::saturating_add),
    }
}
