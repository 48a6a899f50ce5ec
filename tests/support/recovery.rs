//! A stream goes on after a token that is too long, or that holds bytes that are not UTF-8.

use lexgen_core::Options;
use lexgen_dynamic::Compiled;
use lexgen_runtime::{ErrorKind, Input};

use super::agreement::small;
use super::engines::{Detailed, assert_same, lex, lexemes, stream, stream_within};
use super::generate::{Dice, Features};

fn kind(item: &Detailed) -> Option<&ErrorKind> {
    item.1.as_ref().map(|error| error.kind())
}

/// With a low limit a stream drops skipped text at once. It gives the items of the `whole` input up to the first that
/// is too long, and ends whatever comes after that.
pub fn within_a_limit<I: Input + ?Sized>(
    compiled: &Compiled,
    bytes: &[u8],
    sizes: &[usize],
    whole: &[Detailed],
    what: &dyn Fn() -> String,
) {
    let mut limited = stream_within::<I>(compiled, bytes, sizes, 24).0;
    assert!(
        limited.iter().all(|(it, _)| it.span.start <= it.span.end && it.span.end <= bytes.len()),
        "{}",
        what()
    );
    let refused = limited.iter().position(|it| matches!(kind(it), Some(ErrorKind::TooLong { .. })));
    limited.truncate(refused.unwrap_or(usize::MAX));
    assert_same(
        &lexemes(limited),
        &lexemes(whole[..refused.unwrap_or(whole.len())].to_vec()),
        what,
    );
}

/// An invalid byte lexes as any character that no rule names, and makes its token an error.
pub fn with_invalid_bytes(rolls: &[u8]) {
    let dice = &mut Dice(rolls);
    let features = Features { modes: false, tails: false, ..Features::any(dice) };
    let engine = if dice.one_in(4) { "#[engine(nfa)]" } else { "" };
    let spec = format!("{engine} {}", features.spec(&features.rules(dice)));
    let Some(compiled) = small(&spec, Options::default()) else { return };
    for _ in 0..6 {
        let text = (0..4).map(|_| features.input(dice, 5)).collect::<Vec<_>>().join("%");
        let invalid = dice.pick(&[0xFF, 0xE9, 0xA9]);
        let bytes: Vec<u8> = text.bytes().map(|it| if it == b'%' { invalid } else { it }).collect();
        let mut wanted = lex(&compiled, &*text);
        for item in wanted.iter_mut().filter(|it| text[it.span.clone()].contains('%')) {
            (item.rule, item.captures) = (None, Vec::new());
        }
        let sizes = [dice.pick(&[1, 2, 3, 100])];
        let what = || format!("on {text:?}, in chunks of {sizes:?}, in {spec}");
        let streamed = stream::<str>(&compiled, &bytes, &sizes).0;
        for item in &streamed {
            let is_named = matches!(kind(item), Some(ErrorKind::InvalidUtf8 { .. }));
            assert_eq!(is_named, text[item.0.span.clone()].contains('%'), "{}", what());
        }
        assert_same(&lexemes(streamed), &wanted, &what);
    }
}
