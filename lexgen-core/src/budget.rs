//! How much work the compiler may do, and what is said when that is passed.

use crate::diagnostic::{Diagnostic, Spot};
use crate::grammar::{Grammar, RuleId};
use crate::limits::{BRIEF_WORK, STATES, WORK_PER_STATE};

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

    /// For a result that can be done without. It takes about 10 ms in a release build, unless `max_states` asks for more.
    pub fn brief(max_states: Option<usize>) -> Self {
        let work = max_states.unwrap_or(0).saturating_mul(WORK_PER_STATE).max(BRIEF_WORK);
        Self { states: max_states.unwrap_or(STATES), work }
    }
}

/// What an automaton can have too much of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Nodes,
    States,
    Registers,
    Lineups,
    Work,
    ProductWork,
}

/// A limit was passed, mostly because of `rule`.
#[derive(Clone, Debug)]
pub struct Excess {
    pub resource: Resource,
    pub limit: usize,
    pub rule: RuleId,
    /// One of its lookarounds, if that is the cause.
    pub lookaround: Option<Spot>,
}

impl Excess {
    pub fn diagnose(self, grammar: &Grammar) -> Diagnostic {
        let (rule, limit) = (&grammar.rules[self.rule.index()], self.limit);
        let message = match self.resource {
            Resource::Nodes => format!("the automaton has more than {limit} nodes"),
            Resource::States => format!("the automaton needs more than {limit} states"),
            Resource::Registers => format!("the automaton needs more than {limit} registers"),
            Resource::Lineups => {
                format!("look-behinds make more than {limit} different ways for a token to start")
            }
            Resource::Work | Resource::ProductWork => {
                format!("building the automaton takes more than {limit} steps")
            }
        };
        let error = match self.lookaround {
            Some(spot) => Diagnostic::new(spot, message)
                .note(format!("this lookaround of `{}` is most to blame", rule.excerpt())),
            None => Diagnostic::new(rule.site, message)
                .note(format!("`{}` is the rule most to blame", rule.excerpt())),
        };
        let simulate =
            "put `#[engine(nfa)]` on the lexer, which builds at once and lexes more slowly";
        match self.resource {
            _ if grammar.priorities.is_some() => error.help("use smaller counts in `{…}`, and check the length in a callback"),
            Resource::Nodes => error.help("use smaller counts in `{…}`, or fewer large Unicode classes"),
            Resource::ProductWork => error
                .note("the right side of `-` and `&`, and the inside of `~`, get a state for every way in which the text so far could match them")
                .help("use smaller counts there, or test that part in the action"),
            Resource::Lineups => error
                .note("each mode has a start for every way in which the text before a token could be matching them")
                .help("use shorter look-behinds, or let the rule for the earlier token enter a mode")
                .help(format!("or {simulate}")),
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
