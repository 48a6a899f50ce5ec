//! The arguments of `token`, `regex` and `skip`.

use std::fmt::Write;

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::Lit;

use super::super::conditions::split_list;
use super::super::fragments::protect;
use super::super::tokens::{describe, ident, is_punct, is_word, unwrapped};
use super::super::{ActionCode, Parsed};
use super::{Argument, Enum, Target};
use lexgen_syntax::diagnostic::nearest;
use lexgen_syntax::limits;
use lexgen_syntax::{Action, Context, DerivedRule, Expression, Flags, Folding, Rule, Trigger};

/// Each with how it is written.
const OPTIONS: [(&str, &str); 6] = [
    ("priority", "`priority = 3`"),
    ("callback", "one callback: a path, or a closure such as `|lex| lex.slice().len()`"),
    ("ignore", "`ignore(case)`; to fold ASCII only, use a byte string or `(?i-u:…)`"),
    ("allow_greedy", "`allow_greedy = true`"),
    ("followed_by", r#"one context, such as `followed_by = r"\s*\("`"#),
    ("not_followed_by", r#"one context, such as `not_followed_by = r"\."`"#),
];
/// What each byte of a `token` adds to its priority.
const PRIORITY_PER_BYTE: usize = 2;
/// The most bytes in a regex once its subpatterns are written out.
const LONGEST_REGEX: usize = 10 * limits::SIZE;

/// A closure, or else the path of a function.
#[derive(Clone, Debug)]
pub struct Callback {
    /// A closure's first parameter, and the others.
    pub lexer: Option<TokenStream>,
    pub groups: Vec<Ident>,
    pub body: TokenStream,
}

/// What follows a pattern in its attribute.
#[derive(Default)]
struct Options {
    priority: Option<usize>,
    callback: Option<Callback>,
    case: Option<Folding>,
    context: Option<Context<Expression>>,
}

impl Parsed {
    /// Adds the rule of the attribute `whole`.
    pub(super) fn derived_rule(
        &mut self,
        whole: &[TokenTree],
        arguments: &[Argument],
        is_regex: bool,
        mut target: Target,
        code: &mut Enum,
    ) {
        let Some((Argument { tokens: literal }, rest)) = arguments.split_first() else {
            return self.report(
                whole,
                "expected a pattern",
                r#"write `#[token("text")]` or `#[regex("[a-z]+")]`"#,
            );
        };
        let mut options = Options::default();
        for (index, argument) in rest.iter().enumerate() {
            self.option(argument, index == 0, &mut options, code);
        }
        let mut head = if is_regex { self.regex(literal, code) } else { self.token(literal) };
        if let Some(
            Expression::Literal { unicode: false, .. } | Expression::Regex { unicode: false, .. },
        ) = head
        {
            self.doubt_byte_string(literal);
        }
        let joined = head
            .as_mut()
            .and_then(|it| super::bytes::join(it, options.case.is_some(), self.spec.bytes));
        options.priority = options.priority.or(joined);
        if let Some(Expression::Literal { bytes, .. }) = &head {
            options.priority.get_or_insert(PRIORITY_PER_BYTE * bytes.len());
        }
        let is_skip = |callback: &Callback| {
            callback.body.to_string().replace(' ', "").trim_start_matches("::") == "logos::skip"
        };
        let skips = options.callback.as_ref().map_or(target.variant.is_none(), is_skip);
        target.callback = options.callback.filter(|_| !skips);
        // The command runs no callback, so to it a `skip` with one only skips.
        let skips = skips || target.variant.is_none() && !self.surroundings.is_macro;
        let groups = target.callback.iter().flat_map(|it| &it.groups);
        let groups = groups.filter_map(|name| self.name(&[name.clone().into()])).collect();
        self.spec
            .derived
            .get_or_insert_default()
            .push(DerivedRule { priority: options.priority, groups });

        let rule = Rule {
            site: self.site(literal),
            text: literal[0].to_string(),
            trigger: head.map_or(Trigger::Broken, |head| {
                Trigger::Match(head, options.context.unwrap_or(Context::Any))
            }),
            flags: Flags { case: options.case, ..Flags::default() },
            action: if skips { Action::Skip } else { Action::Expression },
            is_plain: !skips && target.callback.is_none(),
            takes_text: target.has_field,
            ..Rule::default()
        };
        self.spec.add_rule(0, rule);
        let name =
            target.variant.as_ref().filter(|_| !skips).map_or("skip".into(), ToString::to_string);
        self.actions
            .push(ActionCode { body: name.parse().unwrap_or_default(), ..ActionCode::default() });
        code.targets.push(target);
    }

    fn option(&mut self, argument: &Argument, is_first: bool, options: &mut Options, code: &Enum) {
        let name = describe(&argument.tokens[0]);
        if is_first
            && argument.value(1).is_none()
            && !(name == "ignore" && argument.list().is_some())
        {
            options.callback = Some(self.callback(&argument.tokens));
            return;
        }
        let names = OPTIONS.map(|(name, _)| name);
        match OPTIONS.iter().find(|(known, _)| *known == name) {
            Some((_, usage)) => {
                if self.apply_option(&name, argument, options, code).is_none() {
                    self.report(
                        &argument.tokens,
                        format!("malformed `{name}` option"),
                        format!("write {usage}"),
                    );
                }
            }
            None => {
                let help = match nearest(&name, names) {
                    Some(other) => format!("did you mean `{other}`?"),
                    None if argument.value(1).is_none() => {
                        "a callback comes right after the pattern, or after `callback =`".into()
                    }
                    None => format!("the options are `{}`", names.join("`, `")),
                };
                self.report(
                    &argument.tokens[..1],
                    format!("a pattern has no option `{name}`"),
                    help,
                );
            }
        }
    }

    fn apply_option(
        &mut self,
        name: &str,
        argument: &Argument,
        options: &mut Options,
        code: &Enum,
    ) -> Option<()> {
        let value = argument.value(1);
        match name {
            "priority" if options.priority.is_none() => {
                let Lit::Int(number) = literal(value?)? else { return None };
                options.priority = Some(number.base10_parse().ok()?);
            }
            "callback" if options.callback.is_none() => {
                options.callback = Some(self.callback(value?))
            }
            "ignore" => {
                let flags = argument.list()?;
                flags
                    .iter()
                    .all(|flag| flag.tokens.len() == 1 && flag.is_named("case"))
                    .then_some(())?;
                options.case = flags.first().map(|_| Folding::Unicode);
            }
            "followed_by" if options.context.is_none() => {
                options.context = self.regex(value?, code).map(Context::Positive)
            }
            "not_followed_by" if options.context.is_none() => {
                options.context = self.regex(value?, code).map(Context::Negative)
            }
            // logos asks for this where it may read far ahead, which here takes linear time.
            "allow_greedy" => drop(value?),
            _ => return None,
        }
        Some(())
    }

    pub(super) fn callback(&mut self, tokens: &[TokenTree]) -> Callback {
        let inner = unwrapped(tokens);
        let is_bar = |token: &TokenTree| is_punct(Some(token), '|');
        let closure = &inner[usize::from(is_word(inner.first(), "move"))..];
        let [[], parameters, body] = closure.splitn(3, is_bar).collect::<Vec<_>>()[..] else {
            return Callback { lexer: None, groups: Vec::new(), body: protect(tokens) };
        };
        let mut names: Vec<Ident> = Vec::new();
        for parameter in split_list(parameters) {
            match ident(parameter.first()).filter(|_| parameter.len() == 1) {
                Some(name) => names.push(name.clone()),
                None => self.report(
                    parameter,
                    "a callback's parameters are plain names",
                    "write `|lex| …`, or name a function",
                ),
            }
        }
        if body.is_empty() || parameters.is_empty() {
            self.report(
                closure,
                "a callback needs a parameter for the lexer, and a body",
                "write `|lex| lex.slice().len()`",
            );
        }
        let lexer = Some(names.iter().take(1).cloned().map(TokenTree::from).collect());
        Callback { lexer, groups: names.into_iter().skip(1).collect(), body: protect(body) }
    }

    /// Its bytes, and whether it is no byte string.
    fn string(&mut self, tokens: &[TokenTree]) -> Option<(Vec<u8>, bool)> {
        match literal(tokens) {
            Some(Lit::Str(text)) => return Some((text.value().into_bytes(), true)),
            Some(Lit::ByteStr(bytes)) => return Some((bytes.value(), false)),
            _ => self.report(
                tokens,
                "a pattern is a string or a byte string",
                "write it in double quotes",
            ),
        }
        None
    }

    fn token(&mut self, tokens: &[TokenTree]) -> Option<Expression> {
        let (bytes, unicode) = self.string(tokens)?;
        Some(Expression::Literal { bytes, unicode, site: self.site(tokens) })
    }

    fn regex(&mut self, tokens: &[TokenTree], code: &Enum) -> Option<Expression> {
        let (text, unicode) = self.regex_text(tokens, code)?;
        Some(Expression::Regex { text: text.into(), unicode, site: self.site(tokens) })
    }

    /// A regex with each `(?&name)` written out, and whether it is no byte string.
    pub(super) fn regex_text(
        &mut self,
        tokens: &[TokenTree],
        code: &Enum,
    ) -> Option<(String, bool)> {
        let (bytes, is_unicode) = self.string(tokens)?;
        let written = match String::from_utf8(bytes.clone()) {
            Ok(text) if is_unicode || !self.spec.bytes => text,
            _ => bytes.iter().fold(String::new(), |mut text, &byte| {
                let _ = if byte.is_ascii() {
                    text.write_char(byte.into())
                } else {
                    write!(text, "\\x{byte:02X}")
                };
                text
            }),
        };
        let mut parts = written.split("(?&");
        let mut text = parts.next()?.to_owned();
        for part in parts {
            let is_name = |name: &str| {
                !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || it == '_')
            };
            let Some((name, rest)) = part.split_once(')').filter(|(name, _)| is_name(name)) else {
                text.extend(["(?&", part]);
                continue;
            };
            let Some(subpattern) = code.subpatterns.get(name) else {
                let help =
                    format!("define it before its use, with `#[logos(subpattern {name} = \"…\")]`");
                self.report(tokens, format!("there is no subpattern named `{name}`"), help);
                return None;
            };
            text.extend([subpattern, rest]);
            if text.len() > LONGEST_REGEX {
                let message =
                    format!("with its subpatterns, this has more than {LONGEST_REGEX} bytes");
                self.report(tokens, message, "use `*` or `+` in place of many copies");
                return None;
            }
        }
        Some((text, is_unicode))
    }
}

fn literal(tokens: &[TokenTree]) -> Option<Lit> {
    let [TokenTree::Literal(literal)] = &unwrapped(tokens)[..] else { return None };
    Some(Lit::new(literal.clone()))
}
