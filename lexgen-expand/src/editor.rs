//! What rust-analyzer gets in place of a lexer. It never runs that, and most of what it expands is half typed.
//!
//! So the tables are a stub, every action is there whatever is wrong with the spec, and each name of a definition
//! or a mode is a Rust name with the user's span. rustc gets none of it: that would slow builds, and add errors
//! of its own to those of the spec.
//!
//! To complete a word, rust-analyzer expands twice, once with a marker in the word, and needs both outputs to be
//! equal up to there. So whatever depends on the whole spec, such as its errors, comes after the actions.

use lexgen_core::grammar::{self, Rule};
use lexgen_core::syntax::{self, Change, Expression, Member, Name};
use lexgen_parse::{ActionCode, Parsed, is_punct};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::actions::{self, identifier};

/// `cfg(rust_analyzer)` cannot tell, since rustc warns of a condition that it does not know. A compiler may have the
/// word in its name too, but is given a crate to compile.
pub(crate) fn is_editor() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().contains("analyzer"))
        && !std::env::args_os()
            .any(|it| it == "--crate-name" || it.as_encoded_bytes().ends_with(b".rs"))
}

/// Stops any compiler that has been taken for an editor. rust-analyzer does not evaluate it.
pub(crate) fn refusal() -> TokenStream {
    quote! {
        const _: () = ::core::panic!(
            "lexgen has taken this compiler for rust-analyzer, and made a lexer without tables: rename the compiler, so that it has no `analyzer` in its name"
        );
    }
}

/// Leads to the same place, but a rename through it is refused.
pub(crate) fn unrenamable(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The rules with their captures, as far as each rule is right by itself.
pub(crate) fn checked_rules(parsed: &Parsed) -> Vec<Rule> {
    grammar::resolve(&parsed.spec, &mut Vec::new()).rules
}

/// The `act` of `impl Rules`.
pub(crate) fn actions(
    private: &TokenStream,
    lifetime: &TokenStream,
    token: &TokenStream,
    parsed: &Parsed,
) -> TokenStream {
    let rules = checked_rules(parsed);
    let arms = rules.iter().zip(&parsed.spec.rules).zip(&parsed.actions).enumerate();
    let arms = arms.map(|(index, ((rule, written), code))| {
        let captures = captures(rule, code, parsed);
        let pieces = closer_names(written, parsed).map(|it| identifier(&it.text, span(it, parsed)));
        let size = (!code.size.is_empty()).then_some(&code.size).into_iter();
        let value = actions::value(private, rule.action, code, token);
        quote!(_ if __step.rule().index() == #index => {
            #captures
            #(let _ = #pieces;)*
            #(let _: ::core::primitive::usize = #size;)*
            #value
        })
    });
    let body = actions::once(private, token, &quote!(match () { #(#arms)* _ => continue }));
    quote! {
        const KEEPS: ::core::primitive::bool = false;

        fn act(mut __step: #private::Step<'_, #lifetime, Self>) -> #private::Given<#lifetime, Self> {
            let __captures = __step.captures();
            #body
        }
    }
}

/// The captures in a rule's closer. Its other names are definitions.
fn closer_names<'r>(rule: &'r syntax::Rule, parsed: &'r Parsed) -> impl Iterator<Item = &'r Name> {
    rule.closer().iter().filter_map(|piece| match piece {
        Expression::Name(name)
            if parsed.spec.definitions.iter().all(|it| it.name.text != name.text) =>
        {
            Some(name)
        }
        _ => None,
    })
}

fn span(name: &Name, parsed: &Parsed) -> Span {
    parsed.places[name.site.index()].first
}

/// Binds each capture to a value of its type. In a rule with a mistake, each that can be seen is taken for certain.
fn captures(rule: &Rule, code: &ActionCode, parsed: &Parsed) -> TokenStream {
    let seen = seen_captures(&code.pattern);
    let guessed = seen.iter().filter(|_| rule.captures.is_empty());
    let guessed = guessed.map(|it| (&*it.name, it.span, it.history, true));
    let known = rule.captures.iter().map(|capture| {
        let label = &capture.label;
        (&*label.name, parsed.places[label.spot.site.index()].first, label.history, capture.certain)
    });
    let bind = |(text, span, history, certain): (&str, Span, bool, bool)| {
        let name = identifier(text, span)?;
        let value = if history { quote!(__step.history(0)) } else { text_of_capture(certain) };
        let mutable = history.then(|| quote_spanned!(span=> mut));
        let is_shared = rule.captures.iter().any(|it| *it.label.name == *text && it.shared);
        let is_own = seen.iter().any(|it| it.name == text && it.is_identifier);
        let guard = (is_shared || !is_own).then(rename_guard);
        Some(quote!(let #mutable #name #guard = #value; let _ = &#mutable #name;))
    };
    known.chain(guessed).filter_map(bind).collect()
}

pub(crate) fn text_of_capture(certain: bool) -> TokenStream {
    if certain { quote!(__captures.between(0, 0)) } else { quote!(__captures.optional(0, 0)) }
}

/// Follows a variable's name where a rename could not reach all its places, or would overwrite a whole regex.
/// rust-analyzer refuses to rename a variable whose pattern is partly a macro's.
pub(crate) fn rename_guard() -> TokenStream {
    quote_spanned!(Span::mixed_site()=> @ _)
}

/// A capture that shows in a rule's own tokens.
struct Seen {
    name: String,
    span: Span,
    history: bool,
    /// Otherwise it is named in a regex.
    is_identifier: bool,
}

fn seen_captures(pattern: &[TokenTree]) -> Vec<Seen> {
    let (mut seen, mut waiting) = (Vec::new(), vec![pattern.to_vec()]);
    while let Some(tokens) = waiting.pop() {
        for (index, token) in tokens.iter().enumerate() {
            let (text, span) = (token.to_string(), token.span());
            let history = matches!(tokens.get(index + 1), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Bracket);
            match token {
                TokenTree::Group(group) => waiting.push(group.stream().into_iter().collect()),
                TokenTree::Ident(_)
                    if is_punct(tokens.get(index + 1 + usize::from(history)), '@') =>
                {
                    seen.push(Seen {
                        name: text.trim_start_matches("r#").into(),
                        span,
                        history,
                        is_identifier: true,
                    });
                }
                TokenTree::Literal(_) => seen.extend(group_names(&text).map(|(name, history)| {
                    Seen { name: name.into(), span, history, is_identifier: false }
                })),
                _ => {}
            }
        }
    }
    seen
}

/// The names in a regex that may not parse, each with whether it has `[]`.
fn group_names(regex: &str) -> impl Iterator<Item = (&str, bool)> {
    regex.split("(?").skip(1).filter_map(|group| {
        let (name, _) = group.trim_start_matches('P').strip_prefix('<')?.split_once('>')?;
        let (name, history) = name.strip_suffix("[]").map_or((name, false), |name| (name, true));
        let is_name = name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
            && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        is_name.then_some((name, history))
    })
}

/// Each place where the spec names a mode, other than where that is first declared.
fn mode_mentions(parsed: &Parsed) -> impl Iterator<Item = &Name> {
    let changes = parsed.spec.rules.iter().filter_map(|rule| match rule.change.as_ref()? {
        Change::Push(name) | Change::Goto(name) => Some(name),
        Change::Pop => None,
    });
    let members = parsed.spec.modes.iter().flat_map(|mode| &mode.members);
    let uses = members.filter_map(|it| if let Member::Use(name) = it { Some(name) } else { None });
    changes.chain(uses).chain(&parsed.repeated_modes)
}

/// The span for a declaration. A rename must not overwrite the path of an included file, nor miss a name in it.
fn declared_span<'a>(
    name: &'a Name,
    mentions: impl Iterator<Item = &'a Name>,
    parsed: &Parsed,
) -> Span {
    let is_out_of_reach = |it: &Name| {
        it.text == name.text
            && (it.site.index() == 0 || parsed.places[it.site.index()].included.is_some())
    };
    let is_fixed = mentions.chain([name]).any(is_out_of_reach)
        || parsed.spec.switched_off.contains(&name.text);
    if is_fixed { unrenamable(span(name, parsed)) } else { span(name, parsed) }
}

pub(crate) fn mode_span(name: &Name, parsed: &Parsed) -> Span {
    declared_span(name, mode_mentions(parsed), parsed)
}

/// Makes each definition a field, and each mention of a definition or a mode a use.
pub(crate) fn names(mode: &Ident, parsed: &Parsed) -> TokenStream {
    let fields = parsed.spec.definitions.iter().filter_map(|definition| {
        identifier(
            &definition.name.text,
            declared_span(&definition.name, parsed.named_patterns.iter(), parsed),
        )
    });
    let mention = |name: &Name| {
        let is_written_here = parsed.places[name.site.index()].included.is_none();
        identifier(&name.text, span(name, parsed)).filter(|_| is_written_here)
    };
    let (patterns, modes) = (
        parsed.named_patterns.iter().filter_map(mention),
        mode_mentions(parsed).filter_map(mention),
    );
    quote! {
        #[allow(non_snake_case)]
        const _: () = {
            struct Pattern;
            struct Definitions { #(#fields: Pattern,)* }
            fn mentions(__definitions: Definitions) {
                #(let _ = __definitions.#patterns;)*
                #(let _ = #mode::#modes;)*
            }
        };
    }
}
