//! Rules with lookaround, beside regex engines that have it, and beside spellings without it.

use crate::inputs::rust_files;
use crate::race::{Runner, geometric_mean, print_header, runner, time};

/// The same for the same spans.
fn digest(spans: impl Iterator<Item = (usize, usize)>) -> u64 {
    spans.fold(0, |sum, (start, end)| sum.wrapping_mul(31).wrapping_add((start * 7 + end) as u64))
}

/// A lexer of `$text` with these rules. Its matches are those that give a token.
macro_rules! ours {
    ($text:ident, $($rules:tt)*) => {{
        lexgen_tdfa::lexer! { #[verbatim] Generated -> (); $($rules)*, r"(?s)." => skip }
        runner("ours", || digest(Generated::new($text).flatten().map(|(start, _, end)| (start, end))))
    }};
}

/// Each one's MB/s, once all have given the same matches.
fn speeds(title: &str, text: &str, runners: &[Runner<'_>]) -> Vec<f64> {
    let results: Vec<u64> = runners.iter().map(|runner| (runner.run)()).collect();
    assert!(results.iter().all(|&it| it == results[0] && it != 0), "{title}: {results:?}");
    time(runners).iter().map(|seconds| text.len() as f64 / seconds / 1e6).collect()
}

/// Prints a row, and gives our speed over that of each peer that takes `regex`.
fn against_peers(title: &str, text: &str, regex: &str, ours: Runner<'_>) -> Vec<f64> {
    let fancy = fancy_regex::RegexBuilder::new(regex).backtrack_limit(usize::MAX).build().unwrap();
    let options = resharp::RegexOptions::default().unicode(resharp::UnicodeMode::Full);
    let resharp = resharp::Regex::with_options(regex, options).ok();
    let mut runners = vec![ours];
    runners.push(runner("fancy-regex", || {
        digest(fancy.find_iter(text).map(Result::unwrap).map(|it| (it.start(), it.end())))
    }));
    runners.extend(resharp.as_ref().map(|regex| {
        runner("resharp", move || {
            digest(regex.find_all(text.as_bytes()).unwrap().iter().map(|it| (it.start, it.end)))
        })
    }));
    let speeds = speeds(title, text, &runners);
    let cell = |peer: usize| {
        speeds.get(peer).map_or("refused |".into(), |it| format!("{it:.0} | {:.2}", speeds[0] / it))
    };
    println!("| {title} | {:.0} | {} | {} |", speeds[0], cell(1), cell(2));
    speeds[1..].iter().map(|peer| speeds[0] / peer).collect()
}

pub fn run() {
    let text = &*rust_files().unwrap().concat().chars().take(2_000_000).collect::<String>();
    print_header(
        "Lookaround",
        &["Rule (MB/s)", "Ours", "fancy-regex", "Ratio", "resharp", "Ratio"],
    );
    // The lexer takes every other token too, and skips it.
    macro_rules! rows {
        ($($title:literal $regex:literal)*) => {
            [$(against_peers($title, text, $regex, ours!(text, $regex => (), r"\w+|\s+" => skip))),*]
        };
    }
    let rows = rows! {
        "A call" r"\b[a-z_]\w*(?=\s*\()"
        "A name that is no keyword" r"\b(?!(?:if|else|let|fn|return)\b)[A-Za-z_]\w*"
        "A type before `::`" r"\b(?=[A-Z])\w+(?=\s*::)"
        "A member" r"(?<=\.|::)[A-Za-z_]\w*"
        "A function's name" r"(?<=\bfn )[a-z_]\w*"
        "An assignment's target" r"\b\w+(?=\s*=(?![=>]))"
        "An integer" r"(?<![\w.])[0-9]+(?![\w.])"
        "A string" r#""(?:[^"\n]|(?<=\\)")*(?<!\\)""#
    };
    let mean = |peer: usize| {
        geometric_mean(&rows.iter().filter_map(|row| row.get(peer).copied()).collect::<Vec<_>>())
    };
    println!("| Geometric mean | | | {:.2} | | {:.2} |", mean(0), mean(1));

    print_header("One character", &["Rule (MB/s)", "With lookaround", "Without", "Ratio"]);
    let pairs = [
        (
            "`/\\*(?:[^*]\\|\\*(?!/))*\\*/`",
            ours!(text, r"/\*(?:[^*]|\*(?!/))*\*/" | r"\w+" => (), r"\s+" => skip),
            ours!(text, r"/\*(?:[^*]|\*+[^*/])*\*+/" | r"\w+" => (), r"\s+" => skip),
        ),
        (
            "`(?![0-9])\\w+`",
            ours!(text, r"(?![0-9])\w+" => (), r"\s+" => skip),
            ours!(text, r"[\w--0-9]\w*" => (), r"\s+" => skip),
        ),
        (
            "`\\w+(?<!_)`",
            ours!(text, r"\w+(?<!_)" => (), r"\s+" => skip),
            ours!(text, r"\w*[\w--_]" => (), r"\s+" => skip),
        ),
        (
            "`\\w+(?=\\()`",
            ours!(text, r"\w+(?=\()" => (), r"\w+|\s+" => skip),
            ours!(text, r"\w+" / "(" => (), r"\w+|\s+" => skip),
        ),
        (
            "`(?<![^\\n])\\w+`",
            ours!(text, r"(?<![^\n])\w+" => (), r"\w+|\s+" => skip),
            ours!(text, r"(?m:^)\w+" => (), r"\w+|\s+" => skip),
        ),
    ];
    for (title, with, without) in pairs {
        let speeds = speeds(title, text, &[with, without]);
        println!(
            "| {title} | {:.0} | {:.0} | {:.2} |",
            speeds[0],
            speeds[1],
            speeds[0] / speeds[1]
        );
    }
}
