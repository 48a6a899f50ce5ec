//! JavaScript, where the token before a `/` says whether it divides or starts a regex. Callbacks
//! set a flag. A template is one token.

use logos::{Lexer, Logos};

use super::logos;

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(crate = logos, extras = bool, skip r"[ \t\r\n]+", skip(r"//[^\n]*|/\*([^*]|\*+[^*/])*\*+/", allow_greedy = true))]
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

#[inline]
pub fn expects_operand(name: &str) -> bool {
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
#[logos(crate = logos)]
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
