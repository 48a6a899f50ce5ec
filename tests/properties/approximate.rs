use std::cmp::Reverse;

use lexgen_tdfa::dynamic::{Edits, Search};
use regex_automata::MatchKind;

use crate::check;
use crate::support::generate::{Dice, Features};
use crate::support::oracle::{engine, exactly};

/// Every text within `edits` edits of `text`, with what getting there costs.
fn neighbors(text: &[char], edits: usize, costs: [u64; 3]) -> Vec<(String, u64)> {
    let [extra, missing, wrong] = costs;
    let mut all = Vec::new();
    let mut then = |letter: Option<char>, rest: &[char], edits: usize, cost: u64| {
        let prefix = |(tail, more): (String, u64)| {
            (letter.into_iter().chain(tail.chars()).collect(), cost + more)
        };
        all.extend(neighbors(rest, edits, costs).into_iter().map(prefix));
    };
    if let Some(edits) = edits.checked_sub(1) {
        for letter in ['a', 'b', 'c'] {
            then(Some(letter), text, edits, missing);
            if let [_, rest @ ..] = text {
                then(Some(letter), rest, edits, wrong);
            }
        }
        if let [_, rest @ ..] = text {
            then(None, rest, edits, extra);
        }
    }
    match text {
        [first, rest @ ..] => then(Some(*first), rest, edits, 0),
        [] => all.push((String::new(), 0)),
    }
    all
}

#[test]
fn the_cheapest_match_is_that_of_brute_force_edit_distance() {
    check(150, |rolls| {
        let dice = &mut Dice(rolls);
        let pattern = Features::default().regex(dice, 3, &mut None).text(false);
        let letters: Vec<char> =
            (0..dice.roll(6)).map(|_| dice.pick(&['a', 'b', 'c', 'é'])).collect();
        let (most, costs) = (dice.roll(3), [(); 3].map(|()| dice.pick(&[1, 1, 2, 5])));
        let (text, oracle) = (String::from_iter(&letters), engine(&pattern, MatchKind::All));

        let offset = |index: usize| letters[..index].iter().map(|it| it.len_utf8()).sum::<usize>();
        let spans = (0..=letters.len())
            .flat_map(|start| (start..=letters.len()).map(move |end| (start, end)));
        let candidates = spans.flat_map(|(start, end)| {
            let near = neighbors(&letters[start..end], most, costs.map(u64::from)).into_iter();
            let matching = near.filter(|(word, _)| exactly(&oracle, word, 0, word.len()).is_some());
            matching.map(move |(_, cost)| (cost, offset(start), Reverse(offset(end))))
        });

        let search = Search::new(&pattern).unwrap();
        let found =
            search.cheapest(&text, Edits::at_most(most as u8).costs(costs[0], costs[1], costs[2]));
        let found = found.map(|it| (it.cost(), it.span().start, Reverse(it.span().end)));
        assert_eq!(found, candidates.min(), "{pattern} on {text:?}, {most} edits at {costs:?}");
    });
}

/// A search of the rest alone knows nothing of what earlier ones have tried in vain.
#[test]
fn what_searches_remember_changes_no_match() {
    check(200, |rolls| {
        let (dice, features) = (&mut Dice(rolls), Features::default());
        let [short, long] = [2, 3].map(|depth| features.regex(dice, depth, &mut None).text(false));
        let pattern = format!("abc{short}|(?:{long}|a)*(?:{})", dice.pick(&["dd", "ccc", "cacb"]));
        let (search, text) = (Search::new(&pattern).unwrap(), features.long_input(dice, 4_200));
        let edits =
            Edits::at_most(dice.pick(&[1, 1, 0])).costs(dice.pick(&[1, 2]), dice.pick(&[1, 3]), 1);
        let (text, mut from) = (&text[..text.len().min(300)], 0);
        for found in search.approximate_matches(text, edits) {
            let alone = search.approximate_matches(&text[from..], edits).next().unwrap();
            let span = from + alone.span().start..from + alone.span().end;
            assert_eq!((found.span(), found.cost()), (span, alone.cost()), "{pattern} on {text:?}");
            from = found.span().end;
        }
    });
}
