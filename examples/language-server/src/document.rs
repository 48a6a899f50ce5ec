//! An open file: its text, its tokens, and what the editor was last told about them.

use lexgen_tdfa::{EditError, Locator, TokenList};
use lsp_types::{
    Position, SemanticToken, SemanticTokenType, SemanticTokensEdit, TextDocumentContentChangeEvent,
};

use crate::lexer::{JavaScript, Token};

/// The protocol refers to these by index.
pub const TYPES: [SemanticTokenType; 7] = [
    SemanticTokenType::COMMENT,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::REGEXP,
    SemanticTokenType::OPERATOR,
];
/// The protocol counts numbers where it means tokens.
const NUMBERS_PER_TOKEN: usize = 5;

fn type_of(token: Token) -> u32 {
    match token {
        Token::Comment => 0,
        Token::Keyword => 1,
        Token::Name => 2,
        Token::Number => 3,
        Token::String | Token::Template | Token::Unclosed => 4,
        Token::Regex => 5,
        Token::Sign => 6,
    }
}

pub struct Document {
    text: String,
    tokens: TokenList<JavaScript<'static>>,
    /// The last answer, and how many there have been.
    pub sent: Vec<SemanticToken>,
    pub answers: u64,
}

impl Document {
    pub fn new(text: String) -> Self {
        Self { tokens: JavaScript::token_list(&text), text, sent: Vec::new(), answers: 0 }
    }

    /// Lexes again only what the change can have touched.
    pub fn change(&mut self, change: TextDocumentContentChangeEvent) -> Result<(), EditError> {
        let (start, end) = change
            .range
            .map_or((0, self.text.len()), |it| (self.offset(it.start), self.offset(it.end)));
        let old = start.min(end)..start.max(end);
        self.text.replace_range(old.clone(), &change.text);
        self.tokens.edit(&self.text, old, change.text.len()).map(drop)
    }

    /// A position past its line's end means that end. A large editor would keep its text in a rope.
    fn offset(&self, Position { line, character }: Position) -> usize {
        let (mut here, mut characters) = (Position::default(), self.text.char_indices());
        let reached = characters.find(|&(offset, next)| {
            let is_reached =
                here.line == line && (here.character >= character || next == '\n' || next == '\r');
            let ends_line =
                next == '\n' || next == '\r' && !self.text[offset..].starts_with("\r\n");
            here = if ends_line {
                Position::new(here.line + 1, 0)
            } else {
                Position::new(here.line, here.character + next.len_utf16() as u32)
            };
            is_reached
        });
        reached.map_or(self.text.len(), |(offset, _)| offset)
    }

    /// Makes a new answer, and gives what turns the last one into it.
    pub fn answer(&mut self) -> Option<SemanticTokensEdit> {
        let new = self.encode();
        let old = std::mem::replace(&mut self.sent, new);
        self.answers += 1;
        let start = old.iter().zip(&self.sent).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[start..], &self.sent[start..]);
        let kept =
            old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        (old != new).then(|| SemanticTokensEdit {
            start: (NUMBERS_PER_TOKEN * start) as u32,
            delete_count: (NUMBERS_PER_TOKEN * (old.len() - kept)) as u32,
            data: Some(new[..new.len() - kept].to_vec()),
        })
    }

    /// Each token is placed from the one before, in UTF-16 units, and is cut where a line ends.
    fn encode(&self) -> Vec<SemanticToken> {
        let mut locator = Locator::new(&self.text).lone_cr_ends_line();
        let (mut encoded, mut last) = (Vec::new(), locator.locate(0));
        for (mut start, token, end) in self.tokens.iter().flatten() {
            for part in self.text[start..end].split(['\r', '\n']) {
                let at = locator.locate(start);
                start += part.len() + 1;
                if !part.is_empty() {
                    encoded.push(SemanticToken {
                        delta_line: (at.line - last.line) as u32,
                        delta_start: (at.utf16_column
                            - if at.line == last.line { last.utf16_column } else { 1 })
                            as u32,
                        length: part.encode_utf16().count() as u32,
                        token_type: type_of(token),
                        token_modifiers_bitset: 0,
                    });
                    last = at;
                }
            }
        }
        encoded
    }
}
