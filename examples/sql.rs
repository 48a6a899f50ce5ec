//! PostgreSQL's tokens: `cargo run --example sql examples/samples/orders.sql`.
//!
//! It has few keywords, and leaves the escapes in strings and names as they are.

mod support;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Keyword,
    Name,
    Number,
    String,
    Parameter,
    Operator,
    Sign,
}

lexgen_tdfa::lexer! {
    Sql -> Token;
    type Error = &'static str;

    let any = r"(?s:.)*";
    let letter = r"[A-Za-z_\u{80}-\u{10FFFF}]";
    let digits = r"[0-9](_?[0-9])*";
    let comment = r"--.*";

    r"[ \t\n\x0C]+" | comment => skip,
    #[push(Comment)] "/*" => skip,

    #[ignore_case(ascii)] "select" | "from" | "where" | "and" | "or" | "not" | "null" | "as" => Token::Keyword,
    letter (letter | r"[0-9$]")* | r#"([uU]&)?("[^"]*")+"# => Token::Name,
    "$" digits => Token::Parameter,

    // In `1..5` the dot is not the number's.
    digits "." / !"." => Token::Number,
    (digits | digits? "." digits) (r"[eE][+-]?" digits)? | digits "." r"[eE][+-]?" digits => Token::Number,

    // Two strings are one if a line ends between them, and only blanks and `--` comments stand there.
    let line_end = r"[ \t\x0C]*" comment? "\n";
    let gap = line_end+ r"[ \t\x0C]*";
    let plain = r"('[^']*')+";
    let escaped = r"('([^'\\]|\\(?s:.))*')+";
    r"([bBxXnN]|[uU]&)?" plain (gap plain)* | r"[eE]" escaped (gap escaped)* => Token::String,

    // No automaton can match a tag twice, so a tail finds the closer.
    tag @ ("$" (letter (letter | r"[0-9]")*)? "$") .. until(tag) => Token::String,

    // An operator is a run of symbols with no comment opener in it. It can only end in `+` or `-` if it
    // has a symbol that standard SQL lacks, so that `a*-1` is a product.
    let operator = r"[-+*/<>=~!@#%^&|`?]+" - any ("--" | "/*") any - r"[-+*/<>=]+[-+]";
    // Nor does it take the first half of an opener.
    operator - any r"[-/]" => Token::Operator,
    operator & any "-" / !"-" => Token::Operator,
    operator & any "/" / !"*" => Token::Operator,
    r"[,()\[\].;:]" | "::" | ":=" | ".." => Token::Sign,

    _ => return Err("no token starts with any of this"),

    mode Comment {
        #[push(Comment)] "/*" => skip,
        #[pop] "*/" => skip,
        _ => skip,
        eof => return Err("a comment is never closed"),
    }
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, Sql::new(text)))
}

#[cfg(test)]
mod tests {
    use super::{Sql, support};

    fn texts(text: &str) -> Vec<&str> {
        support::tokens(text, Sql::new(text)).into_iter().map(|(_, text)| text).collect()
    }

    /// The first token of a run of symbols, as PostgreSQL's manual describes it.
    fn first_operator(run: &str) -> &str {
        let opener = ["--", "/*"].iter().filter_map(|opener| run.find(opener)).min();
        let run = &run[..opener.unwrap_or(run.len())];
        if run.contains('@') { run } else { &run[..run.trim_end_matches(['+', '-']).len().max(1)] }
    }

    #[test]
    fn every_short_run_of_signs_is_cut_as_the_manual_says() {
        for (length, number) in
            (1..=6).flat_map(|length| (0..5usize.pow(length)).map(move |it| (length, it)))
        {
            let run: String = (0..length)
                .map(|place| ['+', '-', '*', '/', '@'][number / 5usize.pow(place) % 5])
                .collect();
            if !run.starts_with("--") && !run.starts_with("/*") {
                assert_eq!(
                    Sql::new(&run).next().unwrap().unwrap().2,
                    first_operator(&run).len(),
                    "{run}"
                );
            }
        }
    }

    #[test]
    fn a_string_continues_on_the_next_line_only() {
        assert_eq!(
            texts("'a''b' -- c\n\n 'd' 'e'\nE'\\'' x"),
            ["'a''b' -- c\n\n 'd'", "'e'", "E'\\''", "x"]
        );
    }

    #[test]
    fn dollar_quotes_end_at_their_own_tag_and_comments_nest() {
        assert_eq!(
            texts("$a$ $$ $b$ $a$$1 /* /* */ */ $$'$$ 1..2"),
            ["$a$ $$ $b$ $a$", "$1", "$$'$$", "1", "..", "2"]
        );
    }

    #[test]
    fn a_run_of_stray_characters_is_one_error_and_so_is_what_is_left_open() {
        let errors = |text| {
            Sql::new(text)
                .filter_map(Result::err)
                .map(|it| (it.span().start, it.span().end))
                .collect::<Vec<_>>()
        };
        assert_eq!(["a {\\} b", "$a$ b", "/* /* */"].map(errors), [[(2, 5)], [(0, 5)], [(8, 8)]]);
    }
}

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    support::savings::check!(
        Sql,
        concat!("'a' -- c\n'b';\n", include_str!("samples/orders.sql")),
        edited
    );
}
