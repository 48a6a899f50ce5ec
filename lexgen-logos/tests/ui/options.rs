extern crate lexgen_logos as logos;
use logos::Logos;

#[derive(Logos)]
#[logos(source = [u8], extra = u8, colour = true, utf8 = 0, error = u8, error = u16)]
#[logos]
enum Options {
    #[token("a", priority = high, ignore(ascii_case), prority = 1, weight = 1, callback)]
    #[token("b", priority = 1, logos::skip)]
    #[token("c", followed_by = "d", not_followed_by = "e")]
    #[token("d", |lex: &mut Lexer| ())]
    #[token("e", || ())]
    #[logos(skip " ")]
    Unit,
    #[token("f")]
    Pair(u8, u8),
    #[token("g")]
    Named { field: u8 },
}

#[derive(Logos)]
enum Parameters<'a, 'b, T> {
    All(&'a T, &'b T),
}

#[derive(Logos)]
#[logos(lifetime = 'b)]
enum Lifetime<'a> {
    Text(&'a str),
}

#[derive(Logos)]
struct Struct;

fn main() {}
