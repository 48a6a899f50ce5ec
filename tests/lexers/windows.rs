//! `fold` and `collect` of generated lexers, which take stretches from windows.

use std::cell::RefCell;

use lexgen_runtime::self_check::{count_stretches, measure};
use lexgen_tdfa::lexer;

use crate::support::windows::are_cut;

lexer! {
    Code<'s> -> &'s str;
    type State = &'s RefCell<Vec<usize>>;
    type Error = &'static str;

    r"[ \n]+" | r"//[^\n]*" | "/*" ~"*/" => skip,
    #[ignore_case] "select" => "keyword",
    "log" => |lex| {
        lex.state.borrow_mut().push(lex.span().start);
        "log"
    }
    "eat" => |lex| {
        lex.take(lex.remainder().find(';').unwrap_or(0));
        "eaten"
    }
    "bad" => |_| Err("bad")?,
    "keep" => more,
    #[push(Loud)] "{" => "open",
    #[pop] "}" => "close",
    name @ r"[\p{Alphabetic}_][\p{Alphabetic}_0-9]*" => name,
    r"[0-9]+(\.[0-9]+)?" => "number",
    text @ r#"b?"[^"]*""# => text,
    sign @ r"[-+(),;./=]|->|==" => sign,

    mode Loud {
        "x" => "X",
        use Main;
    }
}

const EASY: &str = "f(a, b) + g(c, d) - h(e, f) -> i(g, h) == j(i, 1) + k(l, m) - n(o, \"p\"); ";
const HARD: &str = "SeLect b2 + 1.5; log(größe, \"a é\", b\"c\"); // it's \" here\n\
    eat a \"b; keep (x == y); { x + y, x.log } } bad ? selected /* ; */ ";

#[test]
fn items_and_side_effects_come_in_the_order_of_next() {
    for shift in 0..64 {
        let text = ",".repeat(shift) + &(EASY.repeat(4) + HARD).repeat(3);
        let [one, other] = [(); 2].map(|()| RefCell::default());
        let (mut wanted, mut folded) = (Vec::new(), Vec::new());
        for item in Code::with_state(&text, &one) {
            wanted.push((item, one.borrow().len()));
        }
        let add = |item| folded.push((item, other.borrow().len()));
        let ((), stretches) = count_stretches(|| Code::with_state(&text, &other).for_each(add));
        assert_eq!((&folded, &other), (&wanted, &one));
        assert_eq!(2 * stretches > wanted.len(), are_cut(), "{stretches} of {}", wanted.len());

        let (collected, stretches) =
            count_stretches(|| Code::with_state(&text, &other).collect::<Vec<_>>());
        assert!(collected.iter().eq(wanted.iter().map(|(item, _)| item)));
        assert_eq!(2 * stretches > wanted.len(), are_cut());
    }
}

#[test]
fn collect_runs_no_action_after_the_error_that_ends_it() {
    let (text, log) = ("a, b, c, log bad log ".repeat(30), RefCell::default());
    assert!(Code::with_state(&text, &log).collect::<Result<Vec<_>, _>>().is_err());
    assert_eq!(log.into_inner(), [9]);
}

#[test]
fn fold_goes_on_after_a_peek() {
    let (text, log) = ("a, ".repeat(200), RefCell::default());
    let mut lexer = Code::with_state(&text, &log);
    lexer.nth(10);
    lexer.peek();
    assert_eq!(lexer.count(), 389);
}

#[test]
fn hostile_input_takes_few_steps_for_each_byte() {
    for unit in ["/* ", "\"", "a\"", "é ", "1.", "a 1.5 ", "?", "eat ;", "{}", "    "] {
        let (text, log) = (unit.repeat(20_000), RefCell::default());
        let (_, steps) = measure(|| Code::with_state(&text, &log).count());
        assert!(steps < 30 * text.len(), "{steps} for {unit:?}");
    }
}
