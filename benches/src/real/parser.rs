//! A recursive-descent JSON parser that decides by peeking, and builds a flat tree.

use super::JsonToken as Token;

#[derive(Debug)]
#[allow(dead_code, reason = "the engines are compared by `Debug`")]
pub enum Node<'t> {
    /// With its start.
    Leaf(usize, Token<'t>),
    /// An object or an array, with the index after its last node.
    List(usize),
}

pub fn parse<'t>(tokens: impl Tokens<'t>, nodes: &mut Vec<Node<'t>>) {
    Parser { tokens, nodes }.value().expect("the text is JSON");
}

pub trait Tokens<'t> {
    fn look(&mut self) -> Option<&Token<'t>>;
    fn bump(&mut self) -> Option<(usize, Token<'t>)>;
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
