//! Numbers for sequences of words. Unoptimized, this is several times faster than a `HashMap`.

use alloc::vec;
use alloc::vec::Vec;

/// Gives equal keys one number.
#[derive(Clone, Debug)]
pub struct Interner {
    words: Vec<u32>,
    /// For each key: its hash, and where it starts and ends in `words`.
    keys: Vec<(u64, usize, usize)>,
    /// Open addressing. A slot has a key's number plus one, or 0.
    slots: Vec<u32>,
}

impl Default for Interner {
    #[inline]
    fn default() -> Self {
        Self { words: Vec::new(), keys: Vec::new(), slots: vec![0; 16] }
    }
}

impl Interner {
    /// The key's number, counting from 0 in order of first sight, and whether it is new.
    #[inline]
    pub fn intern(&mut self, key: &[u32]) -> (usize, bool) {
        let (mut hash, mut rest) = (key.len() as u64, key);
        while let [first, second, ref later @ ..] = *rest {
            (hash, rest) = (mix(hash, (first as u64) << 32 | second as u64), later);
        }
        hash = mix(hash, if let [last] = *rest { last as u64 } else { 0 });
        let (slots, keys) = (self.slots.as_mut_slice(), self.keys.as_slice());
        let mut slot = (hash >> 32) as usize & (slots.len() - 1);
        while slots[slot] != 0 {
            let number = slots[slot] as usize - 1;
            let (other, start, end) = keys[number];
            if other == hash && self.words[start..end] == *key {
                return (number, false);
            }
            slot = (slot + 1) & (slots.len() - 1);
        }
        let number = keys.len();
        slots[slot] = number as u32 + 1;
        self.keys.push((hash, self.words.len(), self.words.len() + key.len()));
        self.words.extend_from_slice(key);
        if 2 * number >= self.slots.len() {
            self.grow();
        }
        (number, true)
    }

    /// How many bytes it uses. It may have room for as many again.
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.keys) + size_of_val(&*self.slots)
    }

    /// The key with this number.
    #[inline]
    pub fn key(&self, number: usize) -> &[u32] {
        let (_, start, end) = self.keys[number];
        &self.words[start..end]
    }

    /// All the keys, end to end.
    #[inline]
    pub fn into_words(self) -> Vec<u32> {
        self.words
    }

    /// Forgets all keys.
    #[inline]
    pub fn clear(&mut self) {
        self.words.clear();
        self.keys.clear();
        self.slots.clear();
        self.slots.extend_from_slice(&[0; 16]);
    }

    #[inline]
    fn grow(&mut self) {
        self.slots = vec![0; 4 * self.slots.len()];
        let slots = self.slots.as_mut_slice();
        for (number, &(hash, ..)) in self.keys.iter().enumerate() {
            let mut slot = (hash >> 32) as usize & (slots.len() - 1);
            while slots[slot] != 0 {
                slot = (slot + 1) & (slots.len() - 1);
            }
            slots[slot] = number as u32 + 1;
        }
    }
}

#[inline(always)]
fn mix(hash: u64, word: u64) -> u64 {
    (hash ^ hash >> 29 ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
