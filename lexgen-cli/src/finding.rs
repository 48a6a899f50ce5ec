//! Finds the lexers among the tokens of a Rust file.

use lexgen_parse::{Condition, Parsed, Surroundings, derive, is_punct, is_word, parse_in};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// The parser for `lexer!`, or that for an enum.
pub type Parser = fn(TokenStream, Surroundings) -> Parsed;

/// One call of the macro, or one enum that derives `Logos`.
pub struct Call {
    /// Where it starts.
    pub place: Span,
    pub tokens: TokenStream,
    pub parser: Parser,
    /// Those of each `#[cfg]` on the call, and on the items around it.
    pub conditions: Vec<Condition>,
}

/// Every lexer, at any depth, in file order.
pub fn find(tokens: TokenStream) -> Vec<Call> {
    let (mut found, mut waiting) = (Vec::new(), vec![(tokens, Vec::new())]);
    while let Some((stream, mut outer)) = waiting.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let inner =
            tokens.chunks(3).take_while(|it| is_punct(it.first(), '#') && is_punct(it.get(1), '!'));
        outer.extend(inner.filter_map(|attribute| condition(attribute.get(2)?)));
        for item in derive::find_enums(&tokens) {
            let (place, tokens) = (item[0].span(), item.iter().cloned().collect());
            found.push(Call { place, tokens, parser: derive::parse, conditions: outer.clone() });
        }
        let mut conditions = outer.clone();
        for (index, token) in tokens.iter().enumerate() {
            match (&tokens[..index], token) {
                ([.., hash], _) if is_punct(Some(hash), '#') => conditions.extend(condition(token)),
                ([.., name, bang, _], _)
                    if is_word(Some(name), "macro_rules") && is_punct(Some(bang), '!') => {}
                ([.., name, bang], TokenTree::Group(group))
                    if is_word(Some(name), "lexer") && is_punct(Some(bang), '!') =>
                {
                    let (place, conditions) = (name.span(), conditions.clone());
                    found.push(Call {
                        place,
                        tokens: group.stream(),
                        parser: parse_in,
                        conditions,
                    });
                }
                (_, TokenTree::Group(group)) => waiting.push((group.stream(), conditions.clone())),
                _ => {}
            }
            if is_punct(Some(token), ';')
                || matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace)
            {
                conditions.clone_from(&outer);
            }
        }
    }
    found.sort_by_key(|call| call.place.start());
    found
}

/// If an attribute's `brackets` hold a `cfg`, its condition.
fn condition(brackets: &TokenTree) -> Option<Condition> {
    let TokenTree::Group(brackets) = brackets else { return None };
    match &brackets.stream().into_iter().collect::<Vec<_>>()[..] {
        [name, TokenTree::Group(list)] if is_word(Some(name), "cfg") => {
            Some(Condition::new(&list.stream().into_iter().collect::<Vec<_>>()))
        }
        _ => None,
    }
}
