//! How far the scanner can read after a token's end.
//!
//! A position that is put in a register travels along transitions, and from register to register.
//! The lookahead is the longest such journey that ends as the token's end. A cycle means no bound.

use std::collections::hash_map::{Entry, HashMap};

use lexgen_core::tdfa::StateId;
use lexgen_runtime::format::Register;

use crate::graph::{Graph, Transition};

/// A register in a state, or the token's end once the scan has stopped.
type Holder = Option<(StateId, Register)>;

/// The registers that hold a value after `transition`, if those in `holders` held it before.
fn follow(transition: &Transition, holder: Register) -> Vec<(Holder, usize)> {
    let mut holders = vec![(holder, 0)];
    for operation in &transition.operations {
        let age = holders
            .iter()
            .find(|(it, _)| *it == operation.source)
            .map(|(_, age)| age + operation.addend.unsigned_abs() as usize);
        holders.retain(|(it, _)| *it != operation.target);
        holders.extend(age.map(|age| (operation.target, age)));
    }
    holders.retain(|&(it, _)| {
        it != Register::POSITION && (transition.target.is_some() || it == Register::END)
    });
    holders
        .into_iter()
        .map(|(register, age)| (transition.target.map(|state| (state, register)), age + 1))
        .collect()
}

pub fn longest_lookahead(graph: &Graph) -> Option<usize> {
    let births: Vec<(Holder, usize)> =
        graph.all().flat_map(|(_, it)| follow(it, Register::POSITION)).collect();
    let (mut sources, mut waiting) = (HashMap::<Holder, Vec<Holder>>::new(), Vec::new());
    let mut ages = HashMap::<Holder, usize>::new();
    for (holder, age) in births {
        waiting.extend((!ages.contains_key(&holder)).then_some(holder));
        ages.entry(holder).and_modify(|known| *known = age.max(*known)).or_insert(age);
    }
    while let Some(holder) = waiting.pop() {
        let Some((state, register)) = holder else { continue };
        for (next, _) in graph.states[state.index()].iter().flat_map(|it| follow(it, register)) {
            sources.entry(next).or_default().push(holder);
            if let Entry::Vacant(unseen) = ages.entry(next) {
                unseen.insert(0);
                waiting.push(next);
            }
        }
    }

    // Depth first from the end. `false` marks a holder whose sources are still being measured.
    let (mut is_done, mut stack) = (HashMap::<Holder, bool>::new(), vec![(None, false)]);
    while let Some((holder, is_leaving)) = stack.pop() {
        let sources = sources.get(&holder).map_or(&[][..], Vec::as_slice);
        match is_done.get(&holder) {
            _ if is_leaving => {
                let oldest = sources.iter().map(|source| ages[source] + 1).max().unwrap_or(0);
                ages.entry(holder).and_modify(|age| *age = oldest.max(*age));
                is_done.insert(holder, true);
            }
            Some(true) => {}
            Some(false) => return None,
            None => {
                is_done.insert(holder, false);
                stack.push((holder, true));
                stack.extend(sources.iter().map(|&source| (source, false)));
            }
        }
    }
    Some(ages.get(&None).copied().unwrap_or(1))
}
