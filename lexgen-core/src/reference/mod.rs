//! The executable definition of what a lexer does. It is slow, and it shares nothing with the
//! automata but the parsed patterns.

mod derivative;
mod posix;
mod symbols;

use std::ops::Range;

use derivative::{Event, Item, Matcher};
use lexgen_runtime::lexer::DEPTH_LIMIT;

use crate::grammar::{Grammar, Lexeme, ModeId, Pattern, Rule, RuleId, SymbolsId};
use crate::syntax::{Action, Change, Context};

/// How one rule matches at one position.
struct Attempt {
    /// With a positive context: what counts toward the longest match.
    length: usize,
    end: usize,
    events: Vec<(Event, usize)>,
}

/// The items that lexing `input` gives, if actions do no more than name their rule.
pub fn lex<'a>(grammar: &'a Grammar, input: &'a [u8]) -> impl Iterator<Item = Lexeme> + 'a {
    lex_from(grammar, ModeId(0), input, 0)
}

/// Like [`lex`], from another mode and position.
pub fn lex_from<'a>(
    grammar: &'a Grammar,
    mode: ModeId,
    input: &'a [u8],
    mut position: usize,
) -> impl Iterator<Item = Lexeme> + 'a {
    let (mut kept, mut modes, mut ended) = (None, vec![mode], false);
    let error = |span| Some(Lexeme { rule: None, span, captures: Vec::new() });
    std::iter::from_fn(move || {
        while !ended {
            let (start, mode) = (position, modes[modes.len() - 1]);
            ended = start == input.len();
            let mut lexeme = match (ended, grammar.modes[mode.index()].eof) {
                (true, None) => return kept.and_then(|kept| error(kept..start)),
                (true, rule) => Lexeme { rule, span: start..start, captures: Vec::new() },
                (false, _) => token(grammar, mode, input, start),
            };
            position = lexeme.span.end;
            let Some(rule) = lexeme.rule.map(|rule| &grammar.rules[rule.index()]) else {
                return Some(lexeme);
            };
            lexeme.span.start = kept.take().filter(|_| !ended).unwrap_or(start);
            match rule.change {
                Some(Change::Push(mode)) if modes.len() < DEPTH_LIMIT => modes.push(mode),
                Some(Change::Pop) if modes.len() > 1 => drop(modes.pop()),
                Some(Change::Goto(mode)) => *modes.last_mut()? = mode,
                Some(_) => return error(lexeme.span),
                None => {}
            }
            match rule.action {
                Action::Skip => {}
                Action::More => kept = Some(lexeme.span.start),
                Action::Expression | Action::Closure => return Some(lexeme),
            }
        }
        None
    })
}

/// The longest match wins, and then the first rule. Without one, the error spans one symbol.
pub fn token(grammar: &Grammar, mode: ModeId, input: &[u8], start: usize) -> Lexeme {
    let mut best: Option<(RuleId, Attempt)> = None;
    for &id in &grammar.modes[mode.index()].rules {
        let rule = &grammar.rules[id.index()];
        if first_symbol(&rule.head)
            .is_some_and(|set| symbols::read(&grammar.sets[set.index()], input, start).is_none())
        {
            continue;
        }
        let attempt = attempt(rule, &Matcher { grammar, rule, input }, start);
        if let Some(attempt) =
            attempt.filter(|it| best.as_ref().is_none_or(|(_, best)| it.length > best.length))
        {
            best = Some((id, attempt));
        }
    }
    let Some((id, Attempt { length, end, mut events })) = best else {
        let width =
            symbols::character_at(input, start).filter(|_| grammar.utf8).map_or(1, char::len_utf8);
        return Lexeme { rule: None, span: start..start + width, captures: Vec::new() };
    };
    let rule = &grammar.rules[id.index()];
    if rule.posix && !rule.captures.is_empty() {
        let matcher = Matcher { grammar, rule, input };
        events.clear();
        posix::parse(&matcher, &rule.head, start..end, &mut events);
        if let Some(context) = rule.context.positive() {
            posix::parse(&matcher, context, end..start + length, &mut events);
        }
    }
    Lexeme { rule: Some(id), span: start..end, captures: bindings(rule, &events) }
}

/// What every match plainly starts with. It only spares trying each keyword at each token.
fn first_symbol(pattern: &Pattern) -> Option<SymbolsId> {
    match pattern {
        Pattern::Symbol(set) => Some(*set),
        Pattern::Sequence(parts) => first_symbol(parts.first()?),
        _ => None,
    }
}

fn attempt<'a>(rule: &'a Rule, matcher: &Matcher<'a>, start: usize) -> Option<Attempt> {
    if rule.lazy {
        let context = rule.context.positive().map(Item::Match);
        let term =
            context.into_iter().chain([Item::Mark(Event::Cut), Item::Match(&rule.head)]).collect();
        let matches = matcher.matches(term, start, true);
        let (stop, path) = *matches.ends.last()?;
        let events = matches.events(path);
        let end = events.iter().find(|(event, _)| *event == Event::Cut)?.1;
        return Some(Attempt { length: stop - start, end, events });
    }
    let all = |pattern: &'a Pattern, from| matcher.matches(vec![Item::Match(pattern)], from, false);
    let heads = all(&rule.head, start);
    let mut ends = heads.ends.iter();
    let (stop, &(end, path), context) = match &rule.context {
        Context::Any => ends.next_back().map(|head| (head.0, head, Vec::new()))?,
        Context::Negative(guard) => ends
            .rfind(|head| all(guard, head.0).ends.is_empty())
            .map(|head| (head.0, head, Vec::new()))?,
        Context::Positive(context) => {
            let with_context = |head: &'_ (usize, usize)| {
                let tails = all(context, head.0);
                tails.ends.last().map(|&(stop, path)| (stop, tails.events(path)))
            };
            // Of equal lengths this takes the last, which has the longest head.
            ends.filter_map(|head| with_context(head).map(|(stop, events)| (stop, head, events)))
                .max_by_key(|it| it.0)?
        }
    };
    Some(Attempt { length: stop - start, end, events: [heads.events(path), context].concat() })
}

/// A capture keeps its last value, and a `name[]` all of them.
fn bindings(rule: &Rule, events: &[(Event, usize)]) -> Vec<(usize, Range<usize>)> {
    let mut spans: Vec<Vec<Range<usize>>> = vec![Vec::new(); rule.captures.len()];
    for &(event, position) in events {
        match event {
            Event::Open(capture) | Event::Clear(capture)
                if !rule.captures[capture].label.history =>
            {
                spans[capture].clear()
            }
            _ => {}
        }
        match event {
            Event::Open(capture) => spans[capture].push(position..position),
            Event::Close(capture) => {
                spans[capture].iter_mut().rev().take(1).for_each(|span| span.end = position)
            }
            Event::Clear(_) | Event::Cut => {}
        }
    }
    spans
        .into_iter()
        .enumerate()
        .flat_map(|(capture, spans)| spans.into_iter().map(move |span| (capture, span)))
        .collect()
}
