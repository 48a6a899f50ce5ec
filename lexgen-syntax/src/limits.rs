//! The limits that keep a build short.

/// Parentheses, groups, repeats and definitions inside one another.
pub const NESTING: usize = 250;
/// Pattern nodes in a lexer once its definitions and counted repeats are written out.
pub const SIZE: usize = 300_000;
/// Ranges in the different classes of a lexer.
pub const CLASS_WORK: usize = 600_000;
/// Folding the case of this many code points counts as one such range.
pub const FOLDS_PER_RANGE: usize = 50;
/// Rules in a lexer.
pub const RULES: usize = 16_000;
/// Modes in a lexer.
pub const MODES: usize = 1_000;
/// Modes, times the kinds of text before a token that look-behinds tell apart.
pub const LINEUPS: usize = 10_000;
/// Characters in a match of a look-behind.
pub const BEHIND: usize = 256;
/// Lookarounds and atomic groups in a regex, times its bytes: it is parsed again for each.
pub const REPARSING: usize = 4_000_000;
/// Captures in a rule.
pub const CAPTURES: usize = 200;
/// TDFA states before minimization, unless `#[max_states]` says otherwise.
pub const STATES: usize = 100_000;
/// The most that `#[max_states]` can allow: row offsets must fit 31 bits.
pub const MOST_STATES: usize = 5_000_000;
/// Tag values that one state keeps.
pub const REGISTERS: usize = 1_000;
/// Steps of determinization for each state allowed.
pub const WORK_PER_STATE: usize = 300;
/// Steps of determinization where the lazy engine can take over.
pub const BRIEF_WORK: usize = 400_000;
/// Steps for all the `-`, `&` and `~` in a lexer.
pub const PRODUCT_WORK: usize = 3_000_000;
/// Uses of `include` in a lexer.
pub const INCLUDES: usize = 1_000;
