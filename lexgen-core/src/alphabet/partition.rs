//! Cuts the symbols at every end of a range, then splits the groups of pieces by one set at a time.

/// Inclusive, in order and apart.
pub type Ranges = Vec<(u32, u32)>;

const SURROGATES: (u32, u32) = (0xD800, 0xDFFF);

/// The groups of symbols up to `last` that lie in the same `sets`, unless there are over `limit`.
pub fn partition(sets: &[&[(u32, u32)]], last: u32, limit: usize) -> Option<Vec<Ranges>> {
    let mut cuts = vec![0, last + 1];
    if last > SURROGATES.1 {
        cuts.extend([SURROGATES.0, SURROGATES.1 + 1]);
    }
    for &(first, last) in sets.iter().copied().flatten() {
        cuts.extend_from_slice(&[first, last + 1]);
    }
    cuts.sort_unstable();
    cuts.dedup();
    let cuts = cuts.as_slice();

    let mut groups = vec![0; cuts.len() - 1];
    let groups = groups.as_mut_slice();
    // For each group: the last set that split it, and the group that its members in that set got.
    let mut splits = vec![(usize::MAX, 0)];
    let mut sizes = vec![groups.len()];
    let mut count = 1;
    for (index, set) in sets.iter().enumerate() {
        for &(first, last) in *set {
            let mut piece = cuts.partition_point(|&cut| cut < first);
            while cuts[piece] <= last {
                let old = groups[piece];
                if splits[old].0 != index {
                    splits[old] = (index, splits.len());
                    splits.push((usize::MAX, 0));
                    sizes.push(0);
                    count += 1;
                }
                groups[piece] = splits[old].1;
                sizes[groups[piece]] += 1;
                sizes[old] -= 1;
                count -= usize::from(sizes[old] == 0);
                piece += 1;
            }
        }
        if count > limit {
            return None;
        }
    }
    Some(gather(cuts, groups, splits.len()))
}

/// The ranges of each group, in the order of their first symbols. Piece `n` starts at `cuts[n]`.
fn gather(cuts: &[u32], groups: &mut [usize], most_groups: usize) -> Vec<Ranges> {
    let (mut numbers, mut classes) = (vec![None; most_groups], Vec::<Ranges>::new());
    for piece in 0..groups.len() {
        // No input holds a surrogate, so they go with the symbol before and make no class.
        if cuts[piece] == SURROGATES.0 {
            groups[piece] = groups[piece - 1];
        }
        let number = *numbers[groups[piece]].get_or_insert(classes.len());
        if number == classes.len() {
            classes.push(Vec::new());
        }
        match classes[number].last_mut() {
            Some(range) if range.1 + 1 == cuts[piece] => range.1 = cuts[piece + 1] - 1,
            _ => classes[number].push((cuts[piece], cuts[piece + 1] - 1)),
        }
    }
    classes
}
