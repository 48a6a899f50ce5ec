use lexgen_tdfa::{ErrorKind, lexer};

use crate::show;
use crate::support::engines::{build, lex};

lexer! {
    Nest -> (char, NestMode, usize);
    #[push(Inner)] "(" => |lex| ('(', lex.mode(), lex.depth()),
    #[pop] ")" => |lex| (')', lex.mode(), lex.depth()),
    "a" => ('a', NestMode::Main, 0),
    " " => skip,
    "?" => |lex| {
        if lex.span().start % 2 == 0 { continue; }
        lex.push(NestMode::Inner);
        ('?', lex.mode(), lex.depth())
    }
    "!" => |lex| {
        if lex.span().start % 3 == 0 { lex.goto(NestMode::Inner) } else { lex.pop() }
        ('!', lex.mode(), lex.depth())
    }
    mode Inner {
        r"a+" => ('A', NestMode::Inner, 0),
        use Main;
        eof => ('$', NestMode::Inner, 0),
    }
}

#[test]
fn modes_nest_and_included_rules_rank_where_they_stand() {
    assert_eq!(
        show(Nest::new("a(aa)a(")),
        "(a, Main, 0) 0..1, ((, Inner, 2) 1..2, (A, Inner, 0) 2..4, (), Main, 1) 4..5, (a, Main, 0) 5..6, ((, Inner, 2) 6..7, ($, Inner, 0) 7..7"
    );
}

#[test]
fn popping_the_last_mode_is_an_error_item() {
    let mut lexer = Nest::new(")!a");
    for span in [0..1, 1..2] {
        let error = lexer.next().unwrap().unwrap_err();
        assert_eq!((error.kind(), error.span()), (&ErrorKind::NoModeToPop, span));
    }
    assert_eq!(show(lexer), "(a, Main, 0) 2..3");
}

#[test]
fn the_stack_has_an_adjustable_limit() {
    let input = "(".repeat(2_000);
    assert_eq!(Nest::new(&input).position(|item| item.is_err()), Some(1_023));
    let mut lexer = Nest::new(&input);
    lexer.set_depth_limit(3);
    assert_eq!(
        lexer.nth(2).unwrap().unwrap_err().to_string(),
        "at byte 2: modes are nested more than 3 deep"
    );
}

#[test]
fn an_action_that_is_not_run_changes_no_mode() {
    let compiled = build(
        r#"L -> (); "<" => |lex| { lex.push(LMode::Inner); }, "a" => (), mode Inner { r"a+" => (), use Main; }"#,
    );
    for input in ["<aa".into(), "<aa".repeat(2_000)] {
        assert!(lex(&compiled, &*input).iter().all(|item| item.span.len() == 1));
    }
}

#[test]
fn a_deep_stack_gives_back_each_mode_whatever_is_peeked_cloned_or_rewound() {
    lexer! {
        Five -> ();
        #[push(A)] "a" => (), #[push(B)] "b" => (), #[push(C)] "c" => skip, #[push(D)] "d" => (),
        #[pop] ")" => (), #[pop] "]" => skip,
        mode A { use Main; } mode B { use Main; } mode C { use Main; } mode D { use Main; }
    }
    let mut random = 7u32;
    let mut letter = |choices: &[u8]| {
        random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        char::from(choices[(random >> 16) as usize % choices.len()])
    };
    let input: String = (0..6_000)
        .map(|index| letter(if index / 200 % 2 == 0 { b"abcd)]" } else { b"abcd)))]]]" }))
        .collect();
    let (mut lexer, mut stack, mut deepest) = (Five::new(&input), vec![FiveMode::Main], 0);
    while lexer.peek().is_some() {
        let (from, checkpoint, clone) = (lexer.offset(), lexer.checkpoint(), lexer.clone());
        match from % 3 {
            0 => lexer = clone,
            1 => {
                lexer.nth(20);
                lexer.rewind(checkpoint);
            }
            _ => *lexer.state_mut() = (),
        }
        lexer.next();
        for byte in input[from..lexer.offset()].bytes() {
            match b"abcd".iter().position(|&letter| letter == byte) {
                Some(index) => {
                    stack.push([FiveMode::A, FiveMode::B, FiveMode::C, FiveMode::D][index])
                }
                None => stack.truncate((stack.len() - 1).max(1)),
            }
        }
        assert_eq!(Some(&lexer.mode()), stack.last());
        deepest = stack.len().max(deepest);
    }
    assert!(deepest > 60);
}

#[test]
fn a_mode_attribute_on_use_goes_to_the_rules_that_yield_a_token_and_have_none() {
    lexer! {
        L -> &'static str;
        #[goto(AfterOperand)] use Operands;
        "/" r"[a-z]+" "/" => "regex",
        mode AfterOperand { #[goto(Main)] "/" => "divide", use Operands; }
        mode Operands { r"[a-z]+" => "name", " " => skip, #[push(Main)] "(" => "open" }
    }
    let kinds = |text| L::new(text).map(|it| it.unwrap().1).collect::<Vec<_>>().join(" ");
    assert_eq!(kinds(" /a/ b /c/ d"), "regex name divide name divide name");
    assert_eq!(kinds("(/a/"), "open regex");
}
