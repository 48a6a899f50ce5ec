//! What stands after `=>`.
//!
//! An action ends before the next landmark, and no pattern has a comma or braces. That is enough
//! to find its end without parsing Rust.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::tokens::{
    any_token, group, ident, is_operator, is_punct, is_word, next_landmark, unwrapped,
};
use super::{ActionCode, Parsed};
use crate::syntax::Action;

/// The members of a handle that look at the input after the token.
const READING_AHEAD: [&str; 2] = ["remainder", "take"];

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
        let body = super::fragments::protect(body);
        let uses = |members| handle.as_ref().is_some_and(|it| may_use(it, body.clone(), members));
        let (reads_ahead, uses_state, queues) =
            (uses(&READING_AHEAD), uses(&["state"]), uses(&["queue"]));
        (
            action,
            ActionCode { lints: Vec::new(), handle, reads_ahead, uses_state, queues, body },
            rest,
        )
    }

    /// Takes the word of a rule with `#[no_read_ahead]`. The runtime holds its helpers to that.
    pub(super) fn forbid_reading_ahead(&mut self, code: &mut ActionCode) {
        code.reads_ahead = false;
        let call = std::cell::Cell::new(None);
        any_token(code.body.clone(), |tokens| {
            let is_call = ident(tokens.first()).is_some_and(|it| Some(it) == code.handle.as_ref())
                && is_punct(tokens.get(1), '.')
                && READING_AHEAD.iter().any(|member| is_word(tokens.get(2), member));
            call.set(is_call.then(|| tokens[2].clone()));
            is_call
        });
        if let Some(call) = call.take() {
            self.report(
                std::slice::from_ref(&call),
                format!("`{call}` reads ahead, but the rule has `#[no_read_ahead]`"),
                "remove the attribute, and a stream will wait for the input that the action reads",
            );
        }
    }

    fn split_action<'t>(&mut self, tokens: &'t [TokenTree]) -> (&'t [TokenTree], &'t [TokenTree]) {
        let (region, after) = tokens.split_at(next_landmark(tokens));
        if let Some(comma) = closing_comma(region) {
            return (&tokens[..comma], &tokens[comma + 1..]);
        }
        let block = region.iter().rposition(|token| group(Some(token), Delimiter::Brace).is_some());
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
fn closing_comma(region: &[TokenTree]) -> Option<usize> {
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
        "as async break const dyn else for if in let match move mut return while";
    ident(Some(token)).is_some_and(|it| KEYWORDS.split(' ').any(|word| it == word))
}

fn ends_operand(token: &TokenTree) -> bool {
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

/// Whether `body` may use one of these members of `handle`. Passing the handle on counts.
fn may_use(handle: &Ident, body: TokenStream, members: &[&str]) -> bool {
    const ALL: [&str; 12] = [
        "text",
        "span",
        "state",
        "remainder",
        "take",
        "give_back",
        "queue",
        "mode",
        "depth",
        "push",
        "pop",
        "goto",
    ];
    let is_other = |member: &&str| !members.contains(member);
    handle != "_"
        && any_token(body, |tokens| {
            let names_other = || {
                is_punct(tokens.get(1), '.')
                    && ALL.into_iter().filter(is_other).any(|it| is_word(tokens.get(2), it))
            };
            ident(tokens.first()) == Some(handle) && !names_other()
        })
}
