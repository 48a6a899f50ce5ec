//! Sorting and grouping, for lists whose speed does not matter.
//!
//! The standard library compiles a whole sort for each type and closure, and a B-tree for each type of key. That was a fifth of this
//! crate, which every user builds. These share one sort.

use std::cmp::Ordering;

/// As `list.sort_by`.
pub(crate) fn sort_by<T>(list: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    for (place, other) in swaps(list.len(), &|one, other| compare(&list[one], &list[other])) {
        list.swap(place, other);
    }
}

/// As `list.sort_by_key`.
pub(crate) fn sort_by_key<T, K: Ord>(list: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(list, |one, other| key(one).cmp(&key(other)));
}

/// Each value once, in order.
pub(crate) fn distinct<T: Ord>(mut list: Vec<T>) -> Vec<T> {
    sort_by(&mut list, T::cmp);
    list.dedup();
    list
}

/// Each key once, in order, with its values as they came.
pub(crate) fn grouped<K: Ord, V>(mut pairs: Vec<(K, V)>) -> Vec<(K, Vec<V>)> {
    sort_by(&mut pairs, |one, other| one.0.cmp(&other.0));
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.last_mut() {
            Some((last, values)) if *last == key => values.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}

/// The swaps that sort `length` values, which `compare` takes by their indexes.
fn swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    let mut swaps = Vec::new();
    for first in 0..length {
        // Each swap puts one value of a cycle in its place, and the last puts two.
        let mut place = first;
        while sources[place] != first {
            let source = std::mem::replace(&mut sources[place], place);
            swaps.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    swaps
}

#[test]
fn it_sorts_as_the_standard_library_does() {
    for digits in 0..5_u32.pow(6) {
        let mut list: Vec<_> = (0..6).map(|place| (digits / 5_u32.pow(place) % 5, place)).collect();
        let mut wanted = list.clone();
        wanted.sort_by_key(|it| it.0);
        sort_by_key(&mut list, |it| it.0);
        assert_eq!(list, wanted);
    }
}
