//! The properties. Each takes dice rolls, and panics if two ways to lex disagree.

use lexgen_core::Options;
use lexgen_core::grammar::{Lexeme, RuleId};
use lexgen_core::reference;
use lexgen_core::tnfa::Form;
use lexgen_dynamic::Compiled;
use lexgen_dynamic::interpret::Scanners;
use regex_automata::Anchored;
use regex_automata::nfa::thompson::pikevm::PikeVM;

use super::engines::{assert_same, build, lex, lexemes, scan, strained, stream, try_build};
use super::generate::{Dice, Features, over_bytes};
use super::oracle::Oracle;
use super::{keywords, posix, recovery};

/// Nothing if the TDFA is too large to be quick, or if the compiler sees a circle.
pub fn small(spec: &str, options: Options) -> Option<Compiled> {
    match try_build(&format!("#[max_states(1500)] {spec}"), options) {
        Ok(compiled) => Some(compiled),
        Err(errors)
            if ["the automaton", "go round", "ways for a token"]
                .iter()
                .any(|it| errors[0].message.contains(it)) =>
        {
            None
        }
        Err(errors) => panic!("{}\nin {spec}", errors[0]),
    }
}

pub fn check_engines(dice: &mut Dice<'_>, spec: &str, cases: &[(String, Vec<Lexeme>)]) {
    let plain = Options::default();
    let varied = Options {
        form: dice.pick(&Form::ALL),
        bytes: dice.one_in(2),
        optimize: dice.one_in(2),
        ..plain
    };
    let simulated = build(&format!("#[engine(nfa)] {spec}"));
    let engines = [
        ("the TDFA", small(spec, plain)),
        ("the unoptimized TDFA", small(spec, Options { optimize: false, ..plain })),
        ("another form", small(spec, varied)),
        ("the TNFA", Some(simulated.clone())),
        ("the TNFA under strain", Some(strained(&simulated))),
    ];
    for (input, wanted) in cases {
        let derived: Vec<Lexeme> = reference::lex(&simulated.grammar, input.as_bytes()).collect();
        assert_same(&derived, wanted, &|| format!("by derivatives, on {input:?}, in {spec}"));
        for (name, compiled) in engines.iter().filter_map(|(name, it)| Some((name, it.as_ref()?))) {
            for scanners in Scanners::ALL {
                let what =
                    || format!("by {name} ({varied:?}, {scanners:?}), on {input:?}, in {spec}");
                assert_same(&lexemes(scan(compiled, &**input, scanners).0), wanted, &what);
            }
        }
    }
}

pub fn with_regex_automata(rolls: &[u8]) {
    let dice = &mut Dice(rolls);
    let features = Features::greedy(dice);
    let rules = features.rules(dice);
    let oracle = Oracle::new(&rules, features.fallback);
    let cases: Vec<_> =
        (0..8).map(|_| features.input(dice, 12)).map(|it| (it.clone(), oracle.lex(&it))).collect();
    check_engines(dice, &features.spec(&rules), &cases);
}

pub fn with_derivatives(rolls: &[u8]) {
    let dice = &mut Dice(rolls);
    let features = Features::any(dice);
    let spec = features.spec(&features.rules(dice));
    let Some(Compiled { stages: lexgen_core::Compiled { grammar, .. }, .. }) =
        small(&format!("#[engine(nfa)] {spec}"), Options::default())
    else {
        return;
    };
    let case =
        |input: String| (input.clone(), reference::lex(&grammar, input.as_bytes()).collect());
    let cases: Vec<_> = (0..8).map(|_| case(features.input(dice, 14))).collect();
    check_engines(dice, &spec, &cases);
}

/// Under `#[first_match]`, a lexer's rules are the branches of one regex.
pub fn with_first_match(rolls: &[u8]) {
    let dice = &mut Dice(rolls);
    let features = Features {
        first_match: Some(true),
        lazy: true,
        unicode: dice.one_in(3),
        looks: dice.one_in(3),
        no_captures: true,
        ..Features::default()
    };
    let mut rules = features.rules(dice);
    rules.iter_mut().for_each(|rule| rule.context = None);
    let spec = features.spec(&rules);
    let regex =
        PikeVM::new_many(&rules.iter().map(|rule| rule.head.text(true)).collect::<Vec<_>>())
            .unwrap();
    let case = |input: String| {
        let (mut items, mut start) = (Vec::new(), 0);
        while let Some(next) = input[start..].chars().next() {
            let search = regex_automata::Input::new(&input).range(start..).anchored(Anchored::Yes);
            let found = regex.find(&mut regex.create_cache(), search);
            let (rule, end) = (
                found.map(|it| RuleId::new(it.pattern().as_usize())),
                found.map_or(start + next.len_utf8(), |it| it.end()),
            );
            items.push(Lexeme { rule, span: start..end, captures: Vec::new() });
            start = end;
        }
        (input, items)
    };
    let cases: Vec<_> = (0..8).map(|_| case(features.input(dice, 12))).collect();
    check_engines(dice, &spec, &cases);
}

/// The cuts come from regex-automata, and the captures within them from all parse trees.
pub fn with_posix_order(rolls: &[u8]) {
    let dice = &mut Dice(rolls);
    let features = Features {
        posix: true,
        histories: dice.one_in(2),
        operators: dice.one_in(3),
        ..Features::default()
    };
    let mut rule = features.rule(dice);
    rule.posix = true;
    let rules = [rule];
    let (oracle, rule) = (Oracle::new(&rules, false), &rules[0]);
    let case = |input: String| {
        let mut items = oracle.lex(&input);
        for Lexeme { span, captures, .. } in items.iter_mut().filter(|item| item.rule.is_some()) {
            *captures = posix::best(&rule.head, &input, span.start, span.end).unwrap();
            if let Some((false, context)) = &rule.context {
                captures.extend(
                    (span.end..=input.len())
                        .rev()
                        .find_map(|stop| posix::best(context, &input, span.end, stop))
                        .unwrap(),
                );
            }
        }
        (input, items)
    };
    let cases: Vec<_> = (0..8).map(|_| case(features.input(dice, 8))).collect();
    check_engines(dice, &features.spec(&rules), &cases);
}

/// `str` or `[u8]`, where the bytes need not be UTF-8.
pub fn between_scanners(rolls: &[u8]) {
    let dice = &mut Dice(rolls);
    let features = Features::any(dice);
    let spec = features.spec(&features.rules(dice));
    let text = features.long_input(dice, if features.histories { 5_000 } else { 20_000 });
    let sizes = [dice.pick(&[1, 2, 3, 7, 200, 9_000]), dice.pick(&[1, 5, 130, 1_000])];
    let options = Options { bytes: dice.one_in(8), ..Options::default() };
    if dice.one_in(5) {
        let spec = over_bytes(&spec);
        let mut bytes = text.into_bytes();
        bytes
            .iter_mut()
            .skip(dice.roll(50))
            .step_by(97)
            .for_each(|byte| *byte = dice.pick(&[0xFF, 0xA9, 0xC3, b'a']));
        if let Some(compiled) = small(&spec, options) {
            let start = &bytes[..bytes.len().min(120)];
            let derived: Vec<Lexeme> = reference::lex(&compiled.grammar, start).collect();
            assert_same(&lex(&compiled, start), &derived, &|| format!("on {start:?}, in {spec}"));
            compare_scanners(&spec, &compiled, &bytes[..], &bytes, &sizes);
        }
    } else if let Some(compiled) = small(&spec, options) {
        compare_scanners(&spec, &compiled, &*text, text.as_bytes(), &sizes);
    }
}

fn compare_scanners<I: lexgen_runtime::Input + ?Sized>(
    spec: &str,
    compiled: &Compiled,
    input: &I,
    bytes: &[u8],
    sizes: &[usize],
) {
    let what = |how: String| move || format!("{how}, on {} bytes, in {spec}", bytes.len());
    let careful = scan(compiled, input, Scanners::CarefulOnly).0;
    assert_same(
        &scan(compiled, input, Scanners::Both).0,
        &careful,
        &what("by the quick scanner".into()),
    );
    assert_same(
        &stream::<I>(compiled, bytes, sizes).0,
        &careful,
        &what(format!("in chunks of {sizes:?}")),
    );
    recovery::within_a_limit::<I>(compiled, bytes, sizes, &careful, &what("within a limit".into()));
    // The lazy engine has another memo, so each checks the other. It needs the same symbols, since the search for circles tries one of each.
    let options = Options { bytes: !compiled.alphabet.characters, ..Options::default() };
    let lazy = try_build(&format!("#[engine(nfa)] {spec}"), options).expect(spec);
    let whole = scan(&lazy, input, Scanners::Both).0;
    // A stream keeps other records than a whole input, which an error's details must not show.
    assert_same(
        &stream::<I>(&lazy, bytes, sizes).0,
        &whole,
        &what(format!("by the TNFA, in chunks of {sizes:?}")),
    );
    if bytes.len() < 1_500 {
        let items = scan(&strained(&lazy), input, Scanners::CarefulOnly).0;
        assert_same(&items, &whole, &what("by the TNFA under strain".into()));
    }
    assert_same(&lexemes(whole), &lexemes(careful), &what("by the TNFA".into()));
}

/// Keywords beside names, which the tables look up by a hash.
pub fn with_keywords(rolls: &[u8]) {
    let dice = &mut Dice(rolls);
    let (spec, words) = keywords::spec(dice);
    let simulated = build(&format!("#[engine(nfa)] {spec}"));
    let case = |input: String| {
        (input.clone(), reference::lex(&simulated.grammar, input.as_bytes()).collect())
    };
    let cases: Vec<_> = (0..6).map(|_| case(keywords::input(dice, &words))).collect();
    check_engines(dice, &spec, &cases);
    if let Some(compiled) = small(&spec, Options::default()) {
        let text: String = cases.into_iter().map(|(input, _)| input).collect();
        compare_scanners(&spec, &compiled, &*text, text.as_bytes(), &[1]);
    }
}
