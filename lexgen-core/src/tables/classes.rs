//! The tables that turn input into classes.

use lexgen_runtime::format::{self, Class, Header, Section};

use super::Writer;
use crate::alphabet::{Alphabet, IN_WORD, word_characters};
use crate::interner::Interner;

pub(super) fn write(alphabet: &Alphabet, writer: &mut Writer) {
    let classes: Vec<Class> = (0..=0xFF).map(|byte| class_of_byte(alphabet, byte)).collect();
    let decodes = classes.contains(&Class::DECODE);
    writer.set(Header::Decodes, decodes.into());
    writer.bytes(Section::ByteClasses, classes.iter().map(|class| class.0 as u8).collect());
    let traits = alphabet.classes.iter().map(|class| {
        let non_ascii = class.ranges.last().is_some_and(|&(_, last)| last >= 0x80);
        format::Alphabet::pack_traits(class.behind, class.ahead, non_ascii)
    });
    writer.bytes(Section::ClassTraits, traits.collect());

    if !alphabet.characters {
        let escapes =
            (0..=0xFF).flat_map(|byte| both_classes(alphabet, byte)).map(|class| class.0.into());
        writer.words(Section::Escapes, &escapes.collect::<Vec<_>>());
    }
    if alphabet.marks_words {
        let runs = word_characters()
            .into_iter()
            .flat_map(|(first, last)| [(first, Class(1)), (last + 1, Class(0))]);
        write_trie(&[(0, Class(0))].into_iter().chain(runs).collect::<Vec<_>>(), writer);
    } else if alphabet.characters && decodes {
        write_trie(&alphabet.runs, writer);
    }
}

fn both_classes(alphabet: &Alphabet, byte: u32) -> [Class; 2] {
    let in_word = if alphabet.marks_words && byte >= 0x80 { byte + IN_WORD } else { byte };
    [alphabet.class_of(byte), alphabet.class_of(in_word)]
}

fn class_of_byte(alphabet: &Alphabet, byte: u32) -> Class {
    if !alphabet.characters {
        let [plain, in_word] = both_classes(alphabet, byte);
        return if plain == in_word && plain.0 <= 0xFF { plain } else { Class::DECODE };
    }
    // The characters that can start with this byte.
    let (first, last) = match byte {
        0x00..=0x7F => (byte, byte),
        0xC2..=0xDF => ((byte & 0x1F) << 6, (byte & 0x1F) << 6 | 0x3F),
        0xE0..=0xEF => (((byte & 0x0F) << 12).max(0x800), (byte & 0x0F) << 12 | 0xFFF),
        0xF0..=0xF4 => (((byte & 0x07) << 18).max(0x1_0000), (byte & 0x07) << 18 | 0x3_FFFF),
        _ => return Class::STAY,
    };
    only_class(&alphabet.runs, first, last).unwrap_or(Class::DECODE)
}

fn only_class(runs: &[(u32, Class)], first: u32, last: u32) -> Option<Class> {
    let next = runs.partition_point(|&(start, _)| start <= first);
    runs.get(next).is_none_or(|&(start, _)| start > last).then_some(runs[next - 1].1)
}

/// Equal leaves are stored once, and so are equal pages.
fn write_trie(runs: &[(u32, Class)], writer: &mut Writer) {
    let (mut leaves, mut pages) = (Interner::default(), Interner::default());
    let mut run = 0;
    let mut leaf = |first: u32| {
        let (mut classes, mut offset) = ([0; 64], 0);
        while offset < 64 {
            while run + 1 < runs.len() && runs[run + 1].0 <= first + offset as u32 {
                run += 1;
            }
            classes[offset] = runs[run].1.0 as u32;
            offset += 1;
        }
        leaves.intern(&classes).0 as u32
    };
    let mut planes = Vec::new();
    for first in (0..=u32::from(char::MAX)).step_by(4096) {
        let page: [u32; 64] = match only_class(runs, first, first + 4095) {
            Some(_) => [leaf(first); 64],
            None => std::array::from_fn(|index| leaf(first + 64 * index as u32)),
        };
        planes.extend((pages.intern(&page).0 as u16).to_le_bytes());
    }
    writer.bytes(Section::Planes, planes);
    writer.bytes(
        Section::Pages,
        pages.into_words().into_iter().flat_map(|leaf| (leaf as u16).to_le_bytes()).collect(),
    );
    writer
        .bytes(Section::Leaves, leaves.into_words().into_iter().map(|class| class as u8).collect());
}
