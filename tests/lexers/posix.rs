use lexgen_tdfa::dynamic::Rule;

/// In the notation of the AT&T tables. Both engines must agree.
fn groups(pattern: &str, text: &str) -> String {
    let [simulated, determinized] = [0, 10_000].map(|states| {
        let search = lexgen_dynamic::search_within(Rule::regex(pattern).posix(), states).unwrap();
        let Some(found) = search.matches(text).next() else { return "NOMATCH".into() };
        found
            .groups()
            .iter()
            .map(|group| {
                group.as_ref().map_or("(?,?)".into(), |it| format!("({},{})", it.start, it.end))
            })
            .collect::<String>()
    });
    assert_eq!(simulated, determinized, "{pattern} on {text}");
    determinized
}

#[test]
fn the_examples_of_laurikaris_thesis() {
    assert_eq!(groups("(a*)(a*)", "aaa"), "(0,3)(0,3)(3,3)");
    let table = [
        ("", "(0,0)(0,0)(?,?)(0,0)(?,?)"),
        ("ba", "(0,0)(0,0)(?,?)(0,0)(?,?)"),
        ("a", "(0,1)(0,1)(0,1)(?,?)(?,?)"),
        ("aa", "(0,2)(0,2)(?,?)(0,2)(1,2)"),
        ("aaa", "(0,3)(0,3)(?,?)(0,3)(2,3)"),
    ];
    for (text, wanted) in table {
        assert_eq!(groups("((a)|((a)*))*", text), wanted);
    }
}

#[test]
fn the_examples_of_sulzmann_and_lu() {
    assert_eq!(groups("(?:(A)|(AA))*", "AA"), "(0,2)(?,?)(0,2)");
    assert_eq!(groups("((A|AB)(BAA|A))(AC|C)", "ABAAC"), "(0,5)(0,4)(0,1)(1,4)(4,5)");
    assert_eq!(groups("(A|AB)(BAA|A)(AC|C)", "ABAAC"), "(0,5)(0,2)(2,3)(3,5)");
    // The paper binds the last letter of ABA to `B`, which cannot be; it is the first branch's.
    lexgen_tdfa::lexer! { #[posix] L<'src> -> [Vec<&'src str>; 3]; (x[] @ "A" | y[] @ "AB" | z[] @ "B")+ => [x.collect(), y.collect(), z.collect()] }
    assert_eq!(L::new("ABA").next().unwrap().unwrap().1, [vec!["A"], vec!["AB"], vec![]]);
}

#[test]
#[ignore = "needs the tables in the folder that POSIX_TABLES names"]
fn the_att_tables() {
    let mut count = 0;
    for entry in std::fs::read_dir(std::env::var_os("POSIX_TABLES").unwrap()).unwrap() {
        let (table, mut pattern) = (std::fs::read_to_string(entry.unwrap().path()).unwrap(), "");
        for line in table.lines().filter(|line| !line.trim().is_empty()) {
            let [written, text, wanted] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                panic!("{line}")
            };
            pattern = if written == "SAME" { pattern } else { written };
            let got = groups(pattern, if text == "NULL" { "" } else { text });
            assert_eq!(got, wanted, "{pattern} on {text}");
            count += 1;
        }
    }
    println!("{count} cases");
    assert!(count > 200);
}
