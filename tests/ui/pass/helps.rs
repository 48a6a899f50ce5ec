//! The code that help texts offer. `tests/ui.rs` checks that none is missing.
#![allow(dead_code, unused_variables)]

use lexgen_tdfa::lexer;

pub struct MyError;

pub enum Token<'src> { A, B, Text, Number, Name(&'src str) }

lexer! {
    #[allow(unreachable_rule)] #[allow(unused_definition)] #[allow(unused_fallback)] #[allow(repeated_until)]
    #[max_states(200_000)]
    pub Name<'src> -> Token<'src>;
    type Error = MyError;

    let digits = r"[0-9]+";
    let name = "text";
    let number = digits;
    let while = "while";
    let word = r"[a-z]+";
    let digit = r"[0-9]"; let a = "a"; let b = "b"; let c = "c"; let token = "t"; let context = "c";

    "&" | "(" | "+" | "-" | "/" | "9" | "[0-9" | "number" | "é" | r"(?i)abc" | r"(?s)." | r"[a-z]" | r"\d+" => skip,
    "a"{3} "a"{2,} "a"{1,3} "b"? "c"* => more,
    "/*" ~"*/" => skip,
    text @ ~"*/" => Token::Name(text),
    "text" => Token::Text,
    r"[0-9]+" => Token::Number,
    r"(?m:^)" r"\Aa(?-u:\<)b(?-u:\b)(?-u)c\x1B>(?u:é)(?m:$)\z" => skip,
    r"a\b{end}" => continue,
    r"(?<n>a)" | r"(?<n>b)" => Token::Name(n),
    n[] @ "a" | n[] @ "b" => Token::A,
    r"a" digit r"b" => Token::A,
    a / (b c) => Token::A,
    token / !context => Token::A,
    r"[0-9]" / r"[0-9]*;" => Token::A,
    r"[0-9]+" / !r"\." => Token::A,
    r"[a-z]+" / r"\(" => Token::A,
    #[posix] #[ignore_case] #[push(Mode)] "a" => |lex| Token::Name(lex.text()),
    #[pop] "b" => |lex| { lex.pop(); lex.push(NameMode::Text); Token::A }
    "c" => |lex| { lex.take(lex.remainder().len()); return Ok(Token::A) }
    "i" => |lex| { if lex.text().is_empty() { return Ok(Token::A) } Token::B }
    "d" => { let done = true; if done { Token::A } else { Token::B } }
    #[cfg(unix)] #[cfg_attr(unix, goto(Main))] "e" => skip,
    #[cfg(any())] include "src/shared.lex";
    #[allow(action_word)] #[allow(escaped_angle)] #[allow(input_anchor)] r"^a\>" => skip,
    #[allow(lazy_branch)] #[allow(lazy_context)] #[allow(regex_as_text)] "[a-z]+" => skip,
    #[after(r"[a-z]")] #[not_after(r"[0-9]")] r#"[^"]*"# "f" .. take(3) => |lex| { lex.more(); continue }
    #[not_after(r"[a-z]")] "g" .. until("*/") => skip,
    "[" level @ "="* "[" .. until("]" level "]") => skip,
    r"(?<=\s{0,8})^\bh(?=i)$" => skip,
    x @ _ => Token::Name(x),
    eof => Token::B,

    mode Mode { use Name; }
    mode Name { "n" => skip }
    #[first_match] mode Text { "t" => skip }
    mode Comment { "c" => skip }
    mode Missing { "m" => skip }
    mode Nowhere { "n" => skip }
}

mod other {
    pub trait Bound {}

    lexgen_tdfa::lexer! {
        #[engine(nfa)]
        Name<'src, 'pool, T: Bound> -> ();
        type Input = [u8];
        b"(" | b"\xE9" | br"[\]\[]" => (),
    }
}

pub fn main() {
    assert_eq!(Name::new("7").count(), 1);
}
