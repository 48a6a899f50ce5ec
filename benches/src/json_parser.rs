//! A recursive-descent JSON parser that builds a flat tree, over any engine's tokens.

use crate::fold::{self, ERROR, Token3};
use crate::workloads::json::ours::Token;

/// A leaf's span, or for an object or an array its start and the index after its last node.
struct Node {
    kind: u8,
    start: u32,
    end: u32,
}

/// With the kind between them, the offsets are not read back in one load. That load would stall
/// on the two stores before it, and the stall would be most of what is measured.
#[derive(Clone, Copy)]
#[repr(C)]
struct Current {
    start: usize,
    kind: u64,
    end: usize,
}

struct Parser<I> {
    tokens: I,
    current: Current,
    nodes: Vec<Node>,
}

/// A digest of the tree.
pub fn parse(tokens: impl Iterator<Item = Token3>) -> u64 {
    let mut parser = Parser {
        tokens,
        current: Current { start: 0, kind: 0, end: 0 },
        nodes: Vec::with_capacity(1 << 18),
    };
    parser.advance();
    parser.value().expect("the text is JSON");
    let digest = |hash, node: &Node| {
        fold::token(hash, (node.kind.into(), node.start as usize, node.end as usize))
    };
    parser.nodes.iter().step_by(64).fold(parser.nodes.len() as u64, digest)
}

impl<I: Iterator<Item = Token3>> Parser<I> {
    fn advance(&mut self) {
        let (kind, start, end) = self.tokens.next().unwrap_or(ERROR);
        self.current = Current { start, kind, end };
    }

    fn is_at(&self, token: Token) -> bool {
        self.current.kind == token as u64
    }

    fn eat(&mut self, token: Token) -> Option<()> {
        self.is_at(token).then(|| self.advance())
    }

    fn node(&mut self) {
        let Current { start, kind, end } = self.current;
        self.nodes.push(Node { kind: kind as u8, start: start as u32, end: end as u32 });
        self.advance();
    }

    fn value(&mut self) -> Option<()> {
        if self.is_at(Token::OpenObject) {
            self.list(Token::CloseObject, Self::member)
        } else if self.is_at(Token::OpenArray) {
            self.list(Token::CloseArray, Self::value)
        } else {
            (Token::True as u64..=Token::String as u64)
                .contains(&self.current.kind)
                .then(|| self.node())
        }
    }

    fn member(&mut self) -> Option<()> {
        self.is_at(Token::String).then(|| self.node())?;
        self.eat(Token::Colon)?;
        self.value()
    }

    fn list(&mut self, close: Token, element: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        let place = self.nodes.len();
        self.node();
        if !self.is_at(close) {
            element(self)?;
            while self.eat(Token::Comma).is_some() {
                element(self)?;
            }
        }
        self.nodes[place].end = self.nodes.len() as u32;
        self.eat(close)
    }
}
