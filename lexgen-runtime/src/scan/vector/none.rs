//! Where no vector instructions are used, there is no level to have.

use super::Batch;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {}

impl Level {
    pub(super) fn detect() -> Option<Self> {
        None
    }

    pub(super) fn lower(self) -> Option<Self> {
        match self {}
    }

    pub(super) fn name(self) -> &'static str {
        match self {}
    }

    pub(super) fn translate(self, _: &[u8; 256], _: &[u8], _: &mut [u8]) -> bool {
        match self {}
    }

    pub(super) fn find(self, _: u8, _: &[u8], _: &mut [u8; 256 + 64]) -> usize {
        match self {}
    }

    pub(super) fn extract(self, _: &mut Batch, _: &[u16], _: usize) -> usize {
        match self {}
    }

    pub(super) fn gather(self, _: &[u16], _: &mut [u16]) -> usize {
        match self {}
    }

    pub(super) fn as_text(self, _: &[u8]) -> Option<&str> {
        match self {}
    }
}
