//! Typing into sqlite3.c, with a list of tokens that follows.

use std::hint::black_box;
use std::time::Instant;

use lexgen_tdfa::TokenList;
use ropey::Rope;

use crate::inputs::{self, Random};
use crate::race::{median, print_header};
use crate::shipped::c::{C, Token};

const PLACES: usize = 300;
const ROUNDS: usize = 9;

/// The same text and its list, once in a string and once in a rope.
struct Buffers {
    text: String,
    rope: Rope,
    lists: [TokenList<C<'static>>; 2],
}

impl Buffers {
    fn new(text: String) -> Self {
        let rope = Rope::from(&*text);
        let lists = [C::token_list(&text), C::token_list_from(|offset| piece(&rope, offset))];
        Self { text, rope, lists }
    }

    /// Types an ASCII `key` at `at`, or else deletes one. Gives the time that each list took to follow.
    fn press(&mut self, at: usize, key: Option<char>) -> [f64; 2] {
        let (Self { text, rope, lists: [plain, roped] }, index) = (self, at);
        let (index, length) = (rope.byte_to_char(index), usize::from(key.is_some()));
        let (old, new) = (at..at + 1 - length, String::from_iter(key));
        text.replace_range(old.clone(), &new);
        rope.remove(index..index + old.len());
        rope.insert(index, &new);
        [
            seconds(|| plain.edit(text, old.clone(), length).unwrap()),
            seconds(|| roped.edit_from(|offset| piece(rope, offset), old, length).unwrap()),
        ]
    }

    /// Types `keys` one at a time at each place, and then deletes them.
    fn row(
        &mut self,
        title: &str,
        keys: &str,
        places: impl Fn(&str, &mut Random) -> usize,
        count: usize,
    ) {
        let (mut times, mut slowest, mut random) = (Vec::new(), Vec::new(), Random::default());
        for _ in 0..count {
            let (start, before) = (places(&self.text, &mut random), times.len());
            times.extend((start..).zip(keys.chars()).map(|(at, key)| self.press(at, Some(key))));
            times.extend((start..start + keys.len()).rev().map(|at| self.press(at, None)));
            slowest.push(
                [0, 1].map(|side| times[before..].iter().map(|it| it[side]).fold(0.0, f64::max)),
            );
        }
        assert!(self.lists.iter().all(|list| list.iter().eq(C::new(&self.text))));
        let cells =
            [(&times, 0), (&slowest, 0), (&times, 1), (&slowest, 1)].map(|(times, side)| {
                format!("{:.1}", median(times.iter().map(|it| it[side]).collect()) * 1e6)
            });
        println!("| {title} | {} |", cells.join(" | "));
    }
}

fn piece(rope: &Rope, offset: usize) -> &[u8] {
    let (chunk, start, ..) = rope.chunk_at_byte(offset);
    &chunk.as_bytes()[offset - start..]
}

pub fn run() {
    let text = match inputs::sqlite() {
        Ok(text) => text,
        Err(reason) => return println!("\nMissing: {reason}"),
    };
    let bare = text.replace("/*", "  ").replace("*/", "  ") + "*/";
    println!("\n### Editing\n");
    for (title, text) in [("sqlite3.c", &text), ("Without its comments", &bare)] {
        let rope = Rope::from(&**text);
        let round = |_| {
            [
                seconds(|| C::new(text).collect::<Vec<_>>()),
                seconds(|| C::new(text).flatten().collect::<Vec<_>>()),
                seconds(|| C::token_list(text)),
                seconds(|| C::token_list_from(|offset| piece(&rope, offset))),
            ]
        };
        let rounds: Vec<_> = (0..ROUNDS).map(round).collect();
        let [items, tokens, listing, roped] =
            [0, 1, 2, 3].map(|side| median(rounds.iter().map(|it| it[side] * 1e3).collect()));
        let bytes =
            allocation_counter::measure(|| std::mem::forget(C::token_list(text))).bytes_current;
        println!(
            "{title}: collecting the items takes {items:.0} ms, the tokens alone {tokens:.0} ms, the list {listing:.0} ms, and from a rope {roped:.0} ms. It has {:.1} bytes for each token, besides the token.",
            bytes as f64 / C::new(text).count() as f64 - size_of::<Token>() as f64,
        );
    }

    print_header(
        "Edits (µs)",
        &["Edit", "Median key", "Slowest key", "Rope: median", "Rope: slowest"],
    );
    let line_end = |text: &str, random: &mut Random| {
        text[..text.floor_char_boundary(random.below(text.len()))].rfind('\n').unwrap_or(0)
    };
    let mut buffers = Buffers::new(text);
    buffers.row("A statement", "if (n >= 10) f(\"a b\", x);", line_end, PLACES);
    buffers.row("Opening a comment", "/*", line_end, PLACES);
    Buffers::new(bare).row("Opening a comment that takes the whole file", "/*", |_, _| 0, ROUNDS);
}

/// Without the time to drop what `task` gives.
fn seconds<T>(task: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _kept = black_box(task());
    start.elapsed().as_secs_f64()
}
