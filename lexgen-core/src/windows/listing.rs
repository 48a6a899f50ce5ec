//! Puts the verdicts of a [`Graph`] in the form that a window looks up: one for each first byte, and a list of
//! the stretches that differ from it.

use lexgen_tables::windows::{WINDOW, Windows};

use super::graph::{Graph, NodeId, Verdict};
use super::steps::members;

/// How many beginnings of stretches are tried for one first byte, and for all.
const TRIES_FOR_A_BYTE: usize = 2_000;
const TRIES: usize = 30_000;
/// The same for a first byte whose other stretches are hard, where the list is only a gain.
const TRIES_FOR_GAIN: usize = 200;
const MOST_BRANCHES: usize = 7;

/// The stretches of one mode.
pub(super) struct Listing {
    /// By first byte: what holds for the stretches that are not listed.
    pub firsts: [Verdict; 128],
    pub listed: Vec<Vec<u8>>,
}

/// Goes through the stretches of one first byte.
struct Search<'a> {
    graph: &'a Graph,
    folds: bool,
    usual: Verdict,
    text: Vec<u8>,
    listed: Vec<Vec<u8>>,
    tries: usize,
}

impl Listing {
    pub(super) fn new(graph: &Graph, folds: bool) -> Self {
        let (mut listing, mut left) =
            (Self { firsts: [Verdict::Hard; 128], listed: Vec::new() }, TRIES);
        // From `z` down, so that an upper-case letter can copy its lower case.
        for byte in (0..128u8).rev() {
            let nodes = |byte: u8| graph.firsts.iter().filter_map(move |it| it[usize::from(byte)]);
            if folds && byte.is_ascii_uppercase() && nodes(byte).eq(nodes(byte | 0x20)) {
                listing.firsts[usize::from(byte)] = listing.firsts[usize::from(byte | 0x20)];
                continue;
            }
            let Some(first) = nodes(byte).next() else { continue };
            let (usual, tries) = (usual(graph, first), left.min(TRIES_FOR_A_BYTE));
            let mut search =
                Search { graph, folds, usual, text: vec![byte], listed: Vec::new(), tries };
            let is_listed = usual != Verdict::Hard && nodes(byte).all(|it| search.list_others(it));
            left -= tries - search.tries;
            // Without all the exceptions, only what is listed can be easy.
            if !is_listed {
                (search.usual, search.text, search.listed) =
                    (Verdict::Hard, vec![byte], Vec::new());
                search.tries = TRIES_FOR_GAIN;
                search.list_easy(first);
            }
            listing.firsts[usize::from(byte)] = search.usual;
            listing.listed.append(&mut search.listed);
        }
        listing
    }
}

/// What holds for most stretches that come through `node`, if they are many or all of one rule.
fn usual(graph: &Graph, mut node: NodeId) -> Verdict {
    for _ in 0..Windows::KEYED {
        let this = &graph.nodes[node.index()];
        let widest = this.edges.iter().max_by_key(|(bytes, _)| bytes.ascii.count_ones());
        match widest {
            _ if this.onward != Verdict::Hard => return this.onward,
            Some(&(bytes, next)) if bytes.ascii.count_ones() > 1 => node = next,
            _ => break,
        }
    }
    Verdict::Hard
}

impl Search<'_> {
    /// Lists the stretches through `node` that are not of the usual rule. Gives `false` if they are too many.
    fn list_others(&mut self, node: NodeId) -> bool {
        let node = &self.graph.nodes[node.index()];
        if self.take_in(node.onward) {
            return true;
        } else if self.tries == 0 || self.text.len() == WINDOW {
            return false;
        }
        self.tries -= 1;
        if !self.take_in(node.own) {
            self.listed.push(self.text.clone());
        }
        node.edges.iter().all(|&(bytes, next)| {
            self.take_in(self.graph.nodes[next.index()].onward)
                || !bytes.beyond && self.for_each(bytes.ascii, |search| search.list_others(next))
        })
    }

    /// Makes the usual verdict hold for the stretches of `verdict` too, if that only adds doubts.
    fn take_in(&mut self, verdict: Verdict) -> bool {
        let joint = self.usual.and(verdict);
        if let Verdict::Hard = joint {
            return false;
        }
        self.usual = joint;
        true
    }

    /// Lists some of the short stretches through `node` that are easy, those of narrow edges first.
    fn list_easy(&mut self, node: NodeId) -> bool {
        let node = &self.graph.nodes[node.index()];
        if node.own.rule().is_some() {
            self.listed.push(self.text.clone());
        }
        let goes_on = |edge: &&(_, NodeId)| !self.graph.nodes[edge.1.index()].has_stopped;
        let edges: Vec<_> = node.edges.iter().filter(goes_on).collect();
        // So many lead through the body of a comment.
        for &&(bytes, next) in edges.iter().filter(|_| edges.len() <= MOST_BRANCHES) {
            if bytes.ascii.count_ones() <= 2 && self.tries > 0 && self.text.len() < Windows::KEYED {
                self.tries -= 1;
                self.for_each(bytes.ascii, |search| search.list_easy(next));
            }
        }
        true
    }

    /// Goes on with each of `bytes` that makes another key, as long as `visit` holds.
    fn for_each(&mut self, mut bytes: u128, mut visit: impl FnMut(&mut Self) -> bool) -> bool {
        if self.folds {
            bytes &= !(bytes >> 96 << 64);
        }
        members(bytes).all(|byte| {
            self.text.push(byte);
            let holds = visit(self);
            self.text.pop();
            holds
        })
    }
}

/// What holds for all the stretches of `graph` that have the key of `text`.
pub(super) fn verdict_of_key(graph: &Graph, text: &[u8], folds: bool) -> Verdict {
    if text.len() > Windows::KEYED {
        return Verdict::Hard;
    }
    let alike =
        |byte: u8| 1u128 << byte | if folds && byte >= b'@' { 1 << (byte ^ 0x20) } else { 0 };
    let mut nodes = Vec::new();
    for firsts in &graph.firsts {
        nodes.extend(members(alike(text[0])).filter_map(|byte| firsts[usize::from(byte)]));
    }
    for &byte in &text[1..] {
        let (bytes, mut next) = (alike(byte), Vec::new());
        for node in nodes {
            for (edge, target) in &graph.nodes[node.index()].edges {
                if edge.ascii & bytes != 0 && !next.contains(target) {
                    next.push(*target);
                }
            }
        }
        nodes = next;
    }
    nodes.iter().fold(Verdict::Never, |all, node| all.and(graph.nodes[node.index()].own))
}
