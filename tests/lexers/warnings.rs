//! Which specs get a warning. `tests/ui` has their texts.

use lexgen_core::compile;
use lexgen_core::{Options, lints};
use lexgen_parse::parse;

#[track_caller]
fn check(lint: &str, doubted: &[&str], fine: &[&str]) {
    let names = |spec: String| {
        let spec = parse(spec.parse().unwrap()).spec;
        let compiled =
            compile(&spec, Options::default()).unwrap_or_else(|errors| panic!("{}", errors[0]));
        Vec::from_iter(
            lints::warnings(&spec, Some(&compiled)).iter().map(|it| it.lint.unwrap().name()),
        )
    };
    let rule =
        |rule: &str| if rule.contains("=>") { rule.into() } else { format!("{rule} => T::A") };
    for rule in doubted.iter().map(|it| rule(it)) {
        assert_eq!(names(format!("L -> T; {rule}")), [lint], "{rule}");
        assert!(names(format!("L -> T; #[allow({lint})] {rule}")).is_empty(), "{rule}");
        assert!(names(format!("#[allow({lint})] L -> T; {rule}")).is_empty(), "{rule}");
    }
    for rule in fine.iter().map(|it| rule(it)) {
        assert!(names(format!("L -> T; {rule}")).is_empty(), "{rule}");
    }
}

#[test]
fn a_lazy_repeat_in_a_context_warns_if_it_can_pass_its_closer() {
    let doubted = [
        r#""\n" / !r"(\s|/\*(?s:.)*?\*/)*\.""#,
        r#""f" / r"<.*?>" "(""#,
        r#""f" / "<" r".*?" ">" "(""#,
    ];
    check(
        "lazy_context",
        &doubted[..2],
        &[r#""f" / r"<.*?>""#, r#""f" / !r".*?;""#, r#""f" / "<" ~">" "(""#],
    );
    check("lazy_context", &doubted[2..], &[r#""\n" / !((r"\s" | r"/\*(?s:.)*?\*/")* ".")"#]);
}

#[test]
fn a_regex_in_a_plain_string_warns_and_a_sign_does_not() {
    let quoted = |texts: &str| texts.split(' ').map(|text| format!("{text:?}")).collect::<Vec<_>>();
    let doubted = quoted(
        "[a-z]+ [0-9] [a-zA-Z_][a-zA-Z0-9_]* \\d+ 0x[0-9a-f]+ \"[^\"]*\" [\t\n] //.* #[^\n]* true|false (?i)if \\p{L} [+-]?1",
    );
    let fine = quoted(
        "** .* [] [[ ]] ++ || | |> ?. ?? *? +? (* *) (?: [*] [x] [..] [^ [^1] \\d \\n \\\\ ->* .+ a|b [meta-data] <![CDATA[ ${ C++ [INFO] ()* []? \\part",
    );
    check(
        "regex_as_text",
        &Vec::from_iter(doubted.iter().map(|it| &**it)),
        &Vec::from_iter(fine.iter().map(|it| &**it)),
    );
    check("regex_as_text", &[r#"let word = "[a-z]+"; word => T::A"#], &[]);
}

#[test]
fn an_anchor_warns_where_that_of_a_line_would_differ() {
    let fine = [r##"r"(?m)^#""##, r##"r"\A#""##, r#"r"a\z""#, r#""a" / r"\n|$""#, r#"r"[$^]\$\^""#];
    check("input_anchor", &[r##"r"^#""##, r#"r"a$""#, r#""a" / !r"$""#], &fine);
}

#[test]
fn an_escaped_angle_warns_where_the_rule_still_compiles() {
    check("escaped_angle", &[r#"r"\>=""#], &[r#"r"\<if\>""#, r#"r">=""#, r#""if" r"\>""#]);
}

#[test]
fn the_words_of_actions_warn_where_they_are_none() {
    let doubted = [
        r#""a" => if c { skip } else { T::A }"#,
        r#""a" => match c { 0 => more, _ => T::A }"#,
        r#""a" => { return T::A; }"#,
    ];
    let fine = [
        r#"skip @ "a" => if c { skip } else { "" }"#,
        r#""a" => { let skip = T::A; if c { skip } else { T::B } }"#,
        r#""a" => return Err(T::A)"#,
        r#""a" => c.map(|x| { return T::A; })"#,
    ];
    check("action_word", &doubted, &fine);
}

#[test]
fn a_repeat_of_until_warns() {
    let doubted = [r#"'"' ~'"'* '"'"#, r#""a" ~("b" | "c")+"#, r#""a" ("\\a" | ~r"[bc]")* "b""#];
    check("repeated_until", &doubted, &[r#""a" ~"b""#, r#"("/*" ~"*/")+"#, r#""a" ~"b"{2}"#]);
}

#[test]
fn a_fallback_warns_if_no_input_is_left_for_it() {
    let names = |rules: &str| {
        let spec = parse(format!("{rules} _ => T::B").parse().unwrap()).spec;
        lints::warnings(&spec, compile(&spec, Options::default()).as_ref().ok()).len()
    };
    let doubted = [
        r#"L -> T; r"(?s)." => T::A,"#,
        r#"#[engine(nfa)] L -> T; r"[^a]+" => T::A, r"ab?" => T::A,"#,
    ];
    let fine = [
        r#"L -> T; r"." => T::A,"#,
        r#"L -> T; r"[^a]|ab" => T::A,"#,
        r#"L -> T; #[not_after("a")] r"(?s)." => T::A,"#,
        r#"L -> T; r"(?s)." => T::A, #[allow(unused_fallback)]"#,
    ];
    assert_eq!((doubted.map(names), fine.map(names)), ([1; 2], [0; 4]));
}

#[test]
fn a_definition_warns_if_nothing_names_it() {
    let fine = [
        r#"let a = "a"; let b = a; "x" / b => T::A"#,
        r#"let a = "a"; #[after(a)] "x" => T::A"#,
        r#"let a = "a"; #[cfg(any())] a => T::B, "x" => T::A"#,
        r#"let _a = "a"; "x" => T::A"#,
        r#"include "tests/lexers/shared/names.lex"; "!" => T::A"#,
    ];
    check("unused_definition", &[r#"let a = "a"; "a" => T::A"#], &fine);
}
