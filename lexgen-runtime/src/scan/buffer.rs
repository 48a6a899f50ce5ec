//! Scratch space for a block: on the heap if there is one, so that lexers are cheap to move.

/// Holds up to `N` elements.
#[derive(Clone, Debug)]
pub(super) struct Buffer<T, const N: usize> {
    #[cfg(feature = "alloc")]
    elements: alloc::vec::Vec<T>,
    #[cfg(not(feature = "alloc"))]
    elements: [T; N],
}

impl<T: Copy + Default, const N: usize> Buffer<T, N> {
    #[inline]
    pub(super) fn new() -> Self {
        #[cfg(feature = "alloc")]
        let elements = alloc::vec::Vec::new();
        #[cfg(not(feature = "alloc"))]
        let elements = [T::default(); N];
        Self { elements }
    }

    /// The first `length` elements, with whatever they held before.
    pub(super) fn first(&mut self, length: usize) -> &mut [T] {
        #[cfg(feature = "alloc")]
        if self.elements.len() < length {
            self.elements.resize(length, T::default());
        }
        &mut self.elements[..length]
    }

    #[inline(always)]
    pub(super) fn all(&self) -> &[T] {
        &self.elements
    }
}
