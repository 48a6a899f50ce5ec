//! Snapshots, and lists of tokens.

use std::collections::HashSet;

use lexgen_runtime::self_check;
use lexgen_tdfa::{EditError, ErrorKind, Snapshot, lexer};

use crate::show;

lexer! {
    L -> u32;
    type State = u32;
    r"\s" => skip,
    "@" => more,
    r"[a-zé]+" / r" *\(" => 1,
    r"[a-zé]+" => 2,
    "+" => |lex| { lex.state += 1; lex.state }
    "*" => |lex| { lex.queue(8); lex.queue(9); 7 }
    #[push(Inner)] "(" => 3,
    mode Inner { #[pop] ")" => 4, use Main; }
}

/// The text is gone when this returns.
fn after(text: &str, items: usize) -> Snapshot<L<'static>> {
    let text = String::from(text);
    let mut lexer = L::new(&text);
    lexer.by_ref().take(items).for_each(drop);
    lexer.peek();
    lexer.snapshot()
}

#[test]
fn a_snapshot_holds_the_modes_and_the_state() {
    let deep = "(".repeat(100);
    assert_eq!(show(L::resume("+))", &after("+(+", 2))), "2 0..1, 4 1..2, error 2..3");
    assert_eq!(L::resume("", &after(&deep, 100)).depth(), 101);
    let texts = ["", "a b", "()", "(", "( (a)", "+", &deep, &(deep.clone() + "()")];
    assert_eq!(texts.iter().map(|text| after(text, 999)).collect::<HashSet<_>>().len(), 4);
}

#[test]
fn neither_queued_tokens_nor_kept_text_are_lost_silently() {
    let queued = after("*", 1);
    assert_eq!(show(L::resume("a", &queued)), "8 0..0, 9 0..0, 2 0..1");
    assert!(queued == queued.clone() && queued != after("*", 3));
    let mut lexer = L::resume("a", &after("@?a", 1));
    assert_eq!(lexer.next().unwrap().unwrap_err().kind(), &ErrorKind::Unfinished);
    assert_eq!(show(lexer), "2 0..1");
}

#[test]
fn an_edit_goes_back_through_a_context_and_no_further() {
    let mut list = L::token_list("a b    c d");
    assert_eq!(list.edit("a b    () d", 7..8, 2), Ok(1..4));
    assert_eq!(show(list.iter()), "2 0..1, 1 2..3, 3 7..8, 4 8..9, 2 10..11");
    assert_eq!((list.item_at(10), list.item_at(9)), (Some(Ok((10, 2, 11))), None));
    assert_eq!(show(list.items_in(2..8)), "1 2..3, 3 7..8");
}

#[test]
fn an_edit_that_does_not_fit_is_refused_and_changes_nothing() {
    let mut list = L::token_list("aé b");
    assert!(matches!(list.edit("aé b", 4..9, 1), Err(EditError::OutOfRange { .. })));
    assert!(matches!(list.edit("aé bc", 0..1, 1), Err(EditError::WrongLength { .. })));
    assert!(matches!(list.edit("aé b", 2..3, 1), Err(EditError::SplitsCharacter { .. })));
    assert!(matches!(list.edit("aé b", 0..0, usize::MAX), Err(EditError::WrongLength { .. })));
    assert_eq!(show(list.iter()), "2 0..3, 2 4..5");
}

#[test]
fn an_edit_costs_only_a_logarithm_more_in_a_text_a_hundred_times_as_long() {
    let steps = |lines: usize| {
        let mut text = "f(a b) + c\n".repeat(lines);
        let (mut list, middle) = (L::token_list(&text), text.len() / 2 + 2);
        text.insert(middle, 'x');
        self_check::measure(|| list.edit(&text, middle..middle, 1).unwrap().len())
    };
    let ((items, short), (same, long)) = (steps(200), steps(20_000));
    assert!(
        items <= 2 && same == items && long <= 3 * short && long < 200,
        "{items}, {short} and {long}"
    );
}

#[test]
fn an_edit_of_pieces_asks_only_for_text_near_it() {
    lexer! { L -> usize; word @ r"\w+" => word.len(), "/*" ~"*/" | " " => skip }
    let mut text = "größe /* é */ x ".repeat(5_000);
    let mut list =
        L::token_list_from(|offset| &text.as_bytes()[offset..text.len().min(offset + 3)]);
    let (copy, old, at, mut asked) = (list.clone(), text.clone(), 19 * 2_500, Vec::new());
    text.replace_range(at..at + 2, "a b");
    let piece = |offset: usize| {
        asked.push(offset);
        &text.as_bytes()[offset..text.len().min(offset + 3)]
    };
    assert!(list.edit_from(piece, at..at + 2, 3).unwrap().len() <= 3);
    assert!(asked.iter().all(|offset| offset.abs_diff(at) < 300));
    assert!(list.iter().eq(L::new(&text)) && copy.iter().eq(L::new(&old)));
}

#[test]
fn a_wrong_edit_of_pieces_leaves_the_list_as_it_was() {
    use lexgen_tdfa::EditError::{SplitsCharacter, WrongLength};
    lexer! { L -> (); r"\w" => () }
    let mut list = L::token_list("abc");
    let mut edit =
        |text: &str, length| list.edit_from(|offset| &text.as_bytes()[offset..], 1..2, length);
    assert!(matches!(edit("ab", 2), Err(WrongLength { expected: 4, found: 2, .. })));
    assert!(matches!(edit("abcde", 2), Err(WrongLength { expected: 4, found: 5, .. })));
    assert!(matches!(edit("aé", 1), Err(SplitsCharacter { offset: 2, .. })));
    assert!(list.iter().eq(L::new("abc")));
}

#[test]
fn actions_that_read_the_input_see_all_of_a_text_in_pieces() {
    lexer! { L -> usize; "<" => |lex| lex.input()[..lex.span().start].len(), ">" => |lex| lex.remainder().len(), " " => skip }
    let text = format!("{0}<>{0}", " ".repeat(1_000));
    let mut list = L::token_list(&text.replace("<>", ""));
    list.edit_from(|offset| &text.as_bytes()[offset..], 1_000..1_000, 2).unwrap();
    assert!(list.iter().eq([Ok((1_000, 1_000, 1_001)), Ok((1_001, 1_000, 1_002))]));
}

#[test]
fn items_can_be_borrowed_where_they_cannot_be_cloned() {
    lexer! { L -> u8; type Error = Box<dyn std::error::Error>; n @ r"[0-9]+" => n.parse()?, " " => skip }
    assert_eq!(crate::show(L::token_list("1 999").iter_borrowed()), "1 0..1, error 2..5");
}

#[test]
fn a_line_is_no_whole_input() {
    macro_rules! lines {
        ($name:ident $(#[$engine:meta])?) => {
            lexer! {
                $(#[$engine])? #[ignore_bom] $name -> &'static str;
                r"\Aa" => "first",
                #[after("\n")] "a" => "later",
                r"b\n?\z" => "last",
                r"(?m:^)c(?m:$)" => "alone",
                r"(?s)." => "other",
                eof => "eof",
            }
            let snapshot = $name::new("").snapshot();
            let line = |text, index| $name::resume_line(text, index, &snapshot).clone().map(|it| it.unwrap().1).collect::<Vec<_>>().join(" ");
            assert_eq!([line("\u{FEFF}ab\n", 0), line("ab", 1), line("c", 1)], ["first other other", "later other", "alone"]);
            assert_eq!(line("\u{FEFF}c", 1), "other other");
            assert_eq!(crate::show($name::resume("ab\n", &snapshot)), "first 0..1, last 1..3, eof 3..3");
        };
    }
    lines!(Lines);
    lines!(Simulated #[engine(nfa)]);
    lexer! { Plain -> u8; "a" => 1, eof => 0 }
    assert_eq!(crate::show(Plain::resume_line("a", 0, &Plain::new("").snapshot())), "1 0..1");
}
