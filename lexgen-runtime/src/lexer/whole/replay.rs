//! Whether a peeked item stands after a change of mode.
//!
//! The lexer scans again from where it was. While each rule that wins is the journal's next, over the same text, it
//! does what the journal says in place of running the action.

use super::{Ahead, Lexer, Place, Undo};
use crate::ErrorKind;
use crate::format::Outcome;
use crate::lexer::{Driver, Entry, Flags, Marks, Rules};
use crate::quick::Registers;

impl<'src, L: Rules<'src>> Lexer<'src, L> {
    /// Moves the cursor back to before the peek, and keeps the items until they are asked for. Gives `false` if
    /// no action has run, so that they can as well be made again.
    pub(super) fn doubt(&mut self) -> bool {
        if self.cursor.queue.journal().is_none_or(|journal| journal.is_empty()) {
            return false;
        }
        let Place { position, start, marks: Marks { flags, .. } } = self.cursor.place();
        let after = Place { position, start, marks: Marks { slots: (), below: 0, flags } };
        self.several().1.get_or_insert((after, Self::reconsider));
        self.cursor.restore(self.place(), self.spilled());
        self.cursor.marks.flags.set(Flags::AHEAD, true);
        true
    }

    /// Tells whether there are still items ahead.
    fn reconsider(&mut self, after: Place<()>) -> bool {
        let mut journal = self.cursor.queue.journal().map(core::mem::take).unwrap_or_default();
        self.cursor.marks.flags.set(Flags::AHEAD, false);
        let mut standing = 0;
        for entries in journal.split_inclusive(|entry| matches!(entry, Entry::End { .. })) {
            let (place, spilled) = (self.cursor.place(), self.cursor.heap.spilled(false));
            if !entries.iter().all(|&entry| self.repeat(entry)) {
                self.cursor.restore(place, spilled);
                break;
            }
            standing += entries.len();
        }
        let uses_state =
            |entry: &Entry| matches!(*entry, Entry::Start { rule, .. } if L::uses_state(rule));
        if let [.., Entry::End { is_last: true, .. }] = journal[..standing] {
            self.move_to(after.position, after.start, after.marks.flags);
        } else if !journal[standing..].iter().any(uses_state) {
            self.ahead = Ahead::One(None);
        } else if let Undo::Spent = self.undo {
            self.fail_next(ErrorKind::Peeked);
        } else {
            self.unpeek();
            standing = 0;
        }
        journal.truncate(standing);
        self.cursor.queue.journal().into_iter().for_each(|own| core::mem::swap(own, &mut journal));
        self.has_ahead()
    }

    /// Tells whether it comes out as it did.
    fn repeat(&mut self, entry: Entry) -> bool {
        match entry {
            Entry::Start { rule, start, end } => loop {
                let mut tags = L::Registers::new(L::automaton(&self.cursor.state).registers);
                match self.scan_carefully(tags.values(), &mut None) {
                    Some((outcome, end)) if outcome.is(Outcome::DROPPED) => {
                        self.cursor.skip_to::<L>(end)
                    }
                    Some(found) => {
                        break (found.0.rule(), self.cursor.position, found.1)
                            == (rule, start, end);
                    }
                    None => break false,
                }
            },
            Entry::Change(change, was_made) => self.cursor.change(change).is_ok() == was_made,
            Entry::End { position, token_start, flags, .. } => {
                self.move_to(position, token_start, flags);
                true
            }
        }
    }

    fn move_to(&mut self, position: usize, start: usize, flags: Flags) {
        let place = Place { position, start, marks: Marks { flags, ..self.cursor.marks } };
        self.cursor.restore(place, self.cursor.heap.spilled(false));
    }
}
