lexgen_tdfa::lexer! { L<'src> -> &'src str; word @ "a" => word }

fn list() {
    L::token_list("a");
}

fn main() {}
