//! What only earlier versions of logos take. It is an error where logos 0.16 has one, and else a warning.

use proc_macro2::TokenTree;

use super::super::Parsed;
use super::super::tokens::is_punct;
use super::Attribute;
use lexgen_syntax::diagnostic::{Diagnostic, Lint};

impl Parsed {
    /// Tells whether `attribute` is one. Another derive may have attributes of the same names, with a list.
    pub(super) fn report_old_spelling(
        &mut self,
        Attribute { name, whole, .. }: &Attribute,
    ) -> bool {
        match (&**name, whole.len(), is_punct(whole.get(1), '=')) {
            ("error", 1, _) => self.report(
                whole,
                "since logos 0.13, an error is no variant",
                "remove `#[error]`: each item is a `Result`, with `()` for an error or the type of `#[logos(error = Type)]`",
            ),
            ("token" | "regex", _, true) => self.report(
                whole,
                "since logos 0.11, a pattern stands in parentheses",
                r#"write `#[token("text")]` or `#[regex("[a-z]+")]`"#,
            ),
            ("end", 1, _) => self.warn(whole, "`#[end]` has no effect", "remove it: `next` gives `None` at the end"),
            ("extras", _, true) => self.warn(whole, "`#[extras]` has no effect", "write `#[logos(extras = Type)]`"),
            _ => return false,
        }
        true
    }

    /// Warns at the first one, unless the enum says what its source is.
    pub(super) fn doubt_byte_string(&mut self, literal: &[TokenTree]) {
        if !self.settings.iter().any(|it| it == "utf8") {
            let help = "to lex bytes, write `#[logos(utf8 = false)]`, and otherwise `#[logos(utf8 = true)]`";
            self.warn(literal, "since logos 0.16, a byte string leaves the source `str`", help);
            self.settings.push("utf8".into());
        }
    }

    fn warn(&mut self, tokens: &[TokenTree], message: &str, help: &str) {
        let warning = self.at(tokens, message).help(help);
        self.spec.warnings.push(Diagnostic { lint: Some(Lint::OlderLogos), ..warning });
    }
}
