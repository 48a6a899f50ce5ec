#[derive(lexgen_logos::Logos)]
#[logos(crate = lexgen_logos, trivia = " +")]
#[extras = "State"]
enum Token {
    #[error]
    Error,
    #[end]
    End,
    #[token = "a"]
    A,
    #[token(b"GET")]
    Get,
}

fn main() {}
