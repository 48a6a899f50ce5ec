//! JavaScript, beside the lexer of `oxc_parser`. Both give the same spans. That also decodes the
//! escapes in strings, keeps a list of the comments, and notes which tokens start a line.

use oxc_parser::config::NoTokensLexerConfig;
use oxc_parser::lexer::{Kind, Lexer};

use crate::real::Spanned;
use crate::real::ours::{javascript, pushing, spanned};

lexgen_tdfa::lexer! {
    Script -> Kind;

    let escape = r"\\(?s:.)";
    let digits = r"[0-9][0-9_]*";

    r"\s+" | r"//[^\r\n]*" | "/*" ~"*/" => skip,

    "async" => Kind::Async, "await" => Kind::Await, "break" => Kind::Break, "case" => Kind::Case,
    "catch" => Kind::Catch, "class" => Kind::Class, "const" => Kind::Const, "continue" => Kind::Continue,
    "default" => Kind::Default, "delete" => Kind::Delete, "do" => Kind::Do, "else" => Kind::Else,
    "export" => Kind::Export, "extends" => Kind::Extends, "false" => Kind::False, "finally" => Kind::Finally,
    "for" => Kind::For, "function" => Kind::Function, "if" => Kind::If, "import" => Kind::Import,
    "in" => Kind::In, "instanceof" => Kind::Instanceof, "let" => Kind::Let, "new" => Kind::New,
    "null" => Kind::Null, "of" => Kind::Of, "return" => Kind::Return, "static" => Kind::Static,
    "super" => Kind::Super, "switch" => Kind::Switch, "this" => Kind::This, "throw" => Kind::Throw,
    "true" => Kind::True, "try" => Kind::Try, "typeof" => Kind::Typeof, "var" => Kind::Var,
    "void" => Kind::Void, "while" => Kind::While, "yield" => Kind::Yield,
    r"[\p{ID_Start}$_][\p{ID_Continue}$]*" => Kind::Ident,
    r"#[\p{ID_Start}$_][\p{ID_Continue}$]*" => Kind::PrivateIdentifier,

    r"0[xXoObB][0-9a-fA-F_]+" => Kind::Hex,
    (digits ("." digits?)? | "." digits) (r"[eE][+-]?" digits)? => Kind::Decimal,
    "'" (r"[^'\\\r\n]" | escape)* "'" | '"' (r#"[^"\\\r\n]"# | escape)* '"' => Kind::Str,

    "(" => Kind::LParen, ")" => Kind::RParen, "[" => Kind::LBrack, "]" => Kind::RBrack,
    "{" => Kind::LCurly, "}" => Kind::RCurly, "," => Kind::Comma, ";" => Kind::Semicolon,
    ":" => Kind::Colon, "." => Kind::Dot, "..." => Kind::Dot3, "=>" => Kind::Arrow,
    "?" => Kind::Question, "?." / !r"[0-9]" => Kind::QuestionDot, "??" => Kind::Question2, "??=" => Kind::Question2Eq,
    "=" => Kind::Eq, "==" => Kind::Eq2, "===" => Kind::Eq3, "!" => Kind::Bang, "!=" => Kind::Neq, "!==" => Kind::Neq2,
    "<" => Kind::LAngle, "<=" => Kind::LtEq, "<<" => Kind::ShiftLeft, ">" => Kind::RAngle,
    "+" => Kind::Plus, "++" => Kind::Plus2, "+=" => Kind::PlusEq, "-" => Kind::Minus, "--" => Kind::Minus2, "-=" => Kind::MinusEq,
    "*" => Kind::Star, "**" => Kind::Star2, "*=" => Kind::StarEq, "/" => Kind::Slash, "/=" => Kind::SlashEq, "%" => Kind::Percent,
    "&" => Kind::Amp, "&&" => Kind::Amp2, "&=" => Kind::AmpEq, "|" => Kind::Pipe, "||" => Kind::Pipe2, "|=" => Kind::PipeEq,
    "||=" => Kind::Pipe2Eq, "&&=" => Kind::Amp2Eq, "^" => Kind::Caret, "~" => Kind::Tilde,
}

pub fn ours(text: &str, out: &mut Vec<Spanned<Kind>>) {
    for item in Script::new(text) {
        out.push(spanned(item));
    }
}

pub fn ours_in_windows(text: &str, out: &mut Vec<Spanned<Kind>>) {
    Script::new(text).for_each(|item| out.push(spanned(item)));
}

pub fn peer(text: &str, out: &mut Vec<Spanned<Kind>>) {
    thread_local!(static ARENA: std::cell::RefCell<oxc_allocator::Allocator> = Default::default());
    ARENA.with_borrow_mut(|arena| {
        arena.reset();
        let mut lexer = Lexer::new_for_benchmarks(
            arena,
            text,
            oxc_span::SourceType::mjs(),
            NoTokensLexerConfig,
        );
        loop {
            let token = lexer.next_token_for_benchmarks();
            if token.kind() == Kind::Eof {
                break;
            }
            out.push((token.start() as usize, Some(token.kind()), token.end() as usize));
        }
    });
}

/// The peer leaves those to its parser, so each becomes a string of the same length.
pub fn without_regexes_and_templates(texts: Vec<String>) -> Vec<String> {
    use javascript::Token;
    let clean = |mut text: String| {
        let original = text.clone();
        let mut tokens = Vec::new();
        pushing(javascript::JavaScript::new, &original, &mut tokens);
        for (start, token, end) in tokens {
            if matches!(token, Some(Token::Regex(_))) || original[start..].starts_with('`') {
                text.replace_range(start..end, &format!("'{}'", "x".repeat(end - start - 2)));
            }
        }
        text
    };
    texts.into_iter().map(clean).collect()
}
