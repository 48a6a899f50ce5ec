use std::cell::Cell;

use crate::check;
use crate::support::generate::Dice;
use crate::support::{agreement, backtracking, line_ends, mutate, recovery, windows};

#[test]
fn every_engine_agrees_with_brute_force() {
    check(400, agreement::with_regex_automata);
}

#[test]
fn every_engine_agrees_with_derivatives_on_modes_and_histories() {
    check(400, agreement::with_derivatives);
}

#[test]
fn the_first_match_is_that_of_the_regex_crate() {
    check(200, agreement::with_first_match);
}

#[test]
fn lookarounds_and_atomic_groups_are_those_of_fancy_regex() {
    let outcomes = [Cell::new(0), Cell::new(0)];
    check(200, |rolls| {
        outcomes[usize::from(backtracking::with_fancy_regex(rolls))].update(|count| count + 1)
    });
    assert!(outcomes[1] > outcomes[0], "{outcomes:?}");
}

#[test]
fn posix_captures_are_those_of_the_best_parse_tree() {
    check(600, agreement::with_posix_order);
}

#[test]
fn keywords_by_hash_are_those_of_the_rules() {
    check(300, agreement::with_keywords);
}

#[test]
fn quick_careful_and_streamed_scanners_agree() {
    check(150, agreement::between_scanners);
}

#[test]
fn line_ends_and_a_byte_order_mark_change_no_token() {
    check(400, line_ends::with_random_lexers);
}

#[test]
fn an_invalid_byte_spoils_only_its_own_token() {
    check(400, recovery::with_invalid_bytes);
}

#[test]
fn windows_give_the_items_of_next() {
    let counts = [Cell::new(0), Cell::new(0)];
    check(150, |rolls| {
        counts
            .iter()
            .zip(windows::against_next(rolls))
            .for_each(|(sum, count)| sum.set(sum.get() + count));
    });
    let [items, stretches] = counts.map(Cell::into_inner);
    assert_eq!(3 * stretches > items, windows::are_cut(), "{stretches} of {items}");
}

#[test]
fn a_mutated_spec_compiles_or_gets_errors() {
    assert_eq!(mutate::compiles(mutate::VALID), Some(true));
    let outcomes = [Cell::new(0), Cell::new(0)];
    check(600, |rolls| {
        let spec = mutate::mutated(&mut Dice(rolls));
        outcomes[usize::from(mutate::compiles(&spec).expect("mutations keep tokens whole"))]
            .update(|count| count + 1);
    });
    assert!(outcomes.iter().all(|count| count.get() > 0), "{outcomes:?}");
}
