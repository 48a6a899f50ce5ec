use lexgen_tdfa::{ErrorKind, lexer};

use crate::show;

lexer! { L -> (); r#""[^"]*""# | r"0x[0-9a-f]+" | r"<é+>" => () }
lexer! { #[engine(nfa)] Simulated -> (); r#""[^"]*""# | r"0x[0-9a-f]+" | r"<é+>" => () }

fn message(input: &str) -> String {
    let error = L::new(input).next().unwrap().unwrap_err();
    assert_eq!(Simulated::new(input).next(), Some(Err(error.clone())));
    error.kind().to_string()
}

#[test]
fn an_error_spans_one_character_and_lexing_goes_on() {
    assert_eq!(show(L::new("🦀0x1é")), "error 0..4, () 4..7, error 7..9");
}

#[test]
fn an_error_tells_how_far_the_best_attempt_got() {
    let ErrorKind::NoMatch(mismatch) = L::new("0xG").next().unwrap().unwrap_err().into_kind()
    else {
        panic!()
    };
    assert_eq!((mismatch.reach(), mismatch.expects_non_ascii()), (2, false));
    assert_eq!(String::from_iter(mismatch.expected()), "0123456789abcdef");
    assert_eq!(
        message("0xG"),
        "the token that starts with `0` is unfinished: expected `0` to `9` or `a` to `f`, found `G` at byte 2"
    );
    assert_eq!(
        message("\"ab"),
        "the token that starts with `\"` is unfinished: expected a closing `\"`, found the end of the input at byte 3"
    );
    assert_eq!(
        message("<é€"),
        "the token that starts with `<` is unfinished: expected `>` or certain other characters, found `€` (U+20AC) at byte 3"
    );
}

#[test]
fn a_character_that_cannot_be_seen_is_named() {
    assert_eq!(message("\u{FEFF}\u{FEFF}"), "unexpected byte order mark (U+FEFF)");
    assert_eq!(message("\u{A0}"), "unexpected no-break space (U+00A0)");
    assert_eq!(message("\u{1B}"), "unexpected escape character (U+001B)");
    assert_eq!(message("\u{301}"), "unexpected combining or invisible character (U+0301)");
}

#[test]
fn an_error_is_a_standard_error() {
    let error: Box<dyn std::error::Error + Send + Sync> =
        L::new("?").next().unwrap().unwrap_err().into();
    assert_eq!(error.to_string(), "at byte 0: unexpected `?`");
}

#[test]
fn the_source_of_an_error_is_the_cause_of_the_actions_own() {
    #[derive(Debug)]
    struct Port(std::num::ParseIntError);
    impl std::fmt::Display for Port {
        fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            formatter.write_str("bad port")
        }
    }
    impl std::error::Error for Port {
        fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
            Some(&self.0)
        }
    }
    lexer! { Ports -> u16; type Error = Port; n @ r"[0-9]+" => n.parse().map_err(Port)? }
    lexer! { Boxed -> u16; type Error = Box<dyn std::error::Error>; n @ r"[0-9]+" => n.parse().map_err(Port)? }
    let chain = |error: &dyn std::error::Error| -> Vec<String> {
        let causes = std::iter::successors(error.source(), |&it| it.source());
        [error.to_string()].into_iter().chain(causes.map(|it| it.to_string())).collect()
    };
    let wanted = ["at byte 0: bad port", "number too large to fit in target type"];
    assert_eq!(chain(&Ports::new("99999").next().unwrap().unwrap_err()), wanted);
    assert_eq!(chain(&Ports::from_reader(&b"99999"[..]).next().unwrap().unwrap_err()), wanted);
    assert_eq!(chain(&Boxed::new("99999").next().unwrap().unwrap_err()), wanted);
}

#[test]
fn a_regex_that_stops_at_a_byte_that_is_not_utf8_says_so() {
    lexer! { Bytes -> (); type Input = [u8]; r#""[^"]*""# | r"//.*" => () }
    for input in [&b"\"caf\xE9\""[..], b"//caf\xE9 x"] {
        let message = Bytes::new(input).find_map(Result::err).unwrap().to_string();
        assert!(message.contains("UTF-8") && message.contains("br\"…\""), "{message}");
    }
}
