//! Fixed-distance tags: which ends of captures need a tag at all.
//!
//! Ends that always lie the same number of bytes apart share one. If the start or the end of the
//! token is among them they need none. Only ends in the same branch and the same iteration can
//! share, since one must be set whenever the other is.

use lexgen_threads::TagId;

use crate::grammar::{Grammar, Pattern, Rule, Width};
use crate::syntax::Change;

/// A position that is known after a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// The start of the match.
    Start,
    /// The end of the token.
    End,
    Tag(TagId),
}

/// So many bytes after an anchor, and unset if that is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub anchor: Anchor,
    pub distance: isize,
}

/// Where a capture is found after a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Span([Position; 2]),
    /// The tag's history has the start and the end of each iteration in turn.
    History(TagId),
    /// It is the text of the rule's tail.
    Tail,
}

/// A rule's tags, and how its captures follow from them.
#[derive(Clone, Debug)]
pub struct Layout {
    /// By capture. In a search, the whole match comes last.
    pub places: Vec<Place>,
    /// By capture: the tags that its two ends set.
    pub(super) sets: Vec<[Option<TagId>; 2]>,
    /// [`TagId::END`] counts.
    pub(super) tags: u16,
    /// The context's length, if it is fixed.
    pub(super) end_distance: Option<u16>,
}

/// A point in a pattern: an anchor, or the start (0) or the end (1) of a capture.
#[derive(Clone, Copy)]
enum Marker {
    Anchor(Anchor),
    End { capture: usize, side: usize },
}

/// Markers at known distances from one another, and how far the run has got.
#[derive(Default)]
struct Run {
    markers: Vec<(Marker, usize)>,
    length: usize,
}

/// Makes one rule's layout.
struct Planner<'a> {
    grammar: &'a Grammar,
    rule: &'a Rule,
    fix: bool,
    layout: Layout,
}

/// With `fix` off, every end gets a tag.
pub(super) fn plan(grammar: &Grammar, rule: &Rule, fix: bool) -> Layout {
    let end_distance = match rule.context.positive().map(|context| context.width(&grammar.sets)) {
        None => Some(0),
        Some(Width::Fixed(width)) if fix => u16::try_from(width).ok(),
        Some(_) => None,
    };
    let count = rule.captures.len() + usize::from(grammar.search);
    let unplaced = Place::Span([Position { anchor: Anchor::Start, distance: 0 }; 2]);
    let mut layout = Layout {
        places: vec![unplaced; count],
        sets: vec![[None; 2]; count],
        tags: 1,
        end_distance,
    };
    if rule.fallback {
        layout.places.fill(Place::WHOLE_TOKEN);
    }
    if count == 0 || rule.fallback {
        return layout;
    }
    let mut planner = Planner { grammar, rule, fix, layout };
    for (index, capture) in rule.captures.iter().enumerate() {
        if rule.tail.as_ref().is_some_and(|tail| tail.capture == Some(index)) {
            planner.layout.places[index] = Place::Tail;
        } else if capture.label.history {
            let tag = planner.new_tag();
            (planner.layout.places[index], planner.layout.sets[index]) =
                (Place::History(tag), [Some(tag); 2]);
        } else if !planner.is_fixable(index) {
            planner.give_tag(index, 0);
            planner.give_tag(index, 1);
        }
    }

    let mut run = Run::default();
    let whole = |side| Marker::End { capture: rule.captures.len(), side };
    run.mark(if grammar.search { whole(0) } else { Marker::Anchor(Anchor::Start) });
    planner.visit(&rule.head, &mut run);
    run.mark(Marker::Anchor(Anchor::End));
    if grammar.search {
        run.mark(whole(1));
    }
    if let Some(context) = rule.context.positive() {
        planner.visit(context, &mut run);
    }
    planner.finish(&mut run);
    planner.layout
}

impl Layout {
    /// Whether any capture needs a tag.
    pub fn has_tags(&self) -> bool {
        self.tags > 1
    }

    /// Whether the token of its `rule` is made from its text alone, with at most a `#[goto]` besides: see [`Outcome::ACTS`](lexgen_tables::Outcome::ACTS).
    pub fn is_plain(&self, rule: &Rule) -> bool {
        rule.is_plain
            && rule.has_pattern()
            && rule
                .change
                .is_none_or(|it| matches!(it, Change::Goto(_)) && !rule.head.can_be_empty())
            && rule.captures.iter().all(|capture| capture.certain)
            && self.places.iter().all(|&place| place == Place::WHOLE_TOKEN)
    }
}

impl Place {
    /// All of the token.
    pub const WHOLE_TOKEN: Self = Self::Span([
        Position { anchor: Anchor::Start, distance: 0 },
        Position { anchor: Anchor::End, distance: 0 },
    ]);
}

impl Run {
    fn mark(&mut self, marker: Marker) {
        self.markers.push((marker, self.length));
    }
}

impl Planner<'_> {
    fn is_fixable(&self, capture: usize) -> bool {
        let capture = &self.rule.captures[capture];
        self.fix && !capture.shared && !capture.label.history
    }

    fn new_tag(&mut self) -> TagId {
        self.layout.tags += 1;
        TagId(self.layout.tags - 1)
    }

    fn give_tag(&mut self, capture: usize, side: usize) -> Anchor {
        let tag = self.new_tag();
        self.layout.sets[capture][side] = Some(tag);
        self.place(capture, side, Position { anchor: Anchor::Tag(tag), distance: 0 });
        Anchor::Tag(tag)
    }

    fn place(&mut self, capture: usize, side: usize, position: Position) {
        if let Place::Span(ends) = &mut self.layout.places[capture] {
            ends[side] = position;
        }
    }

    fn visit(&mut self, pattern: &Pattern, run: &mut Run) {
        match pattern {
            Pattern::Sequence(parts) => parts.iter().for_each(|part| self.visit(part, run)),
            Pattern::Capture(captured) => {
                let capture = self.rule.capture(&captured.0);
                let fixable = self.is_fixable(capture);
                if fixable {
                    run.mark(Marker::End { capture, side: 0 });
                }
                self.visit(&captured.1, run);
                if fixable {
                    run.mark(Marker::End { capture, side: 1 });
                }
            }
            _ => {
                for child in pattern.children() {
                    let mut inner = Run::default();
                    self.visit(child, &mut inner);
                    self.finish(&mut inner);
                }
                match pattern.width(&self.grammar.sets) {
                    Width::Fixed(width) => run.length += width,
                    Width::Varies => self.finish(run),
                }
            }
        }
    }

    /// Where a tag is needed it goes last: the later it is set, the fewer threads disagree on it.
    fn finish(&mut self, run: &mut Run) {
        let Run { markers, .. } = std::mem::take(run);
        let free = markers.iter().find(|(marker, _)| matches!(marker, Marker::Anchor(_)));
        let (anchor, origin) = match free.or(markers.last()) {
            Some(&(Marker::Anchor(anchor), origin)) => (anchor, origin),
            Some(&(Marker::End { capture, side }, origin)) => {
                (self.give_tag(capture, side), origin)
            }
            None => return,
        };
        let end = markers.iter().find(|(marker, _)| matches!(marker, Marker::Anchor(Anchor::End)));
        for &(marker, offset) in &markers {
            if let Marker::End { capture, side } = marker {
                // A capture of a whole token is then known for one, even if its length is fixed.
                let (anchor, origin) = match end {
                    Some(&(_, at)) if side == 1 && at == offset => (Anchor::End, at),
                    _ => (anchor, origin),
                };
                self.place(
                    capture,
                    side,
                    Position { anchor, distance: offset as isize - origin as isize },
                );
            }
        }
    }
}
