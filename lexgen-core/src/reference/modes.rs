//! The mode stack, and the count that ends a circle of empty matches.

use lexgen_runtime::lexer::DEPTH_LIMIT;

use crate::grammar::ModeId;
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

    /// Follows a match, or an error. Gives `false` if its `change` cannot be made, or if it closes a
    /// circle. After an empty match, the lexer must then pass over a symbol.
    pub fn follow(&mut self, change: Option<Change<ModeId>>, is_empty: bool) -> bool {
        let (depth, mut is_fine) = (self.stack.len(), true);
        match change {
            Some(Change::Push(mode)) if depth < DEPTH_LIMIT => self.stack.push(mode),
            Some(Change::Pop) if depth > 1 => self.stack.truncate(depth - 1),
            Some(Change::Goto(mode)) => self.stack[depth - 1] = mode,
            Some(_) => is_fine = false,
            None => {}
        }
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
