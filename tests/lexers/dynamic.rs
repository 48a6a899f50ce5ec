use lexgen_tdfa::dynamic::{Builder, Edits, Lexer, Rule, Search};

fn strings() -> Builder {
    Builder::new()
        .rule(Rule::literal("let").not_followed_by(r"\w").ignore_case())
        .rule(Rule::regex(r"(?<name>\w+)").followed_by(" *="))
        .rule(Rule::regex("[ =]").skip())
        .rule(Rule::literal("'").push("Text").more())
        .mode("Text")
        .rule(Rule::literal("'").pop())
        .rule(Rule::regex("[^']").more())
}

#[test]
fn a_built_lexer_works_from_any_thread_on_either_engine() {
    for (builder, is_simulated) in [(strings(), false), (strings().max_states(2), true)] {
        let lexer: Lexer = builder.build().unwrap();
        assert_eq!(lexer.is_simulated(), is_simulated);
        let lex = || {
            lexer
                .tokens("LET é = 'a b'")
                .map(|item| item.unwrap().1)
                .map(|it| (it.rule(), it.text(), it.capture("name")))
                .collect::<Vec<_>>()
        };
        let tokens = std::thread::scope(|scope| scope.spawn(lex).join().unwrap());
        assert_eq!(tokens, [(0, "LET", None), (1, "é", Some("é")), (4, "'a b'", None)]);
    }
}

#[test]
fn past_the_default_limit_it_falls_back() {
    let lexer = Builder::new().rule(Rule::regex("[ab]*a[ab]{40}")).build().unwrap();
    assert!(lexer.is_simulated() && lexer.tokens(&"a".repeat(50)).all(|item| item.is_ok()));
}

#[test]
fn bad_rules_give_the_macros_messages() {
    let builder = strings()
        .rule(Rule::regex("("))
        .rule(Rule::regex("a*"))
        .rule(Rule::literal("'").goto("Txt"))
        .include("Nowhere");
    let error = builder.build().unwrap_err();
    let firsts: Vec<_> = error
        .mistakes()
        .map(|(rule, message)| (rule, message.lines().next().unwrap().to_owned()))
        .collect();
    let wanted = [
        (None, "there is no mode named `Nowhere`"),
        (Some(6), "invalid regex: unclosed group"),
        (Some(7), "this rule's token can be empty"),
        (Some(8), "there is no mode named `Txt`"),
        (Some(8), "the rule `\"'\"` can never win"),
    ];
    assert_eq!(firsts, wanted.map(|(rule, message)| (rule, message.to_owned())));
    assert!(Builder::new().build().is_err() && Search::new("a{2,1}").is_err());
}

#[test]
fn a_search_is_leftmost_longest_and_may_be_empty() {
    let spans = |pattern, text| {
        Search::new(pattern).unwrap().matches(text).map(|it| it.span()).collect::<Vec<_>>()
    };
    assert_eq!(spans("a|ab|bcd", "abcd ab"), [0..2, 5..7]);
    assert_eq!(spans("a*", "baé"), [0..0, 1..2, 4..4]);
    assert_eq!(spans("<.*?>", "<a><b>"), [0..3, 3..6]);
    let search = Search::new(r"(\d+)-(?<last>\d+)?").unwrap();
    let found = search.matches("x 10-20").next().unwrap();
    assert_eq!(
        (found.groups(), found.named("last")),
        (&[Some(2..7), Some(2..4), Some(5..7)][..], Some(5..7))
    );
    assert_eq!([1, 2].map(|group| search.group_name(group)), [None, Some("last")]);
}

#[test]
fn approximate_matches_count_characters_and_weigh_costs() {
    let search = Search::new("gr(ü+)n").unwrap();
    let found: Vec<_> = search
        .approximate_matches("grun, grüün, blau, gün", Edits::at_most(1))
        .map(|it| (it.span(), it.edits()))
        .collect();
    assert_eq!(found, [(0..4, 1), (6..13, 0), (21..25, 1)]);
    let cheapest =
        |edits| search.cheapest("grun gün", edits).map(|it| (it.groups()[1].clone(), it.cost()));
    assert_eq!(cheapest(Edits::at_most(1).costs(9, 5, 3)), Some((Some(2..3), 3)));
    assert_eq!(cheapest(Edits::at_most(1).costs(9, 2, 3)), Some((Some(6..8), 2)));
    assert_eq!(cheapest(Edits::at_most(0)), None);
}

#[test]
fn a_built_lexer_has_what_an_editor_needs() {
    let builder = Builder::new()
        .rule(Rule::regex(r"a\z"))
        .rule(Rule::literal("a"))
        .rule(Rule::literal("(").push("Inner").then_push("Inner"))
        .mode("Inner")
        .rule(Rule::literal(")").pop().then_pop())
        .rule(Rule::literal("a"));
    let lexer = builder.build().unwrap();
    let rules = |tokens: lexgen_tdfa::dynamic::Tokens<'_, '_>| {
        tokens.map(|it| it.unwrap().1.rule()).collect::<Vec<_>>()
    };

    let mut tokens = lexer.tokens("(a)a");
    let outside = tokens.snapshot();
    tokens.next();
    assert_eq!(
        (tokens.depth(), Some(tokens.mode()), lexer.mode("None")),
        (3, lexer.mode("Inner"), None)
    );
    assert_eq!(rules(tokens.clone()), [4, 3, 0]);
    assert_eq!(rules(lexer.resume("a)a", &tokens.snapshot())), [4, 3, 0]);
    let line = lexer.resume_line("a", 1, &outside);
    assert_eq!(
        (line.snapshot(), rules(lexer.resume("a", &line.snapshot())), rules(line)),
        (outside, vec![0], vec![1])
    );
    tokens.goto(lexer.mode("Main").unwrap());
    tokens.seek(3).unwrap();
    assert_eq!(rules(tokens), [0]);

    let mut list = lexer.token_list("aa");
    list.edit("(aa", 0..0, 1).unwrap();
    assert!(list.iter().map(|it| it.unwrap().1).eq([2, 4, 4]));
    let mut stream = lexer.stream();
    stream.feed("(");
    assert_eq!(stream.next_with(|item| item.unwrap().1.rule()), Some(2));
}

#[test]
fn a_built_lexer_has_tails_and_can_look_behind() {
    use lexgen_tdfa::dynamic::Piece::{Capture, Text};
    let builder = Builder::new()
        .first_match()
        .rule(Rule::regex("<(?<tag>a*)").tail_until("body", &[Capture("tag"), Text(">")]))
        .rule(Rule::regex("(?<size>[0-9]):").tail_take_captured("body", "size"))
        .rule(Rule::literal("!").after(">").not_after("x").tail_take("body", 1))
        .rule(Rule::regex("(?<body>.)"))
        .rule(Rule::literal("!!").allow_unreachable());
    let lexer = builder.build().unwrap();
    assert!(
        lexer
            .tokens("<ab>a>!x2:yz!!")
            .map(|it| it.unwrap().1.capture("body").unwrap())
            .eq(["b>", "x", "yz", "!", "!"])
    );
}

#[test]
fn a_chain_of_exceptions_can_be_long_and_any_other_chain_is_refused() {
    let chain = |count: usize, link: fn(Rule, &str) -> Rule| {
        let rule =
            (0..count).fold(Rule::regex(r"\w+"), |rule, number| link(rule, &format!("k{number}")));
        Builder::new().rule(rule).build()
    };
    let names = chain(1_000, Rule::except).unwrap();
    let first = |text| names.tokens(text).next().unwrap().unwrap().1.text();
    assert_eq!([first("k999"), first("k1000")], ["k", "k1000"]);
    for link in [Rule::and, Rule::until] {
        assert!(chain(100_000, link).unwrap_err().to_string().contains("deep"));
    }
}

#[test]
fn strings_of_any_length_end_alike_on_both_engines() {
    for string in [r#""([^"\\]|\\.)*""#, r#""[^"\n]*"+"#, r#""(?<body>[^"]*)"s?"#, r#""[^;]*"#] {
        let rules = [Rule::regex(string), Rule::regex("[a-z;]"), Rule::regex(" ").skip()];
        let builder = rules.into_iter().fold(Builder::new(), Builder::rule);
        let (tables, lazy) = (builder.build().unwrap(), builder.max_states(0).build().unwrap());
        assert!(!tables.is_simulated() && lazy.is_simulated());
        for (length, middle) in
            (0..70).flat_map(|it| ["", "\\\"", "é", "\n", "\"\""].map(|text| (it, text)))
        {
            let text = format!("\"{}{middle}x\"s; ", "a".repeat(length)).repeat(3) + "\"open";
            let show = |lexer: &Lexer| {
                let items = lexer.tokens(&text).map(|item| item.map_err(|error| error.span()));
                format!("{:?}", Vec::from_iter(items))
            };
            assert_eq!(show(&tables), show(&lazy), "{string}");
        }
    }
}
