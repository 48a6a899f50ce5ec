//! A state that grows, such as an interner, under `peek` and in a token list.

use std::cell::Cell;
use std::rc::Rc;

use lexgen_runtime::self_check::measure;
use lexgen_tdfa::{ErrorKind, lexer};

use crate::show;

/// Counts the names that its clones have copied.
#[derive(Default, PartialEq)]
struct Names(Vec<String>);

thread_local!(static COPIED: Cell<usize> = const { Cell::new(0) });

impl Clone for Names {
    fn clone(&self) -> Self {
        COPIED.set(COPIED.get() + self.0.len());
        Self(self.0.clone())
    }
}

lexer! {
    Interning -> usize;
    type State = Names;
    " " => skip,
    name @ r"[a-z0-9]+" => |lex| { lex.state.0.push(name.into()); lex.state.0.len() }
    mode Same { use Main; }
    mode Letters { r"[a-z]" => 0 }
}

fn names(count: usize) -> String {
    (0..count).map(|number| format!("v{number} ")).collect()
}

#[test]
fn a_peek_copies_nothing() {
    let text = names(100);
    let mut lexer = Interning::new(&text);
    while lexer.peek().is_some() {
        lexer.next();
    }
    assert_eq!((lexer.state().0.len(), COPIED.get()), (100, 0));
}

#[test]
fn a_peek_and_a_buffer_need_no_clone() {
    lexer! { L<'src, 'i> -> usize; type State = &'i mut Vec<String>; name @ r"\w+" => |lex| { lex.state.push(name.into()); lex.state.len() }, " " => skip }
    let mut names = Vec::new();
    assert_eq!(L::with_state("a", &mut names).peek(), Some(&Ok((0, 1, 1))));
    let mut buffered = L::with_state("b cd", &mut names).buffered();
    buffered.next();
    buffered.peek();
    assert_eq!((buffered.span(), buffered.text(), buffered.state().len()), (0..1, "b", 3));
    buffered.state_mut().clear();
    assert!(names.is_empty());
}

#[test]
fn a_peeked_item_stands_if_the_same_rule_wins_in_the_new_mode() {
    let mut lexer = Interning::new(" ab");
    lexer.peek();
    lexer.goto(InterningMode::Same);
    assert_eq!((show(&mut lexer), lexer.mode()), ("1 1..3".into(), InterningMode::Same));
    lexer! { Logging -> (); type State = Rc<Cell<u8>>; "x" => |lex| lex.state.set(lex.state.get() + 1) }
    let mut lexer = Logging::new("x");
    lexer.peek();
    lexer.goto(LoggingMode::Main);
    assert_eq!((lexer.by_ref().count(), lexer.state().get()), (1, 1));
}

#[test]
fn a_discarded_action_that_has_used_the_state_is_an_error() {
    let mut lexer = Interning::new("ab");
    lexer.peek();
    lexer.goto(InterningMode::Letters);
    let error = lexer.next().unwrap().unwrap_err();
    assert!(*error.kind() == ErrorKind::Peeked && error.to_string().contains("#[clone_on_peek]"));
    assert_eq!(show(lexer), "0 0..1, 0 1..2");
    let mut lexer = Interning::new("ab");
    lexer.goto(InterningMode::Letters);
    lexer.peek();
    lexer.goto(InterningMode::Main);
    assert_eq!(show(lexer), "1 0..2");
}

#[test]
fn a_list_holds_few_copies_of_a_state_that_never_repeats() {
    let mut text = names(3_000);
    let mut list = Interning::token_list(&text);
    assert!(COPIED.replace(0) <= 4 * 3_000);
    for at in [text.len() - 2, 9_000, 20] {
        text.insert(at, 'x');
        list.edit(&text, at..at, 1).unwrap();
        assert!(COPIED.replace(0) <= 6 * 3_000);
        assert!(list.iter().eq(Interning::new(&text)));
    }
}

#[test]
fn an_edit_over_a_state_that_repeats_stays_near_its_place() {
    lexer! { Nested -> usize; type State = Vec<u8>; "(" => |lex| { lex.state.push(0); lex.state.len() }, ")" => |lex| { lex.state.pop(); 0 }, r"\w+" => 0 }
    let mut text = "(a(b(c)d)e)".repeat(5_000);
    let (mut list, at) = (Nested::token_list(&text), 11 * 3_000 + 5);
    text.insert(at, 'x');
    let (changed, steps) = measure(|| list.edit(&text, at..at, 1).unwrap());
    assert!(changed.len() <= 3 && steps < 300, "{changed:?} in {steps} steps");
}

#[test]
fn an_item_is_found_in_logarithmic_time_among_the_errors_of_kept_text() {
    lexer! { L -> u8; "a" => more, "b" => 1 }
    let [short, long] = [1_000, 100_000].map(|count| {
        let list = L::token_list(&("ax".repeat(count) + "b"));
        let (items, steps) = measure(|| [count, count + 1].map(|offset| list.item_at(offset)));
        assert_eq!(items[0], Some(Ok((0, 1, 2 * count + 1))));
        assert!(items[1].as_ref().is_some_and(Result::is_err));
        steps
    });
    assert!(short > 0 && long < short + 200, "{short} and {long}");
}
