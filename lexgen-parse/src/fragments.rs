//! Keeps the meaning of `macro_rules!` fragments in an action.
//!
//! A fragment comes in an invisible group, which rustc ignores once a procedural macro has emitted
//! it: `$e * 2` with `1 + 2` would be 5. Inside brackets it is safe, since those are passed on whole.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::tokens::{flatten, group, is_operator, is_punct};

/// The expression, with parentheses for the invisible groups that need them.
pub(super) fn protect(tokens: &[TokenTree]) -> TokenStream {
    let protected = tokens.iter().enumerate().map(|(index, token)| {
        let Some(fragment) = group(Some(token), Delimiter::None) else { return token.clone() };
        let (inside, after) = (flatten(fragment.stream()), &tokens[index + 1..]);
        if tokens.len() == 1 || is_path(&inside) || must_stay_bare(&inside, after) {
            return token.clone();
        }
        let mut parentheses = Group::new(Delimiter::Parenthesis, fragment.stream());
        // As the macro's own, they are not linted.
        parentheses.set_span(Span::call_site().located_at(fragment.span()));
        parentheses.into()
    });
    protected.collect()
}

/// Where parentheses are not needed, and can be an error: a type before `::`, and a negative number,
/// which may be a generic argument or the end of a range pattern.
fn must_stay_bare(inside: &[TokenTree], after: &[TokenTree]) -> bool {
    let is_negative = is_punct(inside.first(), '-') && matches!(inside, [_, TokenTree::Literal(_)]);
    let is_receiver = is_punct(after.first(), '.') && !is_operator(after, '.', '.');
    is_operator(after, ':', ':') || is_negative && !is_receiver
}

/// Whether `tokens` are only names, `::` and generic arguments, as in `Token::<u8>::Name`.
fn is_path(tokens: &[TokenTree]) -> bool {
    let (mut angles, mut has_ended) = (0usize, false);
    for (index, token) in tokens.iter().enumerate() {
        let is_arrow = is_operator(&tokens[index.saturating_sub(1)..], '-', '>');
        match token {
            _ if is_punct(Some(token), '<') => angles += 1,
            _ if is_punct(Some(token), '>') && angles > 0 && !is_arrow => {
                (angles, has_ended) = (angles - 1, true);
            }
            _ if angles > 0 => {}
            TokenTree::Ident(_) if !has_ended => has_ended = true,
            _ if is_punct(Some(token), ':') => has_ended = false,
            _ => return false,
        }
    }
    angles == 0
}
