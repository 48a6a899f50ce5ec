//! Build times and sizes, from scratch crates with cargo's default profiles.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::inputs::Random;
use crate::long::lexers::{c, json, python, rust};
use crate::race::print_header;

const HERE: &str = env!("CARGO_MANIFEST_DIR");
const IDENTIFIER: &str = r"[\p{XID_Start}_]\p{XID_Continue}*";

struct Scratch(PathBuf);

impl Scratch {
    fn new(name: &str, dependencies: &str) -> Self {
        let folder = Path::new(HERE).join("target/scratch").join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependencies}\n[profile.release]\nstrip = true"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        Self(folder)
    }

    /// The seconds that building `source` takes. Incremental compilation is off: it would keep
    /// results between rounds, and cargo uses it for our path dependency but for no user's.
    fn build(&self, source: &str, profile: &str) -> f64 {
        fs::write(self.0.join("src/main.rs"), source).unwrap();
        let start = Instant::now();
        assert!(
            Command::new(env!("CARGO"))
                .args(["build", "--quiet", "--profile", profile])
                .current_dir(&self.0)
                .env("CARGO_INCREMENTAL", "0")
                .status()
                .unwrap()
                .success()
        );
        start.elapsed().as_secs_f64()
    }

    fn clean_build(&self, source: &str, profile: &str) -> f64 {
        let _ = fs::remove_dir_all(self.0.join("target"));
        self.build(source, profile)
    }

    fn size(&self, source: &str) -> u64 {
        self.build(source, "release");
        fs::metadata(self.0.join("target/release/scratch")).unwrap().len()
    }
}

fn program(module: &str) -> String {
    format!(
        "#![allow(warnings)] #[path = {:?}] mod fold; use fold::*; {module}
        fn main() {{ println!(\"{{}}\", run(&Input::new(&std::env::args().collect::<String>()))); }}",
        format!("{HERE}/src/long/fold.rs")
    )
}

fn generated(file: &str) -> Option<String> {
    fs::read_to_string(Path::new(env!("OUT_DIR")).join(file)).ok().map(|module| program(&module))
}

/// Made-up words of 4 to 12 letters, for us and for logos.
fn keywords(count: usize) -> [String; 2] {
    let mut random = Random::default();
    let mut words = std::collections::BTreeSet::<String>::new();
    while words.len() < count {
        words.insert(
            (0..4 + random.below(9)).map(|_| char::from(b'a' + random.below(26) as u8)).collect(),
        );
    }
    let each = |write: fn(usize, &str) -> String| {
        words.iter().enumerate().map(|(index, word)| write(index, word)).collect::<String>()
    };
    let main = |lexer: &str| {
        format!(
            "fn main() {{ println!(\"{{}}\", {lexer}(&std::env::args().collect::<String>()).flatten().count()); }}"
        )
    };
    let (variants, rules) = (
        each(|index, _| format!("K{index},")),
        each(|index, word| format!("#[ignore_case] {word:?} => T::K{index},")),
    );
    let attributed = each(|index, word| format!("#[token({word:?}, ignore(case))] K{index},"));
    [
        format!(
            "enum T {{ {variants} Name }} lexgen_tdfa::lexer! {{ L -> T; {rules} r\"{IDENTIFIER}\" => T::Name }} {}",
            main("L::new")
        ),
        format!(
            "#[derive(logos::Logos)] enum T {{ {attributed} #[regex(r\"{IDENTIFIER}\")] Name }} {}",
            main("logos::Lexer::<T>::new")
        ),
    ]
}

pub fn run(filter: &str) {
    let pair = [
        Scratch::new("ours", &format!("lexgen-tdfa = {{ path = {:?} }}", format!("{HERE}/.."))),
        Scratch::new("logos", "logos = \"0.16\""),
    ];
    let c_lexers = ["c_ours.rs", "c_logos.rs"]
        .map(|file| generated(file).expect("these two are always generated"));
    print_header("Build time", &["Build (s)", "lexgen-tdfa", "logos", "× faster"]);
    let row = |title: String, rounds: usize, build: &dyn Fn(usize) -> f64| {
        if title.contains(filter) {
            let [ours, theirs] = (0..rounds)
                .fold([f64::MAX; 2], |best, _| [0, 1].map(|side| best[side].min(build(side))));
            println!("| {title} | {ours:.2} | {theirs:.2} | {:.1} |", theirs / ours);
        }
    };
    for profile in ["dev", "release"] {
        row(format!("Clean, with dependencies, C, {profile}"), 3, &|side| {
            pair[side].clean_build(&c_lexers[side], profile)
        });
        row(format!("Rebuild, C, {profile}"), 3, &|side| {
            pair[side].build(&c_lexers[side], profile)
        });
        row(format!("Rebuild, 600 keywords, {profile}"), 1, &|side| {
            pair[side].build(&keywords(600)[side], profile)
        });
    }
    if "Keywords".contains(filter) {
        print_header("Build time by size", &["Keywords", "Rebuild, dev (s)"]);
        for count in [60, 600, 6_000] {
            println!(
                "| {count} | {:.2} |",
                (0..3).map(|_| pair[0].build(&keywords(count)[0], "dev")).fold(f64::MAX, f64::min)
            );
        }
    }
    if "Size".contains(filter) {
        sizes(&pair);
    }
}

/// What a lexer adds to a stripped release binary. For the peers in C, it is their object's size.
fn sizes([ours, logos]: &[Scratch; 2]) {
    print_header("Size", &["Lexer (KB)", "Our tables", "lexgen-tdfa", "logos", "re2c", "flex"]);
    let empty = ours.size(&program("fn run(input: &Input) -> u64 { input.text().len() as u64 }"));
    let tables = [
        c::ours::C::tables(),
        json::ours::Json::tables(),
        rust::ours::Rust::tables(),
        python::ours::Python::tables(),
    ];
    for (name, tables) in ["c", "json", "rust", "python"].into_iter().zip(tables) {
        let binary = |scratch: &Scratch, engine| {
            generated(&format!("{name}_{engine}.rs")).map(|source| scratch.size(&source) - empty)
        };
        let object = |engine| {
            let output = Command::new("size")
                .arg(format!("{}/lib{name}_{engine}.a", env!("OUT_DIR")))
                .output()
                .ok()?;
            String::from_utf8(output.stdout)
                .ok()?
                .lines()
                .nth(1)?
                .split_whitespace()
                .next()?
                .parse()
                .ok()
        };
        let sizes = [
            Some(tables.bytes() as u64),
            binary(ours, "ours"),
            binary(logos, "logos"),
            object("re2c"),
            object("flex"),
        ];
        println!(
            "| {name} | {} |",
            sizes.map(|size| size.map_or("–".into(), |size| (size / 1024).to_string())).join(" | ")
        );
    }
}
