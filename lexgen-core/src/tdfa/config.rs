//! What a TDFA state stands for, in one canonical form.
//!
//! Registers are numbered in order of first use. Two states that differ only by a renaming of
//! registers therefore get the same key, and an edge's moves are that renaming.

use lexgen_tables::{Neighbor, RuleId};
use lexgen_threads::{Debt, Effect, NodeId, Path, Reached, Stepper, TagId, Thread, survivors};

use super::claims::{Claim, Decision, Pending};
use super::debts::Debts;
use super::{Accept, Local, Value, cost};
use crate::tnfa::Nfa;

/// The threads that are alive right after a symbol, and where their tags are.
#[derive(Clone, Debug, Default)]
pub(super) struct Config {
    /// Whether the rule of any thread or pending accept has an assertion.
    pub(super) has_looks: bool,
    /// That symbol, as assertions see it. Without any, it is always the same.
    pub(super) behind: Neighbor,
    /// The highest priority first.
    pub(super) threads: Vec<Thread>,
    pub(super) pending: Vec<Pending>,
    /// The threads of look-behinds, in order.
    pub(super) watchers: Vec<NodeId>,
    /// For each thread its tracked tags' registers, then for each pending accept all of its tags'.
    locals: Vec<Local>,
    /// Where each of those starts in `locals`. Empty if `locals` is.
    firsts: Vec<u32>,
}

/// A config being built, with the values that its registers get.
#[derive(Default)]
pub(super) struct Successor {
    pub(super) config: Config,
    /// By register: its tag, and its value in terms of the state being left.
    pub(super) moves: Vec<(TagId, Value)>,
    /// Equal for configs that are the same state.
    pub(super) key: Vec<u32>,
    pub(super) work: usize,
    effects: Vec<(TagId, Effect)>,
    /// By tag: the values of the thread or the accept that was loaded last.
    values: Vec<Value>,
    /// The first move for the present rule. Rules share no registers, or each way in which their
    /// values happen to agree would be a state.
    first_move: usize,
}

/// The state being left.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) nfa: &'a Nfa,
    pub(super) tracked: &'a [Vec<TagId>],
    pub(super) config: &'a Config,
    pub(super) stepper: &'a Stepper,
}

impl Config {
    fn locals_of(&self, owner: usize) -> &[Local] {
        self.firsts.get(owner).map_or(&[], |&first| &self.locals[first as usize..])
    }
}

impl Successor {
    /// A state in which a token starts.
    pub(super) fn start(&mut self, nfa: &Nfa, rules: &[RuleId]) {
        self.clear();
        self.config.threads.extend(rules.iter().map(|&rule| nfa.tnfa.first_thread(rule)));
    }

    /// The state after a symbol that the `chosen` threads read.
    pub(super) fn step(&mut self, source: Source<'_>, chosen: &[u32], decision: &Decision) {
        self.clear();
        let reached = source.stepper.reached.as_slice();
        survivors(reached, chosen, &mut self.config.threads);
        let mut rule = None;
        for (index, &one) in chosen.iter().enumerate() {
            let Reached { thread, path, .. } = reached[one as usize];
            let tags = &source.tracked[thread.node.index()];
            if tags.is_empty() {
                continue;
            }
            if rule.replace(thread.rule) != Some(thread.rule) {
                self.first_move = self.moves.len();
            }
            self.load_path(source, path);
            self.config.firsts.resize(index + 1, self.config.locals.len() as u32);
            tags.iter().for_each(|&tag| self.keep(tag));
        }
        self.first_move = self.moves.len();
        for (place, (pending, claim)) in decision.pending.iter().enumerate() {
            self.load_claim(source, pending.rule, *claim);
            self.config.firsts.resize(chosen.len() + place + 1, self.config.locals.len() as u32);
            (0..self.values.len()).for_each(|tag| self.keep(TagId::new(tag)));
            self.config.pending.push(*pending);
        }
        self.sort_unordered(source);
    }

    pub(super) fn accept(&mut self, source: Source<'_>, rule: RuleId, claim: Claim) -> Accept {
        self.load_claim(source, rule, claim);
        Accept { rule: source.nfa.tnfa.rules[rule.index()].rule, values: self.values.clone() }
    }

    fn clear(&mut self) {
        self.config.threads.clear();
        self.config.pending.clear();
        self.config.locals.clear();
        self.config.firsts.clear();
        self.moves.clear();
    }

    /// Loads the tags of the thread that `path` comes from, with those that it passes.
    fn load_path(&mut self, source: Source<'_>, path: Path) {
        self.values.clear();
        self.values.resize(source.nfa.tnfa.rules[path.rule.index()].tags.into(), Value::Unset);
        let origin = path.origin as usize;
        let tags = &source.tracked[source.config.threads[origin].node.index()];
        if !tags.is_empty() {
            // A start state has no registers: a tag that only a loop can set is still unset there.
            for (tag, &local) in tags.iter().zip(source.config.locals_of(origin)) {
                self.values[tag.index()] = Value::Local(local);
            }
        }
        source.stepper.effects(path, &mut self.effects);
        self.work += cost::PATH + tags.len() + self.effects.len();
        for &(tag, effect) in &self.effects {
            let value = &mut self.values[tag.index()];
            *value = match (effect, *value) {
                (Effect::Set, _) => Value::HERE,
                (Effect::Clear, _) => Value::Unset,
                (Effect::Append, Value::Appended { history, count }) => {
                    Value::Appended { history, count: count + 1 }
                }
                (Effect::Append, old) => Value::Appended { history: old.source(), count: 1 },
            };
        }
    }

    /// Loads the tags of an accept.
    fn load_claim(&mut self, source: Source<'_>, rule: RuleId, claim: Claim) {
        let info = &source.nfa.tnfa.rules[rule.index()];
        match claim {
            Claim::Fresh(path) => {
                self.load_path(source, path);
                if let Some(distance) = info.end_distance {
                    self.values[TagId::END.index()] = Value::Behind(distance);
                }
            }
            Claim::Held(index) => {
                let locals = source.config.locals_of(source.config.threads.len() + index);
                self.values.clear();
                self.values
                    .extend(locals[..info.tags.into()].iter().map(|&local| Value::Local(local)));
            }
        }
    }

    /// Gives the loaded value of `tag` a register.
    fn keep(&mut self, tag: TagId) {
        let (wanted, shareable) = ((tag, self.values[tag.index()]), &self.moves[self.first_move..]);
        let place = shareable.iter().position(|known| *known == wanted).unwrap_or(shareable.len());
        let local = self.first_move + place;
        self.work += 1 + place / cost::WORDS_PER_STEP;
        if local == self.moves.len() {
            self.moves.push(wanted);
        }
        self.config.locals.push(Local::new(local));
    }

    /// Sorts neighboring threads whose order cannot matter: of one unordered rule, on one side of
    /// its `/`, with the same value for it.
    fn sort_unordered(&mut self, source: Source<'_>) {
        let Config { threads, locals, firsts, .. } = &mut self.config;
        let threads = threads.as_mut_slice();
        let cut =
            |index: usize, thread: Thread| match source.tracked[thread.node.index()].is_empty() {
                true => u16::MAX,
                false => locals[firsts[index] as usize].0,
            };
        let mut first = 0;
        for index in 1..threads.len() {
            let (thread, leader) = (threads[index], threads[first]);
            if (thread.rule, thread.depth) != (leader.rule, leader.depth)
                || source.nfa.rules[thread.rule.index()].ordered
                || !locals.is_empty() && cut(index, thread) != cut(first, leader)
            {
                first = index;
            }
            // An insertion sort, since they are mostly in order, and only their nodes and debts may move.
            let mut place = index;
            while place > first && order(&threads[place - 1]) > order(&thread) {
                (threads[place].node, threads[place].owes) =
                    (threads[place - 1].node, threads[place - 1].owes);
                place -= 1;
            }
            (threads[place].node, threads[place].owes) = (thread.node, thread.owes);
            self.work += (index - place) / cost::WORDS_PER_STEP;
        }
    }

    /// Settles what the config sees behind it, and writes its key.
    pub(super) fn finish(
        &mut self,
        nfa: &Nfa,
        debts: &Debts<'_>,
        behind: Neighbor,
        watchers: &[NodeId],
    ) {
        let (config, key) = (&mut self.config, &mut self.key);
        config.watchers.clear();
        if !watchers.is_empty() {
            let needs =
                debts.all_needs(config.threads.iter().copied(), config.pending.iter().copied());
            config
                .watchers
                .extend(watchers.iter().filter(|&&it| needs.binary_search(&nfa.owner(it)).is_ok()));
            self.work += needs.len() + watchers.len();
        }
        config.has_looks = false;
        key.clear();
        key.push(config.threads.len() as u32);
        for thread in &config.threads {
            config.has_looks |= nfa.tnfa.rules[thread.rule.index()].has_looks;
            // The node tells the rule and the depth.
            let owes = thread.owes.0 != Debt::NONE.0;
            key.push(thread.node.0 | (thread.yields as u32) << 31 | (owes as u32) << 30);
            if owes {
                key.push(thread.owes.0);
            }
            if thread.depth > 0 {
                key.push(thread.shared.into());
            }
        }
        key.push(config.pending.len() as u32);
        for pending in &config.pending {
            config.has_looks |= nfa.tnfa.rules[pending.rule.index()].has_looks;
            key.extend([pending.rule.0.into(), pending.owes.0]);
        }
        key.push(config.watchers.len() as u32);
        key.extend(config.watchers.iter().map(|node| node.0));
        key.extend(config.locals.iter().map(|local| u32::from(local.0)));
        config.behind = if config.has_looks { behind } else { Neighbor::Other };
        key.push(config.behind as u32);
        self.work += cost::LOOK_UP + key.len();
    }
}

fn order(thread: &Thread) -> u64 {
    (thread.node.0 as u64) << 32 | thread.owes.0 as u64
}
