//! Packs a lexer into the tables of [`lexgen_tables`].
//!
//! Before: a minimal [`Machine`], or a TNFA for the lazy engine. After: arrays of numbers that
//! give the same tokens. `keywords` takes the keywords' states out of the machine and `hash` gives
//! them a table of their own. `rows` writes the other states, with their `runs`.

mod classes;
mod expected;
mod hash;
mod keywords;
mod lineups;
mod rows;
mod runs;
mod shortcuts;
mod steps_back;

use lexgen_tables::{self as format, Automaton, Behind, NONE, Outcome, Register, RuleId};

pub use shortcuts::{LegId, Shortcuts};

use crate::alphabet::Alphabet;
use crate::grammar::{Grammar, Mode};
use crate::tdfa::Machine;
use crate::tnfa::Nfa;

/// The owner of what an [`Automaton`] borrows, whose fields describe these.
#[derive(Clone, Debug, Default)]
pub struct Packed {
    pub classes: classes::Classes,
    pub rows: rows::Rows,
    pub keywords: hash::Table,
    pub flags: u32,
    pub shortcuts: Shortcuts,
    pub has_text: bool,
    pub signs_have_text: bool,
    pub has_histories: bool,
    pub needs_memory: bool,
    pub has_long_errors: bool,
    pub registers: usize,
    pub results: usize,
    pub lineup_bytes: Vec<u16>,
    pub lineup_rows: Vec<u16>,
    pub reach: usize,
    pub eof_rules: Vec<u32>,
    pub fallback_rules: Vec<u32>,
    pub tnfa: Vec<u32>,
    pub closers: Vec<u32>,
}

/// Without a machine, the tables hold the TNFA.
pub fn pack(
    grammar: &Grammar,
    alphabet: &Alphabet,
    nfa: &Nfa,
    machine: Option<&Machine>,
) -> Packed {
    let mut packed = pack_for_valid_input(grammar, alphabet, nfa, machine);
    if grammar.utf8 {
        packed.classes.add_stand_in(grammar, alphabet);
    }
    packed
}

fn pack_for_valid_input(
    grammar: &Grammar,
    alphabet: &Alphabet,
    nfa: &Nfa,
    machine: Option<&Machine>,
) -> Packed {
    let mut packed = Packed {
        classes: classes::Classes::new(grammar, alphabet),
        has_histories: grammar.has_histories(),
        needs_memory: true,
        has_long_errors: grammar.priorities.is_some(),
        results: 1 + nfa.most_tags(),
        eof_rules: by_mode(grammar, |mode| mode.eof),
        fallback_rules: by_mode(grammar, |mode| mode.fallback),
        ..Packed::default()
    };
    if let Some(closers) = &nfa.closers {
        (packed.closers, packed.reach) = (closers.tnfa.encode(), closers.reach().max(1));
    }
    if machine.is_none_or(|machine| !machine.kinds.rows.is_empty()) {
        packed.reach = packed.reach.max(nfa.reach());
    }
    let is_plain =
        |rule: RuleId| nfa.rules[rule.index()].layout.is_plain(&grammar.rules[rule.index()]);
    let has_text = |rule: RuleId| {
        let rule = &grammar.rules[rule.index()];
        rule.takes_text || !rule.captures.is_empty()
    };
    packed.has_text =
        (0..grammar.rules.len()).map(RuleId::new).any(|it| is_plain(it) && has_text(it));
    let Some(machine) = machine else {
        packed.flags = Outcome::DROPPED | Outcome::ACTS;
        packed.registers = Register::END.index() + nfa.most_tags();
        packed.tnfa = nfa.tnfa.encode();
        return packed;
    };
    (packed.lineup_bytes, packed.lineup_rows) =
        lineups::tables(&machine.kinds, alphabet, grammar.modes.len());
    let extraction = keywords::extract(grammar, alphabet, machine);
    let outcome = |rule: RuleId| {
        let flags = [
            (grammar.rules[rule.index()].is_dropped(), Outcome::DROPPED),
            (extraction.names[rule.index()], Outcome::NAME),
            (!is_plain(rule), Outcome::ACTS),
        ];
        Outcome::new(rule, flags.iter().map(|&(holds, flag)| u32::from(holds) * flag).sum())
    };
    let outcomes: Vec<Outcome> = (0..grammar.rules.len()).map(RuleId::new).map(outcome).collect();
    let expectations = expected::Expectations::new(alphabet, packed.has_long_errors);
    let (rows, openings) = rows::write(
        grammar.modes.len(),
        alphabet,
        machine,
        &extraction,
        &outcomes,
        &packed.classes,
        &expectations,
    );
    packed.keywords = hash::Table::new(&extraction.keywords, &openings, &outcomes);
    // The scanner drops a token without looking at its other flags, unless it is a keyword.
    let seen = |it: &Outcome| if it.is(Outcome::DROPPED) { Outcome::DROPPED } else { it.0 };
    let of_keywords = extraction.keywords.iter().map(|keyword| outcomes[keyword.rule.index()].0);
    let flags = outcomes.iter().map(seen).chain(of_keywords).fold(0, |all, flags| all | flags);
    packed.flags = flags & Outcome::FLAGS;
    packed.signs_have_text = rows.signs.iter().copied().any(has_text);
    (packed.rows, packed.registers) = (rows, machine.registers);
    // The captures of a rule that never wins have registers, though no edge sets them.
    packed.rows.has_tags |= machine.registers > Register::RESERVED;
    packed.needs_memory = packed.rows.has_tags
        || !packed.fallback_rules.is_empty()
        || grammar.most_stalls() > 0
        || steps_back::can_be_long(machine);
    packed.shortcuts = shortcuts::choose(&packed.automaton());
    packed
}

/// The outcome of a rule that each mode may have. Empty if none has it.
fn by_mode(grammar: &Grammar, rule: fn(&Mode) -> Option<RuleId>) -> Vec<u32> {
    let flags = |rule: RuleId| match &grammar.rules[rule.index()] {
        rule if rule.fallback && rule.is_dropped() => Outcome::DROPPED,
        _ => Outcome::ACTS,
    };
    let outcome = |mode| rule(mode).map_or(NONE, |rule| Outcome::new(rule, flags(rule)).0);
    let outcomes: Vec<u32> = grammar.modes.iter().map(outcome).collect();
    if outcomes.iter().all(|&it| it == NONE) { Vec::new() } else { outcomes }
}

impl Packed {
    pub fn automaton(&self) -> Automaton<'_> {
        let Self { classes, rows, keywords, .. } = self;
        Automaton {
            alphabet: format::Alphabet {
                utf8: classes.utf8,
                reads_characters: classes.reads_characters,
                is_verbatim: classes.is_verbatim,
                ignores_bom: classes.ignores_bom,
                spans_bom: classes.spans_bom,
                stand_in: classes.stand_in,
                expects_utf8: classes.expects_utf8,
                before_start: format::Neighbor::Edge,
                beyond_ascii: classes.beyond_ascii,
                bytes: classes.bytes.first_chunk().expect("there is a class for each byte"),
                traits: &classes.traits,
                planes: &classes.planes,
                pages: &classes.pages,
                leaves: &classes.leaves,
                escapes: &classes.escapes,
            },
            cells: &rows.cells,
            blocks: rows.blocks,
            has_open_runs: rows.has_open_runs,
            flags: self.flags,
            has_text: self.has_text,
            signs_have_text: self.signs_have_text,
            upper_halves: &rows.upper_halves,
            is_wide: !rows.upper_halves.is_empty(),
            members: &rows.members,
            behind: rows.behind.unwrap_or(Behind::Never),
            lineups: format::Lineups {
                bytes: &self.lineup_bytes,
                rows: &self.lineup_rows,
                reach: self.reach,
            },
            openings: &rows.openings,
            opening_rows: &rows.opening_rows,
            edges: &rows.edges,
            operations: &rows.operations,
            has_tags: rows.has_tags,
            has_histories: self.has_histories,
            needs_memory: self.needs_memory,
            registers: self.registers,
            results: self.results,
            keywords: keywords.view(),
            expected: &rows.expected,
            has_long_errors: self.has_long_errors,
            eof_rules: &self.eof_rules,
            fallback_rules: &self.fallback_rules,
            tnfa: &self.tnfa,
            closers: &self.closers,
        }
    }
}

/// Every table, end to end, with its numbers little-endian.
pub fn bytes(automaton: &Automaton<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    visit(automaton, &mut |_, write| write(&mut bytes));
    bytes
}

/// How many [`bytes`] there are.
pub fn size(automaton: &Automaton<'_>) -> usize {
    let mut size = 0;
    visit(automaton, &mut |bytes, _| size += bytes);
    size
}

/// Appends a table to some bytes.
type Write<'a> = &'a dyn Fn(&mut Vec<u8>);

/// Calls `visit` with each table's size, and with a way to write it.
fn visit(it: &Automaton<'_>, visit: &mut dyn FnMut(usize, Write<'_>)) {
    macro_rules! tables {
        ($($table:expr),*) => {$(
            visit(size_of_val($table), &|bytes| bytes.extend($table.iter().flat_map(|it| it.to_le_bytes())));
        )*};
    }
    let Automaton { alphabet, keywords, .. } = it;
    tables!(alphabet.bytes, alphabet.traits, alphabet.planes, alphabet.pages, alphabet.leaves);
    tables!(alphabet.escapes.as_flattened(), it.cells, it.upper_halves, it.members.as_flattened());
    tables!(it.openings, it.opening_rows, it.edges.as_flattened(), it.operations.as_flattened());
    tables!(keywords.groups, keywords.displacements, keywords.slots.as_flattened());
    tables!(keywords.spellings.as_flattened(), keywords.text);
    tables!(it.expected.as_flattened(), it.eof_rules, it.fallback_rules, it.tnfa);
    tables!(it.lineups.bytes, it.lineups.rows, it.closers);
}
