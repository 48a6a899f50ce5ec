/* "one" /* two */ */ /// three
#[pop] "one" => f(two, "three"),
mode Inner {
    // one
    "a" => (),
    "b"
        one => (),
    include "tests/lexers/shared/blanks.lex";
    two => (),
}
three => (),
