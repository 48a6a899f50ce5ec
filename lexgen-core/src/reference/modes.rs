//! The mode stack, and the count that ends a circle of empty matches.

use lexgen_tables::DEPTH_LIMIT;

use crate::grammar::{ModeId, Rule};
use crate::syntax::Change;

/// As a lexer keeps them.
pub struct Modes {
    stack: Vec<ModeId>,
    most_stalls: u8,
    /// The lowest that the stack has been at this position, and the empty matches since.
    lowest: usize,
    stalls: u8,
}

impl Modes {
    pub fn new(most_stalls: u8, first: ModeId) -> Self {
        Self { stack: vec![first], most_stalls, lowest: 1, stalls: 0 }
    }

    pub fn present(&self) -> ModeId {
        self.stack[self.stack.len() - 1]
    }

    /// Follows a match, or an error. Gives `false` if its rule's changes cannot be made, or if it closes a
    /// circle. After an empty match, the lexer must then pass over a symbol.
    pub fn follow(&mut self, rule: Option<&Rule>, is_empty: bool) -> bool {
        let mut changes =
            rule.into_iter().flat_map(|rule| rule.change.iter().chain(&rule.further_changes));
        let mut is_fine = changes.all(|change| {
            match (*change, self.stack.len()) {
                (Change::Push(mode), ..DEPTH_LIMIT) => self.stack.push(mode),
                (Change::Pop, depth @ 2..) => self.stack.truncate(depth - 1),
                (Change::Goto(mode), depth) => self.stack[depth - 1] = mode,
                _ => return false,
            }
            true
        });
        if is_fine && is_empty && self.stack.len() >= self.lowest {
            if self.stalls < self.most_stalls {
                self.stalls += 1;
                return true;
            }
            is_fine = false;
        }
        (self.lowest, self.stalls) = (self.stack.len(), 0);
        is_fine
    }
}
