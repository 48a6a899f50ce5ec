// For the tests of `include`.
let letter = r"[a-z]";
include "tests/lexers/shared/blanks.lex";

name @ letter+ => |lex| Token::Name(name.len() + lex.depth() - 1),
#[push(Comment)] "(" => skip,
mode Comment { #[pop] ")" => skip, _ => skip }
