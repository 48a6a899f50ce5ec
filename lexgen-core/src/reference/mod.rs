//! The executable definition of what a lexer does. It is slow, and it shares nothing with the
//! automata but the parsed patterns.

mod derivative;
mod modes;
mod posix;
mod symbols;

use std::ops::Range;

use derivative::{Event, Item, Matcher};
use lexgen_tables::LINE_END;
pub use modes::Modes;

use crate::grammar::{Grammar, Lexeme, ModeId, Pattern, Rule, RuleId, SymbolsId};
use crate::syntax::{Action, Context, Extent};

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
    let mut mark = None;
    if position == 0 {
        position = grammar.first_position(input);
        mark = Some(position).filter(|_| grammar.spans_bom);
    }
    let (mut kept, mut modes, mut ended) = (None, Modes::new(grammar.most_stalls(), mode), false);
    let error = |span| Some(Lexeme { rule: None, span, captures: Vec::new() });
    let items = std::iter::from_fn(move || {
        while !ended {
            let (start, mode) = (position, modes.present());
            ended = start == input.len();
            let mut lexeme = match (ended, grammar.modes[mode.index()].eof) {
                (true, None) => {
                    return kept.filter(|&kept| kept < start).and_then(|kept| error(kept..start));
                }
                (true, rule) => Lexeme { rule, span: start..start, captures: Vec::new() },
                (false, _) => head(grammar, mode, input, start),
            };
            let has_tail = add_tail(grammar, &mut lexeme, input);
            position = lexeme.span.end;
            let rule = lexeme.rule.map(|rule| &grammar.rules[rule.index()]);
            let is_stall = position == start && !ended;
            let is_fine = modes.follow(rule.filter(|_| has_tail), is_stall && has_tail) && has_tail;
            let Some(rule) = rule else { return Some(lexeme) };
            lexeme.span.start = kept.take().filter(|_| !ended).unwrap_or(start);
            if !is_fine {
                position += if is_stall { symbol_width(grammar, input, start) } else { 0 };
                return error(lexeme.span.start..position);
            }
            match rule.action {
                Action::Skip => {}
                Action::More => kept = Some(lexeme.span.start),
                Action::Expression | Action::Closure => return Some(lexeme),
            }
        }
        None
    });
    items.map(move |mut item| {
        if mark.take_if(|end| *end == item.span.start).is_some() {
            item.span.start = 0;
        }
        item
    })
}

fn symbol_width(grammar: &Grammar, input: &[u8], position: usize) -> usize {
    symbols::character_at(input, position).filter(|_| grammar.utf8).map_or(1, char::len_utf8)
}

/// The token at `start`, or the error.
pub fn token(grammar: &Grammar, mode: ModeId, input: &[u8], start: usize) -> Lexeme {
    let mut lexeme = head(grammar, mode, input, start);
    if add_tail(grammar, &mut lexeme, input) {
        lexeme
    } else {
        Lexeme { rule: None, captures: Vec::new(), ..lexeme }
    }
}

/// Carries a match on through its rule's tail. If it cannot, it gives `false` and leaves the span of the error.
fn add_tail(grammar: &Grammar, Lexeme { rule, span, captures }: &mut Lexeme, input: &[u8]) -> bool {
    let rule = rule.map(|rule| &grammar.rules[rule.index()]);
    let Some((rule, tail)) = rule.zip(rule.and_then(|rule| rule.tail.as_ref())) else {
        return true;
    };
    let text = |capture: usize| {
        captures.iter().rfind(|it| it.0 == capture).map_or(&[][..], |it| &input[it.1.clone()])
    };
    let (start, rest) = (span.end, &input[span.end..]);
    let sizes = match &tail.extent {
        Extent::Take(size) => {
            let Some(size) = size.evaluate(text) else { return false };
            if grammar.utf8 && rest.get(size).is_some_and(|byte| (0x80..0xC0).contains(byte)) {
                return false;
            }
            (size <= rest.len()).then_some((size, 0))
        }
        Extent::Until(pieces) => {
            let closer: Vec<u8> =
                pieces.iter().flat_map(|piece| piece.text(text)).copied().collect();
            let middle =
                |from: usize| Some(from + closer_length(&closer, &input[from..], grammar)?);
            let end = |from: usize| {
                let Some([before, after]) = &rule.closer else { return middle(from) };
                let matcher = Matcher::new(grammar, rule, input, false);
                let ends =
                    |term, from| matcher.matches(term, from, false).ends.into_iter().map(|it| it.0);
                let middles = ends(vec![Item::Match(before)], from).filter_map(middle);
                middles
                    .flat_map(|from| {
                        ends(vec![Item::Whole(&Context::Any), Item::Match(after)], from)
                    })
                    .max()
            };
            let is_start = |&from: &usize| {
                !grammar.utf8 || input.get(from).is_none_or(|byte| !(0x80..0xC0).contains(byte))
            };
            (start..=input.len())
                .filter(is_start)
                .find_map(|from| Some((from - start, end(from)? - from)))
        }
    };
    span.end = sizes.map_or(input.len(), |(size, closer)| start + size + closer);
    captures.extend(tail.capture.zip(sizes.map(|(size, _)| start..start + size)));
    sizes.is_some()
}

/// How many bytes `closer` matches at the start of `text`.
fn closer_length(closer: &[u8], text: &[u8], grammar: &Grammar) -> Option<usize> {
    closer.iter().try_fold(0, |length, &byte| match &text[length..] {
        [b'\r', b'\n', ..] if grammar.utf8 && byte == LINE_END => Some(length + 2),
        [b'\r' | b'\n', ..] if grammar.utf8 && byte == LINE_END => Some(length + 1),
        rest => rest.starts_with(&[byte]).then_some(length + 1),
    })
}

/// The match at `start`, without any tail. Where only the rule `_` is left, that takes all up to the next match of
/// another. Without it, the error spans one symbol.
pub fn head(grammar: &Grammar, mode: ModeId, input: &[u8], start: usize) -> Lexeme {
    longest(grammar, mode, input, start).unwrap_or_else(|| {
        let (rule, mut end) =
            (grammar.modes[mode.index()].fallback, start + symbol_width(grammar, input, start));
        while rule.is_some() && end < input.len() && longest(grammar, mode, input, end).is_none() {
            end += symbol_width(grammar, input, end);
        }
        let captures = rule.iter().flat_map(|rule| &grammar.rules[rule.index()].captures);
        Lexeme { rule, span: start..end, captures: captures.map(|_| (0, start..end)).collect() }
    })
}

/// The longest match wins, and then the first rule. Under `#[first_match]`, only the second counts.
fn longest(grammar: &Grammar, mode: ModeId, input: &[u8], start: usize) -> Option<Lexeme> {
    let mut best: Vec<(RuleId, Attempt)> = Vec::new();
    let mode = &grammar.modes[mode.index()];
    for &id in &mode.rules {
        let rule = &grammar.rules[id.index()];
        if mode.first_match && !best.is_empty() {
            break;
        }
        if first_symbol(&rule.head)
            .is_some_and(|set| symbols::read(&grammar.sets[set.index()], input, start).is_none())
        {
            continue;
        }
        let takes_first = mode.first_match || grammar.search && rule.lazy;
        let attempt =
            attempt(rule, &Matcher::new(grammar, rule, input, takes_first), start, takes_first);
        best.extend(attempt.map(|attempt| (id, attempt)));
    }
    let most = best.iter().map(|it| it.1.length).max()?;
    best.retain(|it| it.1.length == most);
    let yields = |it: &(RuleId, Attempt)| it.1.events.iter().any(|it| it.0 == Event::Return);
    if best.iter().any(|it| grammar.rules[it.0.index()].writes_return && !yields(it)) {
        best.retain(|it| !yields(it));
    }
    let (id, Attempt { length, end, mut events }) = best.swap_remove(0);
    let rule = &grammar.rules[id.index()];
    if rule.posix && !rule.captures.is_empty() {
        let matcher = Matcher::new(grammar, rule, input, false);
        events.clear();
        posix::parse(&matcher, &rule.head, start..end, &mut events);
        if let Some(context) = rule.context.positive() {
            posix::parse(&matcher, context, end..start + length, &mut events);
        }
    }
    Some(Lexeme { rule: Some(id), span: start..end, captures: bindings(rule, &events) })
}

/// What every match plainly starts with. It only spares trying each keyword at each token.
fn first_symbol(pattern: &Pattern) -> Option<SymbolsId> {
    match pattern {
        Pattern::Symbol(set) => Some(*set),
        Pattern::Sequence(parts) => first_symbol(parts.first()?),
        _ => None,
    }
}

fn attempt<'a>(
    rule: &'a Rule,
    matcher: &Matcher<'a>,
    start: usize,
    takes_first: bool,
) -> Option<Attempt> {
    if takes_first {
        let context = Item::of_context(&rule.context);
        let term =
            context.into_iter().chain([Item::Mark(Event::Cut), Item::Match(&rule.head)]).collect();
        let matches = matcher.matches(term, start, true);
        let (stop, path) = *matches.ends.last()?;
        let events = matches.events(path);
        let end = events.iter().find(|(event, _)| *event == Event::Cut)?.1;
        return Some(Attempt { length: stop - start, end, events });
    }
    let all = |pattern: &'a Pattern, from| matcher.matches(vec![Item::Match(pattern)], from, false);
    let heads =
        matcher.matches(vec![Item::Whole(&rule.context), Item::Match(&rule.head)], start, false);
    let mut ends = heads.ends.iter();
    let (stop, &(end, path), context) = match &rule.context {
        Context::Any => ends.next_back().map(|head| (head.0, head, Vec::new()))?,
        Context::Negative(guard) => ends
            .rfind(|head| all(guard, head.0).ends.is_empty())
            .map(|head| (head.0, head, Vec::new()))?,
        Context::Positive(context) => {
            let with_context = |head: &'_ (usize, usize)| {
                let tails = matcher.matches(
                    vec![Item::Whole(&Context::Any), Item::Match(context)],
                    head.0,
                    false,
                );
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
            Event::Clear(_) | Event::Cut | Event::Return => {}
        }
    }
    spans
        .into_iter()
        .enumerate()
        .flat_map(|(capture, spans)| spans.into_iter().map(move |span| (capture, span)))
        .collect()
}
