//! `#[after]`, `#[not_after]` and `#[first_match]`, and rules that come from several places.

use lexgen_tdfa::lexer;

use crate::show;

#[test]
fn a_rule_can_go_by_the_character_before_it() {
    macro_rules! signs {
        ($name:ident $(#[$engine:meta])?) => {
            lexer! {
                $(#[$engine])? #[ignore_bom] $name -> &'static str;
                #[not_after(r"[\w)]")] r"-[0-9]+" => "negative",
                #[after("€" | " ")] #[not_after(" ")] r"[0-9]+" => "price",
                #[after(r"(?s).")] "^" => "later",
                r"\w+|[-)€^]" => "other",
                " " => skip,
            }
            for (text, wanted) in [
                ("-1-2 -3", "negative 0..2, other 2..3, other 3..4, negative 5..7"),
                ("é-1€1 1", "other 0..2, other 2..3, other 3..4, other 4..7, price 7..8, other 9..10"),
                ("\u{FEFF}^^", "other 3..4, later 4..5"),
            ] {
                assert_eq!(show($name::new(text)), wanted);
                assert_eq!(show($name::from_reader(text.as_bytes())), wanted);
            }
            let mut list = $name::token_list("a -1");
            list.edit("a)-1", 1..2, 1).unwrap();
            assert!(list.iter().eq($name::new("a)-1")));
        };
    }
    signs!(Signs);
    signs!(Simulated #[engine(nfa)]);
    lexer! { Bytes -> u8; type Input = [u8]; #[after(br"[\x80-\xFF]")] b"a" => 1, br"(?s)." => 0 }
    assert_eq!(show(Bytes::new(b"a\xFFa")), "0 0..1, 0 1..2, 1 2..3");
}

#[test]
fn the_first_rule_that_matches_wins_however_short() {
    lexer! {
        #[first_match] First -> u8;
        "if" => 1,
        "a" | "ab" => 2,
        r"[0-9]+" / !"." => 3,
        r"[a-z]+|[0-9.]" => 4,
    }
    assert_eq!(show(First::new("iffy")), "1 0..2, 4 2..4");
    assert_eq!(show(First::new("ab")), "2 0..1, 4 1..2");
    assert_eq!(show(First::new("123.4")), "3 0..2, 4 2..3, 4 3..4, 3 4..5");
}

#[test]
fn a_shared_rule_competes_as_each_mode_says() {
    lexer! {
        L -> u8;
        #[goto(Hasty)] "!" => skip,
        use Common;
        #[first_match] mode Hasty { use Common; }
        mode Common { "a" => 1, "b" | "bb" => 2, "aa" => 3 }
    }
    assert_eq!(show(L::new("aabb!aabb")), "3 0..2, 2 2..4, 1 5..6, 1 6..7, 2 7..8, 2 8..9");
}

#[test]
fn an_action_can_keep_its_text() {
    lexer! {
        L<'s> -> &'s str;
        r"[a-z]+" => |lex| {
            lex.more();
            if lex.text().len() < 3 { continue }
            lex.text()
        }
        "-" => more,
        ";" => |lex| lex.text(),
    }
    assert_eq!(
        show(L::new("a;abc;a-b;a")),
        "a; 0..2, abc 2..5, ; 5..6, a-b 6..9, ; 9..10, error 10..11"
    );
}

#[test]
fn a_file_counts_once_and_a_mode_can_be_added_to() {
    lexer! {
        L -> u8;
        include "tests/lexers/shared/numbers.lex";
        include "tests/lexers/shared/numbers.lex";
        mode Quoted {
            include "tests/lexers/shared/numbers.lex";
            digit "!" => 3,
        }
    }
    assert_eq!(show(L::new("1'22 3!'")), "1 0..1, 1 2..4, 2 4..5, 3 5..7");
    assert_eq!(L::tables().to_string().matches("digit+").count(), 2);
}
