//! The nodes of repeats.

use std::collections::HashMap;

use lexgen_threads::{Effect, Node, NodeId};

use super::build::{Builder, Scope};
use super::product::redirected;
use crate::grammar::{Pattern, Repeat};

impl Builder<'_> {
    /// Laid out as the `regex` crate does, since that decides between paths through empty
    /// iterations: `x*` is `(x+)?` if `x` can be empty, and the optional copies of `x{m,n}` nest.
    pub(super) fn repeat(&mut self, repeat: &Repeat, exit: NodeId, mut scope: Scope<'_>) -> NodeId {
        if !repeat.greedy && scope.minds_laziness {
            scope.choices = scope.lazy;
        }
        let split = |builder: &mut Self, enter, prefer_entering: bool| match prefer_entering {
            true => builder.split(enter, exit, scope),
            false => builder.split(exit, enter, scope),
        };
        let (mut next, mut required) = (exit, repeat.min);
        if let Some(max) = repeat.max {
            for copy in (repeat.min..max).rev() {
                // Under POSIX an optional iteration may be empty only if it is the first. One that
                // reads something outranks the exit anyway, by making the repeat longer.
                let enter = self.iteration(repeat, next, scope);
                let node = split(self, enter, repeat.greedy && !(scope.posix && copy > 0));
                next = self.add(node);
            }
        } else {
            let can_be_empty = repeat.body.can_be_empty();
            let again = self.push(Node::Accept);
            self.empty_loops += usize::from(can_be_empty);
            let mut enter = self.iteration(repeat, again, scope);
            self.empty_loops -= usize::from(can_be_empty);
            if can_be_empty
                && (scope.choices.is_some() || scope.minds_laziness && repeat.body.is_lazy())
            {
                enter = self.leave_if_empty(enter, again, exit);
            }
            self.tnfa.nodes[again.index()] = split(self, enter, repeat.greedy);
            next = match required {
                0 if can_be_empty => {
                    let node = split(self, enter, repeat.greedy);
                    self.push(node)
                }
                0 => again,
                _ => enter,
            };
            if required > 0 {
                (required, scope) = (required - 1, scope.before(&repeat.body));
            }
        }
        for _ in 0..required {
            (next, scope) = (self.iteration(repeat, next, scope), scope.before(&repeat.body));
        }
        next
    }

    /// Copies the nodes that an iteration passes before it reads, so that an empty one ends the loop, as in Perl.
    /// Otherwise a final choice could prefer to go round for ever.
    fn leave_if_empty(&mut self, enter: NodeId, again: NodeId, exit: NodeId) -> NodeId {
        let (mut copies, first) = (HashMap::from([(again, exit)]), self.tnfa.nodes.len());
        let mut copy = |builder: &mut Self, id: NodeId| match builder.tnfa.nodes[id.index()] {
            Node::Symbol { .. } => id,
            node => *copies.entry(id).or_insert_with(|| builder.push(node)),
        };
        let (start, mut index) = (copy(self, enter), first);
        while let Some(&node) = self.tnfa.nodes.get(index) {
            self.tnfa.nodes[index] = redirected(node, |next| copy(self, next));
            index += 1;
        }
        start
    }

    fn iteration(&mut self, repeat: &Repeat, next: NodeId, scope: Scope<'_>) -> NodeId {
        let repeats = repeat.max != Some(1);
        let mut start = self.part(&repeat.body, next, scope, repeats);
        if scope.posix && repeats && !self.is_full() {
            repeat.body.walk(&mut |part| match part {
                Pattern::Capture(captured) if !captured.0.history => {
                    for tag in
                        scope.layout.sets[scope.rule.capture(&captured.0)].into_iter().flatten()
                    {
                        start = self.add(Node::Tag { tag, effect: Effect::Clear, next: start });
                    }
                }
                _ => {}
            });
        }
        start
    }
}
