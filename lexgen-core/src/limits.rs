//! The limits that keep a build short, and what is said when one is passed.

use lexgen_runtime::format::RuleId;

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

/// Parentheses, groups, repeats and definitions inside one another.
pub const NESTING: usize = 250;
/// Pattern nodes in a lexer once its definitions and counted repeats are written out.
pub const SIZE: usize = 300_000;
/// Ranges in the different classes of a lexer. Folding the case of 50 code points counts as one.
pub const CLASS_WORK: usize = 600_000;
/// Rules in a lexer.
pub const RULES: usize = 16_000;
/// Modes in a lexer.
pub const MODES: usize = 1_000;
/// Captures in a rule.
pub const CAPTURES: usize = 200;
/// TDFA states before minimization, unless `#[max_states]` says otherwise.
pub const STATES: usize = 100_000;
/// The most that `#[max_states]` can allow: row offsets must fit 31 bits.
pub const MOST_STATES: usize = 5_000_000;
/// Tag values that one state keeps.
pub const REGISTERS: usize = 1_000;
/// Steps of determinization for each state allowed.
const WORK_PER_STATE: usize = 300;

/// How much determinization may do.
#[derive(Clone, Debug)]
pub struct Budget {
    pub states: usize,
    pub work: usize,
}

impl Budget {
    pub fn new(max_states: Option<usize>) -> Self {
        let states = max_states.unwrap_or(STATES);
        Self { states, work: states.max(STATES).saturating_mul(WORK_PER_STATE) }
    }

    /// For a result that can be done without.
    pub fn brief() -> Self {
        Self { states: STATES, work: 400_000 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Nodes,
    States,
    Registers,
    Work,
}

/// A limit was passed, mostly because of `rule`.
#[derive(Clone, Copy, Debug)]
pub struct Excess {
    pub resource: Resource,
    pub limit: usize,
    pub rule: RuleId,
}

impl Excess {
    pub fn diagnose(self, grammar: &Grammar) -> Diagnostic {
        let (rule, limit) = (&grammar.rules[self.rule.index()], self.limit);
        let message = match self.resource {
            Resource::Nodes => format!("the automaton has more than {limit} nodes"),
            Resource::States => format!("the automaton needs more than {limit} states"),
            Resource::Registers => format!("the automaton needs more than {limit} registers"),
            Resource::Work => format!("building the automaton takes more than {limit} steps"),
        };
        let error = Diagnostic::new(rule.site, message)
            .note(format!("`{}` is the rule most to blame", rule.excerpt()));
        let simulate =
            "put `#[engine(nfa)]` on the lexer, which builds at once and lexes more slowly";
        match self.resource {
            Resource::Nodes => error.help("use smaller counts in `{…}`, or fewer large Unicode classes"),
            Resource::Registers => error
                .note("each position at which a capture or a `/` could lie takes a register until the input decides")
                .help(simulate),
            Resource::States | Resource::Work => error
                .note("a state must remember every way in which the text so far could match, and a repeat followed by a long counted tail doubles them at each step")
                .help(format!(
                    "raise the limit with `#[max_states(N)]` on the lexer, where N is above {}",
                    if self.resource == Resource::Work { limit / WORK_PER_STATE } else { limit }
                ))
                .help(format!("or {simulate}")),
        }
    }
}
