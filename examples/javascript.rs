//! JavaScript, with regexes and nested templates: `cargo run --example javascript examples/samples/report.js`.
//! The rules are in `javascript.lex`.
//!
//! Only a parser can always tell a regex from a division. This lexer goes wrong where an object or a
//! function literal is divided, or a variable that is named `of`, `let`, `await` or `yield`.

mod support;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Comment,
    Keyword,
    Name,
    Number,
    String,
    Regex,
    /// A backtick, or the text between a template's other parts.
    Template,
    /// The rest of a template that is never closed.
    Unclosed,
    Sign,
}

lexgen_tdfa::lexer! {
    // A rule takes U+FEFF as a blank, but the mark must not hide a `#!` line.
    #[ignore_bom]
    JavaScript -> Token;
    include "examples/javascript.lex";
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, JavaScript::new(text)))
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    use super::{JavaScript, Token, support};

    fn texts(text: &str) -> Vec<&str> {
        let tokens = support::tokens(text, JavaScript::new(text)).into_iter();
        tokens.filter(|(kind, _)| *kind != Token::Comment).map(|(_, text)| text).collect()
    }

    #[test]
    fn what_stands_before_a_slash_tells_a_regex_from_a_division() {
        let has_regex = |before: &str| texts(&format!("{before} /a/g")).contains(&"/a/g");
        assert!(
            ["", "x =", "return", "if (f(x))", "for await (x of y)", "{}", "f(", "x = /* c */"]
                .into_iter()
                .all(has_regex)
        );
        assert!(
            !["x", "f(x)", "x[0]", "x++", "x.return", "x?.if(1)", "`t`", "this"]
                .into_iter()
                .any(has_regex)
        );
    }

    #[test]
    fn templates_nest() {
        assert_eq!(texts(r"`$${{a: `\${`}}`").join(" "), r"` $ ${ { a : ` \${ ` } }  `");
    }

    #[test]
    #[ignore = "needs Node, npm and acorn"]
    fn agrees_with_acorn_on_the_sources_of_npm() {
        let mut child = Command::new("node")
            .arg("examples/support/tokenize_npm.js")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut files, mut count) = (0, 0);
        for line in BufReader::new(child.stdout.take().unwrap()).lines() {
            let (path, text, theirs): (String, String, Vec<String>) =
                serde_json::from_str(&line.unwrap()).unwrap();
            let ours = texts(&text);
            let difference = ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs);
            assert_eq!((difference, ours.len()), (None, theirs.len()), "{path}");
            (files, count) = (files + 1, count + ours.len());
        }
        println!("{count} tokens in {files} files");
        assert!(child.wait().unwrap().success() && files > 100);
    }
}

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    support::savings::check!(
        JavaScript,
        concat!("#!node\n'a\\\nb' // c\n", include_str!("samples/report.js")),
        edited
    );
}
