//! Linear time, however often the scanner steps back, and however many states there are.
//!
//! What becomes of a thread depends only on its node and its position: that is its *future*. Once text is being read again,
//! a scan that comes to one of the evenly spaced *posts* looks up the futures of its threads, takes the best, and stops.
//! A future that is not known is found by walking from that one thread to the next post. So each pair of node and post is
//! left once. A record for each state, as the tables have, would not do: every scan could come in another.
//!
//! The best future is the one that the closure's order would have kept. It has the latest accept, unless accepts cut. Then
//! it stays longest in the longest groups that the two threads share, the outermost first. Then it is the earlier thread's.
//!
//! Where the records would dwarf the input, they are dropped, and made again with posts twice as far apart.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::config::Local;
use super::extend::YIELDS;
use super::failure::Failure;
use super::walk::{Course, Halt, Place, Walk};
use crate::format::Register;
use crate::scan::{Generation, Histories};
use crate::threads::{NodeId, Thread, Tnfa};

/// How many bytes the records may take for each byte that they cover, and for a short input besides.
const BYTES_PER_BYTE: usize = 12;
const SPARE_BYTES: usize = 2048;
/// About what an entry of the map takes.
const RECORD_BYTES: usize = 40;

/// What has become of some threads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Future {
    /// Where the last of them stopped, and how far their lookaheads looked.
    pub stop: usize,
    pub reach: usize,
    pub fate: Fate,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    /// None has accepted.
    Fails(Failure),
    /// The best accept is at this position.
    Accepts(usize),
}

/// A walk that has come to a post.
struct Arrival {
    /// The node and the position at which it started, if it is for a record.
    question: Option<(usize, NodeId)>,
    position: usize,
    threads: Vec<Thread>,
    /// The tags and the exits of each thread in turn.
    values: Vec<usize>,
    exits: usize,
    /// With the best accept so far, which was at `accepted_at`.
    registers: Vec<usize>,
    accepted_at: usize,
    reach: usize,
    /// How many of the threads are known to have records.
    known: usize,
}

/// Why a scan has to walk on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setback {
    /// Some future lies past the window's end.
    Starved,
    /// The posts have moved.
    Respaced,
}

/// The records of one generation.
#[derive(Debug, Default)]
pub struct Futures {
    generation: Option<Generation>,
    /// There are 2 to this power bytes between posts.
    spacing: u32,
    /// The last post that has been reached.
    farthest: usize,
    /// By position and node: an index into `all`. Most share theirs with one at the next post.
    known: BTreeMap<(usize, NodeId), u32>,
    /// Each with where its results start.
    all: Vec<(Future, usize)>,
    /// The result registers of each accept, and then its exits. A tag that is not written after the post has a stand-in.
    results: Vec<usize>,
}

impl Futures {
    /// Forgets the records of any other generation.
    #[inline]
    pub fn begin(&mut self, generation: Option<Generation>, spacing: u32) {
        if generation != self.generation {
            *self = Self { generation, spacing, ..Self::default() };
        }
    }

    /// The first post after `position`, if scans are recorded.
    #[inline]
    pub fn post_after(&self, position: usize) -> usize {
        self.generation.map_or(usize::MAX, |_| ((position >> self.spacing) + 1) << self.spacing)
    }

    /// Ends a `walk` that has come to a post, with its result in `registers`. Its row does not stay valid.
    #[inline]
    pub fn settle(
        &mut self,
        course: &mut Course<'_>,
        walk: &Walk,
        registers: &mut [usize],
    ) -> Result<Future, Setback> {
        let (tnfa, mut probe) = (course.text.tnfa, Walk::default());
        let mut arrival = Arrival::new(course, walk, registers.to_vec(), None);
        let (mut waiting, mut waiting_bytes) = (Vec::<Arrival>::new(), 0);
        loop {
            if let Some(thread) = self.next_unknown(tnfa, &mut arrival) {
                if let Some(later) = self.probe(course, &mut probe, thread, arrival.position)? {
                    waiting_bytes += arrival.bytes();
                    waiting.push(core::mem::replace(&mut arrival, later));
                }
                self.check_size(arrival.position, waiting_bytes)?;
                continue;
            }
            let future = self.choose(course, &mut arrival);
            let (Some(question), Some(earlier)) = (arrival.question, waiting.pop()) else {
                registers.copy_from_slice(&arrival.registers);
                return Ok(future);
            };
            let mut later =
                arrival.threads.iter().map(|it| self.known[&(arrival.position, it.node)]);
            let index = later.find(|&index| self.has(index, future, &arrival.registers));
            let index =
                index.unwrap_or_else(|| self.add(future, &arrival.registers, course.histories));
            self.known.insert(question, index);
            waiting_bytes -= earlier.bytes();
            arrival = earlier;
        }
    }

    /// Where accepts cut, no thread after one that accepts matters, unless it is in the same longest group.
    #[inline]
    fn next_unknown(&self, tnfa: &Tnfa, arrival: &mut Arrival) -> Option<Thread> {
        while let Some(&thread) = arrival.threads.get(arrival.known) {
            let Some(&index) = self.known.get(&(arrival.position, thread.node)) else {
                return Some(thread);
            };
            arrival.known += 1;
            if tnfa.rules[thread.rule.index()].cuts
                && matches!(self.all[index as usize].0.fate, Fate::Accepts(_))
            {
                let peers = arrival.threads[arrival.known..].iter().take_while(|it| it.shared > 0);
                arrival.threads.truncate(arrival.known + peers.count());
            }
        }
        None
    }

    /// Walks from `thread` alone. Records its future, or gives its arrival at the next post.
    #[inline]
    fn probe(
        &mut self,
        course: &mut Course<'_>,
        walk: &mut Walk,
        thread: Thread,
        position: usize,
    ) -> Result<Option<Arrival>, Setback> {
        let (tnfa, behind, states) =
            (course.text.tnfa, course.behind(position), &mut *course.states);
        let (rule, alone) =
            (&tnfa.rules[thread.rule.index()], Thread { shared: 0, yields: false, ..thread });
        states.clear_if_full();
        states.successor.start(tnfa, core::iter::once(alone), thread.depth);
        states.successor.behind = behind;
        walk.values.clear();
        walk.values.resize(Local::FIRST.index(), Register::UNSET);
        for (tag, local) in states.successor.locals.iter_mut().take(rule.tags.into()).enumerate() {
            *local = Local::new(walk.values.len());
            walk.values.push(Histories::stand_in(tag));
        }
        walk.place = Place { row: states.add_successor(tnfa), position };
        let count = Register::END.index() + usize::from(rule.tags + thread.depth);
        let (mut registers, question) =
            (alloc::vec![Register::UNSET; count], (position, thread.node));
        course.oracle.reach = position;
        match course.walk(walk, self.post_after(position), &mut registers) {
            Halt::Starved => Err(Setback::Starved),
            Halt::Post => Ok(Some(Arrival::new(course, walk, registers, Some(question)))),
            Halt::Stopped => {
                let fate = match registers[Register::RULE.index()] {
                    Register::UNSET => {
                        Fate::Fails(course.failure(walk.place).ok_or(Setback::Starved)?)
                    }
                    _ => Fate::Accepts(walk.accepted_at),
                };
                let future = Future { stop: walk.place.position, reach: course.oracle.reach, fate };
                let index = self.add(future, &registers, course.histories);
                self.known.insert(question, index);
                Ok(None)
            }
        }
    }

    /// Whether the future at `index` is this one, with these result `registers`.
    #[inline]
    fn has(&self, index: u32, future: Future, registers: &[usize]) -> bool {
        let (known, first) = self.all[index as usize];
        known == future
            && (matches!(future.fate, Fate::Fails(_))
                || self.results[first..].starts_with(&registers[Register::RULE.index()..]))
    }

    /// Gives its index.
    #[inline]
    fn add(&mut self, future: Future, registers: &[usize], histories: &mut Histories) -> u32 {
        self.all.push((future, self.results.len()));
        if let Fate::Accepts(_) = future.fate {
            self.results.extend_from_slice(&registers[Register::RULE.index()..]);
            histories.keep(&registers[Register::RULE.index()..]);
        }
        self.all.len() as u32 - 1
    }

    #[inline]
    fn check_size(&mut self, position: usize, waiting_bytes: usize) -> Result<(), Setback> {
        self.farthest = self.farthest.max(position);
        let covered = self.generation.map_or(0, |it| self.farthest.max(it.expiry) - it.first);
        let bytes = self.known.len() * RECORD_BYTES
            + 2 * (size_of_val(&*self.all) + size_of_val(&*self.results))
            + waiting_bytes;
        if bytes.saturating_sub(SPARE_BYTES) / BYTES_PER_BYTE <= covered {
            return Ok(());
        }
        (self.known, self.all, self.results) = Default::default();
        self.spacing += 1;
        Err(Setback::Respaced)
    }

    /// The future of all threads of `arrival`, which have records. It puts their best accept in its registers.
    #[inline]
    fn choose(&self, course: &mut Course<'_>, arrival: &mut Arrival) -> Future {
        let (tnfa, mut failure) = (course.text.tnfa, None::<Failure>);
        let (mut stop, mut reach, mut values) =
            (arrival.position, arrival.reach, &arrival.values[..]);
        // The best of each rule, and how many groups the last of them shares with the present thread.
        let (mut claims, mut shared) = (Vec::<Claim<'_>>::new(), 0);
        for thread in &arrival.threads {
            let (own, rule);
            (rule, shared) = (&tnfa.rules[thread.rule.index()], thread.shared.min(shared));
            (own, values) = values.split_at(usize::from(rule.tags) + arrival.exits);
            let (future, first) = self.all[self.known[&(arrival.position, thread.node)] as usize];
            (stop, reach) = (stop.max(future.stop), reach.max(future.reach));
            let at = match future.fate {
                Fate::Accepts(at) => at,
                Fate::Fails(other) => {
                    failure = Some(failure.map_or(other, |it| it.join(other)));
                    continue;
                }
            };
            let (tags, exits) = self.results[first + 1..].split_at(rule.tags.into());
            let outcome = self.results[first] | if thread.yields { YIELDS as usize } else { 0 };
            let claim =
                Claim { thread, at, outcome, tags, exits: &exits[..thread.depth.into()], own };
            match claims.last_mut().filter(|best| best.thread.rule == thread.rule) {
                Some(best) if claim.rank(rule.cuts, shared) <= best.rank(rule.cuts, shared) => {
                    continue;
                }
                Some(best) => *best = claim,
                None => claims.push(claim),
            }
            shared = u16::MAX;
        }
        if let Some(claim) = winner(tnfa, claims) {
            claim.write(&mut arrival.registers, course.histories);
            arrival.accepted_at = claim.at;
        }
        let fate = match failure
            .filter(|_| arrival.registers[Register::RULE.index()] == Register::UNSET)
        {
            Some(failure) => Fate::Fails(failure),
            None => Fate::Accepts(arrival.accepted_at),
        };
        Future { stop, reach, fate }
    }
}

/// The accept that a thread at a post will come to.
struct Claim<'a> {
    thread: &'a Thread,
    at: usize,
    outcome: usize,
    /// From its record.
    tags: &'a [usize],
    exits: &'a [usize],
    /// The thread's tags and exits at the post.
    own: &'a [usize],
}

impl Claim<'_> {
    /// Among those of its rule with which it has `shared` groups.
    #[inline]
    fn rank(&self, cuts: bool, shared: u16) -> (usize, &[usize]) {
        (if cuts { 0 } else { self.at }, &self.exits[..shared.into()])
    }

    #[inline]
    fn write(&self, registers: &mut [usize], histories: &mut Histories) {
        registers[Register::RULE.index()] = self.outcome;
        let (tags, exits) = registers[Register::END.index()..].split_at_mut(self.tags.len());
        let (own_tags, own_exits) = self.own.split_at(self.tags.len());
        tags.copy_from_slice(self.tags);
        Histories::substitute(Some(histories), tags, own_tags);
        for (group, (exit, &own)) in exits.iter_mut().zip(own_exits).enumerate() {
            *exit = if own == Register::UNSET { self.exits[group] } else { own };
        }
    }
}

/// Of the claims of different rules, in order.
#[inline]
fn winner<'a>(tnfa: &Tnfa, mut claims: Vec<Claim<'a>>) -> Option<Claim<'a>> {
    let latest = claims.iter().map(|claim| claim.at).max()?;
    claims.retain(|claim| claim.at == latest);
    let stands = |claim: &Claim<'_>| claim.outcome & YIELDS as usize == 0;
    if claims.iter().any(|it| stands(it) && tnfa.rules[it.thread.rule.index()].writes_return) {
        claims.retain(stands);
    }
    claims.into_iter().next()
}

impl Arrival {
    #[inline]
    fn new(
        course: &mut Course<'_>,
        walk: &Walk,
        registers: Vec<usize>,
        question: Option<(usize, NodeId)>,
    ) -> Self {
        course.states.load(walk.place.row);
        let (config, mut values) = (&course.states.config, Vec::new());
        let mut locals = config.locals.iter().map(|&local| match local {
            Local::UNSET => Register::UNSET,
            _ => walk.values[local.index()],
        });
        for thread in &config.threads {
            match config.width(&course.text.tnfa.rules[thread.rule.index()]) {
                0 => values.push(Register::UNSET),
                width => values.extend(locals.by_ref().take(width)),
            }
        }
        Self {
            question,
            position: walk.place.position,
            threads: config.threads.clone(),
            values,
            exits: config.exits.into(),
            registers,
            accepted_at: walk.accepted_at,
            reach: course.oracle.reach,
            known: 0,
        }
    }

    /// With the room that its lists may have spare.
    #[inline]
    fn bytes(&self) -> usize {
        let words = self.values.capacity() + self.registers.capacity();
        2 * size_of::<Self>()
            + self.threads.capacity() * size_of::<Thread>()
            + words * size_of::<usize>()
    }
}
