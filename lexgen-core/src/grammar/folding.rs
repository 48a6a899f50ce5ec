//! Case folding of a regex's classes.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::sets::{first_character, fold_ascii};
use crate::diagnostic::Diagnostic;

/// About how many code points regex-syntax visits to fold a class: all that it names.
pub(super) struct FoldingCost(pub(super) usize);

impl FoldingCost {
    fn add_named(&mut self, negated: bool) {
        self.0 += if negated { char::MAX as usize } else { 150_000 };
    }
}

impl ast::Visitor for FoldingCost {
    type Output = usize;
    type Err = Infallible;

    fn finish(self) -> Result<usize, Infallible> {
        Ok(self.0)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        if let Ast::ClassUnicode(_) = ast {
            self.add_named(false);
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        match item {
            ClassSetItem::Range(range) => self.0 += range.end.c as usize - range.start.c as usize,
            ClassSetItem::Unicode(class) => self.add_named(class.is_negated()),
            ClassSetItem::Perl(class)
                if class.negated || class.kind == ast::ClassPerlKind::Word =>
            {
                self.add_named(class.negated)
            }
            ClassSetItem::Ascii(class) if class.negated => self.add_named(true),
            ClassSetItem::Bracketed(class) if class.negated => self.add_named(true),
            _ => {}
        }
        Ok(())
    }
}

/// `#[ignore_case(ascii)]` on Unicode classes. It holds what translates a class without folding it.
pub(super) struct AsciiFolding<'a>(pub(super) &'a dyn Fn(&Ast) -> Result<hir::Hir, Diagnostic>);

impl AsciiFolding<'_> {
    /// Folding comes before each negation, so that `[^a]` matches neither case.
    pub(super) fn item(&self, item: &ClassSetItem) -> Result<ClassUnicode, Diagnostic> {
        let (mut class, negated) = match item {
            ClassSetItem::Bracketed(class) => (self.set(&class.kind)?, class.negated),
            ClassSetItem::Union(union) => {
                let mut class = ClassUnicode::empty();
                for item in &union.items {
                    class.union(&self.item(item)?);
                }
                (class, false)
            }
            _ => {
                let kind = ClassSet::Item(item.clone());
                let alone = ast::ClassBracketed { span: *item.span(), negated: false, kind };
                let mut class = match self.0(&Ast::class_bracketed(alone))?.into_kind() {
                    HirKind::Class(Class::Unicode(class)) => class,
                    HirKind::Literal(hir::Literal(bytes)) => ClassUnicode::new(
                        first_character(&bytes).map(|it| ClassUnicodeRange::new(it, it)),
                    ),
                    _ => ClassUnicode::empty(),
                };
                let negated = match item {
                    ClassSetItem::Ascii(class) => class.negated,
                    ClassSetItem::Unicode(class) => class.is_negated(),
                    _ => false,
                };
                if negated {
                    class.negate();
                }
                (class, negated)
            }
        };
        fold_ascii(&mut class);
        if negated {
            class.negate();
        }
        Ok(class)
    }

    fn set(&self, set: &ClassSet) -> Result<ClassUnicode, Diagnostic> {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item),
            ClassSet::BinaryOp(operation) => operation,
        };
        let (mut class, other) = (self.set(&operation.lhs)?, self.set(&operation.rhs)?);
        match operation.kind {
            ast::ClassSetBinaryOpKind::Intersection => class.intersect(&other),
            ast::ClassSetBinaryOpKind::Difference => class.difference(&other),
            ast::ClassSetBinaryOpKind::SymmetricDifference => class.symmetric_difference(&other),
        }
        Ok(class)
    }
}
