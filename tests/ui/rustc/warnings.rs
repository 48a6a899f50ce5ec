#![deny(warnings)]

lexgen_tdfa::lexer! {
    pub L -> u8;
    #[allow(lazy_branch)] r"--[^\n]*" | r"--\[\[(?s:.)*?\]\]" => skip,
    "\n" / !r"(\s|/\*(?s:.)*?\*/)*\." => 1,
    "[a-z]+" => 2,
    r"^#" => 3,
    r"a$" => 4,
    r"\>=" => 5,
}

fn main() {}
