//! Empty matches, and `reread`.

use lexgen_tdfa::{ErrorKind, lexer};

use crate::show;

#[test]
fn an_empty_match_competes_by_length_with_its_context() {
    lexer! {
        L -> char;
        #[push(Hashes)] "#" => '<',
        r"[a-z]" => 'w',
        mode Hashes {
            #[pop] "" / r"[^#]" => '>',
            "#" => '#',
            "bb" => 'b',
        }
    }
    assert_eq!(show(L::new("##bbb#")), "< 0..1, # 1..2, b 2..4, > 4..4, w 4..5, < 5..6");
}

#[test]
fn many_modes_can_close_at_one_position() {
    lexer! { L -> (); #[push(In)] "(" => skip, ";" => (), mode In { #[push(In)] "(" => skip, #[pop] "" => skip } }
    assert_eq!(show(L::new(&("(".repeat(900) + ";"))), "() 900..901");
}

#[test]
fn reread_gives_the_match_to_the_next_mode() {
    lexer! {
        L<'s> -> &'s str;
        "@" => more,
        r"[0-9]+" => |lex| { lex.goto(LMode::Digits); lex.reread(); lex.text() }
        #[push(Comment)] "#" => skip,
        eof => "end",
        mode Digits { #[goto(Main)] digit @ r"[0-9]" => digit }
        mode Comment {
            r"[a-z]+" => skip,
            #[pop] eof => |lex| { lex.reread(); "comment" }
        }
    }
    let wanted = " 0..0, 1 0..1,  1..1, 2 1..2, @ 2..3, 3 3..4, comment 7..7, end 7..7";
    assert_eq!(show(L::new("12@3#ab")), wanted);
    let (mut stream, mut ends) = (L::stream(), Vec::new());
    for byte in b"12@3#ab".chunks(1).map(Some).chain([None]) {
        match byte {
            Some(byte) => stream.feed(byte),
            None => stream.finish(),
        }
        ends.extend(std::iter::from_fn(|| stream.next_with(|item| item.unwrap().2)));
    }
    assert_eq!(ends, [0, 1, 1, 2, 3, 4, 7, 7]);
}

#[test]
fn a_circle_is_one_error_and_lexing_goes_on_a_character_later() {
    lexer! {
        L -> ();
        "a" => (),
        r"é+" => |lex| { lex.reread(); continue }
        #[push(Main)] "(" => |lex| { lex.reread(); continue }
        #[pop] "" / ")" => skip,
        eof => |lex| { lex.reread(); continue }
    }
    let kinds = |text| {
        L::new(text)
            .map(|item| item.err().map(|it| (it.span(), it.into_kind())))
            .collect::<Vec<_>>()
    };
    let circle = |span| Some((span, ErrorKind::Circle));
    assert_eq!(kinds("ééa"), [circle(0..2), circle(2..4), None, circle(5..5)]);
    assert_eq!(kinds(")("), [Some((0..1, ErrorKind::NoModeToPop)), circle(1..2), circle(2..2)]);
}

#[test]
fn a_state_may_count_its_way_out() {
    lexer! {
        L -> u8;
        type State = u8;
        "a" => |lex| { lex.state += 1; if lex.state < 200 { lex.reread(); continue } lex.state }
    }
    assert_eq!(show(L::new("a")), "200 0..1");
}

#[test]
fn an_empty_name_is_no_keyword() {
    lexer! { L -> char; "if" => 'k', "1" / "1" => '1', #[goto(Digit)] r"[a-z]*" => 'w', mode Digit { #[goto(Main)] r"[0-9]" => 'd' } }
    let kinds: String = L::new("12if").map(|item| item.unwrap().1).collect();
    assert_eq!(kinds, "wdwdk");
}
