//! Assertions, as truth tables over the neighbors on their two sides.

use lexgen_tables::Neighbor::{self, AsciiWord, Edge, LineFeed, Other, Return, UnicodeWord};
use regex_syntax::hir::HirKind;

use super::IN_WORD;
use super::partition::Ranges;
use crate::grammar::{Grammar, Look, Pattern, Symbols};

pub fn truth_table(look: Look) -> u64 {
    let mut table = 0;
    for behind in Neighbor::ALL {
        for ahead in Neighbor::ALL {
            table |= if holds(look, behind, ahead) { Neighbor::pair(behind, ahead) } else { 0 };
        }
    }
    table
}

fn holds(look: Look, behind: Neighbor, ahead: Neighbor) -> bool {
    let ascii = |side| side == AsciiWord;
    let unicode = |side| side == AsciiWord || side == UnicodeWord;
    let inside_crlf = behind == Return && ahead == LineFeed;
    match look {
        Look::Start => behind == Edge,
        Look::End => ahead == Edge,
        Look::StartLF => matches!(behind, Edge | LineFeed),
        Look::EndLF => matches!(ahead, Edge | LineFeed),
        Look::StartCRLF => matches!(behind, Edge | LineFeed | Return) && !inside_crlf,
        Look::EndCRLF => matches!(ahead, Edge | LineFeed | Return) && !inside_crlf,
        Look::WordAscii => ascii(behind) != ascii(ahead),
        Look::WordAsciiNegate => ascii(behind) == ascii(ahead),
        Look::WordUnicode => unicode(behind) != unicode(ahead),
        Look::WordUnicodeNegate => unicode(behind) == unicode(ahead),
        Look::WordStartAscii => !ascii(behind) && ascii(ahead),
        Look::WordEndAscii => ascii(behind) && !ascii(ahead),
        Look::WordStartUnicode => !unicode(behind) && unicode(ahead),
        Look::WordEndUnicode => unicode(behind) && !unicode(ahead),
        Look::WordStartHalfAscii => !ascii(behind),
        Look::WordEndHalfAscii => !ascii(ahead),
        Look::WordStartHalfUnicode => !unicode(behind),
        Look::WordEndHalfUnicode => !unicode(ahead),
    }
}

/// Unicode's `\w`.
pub fn word_characters() -> Ranges {
    match regex_syntax::parse(r"\w").map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(class)) => Symbols::from_class(&class).ranges,
        _ => unreachable!("regex-syntax is built with its Unicode tables"),
    }
}

/// The neighbors that a lexer's assertions tell apart. Only those need classes of their own.
pub(super) struct Neighbors {
    pub(super) canonical: [Neighbor; 6],
}

/// The symbols that are each kind of neighbor.
type Kinds = Vec<(Neighbor, Ranges)>;

impl Neighbors {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut looks = Vec::new();
        for rule in &grammar.rules {
            for pattern in rule.patterns() {
                pattern.walk_all(&mut |part| match part {
                    Pattern::Look(look, _) if !looks.contains(look) => looks.push(*look),
                    _ => {}
                });
            }
        }
        let alike = |one, two| {
            looks.iter().all(|&look| {
                Neighbor::ALL.into_iter().all(|other| {
                    holds(look, one, other) == holds(look, two, other)
                        && holds(look, other, one) == holds(look, other, two)
                })
            })
        };
        let order = [Other, AsciiWord, LineFeed, Return, UnicodeWord, Edge];
        Self {
            canonical: Neighbor::ALL
                .map(|kind| order.into_iter().find(|&it| alike(it, kind)).unwrap_or(kind)),
        }
    }

    pub(super) fn sees_unicode_words(&self) -> bool {
        self.canonical[UnicodeWord as usize] != Other
    }

    pub(super) fn character_sets(&self) -> Kinds {
        let words = if self.sees_unicode_words() { word_characters() } else { Vec::new() };
        self.sets(words.into_iter().filter(|&(first, _)| first >= 0x80).collect())
    }

    /// As seen from after a byte, and from before it.
    pub(super) fn byte_sets(&self) -> (Kinds, Kinds) {
        let marked = |first, last| vec![(first + IN_WORD, last + IN_WORD)];
        (self.sets(marked(0x80, 0xBF)), self.sets(marked(0xC0, 0xFF)))
    }

    fn sets(&self, unicode_words: Ranges) -> Kinds {
        let range = |first: char, last: char| (u32::from(first), u32::from(last));
        let members = [
            (LineFeed, vec![range('\n', '\n')]),
            (Return, vec![range('\r', '\r')]),
            (AsciiWord, vec![range('0', '9'), range('A', 'Z'), range('_', '_'), range('a', 'z')]),
            (UnicodeWord, unicode_words),
        ];
        let mut kinds = Kinds::new();
        for (kind, ranges) in members {
            let kind = self.canonical[kind as usize];
            match kinds.iter_mut().find(|(known, _)| *known == kind) {
                Some((_, known)) => known.extend(ranges),
                None if kind != Other => kinds.push((kind, ranges)),
                None => {}
            }
        }
        kinds
    }
}
