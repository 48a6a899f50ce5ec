//! Keywords, found by a perfect hash once the name has been passed over.
//!
//! Stepping through a keyword's states mispredicts a branch for most names, and those states are
//! most of a table. The hash sees a name's first eight bytes, its length and its group, and has
//! no branch. Only a keyword that is longer, or that shares all of that, is compared in full.

use crate::{Opening, Outcome};

/// The hash table, and the keywords that it does not settle.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'t> {
    /// By [`Opening`]: a number that those with the same keywords share. Empty if all do.
    pub groups: &'t [u16],
    /// The most bytes in a keyword that is no name, or 0: see [`Outcome::OVERHANG`].
    pub overhang: usize,
    /// The hash is the first bytes, with the [`tag`](Self::tag) shifted into them, times a number.
    pub shift: u32,
    /// That number.
    pub multiplier: u64,
    /// Set in the first bytes before they are hashed: [`Self::CASE`] if any keyword ignores case.
    pub folding: u64,
    /// The top bits of the hash pick one of these, which moves the slot that its next bits pick.
    pub displacements: &'t [u16],
    /// How many bits pick a displacement. One more picks a slot.
    pub bits: u32,
    /// Each has the first bytes, the bits to set before comparing them, and the tag below an
    /// [`Outcome`]. If that is still [`Outcome::NAME`], `spellings` decide.
    pub slots: &'t [[u64; 3]],
    /// Each has a group beside a length, an outcome, and a place in `text`. They are in the order
    /// of [`Spelling`].
    pub spellings: &'t [[u32; 3]],
    /// For each spelling its bytes, and then the bits to set before comparing each.
    pub text: &'t [u8],
}

/// A keyword in full.
#[derive(Clone, Copy, Debug)]
pub struct Spelling<'t> {
    /// See [`Keywords::groups`].
    pub group: u16,
    /// Its rule.
    pub outcome: Outcome,
    /// In lower case, where case is ignored.
    pub bytes: &'t [u8],
    /// For each byte, the bit that tells the cases apart if either will do.
    pub folds: &'t [u8],
}

impl<'t> Keywords<'t> {
    /// The bit that tells the cases of ASCII apart, in each of eight bytes.
    pub const CASE: u64 = 0x2020_2020_2020_2020;
    /// The most bytes that a keyword can have.
    pub const LONGEST: usize = 255;
    /// No keywords.
    pub const NONE: Self = Self {
        groups: &[],
        overhang: 0,
        shift: 0,
        multiplier: 0,
        folding: 0,
        displacements: &[],
        bits: 0,
        slots: &[],
        spellings: &[],
        text: &[],
    };

    /// A longer name is hashed as if it had this many bytes.
    const LONG: usize = 9;
    /// By length: the bits of a word that a text fills.
    const FILLED: &'static [u64; 10] = &{
        let (mut masks, mut length) = ([u64::MAX; Self::LONG + 1], 0);
        while length < 8 {
            masks[length] = (1 << (8 * length)) - 1;
            length += 1;
        }
        masks
    };

    /// What a keyword must share with a name, besides its first bytes.
    #[inline(always)]
    pub const fn tag(group: u16, length: usize) -> u32 {
        (group as u32) << 8 | if length < Self::LONG { length as u32 } else { Self::LONG as u32 }
    }

    /// The first eight of `bytes`, with zeros for those that are missing.
    #[inline(always)]
    pub fn word(bytes: &[u8]) -> u64 {
        if let [a, b, c, d, e, f, g, h, ..] = *bytes {
            return u64::from_le_bytes([a, b, c, d, e, f, g, h]);
        }
        crate::seldom();
        match *bytes {
            // The two parts overlap, which takes no loop.
            [a, b, c, d, ..] => {
                let last = &bytes[bytes.len() - 4..];
                let last = u32::from_le_bytes([last[0], last[1], last[2], last[3]]) as u64;
                u32::from_le_bytes([a, b, c, d]) as u64 | last << (8 * (bytes.len() - 4))
            }
            [a, b, c] => a as u64 | (b as u64) << 8 | (c as u64) << 16,
            [a, b] => a as u64 | (b as u64) << 8,
            [a] => a as u64,
            [] => 0,
        }
    }

    /// The index of a displacement, and of a slot before it is displaced.
    #[inline(always)]
    pub const fn hash(&self, word: u64, tag: u32) -> (usize, usize) {
        let hash =
            ((word | self.folding) ^ (tag as u64) << self.shift).wrapping_mul(self.multiplier);
        ((hash >> (64 - self.bits)) as usize, (hash >> (63 - 2 * self.bits)) as usize)
    }

    /// The keyword that the token from `start` to `end` is, or else `name`.
    #[inline(always)]
    pub fn resolve(
        &self,
        name: Outcome,
        opening: Opening,
        bytes: &[u8],
        start: usize,
        end: usize,
    ) -> Outcome {
        let group = if matches!(self.groups, []) { 0 } else { self.groups[opening.0 as usize] };
        let tag = Self::tag(group, end - start);
        let word = Self::word(&bytes[start..]) & Self::FILLED[tag as u8 as usize];
        let (displacement, slot) = self.hash(word, tag);
        let slot = (slot ^ self.displacements[displacement] as usize) & (self.slots.len() - 1);
        let [wanted, folds, rest] = self.slots[slot];
        let word = if self.folding == 0 { word } else { word | folds };
        // One comparison, since with two the optimizer would make a branch of the first.
        let is_keyword = (word ^ wanted) | (tag ^ rest as u32) as u64 == 0;
        let name = name.0 & !Outcome::NAME;
        let found = Outcome(if is_keyword { (rest >> 32) as u32 } else { name });
        if found.0 & Outcome::NAME != 0 {
            let Some(text) = bytes.get(start..end) else { crate::impossible() };
            return search(self.spellings, self.text, group, text, Outcome(name));
        }
        found
    }

    /// Whether a keyword that is no name could start with `text`, and be longer. All such keywords
    /// are among the spellings.
    pub fn may_go_on(&self, opening: Opening, text: &[u8]) -> bool {
        let group = self.groups.get(opening.index()).copied().unwrap_or(0);
        let mut spellings = self.spellings.iter().map(|&packed| self.spelling(packed));
        spellings.any(|it| it.group == group && it.bytes.len() > text.len() && it.starts_with(text))
    }

    /// Reads one of `spellings`.
    #[inline]
    pub fn spelling(&self, packed: [u32; 3]) -> Spelling<'t> {
        Spelling::unpack(packed, self.text)
    }
}

/// The keyword among the `spellings` that `text` is, or else `name`. With a reference to the tables as a whole,
/// a program would link all of them.
#[cold]
#[inline(never)]
fn search(
    spellings: &[[u32; 3]],
    letters: &[u8],
    group: u16,
    text: &[u8],
    name: Outcome,
) -> Outcome {
    let order = |&packed: &[u32; 3]| Spelling::unpack(packed, letters).order(group, text);
    let first = spellings.partition_point(|it| order(it).is_lt());
    let alike = spellings.iter().skip(first).take_while(|it| order(it).is_eq());
    let found = alike
        .map(|&packed| Spelling::unpack(packed, letters))
        .find(|keyword| keyword.starts_with(text));
    found.map_or(name, |keyword| keyword.outcome)
}

impl<'t> Spelling<'t> {
    #[inline]
    fn unpack([sizes, outcome, place]: [u32; 3], letters: &'t [u8]) -> Self {
        let (place, length) = (place as usize, (sizes & 0xFF) as usize);
        let both =
            letters.get(place..place + 2 * length).and_then(|it| it.split_at_checked(length));
        let Some((bytes, folds)) = both else { crate::impossible() };
        Self { group: (sizes >> 8) as u16, outcome: Outcome(outcome), bytes, folds }
    }

    /// `text` is no longer than this.
    #[inline]
    fn starts_with(&self, text: &[u8]) -> bool {
        text.iter()
            .zip(self.folds)
            .zip(self.bytes)
            .all(|((byte, fold), wanted)| byte | fold == *wanted)
    }

    /// How it compares with a text: by group, by length, and then by bytes whatever their case.
    #[inline(never)]
    pub fn order(&self, group: u16, text: &[u8]) -> core::cmp::Ordering {
        let folded = |byte: &u8| byte | Keywords::CASE as u8;
        let by_bytes = || self.bytes.iter().map(folded).cmp(text.iter().map(folded));
        (self.group, self.bytes.len()).cmp(&(group, text.len())).then_with(by_bytes)
    }
}
