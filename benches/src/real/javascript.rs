//! JavaScript, where the token before a `/` says whether it divides or starts a regex. Our actions
//! pick the mode, and logos's callbacks set a flag. A template is one token.

use logos::{Lexer, Logos};

use super::{Spanned, ours, theirs};

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(extras = bool, skip r"[ \t\r\n]+", skip(r"//[^\n]*|/\*([^*]|\*+[^*/])*\*+/", allow_greedy = true))]
pub enum Token<'t> {
    #[regex(r"[A-Za-z_$#][A-Za-z0-9_$]*", |lex| after(lex, !expects_operand(lex.slice())))]
    Name(&'t str),
    #[regex(r"[0-9][0-9A-Za-z_.]*", |lex| after(lex, true))]
    Number(&'t str),
    #[regex(r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|`([^`\\]|\\(?s:.))*`"#, |lex| after(lex, true))]
    String(&'t str),
    #[regex(r"[)\]}]", |lex| after(lex, true))]
    Close(&'t str),
    #[regex(r"[(\[{,;:~@\\]|\.|\.\.\.|=>|\?\.|[=!]={0,2}|([-+*%^<>&|?]|\*\*|<<|>>>?|&&|\|\||\?\?)=?|\+\+|--", |lex| after(lex, false))]
    Sign(&'t str),
    Regex(&'t str),
    /// Never given: its callback gives one of the two before.
    #[token("/", slash)]
    Slash,
}

lexgen_tdfa::lexer! {
    JavaScript<'t> -> Token<'t>;

    use Common;
    #[goto(AfterOperand)] text @ r"/([^*/\\\[\n]|\\.|\[([^\]\\\n]|\\.)*\])([^/\\\[\n]|\\.|\[([^\]\\\n]|\\.)*\])*/[a-z]*" => Token::Regex(text),

    mode AfterOperand {
        use Common;
        #[goto(Main)] text @ "/" => Token::Sign(text),
    }
    mode Common {
        r"[ \t\r\n]+" | r"//[^\n]*|/\*([^*]|\*+[^*/])*\*+/" => skip,
        text @ r"[A-Za-z_$#][A-Za-z0-9_$]*" => |lex| {
            lex.goto(if expects_operand(text) { JavaScriptMode::Main } else { JavaScriptMode::AfterOperand });
            Token::Name(text)
        }
        #[goto(AfterOperand)] text @ r"[0-9][0-9A-Za-z_.]*" => Token::Number(text),
        #[goto(AfterOperand)] text @ r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|`([^`\\]|\\(?s:.))*`"# => Token::String(text),
        #[goto(AfterOperand)] text @ r"[)\]}]" => Token::Close(text),
        #[goto(Main)] text @ r"[(\[{,;:~@\\]|\.|\.\.\.|=>|\?\.|[=!]={0,2}|([-+*%^<>&|?]|\*\*|<<|>>>?|&&|\|\||\?\?)=?|\+\+|--" => Token::Sign(text),
    }
}

#[inline]
fn expects_operand(name: &str) -> bool {
    matches!(
        name,
        "return" | "typeof" | "case" | "in" | "of" | "void" | "delete" | "throw" | "new" | "await"
    )
}

#[inline]
fn after<'t>(lex: &mut Lexer<'t, Token<'t>>, is_operand: bool) -> &'t str {
    lex.extras = is_operand;
    lex.slice()
}

#[derive(Logos)]
enum RegexRest {
    #[regex(r"([^/\\\[\n]|\\.|\[([^\]\\\n]|\\.)*\])+/[a-z]*")]
    Rest,
}

fn slash<'t>(lex: &mut Lexer<'t, Token<'t>>) -> Result<Token<'t>, ()> {
    if lex.extras {
        return Ok(Token::Sign(after(lex, false)));
    }
    let mut rest = RegexRest::lexer(lex.remainder());
    rest.next().ok_or(())??;
    lex.bump(rest.span().end);
    Ok(Token::Regex(after(lex, true)))
}

pub const ENGINES: [for<'t> fn(&'t str, &mut Vec<Spanned<Token<'t>>>); 2] = [
    |text, out| {
        for item in JavaScript::new(text) {
            out.push(ours(item));
        }
    },
    |text, out| {
        for item in Token::lexer(text).spanned() {
            out.push(theirs(item));
        }
    },
];
