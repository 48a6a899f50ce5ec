use lexgen_tdfa::lexer;

use crate::show;

#[test]
fn the_longest_match_wins_and_then_the_first_rule() {
    lexer! { L -> u8; "is" => 0, "is not" => 1, r"[a-z]+" => 2, " " => skip }
    assert_eq!(show(L::new("is no is not isle")), "0 0..2, 2 3..5, 1 6..12, 2 13..17");
}

#[test]
fn a_context_counts_toward_the_length_and_stays_in_the_input() {
    lexer! { L -> u8; "ab" => 0, "a" / "bc" => 1, r"[bc]" => 2 }
    assert_eq!(show(L::new("ababc")), "0 0..2, 1 2..3, 2 3..4, 2 4..5");
}

#[test]
fn of_several_cuts_the_longest_head_wins() {
    lexer! { L -> (); r"a|ab" / r"b*c" => () }
    assert_eq!(L::new("abbc").next(), Some(Ok((0, (), 2))));
}

#[test]
fn a_barred_token_gives_way_to_a_shorter_one() {
    lexer! { L -> u8; r"a+" / !r"b+c" => 0, r"[bc]" => 1 }
    assert_eq!(show(L::new("aabb")), "0 0..2, 1 2..3, 1 3..4");
    assert_eq!(show(L::new("aabc")), "0 0..1, error 1..2, 1 2..3, 1 3..4");
}

#[test]
fn assertions_see_earlier_tokens() {
    lexer! { L -> u8; r"(?m:^)#" => 0, r"\bif\b" => 1, r"(?s)." => skip }
    assert_eq!(show(L::new("#a#\n#éif ifé if")), "0 0..1, 0 4..5, 1 15..17");
}

#[test]
fn a_lazy_rule_ends_where_the_regex_crate_would() {
    lexer! { L -> u8; r"/\*(?s:.)*?\*/" => 0, r"." => skip }
    assert_eq!(show(L::new("/* a */ */")), "0 0..7");
}

#[test]
fn a_definition_is_a_unit() {
    lexer! { L -> (); "x" either+ => (), let either = "a" | "b"; }
    assert_eq!(show(L::new("xabb")), "() 0..4");
}

#[test]
fn a_plain_string_is_text() {
    lexer! { L -> (); "a+.\\" | '*' => () }
    assert_eq!(show(L::new("a+.\\*")), "() 0..4, () 4..5");
}

#[test]
fn case_is_ignored_in_unicode_or_in_ascii() {
    lexer! {
        L -> u8;
        let k = "k";
        #[ignore_case(ascii)] k "é" r"[^a]" => 0,
        #[ignore_case] k "é" => 1,
        #[ignore_case] r"x(?-i)y" => 2,
        r"." => skip,
    }
    assert_eq!(show(L::new("Kéb")), "0 0..4");
    assert_eq!(show(L::new("KéA")), "1 0..3");
    assert_eq!(show(L::new("\u{212A}Éb")), "1 0..5");
    assert_eq!(show(L::new("XY Xy")), "2 3..5");
}

#[test]
fn a_byte_lexer_takes_any_bytes() {
    lexer! {
        L<'src> -> &'src [u8];
        type Input = [u8];
        word @ r"\w+" => word,
        b"\xFF" rest @ br"[\x80-\xFF]" => rest,
        b' ' => skip,
    }
    assert_eq!(show(L::new(b"\xC3\xA9 \xFF\xFE\xC3")), "[195, 169] 0..2, [254] 3..5, error 5..6");
}

#[test]
fn more_keeps_text_for_the_next_token() {
    lexer! { L<'src> -> (&'src str, &'src str); "@" => more, " " => skip, name @ r"[a-z]+" => |lex| (lex.text(), name) }
    assert_eq!(
        show(L::new("@@a @ b @!c")),
        "(@@a, a) 0..3, (b, b) 6..7, error 9..10, (@!c, c) 8..11"
    );
    assert_eq!(
        L::new("a@@").last().unwrap().unwrap_err().to_string(),
        "at byte 1: the input ends inside this token"
    );
}

#[test]
fn eof_runs_once_and_the_iterator_is_fused() {
    lexer! { L -> char; "a" => 'a', eof => '$' }
    let mut lexer = L::new("a");
    assert_eq!(show(&mut lexer), "a 0..1, $ 1..1");
    assert_eq!((lexer.next(), lexer.next()), (None, None));
    assert_eq!(show(L::new("")), "$ 0..0");
}

#[test]
fn an_action_ends_at_the_right_comma() {
    fn pair<A: Default, B>() -> A {
        let _ = size_of::<B>();
        A::default()
    }
    lexer! {
        L -> bool;
        "a" => pair::<bool, u8>(),
        "b" => 1 < 2,
        "g" | "h" => pair::<bool, u8>() | (1 < 2),
        "i" | "j" => |lex| lex.span().is_empty() || pair::<bool, u8>(),
        "c" => Some(1).into_iter().fold::<bool, _>(false, |x, y| x | (y > 0)),
        "d" => if pair::<bool, u8>() { 1 < 0 } else { 0 < 1 }
        "e" => { 2 > 1 }
        "f" => match pair::<u8, u8>() { 0 => 1 < 0, other => other > 1 }
        "k" => <(bool, u8) as Default>::default().0 | pair::<bool, u8>()
    }
    assert_eq!(
        L::new("abcdefhjk").map(|item| item.unwrap().1).collect::<Vec<_>>(),
        [false, true, true, true, true, false, true, false, false]
    );
}

#[test]
fn a_token_can_be_a_closure() {
    lexer! { L -> fn(u8, u8) -> u8; "+" => |_| |x, y| x + y, "|" => |_| move |x: u8, y| x | y, "<" => |_| |x, y| x << y }
    assert_eq!(L::new("+|<").map(|item| item.unwrap().1(3, 1)).collect::<Vec<_>>(), [4, 3, 6]);
}

#[test]
fn the_nfa_engine_takes_what_would_explode() {
    lexer! { #[engine(nfa)] L<'src> -> &'src str; before @ r"[ab]*" "a" r"[ab]{40}" => before }
    assert_eq!(show(L::new(&format!("bba{}", "b".repeat(41)))), "bb 0..43, error 43..44");
}

#[test]
fn one_text_can_be_two_classes_under_the_flag_x() {
    lexer! { L -> u8; r"(?x)[a& &b]" => 1, r"[a&&b]|c" => 2, r"(?x)[d e]" => 3, r"[d e]" => 4 }
    assert_eq!(show(L::new("a&bcd ")), "1 0..1, 1 1..2, 1 2..3, 2 3..4, 3 4..5, 4 5..6");
}
