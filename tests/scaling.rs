//! Ten times the input takes about ten times the steps and the bytes, through every public method.

use std::hint::black_box;

use lexgen_runtime::self_check;
use lexgen_tdfa::dynamic::{Builder, Edits, Piece, Rule, Search};
use lexgen_tdfa::{Locator, lexer};

macro_rules! hostile {
    ($(#[$engine:meta])? $name:ident) => {
        lexer! {
            $(#[$engine])? $name -> u8;
            type State = usize;
            "/*" ~"*/" | r"\[[^\]]*\]" | r"a*b" | r"[/* a]" => 0,
            "@" => more,
            #[goto(Dash)] "-" => |lex| { lex.reread(); 1 }
            #[push(Main)] "(" => |lex| { lex.state += 1; 2 }
            #[goto(Text)] "<" => 3,
            eof => |lex| { (0..lex.state).for_each(|_| lex.queue(4)); 5 }
            mode Dash { #[goto(Main)] "-" => 1 }
            mode Text { r"a*b" => 6, "." => 6, _ => 7 }
        }
    };
}

hostile!(Tables);
hostile!(
    #[engine(nfa)]
    Simulated
);

/// What comes first, and what is repeated.
const TEXTS: [(&str, &str); 9] = [
    ("", "/* "),
    ("", "["),
    ("", "a"),
    ("", "("),
    ("", "@"),
    ("", "-"),
    ("", "é\n"),
    ("<", "a"),
    ("<", "aa."),
];

type Task<'a> = &'a dyn Fn(&str);

#[track_caller]
fn is_linear(what: &str, (first, unit): (&str, &str), length: usize, task: Task<'_>) {
    let [short, long] = [length, 10 * length].map(|length| {
        let (text, mut steps) = (first.to_owned() + &unit.repeat(length / unit.len()), 0);
        let bytes = allocation_counter::measure(|| steps = self_check::measure(|| task(&text)).1)
            .bytes_total;
        [steps, bytes as usize]
    });
    // A list that doubles can take twice as much for one more element.
    let is_linear = long[0] <= 12 * short[0] && long[1] <= 20 * short[1] + 100 * length;
    assert!(is_linear, "{what} on {unit:?} takes the steps and bytes {short:?}, and then {long:?}");
}

macro_rules! habits {
    ($(#[$attribute:meta])* $test:ident, $name:ident, $length:literal) => {
        #[test]
        $(#[$attribute])*
        fn $test() {
            let each = |text: &str, step: &dyn Fn(&mut $name<'_>)| {
                let mut lexer = $name::new(text);
                lexer.set_depth_limit(usize::MAX);
                while lexer.next().is_some() {
                    step(&mut lexer);
                }
            };
            let habits: [(&str, Task<'_>); 11] = [
                ("errors", &|text| {
                    // With the usual limit, only the longer text of brackets would have errors.
                    let mut lexer = $name::new(text);
                    lexer.set_depth_limit(10);
                    lexer.filter_map(Result::err).for_each(|it| drop(it.to_string()))
                }),
                ("peek", &|text| each(text, &|lexer| _ = lexer.peek())),
                ("clone", &|text| each(text, &|lexer| _ = lexer.clone().next())),
                ("span", &|text| {
                    each(text, &|it| _ = black_box((it.text(), it.remainder(), it.depth())))
                }),
                ("goto", &|text| {
                    each(text, &|it| {
                        it.peek();
                        it.state_mut();
                        let mode = it.mode();
                        it.goto(mode)
                    })
                }),
                ("seek", &|text| {
                    each(text, &|it| {
                        if !it.remainder().is_empty() {
                            let offset = it.offset();
                            it.seek(offset).unwrap()
                        }
                    })
                }),
                ("rewind", &|text| {
                    each(text, &|it| {
                        let point = it.checkpoint();
                        it.nth(2);
                        it.rewind(point)
                    })
                }),
                ("snapshot", &|text| {
                    each(text, &|it| _ = $name::resume("a", &it.snapshot()).next())
                }),
                ("buffered", &|text| {
                    let mut lexer = $name::new(text).buffered();
                    while lexer.peek_nth(100).is_some() {
                        lexer.next();
                    }
                }),
                ("stream", &|text| {
                    let mut stream = $name::stream();
                    for chunk in text.as_bytes().chunks(3).map(Some).chain([None]) {
                        match chunk {
                            Some(chunk) => stream.feed(chunk),
                            None => stream.finish(),
                        }
                        while let Some(item) = stream.next() {
                            stream.locate(item.map_or_else(|it| it.span().end, |it| it.2)).unwrap();
                        }
                    }
                }),
                ("token_list", &|text| {
                    let mut list = $name::token_list(text);
                    list.edit(&format!("{text}*/]b"), text.len()..text.len(), 4).unwrap();
                    list.edit(text, text.len()..text.len() + 4, 0).unwrap();
                    (0..text.len()).step_by(50).for_each(|offset| _ = list.item_at(offset));
                }),
            ];
            for (what, task) in habits {
                TEXTS.into_iter().for_each(|text| is_linear(what, text, $length, task));
            }
        }
    };
}

habits!(a_lexer_is_linear_however_it_is_used, Tables, 3_000);
habits!(
    #[ignore = "slow: `.ci/run tests` runs it"]
    slow_so_is_a_simulated_one,
    Simulated,
    900
);

#[test]
fn so_are_searches_and_lexers_built_at_run_time() {
    let [small, large] =
        ["a|a*b", "a|a*b|[xy]*x[xy]{14}"].map(|pattern| Search::new(pattern).unwrap());
    assert!(!small.is_simulated() && large.is_simulated());
    let (edits, words) = (Edits::at_most(1), Search::new("aa|a.*bb").unwrap());
    let built = Builder::new().rule(Rule::regex("a|a*b")).rule(Rule::fallback()).build().unwrap();
    let tasks: [(&str, Task<'_>); 6] = [
        ("matches", &|text| _ = small.matches(text).count()),
        ("simulated matches", &|text| _ = large.matches(text).count()),
        ("approximate matches", &|text| _ = small.approximate_matches(text, edits).count()),
        ("costly matches", &|text| {
            _ = words.approximate_matches(text, edits.costs(2, 3, 1)).count()
        }),
        ("cheapest", &|text| _ = words.cheapest(text, edits)),
        ("tokens", &|text| _ = built.tokens(text).count()),
    ];
    for (what, task) in tasks {
        ["a", "ac", "é"].into_iter().for_each(|unit| is_linear(what, ("", unit), 1_000, task));
    }
}

#[test]
fn so_is_building_from_many_exceptions_or_characters_before() {
    is_linear("except", ("", "a"), 100, &|text| {
        let rule = (0..text.len())
            .fold(Rule::regex("[a-z0-9]+"), |it, number| it.except(&format!("k{number}")));
        Builder::new().rule(rule).build().unwrap();
    });
    is_linear("after", ("", "a"), 300, &|text| {
        let rules = ('一'..).take(text.len()).map(|it| Rule::literal("a").after(&it.to_string()));
        rules.fold(Builder::new(), Builder::rule).build().unwrap();
    });
}

#[test]
fn so_is_locating_in_any_order() {
    is_linear("locate", ("", "é"), 40_000, &|text| {
        let mut locator = Locator::new(text);
        (0..text.len())
            .step_by(500)
            .for_each(|offset| _ = [offset, text.len() - offset].map(|it| locator.locate(it)));
    });
}

fn peak(task: impl FnOnce() -> usize) -> usize {
    allocation_counter::measure(|| _ = black_box(task())).bytes_max as usize
}

#[test]
fn histories_are_freed_after_the_memo_has_been_on() {
    lexer! { L -> usize; r"a|a*b" => 0, (x[] @ r"[0-9]+" ",")+ ";" => x.count(), " " => skip }
    let [short, long] =
        [1_000, 10_000].map(|count| "a".repeat(200) + " " + &"1,22,3,4,;".repeat(count));
    assert_eq!(peak(|| L::new(&short).count()), peak(|| L::new(&long).count()));
}

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_the_memo_takes_at_most_16_bytes_for_each_that_is_read_again() {
    lexer! { Four -> (); "a" | r"(a{4})+=" => () }
    lexer! { Many -> (); "a" | r"([0-9a-f]{64})+;" => () }
    lexer! { Tags -> (); "a" => (), (w @ "a"+ x @ "b"? y @ "c"? z @ "a"{7})+ ";" => _ = (w, x, y, z) }
    lexer! { #[engine(nfa)] Slow -> (); "a" | r"(a{16})+;" => () }
    lexer! { #[engine(nfa)] Failing -> (); r"(a{16})+;" => () }
    for length in [9_000, 33_000] {
        let text = "a".repeat(length);
        let counts: [&dyn Fn() -> usize; 5] = [
            &|| Four::new(&text).count(),
            &|| Many::new(&text).count(),
            &|| Tags::new(&text).count(),
            &|| Slow::new(&text).count(),
            &|| Failing::new(&text).count(),
        ];
        let peaks = counts.map(peak);
        assert!(peaks.iter().all(|&bytes| bytes <= 16 * length), "{peaks:?} for {length}");
    }
}

#[test]
fn making_or_cloning_a_lexer_allocates_nothing() {
    let text = "/* (".repeat(2_000);
    let mut busy = Tables::new(&text);
    busy.nth(3_000);
    assert_eq!(peak(|| Tables::new(&text).offset() + busy.clone().offset()), 0);
}

#[test]
fn a_list_takes_at_most_24_bytes_for_each_token_besides_the_token() {
    let text = "a (/* */ ".repeat(500) + &"a /**/ b ".repeat(10_000);
    let mut list = None;
    let bytes =
        allocation_counter::measure(|| list = Some(Tables::token_list(&text))).bytes_current;
    assert!(bytes as usize <= (24 + size_of::<u8>()) * list.unwrap().len());
}

#[test]
fn lookarounds_and_closers_are_linear_on_both_engines() {
    let closer = [Piece::Regex("a*"), Piece::Capture("mark"), Piece::Regex("a*(?=a*b)")];
    let rules = [
        Rule::regex("a(?=a*b)"),
        Rule::regex("a(?!a*b)"),
        Rule::regex("(?:(?=a*\\z)a)+b"),
        Rule::regex("a(?=(?:(?!a*b)a)*c)"),
        Rule::regex("(?<=a{9})(?>a*)b"),
        Rule::regex("a.*?a.*?b"),
        Rule::regex("(?<mark>a)").tail_until("body", &closer),
        Rule::regex("a").tail_until("body", &[Piece::Regex("a|a*b")]),
    ];
    for (rule, max_states) in rules.iter().flat_map(|rule| [(rule, 0), (rule, 1_000)]) {
        let builder = Builder::new().max_states(max_states).rule(rule.clone().allow_unreachable());
        let lexer = builder.rule(Rule::regex(".").allow_unreachable()).build().unwrap();
        is_linear(&format!("{rule:?}"), ("", "a"), 2_000, &|text| {
            lexer.tokens(text).for_each(drop)
        });
    }
}
