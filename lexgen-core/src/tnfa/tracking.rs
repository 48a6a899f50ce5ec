//! Which tags a thread has to carry at each node: those that may have been set on the way there,
//! and may reach the accept without being set again. Carrying others would only multiply states.

use lexgen_threads::{Effect, Node, TagId};

use super::{Nfa, reach, successors};

/// By node, each in order.
pub fn tracked_tags(nfa: &Nfa) -> Vec<Vec<TagId>> {
    let mut tracked = vec![Vec::new(); nfa.tnfa.nodes.len()];
    for (rule, info) in nfa.rules.iter().zip(&nfa.tnfa.rules) {
        let first_tag = u16::from(info.end_distance.is_some());
        if first_tag == info.tags {
            continue;
        }
        let (nodes, base) = (&nfa.tnfa.nodes[rule.nodes.clone()], rule.nodes.start);
        let (mut forward, mut backward) =
            (vec![Vec::new(); nodes.len()], vec![Vec::new(); nodes.len()]);
        for (index, &node) in nodes.iter().enumerate() {
            for next in successors(node) {
                forward[index].push(next.index() - base);
                backward[next.index() - base].push(index);
            }
        }
        for tag in (first_tag..info.tags).map(TagId) {
            let effect = |index: usize| match nodes[index] {
                Node::Tag { tag: other, effect, .. } if other.0 == tag.0 => Some(effect),
                _ => None,
            };
            let writers = (0..nodes.len())
                .filter(|&it| matches!(effect(it), Some(Effect::Set | Effect::Append)));
            let set = reach(writers.map(|it| forward[it][0]).collect(), &forward, |_| true);
            let accepts =
                (0..nodes.len()).filter(|&it| matches!(nodes[it], Node::Accept)).collect();
            let live = reach(accepts, &backward, |it| {
                !matches!(effect(it), Some(Effect::Set | Effect::Clear))
            });
            for index in (0..nodes.len()).filter(|&it| set[it] && live[it]) {
                tracked[base + index].push(tag);
            }
        }
    }
    tracked
}
