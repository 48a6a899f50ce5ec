//! Every way to run a spec, giving items that can be compared.

use lexgen_core::Options;
use lexgen_core::diagnostic::Diagnostic;
use lexgen_core::grammar::Lexeme;
use lexgen_dynamic::interpret::{Scanners, split};
use lexgen_dynamic::{Compiled, compile};
use lexgen_parse::parse;
use lexgen_runtime::lazy::Pool;
use lexgen_runtime::{Error, Input, self_check};

pub fn try_build(spec: &str, options: Options) -> Result<Compiled, Vec<Diagnostic>> {
    compile(&parse(spec.parse().expect("the spec is made of Rust tokens")).spec, options)
}

#[track_caller]
pub fn build(spec: &str) -> Compiled {
    try_build(spec, Options::default()).unwrap_or_else(|errors| panic!("{}\nin {spec}", errors[0]))
}

/// The same lazy lexer, with a cache that overflows and posts that are reached within a few bytes.
pub fn strained(lazy: &Compiled) -> Compiled {
    Compiled { pool: Pool::strained().into(), ..lazy.clone() }
}

/// An item with all that its error tells.
pub type Detailed = (Lexeme, Option<Error>);

pub fn lexemes(items: Vec<Detailed>) -> Vec<Lexeme> {
    items.into_iter().map(|(lexeme, _)| lexeme).collect()
}

/// Also gives the steps taken.
pub fn scan<I: Input + ?Sized>(
    compiled: &Compiled,
    input: &I,
    scanners: Scanners,
) -> (Vec<Detailed>, usize) {
    self_check::measure(|| compiled.lex_with(scanners, input).map(split).collect())
}

pub fn lex<I: Input + ?Sized>(compiled: &Compiled, input: &I) -> Vec<Lexeme> {
    lexemes(compiled.lex(input).map(split).collect())
}

/// Feeds chunks of these sizes in turn.
pub fn stream<I: Input + ?Sized>(
    compiled: &Compiled,
    input: &[u8],
    sizes: &[usize],
) -> (Vec<Detailed>, usize) {
    stream_within::<I>(compiled, input, sizes, 1 << 24)
}

pub fn stream_within<I: Input + ?Sized>(
    compiled: &Compiled,
    mut input: &[u8],
    sizes: &[usize],
    limit: usize,
) -> (Vec<Detailed>, usize) {
    let (mut stream, mut items) = (compiled.stream::<I>(), Vec::new());
    stream.set_limit(limit);
    self_check::measure(|| {
        for &size in sizes.iter().cycle() {
            let chunk;
            (chunk, input) = input.split_at(size.min(input.len()));
            if chunk.is_empty() {
                stream.finish()
            } else {
                stream.feed(chunk)
            }
            items.extend(std::iter::from_fn(|| stream.next_with(|item| split(item))));
            if stream.is_done() {
                break;
            }
        }
        items
    })
}

/// Names the first difference, since the lists can be long.
#[track_caller]
pub fn assert_same<T: PartialEq + std::fmt::Debug>(
    got: &[T],
    wanted: &[T],
    what: &dyn Fn() -> String,
) {
    if let Some(index) =
        (0..got.len().max(wanted.len())).find(|&index| got.get(index) != wanted.get(index))
    {
        panic!(
            "item {index} is {:?}\nand should be {:?}\n{}",
            got.get(index),
            wanted.get(index),
            what()
        );
    }
}
