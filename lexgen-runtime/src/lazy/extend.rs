//! Makes the transition of one state on one symbol, by the same closure as the compiler.
//!
//! The closure asks its lookarounds in an order that depends only on the earlier answers. So those of all visits make a
//! tree of [`Ask`]s, and each visit that finds a branch missing adds it.

use alloc::vec::Vec;

use super::states::{Ask, Cell, Edge, States};
use super::walk::Course;
use crate::format::{Class, Neighbor, Outcome, Row};
use crate::threads::{Debt, Hearing, Judge, Node, Path, Reached, Symbol, Tnfa, survivors};

/// Is set in the outcome of an accept that has passed a [`Node::Yield`].
pub const YIELDS: u32 = 1;

/// The judge of a closure. It notes the answers that do not follow from the symbol.
struct Inquiry<'a> {
    hearing: Hearing<'a>,
    symbol: Symbol,
    answers: &'a mut Vec<(Node, bool)>,
}

impl Judge for Inquiry<'_> {
    #[inline]
    fn pass(&mut self, test: Node, owes: Debt) -> Option<Debt> {
        let (Node::Ahead { start, negated, next } | Node::Behind { start, negated, next, .. }) =
            test
        else {
            return Some(owes);
        };
        if let Node::Ahead { .. } = test {
            if let Some(matches) = self.hearing.foresee(start, self.symbol) {
                return (matches != negated).then_some(owes);
            }
        }
        // Most lookarounds stand before something that cannot read this symbol anyway.
        if self.hearing.foresee(next, self.symbol) == Some(false) {
            return None;
        }
        let passed = self.hearing.pass(test, owes);
        self.answers.push((test, passed.is_some()));
        passed
    }
}

impl Course<'_> {
    /// Adds the cell of `row` for `class` at `position`, and gives it. Nothing if the window is too short.
    #[cold]
    #[inline]
    pub fn extend(&mut self, row: Row, class: Class, position: usize) -> Option<Cell> {
        crate::self_check::count_steps(1);
        self.turn_to(position);
        let Self { text, ref mut states, ref mut oracle, .. } = *self;
        states.load(row);
        let States { config, stepper, answers, .. } = &mut **states;
        let around = Neighbor::pair(config.behind, text.alphabet.seen_from_before(class));
        answers.clear();
        let hearing = oracle.at(text, position);
        let mut inquiry = Inquiry { hearing, symbol: Symbol::anywhere(class, around), answers };
        stepper.close(text.tnfa, &config.threads, around, &mut inquiry);
        if inquiry.hearing.is_starved {
            return None;
        }
        let cell = states.read(text.tnfa, class, text.alphabet.seen_from_after(class));
        states.insert(row.index() + class.index(), cell);
        states.note_growth();
        Some(cell)
    }
}

impl States {
    /// The cell for a symbol of `class` after the last closure. `behind` is what that symbol is to later assertions.
    #[inline]
    fn read(&mut self, tnfa: &Tnfa, class: Class, behind: Neighbor) -> Cell {
        let Self { config, successor, stepper, renaming, chosen, sources, members, .. } = self;
        renaming.begin(tnfa, config);
        let (first, accept) = (sources.len(), stepper.accepts.first().copied());
        let end_distance = accept.and_then(|path| tnfa.rules[path.rule.index()].end_distance);
        if let Some(path) = accept {
            renaming.load(tnfa, config, stepper, path);
            sources.extend_from_slice(&renaming.loaded);
        }
        let (middle, mut accepts) = (sources.len(), accept.map(|path| outcome(tnfa, path)));
        let accepted = accepts.take_if(|_| middle == first && end_distance == Some(0));

        chosen.clear();
        successor.locals.clear();
        let members = members[class.index()].as_slice();
        for (index, Reached { set, path, .. }) in (0..).zip(&stepper.reached) {
            if members[set.index() / 64] >> (set.0 % 64) & 1 != 0 {
                chosen.push(index);
                if !config.locals.is_empty() {
                    renaming.load(tnfa, config, stepper, *path);
                    renaming.keep(&mut successor.locals);
                }
            }
        }
        if renaming.has_moved() {
            sources.extend_from_slice(&renaming.moves);
        }
        let sources = [first, middle, sources.len()].map(|index| index as u32);
        let then = if chosen.is_empty() {
            accepted.map_or(Cell::STOP, |outcome| Cell(Cell::DONE | outcome.0))
        } else {
            (successor.behind, successor.accepted, successor.exits) =
                (behind, accepted, config.exits);
            successor.threads.clear();
            survivors(&stepper.reached, chosen, &mut successor.threads);
            Cell(self.add_successor(tnfa).0)
        };
        if accepts.is_none() && sources[1] == sources[2] {
            return then;
        }
        self.edges.push(Edge { then, accepts, end_distance, sources });
        Cell(Cell::EDGE | (self.edges.len() - 1) as u32)
    }

    /// Puts `cell` where the last closure's answers lead from the cell at `index`.
    #[inline]
    fn insert(&mut self, index: usize, cell: Cell) {
        let Self { cells, asks, answers, .. } = self;
        let mut branch: Option<(usize, bool)> = None;
        for step in 0..=answers.len() {
            let fresh = Cell(Cell::ASK | asks.len() as u32);
            let place = match branch {
                Some((ask, holds)) => &mut asks[ask].cells[usize::from(holds)],
                None => &mut cells[index],
            };
            let Some(&(test, holds)) = answers.get(step) else { return *place = cell };
            if *place == Cell::MISSING {
                *place = fresh;
            }
            branch = Some((place.operand(), holds));
            if *place == fresh {
                asks.push(Ask { test, cells: [Cell::MISSING; 2], starts: [Cell::MISSING; 6] });
            }
        }
    }
}

#[inline]
fn outcome(tnfa: &Tnfa, path: Path) -> Outcome {
    let rule = &tnfa.rules[path.rule.index()];
    Outcome::new(rule.rule, rule.flags | if path.yields { YIELDS } else { 0 })
}
