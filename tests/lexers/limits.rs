use lexgen_core::Options;

use crate::support::engines::{build, lex, try_build};

fn refusal(spec: &str) -> String {
    let errors = try_build(spec, Options::default()).expect_err("it passes a limit");
    errors.iter().map(|error| format!("{error}\n")).collect()
}

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_explosions_stop_and_blame_their_rule() {
    let message = refusal(r#"L -> (); "if" => (), r"[ab]*a[ab]{40}" => (), r"[a-z]+" => (),"#);
    assert!(
        message.contains(
            "more than 100000 states\nnote: `r\"[ab]*a[ab]{40}\"` is the rule most to blame"
        ),
        "{message}"
    );
    assert!(
        refusal(r#"L -> (); r"[ab]+" / r"[ab]{1500}c+" => (),"#)
            .contains("more than 1000 registers")
    );
    assert!(refusal(r#"L -> (); r"b(a?){20000}" => (),"#).contains("steps"));
    assert!(refusal(r#"L -> (); type Input = [u8]; r"\w{2000}" => (),"#).contains("nodes"));
}

#[test]
fn deep_and_doubling_specs_stop() {
    let (open, close) = ("(".repeat(5_000), ")".repeat(5_000));
    assert!(
        refusal(&format!("L -> (); {open} \"a\" {close} => (),"))
            .contains("nested more than 250 deep")
    );
    assert!(
        refusal(&format!("L -> (); r\"{open}a{close}\" => (),"))
            .contains("nested more than 250 deep")
    );
    let definitions = |count, body: &str| {
        (0..count)
            .map(|step| format!("let d{} = {};", step + 1, body.replace('#', &step.to_string())))
            .collect::<String>()
    };
    assert!(
        refusal(&format!("L -> (); let d0 = \"a\"; {} d5000 => (),", definitions(5_000, "d#")))
            .contains("nested more than 250 deep")
    );
    assert!(
        refusal(&format!("L -> (); let d0 = \"a\"; {} d64 => (),", definitions(64, "d# d#")))
            .contains("larger than 300000 pattern nodes")
    );
}

#[test]
fn the_deepest_spec_that_is_allowed_fits_a_threads_stack() {
    let regex = format!("r\"{}a{}\"", "(".repeat(240), ")".repeat(240));
    let compiled = build(&format!(
        "#[posix] L -> (); x @ {} {regex} {} => (),",
        "(".repeat(240),
        ")+".repeat(240)
    ));
    assert_eq!(lex(&compiled, "aa")[0].span, 0..2);
}

#[test]
fn large_ordinary_lexers_compile() {
    assert_eq!(lex(&build(r#"L -> (); r"[01]{0,13}1[01]{0,13}" => (),"#), "00100")[0].span, 0..5);
    let word = |number: usize| format!("k{:x}", number.wrapping_mul(2_654_435_761) % (1 << 28));
    let rules: String = (0..5_000).map(|number| format!("{:?} => (),", word(number))).collect();
    let compiled = build(&format!(r#"L -> (); {rules} r"\w+" => (), " " => skip,"#));
    let input: String = (0..5_001).map(|number| word(number) + " ").collect();
    assert!(lex(&compiled, &*input).iter().map(|item| item.rule.unwrap().index()).eq(0..5_001));
}

#[test]
fn more_classes_than_a_byte_can_number_still_work() {
    let letters = || (0..300).map(|index| char::from_u32(0x4E00 + index).unwrap());
    let rules: String = letters().map(|letter| format!("{letter:?} r\"\\b\" => (),")).collect();
    let input: String = letters().map(|letter| format!("{letter} ")).collect();
    let compiled = build(&format!("L -> (); {rules} \" \" => skip,"));
    assert!(lex(&compiled, &*input).iter().map(|item| item.rule.unwrap().index()).eq(0..300));

    let rules: String = (0..=255).map(|byte| format!("b'\\x{byte:02x}' => (),")).collect();
    let input: Vec<u8> = (0..=255).collect();
    assert!(
        lex(&build(&format!("L -> (); type Input = [u8]; {rules}")), &input[..])
            .iter()
            .map(|item| item.rule.unwrap().index())
            .eq(0..256)
    );
}
