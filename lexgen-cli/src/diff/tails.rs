//! Tails are no part of the automata. They are compared as written, and texts are tried that could tell them apart.

use lexgen_core::grammar::{Grammar, Lexeme, Pattern, Rule};
use lexgen_core::syntax::{Extent, Piece, Size};
use lexgen_runtime::lexer::LINE_END;

/// The longest tail that is tried.
const LONGEST: usize = 1 << 24;

/// The same for tails that read the same text into the same capture.
pub fn outline<'r>(grammar: &Grammar, rule: &'r Rule) -> Option<(Option<&'r str>, String)> {
    let (tail, name) = (rule.tail.as_ref()?, |capture: usize| &*rule.captures[capture].label.name);
    let piece = |piece: &Piece| match piece {
        Piece::Text(text) => text.iter().map(|byte| format!("{byte} ")).collect(),
        Piece::Capture(capture) => format!("{} ", name(*capture)),
    };
    let extent = match &tail.extent {
        Extent::Until(pieces) => pieces.iter().map(piece).collect(),
        Extent::Take(Size::Decimal(capture)) => format!("take decimal {}", name(*capture)),
        Extent::Take(size) => format!("take {size:?}"),
    };
    let sides = rule.closer.iter().flatten().map(|side| shape(grammar, side));
    Some((tail.capture.map(name), sides.chain([extent]).collect()))
}

/// The same for patterns that are written alike.
fn shape(grammar: &Grammar, pattern: &Pattern) -> String {
    let own = match pattern {
        Pattern::Symbol(set) => format!("{:?}", grammar.sets[set.index()].ranges),
        Pattern::Look(look, _) => format!("{look:?}"),
        Pattern::Repeat(repeat) => format!("{:?}", (repeat.min, repeat.max, repeat.greedy)),
        Pattern::Product(product) => format!("product {}", product.negated),
        Pattern::Around(around) => format!("around {} {}", around.behind, around.negated),
        other => format!("{:?}", std::mem::discriminant(other)),
    };
    let parts: String =
        pattern.children().iter().chain(pattern.filter()).map(|it| shape(grammar, it)).collect();
    format!("{own}({parts})")
}

/// Texts that would be all of the tail after `head`, which is a match in `input`. They may have a `filler`.
pub fn endings(grammar: &Grammar, head: &Lexeme, input: &[u8], filler: u8) -> Vec<Vec<u8>> {
    let text = |capture: usize| {
        head.captures.iter().rfind(|it| it.0 == capture).map_or(&[][..], |it| &input[it.1.clone()])
    };
    let rule = head.rule.map(|rule| &grammar.rules[rule.index()]);
    let tail = rule.and_then(|rule| rule.tail.as_ref());
    match tail.map(|tail| &tail.extent) {
        None => Vec::new(),
        Some(Extent::Take(size)) => {
            let size = size.evaluate(text).filter(|&size| size <= LONGEST);
            Vec::from_iter(size.map(|size| vec![filler; size]))
        }
        Some(Extent::Until(pieces)) => {
            let closer = |end: u8| {
                let bytes = pieces.iter().flat_map(|piece| piece.text(text));
                bytes.map(move |&byte| if byte == LINE_END && grammar.utf8 { end } else { byte })
            };
            let sides = rule.and_then(|rule| rule.closer.as_ref());
            let [before, after] = sides
                .map(|sides| sides.each_ref().map(|it| it.sample(&grammar.sets)))
                .unwrap_or_default();
            let whole =
                |end: u8| before.iter().copied().chain(closer(end)).chain(after.iter().copied());
            let mut texts: Vec<Vec<u8>> = vec![
                whole(b'\n').collect(),
                whole(b'\r').collect(),
                [filler].into_iter().chain(whole(b'\n')).collect(),
            ];
            // Patterns mostly ask for blanks and line ends around the rest.
            let others = ["\n", "\n ", "\n\t"]
                .into_iter()
                .flat_map(|first| ["", " ", "\n", "a"].map(|last| (first, last)));
            for (first, last) in others.filter(|_| sides.is_some()) {
                texts.push(first.bytes().chain(whole(b'\n')).chain(last.bytes()).collect());
            }
            texts
        }
    }
}

/// `input`, and the same with another last digit, which may be a size.
pub fn with_other_sizes(input: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let last = input.iter().rposition(u8::is_ascii_digit);
    let others = last.into_iter().flat_map(move |last| {
        (b'0'..=b'9').map(move |digit| [&input[..last], &[digit], &input[last + 1..]].concat())
    });
    [input.to_vec()].into_iter().chain(others)
}
