//! Lookarounds, atomic groups, lazy repeats, and closers that are patterns.

use lexgen_tdfa::dynamic::{Builder, Edits, Piece, Rule, Search};
use lexgen_tdfa::lexer;

use crate::support::engines::{build, lex, lexemes, stream};

/// Checks the tokens of each rule but the last, on both engines, whole and streamed.
#[track_caller]
fn check(rules: &str, input: &str, wanted: &[&str]) {
    for engine in ["", "#[engine(nfa)]"] {
        let compiled = build(&format!(
            r#"{engine} L -> (); {rules}, #[allow(unreachable_rule)] r"(?s)." => skip"#
        ));
        let items = lex(&compiled, input);
        assert_eq!(
            Vec::from_iter(items.iter().map(|it| &input[it.span.clone()])),
            wanted,
            "{engine}"
        );
        assert_eq!(lexemes(stream::<str>(&compiled, input.as_bytes(), &[1]).0), items, "{engine}");
    }
}

#[test]
fn a_lookahead_does_not_count_toward_the_length() {
    check(r#"r"a(?=.c)" => (), "ab" => ()"#, "abc", &["ab"]);
    check(r#""a" / "bc" => (), "ab" => ()"#, "abc", &["a"]);
    check(r#"let any = r"(?s)."; "/*" (!"*/" any)* "*/" => ()"#, "/* * */ */", &["/* * */"]);
    check(r#"let word = r"\w++"; word !("(" | "[") => (), r"\w+[(\[]" => skip"#, "f( g h[", &["g"]);
}

#[test]
fn a_look_behind_sees_earlier_tokens_and_any_line_end() {
    check(r#"r"(?<=\b(struct|enum)\s{1,8})\w+" => ()"#, "enum  É xenum b struct\nc", &["É", "c"]);
    check(r#"#[after("\\\n")] r"\w" => ()"#, "\\\na\\\r\nb\\\rc\nd", &["a", "b", "c"]);
    check(r#"r"(?<=(?<!\\)\\)n" => ()"#, r"\n\\n", &["n"]);
    check(r#"r"(?<=\A.{64})." => ()"#, &("é".repeat(64) + "xy"), &["x"]);
    check(r#"r"(?<!\A.)\w" => ()"#, "\u{FEFF}abc", &["a", "c"]);
}

#[test]
fn a_look_behind_does_not_let_a_line_end_start_inside_a_crlf() {
    let rules = [
        r##"r"#(?s:.)*?(?<!\\)\n" => ()"##,
        r##""#" ~r"(?<!\\)\n" => ()"##,
        r##""#" .. until(r"(?<!\\)\n") => ()"##,
        r##"r"#(?s:.)*?(?<=[^\\]\n)" => ()"##,
    ];
    for (rule, end) in rules.iter().flat_map(|rule| ["\n", "\r\n", "\r"].map(|end| (rule, end))) {
        let directive = format!("#a \\{end}b{end}");
        check(rule, &format!("{directive}c{end}"), &[&directive]);
    }
}

#[test]
fn a_rule_that_writes_a_return_only_breaks_a_tie_where_its_lookahead_holds() {
    for (engine, between) in
        ["", "#[engine(nfa)]"].into_iter().flat_map(|it| [(it, r"\s"), (it, " ")])
    {
        let rules = format!(r#""\n" => (), r"{between}" => (), r"\r(?=ab)" => (), r"\w" => skip"#);
        let compiled = build(&format!("{engine} #[allow(unreachable_rule)] L -> (); {rules}"));
        let winners: Vec<_> =
            lex(&compiled, "\rac\rab").iter().map(|it| it.rule.unwrap().0).collect();
        assert_eq!(winners, [0, if between == " " { 2 } else { 1 }], "{engine} {between}");
    }
}

#[test]
fn a_stream_keeps_what_a_long_look_behind_needs() {
    let input = format!("#{}x{}x", "🦀".repeat(255), " ".repeat(200)).repeat(6);
    check(r#"r"(?<=#🦀{255})x" => ()"#, &input, &["x"; 6]);
    let input = format!("<{}>{}>", "é".repeat(200), " ".repeat(900)).repeat(6);
    let tokens = format!("<{}>", "é".repeat(200));
    check(r#""<" .. until(r"(?<=<é{200})>") => ()"#, &input, &[&*tokens; 6]);
}

#[test]
fn a_name_with_a_lookahead_is_no_keyword_where_it_is_cut_short() {
    let keywords: String = ["if", "in", "int", "else", "enum", "for", "fn", "let", "loop"]
        .map(|it| format!("{it:?} => (),"))
        .concat();
    for name in
        [r"[a-z]+(?![a-z]*;)|[a-z]{2}(?=[a-z]*;)", r"[a-z]+(?<!t)", r"[a-z]*?f(?=x+;)|[a-z]+:"]
    {
        let [tables, simulated] = ["", "#[engine(nfa)]"].map(|engine| build(&format!(r#"{engine} #[allow(unreachable_rule)] L -> (); {keywords} r"{name}" => (), r"(?s)." => skip"#)));
        let input = "if iff; ifx; ifxx; int intt; lett let; fnn: enumm;";
        assert_eq!(lex(&tables, input), lex(&simulated, input), "{name}");
    }
}

#[test]
fn a_possessive_repeat_gives_nothing_back() {
    check(r#"r"-?+[0-9]+" => ()"#, "--1", &["-1"]);
    check(r#"r"[0-9]++(?!\.)" => ()"#, "12. 34", &["34"]);
    check(r#"r"(?>a|ab)c" => ()"#, "abc ac", &["ac"]);
    check(r#"r"(?>(|a)*)a" => ()"#, "aa", &["a", "a"]);
}

#[test]
fn a_lazy_repeat_leaves_other_choices_to_the_longest_match() {
    check(
        r#"let text = r"'.*?'"; "-"? (r"[0-9]+" | r"[0-9]+\.[0-9]+" | text) => ()"#,
        "1.5 'a''b'",
        &["1.5", "'a'", "'b'"],
    );
    check(r#"r"--.*|--\[\[(?s:.)*?\]\]" => ()"#, "--[[\n]] ]]", &["--[[\n]]"]);
    check(r#"r"'(\\.|.)*?'" => ()"#, r"'a\'b' '", &[r"'a\'b'"]);
    check(r#"r"a.*?b" / !"c" => ()"#, "abcb b", &["abcb"]);
}

#[test]
fn a_lazy_repeat_in_a_definition_ends_with_it() {
    check(
        r#"let gap = r"\s" | r"/\*.*?\*/"; r"[a-z]" / gap* ":" => ()"#,
        "a /* 1 */ ; b /* 2 */ :",
        &["b"],
    );
    check(r#"let some = r".*?"; "<" some ">" => ()"#, "<a><b>", &["<a>", "<b>"]);
}

#[test]
fn a_closer_can_have_patterns() {
    let heredoc = r#""<<~" tag @ r"\w+" "\n" .. until(r"(?m:^)[ \t]*" tag r"(?m:$)") => ()"#;
    check(heredoc, "<<~A\r\nAB\r\nx A\r\n  A\r\n<<~B\nB", &["<<~A\r\nAB\r\nx A\r\n  A", "<<~B\nB"]);
    check(r#"let digits = r"[0-9]+"; "<" .. until(digits) => ()"#, "<a123b4", &["<a123"]);

    lexer! {
        Inline<'src> -> &'src str;
        ticks @ "`"+ .. code @ until(r"(?<!`)" ticks r"(?!`)") => code,
        text @ _ => text,
    }
    assert_eq!(crate::show(Inline::new("`x``y` z``")), "x``y 0..6,  z 6..8, error 8..10");
}

#[test]
fn an_edit_changes_a_later_token_through_its_look_behind() {
    lexer! { Words -> u8; r"(?<=let {1,40})\w+" => 1, r"\w+" => 0, " " => 2 }
    let gap = " ".repeat(40);
    let mut list = Words::token_list(&format!("lot{gap}x y"));
    let text = format!("let{gap}x y");
    list.edit(&text, 1..2, 1).unwrap();
    assert_eq!(list.item_at(43), Some(Ok((43, 1, 44))));

    // A rope is asked for the text before the edit too.
    let mut text = format!("{text} ").repeat(200);
    let mut list = Words::token_list(&text);
    for place in (43..text.len()).step_by(47) {
        text.replace_range(place..=place, "z");
        list.edit_from(|offset| &text.as_bytes()[offset..], place..place + 1, 1).unwrap();
        assert_eq!(list.item_at(place), Some(Ok((place, 1, place + 1))));
    }
}

#[test]
fn a_search_has_lookarounds() {
    let search = Search::new(r"(?<=(\$))(\d+)(?!\d|%)").unwrap();
    let found: Vec<_> = search.matches("$10% 20 $30").map(|it| it.groups().to_vec()).collect();
    assert_eq!(found, [[Some(9..11), None, Some(9..11)]]);

    let search = Search::new("(?<=#)colour(?=;)").unwrap();
    let found =
        search.approximate_matches("color; #color; #color", Edits::at_most(1).costs(5, 1, 5));
    assert_eq!(Vec::from_iter(found.filter(|it| it.cost() == 1).map(|it| it.span())), [8..13; 1]);
}

#[test]
fn the_builder_speaks_in_its_own_terms() {
    let fence = [Piece::Regex("(?m:^)"), Piece::Capture("fence")];
    let lexer = Builder::new()
        .rule(Rule::regex("(?<fence>~+)\n").tail_until("code", &fence))
        .build()
        .unwrap();
    assert_eq!(
        lexer.tokens("~~\na~~\n~~").next().unwrap().unwrap().1.capture("code"),
        Some("a~~\n")
    );

    let mistakes = [
        vec![],
        vec![Rule::regex("a(?=(?<b>b))")],
        vec![Rule::regex("a*")],
        vec![Rule::regex("")],
        vec![Rule::regex(r"(a)\1")],
        vec![Rule::regex("(")],
        vec![Rule::regex("(?<a>a)|(?<a>b)")],
        vec![Rule::regex("(?<a>a+?)").posix()],
        vec![Rule::regex("a").not_followed_by("b*")],
        vec![Rule::regex(r"\w"), Rule::literal("a")],
        vec![Rule::regex("a").except("a")],
        vec![Rule::regex("a").tail_until("b", &[Piece::Capture("unknown")])],
        vec![Rule::regex("a").followed_by("b").tail_take("c", 1)],
    ];
    for rules in mistakes {
        let message =
            rules.into_iter().fold(Builder::new(), Builder::rule).build().unwrap_err().to_string();
        for word in ["#[", "=>", "`/", "`~", " @ ", "`eof", "raw string", "`a - b`"] {
            assert!(!message.contains(word), "{message}");
        }
    }
}

#[test]
#[ignore = "needs a file of regexes, one on each line, whose path is in SHAPES"]
fn the_shapes_of_real_grammars_get_tables_or_a_listed_refusal() {
    let shapes = std::fs::read_to_string(std::env::var("SHAPES").unwrap()).unwrap();
    let mut built = 0;
    for shape in shapes.lines() {
        match Builder::new().rule(Rule::regex(shape).pop()).build() {
            Ok(lexer) => built += usize::from(!lexer.is_simulated()),
            Err(error) => {
                let is_listed = |message: &str| {
                    ["captured inside a lookahead", "has no longest match"]
                        .iter()
                        .any(|it| message.contains(it))
                };
                assert!(error.mistakes().all(|(_, message)| is_listed(&message)), "{error}");
            }
        }
    }
    assert!(built >= 34, "{built}");
}
