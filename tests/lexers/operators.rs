//! Counts, `-`, `&` and `~`.

use lexgen_tdfa::dynamic::{Builder, Rule};
use lexgen_tdfa::lexer;

use crate::show;
use crate::support::engines::try_build;

#[test]
fn a_count_applies_to_any_atom_even_after_a_block() {
    lexer! {
        L -> u8;
        let digit = r"[0-9]";
        digit{3} => { 3 }
        digit{1,2} => if true { 1 } else { 0 }
        ("a" | "b"){2,} => { 2 }
        'x'{0} " " => skip
    }
    assert_eq!(show(L::new("12345 abab a")), "3 0..3, 1 3..5, 2 6..10, error 11..12");
}

#[test]
fn an_operator_is_a_run_of_signs_with_no_comment_opener() {
    lexer! {
        L<'s> -> &'s str;
        let any = r"(?s:.)*";
        signs @ r"[-+*/<]+" - any ("--" | "/*") any => signs,
        "--" r"[^\n]*" | "/*" ~"*/" => "comment",
    }
    assert_eq!(show(L::new("<+-/**+")), "<+-/ 0..4, **+ 4..7");
    assert_eq!(show(L::new("/* a */--b")), "comment 0..7, comment 7..10");
}

#[test]
fn signs_bind_between_a_bar_and_a_sequence_from_the_left() {
    lexer! { L -> u8; "x" | r"[a-z]" r"[a-z]" - "a" r"." & r"." "b" - "bb" => 1, r"..?" => 2 }
    assert_eq!(
        ["x", "cb", "ab", "cc", "bb"].map(|text| show(L::new(text))),
        ["1 0..1", "1 0..2", "2 0..2", "2 0..2", "2 0..2"]
    );
}

#[test]
fn until_ends_at_the_first_closer_wherever_it_stands() {
    lexer! {
        L<'s> -> &'s str;
        let comment = "/*" ~"*/";
        r"--[^\n]*" | "--[[" ~"]]" => skip,
        "\n" / !((r"\s" | comment)* ".") => ";",
        name @ r"\w+" / comment* "(" => &name[..1],
        #[posix] "<" first @ ~"," rest @ r"[a-z,]*" ">" => [first, rest][0],
        comment | r"\s" => skip,
        text @ r"\w+|[.(]" => text,
    }
    let texts = |input| L::new(input).map(|item| item.unwrap().1).collect::<Vec<_>>().join(" ");
    assert_eq!(texts("a --[[ x\ny ]] b"), "a b");
    assert_eq!(texts("a\n/* x */ b /* y */ .c\n/* z */ .d"), "a ; b . c . d");
    assert_eq!(texts("ab/**/( cd/**/ef/**/( <a,b,c>"), "a ( cd e ( a,");
}

#[test]
fn until_takes_any_bytes_where_the_input_is_bytes() {
    lexer! { #[engine(nfa)] L -> (); type Input = [u8]; "<" ~"é" => () }
    assert_eq!(show(L::new(b"<\xFF\xC3\xC3\xA9<\xC3\xA9")), "() 0..5, () 5..8");
}

#[test]
fn the_builder_has_them_too() {
    let rules = [
        Rule::regex("[a-z]+").except("if").and(".{2}"),
        Rule::literal("<").until(">"),
        Rule::fallback(),
    ];
    let lexer = rules.into_iter().fold(Builder::new().ignore_bom(), Builder::rule).build().unwrap();
    let tokens: Vec<_> = lexer
        .tokens("\u{FEFF}if <>>ab")
        .flatten()
        .map(|(_, it, _)| (it.rule(), it.text()))
        .collect();
    assert_eq!(tokens, [(2, "if "), (1, "<>"), (2, ">"), (0, "ab")]);
    let error = Builder::new()
        .rule(Rule::literal("x"))
        .rule(Rule::literal("a").except("[a-z]"))
        .build()
        .unwrap_err();
    assert!(error.to_string().starts_with("rule 1: this leaves nothing"), "{error}");
}

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_one_that_explodes_names_its_rule_on_either_engine() {
    for engine in ["", "#[engine(nfa)]"] {
        let spec = format!(
            r#"{engine} L -> (); "x" => (), r"[ab]+" - r"[ab]*a[ab]{{40}}" => (), "y" => ()"#
        );
        let message = try_build(&spec, Default::default()).unwrap_err()[0].to_string();
        assert!(
            message.contains(r#"`r"[ab]+" - r"[ab]*a[ab]{40}"` is the rule most to blame"#),
            "{message}"
        );
    }
}
