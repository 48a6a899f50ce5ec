lexgen_tdfa::lexer! { A<'static> -> u8; "a" => 1 }
lexgen_tdfa::lexer! { B<'src, T = u8> -> u8; "a" => 1 }
lexgen_tdfa::lexer! { C<T, 'src> -> u8; "a" => 1 }
lexgen_tdfa::lexer! { D<'src -> u8; "a" => 1 }

fn main() {}
