//! Timing. The machine may be noisy, so the runners take turns and each one's best time counts.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 25;
/// A runner sits out the later rounds once it has used this much.
const PATIENCE: Duration = Duration::from_millis(600);

pub struct Runner<'a> {
    pub name: String,
    pub run: Box<dyn Fn() -> u64 + 'a>,
}

pub fn runner<'a>(name: &str, run: impl Fn() -> u64 + 'a) -> Runner<'a> {
    Runner { name: name.into(), run: Box::new(run) }
}

/// Each runner's best time in seconds, once all have given the same result.
pub fn race(title: &str, runners: &[Runner<'_>]) -> Vec<f64> {
    let results: Vec<u64> = runners.iter().map(|runner| (runner.run)()).collect();
    for (runner, result) in runners.iter().zip(&results) {
        assert_eq!(
            *result, results[0],
            "{title}: {} and {} disagree",
            runner.name, runners[0].name
        );
    }
    time(runners)
}

/// For runners that do different work.
pub fn time(runners: &[Runner<'_>]) -> Vec<f64> {
    let mut times = vec![(Duration::MAX, Duration::ZERO); runners.len()];
    for round in 0..ROUNDS {
        for (runner, (best, total)) in
            runners.iter().zip(&mut times).filter(|(_, (_, total))| round < 3 || *total < PATIENCE)
        {
            let start = Instant::now();
            black_box((runner.run)());
            let taken = start.elapsed();
            (*best, *total) = (taken.min(*best), *total + taken);
        }
    }
    times.into_iter().map(|(best, _)| best.as_secs_f64()).collect()
}

pub fn print_header(title: &str, columns: &[&str]) {
    println!(
        "\n### {title}\n\n| {} |\n|---|{}",
        columns.join(" | "),
        "--:|".repeat(columns.len() - 1)
    );
}
