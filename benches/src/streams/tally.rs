//! What each engine does with what it has found. It is little work, so that the race is between the engines.

/// Depends on the order, the length and the first byte of each part.
#[derive(Default)]
pub struct Tally(pub u64);

impl Tally {
    #[inline(always)]
    pub fn add(&mut self, value: usize) {
        self.0 = self.0.rotate_left(5) ^ value as u64;
    }

    #[inline(always)]
    pub fn text(&mut self, text: impl AsRef<[u8]>) {
        let bytes = text.as_ref();
        self.add(bytes.len() << 8 | usize::from(bytes.first().copied().unwrap_or(0)));
    }

    /// Nothing stands for an error.
    #[inline(always)]
    pub fn token(&mut self, token: Option<(usize, u8, usize)>) {
        self.add(
            token.map_or(1, |(start, kind, end)| (start << 8) + usize::from(kind) + (end << 16)),
        );
    }
}
