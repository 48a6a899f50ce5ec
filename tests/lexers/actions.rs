use lexgen_tdfa::{ErrorKind, lexer};

use crate::show;

#[test]
fn an_action_can_fail_or_give_no_item() {
    lexer! {
        L -> u8;
        type Error = String;
        n @ r"[0-9]+" => n.parse::<u8>().map_err(|error| error.to_string())?,
        "!" => return Err("bang".into()),
        " " => continue,
    }
    assert_eq!(show(L::new("1 256 !2")), "1 0..1, error 2..5, error 6..7, 2 7..8");
    assert_eq!(
        L::new("!").next().unwrap().unwrap_err().into_kind(),
        ErrorKind::Action("bang".into())
    );
}

#[test]
fn the_state_is_a_plain_field_and_can_borrow_the_input() {
    lexer! {
        Words<'src> -> usize;
        type State = Vec<&'src str>;
        r"\w+" => |lex| { lex.state.push(lex.text()); lex.state.len() }
        " " => skip,
    }
    let mut lexer = Words::new("a bc");
    assert_eq!(show(&mut lexer), "1 0..1, 2 2..4");
    assert_eq!(lexer.state(), &["a", "bc"]);

    struct NoDefault(u8);
    lexer! { Count -> u8; type State = NoDefault; "a" => |lex| { lex.state.0 += 1; lex.state.0 } }
    assert_eq!(show(Count::with_state("aa", NoDefault(5))), "6 0..1, 7 1..2");
}

lexer! {
    Mover<'src> -> &'src str;
    "+" n @ r"[0-9]" => |lex| { lex.take(n.parse().unwrap()); lex.text() }
    "-" n @ r"[0-9]" r"é*" => |lex| { lex.give_back(n.parse().unwrap()); lex.text() }
    "q" => |lex| { lex.queue("one"); lex.queue("two"); "q" }
    "<" => more,
    r"[a-zé0-9]" => |lex| lex.text(),
    " " => skip,
}

#[test]
fn an_action_can_take_give_back_and_queue() {
    assert_eq!(
        show(Mover::new("+2ab-2éq")),
        "+2ab 0..4, -2 4..6, é 6..8, q 8..9, one 9..9, two 9..9"
    );
}

#[test]
fn no_action_can_split_a_character_or_stand_still() {
    for input in ["+1é", "+9", "-1é", "-2", "-9", "<-2"] {
        let mut lexer = Mover::new(input);
        assert_eq!(lexer.next().unwrap().unwrap_err().kind(), &ErrorKind::BadPosition, "{input}");
        assert!(lexer.take(10).count() < 10);
    }
}

#[test]
fn actions_that_move_give_the_same_wherever_a_vector_ends() {
    let (unit, items) = ("+2ab -2é ab q +5 a b <a é +1é ", 13);
    let (input, one): (_, Vec<_>) = (unit.repeat(100), Mover::new(unit).collect());
    let shifted = |index: usize| {
        let (shift, item) = (index / items * unit.len(), one[index % items].as_ref());
        item.map(|&(start, text, end)| (start + shift, text, end + shift))
            .map_err(|error| error.span().start + shift)
    };
    assert_eq!(one.len(), items);
    assert!(
        Mover::new(&input)
            .map(|item| item.map_err(|error| error.span().start))
            .eq((0..100 * items).map(shifted))
    );
}

#[test]
fn fragments_of_another_macro_keep_their_meaning() {
    #[derive(Default)]
    struct Pair<T> {
        left: T,
    }
    fn constant<const N: i32>() -> i32 {
        N
    }
    macro_rules! both {
        ($($letter:literal => [$($action:tt)*])*) => {{
            lexer! {
                Bare -> i32;
                $($letter => $($action)*,)*
                mode Closures { $($letter => |_| $($action)*,)* }
            }
            let (input, wanted) = (concat!($($letter),*), [$($($action)*),*]);
            for mode in [BareMode::Main, BareMode::Closures] {
                let mut lexer = Bare::new(input);
                lexer.goto(mode);
                assert_eq!(Vec::from_iter(lexer.map(|item| item.unwrap().1)), wanted);
            }
        }};
    }
    macro_rules! with {
        ($sum:expr, $shift:expr, $minus:literal, $choice:expr, $list:ty, $pair:ty, $small:pat) => {
            both! {
                "a" => [$sum * 2]
                "b" => [-$sum]
                "c" => [{ $sum * 2 }]
                "d" => [$shift + 1]
                "e" => [$minus.abs()]
                "f" => [constant::<$minus>()]
                "g" => [$choice * 2]
                "h" => [<$list>::default().len() as i32]
                "i" => [<$pair>::default().left]
                "j" => [if let $small = FIVE { 1 } else { 0 }]
                "k" => [if let $minus..=9 = FIVE { 1 } else { 0 }]
                "l" => [$sum]
            }
        };
    }
    const ONE: i32 = 1;
    const FIVE: i32 = 5;
    with!(
        1 + 2,
        FIVE << FIVE >> ONE,
        -3i32,
        if ONE > 0 { 4 } else { 5 },
        [u8; 2],
        Pair<i32>,
        1 | 5
    );
}

#[test]
fn a_queued_token_stands_where_its_action_has_left_the_lexer() {
    lexer! {
        L -> u8;
        #[goto(Letters)] "abc" => |lex| { lex.queue(2); lex.reread(); 1 }
        "def" => |lex| { lex.queue(2); lex.give_back(2); 1 }
        "g" => |lex| { lex.queue(2); lex.take(1); 1 }
        use Letters;
        mode Letters { r"[a-z]" => 3 }
    }
    assert_eq!(show(L::new("abc")), "1 0..0, 2 0..0, 3 0..1, 3 1..2, 3 2..3");
    assert_eq!(show(L::new("def")), "1 0..1, 2 1..1, 3 1..2, 3 2..3");
    assert_eq!(show(L::new("gh")), "1 0..2, 2 2..2");
}

#[test]
#[cfg(panic = "unwind")]
fn after_a_caught_panic_the_lexer_has_its_state_and_goes_on() {
    lexer! {
        L -> u8;
        type State = u8;
        r"[a-z]" => |lex| { lex.state += 1; assert_ne!(lex.text(), "x"); lex.state }
    }
    let mut lexer = L::new("axb");
    lexer.next();
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| lexer.next())).is_err());
    assert_eq!((*lexer.state(), lexer.next()), (2, Some(Ok((2, 3, 3)))));
}

#[test]
#[cfg(panic = "unwind")]
fn the_lexer_goes_on_after_a_panic_in_what_looks_like_a_variant() {
    #[expect(non_snake_case)]
    fn Checked(text: &str) -> u8 {
        text.parse().unwrap()
    }
    lexer! { L -> u8; text @ r"[0-9a-z]" => Checked(text) }
    let mut lexer = L::new("1x2");
    lexer.next();
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| lexer.next())).is_err());
    assert_eq!(lexer.next(), Some(Ok((2, 2, 3))));
}

#[test]
fn an_action_can_return_its_token_early() {
    lexer! {
        L -> u8;
        type Error = u8;
        word @ r"[a-z]" => {
            let inner = |number: u8| -> Option<u8> { if number == 0 { return None; } Some(number + 1) };
            match word {
                "a" => return Ok(1),
                "b" => return inner(1).ok_or(9),
                "c" => continue,
                "d" => return Err(4),
                _ => inner(4).unwrap(),
            }
        }
    }
    assert_eq!(show(L::new("abcde")), "1 0..1, 2 1..2, error 3..4, 5 4..5");
}
