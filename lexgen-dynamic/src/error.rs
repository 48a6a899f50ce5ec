//! Why a lexer or a search could not be built.

use std::fmt;

use lexgen_core::diagnostic::Diagnostic;

/// Every mistake in some rules. Its `Display` has the messages that `lexer!` would give, in the builder's terms.
///
/// ```
/// use lexgen_tdfa::dynamic::{Builder, Rule};
///
/// let error = Builder::new().rule(Rule::regex("[a-z]+")).rule(Rule::literal("if")).build().unwrap_err();
/// let (rule, message) = error.mistakes().next().unwrap();
/// assert_eq!(rule, Some(1));
/// assert!(message.contains("can never win"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BuildError {
    diagnostics: Vec<Diagnostic>,
}

impl BuildError {
    /// A rule's site is its index plus one.
    pub(super) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics: diagnostics.into_iter().map(super::wording::reworded).collect() }
    }

    /// Each mistake: the index of its rule, if it is about one, and the message.
    pub fn mistakes(&self) -> impl Iterator<Item = (Option<usize>, String)> {
        self.diagnostics.iter().map(|it| (it.site.index().checked_sub(1), it.to_string()))
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (rule, message)) in self.mistakes().enumerate() {
            out.write_str(if index == 0 { "" } else { "\n" })?;
            if let Some(rule) = rule {
                write!(out, "rule {rule}: ")?;
            }
            out.write_str(&message)?;
        }
        Ok(())
    }
}

impl std::error::Error for BuildError {}
