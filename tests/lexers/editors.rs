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
