lexgen_tdfa::lexer! {
    L -> u8;
    r"(?<=\.)if" => 1,
    r"(?<!x)(?<=a.{40})b" => 2,
}

fn main() {}
