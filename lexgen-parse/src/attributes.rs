//! Attributes: ours, and those that are passed on to Rust.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::Parsed;
use super::conditions::split_list;
use super::tokens::{flatten, group, ident, is_punct, is_word, unwrapped};
use lexgen_syntax::diagnostic::{Lint, Site, nearest};
use lexgen_syntax::limits;
use lexgen_syntax::{Change, Engine, Expression, Flags, Folding, Name};

/// What attributes stand on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Lexer,
    Rule,
    Definition,
    Mode,
    Use,
    /// An `include` or a setting.
    Other,
}

/// What those before one item say.
#[derive(Default)]
pub(super) struct Attributes {
    /// Whether a `#[cfg]` does not hold.
    pub(super) is_off: bool,
    pub(super) flags: Flags,
    pub(super) change: Option<Change<Name>>,
    pub(super) lints: Vec<TokenStream>,
    pub(super) first_match: bool,
    pub(super) after: Vec<(Site, Expression, bool)>,
    pub(super) docs: Vec<TokenStream>,
}

/// Ours, each with how it is written.
const OURS: [(&str, &str); 15] = [
    ("push", "`#[push(Mode)]`"),
    ("pop", "`#[pop]`"),
    ("goto", "`#[goto(Mode)]`"),
    ("ignore_case", "`#[ignore_case]` or `#[ignore_case(ascii)]`"),
    ("posix", "`#[posix]`"),
    ("after", r#"`#[after(r"[a-z]")]`"#),
    ("not_after", r#"`#[not_after(r"[a-z]")]`"#),
    ("first_match", "`#[first_match]`"),
    ("ignore_bom", "`#[ignore_bom]`"),
    ("verbatim", "`#[verbatim]`"),
    ("clone_on_peek", "`#[clone_on_peek]`"),
    ("read_ahead", "`#[read_ahead]`"),
    ("no_read_ahead", "`#[no_read_ahead]`"),
    ("max_states", "`#[max_states(N)]`, with N from 1 to 5000000"),
    ("engine", "`#[engine(nfa)]`"),
];

/// How many tokens the attributes at the start of `tokens` take.
pub(super) fn length(tokens: &[TokenTree]) -> usize {
    let is_attribute = |pair: &&[TokenTree]| {
        is_punct(pair.first(), '#') && group(pair.get(1), Delimiter::Bracket).is_some()
    };
    2 * tokens.chunks(2).take_while(is_attribute).count()
}

impl Parsed {
    pub(super) fn attributes<'t>(
        &mut self,
        tokens: &'t [TokenTree],
        target: Target,
    ) -> (Attributes, &'t [TokenTree]) {
        let (all, rest) = tokens.split_at(length(tokens));
        let mut attributes = Attributes::default();
        for whole in all.chunks(2) {
            let mut waiting =
                Vec::from_iter(group(whole.last(), Delimiter::Bracket).map(|it| it.stream()));
            while let Some(stream) = waiting.pop() {
                match self.conditional(&unwrapped(&flatten(stream.clone())), target) {
                    Some(inner) => waiting.extend(inner.into_iter().rev()),
                    None => self.attribute(whole, stream, target, &mut attributes),
                }
            }
        }
        (attributes, rest)
    }

    /// For a `cfg_attr`, the attributes that it stands for. One for the lexer's type is left to Rust.
    fn conditional(&mut self, inside: &[TokenTree], target: Target) -> Option<Vec<TokenStream>> {
        let list = group(inside.get(1), Delimiter::Parenthesis)
            .filter(|_| is_word(inside.first(), "cfg_attr"))?;
        let list = flatten(list.stream());
        let mut parts = split_list(&list);
        let (condition, inner) = (parts.next()?, parts.collect::<Vec<_>>());
        let is_ours = |part: &&[TokenTree]| {
            OURS.iter().any(|(ours, _)| is_word(part.first(), ours)) || is_word(part.first(), "cfg")
        };
        if target == Target::Lexer && !inner.iter().any(is_ours) {
            return None;
        }
        let holds = self.holds(condition);
        Some(
            inner
                .into_iter()
                .filter(|_| holds)
                .map(|part| part.iter().cloned().collect())
                .collect(),
        )
    }

    fn attribute(
        &mut self,
        whole: &[TokenTree],
        stream: TokenStream,
        target: Target,
        attributes: &mut Attributes,
    ) {
        let inside = unwrapped(&flatten(stream.clone()));
        let name = ident(inside.first()).map(ToString::to_string).unwrap_or_default();
        let arguments =
            group(inside.get(1), Delimiter::Parenthesis).map(|group| flatten(group.stream()));
        match (&*name, target) {
            ("doc" | "deprecated" | "must_use" | "cfg_attr", Target::Lexer) => {
                self.header.attributes.push(stream)
            }
            ("doc", _) => attributes.docs.push(stream),
            ("cfg" | "cfg_attr", _) => match arguments
                .as_deref()
                .map(|list| split_list(list).collect::<Vec<_>>())
                .as_deref()
            {
                Some([condition]) if name == "cfg" => attributes.is_off |= !self.holds(condition),
                _ => self.report(
                    whole,
                    format!("malformed `{name}` attribute"),
                    "write `#[cfg(condition)]` or `#[cfg_attr(condition, attribute)]`",
                ),
            },
            ("allow", Target::Definition) => self.lint(whole, &inside, arguments, attributes),
            ("first_match", Target::Rule | Target::Definition | Target::Use | Target::Other) => {
                self.report(
                    whole,
                    "`#[first_match]` belongs on the lexer or on a mode",
                    "it says how rules compete, so move it above the lexer's name or before a mode",
                )
            }
            (_, Target::Use) if !["push", "pop", "goto"].contains(&&*name) => self.report(
                whole,
                "a `use` can only have `#[push]`, `#[pop]` or `#[goto]`",
                "move this attribute to the rules that it is meant for",
            ),
            (_, Target::Other | Target::Definition | Target::Mode) if name != "first_match" => self
                .report(
                    whole,
                    "only a rule or the whole lexer can have this attribute",
                    "move it to the rules that it is meant for",
                ),
            ("allow" | "expect" | "warn" | "deny" | "forbid", _) => {
                self.lint(whole, &inside, arguments, attributes)
            }
            ("push" | "pop" | "goto", Target::Lexer) => {
                self.report(
                    whole,
                    format!("`#[{name}]` belongs on a rule"),
                    "move it before the rule that changes the mode",
                );
            }
            ("after" | "not_after", Target::Lexer) => {
                self.report(
                    whole,
                    format!("`#[{name}]` belongs on a rule"),
                    "move it before each rule that needs it",
                );
            }
            ("clone_on_peek", Target::Rule) => {
                self.report(
                    whole,
                    "`#[clone_on_peek]` belongs on the lexer",
                    "all rules share one state, so move it above the lexer's name",
                );
            }
            ("max_states" | "engine" | "ignore_bom" | "verbatim", Target::Rule) => {
                self.report(
                    whole,
                    format!("`#[{name}]` belongs on the lexer"),
                    "all rules share one automaton, so move it above the lexer's name",
                );
            }
            _ => match OURS.iter().find(|(ours, _)| *ours == name) {
                Some((_, usage)) => {
                    let is_plain = inside.len() == 1 + usize::from(arguments.is_some());
                    if !is_plain
                        || self.ours(whole, &name, arguments.as_deref(), attributes).is_none()
                    {
                        self.report(
                            whole,
                            format!("malformed `{name}` attribute"),
                            format!("write {usage}"),
                        );
                    }
                }
                None => self.report(whole, format!("unknown attribute `{name}`"), suggest(&name)),
            },
        }
    }

    fn ours(
        &mut self,
        whole: &[TokenTree],
        name: &str,
        arguments: Option<&[TokenTree]>,
        attributes: &mut Attributes,
    ) -> Option<()> {
        let mut change = None;
        match (name, arguments) {
            ("push", Some(mode @ [_])) => change = Some(Change::Push(self.name(mode)?)),
            ("goto", Some(mode @ [_])) => change = Some(Change::Goto(self.name(mode)?)),
            ("pop", None) => change = Some(Change::Pop),
            ("after" | "not_after", Some(tokens @ [_, ..])) => {
                let (site, pattern) = (self.site(tokens), self.whole_pattern(tokens));
                attributes
                    .after
                    .extend(pattern.map(|pattern| (site, pattern, name == "not_after")));
            }
            ("first_match", None) => attributes.first_match = true,
            ("posix", None) => attributes.flags.posix = true,
            ("ignore_bom", None) => self.spec.ignores_bom = true,
            ("verbatim", None) => self.spec.verbatim = true,
            ("clone_on_peek", None) => self.header.clones_on_peek = true,
            ("read_ahead" | "no_read_ahead", None) => {
                let is_allowed = name == "read_ahead";
                if attributes.flags.read_ahead.replace(is_allowed) == Some(!is_allowed) {
                    let message = "`#[read_ahead]` and `#[no_read_ahead]` say opposite things";
                    self.report(whole, message, "remove one of them");
                }
            }
            ("ignore_case", None) => attributes.flags.case = Some(Folding::Unicode),
            ("ignore_case", Some([only])) if is_word(Some(only), "ascii") => {
                attributes.flags.case = Some(Folding::Ascii)
            }
            ("engine", Some([only])) if is_word(Some(only), "nfa") => {
                self.spec.engine = Engine::Nfa
            }
            ("max_states", Some([TokenTree::Literal(number)])) => {
                let syn::Lit::Int(number) = syn::Lit::new(number.clone()) else { return None };
                let states = number
                    .base10_parse()
                    .ok()
                    .filter(|states| (1..=limits::MOST_STATES).contains(states));
                self.spec.max_states = Some(states?);
            }
            _ => return None,
        }
        if change.is_some() && attributes.change.is_some() {
            let help =
                "for several changes, use a closure action: `|lex| { lex.pop(); lex.push(…); … }`";
            self.report(
                whole,
                "a rule can only have one of `#[push]`, `#[pop]` and `#[goto]`",
                help,
            );
        }
        attributes.change = attributes.change.take().or(change);
        Some(())
    }

    /// Takes our own lints out of the list, and passes the rest on.
    fn lint(
        &mut self,
        whole: &[TokenTree],
        inside: &[TokenTree],
        arguments: Option<Vec<TokenTree>>,
        attributes: &mut Attributes,
    ) {
        let Some(arguments) = arguments else {
            return self.report(
                whole,
                "expected a list of lints",
                "write `#[allow(unreachable_rule)]`",
            );
        };
        let (mut others, mut has_lint) = (TokenStream::new(), false);
        for lint in arguments.split_inclusive(|token| is_punct(Some(token), ',')) {
            let name = ident(lint.first()).map(ToString::to_string).unwrap_or_default();
            if name == "unreachable_rule" && is_word(inside.first(), "allow") {
                attributes.flags.allow_unreachable = true;
            } else if let Some(lint) = Lint::ALL
                .into_iter()
                .find(|it| it.name() == name && is_word(inside.first(), "allow"))
            {
                attributes.flags.allowed.insert(lint);
            } else if name == "lazy_branch" {
                // There is nothing to allow, but rustc would warn of an unknown lint.
            } else if name.starts_with("unreachable_rul") {
                self.report(
                    whole,
                    "malformed lint attribute",
                    "write `#[allow(unreachable_rule)]`",
                );
            } else {
                has_lint |= name != "reason";
                others.extend(lint.iter().cloned());
            }
        }
        if has_lint {
            let list = proc_macro2::Group::new(Delimiter::Parenthesis, others);
            attributes.lints.push([inside[0].clone(), list.into()].into_iter().collect());
        }
    }
}

fn suggest(name: &str) -> String {
    match (name, nearest(name, OURS.map(|(ours, _)| ours).into_iter().chain(["allow"]))) {
        ("derive", _) => "a lexer is always `Debug`, and is `Clone` when its state and token are".into(),
        ("priority", _) => "the longest match wins and then the first rule, so put the rules in order".into(),
        ("token" | "regex", _) => "a rule is written `\"text\" => Token::A,` or `r\"regex\" => Token::B,`".into(),
        ("skip", _) => "`skip` is an action: `r\"\\s+\" => skip,`".into(),
        ("ignore" | "case_insensitive", _) => "did you mean `ignore_case`?".into(),
        (_, Some(other)) => format!("did you mean `{other}`?"),
        (_, None) => "the attributes are `push`, `pop`, `goto`, `after`, `not_after`, `first_match`, `ignore_case`, `posix`, `read_ahead`, `no_read_ahead`, `allow`, `cfg`, `verbatim`, `ignore_bom`, `clone_on_peek`, `max_states` and `engine`".into(),
    }
}
