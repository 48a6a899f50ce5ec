//! The packed tables, for people to read.

use core::fmt::{self, Display, Formatter, Write};

use crate::format::{Alphabet, Automaton, Class, Entry, Neighbor, Operation, Register, Row};

/// Describes a lexer's automaton. `Name::tables()` gives it.
///
/// Its `Display` lists the rules, the classes and every transition, as `lexgen inspect --stage
/// tables` does. The layout of that text, and the numbers, may change in any release.
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    automaton: &'t Automaton<'t>,
    rules: &'t str,
    modes: &'t str,
}

impl<'t> Tables<'t> {
    /// `rules` and `modes` have a line for each.
    #[doc(hidden)]
    pub const fn new(automaton: &'t Automaton<'t>, rules: &'t str, modes: &'t str) -> Self {
        Self { automaton, rules, modes }
    }

    #[doc(hidden)]
    pub fn automaton(&self) -> &'t Automaton<'t> {
        self.automaton
    }

    /// How many states the TDFA has. Under `#[engine(nfa)]`, how many nodes the TNFA has.
    pub fn states(&self) -> usize {
        match self.automaton.tnfa.0.first() {
            Some(&nodes) => u32::from_le_bytes(nodes) as usize,
            None => self.automaton.tdfa.transitions.0.len() / self.automaton.alphabet.columns(),
        }
    }

    /// How many classes the bytes, or for `str` the characters, fall into.
    pub fn classes(&self) -> usize {
        self.automaton.alphabet.columns() - Class::FIRST.index()
    }

    /// How many registers hold tags, besides the one for the token's end.
    pub fn registers(&self) -> usize {
        self.automaton.registers - Register::END.index() - 1
    }

    /// The size of all the tables in bytes.
    pub fn bytes(&self) -> usize {
        self.automaton.bytes.len()
    }

    fn write_state(&self, out: &mut Formatter<'_>, state: usize) -> fmt::Result {
        let Automaton { tdfa, alphabet, .. } = self.automaton;
        let columns = alphabet.columns();
        let entry = |class| tdfa.entry(Row::new(state * columns), Class::new(class));
        let classes = || (Class::FIRST.index()..columns).chain([Class::END.index()]);
        writeln!(out, "state {state}")?;
        for (place, first) in classes().enumerate() {
            let shared = entry(first);
            if shared == Entry::STOP || classes().take(place).any(|class| entry(class) == shared) {
                continue;
            }
            out.write_str(" ")?;
            let member = |class: usize| {
                class >= Class::FIRST.index() && class < columns && entry(class) == shared
            };
            for class in classes().filter(|&class| entry(class) == shared) {
                match (class, member(class.wrapping_sub(1)), member(class + 1)) {
                    (0, ..) => out.write_str(" end")?,
                    (_, false, _) => write!(out, " c{}", class - Class::FIRST.index())?,
                    (_, true, false) => write!(out, "-c{}", class - Class::FIRST.index())?,
                    (_, true, true) => {}
                }
            }
            out.write_str(":")?;
            match shared {
                Entry::Go(row) => writeln!(out, " state {}", row.index() / columns)?,
                Entry::Finish { rule, .. } => writeln!(out, " accept rule {}", rule.0)?,
                Entry::Decode => writeln!(out, " decode")?,
                Entry::Edge(index) => {
                    let edge = tdfa.edge(index);
                    edge.operations().try_for_each(|operation| write!(out, " {operation};"))?;
                    match edge.next {
                        Some(row) => writeln!(out, " state {}", row.index() / columns)?,
                        None => writeln!(out, " stop")?,
                    }
                }
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Tables<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.debug_struct("Tables")
            .field("states", &self.states())
            .field("classes", &self.classes())
            .field("registers", &self.registers())
            .field("bytes", &self.bytes())
            .finish()
    }
}

impl Display for Tables<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Automaton { tdfa, alphabet, tnfa, .. } = self.automaton;
        let (states, classes) = (self.states(), self.classes());
        let (registers, bytes) = (self.registers(), self.bytes());
        writeln!(
            out,
            "{states} states, {classes} classes, {registers} registers, {bytes} bytes\n"
        )?;
        for (index, rule) in self.rules.lines().enumerate() {
            writeln!(out, "rule {index}: {rule}")?;
        }
        writeln!(out)?;
        for index in 0..classes {
            let class = Class::new(Class::FIRST.index() + index);
            writeln!(out, "c{index}: {}", Members { alphabet, class })?;
        }
        if !tnfa.0.is_empty() {
            return writeln!(out, "\nthe TNFA is simulated, so there are no transitions");
        }
        writeln!(out)?;
        for (mode, name) in self.modes.lines().enumerate() {
            let start = |behind: Neighbor| {
                tdfa.starts.get(mode * Neighbor::ALL.len() + behind as usize) as usize
                    / alphabet.columns()
            };
            write!(out, "mode {name} starts in state {}", start(Neighbor::Other))?;
            for behind in
                Neighbor::ALL.into_iter().filter(|&it| start(it) != start(Neighbor::Other))
            {
                write!(out, ", or {} after {}", start(behind), behind.describe())?;
            }
            writeln!(out)?;
        }
        writeln!(out)?;
        (0..states).try_for_each(|state| self.write_state(out, state))
    }
}

impl Neighbor {
    /// For listings.
    pub fn describe(self) -> &'static str {
        [
            "nothing",
            "\\n",
            "\\r",
            "an ASCII word character",
            "another word character",
            "anything else",
        ][self as usize]
    }
}

impl Display for Register {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::POSITION => out.write_str("position"),
            Self::RULE => out.write_str("rule"),
            Self::END => out.write_str("end"),
            _ => write!(out, "r{}", self.0.wrapping_sub(Self::END.0)),
        }
    }
}

impl Display for Operation {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { target, source, addend } = *self;
        match (source, addend) {
            (Register::APPEND, _) => write!(out, "append position to {target}"),
            (Register::ZERO, -1) => write!(out, "{target} = unset"),
            (Register::ZERO, _) => write!(out, "{target} = {addend}"),
            (_, 0) => write!(out, "{target} = {source}"),
            (_, _) => write!(out, "{target} = {source} - {}", -addend),
        }
    }
}

/// The first few ranges of a class, read back from the tables.
struct Members<'a> {
    alphabet: &'a Alphabet<'a>,
    class: Class,
}

impl Display for Members<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let characters = self.alphabet.reads_characters();
        let last = match characters {
            true if self.alphabet.has_non_ascii(self.class) => char::MAX.into(),
            true => 0x7F,
            false => 0xFF,
        };
        let has = |point: u32| match characters {
            true => char::from_u32(point).is_none_or(|it| self.alphabet.class_of(it) == self.class),
            false => self.alphabet.classes_of_byte(point as u8).contains(&self.class),
        };
        let mut next = 0;
        let ranges = core::iter::from_fn(|| {
            let first =
                (next..=last).find(|&point| char::from_u32(point).is_some() && has(point))?;
            next = (first..=last).find(|&point| !has(point)).unwrap_or(last + 1);
            Some((first, next - 1))
        });
        write_ranges(out, ranges, characters)
    }
}

/// Writes ranges of characters or bytes as a regex class, with `…` after the first dozen.
pub fn write_ranges(
    out: &mut dyn Write,
    ranges: impl Iterator<Item = (u32, u32)>,
    characters: bool,
) -> fmt::Result {
    let write_point = |out: &mut dyn Write, point: u32| match char::from_u32(point) {
        Some('\n') => out.write_str("\\n"),
        Some('\r') => out.write_str("\\r"),
        Some('\t') => out.write_str("\\t"),
        Some(special @ ('\\' | '[' | ']' | '-' | '^')) => write!(out, "\\{special}"),
        Some(plain @ ' '..='~') => out.write_char(plain),
        Some(letter)
            if characters && letter.is_alphanumeric() && letter.escape_debug().len() == 1 =>
        {
            out.write_char(letter)
        }
        _ if point < 0x80 || !characters => write!(out, "\\x{point:02X}"),
        _ => write!(out, "\\u{{{point:X}}}"),
    };
    out.write_char('[')?;
    for (index, (first, last)) in ranges.enumerate() {
        if index == 12 {
            out.write_char('…')?;
            break;
        }
        write_point(out, first)?;
        if last > first {
            out.write_str(if last > first + 1 { "-" } else { "" })?;
            write_point(out, last)?;
        }
    }
    out.write_char(']')
}
