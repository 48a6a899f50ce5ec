extern crate lexgen_logos as logos;
use logos::Logos;

#[derive(Logos)]
enum Ties {
    #[regex("[a-z]+[0-9]")]
    Name,
    #[regex("[a-f0-9]{2}")]
    Byte,
}

#[derive(Logos)]
#[logos(skip " *")]
enum Patterns {
    #[regex("(?&digit)+")]
    #[regex("[a-z")]
    #[regex("a(?=(?<next>b))", |_, next| ())]
    #[regex("(?<=a+)b")]
    #[regex(r"(a)\1")]
    #[regex("(?<n>a)(?<n>b)")]
    #[regex("{digit}")]
    #[token('a')]
    #[token(b"\xFF")]
    #[token()]
    #[regex("(?<key>a)", |_, kay| ())]
    #[regex("(?<key>b)", |_, value| ())]
    Unit,
}

#[derive(Logos)]
enum Large {
    #[regex("[ab]*a[ab]{40}")]
    Unit,
}

fn main() {
    // The failed derive adds no error here.
    Ties::lexer("");
}
