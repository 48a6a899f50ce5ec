//! Writes the tables in the format of [`lexgen_runtime::format`].

mod classes;
mod events;
mod exact;
mod fuse;
mod guesses;

use lexgen_runtime::format::{Header, NONE, Neighbor, Register, Section};

use crate::alphabet::Alphabet;
use crate::grammar::Grammar;
use crate::tdfa::Machine;
use crate::tnfa::Nfa;

#[derive(Default)]
struct Writer {
    header: [u32; Header::COUNT],
    sections: [Vec<u8>; Section::COUNT],
}

impl Writer {
    fn set(&mut self, field: Header, value: usize) {
        self.header[field as usize] = value as u32;
    }

    fn bytes(&mut self, section: Section, bytes: Vec<u8>) {
        self.sections[section as usize] = bytes;
    }

    fn words(&mut self, section: Section, words: &[u32]) {
        self.bytes(section, little_endian(words));
    }

    fn finish(mut self) -> Vec<u8> {
        self.words(Section::Header, &{ self.header });
        let (mut directory, mut offset) = (Vec::new(), 8 * Section::COUNT);
        for section in &mut self.sections {
            directory.extend([offset as u32, section.len() as u32]);
            section.resize(section.len().next_multiple_of(4), 0);
            offset += section.len();
        }
        [little_endian(&directory), self.sections.concat()].concat()
    }
}

fn little_endian(words: &[u32]) -> Vec<u8> {
    let mut bytes = vec![0; 4 * words.len()];
    let (quads, mut index) = (bytes.as_chunks_mut::<4>().0, 0);
    while index < words.len() {
        let word = words[index];
        quads[index] = [word as u8, (word >> 8) as u8, (word >> 16) as u8, (word >> 24) as u8];
        index += 1;
    }
    bytes
}

/// Without a machine, the tables hold the TNFA.
pub fn pack(
    grammar: &Grammar,
    alphabet: &Alphabet,
    nfa: &Nfa,
    machine: Option<&Machine>,
) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.set(Header::Utf8, grammar.utf8.into());
    writer.set(Header::Rules, grammar.rules.len());
    writer.set(Header::Results, 1 + nfa.most_tags());
    let eof_rules = grammar.modes.iter().map(|mode| mode.eof.map_or(NONE, |rule| rule.0.into()));
    writer.words(Section::EofRules, &eof_rules.collect::<Vec<_>>());
    classes::write(alphabet, &mut writer);
    match machine {
        Some(machine) => {
            writer.set(Header::Registers, machine.registers);
            let varies = |starts: &[_]| starts.iter().any(|start| *start != starts[0]);
            let looks_behind = machine.starts.chunks(Neighbor::ALL.len()).any(varies);
            writer.set(Header::LooksBehind, looks_behind.into());
            let edges = exact::write(grammar, machine, alphabet.classes.len(), &mut writer);
            fuse::write(grammar, alphabet, machine, &edges, looks_behind, &mut writer);
        }
        None => {
            writer.set(Header::Registers, Register::END.index() + nfa.most_tags());
            writer.words(Section::Starts, &vec![0; grammar.modes.len() * Neighbor::ALL.len()]);
            writer.words(Section::Tnfa, &nfa.tnfa.encode());
        }
    }
    writer.finish()
}
