//! `attr* vis NAME<'src> -> TYPE;` and the `type` settings.

use proc_macro2::{Delimiter, TokenTree};

use super::Parsed;
use super::attributes::Target;
use super::tokens::{
    flatten, group, ident, is_operator, is_punct, is_word, keyword, next_landmark, unwrapped,
};
use lexgen_syntax::diagnostic::nearest;

const SHAPE: &str = "a lexer starts like `pub Name<'src> -> Token<'src>;`";

impl Parsed {
    /// Gives the tokens after the header.
    pub(super) fn header<'t>(&mut self, tokens: &'t [TokenTree]) -> &'t [TokenTree] {
        let (attributes, tokens) = self.attributes(tokens, Target::Lexer);
        (self.spec.flags, self.spec.first_match) = (attributes.flags, attributes.first_match);
        (self.header.lints, self.header.is_off) = (attributes.lints, attributes.is_off);

        let mut rest = tokens;
        if is_word(rest.first(), "pub") {
            let length = 1 + usize::from(group(rest.get(1), Delimiter::Parenthesis).is_some());
            self.header.visibility = rest[..length].iter().cloned().collect();
            rest = &rest[length..];
        }
        if ["struct", "enum", "fn"].iter().any(|word| is_word(rest.first(), word)) && rest.len() > 1
        {
            self.report(&rest[..1], "no keyword goes before the lexer's name", SHAPE);
            rest = &rest[1..];
        }
        let starts_item =
            ["let", "type", "use", "eof"].iter().any(|word| is_word(rest.first(), word));
        let Some(name) =
            ident(rest.first()).filter(|_| !starts_item && !is_punct(rest.get(1), '@'))
        else {
            self.report(&rest[..rest.len().min(1)], "expected the lexer's name", SHAPE);
            return rest;
        };
        self.spec.site = self.site(&rest[..1]);
        self.header.name = Some(name.clone());
        let name = &rest[..1];
        rest = &rest[1..];

        if is_punct(rest.first(), '<') {
            rest = self.generics(rest);
        }
        if !is_operator(rest, '-', '>') {
            self.report(name, "expected `->` and the token type after the lexer's name", SHAPE);
            let end = next_landmark(rest);
            return if is_punct(rest.get(end), ';') { &rest[end + 1..] } else { rest };
        }
        let (token, rest) = self.until_semicolon(rest, 2, "the token type");
        self.header.token = Some(token.iter().cloned().collect()).filter(|_| !token.is_empty());
        rest
    }

    /// Splits off what stands between the first `skip` tokens and a `;`. If that is missing, a
    /// guess at where it should be lets parsing go on.
    pub(super) fn until_semicolon<'t>(
        &mut self,
        tokens: &'t [TokenTree],
        skip: usize,
        what: &str,
    ) -> (&'t [TokenTree], &'t [TokenTree]) {
        let rest = &tokens[skip..];
        let landmark = next_landmark(rest);
        // A type can hold a comma, but a pattern cannot.
        let commas_end = is_word(tokens.first(), "let");
        let starts_item = |&index: &usize| {
            keyword(&rest[index..]).is_some()
                || is_punct(rest.get(index), '#')
                || commas_end && is_punct(rest.get(index), ',')
        };
        let end = match (0..landmark).find(starts_item) {
            Some(end) => end,
            None if is_operator(&rest[landmark..], '=', '>') => landmark.saturating_sub(1),
            None => landmark,
        };
        let last = &tokens[skip + end - 1..skip + end];
        if end == 0 {
            let error = self.at(last, format!("expected {what} after this"));
            self.spec.errors.push(error);
        } else if !is_punct(rest.get(end), ';') {
            self.report(last, format!("expected `;` after {what}"), "add a `;` after this");
        }
        let terminated = is_punct(rest.get(end), ';') || is_punct(rest.get(end), ',');
        (&rest[..end], &rest[end + usize::from(terminated)..])
    }

    /// `type NAME = TYPE;`
    pub(super) fn setting<'t>(&mut self, tokens: &'t [TokenTree]) -> &'t [TokenTree] {
        const NAMES: [&str; 3] = ["Input", "Error", "State"];
        let Some(name) = ident(tokens.get(1)).filter(|_| is_punct(tokens.get(2), '=')) else {
            return self.skip_item(
                tokens,
                "expected a setting",
                "a setting looks like `type Error = MyError;`",
            );
        };
        let (value, rest) = self.until_semicolon(tokens, 3, "the type");
        let (name, at) = (name.to_string(), &tokens[1..2]);
        let stream = Some(value.iter().cloned().collect()).filter(|_| !value.is_empty());
        match &*name {
            _ if self.settings.contains(&name) => {
                self.report(at, format!("`type {name}` is set twice"), "remove one of them")
            }
            "Error" => self.header.error = stream,
            "State" => self.header.state = stream,
            "Input" => self.input(value),
            _ => {
                let help = match (nearest(&name, NAMES), &*name) {
                    (Some(other), _) => format!("did you mean `{other}`?"),
                    (None, "Extras") => "what logos calls extras is `type State`".into(),
                    (None, _) => "the settings are `Input`, `Error` and `State`".into(),
                };
                self.report(at, format!("there is no setting named `{name}`"), help);
            }
        }
        self.settings.push(name);
        rest
    }

    fn input(&mut self, value: &[TokenTree]) {
        let value = unwrapped(value);
        let element = group(value.last(), Delimiter::Bracket).map(|group| flatten(group.stream()));
        self.spec.bytes =
            element.is_some_and(|element| element.len() == 1 && is_word(element.first(), "u8"));
        if value.len() > 1 || value.len() == 1 && !self.spec.bytes && !is_word(value.first(), "str")
        {
            self.report(
                &value,
                "the input must be `str` or `[u8]`",
                "write the type without `&`, and not through an alias",
            );
        }
    }
}
