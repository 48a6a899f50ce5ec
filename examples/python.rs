//! Python's tokens, with indentation: `cargo run --example python examples/samples/queue.py`.
//!
//! It differs from CPython's `tokenize` on purpose in these ways:
//! - Comments and blank lines give no tokens, and nor does the end of the file.
//! - A `Newline` spans all up to the next line's code. `Indent` and `Dedent` are empty, at that code.
//! - An f-string is one `String`, as before Python 3.12, so it cannot hold its own kind of quote.
//! - A name may have any identifier character, where `tokenize` before 3.12 only took `\w`.

mod support;

use lexgen_tdfa::lexer;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Name,
    Number,
    String,
    Operator,
    Newline,
    Indent,
    Dedent,
}

#[derive(Clone, Default, PartialEq)]
struct Layout {
    /// The columns of the open blocks.
    indents: Vec<usize>,
    brackets: usize,
}

lexer! {
    Python -> Token;
    type State = Layout;
    type Error = &'static str;

    let space = r"[ \t\x0C]";
    let comment = r"#.*";
    let line_end = space* comment? "\n";
    let code = r"[^ \t\x0C\n#]";
    let digits = r"[0-9](_?[0-9])*";
    let escape = r"\\(.|\n)";
    let prefix = r"(?i-u:[rubft]|[bft]r|r[bft])?";

    // Up to the first line's code.
    line_end | (space+ | space* comment) r"\z" => skip,
    #[goto(Code)] indent @ space* / code => |lex| {
        open_or_close_blocks(lex, indent)?;
        continue;
    }

    mode Code {
        line_end+ indent @ space* / code => |lex| {
            if lex.state.brackets > 0 {
                continue;
            }
            open_or_close_blocks(lex, indent)?;
            Token::Newline
        }
        #[goto(Main)] (line_end+ space* comment? | space* comment) r"\z" => |lex| {
            open_or_close_blocks(lex, "")?;
            Token::Newline
        }
        eof => |lex| {
            open_or_close_blocks(lex, "")?;
            Token::Newline
        }
        space+ | r"\\\n" => skip,

        // Lazy, so each ends at the first closer that is not escaped, which `~` cannot tell. The next rule
        // must not take the first two quotes.
        prefix r"'''([^\\]|\\(?s:.))*?'''" | prefix r#""""([^\\]|\\(?s:.))*?""""# => Token::String,
        prefix "''" / !"'" => Token::String,
        prefix "\"\"" / !'"' => Token::String,
        prefix ("'" (r"[^'\\\n]" | escape)+ "'" | '"' (r#"[^"\\\n]"# | escape)+ '"') => Token::String,

        r"[\p{XID_Start}_]\p{XID_Continue}*" => Token::Name,
        r"0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+" => Token::Number,
        (digits ("." digits?)? | "." digits) (r"[eE][+-]?" digits)? r"[jJ]?" => Token::Number,

        r"[(\[{]" => |lex| {
            lex.state.brackets += 1;
            Token::Operator
        }
        r"[)\]}]" => |lex| {
            lex.state.brackets = lex.state.brackets.saturating_sub(1);
            Token::Operator
        }
        r"(\*\*|//|<<|>>|[-+*/%&|^@<>=:])=?|!=|->|\.\.\.|[~.,;]" => Token::Operator,
    }
}

fn open_or_close_blocks(lex: &mut PythonHandle<'_, '_>, indent: &str) -> Result<(), &'static str> {
    let column = indent.bytes().fold(0, |column, byte| match byte {
        b' ' => column + 1,
        b'\t' => column / 8 * 8 + 8,
        _ => 0,
    });
    let innermost = |layout: &Layout| layout.indents.last().copied().unwrap_or(0);
    if column > innermost(&lex.state) {
        lex.state.indents.push(column);
        lex.queue(Token::Indent);
    }
    while column < innermost(&lex.state) {
        lex.state.indents.pop();
        lex.queue(Token::Dedent);
    }
    if column == innermost(&lex.state) {
        Ok(())
    } else {
        Err("the next line's indentation matches no open block")
    }
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, Python::new(text)))
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    use super::Token::{self, *};
    use super::{Python, support};

    fn kinds(text: &str) -> Vec<Token> {
        support::tokens(text, Python::new(text)).into_iter().map(|(kind, _)| kind).collect()
    }

    #[test]
    fn indentation_opens_and_closes_blocks() {
        let wanted = [
            Name, Name, Operator, Newline, Indent, Name, Operator, Newline, Indent, Number,
            Newline, Dedent, Dedent,
        ];
        let text = "# top\n\nif a:  # why\n\n  # aside\n    try:\n\t1\n";
        for text in [text, text.trim_end(), &text.replace('\n', "\r\n")] {
            assert_eq!(kinds(text), wanted, "{text:?}");
        }
    }

    #[test]
    fn brackets_and_backslashes_join_lines() {
        assert_eq!(
            kinds("f(\n  1,\n) \\\n  + 2\n"),
            [Name, Operator, Number, Operator, Operator, Operator, Number, Newline]
        );
    }

    #[test]
    fn strings_have_prefixes_and_end_at_the_first_closer() {
        let text = "Rb'\\'' '''a\n''b\\'''' rb \"\"";
        let wanted = [
            (String, "Rb'\\''"),
            (String, "'''a\n''b\\''''"),
            (Name, "rb"),
            (String, "\"\""),
            (Newline, ""),
        ];
        assert_eq!(support::tokens(text, Python::new(text)), wanted);
    }

    #[test]
    fn a_stream_gives_each_line_once_the_next_has_begun() {
        let mut stream = Python::stream();
        stream.feed("if a:\n  b ");
        let kinds: Vec<_> = stream.map(|item| item.unwrap().1).collect();
        assert_eq!(kinds, [Name, Name, Operator, Newline, Indent, Name]);
    }

    #[test]
    fn a_dedent_to_an_unknown_column_is_an_error() {
        let error = Python::new("if a:\n    b\n  c\n").find_map(Result::err).unwrap();
        assert!(error.to_string().contains("matches no open block"));
    }

    #[test]
    #[ignore = "needs python3"]
    fn agrees_with_tokenize_on_the_standard_library() {
        let mut child = Command::new("python3")
            .arg("examples/support/tokenize_library.py")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut files, mut count) = (0, 0);
        for line in BufReader::new(child.stdout.take().unwrap()).lines() {
            let (path, text, theirs): (
                std::string::String,
                std::string::String,
                Vec<[std::string::String; 2]>,
            ) = serde_json::from_str(&line.unwrap()).unwrap();
            let describe = |(kind, text): (Token, &str)| {
                [format!("{kind:?}"), if kind == Newline { "" } else { text }.into()]
            };
            let ours: Vec<_> =
                support::tokens(&text, Python::new(&text)).into_iter().map(describe).collect();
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
        Python,
        concat!("# top\n\n'a\\\nb' \\\n  + 1\n", include_str!("samples/queue.py")),
        edited
    );
}
