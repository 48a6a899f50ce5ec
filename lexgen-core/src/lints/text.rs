//! Plain strings that were meant as regexes. Signs such as `**`, `.*` and `[]` must not count, so
//! this only knows forms that no language has as a token.

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::{Hir, HirKind};

use super::witness::show;
use crate::alphabet::example;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Symbols, raw_literal};
use crate::syntax::{Expression, Spec, Trigger};

pub(super) fn regexes_as_text(spec: &Spec) -> Vec<Diagnostic> {
    let mut waiting: Vec<_> =
        spec.definitions.iter().filter_map(|it| Some((it.body.as_ref()?, it.allowed))).collect();
    for rule in &spec.rules {
        if let Trigger::Match(head, context) = &rule.trigger {
            waiting.extend(
                [head].into_iter().chain(context.pattern()).map(|it| (it, rule.flags.allowed)),
            );
        }
    }
    waiting.retain(|(_, allowed)| !allowed.union(spec.flags.allowed).contains(Lint::RegexAsText));
    let (mut waiting, mut warnings): (Vec<&Expression>, _) =
        (waiting.into_iter().map(|it| it.0).collect(), Vec::new());
    while let Some(expression) = waiting.pop() {
        match expression {
            Expression::Literal { bytes, unicode, site } => {
                let text = std::str::from_utf8(bytes).ok().filter(|text| is_regex(text));
                let Some((text, hir)) =
                    text.and_then(|it| Some((it, regex_syntax::parse(it).ok()?)))
                else {
                    continue;
                };
                let warning = Diagnostic::new(
                    *site,
                    "this plain string is literal text, but looks like a regex",
                )
                .note(format!(
                    "it matches only the characters `{}`, and not `{}`",
                    show(bytes),
                    show(&sample(&hir))
                ))
                .help(format!(
                    "a regex is a raw string: `{}{}`",
                    if *unicode { "" } else { "b" },
                    raw_literal(text)
                ));
                warnings.push(warning.warning(Lint::RegexAsText));
            }
            Expression::Regex { .. } | Expression::Name(_) => {}
            Expression::Sequence(parts) | Expression::Choice(parts) => waiting.extend(parts),
            Expression::Repeat { body, .. }
            | Expression::Capture { body, .. }
            | Expression::Until(body) => waiting.push(body),
            Expression::Product { left, right, .. } => waiting.extend([&**left, right]),
        }
    }
    warnings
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
