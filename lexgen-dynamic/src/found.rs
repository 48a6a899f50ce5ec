//! What an approximate search finds.

use std::ops::Range;

use lexgen_runtime::format::RuleId;
use lexgen_runtime::threads::SetId;

/// What the text has wrong, at a byte offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Extra(usize),
    Missing(usize, SetId),
    Wrong(usize, SetId),
}

/// A match, or a thread on its way to one.
#[derive(Clone, Debug)]
pub struct Found {
    pub rule: RuleId,
    pub span: Range<usize>,
    pub cost: u64,
    pub edits: u32,
    pub last_edit: Option<Edit>,
    pub tags: Vec<usize>,
}
