//! C11's preprocessing tokens, with keywords: `cargo run --example c examples/samples/sort.c`.

mod support;

use lexgen_tdfa::lexer;

#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
enum Token {
    Auto, Break, Case, Char, Const, Continue, Default, Do, Double, Else, Enum, Extern, Float, For,
    Goto, If, Inline, Int, Long, Register, Restrict, Return, Short, Signed, Sizeof, Static, Struct,
    Switch, Typedef, Union, Unsigned, Void, Volatile, While, Alignas, Alignof, Atomic, Bool,
    Complex, Generic, Imaginary, Noreturn, StaticAssert, ThreadLocal, Identifier, Number,
    Character, String, OpenBracket, CloseBracket, OpenParen, CloseParen, OpenBrace, CloseBrace,
    Dot, Arrow, Increment, Decrement, Ampersand, Star, Plus, Minus, Tilde, Not, Slash, Percent,
    ShiftLeft, ShiftRight, Less, Greater, LessEqual, GreaterEqual, Equal, NotEqual, Caret, Bar,
    And, Or, Question, Colon, Semicolon, Ellipsis, Assign, Comma, Hash, Paste, CompoundAssign,
    Other,
}

lexer! {
    C -> Token;

    let escape = r"\\(.|\n)";

    r"[ \t\n\x0B\x0C]+" | r"\\\n" => skip,
    r"//[^\n]*" | "/*" ~"*/" => skip,

    "auto" => Token::Auto,
    "break" => Token::Break,
    "case" => Token::Case,
    "char" => Token::Char,
    "const" => Token::Const,
    "continue" => Token::Continue,
    "default" => Token::Default,
    "do" => Token::Do,
    "double" => Token::Double,
    "else" => Token::Else,
    "enum" => Token::Enum,
    "extern" => Token::Extern,
    "float" => Token::Float,
    "for" => Token::For,
    "goto" => Token::Goto,
    "if" => Token::If,
    "inline" => Token::Inline,
    "int" => Token::Int,
    "long" => Token::Long,
    "register" => Token::Register,
    "restrict" => Token::Restrict,
    "return" => Token::Return,
    "short" => Token::Short,
    "signed" => Token::Signed,
    "sizeof" => Token::Sizeof,
    "static" => Token::Static,
    "struct" => Token::Struct,
    "switch" => Token::Switch,
    "typedef" => Token::Typedef,
    "union" => Token::Union,
    "unsigned" => Token::Unsigned,
    "void" => Token::Void,
    "volatile" => Token::Volatile,
    "while" => Token::While,
    "_Alignas" => Token::Alignas,
    "_Alignof" => Token::Alignof,
    "_Atomic" => Token::Atomic,
    "_Bool" => Token::Bool,
    "_Complex" => Token::Complex,
    "_Generic" => Token::Generic,
    "_Imaginary" => Token::Imaginary,
    "_Noreturn" => Token::Noreturn,
    "_Static_assert" => Token::StaticAssert,
    "_Thread_local" => Token::ThreadLocal,

    r"[A-Za-z_][A-Za-z0-9_]*" => Token::Identifier,
    r"\.?[0-9]([A-Za-z0-9_.]|[eEpP][+-])*" => Token::Number,
    r"[LuU]?'" (r"[^'\\\n]" | escape)+ "'" => Token::Character,
    r#"(u8|[LuU])?""# (r#"[^"\\\n]"# | escape)* '"' => Token::String,

    "[" => Token::OpenBracket,
    "]" => Token::CloseBracket,
    "(" => Token::OpenParen,
    ")" => Token::CloseParen,
    "{" => Token::OpenBrace,
    "}" => Token::CloseBrace,
    "." => Token::Dot,
    "->" => Token::Arrow,
    "++" => Token::Increment,
    "--" => Token::Decrement,
    "&" => Token::Ampersand,
    "*" => Token::Star,
    "+" => Token::Plus,
    "-" => Token::Minus,
    "~" => Token::Tilde,
    "!" => Token::Not,
    "/" => Token::Slash,
    "%" => Token::Percent,
    "<<" => Token::ShiftLeft,
    ">>" => Token::ShiftRight,
    "<" => Token::Less,
    ">" => Token::Greater,
    "<=" => Token::LessEqual,
    ">=" => Token::GreaterEqual,
    "==" => Token::Equal,
    "!=" => Token::NotEqual,
    "^" => Token::Caret,
    "|" => Token::Bar,
    "&&" => Token::And,
    "||" => Token::Or,
    "?" => Token::Question,
    ":" => Token::Colon,
    ";" => Token::Semicolon,
    "..." => Token::Ellipsis,
    "=" => Token::Assign,
    "," => Token::Comma,
    "#" => Token::Hash,
    "##" => Token::Paste,
    r"([-+*/%&^|]|<<|>>)=" => Token::CompoundAssign,

    // The preprocessor lets any other character through, as in `#error don't`.
    r"(?s)." => Token::Other,
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, C::new(text)))
}

#[test]
fn takes_the_longest_token_and_steps_back() {
    use Token::*;
    let text = "if iffy /* ** */ a+++b>>=1e+5 .. L'\\'' // end";
    let wanted = [
        (If, "if"),
        (Identifier, "iffy"),
        (Identifier, "a"),
        (Increment, "++"),
        (Plus, "+"),
        (Identifier, "b"),
        (CompoundAssign, ">>="),
        (Number, "1e+5"),
        (Dot, "."),
        (Dot, "."),
        (Character, "L'\\''"),
    ];
    assert_eq!(support::tokens(text, C::new(text)), wanted);
}

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    support::savings::check!(
        C,
        concat!("#define A \"a\\\nb\" \\\n 1 // c\n", include_str!("samples/sort.c")),
        edited
    );
}
