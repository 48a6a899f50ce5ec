//! Small questions about tokens. Nothing here recurses without a bound.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use lexgen_syntax::diagnostic::shorten;

/// The tokens, without the invisible groups that other macros put around a single token, a
/// lifetime or a visibility. Those around longer fragments stay, to hold them together.
pub(super) fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    for token in stream {
        let mut inner = vec![token];
        while let (1, Some(group)) = (inner.len(), group(inner.first(), Delimiter::None)) {
            let within: Vec<TokenTree> = group.stream().into_iter().collect();
            if within.len() > 1
                && !is_punct(within.first(), '\'')
                && !is_word(within.first(), "pub")
            {
                break;
            }
            inner = within;
        }
        tokens.append(&mut inner);
    }
    tokens
}

/// Like [`flatten`], but also opens an invisible group that holds all the tokens.
pub(super) fn unwrapped(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut tokens = tokens.to_vec();
    while let (1, Some(group)) = (tokens.len(), group(tokens.first(), Delimiter::None)) {
        tokens = flatten(group.stream());
    }
    tokens
}

pub fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

/// Whether `tokens` start with a two-character operator.
pub fn is_operator(tokens: &[TokenTree], first: char, second: char) -> bool {
    matches!(tokens, [TokenTree::Punct(one), TokenTree::Punct(two), ..]
        if one.as_char() == first && one.spacing() == Spacing::Joint && two.as_char() == second)
}

pub(super) fn ident(token: Option<&TokenTree>) -> Option<&Ident> {
    if let Some(TokenTree::Ident(ident)) = token { Some(ident) } else { None }
}

pub fn is_word(token: Option<&TokenTree>, wanted: &str) -> bool {
    ident(token).is_some_and(|ident| ident == wanted)
}

/// An identifier's text, without `r#`.
pub(super) fn text(ident: &Ident) -> String {
    let text = ident.to_string();
    text.strip_prefix("r#").map_or_else(|| text.clone(), str::to_owned)
}

pub(super) fn group(token: Option<&TokenTree>, delimiter: Delimiter) -> Option<&Group> {
    match token {
        Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// Whether `tokens` start with `mode NAME { … }`.
pub(super) fn starts_mode(tokens: &[TokenTree]) -> bool {
    group(tokens.get(2), Delimiter::Brace).is_some()
        && ident(tokens.get(1)).is_some()
        && is_word(tokens.first(), "mode")
}

/// The place of the `@`, if `tokens` start with `name @` or `name[] @`.
pub(super) fn capture_sign(tokens: &[TokenTree]) -> Option<usize> {
    let is_history =
        group(tokens.get(1), Delimiter::Bracket).is_some_and(|it| it.stream().is_empty());
    Some(1 + usize::from(is_history))
        .filter(|&at| is_punct(tokens.get(at), '@') && ident(tokens.first()).is_some())
}

/// `let`, `type` or `use`, if `tokens` start with one that is not the name of a capture.
pub(super) fn keyword(tokens: &[TokenTree]) -> Option<&'static str> {
    let word = ["let", "type", "use"].into_iter().find(|word| is_word(tokens.first(), word));
    word.filter(|_| capture_sign(tokens).is_none())
}

/// Where the first `;`, `=>` or mode stands. None of them can be inside a pattern, a type or an
/// expression, other than in brackets.
pub(super) fn next_landmark(tokens: &[TokenTree]) -> usize {
    let is_landmark = |rest: &[TokenTree]| {
        is_punct(rest.first(), ';') || is_operator(rest, '=', '>') || starts_mode(rest)
    };
    (0..tokens.len()).find(|&index| is_landmark(&tokens[index..])).unwrap_or(tokens.len())
}

/// Whether `test` holds for the rest of some token's group, from that token on.
pub fn any_token(stream: TokenStream, test: impl Fn(&[TokenTree]) -> bool) -> bool {
    find_token(stream, test).is_some()
}

/// The rest of a group for which `test` holds.
pub(super) fn find_token(
    stream: TokenStream,
    test: impl Fn(&[TokenTree]) -> bool,
) -> Option<Vec<TokenTree>> {
    let mut waiting = vec![stream];
    while let Some(stream) = waiting.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            if test(&tokens[index..]) {
                return Some(tokens[index..].to_vec());
            }
            if let TokenTree::Group(group) = token {
                waiting.push(group.stream());
            }
        }
    }
    None
}

/// Applies `change` to each token that is no group. It also gets the token before. With `span`, all
/// tokens get that.
pub fn map_leaves(
    stream: TokenStream,
    span: Option<Span>,
    change: &mut dyn FnMut(Option<&TokenTree>, TokenTree) -> TokenTree,
) -> TokenStream {
    // The groups that are open, each with the tokens around it.
    let (mut open, mut input, mut output) = (Vec::new(), stream.into_iter(), Vec::new());
    loop {
        let mut token = match input.next() {
            Some(TokenTree::Group(group)) => {
                let rest = std::mem::replace(&mut input, group.stream().into_iter());
                open.push((group, rest, std::mem::take(&mut output)));
                continue;
            }
            Some(leaf) => change(output.last(), leaf),
            None => {
                let inside = output.into_iter().collect();
                let Some((group, rest, before)) = open.pop() else { return inside };
                (input, output) = (rest, before);
                let mut new = Group::new(group.delimiter(), inside);
                new.set_span(group.span());
                new.into()
            }
        };
        token.set_span(span.unwrap_or(token.span()));
        output.push(token);
    }
}

/// For a message.
pub(super) fn describe(token: &TokenTree) -> String {
    shorten(&render(std::slice::from_ref(token), 1), 24)
}

/// Patterns as they are usually written. rustc's own spacing differs between its versions.
pub(super) fn render(tokens: &[TokenTree], depth: usize) -> String {
    let mut text = String::new();
    for token in tokens {
        let clings = match token {
            TokenTree::Punct(punct) => {
                "*+?,".contains(punct.as_char()) || punct.as_char() == '.' && text.ends_with('.')
            }
            TokenTree::Group(_)
                if text.contains("..") && (text.ends_with(" take") || text.ends_with(" until")) =>
            {
                // Its inside may be Rust, which rustc spaces in its own way.
                let inside = token.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
                let gaps = [" . ", " :: ", " ()", " ?", " ,"]
                    .into_iter()
                    .filter(|_| text.ends_with("take"));
                text += &gaps.fold(inside, |inside, gap| inside.replace(gap, gap.trim()));
                continue;
            }
            TokenTree::Group(group) => {
                matches!(group.delimiter(), Delimiter::Bracket | Delimiter::Brace)
            }
            _ => false,
        };
        if !clings && !text.is_empty() && !text.ends_with(['!', '~', ',']) {
            text.push(' ');
        }
        match token {
            TokenTree::Group(group) => {
                let [open, close] = match group.delimiter() {
                    Delimiter::Bracket => ['[', ']'],
                    Delimiter::Brace => ['{', '}'],
                    Delimiter::Parenthesis | Delimiter::None => ['(', ')'],
                };
                let inside = if depth == 0 {
                    "…".into()
                } else {
                    render(&flatten(group.stream()), depth - 1)
                };
                text += &format!("{open}{inside}{close}");
            }
            _ => text += &token.to_string(),
        }
    }
    text
}
