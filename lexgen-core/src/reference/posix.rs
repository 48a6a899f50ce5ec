//! The POSIX policy (Sulzmann and Lu, figure 2): from left to right, each part takes the longest
//! text after which the rest still matches.

use std::ops::Range;

use super::derivative::{Event, Item, Matcher, Term};
use crate::grammar::Pattern;

/// Appends the events of the POSIX parse of `span`, which `pattern` matches.
pub(super) fn parse<'a>(
    matcher: &Matcher<'a>,
    pattern: &'a Pattern,
    span: Range<usize>,
    events: &mut Vec<(Event, usize)>,
) {
    let fits = |term: Term<'a>, from| {
        matcher.matches(term, from, false).ends.iter().any(|it| it.0 == span.end)
    };
    let longest = |part: &'a Pattern, rest: Term<'a>, from| {
        let ends = matcher.matches(vec![Item::Match(part)], from, false).ends;
        ends.into_iter().map(|it| it.0).rfind(|&end| end <= span.end && fits(rest.clone(), end))
    };
    let mut position = span.start;
    match pattern {
        Pattern::Symbol(_) | Pattern::Look(..) | Pattern::Shortest(_) | Pattern::Around(_) => {}
        Pattern::Part(body) => parse(matcher, body, span, events),
        Pattern::Atomic(_) => {
            let only = matcher.matches(vec![Item::Match(pattern)], span.start, false);
            events.extend(only.ends.iter().flat_map(|&(_, path)| only.events(path)));
        }
        Pattern::Product(product) => parse(matcher, &product.left, span, events),
        Pattern::Capture(captured) => {
            let capture = matcher.rule.capture(&captured.0);
            events.push((Event::Open(capture), span.start));
            parse(matcher, &captured.1, span.clone(), events);
            events.push((Event::Close(capture), span.end));
        }
        Pattern::Choice(branches) => {
            if let Some(branch) = branches.iter().find(|it| fits(vec![Item::Match(it)], span.start))
            {
                parse(matcher, branch, span, events);
            }
        }
        Pattern::Sequence(parts) => {
            for (index, part) in parts.iter().enumerate() {
                let rest = parts[index + 1..].iter().rev().map(Item::Match).collect();
                let Some(end) = longest(part, rest, position) else { return };
                parse(matcher, part, position..end, events);
                position = end;
            }
        }
        Pattern::Repeat(repeat) => {
            // An iteration is empty only if it is required, or if there would be none otherwise.
            for done in 0..repeat.max.unwrap_or(u32::MAX) {
                let may_be_empty = done < repeat.min.max(1);
                let end = longest(&repeat.body, vec![Item::Again(repeat, done + 1)], position);
                let Some(end) = end.filter(|&end| end > position || may_be_empty) else { return };
                repeat.body.walk(&mut |part| {
                    if let Pattern::Capture(captured) = part {
                        events.push((Event::Clear(matcher.rule.capture(&captured.0)), position));
                    }
                });
                parse(matcher, &repeat.body, position..end, events);
                position = end;
            }
        }
    }
}
