//! Makes a rule that is written for LF match CRLF and a lone CR too.
//!
//! Before: patterns as they are written. After: `.` and `[^\n]` have no CR, each `\n` is a choice of the
//! three line ends, and `(?m:^)` and `(?m:$)` know all three. Text without a CR matches as it did.

use super::sets::{Listed, Sets};
use super::{Grammar, Look, Pattern, Product, Rule, Symbols, SymbolsId};
use crate::diagnostic::Site;
use crate::syntax::Context;

const LINE_FEED: u32 = b'\n' as u32;
const RETURN: u32 = b'\r' as u32;

impl Symbols {
    /// Whether it has a CR because it says so.
    fn writes_return(&self) -> bool {
        self.listed.carriage_return && self.contains(RETURN)
    }

    /// Whether it is the CR with which a `\n` may start. No other set that is left has only a CR, and does not list it.
    pub fn starts_line_end(&self) -> bool {
        !self.listed.carriage_return && self.ranges == [(RETURN, RETURN)]
    }
}

/// Rewrites the patterns of one rule.
pub(super) struct LineEnds<'a> {
    sets: &'a mut Sets,
    site: Site,
    /// Whether a `\n` or a closer must be kept from starting inside a CRLF. Without a look-behind, one that could
    /// start there has matched at the CR.
    looks_behind: bool,
}

impl<'a> LineEnds<'a> {
    pub(super) fn new<'p>(
        sets: &'a mut Sets,
        site: Site,
        patterns: impl Iterator<Item = &'p Pattern> + Clone,
    ) -> Self {
        let has = |test: &dyn Fn(&Pattern) -> bool| patterns.clone().any(|it| it.has(test));
        let looks_behind = has(&|it| matches!(it, Pattern::Around(around) if around.behind))
            && !has(&|it| matches!(it, Pattern::Symbol(_)) && needs_return(it, &sets.all));
        Self { sets, site, looks_behind }
    }

    pub(super) fn closer(&mut self, sides: &mut [Pattern; 2]) {
        sides.iter_mut().for_each(|side| _ = self.rewrite(side, false));
        self.keep_outside_crlf(&mut sides[0]);
    }

    fn keep_outside_crlf(&self, pattern: &mut Pattern) {
        if !self.looks_behind {
            return;
        }
        let look = |look| Pattern::Look(look, self.site.into());
        let without = |left, right| {
            Pattern::Product(Box::new(Product { left, right, negated: true, site: self.site }))
        };
        let outside =
            without(Pattern::Sequence(Vec::new()), without(look(Look::EndLF), look(Look::EndCRLF)));
        *pattern = Pattern::Sequence(vec![
            outside,
            std::mem::replace(pattern, Pattern::Choice(Vec::new())),
        ]);
    }

    pub(super) fn rule(&mut self, head: &mut Pattern, context: &mut Context<Pattern>) {
        let is_after_return = self.rewrite(head, false);
        if let Context::Positive(context) | Context::Negative(context) = context {
            self.rewrite(context, is_after_return);
        }
    }

    /// Tells whether what comes next stands right after a written `\r`.
    fn rewrite(&mut self, pattern: &mut Pattern, is_after_return: bool) -> bool {
        match pattern {
            Pattern::Symbol(set) => {
                let writes_return = self.sets.all[set.index()].writes_return();
                if self.settle(set) && !is_after_return {
                    *pattern = Pattern::Choice(vec![Pattern::Symbol(*set), self.other_line_ends()]);
                    self.keep_outside_crlf(pattern);
                }
                writes_return
            }
            Pattern::Look(look, _) => {
                *look = match *look {
                    Look::StartLF => Look::StartCRLF,
                    Look::EndLF => Look::EndCRLF,
                    other => other,
                };
                is_after_return
            }
            Pattern::Sequence(parts) => {
                parts.iter_mut().fold(is_after_return, |after, part| self.rewrite(part, after))
            }
            Pattern::Choice(branches) => {
                let (mut any, mut all) = (false, true);
                for branch in branches {
                    let ends_in_return = self.rewrite(branch, is_after_return);
                    any |= ends_in_return;
                    all &= ends_in_return || branch.is_always_empty();
                }
                any && all
            }
            Pattern::Repeat(repeat) => self.rewrite(&mut repeat.body, is_after_return),
            Pattern::Capture(capture) => self.rewrite(&mut capture.1, is_after_return),
            Pattern::Atomic(body) | Pattern::Part(body) => self.rewrite(body, is_after_return),
            Pattern::Around(around) => {
                let ends_in_return =
                    self.rewrite(&mut around.body, is_after_return && !around.behind);
                is_after_return
                    || around.behind && ends_in_return && needs_return(&around.body, &self.sets.all)
            }
            Pattern::Shortest(body) => {
                let ends_in_return = self.rewrite(body, false);
                if let Pattern::Sequence(text_and_closer) = &mut **body {
                    text_and_closer.iter_mut().skip(1).for_each(|it| self.keep_outside_crlf(it));
                }
                ends_in_return
            }
            Pattern::Product(product) => {
                let ends_in_return = self.rewrite(&mut product.left, is_after_return);
                // `any - "\n"` is a class, and must not have the CR of a CRLF.
                match product.negated && is_class(&product.left) && is_class(&product.right) {
                    true => self.class(&mut product.right),
                    false => _ = self.rewrite(&mut product.right, is_after_return),
                }
                ends_in_return
            }
        }
    }

    /// For a pattern of one character, where a `\n` is LF or CR.
    fn class(&mut self, pattern: &mut Pattern) {
        pattern.rewrite(&mut |part| {
            if let Pattern::Symbol(set) = part {
                if self.settle(set) {
                    *set = self.sets.add(self.sets.all[set.index()].with(RETURN, true));
                }
            }
        });
    }

    /// Takes the CR out of a set that has no LF. Tells whether it has the LF without the CR.
    fn settle(&mut self, set: &mut SymbolsId) -> bool {
        let symbols = &self.sets.all[set.index()];
        match (symbols.contains(LINE_FEED), symbols.contains(RETURN)) {
            _ if symbols.listed.carriage_return => false,
            (false, true) => {
                *set = self.sets.add(symbols.with(RETURN, false));
                false
            }
            (has_line_feed, has_return) => has_line_feed && !has_return,
        }
    }

    /// CRLF, or a CR that no LF follows.
    fn other_line_ends(&mut self) -> Pattern {
        let symbols = Symbols { ranges: vec![(RETURN, RETURN)], raw: false, listed: Listed::NONE };
        let line_feed = Pattern::Symbol(self.sets.character('\n', None));
        let rest =
            Pattern::Choice(vec![line_feed, Pattern::Look(Look::StartCRLF, self.site.into())]);
        Pattern::Sequence(vec![Pattern::Symbol(self.sets.add(symbols)), rest])
    }
}

fn is_class(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Symbol(_) => true,
        Pattern::Sequence(parts) => {
            let mut reading = parts.iter().filter(|part| !part.is_always_empty());
            reading.next().is_some_and(is_class) && reading.next().is_none()
        }
        Pattern::Choice(branches) => branches.iter().all(is_class),
        Pattern::Product(product) => is_class(&product.left),
        _ => false,
    }
}

/// Lets a rule that writes `\r` go before an earlier one that would only take that CR as a line end.
pub(super) fn rank(grammar: &mut Grammar) {
    let Grammar { sets, rules, modes, .. } = grammar;
    if !sets.iter().any(Symbols::writes_return) {
        return;
    }
    let has = |rule: &Rule, test: fn(&Symbols) -> bool| {
        let is_it =
            |part: &Pattern| matches!(part, Pattern::Symbol(set) if test(&sets[set.index()]));
        [&rule.head].into_iter().chain(rule.context.positive()).any(|pattern| pattern.has(is_it))
    };
    let has_line_end: Vec<bool> =
        rules.iter().map(|it| has(it, Symbols::starts_line_end)).collect();
    rules.iter_mut().for_each(|rule| rule.writes_return = has(rule, Symbols::writes_return));
    for mode in modes {
        let Some(first) = mode.rules.iter().position(|it| has_line_end[it.index()]) else {
            continue;
        };
        let later = &mut mode.rules[first..];
        if mode.first_match {
            // There are no ties here. But a rule that needs a CR can move up without changing any other text.
            let (sooner, others): (Vec<_>, Vec<_>) =
                later.iter().copied().partition(|it| needs_return(&rules[it.index()].head, sets));
            later.copy_from_slice(&[sooner, others].concat());
        } else if let Some(last) = later.iter().rposition(|it| rules[it.index()].writes_return) {
            later[..last]
                .iter()
                .for_each(|it| rules[it.index()].yields_return |= has_line_end[it.index()]);
        }
    }
}

/// Whether each match has a written `\r`.
fn needs_return(pattern: &Pattern, sets: &[Symbols]) -> bool {
    let mut parts = pattern.children().iter().map(|part| needs_return(part, sets));
    match pattern {
        Pattern::Symbol(set) => {
            sets[set.index()].writes_return() && sets[set.index()].ranges == [(RETURN, RETURN)]
        }
        Pattern::Choice(_) => parts.all(|it| it),
        Pattern::Repeat(repeat) if repeat.min == 0 => false,
        _ => parts.any(|it| it),
    }
}
