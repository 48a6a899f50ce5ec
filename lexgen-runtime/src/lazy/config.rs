//! What a state stands for: its threads, and which register has each of their tags.
//!
//! Registers are numbered in order of first use, so two states that differ only by a renaming get the same key.

use alloc::vec::Vec;

use crate::format::{NONE, Neighbor, Outcome, RuleId};
use crate::threads::{Debt, Effect, NodeId, Path, RuleInfo, Stepper, TagId, Thread, Tnfa};

lexgen_tables::indexes! {
    /// A register of the state that a scan is in.
    Local(u32);
}

impl Local {
    /// Holds the position while a transition runs.
    pub const HERE: Self = Self(0);
    /// Holds [`Register::UNSET`](crate::format::Register::UNSET).
    pub const UNSET: Self = Self(1);
    /// The first that belongs to a state.
    pub const FIRST: Self = Self(2);
}

/// The value of a register, with the position put on its history so many times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source {
    pub local: Local,
    pub appends: u32,
}

impl Source {
    #[inline]
    pub fn of(local: Local) -> Self {
        Self { local, appends: 0 }
    }
}

/// The threads that are alive right after a symbol.
#[derive(Debug, Default)]
pub struct Config {
    /// That symbol, as assertions see it.
    pub behind: Neighbor,
    /// What was accepted right before it, if that needs no register.
    pub accepted: Option<Outcome>,
    /// For how many of the outermost longest groups each thread notes where it first leaves them. See `futures`.
    pub exits: u16,
    /// The highest priority first.
    pub threads: Vec<Thread>,
    /// For each thread in turn, as many as its [`width`](Self::width): its tags, and then its exits.
    pub locals: Vec<Local>,
}

/// The bits of a node in a key. The compiler's limit on nodes fits them, and that on nesting fits the rest.
const NODE_BITS: u32 = 20;

impl Config {
    /// Makes it a state in which `threads` start, with no tag set.
    #[inline]
    pub fn start(&mut self, tnfa: &Tnfa, threads: impl Iterator<Item = Thread>, exits: u16) {
        (self.accepted, self.exits) = (None, exits);
        self.threads.clear();
        self.threads.extend(threads);
        let count = self.threads.iter().map(|it| self.width(&tnfa.rules[it.rule.index()])).sum();
        self.locals.clear();
        self.locals.resize(count, Local::UNSET);
    }

    /// How many registers a thread of `rule` names.
    #[inline]
    pub fn width(&self, rule: &RuleInfo) -> usize {
        let has_none = self.exits == 0 && rule.tags == 1 && rule.end_distance.is_some();
        if has_none { 0 } else { usize::from(rule.tags + self.exits) }
    }

    /// Where each thread's registers start in `locals`. Empty if that is.
    #[inline]
    pub fn find_firsts(&self, tnfa: &Tnfa, firsts: &mut Vec<usize>) {
        firsts.clear();
        let mut first = 0;
        for thread in if self.locals.is_empty() { &[][..] } else { &self.threads } {
            firsts.push(first);
            first += self.width(&tnfa.rules[thread.rule.index()]);
        }
    }

    /// Writes the words that are equal for equal states.
    #[inline]
    pub fn encode(&self, tnfa: &Tnfa, key: &mut Vec<u32>) {
        key.clear();
        key.extend([0, self.accepted.map_or(NONE, |it| it.0), self.threads.len() as u32]);
        let mut has_looks = false;
        key.resize(3 + 2 * self.threads.len(), 0);
        for (words, thread) in key[3..].chunks_exact_mut(2).zip(&self.threads) {
            has_looks |= tnfa.rules[thread.rule.index()].has_looks;
            words[0] = thread.node.0
                | (u32::from(thread.shared) << 1 | u32::from(thread.yields)) << NODE_BITS;
            words[1] = u32::from(thread.rule.0) | u32::from(thread.depth) << 16;
        }
        key[0] = u32::from(self.exits) << 8 | if has_looks { self.behind as u32 } else { 0 };
        key.extend(self.locals.iter().map(|local| local.0));
    }

    /// The inverse of [`encode`](Self::encode).
    #[inline]
    pub fn decode(&mut self, key: &[u32]) {
        let (threads, locals) = key[3..].split_at(2 * key[2] as usize);
        (self.behind, self.exits) = (Neighbor::ALL[key[0] as usize & 0xFF], (key[0] >> 8) as u16);
        self.accepted = Self::accepted(key);
        self.threads.clear();
        self.threads.extend(threads.chunks_exact(2).map(|words| Thread {
            node: NodeId(words[0] & ((1 << NODE_BITS) - 1)),
            rule: RuleId(words[1] as u16),
            depth: (words[1] >> 16) as u16,
            shared: (words[0] >> (NODE_BITS + 1)) as u16,
            yields: words[0] >> NODE_BITS & 1 != 0,
            owes: Debt::NONE,
        }));
        self.locals.clear();
        self.locals.extend(locals.iter().map(|&word| Local(word)));
    }

    /// That field of the config with this `key`.
    #[inline]
    pub fn accepted(key: &[u32]) -> Option<Outcome> {
        (key[1] != NONE).then_some(Outcome(key[1]))
    }
}

/// Works out the tags at the ends of a closure's paths, and numbers the registers of the next state.
#[derive(Debug, Default)]
pub struct Renaming {
    /// By new register, from [`Local::FIRST`] on.
    pub moves: Vec<Source>,
    /// The tags and exits of the path that was loaded last.
    pub loaded: Vec<Source>,
    /// By old register: its new one, or [`Local::UNSET`].
    renamed: Vec<Local>,
    firsts: Vec<usize>,
    effects: Vec<(TagId, Effect)>,
}

impl Renaming {
    /// Starts on a transition from `config`.
    #[inline]
    pub fn begin(&mut self, tnfa: &Tnfa, config: &Config) {
        config.find_firsts(tnfa, &mut self.firsts);
        self.moves.clear();
        self.renamed.clear();
        self.renamed.resize(Local::FIRST.index() + config.locals.len(), Local::UNSET);
    }

    /// Fills `loaded`.
    #[inline]
    pub fn load(&mut self, tnfa: &Tnfa, config: &Config, stepper: &Stepper, path: Path) {
        self.loaded.clear();
        let rule = &tnfa.rules[path.rule.index()];
        let width @ 1.. = config.width(rule) else { return };
        let locals = &config.locals[self.firsts[path.origin as usize]..][..width];
        self.loaded.extend(locals.iter().map(|&local| Source::of(local)));
        stepper.effects(path, &mut self.effects);
        for &(tag, effect) in &self.effects {
            let source = &mut self.loaded[tag.index()];
            match effect {
                Effect::Set => *source = Source::of(Local::HERE),
                Effect::Clear => *source = Source::of(Local::UNSET),
                Effect::Append => source.appends += 1,
            }
        }
        for exit in self.loaded[rule.tags.into()..].iter_mut().skip(path.least_depth.into()) {
            if exit.local == Local::UNSET {
                exit.local = Local::HERE;
            }
        }
    }

    /// Gives each loaded value a new register, and appends those to `locals`.
    #[inline]
    pub fn keep(&mut self, locals: &mut Vec<Local>) {
        for &source in &self.loaded {
            let is_copy = source.appends == 0;
            let mut local = if is_copy { self.renamed[source.local.index()] } else { Local::UNSET };
            if local == Local::UNSET && source != Source::of(Local::UNSET) {
                local = Local::new(Local::FIRST.index() + self.moves.len());
                self.moves.push(source);
            }
            if is_copy {
                self.renamed[source.local.index()] = local;
            }
            locals.push(local);
        }
    }

    /// Whether any register gets another value.
    #[inline]
    pub fn has_moved(&self) -> bool {
        (Local::FIRST.0..).zip(&self.moves).any(|(local, &it)| it != Source::of(Local(local)))
    }
}
