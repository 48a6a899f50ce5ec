//! The tagged DFA, and the passes over it in the order in which they run.
//!
//! A [`Tdfa`] gives each state registers of its own, which its incoming edges fill all at once. A
//! [`Machine`] has one set of registers and operations in sequence.

mod blame;
mod claims;
mod config;
mod cost;
mod debts;
mod determinize;
mod kinds;
mod settle;
#[cfg(feature = "logos")]
mod ties;
mod watch;

mod liveness;
mod unreachable;

mod allocate;
mod moves;

mod minimize;

pub use allocate::allocate_registers;
pub use determinize::determinize;
pub use kinds::Kinds;
use lexgen_tables::{Class, Operation, Register, RuleId};
use lexgen_threads::TagId;
pub use liveness::remove_dead_work;
pub use minimize::minimize;
pub use settle::settle;
#[cfg(feature = "logos")]
pub use ties::find_ties;
pub use unreachable::find_unreachable_rules;

lexgen_tables::indexes! {
    /// A state of a [`Tdfa`] or of a [`Machine`].
    StateId(u32);
    /// One of a state's different edges.
    EdgeId(u16);
    /// One of a state's own registers.
    Local(u16);
    /// One of a machine's different actions.
    ActionId(u32);
}

impl EdgeId {
    /// Every state's first edge stops without accepting. The reserved classes have it too.
    pub const STOP: Self = Self(0);
}

/// The automaton while each state has registers of its own.
#[derive(Clone, Debug)]
pub struct Tdfa {
    pub states: Vec<State>,
    /// For each kind of text before the token, each mode, and each neighbor behind the token.
    pub starts: Vec<StateId>,
    pub kinds: Kinds,
}

/// A state of a [`Tdfa`].
#[derive(Clone, Debug, Default)]
pub struct State {
    /// By class.
    pub row: Vec<EdgeId>,
    pub edges: Vec<Edge>,
    /// Whether any input takes [`EdgeId::STOP`].
    pub can_stop: bool,
    /// By [`Local`]: the tag whose value it holds.
    pub tags: Vec<TagId>,
    /// Whether only contexts are still being read.
    pub past_heads: bool,
    /// How many tags of an earlier accept must be kept here, since a scan can still step back to it.
    pub backed_up: usize,
}

/// What a state does on some classes, all at once and before it reads the symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edge {
    /// Missing if the scan stops.
    pub target: Option<StateId>,
    /// By the target's [`Local`]. Missing for one that nothing reads.
    pub moves: Vec<Option<Value>>,
    pub accept: Option<Accept>,
}

/// The best match so far, which replaces any earlier one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Accept {
    pub rule: RuleId,
    /// By tag.
    pub values: Vec<Value>,
}

/// A tag's value, in terms of the state that an edge leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Unset,
    Local(Local),
    /// So many bytes before the edge's symbol.
    Behind(u16),
    /// A history, with the position put on it `count` times.
    Appended {
        history: Option<Local>,
        count: u16,
    },
}

impl Value {
    pub const HERE: Self = Self::Behind(0);

    /// The register that it is made from.
    pub fn source(self) -> Option<Local> {
        match self {
            Self::Local(local) => Some(local),
            Self::Appended { history, .. } => history,
            Self::Unset | Self::Behind(_) => None,
        }
    }
}

impl State {
    pub fn edge(&self, class: Class) -> &Edge {
        &self.edges[self.row[class.index()].index()]
    }

    /// The edges that some input takes.
    pub fn used_edges(&self) -> impl Iterator<Item = (EdgeId, &Edge)> {
        let edges = self.edges.iter().enumerate().map(|(index, edge)| (EdgeId::new(index), edge));
        edges.skip(usize::from(!self.can_stop))
    }
}

/// The automaton with one set of registers: what the tables are packed from.
#[derive(Clone, Debug)]
pub struct Machine {
    pub states: Vec<MachineState>,
    /// As in [`Tdfa`].
    pub starts: Vec<StateId>,
    pub kinds: Kinds,
    /// The first does nothing.
    pub actions: Vec<Action>,
    /// The reserved ones count.
    pub registers: usize,
    /// How many states determinization made.
    pub states_before: usize,
}

/// A state of a [`Machine`].
#[derive(Clone, Debug, Default)]
pub struct MachineState {
    /// By class.
    pub row: Vec<EdgeId>,
    pub transitions: Vec<Transition>,
}

/// An edge of a [`Machine`]. Without a target, the scan stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub target: Option<StateId>,
    pub action: ActionId,
}

/// Operations to run in order. They write any accept to the result registers.
#[derive(Clone, Debug, Default)]
pub struct Action {
    pub operations: Vec<Operation>,
    pub accepts: Option<RuleId>,
}

impl Machine {
    pub fn action(&self, transition: Transition) -> &Action {
        &self.actions[transition.action.index()]
    }

    /// Where `transition` leads, if it does nothing else.
    pub fn goes_to(&self, transition: Transition) -> Option<StateId> {
        transition.target.filter(|_| self.action(transition).operations.is_empty())
    }

    /// The rule, if all that `transition` does is to stop and accept it with the token ending here.
    pub fn finishes(&self, transition: Transition) -> Option<RuleId> {
        const END_HERE: Operation =
            Operation { target: Register::END, source: Register::POSITION, addend: 0 };
        let Action { operations, accepts, .. } = self.action(transition);
        accepts.filter(|_| {
            transition.target.is_none() && operations.len() == 2 && operations.contains(&END_HERE)
        })
    }

    /// By state: for each transition that enters it, the state that this leaves.
    pub fn sources(&self) -> Vec<Vec<StateId>> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (index, state) in self.states.iter().enumerate() {
            for target in state.transitions.iter().filter_map(|transition| transition.target) {
                sources[target.index()].push(StateId::new(index));
            }
        }
        sources
    }
}

impl MachineState {
    pub fn transition(&self, class: Class) -> Transition {
        self.transitions[self.row[class.index()].index()]
    }
}
