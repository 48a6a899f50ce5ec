//! The TNFA as words: its nodes, sets, rules and modes, each list after its length.

use alloc::vec::Vec;

use super::{Effect, Node, NodeId, RuleInfo, SetId, TagId, Tnfa};
use lexgen_tables::{Class, NONE, RuleId};

const EFFECTS: [Effect; 3] = [Effect::Set, Effect::Clear, Effect::Append];

impl Node {
    /// Appends the words that stand for it.
    #[inline]
    pub fn encode(self, words: &mut Vec<u32>) {
        match self {
            Node::Symbol { set, next } => words.extend([0, set.0, next.0]),
            Node::Split { first, second } => words.extend([1, first.0, second.0]),
            Node::Look { allowed, next } => {
                words.extend([2, allowed as u32, (allowed >> 32) as u32, next.0]);
            }
            Node::Tag { tag, effect, next } => {
                words.extend([3, tag.0.into(), effect as u32, next.0]);
            }
            Node::Open { next } => words.extend([4, next.0]),
            Node::Close { next } => words.extend([5, next.0]),
            Node::Empty { next } => words.extend([6, next.0]),
            Node::Yield { next } => words.extend([7, next.0]),
            Node::Ahead { start, negated, next } => {
                words.extend([8, start.0, negated.into(), next.0])
            }
            Node::Behind { start, length, negated, next } => {
                words.extend([9, start.0, length.into(), negated.into(), next.0]);
            }
            Node::Accept => words.push(10),
        }
    }
}

impl Tnfa {
    /// The words of [`Automaton::tnfa`](lexgen_tables::Automaton::tnfa).
    #[inline]
    pub fn encode(&self) -> Vec<u32> {
        let mut words = alloc::vec![self.nodes.len() as u32];
        for &node in &self.nodes {
            node.encode(&mut words);
        }
        encode_lists(&self.sets, |class| class.0, &mut words);
        words.push(self.rules.len() as u32);
        for rule in &self.rules {
            words.extend([
                rule.start.0,
                u32::from(rule.cuts) | u32::from(rule.rule.0) << 16,
                rule.end_distance.map_or(NONE, u32::from),
                u32::from(rule.tags)
                    | u32::from(rule.has_looks) << 16
                    | u32::from(rule.writes_return) << 17
                    | rule.flags << 18,
            ]);
        }
        encode_lists(&self.modes, |rule| rule.0, &mut words);
        words
    }

    /// The inverse of [`encode`](Self::encode).
    #[inline]
    pub fn decode(words: &[u32]) -> Self {
        let mut decoder = Decoder { words, next: 0 };
        Self {
            nodes: decoder.list(Decoder::node),
            sets: decoder.list(|set| set.list(|class| Class(class.word() as u16))),
            rules: decoder.list(Decoder::rule),
            modes: decoder.list(|mode| mode.list(|rule| RuleId(rule.word() as u16))),
            // Only the compiler has debts.
            any: SetId(0),
        }
    }
}

#[inline]
fn encode_lists<T>(lists: &[Vec<T>], number: fn(&T) -> u16, words: &mut Vec<u32>) {
    words.push(lists.len() as u32);
    for list in lists {
        words.push(list.len() as u32);
        words.extend(list.iter().map(|element| u32::from(number(element))));
    }
}

/// Reads the words in order.
struct Decoder<'t> {
    words: &'t [u32],
    next: usize,
}

impl Decoder<'_> {
    #[inline]
    fn word(&mut self) -> u32 {
        self.next += 1;
        self.words[self.next - 1]
    }

    #[inline]
    fn optional(&mut self) -> Option<u32> {
        Some(self.word()).filter(|&word| word != NONE)
    }

    #[inline]
    fn node_id(&mut self) -> NodeId {
        NodeId(self.word())
    }

    #[inline]
    fn list<T>(&mut self, element: fn(&mut Self) -> T) -> Vec<T> {
        (0..self.word()).map(|_| element(self)).collect()
    }

    #[inline]
    fn rule(&mut self) -> RuleInfo {
        let (start, word) = (self.node_id(), self.word());
        let (cuts, rule) = (word & 1 != 0, RuleId((word >> 16) as u16));
        let (end_distance, last) = (self.optional().map(|distance| distance as u16), self.word());
        RuleInfo {
            start,
            cuts,
            end_distance,
            tags: last as u16,
            has_looks: last >> 16 & 1 != 0,
            writes_return: last >> 17 & 1 != 0,
            flags: last >> 18,
            rule,
        }
    }

    #[inline]
    fn node(&mut self) -> Node {
        match self.word() {
            0 => Node::Symbol { set: SetId(self.word()), next: self.node_id() },
            1 => Node::Split { first: self.node_id(), second: self.node_id() },
            2 => Node::Look {
                allowed: u64::from(self.word()) | u64::from(self.word()) << 32,
                next: self.node_id(),
            },
            3 => Node::Tag {
                tag: TagId(self.word() as u16),
                effect: EFFECTS[self.word() as usize],
                next: self.node_id(),
            },
            4 => Node::Open { next: self.node_id() },
            5 => Node::Close { next: self.node_id() },
            6 => Node::Empty { next: self.node_id() },
            7 => Node::Yield { next: self.node_id() },
            8 => Node::Ahead {
                start: self.node_id(),
                negated: self.word() != 0,
                next: self.node_id(),
            },
            9 => Node::Behind {
                start: self.node_id(),
                length: self.word() as u16,
                negated: self.word() != 0,
                next: self.node_id(),
            },
            _ => Node::Accept,
        }
    }
}
