//! Choosing among accepts, some of which still owe a lookahead.
//!
//! Such an accept is pending until its debt is either paid, so that it stands, or fails. A later end outranks an
//! earlier one, and at one end the earlier rule wins. An accept that stands removes all that it outranks, so whatever is
//! still pending outranks the best accept so far.

use lexgen_tables::RuleId;
use lexgen_threads::{Debt, Judge, Path, Tnfa};

use super::debts::Debts;

/// An accept that waits for a lookahead.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pending {
    pub(super) rule: RuleId,
    pub(super) owes: Debt,
}

/// Where an accept's tags are.
#[derive(Clone, Copy)]
pub(super) enum Claim {
    /// At the end of this path of the closure.
    Fresh(Path),
    /// With the pending accept at this index.
    Held(usize),
}

/// What one symbol does to the accepts.
#[derive(Default)]
pub(super) struct Decision {
    /// The new best accept.
    pub(super) winner: Option<(RuleId, Claim)>,
    /// Those that outrank it if they come to stand, the highest first.
    pub(super) pending: Vec<(Pending, Claim)>,
}

/// A closure only breaks ties for a rule that writes `\r` if that owes nothing. For one that does, this puts the order that
/// would then hold in front, under the same debt.
pub(super) fn break_ties(tnfa: &Tnfa, accepts: &mut Vec<Path>, debts: &mut Debts<'_>) {
    let Some(first) = accepts.iter().position(|it| it.yields) else { return };
    let mut in_front = Vec::new();
    for (last, winner) in accepts.iter().enumerate().skip(first).filter(|(_, it)| it.wins_tie(tnfa))
    {
        for mut path in accepts[first..=last].iter().copied().filter(|it| !it.yields) {
            let Some(owes) = debts.both(path.owes, winner.owes) else { continue };
            path.owes = owes;
            in_front.push(path);
        }
    }
    accepts.splice(first..first, in_front);
}

/// Decides on a closure's `accepts`, and on those that were `pending` before it.
pub(super) fn decide(accepts: &[Path], pending: &[Pending], judge: &mut dyn Judge) -> Decision {
    let mut decision = Decision::default();
    for index in 0..accepts.len() + pending.len() {
        let (rule, claim, owes) = match index.checked_sub(accepts.len()) {
            None => (accepts[index].rule, Claim::Fresh(accepts[index]), Some(accepts[index].owes)),
            Some(held) => (pending[held].rule, Claim::Held(held), judge.carry(pending[held].owes)),
        };
        let Some(owes) = owes else { continue };
        if owes == Debt::NONE {
            decision.winner = Some((rule, claim));
            break;
        }
        // If a higher claim stands whenever this one does, this one can never win.
        if !decision.pending.iter().any(|(higher, _)| judge.implies(owes, higher.owes)) {
            decision.pending.push((Pending { rule, owes }, claim));
        }
    }
    decision
}
