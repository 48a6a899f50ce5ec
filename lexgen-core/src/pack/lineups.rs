//! The tables of [`Lineups`].

use lexgen_tables::{Class, Lineups};

use crate::alphabet::{Alphabet, IN_WORD};
use crate::tdfa::Kinds;

/// [`Lineups::bytes`] and [`Lineups::rows`], for a lexer with so many modes.
pub(super) fn tables(kinds: &Kinds, alphabet: &Alphabet, modes: usize) -> (Vec<u16>, Vec<u16>) {
    let mut rows = kinds.rows.clone();
    let Some(first) = kinds.rows.first() else { return Default::default() };
    rows.iter_mut().for_each(|row| row[Class::END.index()] *= modes as u16);
    // By class: the state that it leads to, if that is always the same.
    let targets: Vec<Option<u16>> = (0..first.len())
        .map(|class| Some(first[class]).filter(|&it| rows.iter().all(|row| row[class] == it)))
        .collect();
    let offset = |byte: u32| {
        let classes: Vec<Class> = match byte {
            0x80.. if alphabet.characters => {
                alphabet.real().filter(|&it| alphabet.has_non_ascii(it)).collect()
            }
            0x80.. if alphabet.marks_words => {
                vec![alphabet.class_of(byte), alphabet.class_of(byte + IN_WORD)]
            }
            _ => vec![alphabet.class_of(byte)],
        };
        let target = targets[classes[0].index()]
            .filter(|&it| classes.iter().all(|class| targets[class.index()] == Some(it)));
        target.map_or(Lineups::MORE, |state| rows[usize::from(state)][Class::END.index()])
    };
    ((0..256).map(offset).collect(), rows.concat())
}
