//! The rule `_`.

use lexgen_tdfa::lexer;

use crate::show;

lexer! { Bold<'s> -> &'s str; "**" => "bold", text @ _ => text }

#[test]
fn it_takes_the_text_between_tokens() {
    assert_eq!(show(Bold::new("a **b** c")), "a  0..2, bold 2..4, b 4..5, bold 5..7,  c 7..9");
    assert_eq!(show(Bold::new("é*é***")), "é*é 0..5, bold 5..7, * 7..8");
    assert_eq!(show(Bold::new("")), "");
}

#[test]
fn it_makes_one_error_of_a_run_in_each_mode_that_has_it() {
    lexer! {
        L -> u8;
        type Error = usize;
        " " => skip,
        #[goto(Strict)] "a" / !"!" => 1,
        _ => |lex| return Err(lex.text().len()),
        mode Strict { #[goto(Shared)] "b" => 2 }
        mode Shared { use Main; }
    }
    assert_eq!(
        show(L::new("?a!? a??b??")),
        "error 0..4, 1 5..6, error 6..7, error 7..8, 2 8..9, error 9..11"
    );
}

#[test]
fn a_stream_gives_it_once_the_next_token_is_certain() {
    let mut stream = Bold::stream();
    stream.feed("ab*");
    assert_eq!(stream.next_with(|item| item.unwrap().2), None);
    stream.feed("*");
    assert_eq!(stream.next_with(|item| item.unwrap().2), Some(2));
}

#[test]
fn a_definition_of_that_name_still_counts() {
    lexer! { L -> (); let _ = "a"; _ => () }
    assert_eq!(show(L::new("aab")), "() 0..1, () 1..2, error 2..3");
}
