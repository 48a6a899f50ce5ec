use lexgen_tdfa::lexer;

use crate::show;

#[test]
fn a_capture_is_optional_unless_every_match_sets_it() {
    lexer! {
        L<'src> -> (&'src str, Option<&'src str>);
        r"#(?<key>\w+)(=(?<value>\w+))?" => (key, value),
        n @ "1" | "+" n @ "2" => (n, None),
        a @ "x" r"(?<never>y){0}" => (a, never),
    }
    assert_eq!(
        show(L::new("#a#b=c+2x")),
        "(a, None) 0..2, (b, Some(c)) 2..6, (2, None) 6..8, (x, None) 8..9"
    );
}

#[test]
fn a_capture_can_stand_in_the_context_and_be_named_like_a_keyword() {
    lexer! { L<'src> -> [&'src str; 2]; r"(?<type>[a-z]+)" / r" *" r#fn @ r"[0-9]+" => [r#type, r#fn], r"[ 0-9]" => skip }
    assert_eq!(show(L::new("ab  12")), "[ab, 12] 0..2");
}

#[test]
fn fixed_distances_are_in_bytes() {
    lexer! { L<'src> -> [&'src str; 2]; r"x*(?<a>(?i)k)(?<b>é)y+" => [a, b] }
    assert_eq!(show(L::new("xkéy\u{212A}éy")), "[k, é] 0..5, [\u{212A}, é] 5..11");
}

#[test]
fn a_failed_longer_match_leaves_the_captures_alone() {
    lexer! { L<'src> -> [&'src str; 2]; (key @ r"[a-z]+" "=" value @ r"[0-9]+" ";")+ => [key, value], r"." => skip }
    assert_eq!(show(L::new("a=1;bc=23")), "[a, 1] 0..4");
}

#[test]
fn a_history_has_every_iteration_under_both_policies() {
    lexer! {
        L<'src> -> Vec<&'src str>;
        "g" r"(?<part[]>a|ab|b)+" => part.collect(),
        #[posix] "p" r"(?<part[]>a|ab|b)+" => part.rev().collect(),
        "e" (part[] @ "x")* => part.collect(),
    }
    assert_eq!(show(L::new("gabapabae")), "[a, b, a] 0..4, [a, ab] 4..8, [] 8..9");
}

#[test]
fn those_of_a_rule_that_never_wins_do_no_harm() {
    lexer! {
        Dead<'src> -> &'src str;
        #[allow(unreachable_rule)] r"a+(?<never>b+)\b\Bc+" => never,
        text @ _ => text,
    }
    assert_eq!(crate::show(Dead::new("abcé")), "abcé 0..5");
}
