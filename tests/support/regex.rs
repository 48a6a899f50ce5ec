//! The patterns of random lexers, and how they are written.

use super::generate::{BOUNDARIES, LOOKS};

#[derive(Clone, Debug)]
pub enum Regex {
    /// One character, or an assertion.
    Atom(&'static str),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat {
        body: Box<Regex>,
        min: usize,
        max: Option<usize>,
        lazy: bool,
    },
    Capture {
        number: usize,
        history: bool,
        body: Box<Regex>,
    },
    /// `-` if it is negated, or else `&`.
    Product(Box<Regex>, bool, Box<Regex>),
    Until(Box<Regex>),
    /// A lookaround or an atomic group, with what follows its `(`.
    Group(&'static str, Box<Regex>),
    /// The macro's `|`, each of whose branches is a part for its lazy repeats.
    Branches(Vec<Regex>),
}

impl Regex {
    pub fn can_be_empty(&self) -> bool {
        match self {
            Self::Atom(atom) => LOOKS.contains(atom) || BOUNDARIES.contains(atom),
            Self::Sequence(parts) => parts.iter().all(Self::can_be_empty),
            Self::Choice(branches) | Self::Branches(branches) => {
                branches.iter().any(Self::can_be_empty)
            }
            Self::Group(opener, body) => *opener != "?>" || body.can_be_empty(),
            Self::Repeat { body, min, .. } => *min == 0 || body.can_be_empty(),
            Self::Capture { body, .. } | Self::Product(body, ..) | Self::Until(body) => {
                body.can_be_empty()
            }
        }
    }

    /// Whether `test` holds for it, or for anything within it.
    pub fn has(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Atom(_) => false,
                Self::Sequence(parts) | Self::Choice(parts) | Self::Branches(parts) => {
                    parts.iter().any(|it| it.has(test))
                }
                Self::Repeat { body, .. }
                | Self::Capture { body, .. }
                | Self::Until(body)
                | Self::Group(_, body) => body.has(test),
                Self::Product(left, _, right) => left.has(test) || right.has(test),
            }
    }

    /// Whether it has what no regex can say.
    pub fn has_operators(&self) -> bool {
        self.has(&|it| matches!(it, Self::Product(..) | Self::Until(_) | Self::Branches(_)))
    }

    /// As one atom of a spec.
    pub fn atom(&self) -> String {
        let joined = |parts: &[Self], between| {
            parts.iter().map(Self::atom).collect::<Vec<_>>().join(between)
        };
        let inside = match self {
            Self::Sequence(parts) if self.has_operators() => joined(parts, " "),
            Self::Choice(parts) if self.has_operators() => joined(parts, " | "),
            Self::Repeat { body, min, max, .. } if self.has_operators() => {
                format!(
                    "{}{{{min},{}}}",
                    body.atom(),
                    max.map_or(String::new(), |max| max.to_string())
                )
            }
            Self::Capture { number, history, body } if self.has_operators() => {
                format!("g{number}{} @ {}", if *history { "[]" } else { "" }, body.atom())
            }
            Self::Product(left, negated, right) => {
                format!("{} {} {}", left.atom(), if *negated { '-' } else { '&' }, right.atom())
            }
            Self::Branches(parts) => joined(parts, " | "),
            Self::Group("?!", body) if self.has_operators() => format!("!{}", body.atom()),
            Self::Until(closer) => format!("~{}", closer.atom()),
            _ => return format!("r\"{}\"", self.text(false)),
        };
        format!("({inside})")
    }

    /// With `opaque`, branches are groups, which keeps regex-syntax from factoring their prefixes.
    pub fn text(&self, opaque: bool) -> String {
        let open = if opaque { "(" } else { "(?:" };
        match self {
            Self::Atom(atom) => (*atom).into(),
            Self::Sequence(parts) => {
                format!("(?:{})", parts.iter().map(|it| it.text(opaque)).collect::<String>())
            }
            Self::Choice(branches) => {
                let branches: Vec<String> =
                    branches.iter().map(|it| format!("{open}{})", it.text(opaque))).collect();
                format!("(?:{})", branches.join("|"))
            }
            Self::Repeat { body, min, max, lazy } => {
                let max = max.map_or(String::new(), |max| max.to_string());
                format!("(?:{}){{{min},{max}}}{}", body.text(opaque), if *lazy { "?" } else { "" })
            }
            Self::Capture { number, history, body } => {
                format!("(?<g{number}{}>{})", if *history { "[]" } else { "" }, body.text(opaque))
            }
            Self::Group(opener, body) => format!("({opener}{})", body.text(opaque)),
            Self::Product(..) | Self::Until(_) | Self::Branches(_) => {
                unreachable!("no regex has these")
            }
        }
    }
}
