//! What stands after `=>`.
//!
//! An action ends before the next landmark, and no pattern has a comma or braces. That is enough
//! to find its end without parsing Rust.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::tokens::{
    any_token, flatten, group, ident, is_operator, is_punct, is_word, next_landmark, text,
    unwrapped,
};
use super::{ActionCode, Parsed};
use crate::diagnostic::Site;
use crate::syntax::{Action, Change, Name};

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
        let body: TokenStream = body.iter().cloned().collect();
        let reads_ahead = handle.as_ref().is_some_and(|handle| reads_ahead(handle, body.clone()));
        (action, ActionCode { lints: Vec::new(), handle, reads_ahead, body }, rest)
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

/// The last `lex.push(…::Mode)`, `lex.goto(…::Mode)` or `lex.pop()` that stands in the closure's
/// own block, and so under no condition.
pub(super) fn seen_change(handle: &Ident, body: TokenStream) -> Option<Change<Name>> {
    let statements = flatten(group(flatten(body).first(), Delimiter::Brace)?.stream());
    statements.windows(4).rev().find_map(|call| {
        let arguments = group(call.get(3), Delimiter::Parenthesis)
            .filter(|_| ident(call.first()) == Some(handle))?;
        let mode =
            || Some(Name { text: text(ident(flatten(arguments.stream()).last())?), site: Site(0) });
        match &*ident(call.get(2))?.to_string() {
            "push" => mode().map(Change::Push),
            "goto" => mode().map(Change::Goto),
            "pop" => Some(Change::Pop),
            _ => None,
        }
    })
}

/// Any use of the handle counts, other than the members known to keep to the token.
fn reads_ahead(handle: &Ident, body: TokenStream) -> bool {
    const WITHIN: [&str; 10] =
        ["text", "span", "state", "give_back", "queue", "mode", "depth", "push", "pop", "goto"];
    handle != "_"
        && any_token(body, |tokens| {
            let keeps_within = || {
                is_punct(tokens.get(1), '.')
                    && WITHIN.iter().any(|member| is_word(tokens.get(2), member))
            };
            ident(tokens.first()) == Some(handle) && !keeps_within()
        })
}
