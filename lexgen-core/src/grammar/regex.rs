//! From a regex's text to a pattern.
//!
//! This walks regex-syntax's AST, and asks its translator only about the leaves: its HIR drops
//! `x{0}` with the captures inside, flattens groups and rewrites alternations.

use std::collections::HashMap;
use std::sync::Arc;

use regex_syntax::ast::{self, Ast, ClassSetItem, RepetitionKind, RepetitionRange};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, Hir, HirKind};

use super::folding::{AsciiFolding, FoldingCost};
use super::groups::{self, Special};
use super::sets::{Listed, Sets, first_character};
use super::{Around, Label, Pattern, Repeat, Symbols, SymbolsId, regex_error};
use crate::diagnostic::{Diagnostic, Site, Spot};
use crate::limits;
use crate::order;
use crate::syntax::{Folding, Spec};

/// Those that `(?…)` can set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Flags {
    case: Option<Folding>,
    multi_line: bool,
    dot_matches_new_line: bool,
    swap_greed: bool,
    unicode: bool,
    crlf: bool,
}

/// What all the regexes of a lexer share.
pub(super) struct Regexes {
    pub(super) sets: Sets,
    /// Classes such as `\w` are slow to build and often repeated.
    classes: HashMap<(String, Flags), SymbolsId>,
    /// Ranges built so far, and characters folded: the work that a class can hide.
    pub(super) work: usize,
    utf8: bool,
    /// Whether unnamed groups capture.
    numbered: bool,
    /// Whether they are those of an enum that derives `Logos`.
    is_derived: bool,
}

/// Walks one regex.
struct Translator<'a> {
    shared: &'a mut Regexes,
    text: &'a Arc<str>,
    site: Site,
    flags: Flags,
    groups: HashMap<usize, Special>,
}

impl Regexes {
    pub(super) fn new(spec: &Spec) -> Self {
        let (utf8, numbered, is_derived) = (!spec.bytes, spec.search, spec.derived.is_some());
        Self { sets: Sets::new(), classes: HashMap::new(), work: 0, utf8, numbered, is_derived }
    }

    pub(super) fn parse(
        &mut self,
        text: &Arc<str>,
        site: Site,
        unicode: bool,
        case: Option<Folding>,
    ) -> Result<Pattern, Diagnostic> {
        let (ast, groups) = groups::parse(text, site, unicode)?;
        let flags = Flags { case, unicode, ..Flags::default() };
        Translator { shared: self, text, site, flags, groups }.pattern(&ast)
    }
}

impl Translator<'_> {
    fn spot(&self, span: &ast::Span) -> Spot {
        regex_error::spot(span, self.text, self.site)
    }

    fn pattern(&mut self, ast: &Ast) -> Result<Pattern, Diagnostic> {
        Ok(match ast {
            Ast::Empty(_) => Pattern::Sequence(Vec::new()),
            Ast::Flags(set) => {
                self.apply(&set.flags);
                Pattern::Sequence(Vec::new())
            }
            Ast::Concat(concat) => Pattern::Sequence(self.patterns(&concat.asts)?),
            Ast::Alternation(choice) => Pattern::Choice(self.patterns(&choice.asts)?),
            Ast::Repetition(repetition) => self.repeat(repetition)?,
            Ast::Group(group) => self.group(group)?,
            Ast::Literal(literal) if self.flags.unicode => {
                Pattern::Symbol(self.shared.sets.character(literal.c, self.flags.case))
            }
            _ => self.leaf(ast)?,
        })
    }

    fn patterns(&mut self, asts: &[Ast]) -> Result<Vec<Pattern>, Diagnostic> {
        let mut patterns = Vec::with_capacity(asts.len());
        for ast in asts {
            patterns.push(self.pattern(ast)?);
        }
        Ok(patterns)
    }

    fn repeat(&mut self, repetition: &ast::Repetition) -> Result<Pattern, Diagnostic> {
        if let Some(inner) = self.possessive(repetition) {
            let mut body = self.repeat(inner)?;
            if let Pattern::Repeat(repeat) = &mut body {
                repeat.greedy = true;
            }
            return Ok(Pattern::Atomic(Box::new(body)));
        }
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let greedy = repetition.greedy != self.flags.swap_greed;
        Ok(Pattern::Repeat(Box::new(Repeat {
            body: self.pattern(&repetition.ast)?,
            min,
            max,
            greedy,
        })))
    }

    /// The repeat right before, if `outer` is the `+` that makes it possessive. logos reads that as a repeat of a repeat.
    fn possessive<'r>(&self, outer: &'r ast::Repetition) -> Option<&'r ast::Repetition> {
        let Ast::Repetition(inner) = &*outer.ast else { return None };
        let is_sign =
            outer.op.kind == RepetitionKind::OneOrMore && outer.op.span.start == inner.op.span.end;
        let suits_logos = self.shared.is_derived && self.groups.is_empty();
        (is_sign && outer.greedy && inner.greedy && !suits_logos).then_some(inner)
    }

    fn special(&self, kind: Special, mut body: Pattern, span: &ast::Span) -> Pattern {
        let Special::Around { behind, negated } = kind else {
            return Pattern::Atomic(Box::new(body));
        };
        // In a search, an unnamed group in a lookaround is never set, but keeps its number.
        let mut parts = Vec::new();
        let is_named = |part: &Pattern| matches!(part, Pattern::Capture(it) if it.0.name.parse::<u32>().is_err());
        if self.shared.numbered && !body.has(is_named) {
            let mut labels = Vec::new();
            body.strip_captures(&mut |label| labels.push(label));
            order::sort_by_key(&mut labels, |label| label.name.parse::<u32>().ok());
            parts.extend(labels.into_iter().map(|label| {
                let body = Pattern::Capture(Box::new((label, Pattern::Sequence(Vec::new()))));
                Pattern::Repeat(Box::new(Repeat { body, min: 0, max: Some(0), greedy: true }))
            }));
        }
        let around =
            Pattern::Around(Box::new(Around { body, behind, negated, spot: self.spot(span) }));
        if parts.is_empty() { around } else { Pattern::Sequence([vec![around], parts].concat()) }
    }

    fn group(&mut self, group: &ast::Group) -> Result<Pattern, Diagnostic> {
        let outer = self.flags;
        let special =
            group.flags().and_then(|flags| self.groups.get(&flags.span.end.offset)).copied();
        if let Some(flags) = group.flags().filter(|_| special.is_none()) {
            self.apply(flags);
        }
        let body = self.pattern(&group.ast)?;
        self.flags = outer;
        if let Some(kind) = special {
            return Ok(self.special(kind, body, &group.span));
        }
        let (name, span) = match &group.kind {
            ast::GroupKind::CaptureName { name, .. } => (name.name.clone(), &name.span),
            ast::GroupKind::CaptureIndex(index) if self.shared.numbered => {
                (index.to_string(), &group.span)
            }
            _ => return Ok(body),
        };
        let (name, history) = name.strip_suffix("[]").map_or((&*name, false), |name| (name, true));
        let label = Label { name: name.into(), history, spot: self.spot(span) };
        Ok(Pattern::Capture(Box::new((label, body))))
    }

    fn apply(&mut self, flags: &ast::Flags) {
        let mut on = true;
        for item in &flags.items {
            match item.kind {
                ast::FlagsItemKind::Negation => on = false,
                ast::FlagsItemKind::Flag(flag) => match flag {
                    ast::Flag::CaseInsensitive => self.flags.case = on.then_some(Folding::Unicode),
                    ast::Flag::MultiLine => self.flags.multi_line = on,
                    ast::Flag::DotMatchesNewLine => self.flags.dot_matches_new_line = on,
                    ast::Flag::SwapGreed => self.flags.swap_greed = on,
                    ast::Flag::Unicode => self.flags.unicode = on,
                    ast::Flag::CRLF => self.flags.crlf = on,
                    ast::Flag::IgnoreWhitespace => {}
                },
            }
        }
    }

    fn leaf(&mut self, ast: &Ast) -> Result<Pattern, Diagnostic> {
        // The printed form, since under `(?x)` the same text can be another class.
        let key = (ast.to_string(), self.flags);
        if let Some(&known) = self.shared.classes.get(&key) {
            return Ok(Pattern::Symbol(known));
        }
        let folds_ascii = self.flags.unicode && self.flags.case == Some(Folding::Ascii);
        let hir = match ast {
            Ast::ClassBracketed(class) if folds_ascii => {
                AsciiFolding(&|ast| self.translate(ast, false))
                    .item(&ClassSetItem::Bracketed(class.clone()))?
            }
            Ast::ClassUnicode(class) if folds_ascii => {
                AsciiFolding(&|ast| self.translate(ast, false))
                    .item(&ClassSetItem::Unicode((**class).clone()))?
            }
            _ => return self.translated(ast, key),
        };
        Ok(self.remember(key, ast, &Class::Unicode(hir)))
    }

    fn translated(&mut self, ast: &Ast, key: (String, Flags)) -> Result<Pattern, Diagnostic> {
        let case = self.flags.case.is_some();
        if case && self.flags.unicode {
            self.shared.work +=
                ast::visit(ast, FoldingCost(0)).unwrap_or(0) / limits::FOLDS_PER_RANGE;
        }
        Ok(match self.translate(ast, case)?.into_kind() {
            HirKind::Look(look) => Pattern::Look(look, self.spot(ast.span())),
            HirKind::Class(class) => self.remember(key, ast, &class),
            HirKind::Literal(hir::Literal(bytes)) => {
                Pattern::Symbol(match first_character(&bytes) {
                    Some(character) => self.shared.sets.character(character, None),
                    None => self.shared.sets.byte(bytes[0]),
                })
            }
            _ => Pattern::Sequence(Vec::new()),
        })
    }

    fn remember(&mut self, key: (String, Flags), ast: &Ast, class: &Class) -> Pattern {
        let Ok(listed) = ast::visit(ast, Listed::NONE);
        let symbols = Symbols { listed, ..Symbols::from_class(class) };
        self.shared.work += symbols.ranges.len();
        let set = self.shared.sets.add(symbols);
        self.shared.classes.insert(key, set);
        Pattern::Symbol(set)
    }

    fn translate(&self, ast: &Ast, case_insensitive: bool) -> Result<Hir, Diagnostic> {
        if self.shared.work > limits::CLASS_WORK {
            let message = "this lexer has too many different large Unicode classes";
            let help = "use a `let` for those that repeat, and keep `(?i)` off classes that have both cases already";
            return Err(Diagnostic::new(self.spot(ast.span()), message).help(help));
        }
        TranslatorBuilder::new()
            .utf8(self.shared.utf8)
            .case_insensitive(case_insensitive)
            .multi_line(self.flags.multi_line)
            .dot_matches_new_line(self.flags.dot_matches_new_line)
            .unicode(self.flags.unicode)
            .crlf(self.flags.crlf)
            .build()
            .translate(self.text, ast)
            .map_err(|error| regex_error::meaning(&error, self.text, self.site))
    }
}

impl ast::Visitor for Listed {
    type Output = Self;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self, Self::Err> {
        Ok(self)
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        match item {
            ClassSetItem::Literal(literal) => self.add(literal.c, literal.c),
            ClassSetItem::Range(range) => self.add(range.start.c, range.end.c),
            _ => {}
        }
        Ok(())
    }
}
