//! The parser for an enum that derives `Logos`. Each `token`, `regex` and `skip` becomes a rule.

mod arguments;
mod bytes;
mod older;
mod pattern;
mod settings;

use std::collections::HashMap;

use arguments::{Argument, split_arguments, split_types};
pub use pattern::Callback;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::conditions::split_list;
use super::tokens::{any_token, flatten, group, ident, is_punct, is_word, unwrapped};
use super::{Parsed, Surroundings, attributes};

/// The Rust code in the enum. Its name and its error and extras types are in the [`Header`](super::Header).
#[derive(Clone, Debug, Default)]
pub struct Enum {
    /// Each generic parameter as it is declared, with its bounds.
    pub parameters: Vec<Vec<TokenTree>>,
    /// The source's lifetime, if that is one of them.
    pub lifetime: Option<Ident>,
    /// What each type parameter stands for.
    pub types: HashMap<String, TokenStream>,
    /// The path of the runtime, if it is not `::logos`.
    pub path: Option<TokenStream>,
    pub error_callback: Option<Callback>,
    pub variants: Vec<Ident>,
    /// By rule.
    pub targets: Vec<Target>,
    /// Whether `lifetime` is settled by an attribute.
    names_lifetime: bool,
    subpatterns: HashMap<String, String>,
}

impl Enum {
    /// Whether `'static` in a `type` setting stands for the source's lifetime. It does with logos, unless an
    /// attribute names that lifetime. Here it also stays where no field can come from the source.
    pub fn may_borrow_for_static(&self) -> bool {
        let ignores_lexer = |callback: &Callback| {
            callback.lexer.as_ref().is_some_and(|it| it.to_string() == "_")
                && callback.groups.is_empty()
        };
        let may_borrow = |target: &Target| {
            target.has_field && !target.callback.as_ref().is_some_and(ignores_lexer)
        };
        !self.names_lifetime && self.targets.iter().any(may_borrow)
    }
}

/// What a match becomes.
#[derive(Clone, Debug, Default)]
pub struct Target {
    /// Missing for `skip`.
    pub variant: Option<Ident>,
    pub has_field: bool,
    pub callback: Option<Callback>,
}

/// What stands in an attribute's brackets.
struct Attribute {
    name: String,
    whole: Vec<TokenTree>,
    /// What is in its parentheses, if it has those.
    list: Option<Vec<TokenTree>>,
}

/// The enums among `tokens` that derive `Logos`, each with its attributes.
pub fn find_enums(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    let keywords = (0..tokens.len()).filter(|&index| is_word(tokens.get(index), "enum"));
    keywords.filter_map(|keyword| {
        let is_body = |token: &TokenTree| group(Some(token), Delimiter::Brace).is_some();
        let ends_item = |token: &TokenTree| is_body(token) || is_punct(Some(token), ';');
        let mut start = tokens[..keyword].iter().rposition(ends_item).map_or(0, |last| last + 1);
        while is_punct(tokens.get(start + 1), '!') {
            start += 3;
        }
        let derives = |rest: &[TokenTree]| {
            let list = group(rest.get(1), Delimiter::Parenthesis)
                .filter(|_| is_word(rest.first(), "derive"));
            list.is_some_and(|list| any_token(list.stream(), |it| is_word(it.first(), "Logos")))
        };
        let end = keyword + tokens[keyword..].iter().position(is_body)?;
        any_token(tokens.get(start..keyword)?.iter().cloned().collect(), derives)
            .then(|| &tokens[start..=end])
    })
}

pub fn parse(tokens: TokenStream, surroundings: Surroundings) -> Parsed {
    let (mut parsed, mut code) = (Parsed::new(surroundings), Enum::default());
    parsed.spec.derived = Some(Vec::new());
    parsed.spec.flags.allow_unreachable = true;
    parsed.enumeration(&flatten(tokens), &mut code);
    parsed.derived = Some(code);
    parsed
}

impl Parsed {
    fn enumeration(&mut self, tokens: &[TokenTree], code: &mut Enum) {
        let (attributes, rest) = self.plain_attributes(tokens);
        self.header.is_off = attributes.is_none();
        let keyword = rest.iter().position(|token| is_word(Some(token), "enum"));
        let (Some([name @ TokenTree::Ident(word), generics @ ..]), Some(body)) =
            (keyword.map(|keyword| &rest[keyword + 1..]), group(rest.last(), Delimiter::Brace))
        else {
            return self.report(
                &rest[..rest.len().min(2)],
                "only an enum can derive `Logos`",
                "give it a variant for each kind of token",
            );
        };
        self.spec.site = self.site(std::slice::from_ref(name));
        self.header.name = Some(word.clone());
        if is_punct(generics.first(), '<') {
            code.parameters = split_types(&generics[1..]).into_iter().map(<[_]>::to_vec).collect();
        }

        for attribute in attributes.iter().flatten() {
            self.report_old_spelling(attribute);
        }
        let settings = attributes.iter().flatten().filter(|attribute| attribute.name == "logos");
        let settings: Vec<Argument> =
            settings.flat_map(|attribute| self.arguments(attribute)).collect();
        // A `skip` may stand before the subpatterns and the `utf8` that it needs.
        let (skips, others): (Vec<_>, Vec<_>) = settings.iter().partition(|it| it.is_named("skip"));
        others.into_iter().for_each(|setting| self.derive_setting(setting, code));
        self.check_parameters(code);
        for skip in skips {
            let arguments = skip.list().unwrap_or_else(|| split_arguments(&skip.tokens[1..]));
            self.derived_rule(&skip.tokens, &arguments, true, Target::default(), code);
        }
        split_list(&flatten(body.stream())).for_each(|variant| self.variant(variant, code));
    }

    fn variant(&mut self, tokens: &[TokenTree], code: &mut Enum) {
        let (Some(attributes), rest) = self.plain_attributes(tokens) else { return };
        let Some(name) = ident(rest.first()) else { return };
        code.variants.push(name.clone());
        let fields = group(rest.get(1), Delimiter::Parenthesis)
            .map(|it| split_types(&flatten(it.stream())).len());
        let fits =
            fields.is_none_or(|count| count == 1) && group(rest.get(1), Delimiter::Brace).is_none();
        for attribute in &attributes {
            match &*attribute.name {
                _ if self.report_old_spelling(attribute) => {}
                "token" | "regex" if fits => {
                    let target = Target {
                        variant: Some(name.clone()),
                        has_field: fields.is_some(),
                        callback: None,
                    };
                    let arguments = self.arguments(attribute);
                    self.derived_rule(
                        &attribute.whole,
                        &arguments,
                        attribute.name == "regex",
                        target,
                        code,
                    );
                }
                "token" | "regex" => self.report(
                    &rest[..2],
                    "a variant with a pattern has no field, or one without a name",
                    "put several values in a tuple or a struct, as in `Pair((u8, u8))`",
                ),
                "logos" => self.report(
                    &attribute.whole,
                    "`#[logos]` belongs on the enum",
                    "move it above the enum's name",
                ),
                _ => {}
            }
        }
    }

    fn arguments(&mut self, attribute: &Attribute) -> Vec<Argument> {
        if attribute.list.is_none() && attribute.name == "logos" {
            self.report(
                &attribute.whole,
                "expected options in parentheses",
                r#"write `#[logos(skip r"\s+")]`"#,
            );
        }
        split_arguments(attribute.list.as_deref().unwrap_or_default())
    }

    /// Splits off the attributes, with each `cfg_attr` written out. There are none if a `cfg` does not hold.
    /// Only the command meets those two, since rustc has dealt with them before a derive runs.
    fn plain_attributes<'t>(
        &mut self,
        tokens: &'t [TokenTree],
    ) -> (Option<Vec<Attribute>>, &'t [TokenTree]) {
        let (all, rest) = tokens.split_at(attributes::length(tokens));
        let brackets = all.iter().rev().filter_map(|token| group(Some(token), Delimiter::Bracket));
        let mut waiting: Vec<_> = brackets.map(|it| flatten(it.stream())).collect();
        let (mut attributes, mut is_on) = (Vec::new(), true);
        while let Some(whole) = waiting.pop().map(|it| unwrapped(&it)) {
            let name = ident(whole.first()).map(ToString::to_string).unwrap_or_default();
            let list = group(whole.get(1), Delimiter::Parenthesis).map(|it| flatten(it.stream()));
            let parts: Vec<_> = split_list(list.as_deref().unwrap_or_default()).collect();
            match (&*name, &parts[..]) {
                ("cfg", [condition]) => is_on &= self.holds(condition),
                ("cfg_attr", [condition, inner @ ..]) if self.holds(condition) => {
                    waiting.extend(inner.iter().rev().map(|it| it.to_vec()));
                }
                _ => attributes.push(Attribute { name, whole, list }),
            }
        }
        (is_on.then_some(attributes), rest)
    }
}
