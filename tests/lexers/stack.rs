//! Constant stack. Tests are built without optimization, so no call here is a tail call.

use lexgen_tdfa::lexer;

lexer! { L -> (); r"'([^'^]|\^.)*'" => (), ";" => skip, "," => continue, "@" => more }

fn on_a_small_stack(input: String) -> Vec<(usize, usize)> {
    let spans = move || {
        L::new(&input).map(|item| item.map(|(start, (), end)| (start, end)).unwrap()).collect()
    };
    std::thread::Builder::new().stack_size(96 << 10).spawn(spans).unwrap().join().unwrap()
}

#[test]
fn a_token_of_100_megabytes() {
    assert_eq!(
        on_a_small_stack(format!("'{}'", "abcdefgh^'".repeat(10_000_000))),
        [(0, 100_000_002)]
    );
}

#[test]
fn ten_million_skips_in_a_row() {
    assert_eq!(on_a_small_stack(";".repeat(10_000_000) + "''"), [(10_000_000, 10_000_002)]);
    assert_eq!(
        on_a_small_stack(",".repeat(200_000) + &"@".repeat(200_000) + "''"),
        [(200_000, 400_002)]
    );
}
