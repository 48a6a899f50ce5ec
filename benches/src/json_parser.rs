//! A recursive-descent JSON parser that builds a flat tree, over any engine's tokens.

use crate::fold::Token3;
use crate::workloads::json::ours::Token;

#[derive(Clone, Copy)]
enum Node {
    /// The index after the last node inside.
    Object(usize),
    Array(usize),
    Leaf(Token3),
}

struct Parser<I> {
    tokens: I,
    nodes: Vec<Node>,
}

/// A digest of the tree.
pub fn parse(tokens: impl Iterator<Item = Token3>) -> u64 {
    let mut parser = Parser { tokens, nodes: Vec::with_capacity(1 << 18) };
    parser.next().and_then(|first| parser.value(first)).expect("the text is JSON");
    let digest = |hash: u64, node: &Node| match *node {
        Node::Object(end) | Node::Array(end) => hash.rotate_left(3) ^ end as u64,
        Node::Leaf(leaf) => crate::fold::token(hash, leaf),
    };
    parser.nodes.iter().step_by(64).fold(parser.nodes.len() as u64, digest)
}

impl<I: Iterator<Item = Token3>> Parser<I> {
    #[inline]
    fn next(&mut self) -> Option<Token3> {
        self.tokens.next()
    }

    fn value(&mut self, first: Token3) -> Option<()> {
        let is_object = first.0 == Token::OpenObject as u64;
        if !is_object && first.0 != Token::OpenArray as u64 {
            return (Token::True as u64..=Token::String as u64)
                .contains(&first.0)
                .then(|| self.nodes.push(Node::Leaf(first)));
        }
        let (place, close) = (
            self.nodes.len(),
            if is_object { Token::CloseObject } else { Token::CloseArray } as u64,
        );
        self.nodes.push(Node::Array(0));
        let mut token = self.next()?;
        while token.0 != close {
            if is_object {
                (token.0 == Token::String as u64).then(|| self.nodes.push(Node::Leaf(token)))?;
                self.next().filter(|colon| colon.0 == Token::Colon as u64)?;
                token = self.next()?;
            }
            self.value(token)?;
            token = self.next()?;
            if token.0 == Token::Comma as u64 {
                token = self.next().filter(|next| next.0 != close)?;
            } else if token.0 != close {
                return None;
            }
        }
        self.nodes[place] =
            if is_object { Node::Object(self.nodes.len()) } else { Node::Array(self.nodes.len()) };
        Some(())
    }
}
