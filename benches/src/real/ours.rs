//! Each workload with `lexer!`.

#[path = "javascript.rs"]
pub mod javascript;

pub mod lexers {
    lexers!("ours": c json toml sql sums rust python javascript);
}

/// For the races with a call for each token.
#[path = "."]
pub mod called {
    lexers!("ours": c json toml sql sums);
    pub mod javascript;
}

use super::Spanned;
use crate::shipped::{python, rust};

#[inline(always)]
pub fn spanned<T, E>(item: Result<(usize, T, usize), lexgen_tdfa::Error<E>>) -> Spanned<T> {
    match item {
        Ok((start, token, end)) => (start, Some(token), end),
        Err(error) => (error.span().start, None, error.span().end),
    }
}

/// `new` makes the lexer.
#[inline(never)]
pub fn pushing<'t, T, E, L: Iterator<Item = Result<(usize, T, usize), lexgen_tdfa::Error<E>>>>(
    new: impl Fn(&'t str) -> L,
    text: &'t str,
    out: &mut Vec<Spanned<T>>,
) {
    for item in new(text) {
        out.push(spanned(item));
    }
}

pub mod html {
    use crate::real::with_logos::derived::html::Token;

    lexgen_tdfa::lexer! {
        pub Html<'t> -> Token<'t>;

        r"<![^>]*>" => skip,
        text @ r"[^<&]+|[<&]" => Token::Text(text),
        text @ r"&#?[A-Za-z0-9]+;" => Token::Entity(text),
        #[goto(Tag)] text @ r"<[A-Za-z][A-Za-z0-9]*" => Token::Open(text),
        text @ r"</[A-Za-z][A-Za-z0-9]*>" => Token::Close(text),

        mode Tag {
            r"[ \t\r\n]+" => skip,
            text @ r"[A-Za-z_:][A-Za-z0-9_:.-]*" => Token::Name(text),
            text @ r#""[^"]*"|'[^']*'"# => Token::Value(text),
            "=" => Token::Equal,
            #[goto(Main)] r"/?>" => Token::End,
        }
    }
}

/// Attributes pick the mode.
pub mod regexes {
    use super::javascript::Token;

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
            #[goto(Main)] text @ r"return|typeof|case|in|of|void|delete|throw|new|await" => Token::Name(text),
            #[goto(AfterOperand)] text @ r"[A-Za-z_$#][A-Za-z0-9_$]*" => Token::Name(text),
            #[goto(AfterOperand)] text @ r"[0-9][0-9A-Za-z_.]*" => Token::Number(text),
            #[goto(AfterOperand)] text @ r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|`([^`\\]|\\(?s:.))*`"# => Token::String(text),
            #[goto(AfterOperand)] text @ r"[)\]}]" => Token::Close(text),
            #[goto(Main)] text @ r"[(\[{,;:~@\\]|\.|\.\.\.|=>|\?\.|[=!]={0,2}|([-+*%^<>&|?]|\*\*|<<|>>>?|&&|\|\||\?\?)=?|\+\+|--" => Token::Sign(text),
        }
    }
}

pub mod semicolons {
    use crate::real::with_logos::derived::semicolons::Token;

    lexgen_tdfa::lexer! {
        pub Semicolons<'t> -> Token<'t>;

        use Common;
        r"\n" => skip,

        mode AfterOperand {
            use Common;
            #[goto(Main)] r"\n" => Token::Semicolon,
        }
        mode Common {
            r"[ \t]+" | r"//[^\n]*|/\*([^*]|\*+[^*/])*\*+/" => skip,
            #[goto(Main)] text @ r"if|else|for|const|let|function|class|new|case|switch" => Token::Keyword(text),
            #[goto(AfterOperand)] text @ r"[A-Za-z_$#][A-Za-z0-9_$]*" => Token::Name(text),
            #[goto(AfterOperand)] text @ r"[0-9][0-9A-Za-z_.]*" => Token::Number(text),
            #[goto(AfterOperand)] text @ r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|`([^`\\]|\\(?s:.))*`"# => Token::String(text),
            #[goto(AfterOperand)] text @ r"[)\]}]|\+\+|--" => Token::Close(text),
            #[goto(Main)] text @ r"[(\[{,:~@\\]|\.|\.\.\.|=>|[=!]={0,2}|([-+*/%^<>&|?]|&&|\|\|)=?" => Token::Sign(text),
            #[goto(Main)] ";" => Token::Semicolon,
        }
    }
}

pub mod cloning {
    use super::{Spanned, spanned};

    lexers!("ours": c);

    /// Each item, and whether a `(` follows it.
    pub fn lex<'t>(text: &'t str, out: &mut Vec<(Spanned<c::Token<'t>>, bool)>) {
        let mut lexer = c::C::new(text);
        while let Some(item) = lexer.next() {
            out.push((
                spanned(item),
                matches!(lexer.clone().next(), Some(Ok((_, c::Token::OpenParen, _)))),
            ));
        }
    }
}

pub mod nesting {
    use super::{Spanned, spanned};

    lexers!("ours": json escapes);

    pub fn lex<'t>(text: &'t str, out: &mut Vec<Spanned<escapes::Token<'t>>>) {
        for item in json::Json::new(text) {
            if let Ok((_, json::Token::String(string), _)) = item {
                for item in escapes::Escapes::new(&string[1..string.len() - 1]) {
                    out.push(spanned(item));
                }
            }
        }
    }
}

pub fn collecting<'t>(text: &'t str, out: &mut Vec<Spanned<lexers::c::Token<'t>>>) {
    *out = lexers::c::C::new(text).map(spanned).collect();
}

#[path = "."]
pub mod parsing {
    mod parser;

    lexers!("ours": json);
    use json::{Json, Token as JsonToken};

    pub fn lex<'t>(text: &'t str, nodes: &mut Vec<parser::Node<'t>>) {
        parser::parse(Json::new(text), nodes);
    }

    impl<'t> parser::Tokens<'t> for Json<'t> {
        fn look(&mut self) -> Option<&JsonToken<'t>> {
            self.peek()?.as_ref().ok().map(|(_, token, _)| token)
        }

        fn bump(&mut self) -> Option<(usize, JsonToken<'t>)> {
            self.next()?.ok().map(|(start, token, _)| (start, token))
        }
    }
}

#[inline(never)]
pub fn python(text: &str, out: &mut Vec<Spanned<u8>>) {
    for item in python::Python::new(text) {
        out.push(spanned(item.map(|(start, token, end)| (start, token as u8, end))));
    }
}

#[inline(never)]
pub fn rust(text: &str, out: &mut Vec<Spanned<u8>>) {
    for item in rust::Rust::new(text) {
        out.push(spanned(item.map(|(start, token, end)| (start, token as u8, end))));
    }
}
