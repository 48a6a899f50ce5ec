//! What follows the header: settings, definitions, modes, `use`, `include` and rules.

use proc_macro2::{Delimiter, TokenTree};

use super::Parsed;
use super::attributes::{self, Attributes, Target};
use super::files::starts_include;
use super::tail;
use super::tokens::{
    self, flatten, group, ident, is_operator, is_punct, keyword, next_landmark, starts_mode,
};
use lexgen_syntax::diagnostic::{Lint, Lints};
use lexgen_syntax::{Action, Change, Definition, Member, Mode, Name, Rule, Trigger};

impl Parsed {
    /// `mode` is the index of the mode whose braces hold `tokens`.
    pub(super) fn items(&mut self, mut tokens: &[TokenTree], mode: Option<usize>) {
        while !tokens.is_empty() {
            let (start, rest) = (self.open.last().copied(), self.item(tokens, mode));
            self.pass_included(start, &tokens[..tokens.len() - rest.len()], false);
            tokens = rest;
        }
    }

    /// Gives the tokens after the first item.
    fn item<'t>(&mut self, whole: &'t [TokenTree], mode: Option<usize>) -> &'t [TokenTree] {
        let item = &whole[attributes::length(whole)..];
        let keyword = keyword(item)
            .or(starts_mode(item).then_some("mode"))
            .or(starts_include(item).then_some("include"));
        let target = match keyword {
            None => Target::Rule,
            Some("let") => Target::Definition,
            Some("mode") => Target::Mode,
            Some("use") => Target::Use,
            Some(_) => Target::Other,
        };
        let (attributes, _) = self.attributes(whole, target);
        // What a file declares is the lexer's wherever the file is included, and counts once.
        let reading = self.open.last().filter(|reading| reading.mode == mode);
        let is_known = reading.is_some_and(|it| it.is_repeated)
            && matches!(keyword, Some("let" | "type" | "mode"));
        let (is_off, is_misplaced) =
            (attributes.is_off || is_known, mode.is_some() && reading.is_none());
        if let (Some(word @ ("let" | "type" | "mode")), true) = (keyword, is_misplaced) {
            let help = "move it out of the braces; every mode can use it from there";
            self.report(&item[..1], format!("`{word}` cannot stand inside a mode"), help);
        }
        // An item that is off is still parsed to find its end, but into a spec that is thrown away.
        let mut unused = is_off.then(|| Self::new(Default::default()));
        let (parser, mode) = unused.as_mut().map_or((&mut *self, mode), |unused| (unused, None));
        let rest = match keyword {
            None => parser.rule(whole, item, attributes, mode.unwrap_or(0)),
            Some("let") => parser.definition(item, attributes.flags.allowed),
            Some("type") => parser.setting(item),
            Some("use") => parser.use_mode(item, attributes.change, mode.unwrap_or(0)),
            Some(word) => {
                match word {
                    _ if is_off => {}
                    "include" => parser.include(&item[1..2], mode),
                    _ if !is_misplaced => {
                        parser.mode(&whole[..whole.len() - item.len() + 3], attributes)
                    }
                    _ => {}
                }
                &item[item
                    .len()
                    .min(3 + usize::from(word == "mode" && is_punct(item.get(3), ',')))..]
            }
        };
        if unused.is_some() {
            tokens::map_leaves(
                item[..item.len() - rest.len()].iter().cloned().collect(),
                None,
                &mut |_, token| {
                    self.spec.switched_off.extend(ident(Some(&token)).map(tokens::text));
                    token
                },
            );
        }
        rest
    }

    pub(super) fn name(&mut self, tokens: &[TokenTree]) -> Option<Name> {
        Some(Name { text: tokens::text(ident(tokens.first())?), site: self.site(&tokens[..1]) })
    }

    /// Reports an item that starts with a keyword, and steps over it.
    pub(super) fn skip_item<'t>(
        &mut self,
        tokens: &'t [TokenTree],
        message: &str,
        help: &str,
    ) -> &'t [TokenTree] {
        self.report(&tokens[..1], message, help);
        let end = next_landmark(tokens);
        &tokens
            [if is_punct(tokens.get(end), ';') { end + 1 } else { end.saturating_sub(1).max(1) }..]
    }

    fn definition<'t>(&mut self, tokens: &'t [TokenTree], allowed: Lints) -> &'t [TokenTree] {
        let Some(name) = self.name(&tokens[1..]).filter(|_| is_punct(tokens.get(2), '=')) else {
            return self.skip_item(
                tokens,
                "expected a definition",
                "a definition looks like `let digits = r\"[0-9]+\";`",
            );
        };
        let (body, rest) = self.until_semicolon(tokens, 3, "the pattern");
        let body = if body.is_empty() { None } else { self.whole_pattern(body) };
        self.spec.definitions.push(Definition {
            name,
            body,
            allowed,
            is_included: !self.open.is_empty(),
        });
        rest
    }

    fn use_mode<'t>(
        &mut self,
        tokens: &'t [TokenTree],
        change: Option<Change<Name>>,
        mode: usize,
    ) -> &'t [TokenTree] {
        let Some(name) = self.name(&tokens[1..]).filter(|_| is_punct(tokens.get(2), ';')) else {
            let help = "`use Name;` brings in the rules of a mode; Rust's own `use` goes outside the macro";
            return self.skip_item(tokens, "expected a mode's name and `;` after `use`", help);
        };
        let members = &mut self.spec.modes[mode].members;
        self.changing_uses.extend(change.map(|change| (mode, members.len(), change)));
        members.push(Member::Use(name));
        &tokens[3..]
    }

    /// `whole` has the mode's attributes, and ends with its braces.
    fn mode(&mut self, whole: &[TokenTree], Attributes { docs, first_match, .. }: Attributes) {
        let tokens = &whole[whole.len() - 3..];
        if let (Some(name), Some(body)) =
            (self.name(&tokens[1..]), group(tokens.get(2), Delimiter::Brace))
        {
            let known = self.spec.modes.iter().position(|mode| mode.name.text == name.text);
            if ["_", "self", "Self", "super", "crate"].contains(&&*name.text) {
                self.report(
                    &tokens[1..2],
                    format!("`{}` cannot be the name of a mode", name.text),
                    "each mode is a variant of an enum",
                );
            }
            self.repeated_modes.extend(known.map(|_| name.clone()));
            let index = known.unwrap_or(self.spec.modes.len());
            self.spec.modes.extend(known.is_none().then_some(Mode {
                name,
                members: Vec::new(),
                first_match,
            }));
            self.spec.modes[index].first_match |= first_match;
            if !docs.is_empty() {
                self.mode_docs.entry(index).or_default().extend(docs);
            }
            self.pass_included(self.open.last().copied(), whole, true);
            self.items(&flatten(body.stream()), Some(index));
        }
    }

    /// `tokens` are those of `whole` after the attributes.
    fn rule<'t>(
        &mut self,
        whole: &[TokenTree],
        tokens: &'t [TokenTree],
        attributes: Attributes,
        mode: usize,
    ) -> &'t [TokenTree] {
        let ends_early = |index: &usize| {
            let token = tokens.get(*index);
            is_punct(token, ',')
                || keyword(&tokens[*index..]) == Some("let")
                || next_landmark(&tokens[*index..tokens.len().min(index + 3)]) == 0
        };
        let end = (0..tokens.len()).find(ends_early).unwrap_or(tokens.len());
        let (left, rest) = tokens.split_at(end);
        if !is_operator(rest, '=', '>') {
            self.report_missing_arrow(whole, left, rest);
            if !left.is_empty() {
                // An editor completes the names in it.
                drop(self.choice(left, 0));
            }
            return &rest
                [usize::from(is_punct(rest.first(), ',') || is_punct(rest.first(), ';'))..];
        }

        let site = self.site(if left.is_empty() { &rest[..2] } else { left });
        let (pattern, tail) = left.split_at(tail::find(left).unwrap_or(left.len()));
        let mut trigger =
            self.trigger(pattern, if tail.is_empty() { &rest[..2] } else { &tail[..2] });
        let tail = (!tail.is_empty()).then(|| self.tail(tail)).transpose();
        let tail = tail.unwrap_or_else(|error| {
            self.spec.errors.push(error);
            trigger = Trigger::Broken;
            None
        });
        let (action, mut code, rest) = self.action(rest);
        let (tail, size) = tail.unzip();
        code.size = size.unwrap_or_default();
        code.lints = attributes.lints;
        code.pattern = left.to_vec();
        if let Some(is_allowed) = attributes.flags.read_ahead.or(self.spec.flags.read_ahead) {
            self.allow_reading_ahead(&mut code, is_allowed);
        }
        let is_plain = action == Action::Expression && super::action::is_plain(code.body.clone());
        let text = tokens::render(left, 8);
        if !attributes.flags.allowed.union(self.spec.flags.allowed).contains(Lint::ActionWord) {
            self.doubt_action(&code, &text);
        }
        let (rereads, decides_freely) =
            (code.may_use(&["reread"]), code.decides_freely(attributes.change.is_some()));
        let may_skip = code.may_continue() && code.call(&["more", "reread"]).is_none();
        self.actions.push(code);
        self.spec.add_rule(
            mode,
            Rule {
                site,
                text,
                trigger,
                tail,
                after: attributes.after,
                flags: attributes.flags,
                change: attributes.change,
                action,
                is_plain,
                may_skip,
                rereads,
                decides_freely,
                ..Rule::default()
            },
        );
        rest
    }

    /// A rule that starts `whole` has `left` after its attributes, and then `rest` with no `=>`.
    fn report_missing_arrow(
        &mut self,
        whole: &[TokenTree],
        left: &[TokenTree],
        rest: &[TokenTree],
    ) {
        let is_like_arrow =
            |token: &TokenTree| ['=', '-', ':'].iter().any(|&it| is_punct(Some(token), it));
        let (at, message) = match (left.iter().position(is_like_arrow), left) {
            (Some(index), _) => {
                (&left[index..=index], "expected `=>` between the pattern and the action".into())
            }
            (None, []) if rest.is_empty() || starts_mode(rest) => {
                (&whole[..2], "expected a rule after this attribute".into())
            }
            (None, []) => {
                (&rest[..1], format!("expected a rule, found `{}`", tokens::describe(&rest[0])))
            }
            (None, _) => (left, "expected `=>` and an action after this".into()),
        };
        let help = r#"a rule looks like `"text" => Token::Text,` and a definition like `let name = "text";`"#;
        self.report(at, message, help);
    }
}
