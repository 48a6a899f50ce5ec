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

lexer! {
    Go<'s> -> &'s str;

    use Common;
    r"\n" => skip,

    mode AfterOperand {
        use Common;
        #[goto(Main)] r"\n" => ";",
    }
    mode Common {
        r"[ \t]+" => skip,
        #[goto(Main)] "if" => "if",
        #[goto(AfterOperand)] text @ r"[a-z]+|[)}]|\+\+" => text,
        #[goto(Main)] text @ r"[-+(,={;]" => text,
        #[goto(Raw)] "`" => "`",
        "?" => "?",
    }
    mode Raw {
        text @ r"[^`]+" => text,
        #[goto(AfterOperand)] "`" => "`",
    }
}

#[test]
fn a_window_outlasts_a_goto_even_where_line_ends_are_tokens_in_only_one_mode() {
    let lines = "if\n a ?\n\n f(b,\n c) + ?\n d++\n".repeat(5) + "`x\ny` \n";
    let tokens = "if a ? ; f ( b , c ) + ? d ++ ; ".repeat(5) + "` x\ny ` ; ";
    for (line_end, shift) in
        ["\n", "\r\n", "\r"].into_iter().flat_map(|it| (0..64).map(move |shift| (it, shift)))
    {
        let text = " ".repeat(shift) + &lines.repeat(6).replace('\n', line_end);
        let mut lexer = Go::new(&text);
        let wanted: Vec<_> = std::iter::from_fn(|| lexer.next()).collect();
        let shown: String =
            wanted.iter().map(|it| it.as_ref().unwrap().1.to_owned() + " ").collect();
        assert_eq!(shown, tokens.repeat(6).replace('\n', line_end));
        let (collected, stretches) = count_stretches(|| Go::new(&text).collect::<Vec<_>>());
        assert_eq!(collected, wanted);
        let mut streamed = wanted.iter();
        Go::from_reader(text.as_bytes())
            .for_each_with(|item| assert_eq!(Some(&item), streamed.next()));
        assert_eq!(streamed.next(), None);
        assert_eq!(2 * stretches > wanted.len(), are_cut(), "{stretches} of {}", wanted.len());
    }
}

#[test]
fn a_peeked_goto_is_undone_by_a_change_of_mode() {
    let mut lexer = Go::new("a\nb");
    assert_eq!((lexer.peek().cloned(), lexer.mode()), (Some(Ok((0, "a", 1))), GoMode::Main));
    lexer.goto(GoMode::Raw);
    assert_eq!((lexer.next(), lexer.mode()), (Some(Ok((0, "a\nb", 3))), GoMode::Raw));
}

#[test]
fn text_with_markup_gets_no_windows() {
    lexer! { Markup -> (); r"[^<&]+" => (), r"<[a-z]+>" => (), r"&[a-z]+;" => (), r"[<&]" => () }
    let text = "some <b>text &amp; more ".repeat(100);
    assert_eq!(count_stretches(|| Markup::new(&text).count()), (401, 0));
}
