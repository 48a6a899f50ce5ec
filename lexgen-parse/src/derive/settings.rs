//! `#[logos(…)]`, other than `skip`.

use proc_macro2::TokenTree;

use super::super::Parsed;
use super::super::tokens::{describe, ident, is_punct, is_word, unwrapped};
use super::{Argument, Enum};
use lexgen_syntax::diagnostic::nearest;

/// Each with how it is written.
const SETTINGS: [(&str, &str); 9] = [
    ("skip", r#"`skip r"\s+"`"#),
    ("subpattern", r#"`subpattern digit = r"[0-9]"`"#),
    ("extras", "`extras = Type`"),
    ("error", "`error = Type` or `error(Type, callback)`"),
    ("utf8", "`utf8 = false`"),
    ("crate", "`crate = path`"),
    ("type", "`type Parameter = Type`"),
    ("lifetime", "`lifetime = 'a` or `lifetime = none`"),
    ("export_dir", r#"`export_dir = "path"`"#),
];

impl Parsed {
    pub(super) fn derive_setting(&mut self, setting: &Argument, code: &mut Enum) {
        let (name, at) = (describe(&setting.tokens[0]), &setting.tokens[..1]);
        let Some((_, usage)) = SETTINGS.iter().find(|(known, _)| *known == name) else {
            let names = SETTINGS.map(|(name, _)| name);
            let help = match nearest(&name, names) {
                _ if name == "source" => "for bytes, write `utf8 = false`".into(),
                _ if name == "trivia" => r#"since logos 0.13, write `skip r"\s+"`"#.into(),
                Some(other) => format!("did you mean `{other}`?"),
                None => format!("the options are `{}`", names.join("`, `")),
            };
            return self.report(at, format!("`#[logos]` has no option `{name}`"), help);
        };
        let is_declaration = name == "type" || name == "subpattern";
        let key = setting
            .tokens
            .get(1)
            .filter(|_| is_declaration)
            .map_or(name.clone(), |it| format!("{name} {it}"));
        if self.settings.contains(&key) {
            self.report(at, format!("`{key}` is set twice"), "remove one of them");
        } else if self.apply_setting(&name, setting, code).is_none() {
            self.report(
                &setting.tokens,
                format!("malformed `{name}` option"),
                format!("write {usage}"),
            );
        }
        self.settings.push(key);
    }

    fn apply_setting(&mut self, name: &str, setting: &Argument, code: &mut Enum) -> Option<()> {
        let stream = |tokens: &[TokenTree]| tokens.iter().cloned().collect();
        let (value, declared) =
            (setting.value(1), ident(setting.tokens.get(1)).map(ToString::to_string));
        match (name, setting.list().as_deref()) {
            ("error", Some([error, rest @ ..])) if rest.len() <= 1 => {
                self.header.error = Some(stream(&error.tokens));
                if let Some(callback) = rest.first() {
                    let named = callback.value(1).filter(|_| callback.is_named("callback"));
                    code.error_callback = Some(self.callback(named.unwrap_or(&callback.tokens)))
                        .filter(|it| it.groups.is_empty());
                    code.error_callback.as_ref()?;
                }
            }
            ("error", _) => self.header.error = Some(stream(value?)),
            ("extras", _) => self.header.state = Some(stream(value?)),
            ("crate", _) => code.path = Some(stream(value?)),
            ("type", _) => drop(code.types.insert(declared?, stream(setting.value(2)?))),
            ("utf8", _) => {
                self.spec.bytes = !stream(&unwrapped(value?)).to_string().parse::<bool>().ok()?
            }
            ("lifetime", _) => {
                code.names_lifetime = true;
                code.lifetime = match value? {
                    [none] if is_word(Some(none), "none") => None,
                    [mark, TokenTree::Ident(name)] if is_punct(Some(mark), '\'') => {
                        Some(name.clone())
                    }
                    _ => return None,
                };
            }
            ("subpattern", _) => {
                let (text, is_unicode) =
                    self.regex_text(setting.value(2)?, code).unwrap_or(("x".into(), true));
                code.subpatterns
                    .insert(declared?, format!("(?{}u:{text})", if is_unicode { "" } else { "-" }));
            }
            // `export_dir` is for pictures of logos's own automaton.
            _ => drop(value?),
        }
        Some(())
    }

    /// Settles the source's lifetime, and sees that each type parameter stands for something.
    pub(super) fn check_parameters(&mut self, code: &mut Enum) {
        let (lifetimes, others): (Vec<_>, Vec<_>) =
            code.parameters.iter().partition(|it| is_punct(it.first(), '\''));
        if !code.names_lifetime {
            code.lifetime = lifetimes.first().and_then(|it| ident(it.get(1))).cloned();
            if let [_, second, ..] = &lifetimes[..] {
                let help =
                    "name it with `#[logos(lifetime = 'a)]`, or write `#[logos(lifetime = none)]`";
                self.report(second, "it is not clear which lifetime is the source's", help);
            }
        } else if let Some(name) = code
            .lifetime
            .as_ref()
            .filter(|&name| lifetimes.iter().all(|it| ident(it.get(1)) != Some(name)))
        {
            self.report(
                &[name.clone().into()],
                format!("the enum has no lifetime `'{name}`"),
                "name one of its own",
            );
        }
        for parameter in others.into_iter().filter(|it| !is_word(it.first(), "const")) {
            let name = parameter[0].to_string();
            if !code.types.contains_key(&name) {
                let help = format!("write `#[logos(type {name} = Type)]`");
                self.report(
                    &parameter[..1],
                    format!("the lexer needs to know what `{name}` is"),
                    help,
                );
            }
            code.types.entry(name).or_insert_with(|| "()".parse().unwrap_or_default());
        }
    }
}
