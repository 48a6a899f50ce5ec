//! The examples in the reference that are rules, an input and its tokens.

use lexgen_core::Options;
use lexgen_dynamic::compile;
use lexgen_parse::parse;

#[test]
fn each_input_gives_the_tokens_that_stand_beside_it() {
    let page = include_str!("../../docs/language.md").replace('\r', "");
    let blocks = page.split("```text\n").skip(1).filter_map(|it| it.split("\n```").next());
    let examples: Vec<_> = blocks.filter_map(|block| block.split_once("\n\n")).collect();
    assert!(examples.len() >= 13);
    for (rules, cases) in examples {
        let parsed = parse(format!("L -> (); {rules}").parse().unwrap());
        let compiled = compile(&parsed.spec, Options::default()).unwrap();
        for (input, wanted) in cases.lines().map(|case| case.split_once(" gives ").unwrap()) {
            let input: String = serde_json::from_str(input).unwrap();
            let items = compiled.lex(&*input).map(|item| match item {
                Ok((_, it, _)) => format!("{} {:?}", parsed.actions[it.rule.index()].body, it.text),
                Err(error) => format!("error {:?}", &input[error.span()]),
            });
            assert_eq!(items.collect::<Vec<_>>().join(", "), wanted.trim(), "{rules}");
        }
    }
}
