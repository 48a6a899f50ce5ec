//! After a lexical error: the rule that is one edit away.

use std::ops::Range;

use lexgen_core::grammar::ModeId;
use lexgen_core::syntax::Action;
use lexgen_dynamic::Compiled;
use lexgen_dynamic::approximate::{Approximate, Edits, Extent};
use lexgen_dynamic::found::Edit;
use lexgen_runtime::threads::SetId;

use super::excerpt::Excerpt;
use crate::graph::label;
use crate::terminal::quote;

/// Later errors mostly follow from these, and each suggestion takes a search.
const MOST: usize = 50;

/// Builds its matcher at the first error.
pub struct Suggester<'a> {
    compiled: &'a Compiled,
    matcher: Option<Approximate>,
    asked: usize,
}

impl<'a> Suggester<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        Self { compiled, matcher: None, asked: 0 }
    }

    /// The mistake may have begun with the `previous` token: `0xG1` can start with the number `0`.
    pub fn suggest(
        &mut self,
        excerpt: &Excerpt,
        mode: ModeId,
        previous: &Range<usize>,
        error: usize,
    ) -> Option<String> {
        self.asked += 1;
        let grammar = &self.compiled.grammar;
        if self.asked > MOST || grammar.sets.iter().any(|set| set.raw) {
            return None;
        }
        let matcher = self.matcher.get_or_insert_with(|| Approximate::new(grammar));
        let is_plain = |rule: &&lexgen_core::grammar::RuleId| {
            grammar.rules[rule.index()].context.positive().is_none()
        };
        let rules = grammar.modes[mode.index()].rules.iter().filter(is_plain);
        let starts: Vec<_> =
            rules.map(|&rule| (rule, matcher.nfa.tnfa.rules[rule.index()].start)).collect();

        let attempt = |start: usize| {
            let line = excerpt.rest_of_line(start).utf8_chunks().next()?.valid();
            let found = matcher.find(
                &starts,
                line,
                0,
                Edits::at_most(1),
                Extent::Anchored,
                &mut Default::default(),
            )?;
            let (text, edit, rule) =
                (&line[found.span.clone()], found.last_edit?, &grammar.rules[found.rule.index()]);
            let (Edit::Extra(at) | Edit::Missing(at, _) | Edit::Wrong(at, _)) = edit;
            // Any stray character is one edit from some token. That only helps once the token has begun.
            let has_begun =
                start + at > error || rule.action != Action::Skip && at + 1 < text.len();
            let wanted = |set: SetId| label(&matcher.alphabet, &matcher.nfa.tnfa.sets[set.index()]);
            let found_there = || quote(line[at..].chars().take(1).collect::<String>().as_bytes());
            let fix = match edit {
                Edit::Extra(_) => format!("without the {}", found_there()),
                Edit::Missing(_, set) if at == text.len() => {
                    format!("with {} at its end", wanted(set))
                }
                Edit::Missing(_, set) => {
                    format!("with {} before the {}", wanted(set), found_there())
                }
                Edit::Wrong(_, set) => {
                    format!("with {} in place of the {}", wanted(set), found_there())
                }
            };
            let help = format!(
                "{} is one edit from rule {}, {}: it would match {fix}",
                quote(text.as_bytes()),
                found.rule.0,
                rule.excerpt()
            );
            (has_begun && start + text.len() > error).then_some((start + text.len(), help))
        };
        let starts = (previous.end == error && previous.len() < 100)
            .then_some(previous.start)
            .into_iter()
            .chain([error]);
        starts.filter_map(attempt).max_by_key(|(end, _)| *end).map(|(_, help)| help)
    }
}
