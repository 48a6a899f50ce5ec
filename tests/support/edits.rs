//! Lists of tokens under random edits, against a fresh lexing.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Range;

use lexgen_core::Options;
use lexgen_dynamic::Compiled;
use lexgen_dynamic::interpret::{self, Scanners};
use lexgen_runtime::format::{ModeId, RuleId};
use lexgen_runtime::{Input, Item, Lexer, Lists, Owning, Streams, TokenList};

use super::agreement::small;
use super::engines::assert_same;
use super::generate::{Dice, Features, over_bytes};
use super::keywords;

/// An interpreted lexer whose tokens own the text of their captures.
struct Owned<'t, I: ?Sized>(PhantomData<&'t I>);

impl<I: Input + AsRef<[u8]> + ?Sized> Streams for Owned<'_, I> {
    type At<'a> = Self;
}

lexgen_dynamic::interpreted_rules!(<'t, 'src, I: [Input + AsRef<[u8]> + ?Sized]> Owned<'t, I>, I, ModeId, (RuleId, Vec<Vec<u8>>), lexgen_dynamic::interpret::Program<'t>, |step| {
    interpret::act(step, |token| {
        let texts = token.captures.iter().map(|it| it.text).chain([token.text]);
        (token.rule, texts.map(|text| text.as_ref().to_vec()).collect())
    })
});

/// Edits `text` a few times, with `word`s. After each, `list` must equal what `fresh` gives.
pub fn follow<L: Owning<Token: Clone + PartialEq + Debug, Error: Clone + PartialEq + Debug>>(
    dice: &mut Dice<'_>,
    (mut list, mut text): (TokenList<L>, String),
    word: &dyn Fn(&mut Dice<'_>) -> String,
    view: fn(&str) -> &L::Input,
    fresh: &dyn Fn(&L::Input) -> Vec<Item<'static, L>>,
    spec: &str,
) {
    let span = |item: &Item<'static, L>| item.as_ref().map_or_else(|it| it.span(), |it| it.0..it.2);
    let mut old = fresh(view(&text));
    for _ in 0..12 {
        let cuts: Vec<usize> = (0..=text.len()).filter(|&it| text.is_char_boundary(it)).collect();
        let first = (dice.roll(256) << 8 | dice.roll(256)) % cuts.len();
        let range =
            cuts[first]..cuts[(first + dice.pick(&[0, 0, 1, 1, 2, 5, 200])).min(cuts.len() - 1)];
        let (new, before) = (word(dice).repeat(dice.pick(&[1, 1, 1, 0, 30])), text.clone());
        text.replace_range(range.clone(), &new);
        let what = || format!("after {new:?} took the place of {range:?} in {before:?}, in {spec}");

        let size = dice.pick(&[0, 0, 1, 7, 1_000]);
        let piece = |offset: usize| &text.as_bytes()[offset..text.len().min(offset + size)];
        let edited = match size {
            0 => list.edit(view(&text), range.clone(), new.len()),
            _ => list.edit_from(piece, range.clone(), new.len()),
        };
        let changed = edited.unwrap();
        list = list.clone();
        let wanted = fresh(view(&text));
        assert_same(&list.iter().collect::<Vec<_>>(), &wanted, &what);
        assert_same(&wanted[..changed.start], &old[..changed.start], &what);
        let from_end = |items: &[Item<'static, L>], length: usize| -> Vec<_> {
            let later = items.iter().rev().take(wanted.len() - changed.end);
            later
                .map(|it| {
                    (length - span(it).start, length - span(it).end, it.clone().ok().map(|it| it.1))
                })
                .collect()
        };
        assert_same(&from_end(&wanted, text.len()), &from_end(&old, before.len()), &what);

        let Range { start, end } = range.start..range.start + dice.roll(9);
        let is_inside = |item: &&Item<'static, L>| match span(item) {
            span if span.is_empty() => (start..end).contains(&span.start),
            span => span.start.max(start) < span.end.min(end),
        };
        let inside: Vec<_> = wanted.iter().filter(is_inside).cloned().collect();
        assert_same(&list.items_in(start..end).collect::<Vec<_>>(), &inside, &what);
        assert_eq!(
            list.item_at(start),
            wanted.iter().find(|it| span(it).contains(&start)).cloned(),
            "{}",
            what()
        );
        assert_eq!(
            (list.len(), list.get(changed.start)),
            (wanted.len(), wanted.get(changed.start).cloned())
        );
        old = wanted;
    }
}

pub fn with_random_lexers(rolls: &[u8]) {
    let dice = &mut Dice(rolls);
    let (features, is_bytes, has_keywords) = (Features::any(dice), dice.one_in(4), dice.one_in(5));
    let engine = if dice.one_in(5) { "#[engine(nfa)]" } else { "" };
    let (spec, words) = if has_keywords {
        keywords::spec(dice)
    } else {
        (features.spec(&features.rules(dice)), Vec::new())
    };
    let spec = format!("{engine} {}", if is_bytes { over_bytes(&spec) } else { spec });
    let Some(compiled) = small(&spec, Options::default()) else { return };
    let word = |dice: &mut Dice<'_>| {
        if has_keywords { keywords::input(dice, &words) } else { features.input(dice, 4) }
    };
    let text =
        (0..4).map(|_| word(dice)).collect::<String>().repeat(dice.pick(&[1, 1, 2, 25, 100]));
    if is_bytes {
        follow_compiled(dice, &compiled, text, &word, str::as_bytes, &spec);
    } else {
        follow_compiled::<str>(dice, &compiled, text, &word, |text| text, &spec);
    }
}

pub fn follow_compiled<I: Input + AsRef<[u8]> + ?Sized>(
    dice: &mut Dice<'_>,
    compiled: &Compiled,
    text: String,
    word: &dyn Fn(&mut Dice<'_>) -> String,
    view: fn(&str) -> &I,
    spec: &str,
) {
    let program = compiled.program(Scanners::Both);
    let list = TokenList::<Owned<'_, I>>::start(view(&text), program);
    let fresh = |text: &I| Lexer::<Owned<'_, I>>::start(text, program).collect();
    follow(dice, (list, text), word, view, &fresh, spec);
}
