//! Plain strings that were meant as regexes. Signs such as `**`, `.*` and `[]` must not count, so
//! this only knows forms that no language has as a token.

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::{Hir, HirKind};

use super::witness::show;
use crate::alphabet::example;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Symbols, raw_literal};
use crate::syntax::{Expression, Spec};

pub(super) fn regex_as_text(expression: &Expression, _: &Spec) -> Option<Diagnostic> {
    let Expression::Literal { bytes, unicode, site } = expression else { return None };
    let text = std::str::from_utf8(bytes).ok().filter(|text| is_regex(text))?;
    let (sample, prefix) =
        (sample(&regex_syntax::parse(text).ok()?), if *unicode { "" } else { "b" });
    let warning =
        Diagnostic::new(*site, "this plain string is literal text, but looks like a regex").note(
            format!(
                "it matches only the characters `{}`, and not `{}`",
                show(bytes),
                show(&sample)
            ),
        );
    Some(warning.help(format!("a regex is a raw string: `{prefix}{}`", raw_literal(text))))
}

fn is_regex(text: &str) -> bool {
    let is_word = |word: &str| {
        word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    };
    let is_comment =
        text.strip_suffix(".*").is_some_and(|opener| ["//", "#", "--", ";", "%"].contains(&opener));
    is_comment
        || text.contains('|') && text.split('|').all(is_word)
        || text.contains(['[', '\\', '('])
            && ast::parse::Parser::new().parse(text).is_ok_and(|ast| has_regex_form(&ast, false))
}

fn has_regex_form(ast: &Ast, is_repeated: bool) -> bool {
    match ast {
        Ast::Concat(concat) => {
            let has_flags = matches!(&concat.asts[..], [Ast::Flags(_), _, ..]);
            has_flags || concat.asts.iter().any(|part| has_regex_form(part, false))
        }
        Ast::Alternation(choice) => {
            choice.asts.iter().any(|part| has_regex_form(part, is_repeated))
        }
        Ast::Group(group) => has_regex_form(&group.ast, is_repeated),
        Ast::Repetition(repetition) => has_regex_form(&repetition.ast, true),
        Ast::ClassPerl(_) => is_repeated,
        Ast::ClassUnicode(class) => {
            is_repeated || !matches!(class.kind, ast::ClassUnicodeKind::OneLetter(_))
        }
        Ast::ClassBracketed(class) => {
            let items = match &class.kind {
                ClassSet::Item(ClassSetItem::Union(union)) => &union.items[..],
                ClassSet::Item(item) => std::slice::from_ref(item),
                ClassSet::BinaryOp(_) => &[],
            };
            // A word in brackets can have a hyphen, as in `[meta-data]`.
            let letters = items
                .iter()
                .filter(|it| matches!(it, ClassSetItem::Literal(it) if it.c.is_alphabetic()));
            is_repeated && (class.negated || items.len() > 1)
                || (is_repeated || letters.count() < 3) && items.iter().any(is_class_member)
        }
        _ => false,
    }
}

/// Whether only a class would have it.
fn is_class_member(item: &ClassSetItem) -> bool {
    match item {
        ClassSetItem::Range(range) => {
            "aA01".contains(range.start.c) && range.end.c.is_ascii_alphanumeric()
        }
        ClassSetItem::Literal(literal) => literal.c.is_ascii_control(),
        ClassSetItem::Perl(_) | ClassSetItem::Unicode(_) | ClassSetItem::Ascii(_) => true,
        _ => false,
    }
}

/// A short match.
fn sample(hir: &Hir) -> Vec<u8> {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.to_vec(),
        HirKind::Class(class) if !class.is_empty() => {
            example(&Symbols::from_class(class).ranges, true)
        }
        HirKind::Repetition(repetition) => {
            let mut text = sample(&repetition.sub).repeat(repetition.min.clamp(1, 64) as usize);
            text.truncate(256);
            text
        }
        HirKind::Alternation(branches) => sample(&branches[0]),
        kind => kind.subs().iter().flat_map(sample).collect(),
    }
}
