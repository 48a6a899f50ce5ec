//! Fixed-form Fortran: `cargo run --example fortran examples/samples/loop.f`.
//!
//! Blanks mean nothing and no word is reserved, so `DO 10 I=1,5` starts a loop while `DO 10 I=1.5`
//! assigns to `DO10I`. Only trailing context can tell. This covers a core of FORTRAN 77, and a
//! token cannot go on over a continuation line.

mod support;

use lexgen_tdfa::lexer;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Label,
    Keyword,
    Name,
    Integer,
    Real,
    String,
    Operator,
    EndOfStatement,
}

lexer! {
    #[ignore_case(ascii)]
    Fortran -> Token;

    let name = r"[a-z]( *[a-z0-9])*";
    let digits = r"[0-9]( *[0-9])*";
    let exponent = r" *[ed] *[+-]? *" digits;
    let plain = r"[^(),=\n]";
    let parentheses = "(" (r"[^()\n]" | "(" (r"[^()\n]" | r"\([^()\n]*\)")* ")")* ")";
    let assignment = r"[a-z0-9 ]*" parentheses* r" *=";
    let dotted = r"\.(eq|ne|lt|le|gt|ge|and|or|not|eqv|neqv|true|false)\.";
    let comment = r"[c*!][^\n]*| *";

    // Columns 1 to 6.
    comment "\n" | r"[c*!][^\n]*\z" => skip,
    #[goto(Statement)] r"[0-9 ]{5}[ 0]" => |lex| {
        if lex.text().trim_matches([' ', '0']).is_empty() { continue } else { Token::Label }
    }

    mode Statement {
        #[goto(Loop)] r"d *o" / r" *" digits r" *,? *" name r" *=" (plain | parentheses)+ "," => Token::Keyword,
        #[goto(Condition)] r"i *f" / r" *" parentheses r" *[a-z0-9]" => Token::Keyword,
        #[goto(Rest)]
        r"call|common|continue|dimension|else|end( *if)?|format|function|go *to|integer|print|program|read|real|return|stop|subroutine|then|write"
            / !assignment => Token::Keyword,
        #[goto(Rest)] name / r" *" parentheses* r" *=" => Token::Name,
        use Layout;
    }
    mode Loop {
        #[goto(Rest)] digits => Token::Label,
        use Layout;
    }
    // After a condition's last parenthesis, another statement starts.
    mode Condition {
        #[goto(Statement)] "(" => |lex| {
            lex.push(FortranMode::Nested);
            Token::Operator
        }
        use Layout;
    }
    mode Nested {
        #[push(Nested)] "(" => Token::Operator,
        #[pop] ")" => Token::Operator,
        use Rest;
    }
    mode Rest {
        name => Token::Name,
        // In `1.EQ.2` the dot belongs to the operator.
        digits / dotted => Token::Integer,
        (digits "." digits? | "." digits) exponent? | digits exponent => Token::Real,
        digits => Token::Integer,
        r"('[^'\n]*')+" => Token::String,
        dotted | r"\*\*|//|[-+*/=(),:]" => Token::Operator,
        use Layout;
    }
    mode Layout {
        r" +" | "\n" (comment "\n")* r" {5}[^ 0\n]" => skip,
        #[goto(Main)] "\n" => Token::EndOfStatement,
        eof => Token::EndOfStatement,
    }
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, Fortran::new(text)))
}

#[cfg(test)]
mod tests {
    use super::Token::*;
    use super::{Fortran, support};

    fn texts(text: &str) -> Vec<&str> {
        support::tokens(text, Fortran::new(text)).into_iter().map(|(_, text)| text).collect()
    }

    #[test]
    fn a_comma_makes_a_loop() {
        let (equals, end) = ((Operator, "="), (EndOfStatement, ""));
        let text = "      DO 10 I=1,5";
        let wanted = [
            (Keyword, "DO"),
            (Label, "10"),
            (Name, "I"),
            equals,
            (Integer, "1"),
            (Operator, ","),
            (Integer, "5"),
            end,
        ];
        assert_eq!(support::tokens(text, Fortran::new(text)), wanted);
        let text = "      DO 10 I=1.5";
        assert_eq!(
            support::tokens(text, Fortran::new(text)),
            [(Name, "DO 10 I"), equals, (Real, "1.5"), end]
        );
        assert_eq!(texts("      DO 10 I=F(1,5)")[0], "DO 10 I");
    }

    #[test]
    fn keywords_are_not_reserved() {
        assert_eq!(texts("      REALX\n      REALX=1"), ["REAL", "X", "\n", "REALX", "=", "1", ""]);
        assert_eq!(
            texts("      IF(1.EQ.N)GOTO9"),
            ["IF", "(", "1", ".EQ.", "N", ")", "GOTO", "9", ""]
        );
        assert_eq!(texts("      IF(1)=2")[..2], ["IF", "("]);
    }

    #[test]
    fn columns_mark_comments_labels_and_continuations() {
        assert_eq!(
            texts("C note\r\n   10 X=1\r\n* more\r\n     &+2\r\n"),
            ["   10 ", "X", "=", "1", "+", "2", "\r\n"]
        );
    }
}

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    support::savings::check!(Fortran, include_str!("samples/loop.f"), edited);
}
