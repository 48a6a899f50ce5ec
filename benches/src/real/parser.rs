//! A recursive-descent JSON parser that decides by peeking, and builds a flat tree.

use std::iter::Peekable;

use logos::{Logos, SpannedIter};

use super::lexers::json::{Json, Token};

#[derive(Debug, PartialEq)]
pub enum Node<'t> {
    /// With its start.
    Leaf(usize, Token<'t>),
    /// An object or an array, with the index after its last node.
    List(usize),
}

pub const ENGINES: [for<'t> fn(&'t str, &mut Vec<Node<'t>>); 2] = [
    |text, nodes| Parser { tokens: Json::new(text), nodes }.value().expect("the text is JSON"),
    |text, nodes| {
        let tokens = Token::lexer(text).spanned().peekable();
        Parser { tokens, nodes }.value().expect("the text is JSON");
    },
];

trait Tokens<'t> {
    fn look(&mut self) -> Option<&Token<'t>>;
    fn bump(&mut self) -> Option<(usize, Token<'t>)>;
}

impl<'t> Tokens<'t> for Json<'t> {
    fn look(&mut self) -> Option<&Token<'t>> {
        self.peek()?.as_ref().ok().map(|(_, token, _)| token)
    }

    fn bump(&mut self) -> Option<(usize, Token<'t>)> {
        self.next()?.ok().map(|(start, token, _)| (start, token))
    }
}

impl<'t> Tokens<'t> for Peekable<SpannedIter<'t, Token<'t>>> {
    fn look(&mut self) -> Option<&Token<'t>> {
        self.peek()?.0.as_ref().ok()
    }

    fn bump(&mut self) -> Option<(usize, Token<'t>)> {
        self.next().and_then(|(token, span)| Some((span.start, token.ok()?)))
    }
}

struct Parser<'a, 't, T> {
    tokens: T,
    nodes: &'a mut Vec<Node<'t>>,
}

impl<'t, T: Tokens<'t>> Parser<'_, 't, T> {
    fn eat(&mut self, wanted: Token<'_>) -> Option<()> {
        let is_there =
            std::mem::discriminant(self.tokens.look()?) == std::mem::discriminant(&wanted);
        is_there.then(|| self.tokens.bump()).map(|_| ())
    }

    fn leaf(&mut self) -> Option<()> {
        self.tokens.bump().map(|(start, token)| self.nodes.push(Node::Leaf(start, token)))
    }

    fn value(&mut self) -> Option<()> {
        match self.tokens.look()? {
            Token::OpenObject => self.list(Token::CloseObject, Self::member),
            Token::OpenArray => self.list(Token::CloseArray, Self::value),
            Token::String(_) | Token::Number(_) | Token::True | Token::False | Token::Null => {
                self.leaf()
            }
            _ => None,
        }
    }

    fn member(&mut self) -> Option<()> {
        matches!(self.tokens.look()?, Token::String(_)).then(|| self.leaf())??;
        self.eat(Token::Colon)?;
        self.value()
    }

    fn list(&mut self, close: Token<'_>, element: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        let place = self.nodes.len();
        self.nodes.push(Node::List(0));
        self.tokens.bump();
        if self.eat(close).is_none() {
            element(self)?;
            while self.eat(Token::Comma).is_some() {
                element(self)?;
            }
            self.eat(close)?;
        }
        self.nodes[place] = Node::List(self.nodes.len());
        Some(())
    }
}
