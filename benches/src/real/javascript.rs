//! JavaScript with `lexer!`, where actions pick the mode.

pub use crate::real::with_logos::derived::javascript::Token;
use crate::real::with_logos::derived::javascript::expects_operand;

lexgen_tdfa::lexer! {
    pub JavaScript<'t> -> Token<'t>;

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
