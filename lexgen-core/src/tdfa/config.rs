//! What a TDFA state stands for, in one canonical form.
//!
//! Registers are numbered in order of first use. Two states that differ only by a renaming of
//! registers therefore get the same key, and an edge's moves are that renaming.

use lexgen_runtime::format::{Neighbor, RuleId};
use lexgen_runtime::threads::{
    Claim, Decision, Effect, Path, Pending, Stepper, TagId, Thread, survivors,
};

use super::{Accept, Local, Value};
use crate::tnfa::Nfa;

#[derive(Clone, Debug, Default)]
pub(super) struct Config {
    pub(super) behind: Neighbor,
    pub(super) threads: Vec<Thread>,
    pub(super) pending: Vec<Pending>,
    /// For each thread its tracked tags' registers, then for each pending accept all of its tags'.
    locals: Vec<Local>,
    /// Where each of those starts in `locals`. Empty if `locals` is.
    firsts: Vec<u32>,
}

/// A config being built, with the values that its registers get.
#[derive(Default)]
pub(super) struct Successor {
    pub(super) config: Config,
    pub(super) moves: Vec<(TagId, Value)>,
    pub(super) key: Vec<u32>,
    pub(super) work: usize,
    effects: Vec<(TagId, Effect)>,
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
    pub(super) fn start(&mut self, nfa: &Nfa, rules: &[RuleId], behind: Neighbor) {
        self.clear();
        let thread = |&rule: &RuleId| Thread {
            node: nfa.tnfa.rules[rule.index()].start,
            rule,
            depth: 0,
            shared: 0,
        };
        self.config.threads.extend(rules.iter().map(thread));
        self.finish(nfa, behind);
    }

    /// The state after a symbol that the `chosen` threads read.
    pub(super) fn step(
        &mut self,
        source: Source<'_>,
        chosen: &[u32],
        decision: &Decision,
        behind: Neighbor,
    ) {
        self.clear();
        let reached = source.stepper.reached.as_slice();
        survivors(reached, chosen, &mut self.config.threads);
        let (mut index, mut rule) = (0, u16::MAX);
        while index < chosen.len() {
            let one = &reached[chosen[index] as usize];
            let tags = &source.tracked[one.thread.node.index()];
            if !tags.is_empty() {
                if rule != one.thread.rule.0 {
                    (rule, self.first_move) = (one.thread.rule.0, self.moves.len());
                }
                self.load_path(source, one.path);
                self.config.firsts.resize(index + 1, self.config.locals.len() as u32);
                tags.iter().for_each(|&tag| self.keep(tag));
            }
            index += 1;
        }
        self.first_move = self.moves.len();
        for (place, (pending, claim)) in decision.pending.iter().enumerate() {
            self.load_claim(source, pending.rule, *claim);
            self.config.firsts.resize(chosen.len() + place + 1, self.config.locals.len() as u32);
            (0..self.values.len()).for_each(|tag| self.keep(TagId::new(tag)));
            self.config.pending.push(pending.clone());
        }
        self.sort_unordered(source);
        self.finish(source.nfa, behind);
    }

    pub(super) fn accept(&mut self, source: Source<'_>, rule: RuleId, claim: Claim) -> Accept {
        self.load_claim(source, rule, claim);
        Accept { rule, values: self.values.clone() }
    }

    fn clear(&mut self) {
        self.config.threads.clear();
        self.config.pending.clear();
        self.config.locals.clear();
        self.config.firsts.clear();
        self.moves.clear();
    }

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
        self.work += 4 + tags.len() + self.effects.len();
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
        let (value, moves) = (self.values[tag.index()], self.moves.as_slice());
        let mut local = self.first_move;
        while local < moves.len() && !(moves[local].0.0 == tag.0 && moves[local].1 == value) {
            local += 1;
        }
        self.work += 1 + (local - self.first_move) / 8;
        if local == moves.len() {
            self.moves.push((tag, value));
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
        let (mut first, mut index) = (0, 1);
        while index < threads.len() {
            let (thread, leader) = (threads[index], threads[first]);
            if thread.rule.0 != leader.rule.0
                || thread.depth != leader.depth
                || source.nfa.rules[thread.rule.index()].ordered
                || !locals.is_empty() && cut(index, thread) != cut(first, leader)
            {
                first = index;
            }
            let mut place = index;
            while place > first && threads[place - 1].node.0 > thread.node.0 {
                threads[place].node = threads[place - 1].node;
                place -= 1;
            }
            threads[place].node = thread.node;
            self.work += (index - place) / 8;
            index += 1;
        }
    }

    fn finish(&mut self, nfa: &Nfa, behind: Neighbor) {
        let (config, key, rules) = (&mut self.config, &mut self.key, nfa.rules.as_slice());
        let (threads, mut has_looks, mut index) = (config.threads.as_slice(), false, 0);
        key.clear();
        key.push(threads.len() as u32);
        while index < threads.len() {
            let thread = threads[index];
            has_looks |= rules[thread.rule.index()].has_looks;
            // The node tells the rule and the depth.
            key.push(thread.node.0);
            if thread.depth > 0 {
                key.push(thread.shared.into());
            }
            index += 1;
        }
        key.push(config.pending.len() as u32);
        for pending in &config.pending {
            has_looks |= rules[pending.rule.index()].has_looks;
            key.push(pending.guard.len() as u32);
            key.extend(pending.guard.iter().map(|node| node.0));
        }
        if !config.locals.is_empty() {
            key.extend(config.locals.iter().map(|local| u32::from(local.0)));
        }
        config.behind = if has_looks { behind } else { Neighbor::Other };
        key.push(config.behind as u32);
        self.work += 8 + key.len();
    }
}
