//! The compiler's messages speak of `lexer!`. This puts their remarks in the builder's terms.

use lexgen_core::diagnostic::Diagnostic;

/// Each phrase, and what the builder has in its place. A longer one stands before those that it holds.
const TERMS: [(&str, &str); 20] = [
    ("put `#[allow(unreachable_rule)]` on it", "call `allow_unreachable()` on it"),
    ("keep `#[posix]` off this rule", "do not call `posix()` on this rule"),
    ("`#[first_match]`", "`first_match()`"),
    ("`#[push]`, `#[pop]` or `#[goto]`", "`push`, `pop` or `goto`"),
    (
        r#"with `~`, as in `"/*" ~"*/"`"#,
        r#"with `until`, as in `Rule::literal("/*").until(r"\*/")`"#,
    ),
    (
        r#"with `~`, which always ends at the first closer, as in `"/*" ~"*/"`"#,
        r"as an atomic group, which always ends at the first closer, as in `(?>/\*.*?\*/)`",
    ),
    ("write it after `/`, outside the regex", "give it to `followed_by`"),
    ("the pattern after `/ !`", "the regex of `not_followed_by`"),
    ("have a `/`", "have a context"),
    ("; for the end of the input, write `eof => …`", ""),
    (
        "for the end of the input, write `eof => …`",
        "the tokens end where the input does, so remove the rule",
    ),
    ("in place of `eof` or `_`", "in place of `Rule::fallback()`"),
    (
        r#"a tail, as in `"[" level @ "="* "[" .. until("]" level "]")`"#,
        "`tail_until`, whose pieces can be captures",
    ),
    (
        r#"as in `level @ "="*`, or write its text in quotes"#,
        "as in `(?<level>=*)`, or use `Piece::Text`",
    ),
    (
        r#"put the `|` between regexes: `r"(?<n>a)" | r"(?<n>b)"`"#,
        "give each branch a rule of its own",
    ),
    (
        r#"a rule looks like `r"[0-9]+" => Token::Number,`"#,
        r#"add one with `rule(Rule::regex("[0-9]+"))`"#,
    ),
    (
        "a raw string is a regex; to match this text, write the plain string",
        "to match this very text, call `Rule::literal` with",
    ),
    (", or lex bytes with `type Input = [u8];`", ""),
    (
        "`a - b` and `a & b` compare whole matches, and bind more loosely than a sequence",
        "`except` and `and` compare whole matches",
    ),
    (", or add parentheses", ""),
];

pub(super) fn reworded(mut diagnostic: Diagnostic) -> Diagnostic {
    // The builder has no definitions.
    diagnostic.remarks.retain(|(_, text)| !text.starts_with("a definition stands outside"));
    for text in diagnostic.remarks.iter_mut().map(|it| &mut it.1).chain([&mut diagnostic.message]) {
        for (written, meant) in TERMS {
            *text = text.replace(written, meant);
        }
    }
    diagnostic
}
