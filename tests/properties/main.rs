//! Seeded property tests. Unless `CI` is set they run a quarter of their cases.
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make longer and other runs.

mod approximate;
mod edits;
mod lexers;
mod search;
mod steering;
mod streams;
#[path = "../support/mod.rs"]
mod support;

use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs `property` on random dice rolls, and shrinks those on which it panics.
fn check(cases: u32, property: impl Fn(&[u8])) {
    let mut config =
        Config { failure_persistence: None, max_shrink_iters: 4_000, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = if std::env::var_os("CI").is_some() { cases } else { cases / 4 };
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(2001);
    }
    let result =
        TestRunner::new(config).run(&proptest::collection::vec(any::<u8>(), 600), |rolls| {
            property(&rolls);
            Ok(())
        });
    if let Err(
        proptest::test_runner::TestError::Fail(reason, _)
        | proptest::test_runner::TestError::Abort(reason),
    ) = result
    {
        panic!("{reason}");
    }
}
