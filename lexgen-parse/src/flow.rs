//! How an action can end early: by `return` and `continue`.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

use super::ActionCode;
use super::action::ends_operand;
use super::tokens::{flatten, group, is_operator, is_punct, is_word};
use lexgen_syntax::limits;

impl ActionCode {
    /// The label of the loop that an action runs in.
    pub fn label() -> TokenStream {
        let name = Ident::new("__action", Span::mixed_site());
        [TokenTree::from(Punct::new('\'', Spacing::Joint)), name.into()].into_iter().collect()
    }

    /// The body, with each `return` made a `break` from that loop. What `return` takes is thus a token or an error,
    /// while the function around it can also give no item. Nothing if there is no such `return`.
    pub fn with_breaks(&self) -> Option<TokenStream> {
        let mut has_changed = false;
        let body = rewrite(self.body.clone(), false, 0, &mut |tokens, _| {
            // `return Err` means the same to the function itself.
            if !is_word(tokens.first(), "return") || is_word(tokens.get(1), "Err") {
                return None;
            }
            has_changed = true;
            let word = TokenTree::from(Ident::new("break", tokens[0].span()));
            Some([word].into_iter().chain(Self::label()).collect())
        });
        has_changed.then_some(body)
    }

    /// Whether it has a `continue` that gives no item.
    pub(super) fn may_continue(&self) -> bool {
        let mut found = false;
        rewrite(self.body.clone(), false, 0, &mut |tokens, is_in_loop| {
            found |= !is_in_loop && is_word(tokens.first(), "continue");
            None
        });
        found
    }

    /// Whether it plainly ends in `continue` or `return Err(…)`.
    pub(super) fn never_gives_token(&self) -> bool {
        let mut tokens = flatten(self.body.clone());
        while let ([_], Some(block)) = (&tokens[..], group(tokens.first(), Delimiter::Brace)) {
            tokens = flatten(block.stream());
        }
        let tokens = &tokens[..tokens.len() - usize::from(is_punct(tokens.last(), ';'))];
        let is_error = matches!(tokens, [.., word, name, _] if is_word(Some(word), "return") && is_word(Some(name), "Err"));
        (is_error || is_word(tokens.last(), "continue")) && self.with_breaks().is_none()
    }
}

/// Takes the tokens from one on, and whether they are in a loop. It may give what replaces the first.
type Change<'a> = &'a mut dyn FnMut(&[TokenTree], bool) -> Option<TokenStream>;

/// Calls `change` for each word that is the action's own: in no closure, function or `async` block.
fn rewrite(stream: TokenStream, is_in_loop: bool, depth: usize, change: Change<'_>) -> TokenStream {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let (mut output, mut index, mut starts_loop) = (TokenStream::new(), 0, false);
    while let Some(token) = tokens.get(index) {
        let foreign = foreign_length(&tokens, index);
        match token {
            _ if foreign > 0 => output.extend(tokens[index..][..foreign].iter().cloned()),
            TokenTree::Group(old) if depth < limits::NESTING => {
                let is_body =
                    old.delimiter() == Delimiter::Brace && std::mem::take(&mut starts_loop);
                let inside = rewrite(old.stream(), is_in_loop || is_body, depth + 1, change);
                let mut new = Group::new(old.delimiter(), inside);
                new.set_span(old.span());
                // rustc only honours an invisible group that it has made itself.
                output.extend([if old.delimiter() == Delimiter::None {
                    token.clone()
                } else {
                    new.into()
                }]);
            }
            TokenTree::Ident(word) => {
                starts_loop |= word == "for" || word == "while" || word == "loop";
                output.extend(change(&tokens[index..], is_in_loop).unwrap_or(token.clone().into()));
            }
            _ => output.extend([token.clone()]),
        }
        index += foreign.max(1);
    }
    output
}

/// How many tokens a closure, a function or an `async` block has, if one starts at `index`.
fn foreign_length(tokens: &[TokenTree], index: usize) -> usize {
    let (before, rest) = tokens.split_at(index);
    let is_block = |token: &TokenTree| group(Some(token), Delimiter::Brace).is_some();
    let is_function =
        is_word(rest.first(), "fn") && matches!(rest.get(1), Some(TokenTree::Ident(_)));
    if is_function || is_word(rest.first(), "async") {
        return rest.iter().position(is_block).map_or(0, |block| block + 1);
    }
    let is_second_bar = is_operator(&tokens[index.saturating_sub(1)..], '|', '|') && index > 0;
    if !is_punct(rest.first(), '|') || is_second_bar || before.last().is_some_and(ends_operand) {
        return 0;
    }
    let ends = |from: usize, signs: &str| {
        let is_end = |&at: &usize| signs.chars().any(|sign| is_punct(rest.get(at), sign));
        (from..rest.len()).find(is_end).unwrap_or(rest.len())
    };
    let length = ends(ends(1, "|"), ",;");
    // A pattern may start with a bar too.
    if (0..length).any(|at| is_operator(&rest[at..], '=', '>')) { 0 } else { length }
}
