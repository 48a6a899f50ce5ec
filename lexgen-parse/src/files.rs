//! `include "path";`
//!
//! In a macro, tokens that are made from text have no lines. So the parser follows them through the
//! file's text, an item at a time, to know the line of a mistake.

use std::path::PathBuf;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::Parsed;
use super::tokens::{flatten, group, is_punct, is_word, map_leaves};
use lexgen_syntax::diagnostic::printable;
use lexgen_syntax::limits;

/// A file that a spec includes.
#[derive(Clone, Debug)]
pub struct File {
    /// As it is written, fit for a message.
    pub name: String,
    pub path: PathBuf,
    /// With no byte order mark, and with LF for CRLF, as rustc would read it.
    pub text: String,
}

impl File {
    /// Counts from 1.
    pub fn line(&self, offset: usize) -> usize {
        1 + self.text[..offset].matches('\n').count()
    }
}

/// How far the parser is in an included file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    file: usize,
    /// Where in its text the present item starts, or the blanks before that.
    pub(super) offset: usize,
    /// The mode in whose braces it is included.
    pub(super) mode: Option<usize>,
    /// Whether another mode has included it before.
    pub(super) is_repeated: bool,
}

/// Whether `tokens` start with `include "path"`, which could also start a rule.
pub(super) fn starts_include(tokens: &[TokenTree]) -> bool {
    is_word(tokens.first(), "include")
        && matches!(tokens.get(1), Some(TokenTree::Literal(_)))
        && (tokens.len() == 2 || is_punct(tokens.get(2), ';'))
}

impl Parsed {
    /// `at` is the path's one token.
    pub(super) fn include(&mut self, at: &[TokenTree], mode: Option<usize>) {
        let (file, mut tokens) = match self.read_file(&at[0]) {
            Ok(read) => read,
            Err((message, help)) => return self.report(at, message, help),
        };
        let key = (file.path.clone(), mode.unwrap_or(0));
        if self.included.contains(&key) {
            return;
        }
        let is_repeated = self.included.iter().any(|(path, _)| *path == file.path);
        self.included.push(key);
        if self.surroundings.is_macro {
            tokens = map_leaves(tokens, Some(at[0].span()), &mut |_, token| token);
        }
        self.open.push(Reading { file: self.files.len(), offset: 0, mode, is_repeated });
        self.files.push(file);
        let tokens = flatten(tokens);
        // `//!` comments have become inner attributes.
        let is_comment = |tokens: &&[TokenTree]| {
            let inside = group(tokens.get(2), Delimiter::Bracket).map(|it| flatten(it.stream()));
            is_punct(tokens.get(1), '!') && inside.is_some_and(|it| is_word(it.first(), "doc"))
        };
        self.items(&tokens[3 * tokens.chunks(3).take_while(is_comment).count()..], mode);
        self.open.pop();
    }

    /// Fails with a message and a help.
    fn read_file(
        &self,
        written: &TokenTree,
    ) -> Result<(File, TokenStream), (String, &'static str)> {
        let literal = if let TokenTree::Literal(it) = written {
            Some(syn::Lit::new(it.clone()))
        } else {
            None
        };
        let Some(syn::Lit::Str(written)) = literal else {
            return Err((
                "expected a path after `include`".into(),
                "write `include \"src/shared.lex\";`",
            ));
        };
        let name = printable(&written.value());
        let unreadable = |error: std::io::Error| {
            (
                match error.kind() {
                    std::io::ErrorKind::NotFound => format!("there is no file `{name}`"),
                    kind => format!("cannot read `{name}`: {kind}"),
                },
                "the path starts at the package's root, where its `Cargo.toml` is",
            )
        };
        let path =
            self.surroundings.root.join(written.value()).canonicalize().map_err(unreadable)?;
        if self.open.iter().any(|reading| self.files[reading.file].path == path) {
            return Err((
                format!("`{name}` ends up including itself"),
                "move what is shared to a file of its own",
            ));
        } else if self.files.len() >= limits::INCLUDES || self.open.len() >= limits::NESTING {
            let (all, deep) = (limits::INCLUDES, limits::NESTING);
            return Err((
                format!("a lexer can only include {all} files, {deep} deep"),
                "a file counts once for each mode that includes it",
            ));
        } else if !path.is_file() {
            return Err((format!("`{name}` is not a file"), "include one file at a time"));
        }
        let text = String::from_utf8(std::fs::read(&path).map_err(unreadable)?)
            .ok()
            .filter(|text| !text.contains('\0'));
        let text =
            text.ok_or_else(|| (format!("`{name}` is not UTF-8 text"), "save it as UTF-8"))?;
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text).replace("\r\n", "\n");
        let tokens = text.parse().map_err(|_| {
            (format!("`{name}` is not made of Rust tokens"), "a bracket, a string or a comment may not be closed, or a plain string may have an unknown escape")
        })?;
        Ok((File { name, path, text }, tokens))
    }

    /// If `token` is in an included file: its index, and where the present item first has such a token.
    pub(super) fn find_included(&self, token: &TokenTree) -> Option<(usize, usize)> {
        let Reading { file, offset, .. } = *self.open.last()?;
        let (text, start) = (&self.files[file].text, skip_blanks(&self.files[file].text, offset));
        Some((file, start + text[start..].find(&edges(token).0).unwrap_or(0)))
    }

    /// Moves on in the included file, if there is one, over `tokens` from `start`. With `enters` it
    /// stops inside the last one's bracket.
    pub(super) fn pass_included(
        &mut self,
        start: Option<Reading>,
        tokens: &[TokenTree],
        enters: bool,
    ) {
        if let (Some(reading), Some(start)) = (self.open.last_mut(), start) {
            let text = &self.files[start.file].text;
            let (last, whole) =
                if enters { (tokens.last(), &tokens[..tokens.len() - 1]) } else { (None, tokens) };
            reading.offset = pass(text, start.offset, whole);
            reading.offset =
                last.map_or(reading.offset, |it| pass_text(text, reading.offset, &edges(it).0));
        }
    }
}

/// The text with which a token starts, and for a group that with which it ends.
fn edges(token: &TokenTree) -> (String, &'static str) {
    let TokenTree::Group(group) = token else { return (token.to_string(), "") };
    let (open, close) = match group.delimiter() {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::None => ("", ""),
    };
    (open.into(), close)
}

fn pass(text: &str, mut offset: usize, mut tokens: &[TokenTree]) -> usize {
    while let [token, rest @ ..] = tokens {
        // A doc comment has become an attribute, but is passed over as a comment.
        let attribute =
            group(rest.first(), Delimiter::Bracket).filter(|_| is_punct(Some(token), '#'));
        let is_doc = attribute.is_some_and(|it| is_word(flatten(it.stream()).first(), "doc"));
        if is_doc && !text[skip_blanks(text, offset)..].starts_with("#[doc") {
            tokens = &rest[1..];
            continue;
        }
        let (open, close) = edges(token);
        offset = pass_text(text, offset, &open);
        if let TokenTree::Group(group) = token {
            offset = pass_text(text, pass(text, offset, &flatten(group.stream())), close);
        }
        tokens = rest;
    }
    offset
}

fn pass_text(text: &str, offset: usize, token: &str) -> usize {
    let start = skip_blanks(text, offset);
    start + text[start..].find(token).map_or(0, |gap| gap + token.len())
}

/// The offset after the white space and the comments at `offset`.
fn skip_blanks(text: &str, offset: usize) -> usize {
    let (mut rest, mut depth) = (&text[offset..], 0usize);
    while let Some(first) = rest.chars().next() {
        let length = match () {
            () if rest.starts_with("/*") || depth > 0 && rest.starts_with("*/") => {
                depth = if first == '/' { depth + 1 } else { depth - 1 };
                2
            }
            () if depth > 0 || first.is_whitespace() => first.len_utf8(),
            () if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            () => break,
        };
        rest = &rest[length..];
    }
    text.len() - rest.len()
}
