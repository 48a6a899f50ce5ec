//! Patterns in each peer's syntax.

use lexgen_core::alphabet::utf8::Tree;
use lexgen_core::grammar::{Grammar, Pattern, Rule, Symbols};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// The `regex` crate's, which logos takes too.
    Regex,
    Re2c,
    Flex,
}

impl Dialect {
    pub fn rule(self, grammar: &Grammar, rule: &Rule) -> String {
        let head = self.pattern(grammar, rule, &rule.head);
        match rule.context.positive() {
            Some(context) => format!("{head}/{}", self.pattern(grammar, rule, context)),
            None => head,
        }
    }

    fn group(self, parts: impl Iterator<Item = String>, joint: &str) -> String {
        let parts: Vec<String> = parts.collect();
        let space = if matches!(self, Self::Regex | Self::Flex) { "" } else { " " };
        match &parts[..] {
            [only] => only.clone(),
            _ => format!(
                "({}{})",
                if self == Self::Regex { "?:" } else { "" },
                parts.join(&format!("{joint}{space}"))
            ),
        }
    }

    fn pattern(self, grammar: &Grammar, rule: &Rule, pattern: &Pattern) -> String {
        let children = || pattern.children().iter().map(|child| self.pattern(grammar, rule, child));
        match pattern {
            Pattern::Product(_) | Pattern::Shortest(_) => {
                panic!("the peers have no `-`, `&` or `~`")
            }
            Pattern::Symbol(set) => self.symbols(&grammar.sets[set.index()]),
            // A flag such as `(?s)` leaves an empty part.
            Pattern::Sequence(parts) if parts.is_empty() => String::new(),
            Pattern::Sequence(_) => self.group(children().filter(|part| !part.is_empty()), ""),
            Pattern::Choice(_) => self.group(children(), "|"),
            Pattern::Look(..) | Pattern::Around(_) => panic!("not every peer has assertions"),
            Pattern::Atomic(_) | Pattern::Part(_) => {
                panic!("the peers only know the longest match")
            }
            Pattern::Capture(captured) => {
                match (self, rule.capture(&captured.0), self.group(children(), "")) {
                    (Self::Re2c, number, body) => format!("(@s{number} {body} @e{number})"),
                    (_, _, body) => format!("({body})"),
                }
            }
            Pattern::Repeat(repeat) => {
                let body = self.group(children(), "");
                let with = |operator: &str| {
                    format!("({}{body}{operator})", if self == Self::Regex { "?:" } else { "" })
                };
                let (required, rest) = match repeat.max {
                    None if repeat.min > 0 => (repeat.min - 1, vec![with("+")]),
                    None => (0, vec![with("*")]),
                    Some(max) => (repeat.min, vec![with("?"); (max - repeat.min) as usize]),
                };
                self.group(vec![body.clone(); required as usize].into_iter().chain(rest), "")
            }
        }
    }

    fn symbols(self, symbols: &Symbols) -> String {
        if self == Self::Flex {
            self.tree(&Tree::new(symbols))
        } else {
            self.class(&symbols.ranges)
        }
    }

    fn tree(self, tree: &Tree) -> String {
        let branch = |(ranges, rest): &(Vec<_>, Tree)| {
            self.class(ranges) + &if rest.0.is_empty() { String::new() } else { self.tree(rest) }
        };
        format!("({})", self.group(tree.0.iter().map(branch), "|"))
    }

    fn class(self, ranges: &[(u32, u32)]) -> String {
        let point = |point: u32| match self {
            Self::Regex => format!("\\x{{{point:X}}}"),
            Self::Re2c => format!("\\U{point:08X}"),
            Self::Flex => format!("\\x{point:02X}"),
        };
        let range = |&(first, last): &(u32, u32)| {
            if first == last { point(first) } else { format!("{}-{}", point(first), point(last)) }
        };
        format!("[{}]", ranges.iter().map(range).collect::<String>())
    }
}
