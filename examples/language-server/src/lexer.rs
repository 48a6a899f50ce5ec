//! The lexer. Its tokens hold no text, so that a list of them can outlive an edit.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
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
    #[ignore_bom]
    pub JavaScript -> Token;
    include "../javascript.lex";
}
