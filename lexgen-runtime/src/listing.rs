//! The packed tables, for people to read.

use core::fmt::{self, Display, Formatter, Write};

pub use crate::format::Legend;
use crate::format::{Alphabet, Automaton, Cell, Class, Keywords, Neighbor, Outcome, Register};

/// Describes a lexer's automaton. `Name::tables()` gives it.
///
/// Its `Display` lists the rules, the classes and every transition, as `lexgen inspect --stage
/// tables` does. The layout of that text, and the numbers, may change in any release.
///
/// ```
/// lexgen_tdfa::lexer! { Numbers -> (); r"[0-9]+" => () }
///
/// let tables = Numbers::tables();
/// println!("{} states and {} classes in {} bytes", tables.states(), tables.classes(), tables.bytes());
/// assert_eq!(tables.registers(), 0); // it has no captures
/// assert!(tables.to_string().contains("[0-9]+"));
/// ```
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    automaton: &'t Automaton<'t>,
    legend: Legend<'t>,
}

impl<'t> Tables<'t> {
    #[doc(hidden)]
    pub const fn new(automaton: &'t Automaton<'t>, legend: Legend<'t>) -> Self {
        Self { automaton, legend }
    }

    /// How many states the TDFA has. Under `#[engine(nfa)]`, how many nodes the TNFA has.
    pub fn states(&self) -> usize {
        self.legend.states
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
        self.legend.bytes
    }

    /// A row's place among the rows.
    fn number(&self, row: u32) -> usize {
        self.legend.rows.partition_point(|&other| other < row)
    }

    fn write_row(&self, out: &mut Formatter<'_>, row: u32) -> fmt::Result {
        let columns = self.automaton.alphabet.columns();
        let cell = |class: usize| self.automaton.column(row as usize, Class::new(class));
        let classes = || (Class::FIRST.index()..columns).chain([Class::END.index()]);
        writeln!(out, "row {}", self.number(row))?;
        for (place, first) in classes().enumerate() {
            let shared = cell(first);
            if shared.kind() == Cell::STOP
                || classes().take(place).any(|class| cell(class) == shared)
            {
                continue;
            }
            out.write_str(" ")?;
            let member = |class: usize| {
                class >= Class::FIRST.index() && class < columns && cell(class) == shared
            };
            for class in classes().filter(|&class| cell(class) == shared) {
                match (class, member(class.wrapping_sub(1)), member(class + 1)) {
                    (0, ..) => out.write_str(" end")?,
                    (_, false, _) => write!(out, " c{}", class - Class::FIRST.index())?,
                    (_, true, false) => write!(out, "-c{}", class - Class::FIRST.index())?,
                    (_, true, true) => {}
                }
            }
            out.write_str(": ")?;
            self.write_cell(out, shared)?;
        }
        Ok(())
    }

    fn write_cell(&self, out: &mut Formatter<'_>, cell: Cell) -> fmt::Result {
        match cell.kind() {
            Cell::STEP => writeln!(out, "row {}", self.number(cell.row().0)),
            Cell::RUN | Cell::LAST_RUN => {
                writeln!(out, "row {} and its run", self.number(cell.row().0))
            }
            Cell::LAST => writeln!(out, "read it and accept {}", Outcome(cell.0)),
            Cell::DONE => writeln!(out, "accept {}", Outcome(cell.0)),
            Cell::EDGE => {
                let edge = self.automaton.edge(cell);
                for index in edge.first..edge.last {
                    write!(out, "{}; ", self.automaton.operation(index))?;
                }
                if edge.sets != Register::POSITION.index() {
                    write!(out, "{} = position; ", Register::new(edge.sets))?;
                }
                if let Some(outcome) = edge.outcome() {
                    write!(out, "accept {outcome}; ")?;
                }
                self.write_cell(out, edge.then)
            }
            _ => writeln!(out, "stop"),
        }
    }

    fn write_openings(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Automaton { openings, opening_rows, .. } = self.automaton;
        for (mode, (name, openings)) in
            self.legend.modes.lines().zip(openings.chunks(Neighbor::ALL.len())).enumerate()
        {
            let start = |behind: Neighbor| {
                self.number(opening_rows[usize::from(openings[behind as usize])])
            };
            write!(out, "mode {name} starts in row {}", start(Neighbor::Other))?;
            for behind in
                Neighbor::ALL.into_iter().filter(|&it| start(it) != start(Neighbor::Other))
            {
                write!(out, ", or {} after {}", start(behind), behind.describe())?;
            }
            let lineups = self
                .automaton
                .openings
                .chunks(Neighbor::ALL.len())
                .skip(mode)
                .step_by(self.legend.modes.lines().count());
            for (kind, other) in lineups.enumerate().filter(|(_, other)| *other != openings) {
                let row = opening_rows[usize::from(other[Neighbor::Other as usize])];
                write!(out, ", or {} after a text of kind {kind}", self.number(row))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn write_keywords(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let keywords: &Keywords<'_> = &self.automaton.keywords;
        let mut write = |own: u16, text: &[u8], outcome: Outcome| {
            write!(out, "keyword `{}`", text.escape_ascii())?;
            let openings = keywords.groups.iter().zip(self.automaton.opening_rows);
            for (_, &row) in openings.filter(|&(&group, _)| group == own) {
                write!(out, ", from row {}", self.number(row))?;
            }
            writeln!(out, ": {outcome}")
        };
        for &[word, _, rest] in keywords.slots {
            let (tag, outcome) = (rest as u32, (rest >> 32) as u32);
            if tag != 0 && !Outcome(outcome).is(Outcome::NAME) {
                write(
                    (tag >> 8) as u16,
                    &word.to_le_bytes()[..tag as usize & 0xFF],
                    Outcome(outcome),
                )?;
            }
        }
        let mut spellings = keywords.spellings.iter().map(|&packed| keywords.spelling(packed));
        spellings.try_for_each(|keyword| write(keyword.group, keyword.bytes, keyword.outcome))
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
        let Automaton { alphabet, tnfa, .. } = self.automaton;
        let (states, classes) = (self.states(), self.classes());
        let (registers, bytes) = (self.registers(), self.bytes());
        writeln!(
            out,
            "{states} states, {classes} classes, {registers} registers, {bytes} bytes\n"
        )?;
        for (index, rule) in self.legend.rules.lines().enumerate() {
            writeln!(out, "rule {index}: {rule}")?;
        }
        writeln!(out)?;
        for index in 0..classes {
            let class = Class::new(Class::FIRST.index() + index);
            writeln!(out, "c{index}: {}", Members { alphabet, class })?;
        }
        if !tnfa.is_empty() {
            return writeln!(
                out,
                "\nthe states are made while lexing, so there are no transitions"
            );
        }
        writeln!(out)?;
        self.write_openings(out)?;
        self.write_keywords(out)?;
        writeln!(out)?;
        self.legend.rows.iter().try_for_each(|&row| self.write_row(out, row))
    }
}

/// The first few ranges of a class, read back from the tables.
struct Members<'a> {
    alphabet: &'a Alphabet<'a>,
    class: Class,
}

impl Display for Members<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let characters = self.alphabet.reads_characters;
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
