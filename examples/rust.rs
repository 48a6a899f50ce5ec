//! Rust's tokens, cut as rustc's lexer cuts them: `cargo run --example rust examples/rust.rs`.

mod support;

use lexgen_tdfa::lexer;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Comment,
    Identifier,
    Lifetime,
    Integer,
    Float,
    Character,
    String,
    RawString,
    /// One character: the parser joins them, since `>>` can close two brackets.
    Punctuation,
}

lexer! {
    Rust -> Token;

    let word = r"[\p{XID_Start}_]\p{XID_Continue}*";
    let decimal = r"[0-9][0-9_]*";
    let exponent = r"[eE][+-]?[0-9_]*";
    let escape = r"\\(?s:.)";

    r"\p{Pattern_White_Space}+" | r"\A#!([^\[\n][^\n]*)?(?m:$)" => skip,
    r"//[^\n]*" => Token::Comment,
    #[push(Comment)] "/*" => more,

    "r#"? word => Token::Identifier,
    "'" "r#"? word => Token::Lifetime,
    "b"? "'" (r"[^'\\\n]" | escape r"[^'\n]*") "'" word? => Token::Character,
    r#"[bc]?""# (r#"[^"\\]"# | escape)* '"' word? => Token::String,

    // No regex can count the hashes, so a tail finds the end. Mode `Suffix` goes on from its last character.
    #[push(Suffix)] r"[bc]?r" hashes @ '#'* '"' .. until('"' hashes) => |lex| {
        lex.give_back(1);
        lex.more();
        continue;
    }

    decimal ("." decimal exponent? | exponent) word? => Token::Float,
    // `1.` is a float, but not in `1..2` or `1.foo()`.
    decimal "." / !r"[._\p{XID_Start}]" => Token::Float,
    decimal word? => Token::Integer,

    r"[-;,.(){}\[\]@#~?:$=!<>&|+*/^%]" => Token::Punctuation,

    mode Suffix {
        #[pop] ('"' | '#') word? => Token::RawString,
    }

    // The outermost comment is one token, and the mode stack counts those within it.
    mode Comment {
        #[push(Inner)] "/*" => more,
        #[pop] "*/" => Token::Comment,
        r"[^*/]+|[*/]" => more,
    }
    mode Inner {
        #[pop] "*/" => more,
        use Comment;
    }
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, Rust::new(text)))
}

#[cfg(test)]
mod tests {
    use std::path::{Path, PathBuf};
    use std::process::Command;

    use rustc_lexer::{LiteralKind, TokenKind};

    use super::Token::{self, *};
    use super::{Rust, support};

    #[test]
    fn cuts_the_hard_cases() {
        let text = r###"1..2 1.foo() 1. 'a 'a' r##"a"#b"## /* /* */ */ 0x1e+3"###;
        let (dot, open, close) = ((Punctuation, "."), (Punctuation, "("), (Punctuation, ")"));
        let wanted = [
            (Integer, "1"),
            dot,
            dot,
            (Integer, "2"),
            (Integer, "1"),
            dot,
            (Identifier, "foo"),
            open,
            close,
            (Float, "1."),
            (Lifetime, "'a"),
            (Character, "'a'"),
            (RawString, r###"r##"a"#b"##"###),
            (Comment, "/* /* */ */"),
            (Integer, "0x1e"),
            (Punctuation, "+"),
            (Integer, "3"),
        ];
        assert_eq!(support::tokens(text, Rust::new(text)), wanted);
    }

    #[test]
    fn unicode_identifiers_keep_the_tables_small() {
        assert!(Rust::tables().bytes() < 256 << 10, "{:?}", Rust::tables());
    }

    /// The published crate predates `c"…"` and `'r#name`, so their first character is joined to the rest here.
    fn by_rustc(text: &str) -> Vec<(Token, &str)> {
        let (mut tokens, mut end) = (Vec::new(), rustc_lexer::strip_shebang(text).unwrap_or(0));
        while end < text.len() {
            let start = end;
            let prefix = ["c\"", "cr\"", "cr#\"", "cr##", "'r#"]
                .iter()
                .any(|it| text[start..].starts_with(it));
            let token = rustc_lexer::first_token(&text[start + usize::from(prefix)..]);
            end += usize::from(prefix) + token.len;
            let kind = match token.kind {
                TokenKind::Whitespace => continue,
                TokenKind::LineComment | TokenKind::BlockComment { .. } => Comment,
                TokenKind::RawIdent if prefix => Lifetime,
                TokenKind::Ident | TokenKind::RawIdent => Identifier,
                TokenKind::Lifetime { .. } => Lifetime,
                TokenKind::Literal { kind: LiteralKind::Int { .. }, .. } => Integer,
                TokenKind::Literal { kind: LiteralKind::Float { .. }, .. } => Float,
                TokenKind::Literal {
                    kind: LiteralKind::Char { .. } | LiteralKind::Byte { .. },
                    ..
                } => Character,
                TokenKind::Literal {
                    kind: LiteralKind::Str { .. } | LiteralKind::ByteStr { .. },
                    ..
                } => String,
                TokenKind::Literal { .. } => RawString,
                _ => Punctuation,
            };
            tokens.push((kind, &text[start..end]));
        }
        tokens
    }

    fn sources_of_dependencies() -> Vec<PathBuf> {
        let arguments = ["metadata", "--format-version=1", "--filter-platform=host-tuple"];
        let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
        let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let manifests = metadata["packages"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["manifest_path"].as_str().unwrap());
        let mut paths: Vec<PathBuf> =
            manifests.map(|manifest| Path::new(manifest).with_file_name("src")).collect();
        let mut files = Vec::new();
        while let Some(path) = paths.pop() {
            match path.read_dir() {
                Ok(entries) => paths.extend(entries.map(|entry| entry.unwrap().path())),
                Err(_) => {
                    files.extend(path.extension().is_some_and(|it| it == "rs").then_some(path))
                }
            }
        }
        files
    }

    #[test]
    #[ignore = "slow: `.ci/run tests` runs it"]
    fn slow_agrees_with_rustc_on_the_sources_of_our_dependencies() {
        let (files, mut count) = (sources_of_dependencies(), 0);
        for file in &files {
            let text = std::fs::read_to_string(file).unwrap().replace("\r\n", "\n") + "\n";
            let (ours, theirs) = (support::tokens(&text, Rust::new(&text)), by_rustc(&text));
            let difference = ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs);
            assert_eq!((difference, ours.len()), (None, theirs.len()), "{}", file.display());
            count += ours.len();
        }
        println!("{count} tokens in {} files", files.len());
        assert!(files.len() > 100);
    }
}

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    support::savings::check!(Rust, "#!run\n// a\nfn f() { \"a\\\nb\"; r#\"\n\"# }\n// b", edited);
}
