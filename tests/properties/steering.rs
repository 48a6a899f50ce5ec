//! Peeks are invisible, whatever a parser does between them.

use std::cell::Cell;

use lexgen_tdfa::{Error, ErrorKind, lexer};

use crate::check;
use crate::support::generate::Dice;

/// A state that is not `Copy`.
#[derive(Clone, Debug, Default, PartialEq)]
struct Count(u32);

fn is_refused<T>(item: &Result<T, Error<u8>>) -> bool {
    item.as_ref().is_err_and(|error| *error.kind() == ErrorKind::Peeked)
}

macro_rules! steered {
    ($test:ident: $(#[$attribute:meta])? $name:ident, $mode:ident, $state:ty, $can_fail:literal) => {
        lexer! {
            $(#[$attribute])? $name -> String;
            type State = $state;
            type Error = u8;
            " " => skip,
            "@" => more,
            r"[a-z]+" => |lex| { lex.state.0 += 1; format!("{} {}", lex.text(), lex.state.0) }
            "#" => |lex| { lex.state.0 += 10; continue }
            ";" => |lex| { lex.queue("one".into()); lex.queue("two".into()); ";".into() }
            "!!" => |lex| { let at = lex.span().end; lex.report(at - 2..at - 1, 1); lex.report(at - 1..at, 2); "!!".into() }
            #[push(Inner)] "(" => "(".into(),
            #[pop] ")" => skip,
            "<" => |lex| { lex.push($mode::Main); "<".into() }
            eof => "end".into(),
            mode Inner { r"[a-z]" / "b" | "!" => |lex| lex.text().to_uppercase(), use Main; }
        }

        #[test]
        fn $test() {
            let failures = Cell::new(0);
            check(2_000, |rolls| {
                let dice = &mut Dice(rolls);
                let words = [" ", "@", "a", "ab", "#", ";", "!!", "(", ")", "<", "?", " "];
                let text: String = (0..dice.roll(20)).map(|_| dice.pick(&words)).collect();
                let [mut peeking, mut plain] = [(); 2].map(|()| $name::new(&text));
                let mut calls = Vec::new();
                for _ in 0..60 {
                    calls.push(dice.pick(&["next", "next", "peek", "peek", "goto", "push", "pop", "clone"]));
                    let mode = dice.pick(&[$mode::Main, $mode::Inner]);
                    match calls[calls.len() - 1] {
                        "peek" => {
                            if peeking.peek().is_some_and(is_refused) {
                                return failures.update(|it| it + 1);
                            }
                        }
                        "goto" => [&mut peeking, &mut plain].into_iter().for_each(|it| it.goto(mode)),
                        "push" => assert_eq!(peeking.push(mode), plain.push(mode)),
                        "pop" => assert_eq!(peeking.pop(), plain.pop()),
                        "clone" => peeking = peeking.clone(),
                        _ => match peeking.next() {
                            Some(item) if is_refused(&item) => return failures.update(|it| it + 1),
                            item => assert_eq!(item, plain.next(), "{calls:?} on {text:?}"),
                        },
                    }
                    let place = |it: &$name<'_>| (it.offset(), it.span(), it.mode(), it.depth());
                    assert_eq!(place(&peeking), place(&plain), "{calls:?} on {text:?}");
                }
            });
            assert_eq!(failures.get() > 0, $can_fail);
        }
    };
}

steered!(a_state_that_is_copy_is_put_back: Copied, CopiedMode, (u32,), false);
steered!(so_is_one_that_is_cloned_on_request: #[clone_on_peek] Cloned, ClonedMode, Count, false);
steered!(any_other_gives_the_same_items_or_an_error: Kept, KeptMode, Count, true);
