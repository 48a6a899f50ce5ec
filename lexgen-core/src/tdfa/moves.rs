//! Puts moves that are meant to happen at once in an order that has the same effect.

use lexgen_tables::{Operation, Register};

/// `target = source + addend`, and then the position goes on its history `appends` times.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub(super) target: Register,
    pub(super) source: Register,
    pub(super) addend: i32,
    pub(super) appends: u16,
}

/// A register is written only once nothing else reads it. So a backup is taken before the edge's
/// other moves overwrite its sources. A cycle is broken through a spare register.
pub(super) fn sequence(moves: Vec<Move>, first_spare: Register) -> Vec<Operation> {
    let highest = moves.iter().map(|one| one.target.max(one.source)).max().unwrap_or(first_spare);
    let spare = Register(highest.0 + 1).max(first_spare);
    let mut waiting: Vec<Move> =
        moves.iter().copied().filter(|one| one.target != one.source).collect();
    let mut readers = vec![0; spare.index() + 1];
    waiting.iter().for_each(|one| readers[one.source.index()] += 1);

    let mut operations = Vec::new();
    while let Some(&Move { target: blocked, .. }) = waiting.first() {
        let before = waiting.len();
        waiting.retain(|&Move { target, source, addend, .. }| {
            let is_ready = readers[target.index()] == 0;
            if is_ready {
                readers[source.index()] -= 1;
                operations.push(Operation { target, source, addend });
            }
            !is_ready
        });
        if waiting.len() == before {
            operations.push(Operation { target: spare, source: blocked, addend: 0 });
            waiting
                .iter_mut()
                .filter(|one| one.source == blocked)
                .for_each(|one| one.source = spare);
            readers.swap(blocked.index(), spare.index());
        }
    }
    for Move { target, appends, .. } in moves {
        operations.extend((0..appends).map(|_| Operation {
            target,
            source: Register::APPEND,
            addend: 0,
        }));
    }
    operations
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cycles_and_their_tails_keep_every_value() {
        let pairs = [(4, 5), (5, 6), (6, 4), (7, 8), (8, 7), (9, 4)];
        let moves = pairs.map(|(to, from)| Move {
            target: Register(to),
            source: Register(from),
            addend: 0,
            appends: 0,
        });
        let mut registers: Vec<u16> = (0..11).collect();
        for operation in sequence(moves.to_vec(), Register(4)) {
            registers[operation.target.index()] = registers[operation.source.index()];
        }
        assert_eq!(registers[4..10], pairs.map(|(_, from)| from));
    }
}
