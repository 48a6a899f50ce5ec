//! POSIX captures by brute force: every parse tree, in Okui and Suzuki's order.

use super::generate::Regex;
use super::oracle::{Spans, ends};

type Span = (usize, usize);

#[derive(Clone, Default)]
struct Parse {
    end: usize,
    /// The length of each subexpression in preorder, or -1 where it takes no part.
    key: Vec<isize>,
    /// A capture, whether it is a history, and its span or `None` where an iteration clears it.
    events: Vec<(usize, bool, Option<Span>)>,
}

/// The captures of the best parse of `start..end`. The input and the atoms are ASCII letters.
pub fn best(regex: &Regex, input: &str, start: usize, end: usize) -> Option<Spans> {
    let parses =
        parses(regex, &input.as_bytes()[..end], start).into_iter().filter(|parse| parse.end == end);
    let mut spans = Spans::new();
    for (number, history, span) in parses.max_by(|one, other| one.key.cmp(&other.key))?.events {
        spans.retain(|&(other, _)| history || other != number);
        spans.extend(span.map(|(start, end)| (number, start..end)));
    }
    spans.sort_by_key(|&(number, _)| number);
    Some(spans)
}

fn then(before: &Parse, regex: &Regex, input: &[u8]) -> Vec<Parse> {
    let join = |part: Parse| Parse {
        end: part.end,
        key: [&before.key[..], &[(part.end - before.end) as isize], &part.key].concat(),
        events: [&before.events[..], &part.events].concat(),
    };
    parses(regex, input, before.end).into_iter().map(join).collect()
}

fn parses(regex: &Regex, input: &[u8], start: usize) -> Vec<Parse> {
    let empty = Parse { end: start, ..Parse::default() };
    let text = std::str::from_utf8(input).unwrap();
    let mut all = match regex {
        Regex::Group(..) | Regex::Branches(_) => unreachable!("the derivatives check these"),
        Regex::Until(_) => {
            ends(regex, text, start).into_iter().map(|end| Parse { end, ..empty.clone() }).collect()
        }
        Regex::Product(left, ..) => {
            let kept = ends(regex, text, start);
            parses(left, input, start).into_iter().filter(|it| kept.contains(&it.end)).collect()
        }
        Regex::Atom(atom) => {
            let fits = |&byte: &u8| {
                atom.contains('.') || atom.contains(char::from(byte)) != atom.contains('^')
            };
            input
                .get(start)
                .filter(|byte| fits(byte))
                .map(|_| Parse { end: start + 1, ..empty })
                .into_iter()
                .collect()
        }
        Regex::Sequence(parts) => parts.iter().fold(vec![empty], |so_far, part| {
            so_far.iter().flat_map(|it| then(it, part, input)).collect()
        }),
        Regex::Choice(branches) => (branches.iter().enumerate())
            .flat_map(|(index, branch)| {
                then(&Parse { key: vec![-1; index], ..empty.clone() }, branch, input)
            })
            .collect(),
        Regex::Capture { number, history, body } => {
            let mut all = parses(body, input, start);
            all.iter_mut()
                .for_each(|parse| parse.events.push((*number, *history, Some((start, parse.end)))));
            all
        }
        Regex::Repeat { body, min, max, .. } => {
            let (mut all, mut so_far, mut count) = (Vec::new(), vec![empty], 0);
            while !so_far.is_empty() {
                if count >= *min {
                    all.extend(
                        so_far
                            .iter()
                            .map(|it| Parse { key: [&it.key[..], &[-1]].concat(), ..it.clone() }),
                    );
                }
                let again = |mut before: Parse| {
                    clear(body, &mut before);
                    let allowed = move |it: &Parse| {
                        Some(count) != *max && (it.end > before.end || count < *min.max(&1))
                    };
                    then(&before, body, input).into_iter().filter(allowed)
                };
                so_far = so_far.into_iter().flat_map(again).collect();
                count += 1;
            }
            all
        }
    };
    // Of two parses of one text, the worse can be part of no best parse.
    all.sort_by(|one, other| (one.end, &other.key).cmp(&(other.end, &one.key)));
    all.dedup_by_key(|parse| parse.end);
    all
}

fn clear(regex: &Regex, parse: &mut Parse) {
    match regex {
        Regex::Atom(_) | Regex::Until(_) | Regex::Group(..) | Regex::Branches(_) => {}
        Regex::Sequence(parts) | Regex::Choice(parts) => {
            parts.iter().for_each(|part| clear(part, parse))
        }
        Regex::Repeat { body, .. } | Regex::Product(body, ..) => clear(body, parse),
        Regex::Capture { number, history, body } => {
            parse.events.push((*number, *history, None));
            clear(body, parse);
        }
    }
}
