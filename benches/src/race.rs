//! Timing. A shared machine's speed can change by half within a second, so the runners take turns,
//! and each is judged by its median ratio to the first runner's time in the same round.

use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 41;
/// A runner sits out the later rounds once it has used this many seconds.
const PATIENCE: f64 = 1.5;

pub struct Runner<'a> {
    #[cfg_attr(
        not(any(feature = "all", feature = "streams")),
        expect(dead_code, reason = "real use has two runners")
    )]
    pub name: String,
    pub run: Box<dyn Fn() -> u64 + 'a>,
}

pub fn runner<'a>(name: &str, run: impl Fn() -> u64 + 'a) -> Runner<'a> {
    Runner { name: name.into(), run: Box::new(run) }
}

#[cfg(any(feature = "all", feature = "streams"))]
/// Each runner's time in seconds, once all have given the same result.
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
    let mut times = vec![Vec::<f64>::new(); runners.len()];
    for round in 0..ROUNDS {
        for (index, (runner, times)) in runners.iter().zip(&mut times).enumerate() {
            if index == 0 || round < 7 || times.iter().sum::<f64>() < PATIENCE {
                times.push(time_below(round, runner));
            }
        }
    }
    let first = median(times[0].clone());
    times
        .iter()
        .map(|own| {
            first * median(own.iter().zip(&times[0]).map(|(own, first)| own / first).collect())
        })
        .collect()
}

/// The seconds of one run, some `frames` down the stack. Where an item there lies across two pages, a
/// call takes twice as long. So each round runs at another depth.
#[inline(never)]
fn time_below(frames: usize, runner: &Runner<'_>) -> f64 {
    if frames > 0 {
        return black_box(time_below(frames - 1, runner));
    }
    let start = Instant::now();
    black_box((runner.run)());
    start.elapsed().as_secs_f64()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn print_header(title: &str, columns: &[&str]) {
    println!(
        "\n### {title}\n\n| {} |\n|---|{}",
        columns.join(" | "),
        "--:|".repeat(columns.len() - 1)
    );
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
