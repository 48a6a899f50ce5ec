//! What stands after `=>`.
//!
//! An action ends before the next landmark, and no pattern has a comma, or braces other than counts. That is enough
//! to find its end without parsing Rust.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::tokens::{
    any_token, find_token, flatten, group, ident, is_operator, is_punct, is_word, next_landmark,
    unwrapped,
};
use super::{ActionCode, Parsed};
use lexgen_syntax::Action;
use lexgen_syntax::diagnostic::Lint;

impl Parsed {
    /// `tokens` start with `=>`. Also gives the tokens after the rule.
    pub(super) fn action<'t>(
        &mut self,
        tokens: &'t [TokenTree],
    ) -> (Action, ActionCode, &'t [TokenTree]) {
        let (arrow, tokens) = tokens.split_at(2);
        let (body, rest) = self.split_action(tokens);
        let inner = unwrapped(body);
        let (action, handle, body) = match &inner[..] {
            [] => {
                self.report(
                    arrow,
                    "expected an action after `=>`",
                    "an action is `skip`, `more`, an expression or `|lex| …`",
                );
                (Action::Skip, None, body)
            }
            [only] if is_word(Some(only), "skip") => (Action::Skip, None, body),
            [only] if is_word(Some(only), "more") => (Action::More, None, body),
            [open, TokenTree::Ident(name), close, body @ ..]
                if is_punct(Some(open), '|') && is_punct(Some(close), '|') && !body.is_empty() =>
            {
                (Action::Closure, Some(name.clone()), body)
            }
            [open, ..] if is_punct(Some(open), '|') => {
                self.report(
                    &inner,
                    "a closure action has one parameter, without a type, and a body",
                    "write `|lex| Token::Name(lex.text())`",
                );
                (Action::Skip, None, body)
            }
            _ => (Action::Expression, None, body),
        };
        (action, ActionCode::new(handle, super::fragments::protect(body)), rest)
    }

    /// Warns of `skip`, `more` and `return` where they do not mean what they seem to. rustc then has
    /// an error too, unless the program gives the words a meaning. `pattern` may have such a capture.
    pub(super) fn doubt_action(&mut self, code: &ActionCode, pattern: &str) {
        let mut warn = |token: TokenTree, message: String, help: &str| {
            let warning = self.at(&[token], message).help(help).warning(Lint::ActionWord);
            self.spec.warnings.push(warning);
        };
        for word in ["skip", "more"].into_iter().filter(|word| !pattern.contains(word)) {
            let is_value = |tokens: &[TokenTree]| {
                is_word(tokens.first(), word) && (tokens.len() == 1 || is_punct(tokens.get(1), ','))
            };
            let is_inner = |tokens: &[TokenTree]| {
                let block = group(tokens.first(), Delimiter::Brace).map(|it| flatten(it.stream()));
                block.is_some_and(|it| it.len() == 1 && is_value(&it))
                    || is_operator(tokens, '=', '>') && is_value(&tokens[2..])
            };
            let is_bound = any_token(code.body.clone(), |tokens| {
                is_word(tokens.first(), word) && !is_value(tokens)
            });
            if !is_bound && any_token(code.body.clone(), is_inner) {
                let help = if word == "skip" {
                    "to give no item, write `continue`"
                } else {
                    "in a closure action, write `lex.more(); continue`"
                };
                let token = find_token(code.body.clone(), is_value).map(|it| it[0].clone());
                token.into_iter().for_each(|it| {
                    warn(
                        it,
                        format!("`{word}` is only an action where it stands alone after `=>`"),
                        help,
                    )
                });
            }
        }
        let token_type =
            self.header.token.clone().and_then(|it| flatten(it).first().map(ToString::to_string));
        let returns_token = |tokens: &[TokenTree]| {
            is_word(tokens.first(), "return")
                && token_type
                    .as_deref()
                    .is_some_and(|name| name != "Result" && is_word(tokens.get(1), name))
                && ident(tokens.get(4))
                    .is_some_and(|variant| variant.to_string().starts_with(char::is_uppercase))
                && !is_punct(tokens.get(5), '.')
        };
        let has_function = any_token(code.body.clone(), |it| {
            is_word(it.first(), "fn")
                || is_punct(it.first(), '|')
                    && !is_operator(it, '|', '|')
                    && is_punct(it.get(2), '|')
        });
        if let Some(found) = find_token(code.body.clone(), returns_token).filter(|_| !has_function)
        {
            let warning = self.at(&found[..1], "`return` in an action takes a `Result`");
            let help = "make the token the action's value, as in `if done { Token::A } else { Token::B }`, or write `return Ok(Token::A)`";
            self.spec.warnings.push(warning.help(help).warning(Lint::ActionWord));
        }
    }

    fn split_action<'t>(&mut self, tokens: &'t [TokenTree]) -> (&'t [TokenTree], &'t [TokenTree]) {
        let (region, after) = tokens.split_at(next_landmark(tokens));
        if let Some(comma) = closing_comma(region) {
            return (&tokens[..comma], &tokens[comma + 1..]);
        }
        let is_count = |index: usize| {
            super::pattern::count(&region[index]).is_some()
                && region[..index].last().is_some_and(|it| {
                    ends_operand(it) && group(Some(it), Delimiter::Brace).is_none()
                })
        };
        let block = (0..region.len())
            .rfind(|&it| group(region.get(it), Delimiter::Brace).is_some() && !is_count(it));
        let goes_on = |end: usize| is_punct(region.get(end), '.') || is_punct(region.get(end), '?');
        let (end, needs_comma) =
            match (block.map(|block| block + 1).filter(|&end| !goes_on(end)), next_item(region)) {
                _ if after.is_empty() => (region.len(), false),
                (Some(end), _) => (end, false),
                (None, Some(end)) => (end, true),
                (None, None) if is_operator(after, '=', '>') => {
                    (region.len().saturating_sub(1), region.len() > 1)
                }
                (None, None) => (region.len(), false),
            };
        if needs_comma {
            self.report(
                &tokens[end - 1..end],
                "expected `,` after this action",
                "a comma ends each rule, unless its action is a block",
            );
        } else if is_punct(tokens.get(end), ';') {
            self.report(
                &tokens[end..=end],
                "a rule ends with `,`",
                "replace this `;` with a comma",
            );
            return (&tokens[..end], &tokens[end + 1..]);
        }
        tokens.split_at(end)
    }
}

/// The first comma that is not in generic arguments or closure parameters. A `<` can also be an
/// operator, but then no `>` follows the comma, since patterns have none.
pub(super) fn closing_comma(region: &[TokenTree]) -> Option<usize> {
    let (mut angles, mut in_parameters, mut unless_closed) = (0usize, false, None);
    for (index, token) in region.iter().enumerate() {
        let TokenTree::Punct(punct) = token else { continue };
        let previous = &region[index.saturating_sub(1)..];
        match punct.as_char() {
            '<' => angles += 1,
            '>' if !is_operator(previous, '-', '>') => {
                (angles, unless_closed) = (angles.saturating_sub(1), None)
            }
            '|' if in_parameters => in_parameters = false,
            '|' => {
                in_parameters = unless_closed.is_none()
                    && (index == 0
                        || !ends_operand(&previous[0]) && !is_operator(previous, '|', '|'))
            }
            ',' if in_parameters => {}
            ',' if angles == 0 => return Some(index),
            ',' => unless_closed = unless_closed.or(Some(index)),
            _ => {}
        }
    }
    unless_closed
}

fn is_keyword(token: &TokenTree) -> bool {
    const KEYWORDS: &str =
        "as async break const dyn else for if in let loop match move mut return unsafe while";
    ident(Some(token)).is_some_and(|it| KEYWORDS.split(' ').any(|word| it == word))
}

pub(super) fn ends_operand(token: &TokenTree) -> bool {
    !is_keyword(token) && (!matches!(token, TokenTree::Punct(_)) || is_punct(Some(token), '?'))
}

/// Where an operand follows an operand, which no expression allows.
fn next_item(region: &[TokenTree]) -> Option<usize> {
    let starts = |token: &TokenTree| {
        !is_keyword(token)
            && (matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_))
                || is_punct(Some(token), '#'))
            || is_word(Some(token), "let")
    };
    region
        .windows(2)
        .position(|pair| ends_operand(&pair[0]) && starts(&pair[1]))
        .map(|index| index + 1)
}

/// Whether an expression is only paths, literals, tuples and calls of names in upper case.
pub(super) fn is_plain(body: TokenStream) -> bool {
    !any_token(body, |tokens| match &tokens[0] {
        TokenTree::Ident(name) => {
            let is_call = group(tokens.get(1), Delimiter::Parenthesis).is_some();
            is_keyword(&tokens[0])
                || name == "continue"
                || is_call && !name.to_string().starts_with(char::is_uppercase)
        }
        TokenTree::Punct(punct) => !":,".contains(punct.as_char()),
        TokenTree::Group(group) => group.delimiter() == Delimiter::Bracket,
        TokenTree::Literal(_) => false,
    })
}
