//! One lexer's scans. It borrows a cache from the pool, and keeps what it has learnt of its text.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Deref;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::config::{Config, Local};
use super::futures::{Fate, Future, Futures, Setback};
use super::outlook::is_certain;
use super::pool::{Cache, Pool};
use super::states::Cell;
use super::walk::{Course, Halt, Place, Walk};
use crate::format::{Automaton, Expected, ModeId, Outcome, Register};
use crate::scan::{
    Engine, Engines, Generation, Histories, Outlook, Quick, SHORT_STEP_BACK, Stop, Task, Window,
};
use crate::threads::{Oracle, Text};

/// A token that is too long ends where one of its lookaheads is, once that has read so many bytes in vain.
const MOST_AHEAD: usize = 4096;
/// There are at least 2 to this power bytes between posts. A scan's first is a quarter of that away or more, so that
/// most tokens end sooner.
const LEAST_SPACING: u32 = 6;

/// `P` leads to the pool.
struct Lazy<P: Deref<Target = Pool>> {
    pool: P,
    cache: Option<Box<Cache>>,
    oracle: Oracle,
    asked: usize,
    futures: Futures,
    mode: ModeId,
    start: usize,
    walk: Walk,
    /// Where the scan looks up its future.
    post: usize,
    /// The key of its state while that has no row, as when it has paused. Empty before its first.
    key: Vec<u32>,
}

impl<P> Engines for P
where
    P: Deref<Target = Pool> + Clone + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
{
    #[inline]
    fn make(&self) -> Box<dyn Engine> {
        let (cache, oracle, futures, mode, walk, key) = Default::default();
        let (pool, [asked, start, post]) = (self.clone(), [0; 3]);
        Box::new(Lazy { pool, cache, oracle, asked, futures, mode, start, walk, post, key })
    }
}

impl<P: Deref<Target = Pool>> Lazy<P> {
    /// All that a scan needs, and the parts of it that change.
    #[inline(always)]
    fn course<'a>(
        &'a mut self,
        automaton: &'a Automaton<'a>,
        window: Window<'a>,
        histories: &'a mut Histories,
    ) -> (Course<'a>, &'a mut Walk, &'a mut Futures, &'a mut Vec<u32>) {
        let Self { pool, cache, oracle, asked, futures, start, walk, key, .. } = self;
        let Cache { tnfa, has_looks, states, .. } = &mut **cache.get_or_insert_with(|| {
            let mut cache = pool.take(automaton);
            core::mem::swap(&mut oracle.marks, &mut cache.marks);
            cache
        });
        let (text, has_looks) = (Text { tnfa, alphabet: &automaton.alphabet, window }, *has_looks);
        (
            Course { text, has_looks, states, oracle, histories, start: *start, asked },
            walk,
            futures,
            key,
        )
    }

    #[inline]
    fn return_cache(&mut self) {
        if let Some(mut cache) = self.cache.take() {
            core::mem::swap(&mut self.oracle.marks, &mut cache.marks);
            self.pool.put(cache);
        }
    }
}

impl<P: Deref<Target = Pool>> Drop for Lazy<P> {
    #[inline]
    fn drop(&mut self) {
        self.return_cache();
    }
}

impl<P> Engine for Lazy<P>
where
    P: Deref<Target = Pool> + Send + Sync + UnwindSafe + RefUnwindSafe,
{
    #[inline]
    fn find(
        &mut self,
        task: &Task<'_>,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> Quick {
        let (mut course, walk, ..) = self.course(task.automaton, task.window, histories);
        let (classes, bytes) = (task.automaton.alphabet.bytes, task.window.bytes);
        let mut quick =
            Quick { outcome: None, start: task.start, end: task.start, reach: task.start };
        while quick.start < bytes.len() {
            let row = course.states.start(course.text.tnfa, task.mode, course.behind(quick.start));
            let (mut place, mut accepted) =
                (Place { row, position: quick.start }, Place::default());
            let cell = place.step(&course.states.cells, classes, bytes, &mut accepted);
            let mut outcome = Outcome(cell.operand() as u32);
            quick.end = place.position;
            if cell.kind() != Cell::DONE {
                (walk.place, course.start, course.oracle.reach) = (place, quick.start, quick.reach);
                registers[Register::RULE.index()] = Register::UNSET;
                walk.pass(course.states, accepted, registers);
                let halt = course.walk(walk, usize::MAX, registers);
                let [rule, end] = [Register::RULE, Register::END].map(|it| registers[it.index()]);
                (place, quick.reach) = (walk.place, course.oracle.reach);
                if halt == Halt::Starved
                    || rule == Register::UNSET
                    || place.position - end > SHORT_STEP_BACK
                {
                    break;
                }
                (outcome, quick.end) = (Outcome(rule as u32), end);
            }
            quick.reach = quick.reach.max(place.position);
            if !outcome.is(Outcome::DROPPED) {
                return Quick { outcome: Some(outcome), ..quick };
            }
            quick.start = quick.end;
        }
        quick
    }

    #[inline]
    fn begin(&mut self, mode: ModeId, start: usize, generation: Option<Generation>) {
        (self.mode, self.start, self.oracle.reach) = (mode, start, start);
        self.walk.place.position = start;
        self.key.clear();
        let always = Generation { first: 0, expiry: 1 << 20 };
        let (generation, spacing) =
            if self.pool.is_strained { (Some(always), 1) } else { (generation, LEAST_SPACING) };
        self.futures.begin(generation, spacing);
        self.post = self.futures.post_after(start + (1 << spacing) / 4);
    }

    #[inline]
    fn advance(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> Option<Stop> {
        let (mode, mut post) = (self.mode, self.post);
        let (mut course, walk, futures, key) = self.course(automaton, window, histories);
        let Future { stop, reach, fate } = loop {
            walk.place.row = match key.is_empty() {
                true => course.states.start(course.text.tnfa, mode, course.behind(course.start)),
                false => course.states.restore(key),
            };
            let halt = course.walk(walk, post, registers);
            if halt == Halt::Stopped {
                // A stretch of `_` has no use for the details.
                let is_error = registers[Register::RULE.index()] == Register::UNSET
                    && automaton.fallback_rule(mode).is_none();
                let expected = match is_error {
                    true => course.failure(walk.place).map(|it| it.expected()),
                    false => Some(Expected::default()),
                };
                if let Some(expected) = expected {
                    let position = walk.place.position;
                    return Some(Stop {
                        position,
                        reach: course.oracle.reach.max(position),
                        expected,
                    });
                }
            }
            key.clear();
            key.extend_from_slice(course.states.key_of(walk.place.row));
            if halt != Halt::Post {
                self.post = post;
                return None;
            }
            let reach = course.oracle.reach;
            post = match futures.settle(&mut course, walk, registers) {
                Ok(future) => break future,
                Err(Setback::Starved) => usize::MAX,
                Err(Setback::Respaced) => futures.post_after(walk.place.position),
            };
            course.oracle.reach = reach;
        };
        let expected = if let Fate::Fails(it) = fate { it.expected() } else { Expected::default() };
        Some(Stop { position: stop, reach: reach.max(stop), expected })
    }

    #[inline]
    fn is_certain(&mut self, automaton: &Automaton<'_>, outlook: Outlook) -> bool {
        let (window, histories) =
            (Window { bytes: &[], complete: false }, &mut Histories::default());
        let (Course { text, states, .. }, _, _, key) = self.course(automaton, window, histories);
        let mut config = Config::default();
        config.decode(key);
        is_certain(text.tnfa, text.alphabet, &mut states.stepper, config, outlook)
    }

    #[inline]
    fn shift(&mut self, length: usize) -> usize {
        let position = &mut self.walk.place.position;
        if self.oracle.reach > *position + MOST_AHEAD {
            *position = self.oracle.reach;
            Config::default().encode(&Default::default(), &mut self.key);
        }
        *position -= length;
        (self.start, self.post) = (*position, usize::MAX);
        self.forget();
        Histories::shift(
            self.walk.values.get_mut(Local::FIRST.index()..).unwrap_or_default(),
            length,
        );
        self.start
    }

    #[inline]
    fn forget(&mut self) {
        self.oracle.forget();
        self.futures = Futures::default();
    }

    #[inline]
    fn rest(&mut self) {
        self.return_cache();
    }
}
