lexgen_tdfa::lexer! {
    L -> u8;
    r"(?<=\.\s*)[a-z]+" => 1,
    r"(?<!.{300})-" => 2,
    r"(?<=a(?!b).)c" => 3,
    r"(?<=a?+)d" => 4,
}

fn main() {}
