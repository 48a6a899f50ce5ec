use lexgen_tdfa::{ErrorKind, lexer};

use crate::show;

lexer! {
    L<'src> -> (&'src str, u32);
    type State = u32;
    r"\b[a-zé]+" => |lex| { lex.state += 1; (lex.text(), lex.state) }
    #[push(Letters)] "<" => ("<", 0),
    r"[ a-z]" => skip,
    mode Letters {
        letter @ r"[a-z]" => (letter, 0),
        #[pop] ">" => (">", 0),
        " " => skip,
    }
}

#[test]
fn a_peek_is_invisible() {
    let mut lexer = L::new("ab <cd");
    assert_eq!(lexer.peek(), Some(&Ok((0, ("ab", 1), 2))));
    assert_eq!((lexer.offset(), lexer.remainder(), *lexer.state()), (0, "ab <cd", 0));
    assert_eq!(lexer.next(), Some(Ok((0, ("ab", 1), 2))));
    assert!(lexer.peek().is_some());
    assert_eq!(lexer.mode(), LMode::Main);
    assert_eq!(show(lexer.clone()), "(<, 0) 3..4, (c, 0) 4..5, (d, 0) 5..6");
    assert_eq!(lexer.by_ref().count(), 3);
    assert_eq!((lexer.peek().is_none(), lexer.next()), (true, None));
}

#[test]
fn a_change_of_mode_or_state_from_outside_applies_to_a_peeked_token() {
    let mut lexer = L::new("ab cd");
    lexer.peek();
    lexer.push(LMode::Letters).unwrap();
    assert_eq!(lexer.next(), Some(Ok((0, ("a", 0), 1))));
    lexer.peek();
    lexer.pop().unwrap();
    lexer.peek();
    *lexer.state_mut() += 10;
    assert_eq!(show(&mut lexer), "(cd, 11) 3..5");
    assert_eq!(lexer.pop().unwrap_err().kind(), &ErrorKind::NoModeToPop);
}

#[test]
fn starting_at_an_offset_keeps_spans_and_assertions_whole() {
    let mut lexer = L::new("ab é");
    lexer.seek(1).unwrap();
    assert_eq!(show(&mut lexer), "(é, 1) 3..5");
    for offset in [4, 6] {
        assert_eq!(lexer.seek(offset).unwrap_err().kind(), &ErrorKind::BadPosition);
    }
}

#[test]
fn backtracking_gives_the_same_items() {
    let input = "ab <c d> é ".repeat(4_000);
    let wanted: Vec<_> = L::new(&input).collect();
    let mut lexer = L::new(&input);
    for (index, item) in wanted.iter().enumerate() {
        if index % 2 == 0 {
            assert_eq!(lexer.peek(), Some(item));
        }
        let checkpoint = lexer.checkpoint();
        assert!(lexer.by_ref().take(index % 9).eq(wanted[index..].iter().take(index % 9).cloned()));
        lexer.rewind(checkpoint);
        assert_eq!(lexer.next().as_ref(), Some(item));
    }
}

#[test]
fn captures_survive_a_rewind() {
    lexer! { Pairs<'src> -> [&'src str; 2]; a @ r"[a-z]+" r" *" b @ r"[0-9]+" r" *" => [a, b] }
    let input: String =
        (0..3_000).map(|number| format!("{} {number} ", &"abcde"[number % 5..])).collect();
    let mut lexer = Pairs::new(&input);
    for number in 0..3_000 {
        let checkpoint = lexer.checkpoint();
        lexer.nth(number % 400);
        lexer.rewind(checkpoint);
        assert_eq!(lexer.next().unwrap().unwrap().1, [&"abcde"[number % 5..], &number.to_string()]);
    }
}

#[test]
fn a_rewind_leaves_the_depth_limit() {
    lexer! { Nested -> (); #[push(Main)] "(" => () }
    let mut lexer = Nested::new("(((((");
    let start = lexer.checkpoint();
    lexer.set_depth_limit(2);
    assert_eq!(lexer.by_ref().filter(Result::is_err).count(), 4);
    lexer.rewind(start);
    assert_eq!(lexer.filter(Result::is_err).count(), 4);
}

#[test]
fn a_peek_clones_the_state_only_on_request_and_for_an_action_that_uses_it() {
    #[derive(Default)]
    struct Copies(u32);
    impl Clone for Copies {
        fn clone(&self) -> Self {
            Self(self.0 + 1)
        }
    }
    lexer! {
        #[clone_on_peek] Counted -> u32;
        type State = Copies;
        #[goto(Main)] "a" => |lex| lex.text().len() as u32,
        "b" => |lex| lex.state.0,
    }
    let copies = ["a", "b"].map(|input| {
        let mut lexer = Counted::new(input);
        lexer.peek();
        lexer.state().0
    });
    assert_eq!(copies, [0, 1]);
}

#[test]
fn peeking_and_rewinding_need_no_clone_of_a_token_unless_one_can_be_queued() {
    #[derive(Debug, PartialEq)]
    struct Unique(usize);
    lexer! { Uniques -> Unique; r"a+" => |lex| Unique(lex.text().len()) }
    let mut lexer = Uniques::new("aa");
    let start = lexer.checkpoint();
    assert_eq!(lexer.peek(), Some(&Ok((0, Unique(2), 2))));
    lexer.next();
    lexer.rewind(start);
    assert_eq!(lexer.next(), Some(Ok((0, Unique(2), 2))));
}

#[test]
fn span_text_and_depth_are_those_of_the_last_item_whatever_is_peeked() {
    lexer! {
        L -> u8;
        " " => skip, "@" => more, #[push(Main)] "(" => 1,
        r"[a-z]+" => |lex| { lex.queue(3); lex.input().len() as u8 }
    }
    let (mut lexer, mut seen) = (L::new(" @é( ab "), Vec::new());
    assert_eq!(lexer.span(), 0..0);
    while let Some(item) = lexer.next() {
        lexer.peek();
        assert_eq!(lexer.span(), item.map_or_else(|it| it.span(), |(start, _, end)| start..end));
        seen.push((lexer.text(), lexer.depth()));
    }
    assert_eq!(seen, [("é", 1), ("@é(", 2), ("ab", 2), ("", 2)]);
}

#[test]
fn a_buffered_lexer_runs_each_action_once_and_needs_no_clone() {
    #[derive(Debug, Default, PartialEq)]
    struct Count(u8);
    lexer! { L -> Count; type State = Count; "a" => |lex| { lex.state.0 += 1; lex.queue(Count(0)); Count(lex.state.0) } }
    let mut lexer = L::new("aa").buffered();
    assert_eq!(lexer.peek_nth(2), Some(&Ok((1, Count(2), 2))));
    assert_eq!(lexer.peek_nth(usize::MAX), None);
    assert_eq!(lexer.get_ref().state(), &Count(2));
    assert_eq!(show(lexer), "Count(1) 0..1, Count(0) 1..1, Count(2) 1..2, Count(0) 2..2");
}

#[test]
fn a_keyword_of_the_macro_can_name_a_capture_and_lexers_have_the_auto_traits() {
    lexer! { L -> usize; type @ "a" let @ "b" => r#type.len() + r#let.len(), use[] @ "c" => r#use.len() }
    fn check<T: Send + Sync + Unpin + std::panic::UnwindSafe>(_: &T) {}
    let lexer = L::new("abc");
    check(&(
        &lexer,
        lexer.clone(),
        lexer.checkpoint(),
        lexer.snapshot(),
        L::stream(),
        L::token_list(""),
    ));
    assert_eq!(show(lexer), "2 0..2, 1 2..3");
}
