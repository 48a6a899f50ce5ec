//! Which rules, modes and captures of two lexers count as the same.

use std::collections::HashMap;

use lexgen_core::diagnostic::shorten;
use lexgen_core::grammar::{Lexeme, ModeId, Rule, RuleId};
use lexgen_core::syntax::{Action, Change};
use lexgen_parse::{any_token, is_word, map_leaves};

use proc_macro2::{Ident, TokenStream, TokenTree};

use crate::spec::Lexer;

/// Each array has the old lexer's side, then the new one's.
pub struct Pairing<'a> {
    lexers: [&'a Lexer; 2],
    pub modes: Vec<[ModeId; 2]>,
    /// What cannot be compared.
    pub doubt: Option<String>,
    /// Whether one is an enum that derives `Logos` and the other a `lexer!`. Captures do not count then.
    pub is_port: bool,
    /// By rule. Rules with one number are paired, and do the same to the mode and the text.
    numbers: [Vec<usize>; 2],
}

impl<'a> Pairing<'a> {
    /// Modes go by name, and those that are left over by their order.
    pub fn new(lexers: [&'a Lexer; 2], by_action: bool) -> Self {
        let names = lexers.map(|lexer| {
            lexer.compiled.grammar.modes.iter().map(|mode| mode.name.as_str()).collect::<Vec<_>>()
        });
        let find = |side: usize, name: &str| names[side].iter().position(|other| *other == name);
        let alone = [0, 1].map(|side| {
            (0..names[side].len())
                .filter(|&mode| find(1 - side, names[side][mode]).is_none())
                .collect::<Vec<_>>()
        });
        let by_name =
            names[0].iter().enumerate().filter_map(|(old, name)| Some((old, find(1, name)?)));
        let by_order = alone[0].iter().copied().zip(alone[1].iter().copied());
        let modes: Vec<[ModeId; 2]> =
            by_name.chain(by_order).map(|(old, new)| [old, new].map(ModeId::new)).collect();
        let unpaired = (0..2).find_map(|side| {
            let name = names[side][*alone[side].get(alone[1 - side].len())?];
            Some(format!(
                "the shared modes agree, but only the {} lexer has mode {name}",
                ["old", "new"][side]
            ))
        });

        let enums: Vec<_> =
            lexers.iter().filter_map(|lexer| lexer.parsed.derived.as_ref()).collect();
        let is_port = enums.len() == 1;
        let action = |side: usize, index: usize| {
            let code = &lexers[side].parsed.actions[index];
            let skips = lexers[side].compiled.grammar.rules[index].action == Action::Skip;
            if !is_port {
                let handle = code.handle.as_ref().map(ToString::to_string);
                return (format!("{handle:?} {}", code.body), skips);
            }
            variant(&code.body, &enums[0].variants).map_or_else(
                || match skips || any_token(code.body.clone(), |it| is_word(it.first(), "continue"))
                {
                    true => ("skip".into(), true),
                    false => (code.body.to_string(), false),
                },
                |variant| (variant, skips),
            )
        };
        let mut known = HashMap::new();
        let numbers = [0, 1].map(|side| {
            let mode = |mode: ModeId| modes.iter().position(|pair| pair[side] == mode).ok_or(side);
            let number = |(index, rule): (usize, &Rule)| {
                let (text, skips) = action(side, index);
                let identity = if by_action { text } else { index.to_string() };
                let change = rule.change.map(|change| match change {
                    Change::Push(to) => (0, Some(mode(to))),
                    Change::Goto(to) => (1, Some(mode(to))),
                    Change::Pop => (2, None),
                });
                let count = known.len();
                *known
                    .entry((identity, change, skips, rule.action == Action::More))
                    .or_insert(count)
            };
            lexers[side].compiled.grammar.rules.iter().enumerate().map(number).collect::<Vec<_>>()
        });
        let unlike = (0..numbers[0].len().min(numbers[1].len()))
            .find(|&index| !by_action && action(0, index) != action(1, index));
        let mut pairing = Self { lexers, modes, doubt: unpaired, is_port, numbers };
        if let Some(index) = unlike {
            let [old, new] = [0, 1].map(|side| pairing.describe(side, RuleId::new(index)));
            pairing.doubt = Some(format!(
                "the same rules win, but their actions are not run, and those of rule {index} differ: `{old}` and `{new}`\n\
                 help: `--by-action` counts that as a difference, and finds an input that shows it"
            ));
        }
        pairing
    }

    pub fn are_paired(&self, rules: [RuleId; 2]) -> bool {
        self.numbers[0][rules[0].index()] == self.numbers[1][rules[1].index()]
    }

    /// Whether the rules are paired, and their tails are the same too.
    pub fn is_same_rule(&self, rules: [RuleId; 2]) -> bool {
        let [old, new] = [0, 1].map(|side| {
            let grammar = &self.lexers[side].compiled.grammar;
            super::tails::outline(grammar, &grammar.rules[rules[side].index()])
        });
        self.are_paired(rules) && old == new
    }

    /// Captures go by name, and one that a rule does not have counts as unset.
    pub fn is_same(&self, results: [Option<&Lexeme>; 2]) -> bool {
        let view = |side: usize| {
            let Lexeme { rule, span, captures } = results[side]?;
            let names = rule.map_or(&[][..], |rule| {
                &self.lexers[side].compiled.grammar.rules[rule.index()].captures
            });
            let mut captures: Vec<_> = captures
                .iter()
                .filter(|_| !self.is_port)
                .map(|(capture, span)| (&names[*capture].label.name, span))
                .collect();
            captures.sort_by_key(|(name, _)| *name);
            Some((rule.map(|rule| self.numbers[side][rule.index()]), span, captures))
        };
        view(0) == view(1)
    }

    /// A rule's mode attribute and action, as written.
    pub fn describe(&self, side: usize, rule: RuleId) -> String {
        let parsed = &self.lexers[side].parsed;
        let attribute = match &parsed.spec.rules[rule.index()].change {
            Some(Change::Push(mode)) => format!("#[push({})] ", mode.text),
            Some(Change::Goto(mode)) => format!("#[goto({})] ", mode.text),
            Some(Change::Pop) => "#[pop] ".into(),
            None => String::new(),
        };
        format!(
            "{attribute}=> {}",
            shorten(&parsed.actions[rule.index()].body.to_string().replace(" :: ", "::"), 40)
        )
    }
}

/// Those of `variants` that an action names. In a path only the last word counts, since a variant can
/// have the name of a type, as `String` does.
fn variant(action: &TokenStream, variants: &[Ident]) -> Option<String> {
    let mut named: Vec<String> = Vec::new();
    let mut last_was_named = false;
    map_leaves(action.clone(), None, &mut |_, token| {
        match &token {
            TokenTree::Ident(word) if variants.contains(word) => named.push(word.to_string()),
            TokenTree::Punct(colon) if colon.as_char() == ':' && last_was_named => {
                drop(named.pop())
            }
            _ => {}
        }
        last_was_named = matches!(&token, TokenTree::Ident(word) if variants.contains(word));
        token
    });
    named.dedup();
    (!named.is_empty()).then(|| named.join(" or "))
}
