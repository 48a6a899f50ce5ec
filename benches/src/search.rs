//! The eight searches of Laurikari's thesis (§5.2), with their groups.

use std::ops::Range;

use lexgen_tdfa::dynamic::{Rule, Search};

use crate::long::fold::token;
use crate::race::{print_header, race, runner};

const LENGTH: usize = 1 << 20;

fn digest(groups: impl Iterator<Item = Option<Range<usize>>>) -> u64 {
    groups.fold(0, |hash, group| token(hash, group.map_or((0, 0, 0), |it| (1, it.start, it.end))))
}

pub fn run(filter: &str) {
    let (plain, wide) = ("a".repeat(LENGTH), format!("({})*", ["a"; 32].join("|")));
    let ended = plain.clone() + "foobar";
    let mixed =
        (0..LENGTH)
            .map(|index| {
                if (index * index).wrapping_mul(2_654_435_761) & (1 << 20) == 0 { 'a' } else { 'b' }
            })
            .collect::<String>()
            + "foobar";
    let cases = [
        ("(a)*", &plain),
        ("(a*)", &plain),
        ("(a*)*|b*", &plain),
        (&wide, &plain),
        ("foobar", &ended),
        ("a*foobar", &ended),
        ("(a)*foobar", &ended),
        ("(a|b)*foobar", &mixed),
    ];
    print_header(
        "Search, with groups",
        &["Pattern (MB/s)", "TDFA", "Lazy", "regex", "TDFA × regex"],
    );
    for (pattern, text) in cases.into_iter().filter(|case| case.0.contains(filter)) {
        let [tdfa, lazy] = [10_000, 0].map(|states| {
            lexgen_dynamic::search_within(Rule::regex(pattern), states).expect("it compiles")
        });
        let peer = regex::Regex::new(pattern).expect("it compiles");
        let ours = |search: &Search| {
            search.matches(text).next().map_or(0, |found| digest(found.groups().iter().cloned()))
        };
        let theirs = || {
            peer.captures(text)
                .map_or(0, |found| digest(found.iter().map(|group| Some(group?.range()))))
        };
        let times = race(
            pattern,
            &[
                runner("TDFA", || ours(&tdfa)),
                runner("Lazy", || ours(&lazy)),
                runner("regex", theirs),
            ],
        );
        let speeds: Vec<String> =
            times.iter().map(|time| format!("{:.0}", text.len() as f64 / time / 1e6)).collect();
        let name = if pattern == wide { "(a|a|…|a)*" } else { pattern };
        println!(
            "| `{}` | {} | {:.2} |",
            name.replace('|', "\\|"),
            speeds.join(" | "),
            times[2] / times[0]
        );
    }
}
