//! An open file: its text, its tokens, and what the editor was last told about them.

use lexgen_tdfa::{EditError, TokenList};
use lsp_types::{
    Position, SemanticToken, SemanticTokenType, SemanticTokensEdit, TextDocumentContentChangeEvent,
};
use ropey::Rope;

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

/// The rest of the rope's chunk that holds `offset`.
fn piece(text: &Rope, offset: usize) -> &[u8] {
    let (chunk, start, ..) = text.chunk_at_byte(offset);
    &chunk.as_bytes()[offset - start..]
}

pub struct Document {
    text: Rope,
    tokens: TokenList<JavaScript<'static>>,
    /// The last answer, and its id.
    pub sent: Vec<SemanticToken>,
    pub sent_as: Option<String>,
}

impl Document {
    pub fn new(text: &str) -> Self {
        Self {
            tokens: JavaScript::token_list(text),
            text: text.into(),
            sent: Vec::new(),
            sent_as: None,
        }
    }

    /// Lexes again only what the change can have touched.
    pub fn change(&mut self, change: TextDocumentContentChangeEvent) -> Result<(), EditError> {
        let (one, other) = change
            .range
            .map_or((0, self.text.len_chars()), |it| (self.index(it.start), self.index(it.end)));
        let (start, end) = (one.min(other), one.max(other));
        let old = self.text.char_to_byte(start)..self.text.char_to_byte(end);
        self.text.remove(start..end);
        self.text.insert(start, &change.text);
        self.tokens.edit_from(|offset| piece(&self.text, offset), old, change.text.len()).map(drop)
    }

    /// The index of the character at a position. One past its line's end means that end.
    fn index(&self, Position { line, character }: Position) -> usize {
        let Some(text) = self.text.get_line(line as usize) else { return self.text.len_chars() };
        let backwards = text.chars_at(text.len_chars()).reversed();
        let width =
            text.len_utf16_cu() - backwards.take_while(|it| matches!(it, '\r' | '\n')).count();
        self.text.line_to_char(line as usize) + text.utf16_cu_to_char(width.min(character as usize))
    }

    /// Makes a new answer, and gives what turns the last one into it.
    pub fn answer(&mut self) -> Option<SemanticTokensEdit> {
        let new = self.encode();
        let old = std::mem::replace(&mut self.sent, new);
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
        let (mut encoded, mut last) = (Vec::new(), Position::default());
        let mut tokens = self.tokens.iter().flatten().peekable();
        let (mut offset, mut here, mut open) = (0, Position::default(), None);
        let mut characters = self.text.chars().peekable();
        while let Some(character) = characters.next() {
            while tokens.next_if(|&(.., end)| end <= offset).is_some() {}
            let width = character.len_utf16() as u32;
            if matches!(character, '\r' | '\n') {
                if character == '\n' || characters.peek() != Some(&'\n') {
                    (here, open) = (Position::new(here.line + 1, 0), None);
                }
            } else {
                if let Some(&(start, token, _)) = tokens.peek().filter(|it| it.0 <= offset) {
                    if open.replace(start) != Some(start) {
                        encoded.push(placed(token, here, std::mem::replace(&mut last, here)));
                    }
                    encoded.last_mut().expect("a token is open").length += width;
                }
                here.character += width;
            }
            offset += character.len_utf8();
        }
        encoded
    }
}

/// A token of no length yet, which starts at `here`. The one before it starts at `last`.
fn placed(token: Token, here: Position, last: Position) -> SemanticToken {
    SemanticToken {
        delta_line: here.line - last.line,
        delta_start: here.character - if here.line == last.line { last.character } else { 0 },
        token_type: type_of(token),
        ..SemanticToken::default()
    }
}
