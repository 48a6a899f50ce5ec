//! Build times and sizes, from scratch crates with cargo's default profiles.

pub mod parser;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::inputs::Random;
use crate::race::{median, print_header};

const HERE: &str = env!("CARGO_MANIFEST_DIR");
const IDENTIFIER: &str = r"[\p{XID_Start}_]\p{XID_Continue}*";

/// Each has a `fn lex(text: &str)`: with `lexer!`, and with logos's API.
type Sources = [String; 2];

/// A crate that depends on one engine: `lexer!`, our derive, or logos.
struct Scratch {
    folder: PathBuf,
    /// Which of the [`Sources`] it takes.
    side: usize,
    /// If so, it is a `no_std` module with no allocator.
    is_wasm: bool,
}

impl Scratch {
    fn all(is_wasm: bool) -> [Self; 3] {
        let features = if is_wasm { "default-features = false" } else { "default-features = true" };
        let derive = format!(r#"{features}, features = ["export_derive"]"#);
        let dependencies = [
            ("ours", format!("lexgen-tdfa = {{ path = {:?}, {features} }}", format!("{HERE}/.."))),
            (
                "derive",
                format!(
                    r#"logos = {{ package = "lexgen-logos", path = {:?}, {derive} }}"#,
                    format!("{HERE}/../lexgen-logos")
                ),
            ),
            ("logos", format!(r#"logos = {{ version = "0.16", {derive} }}"#)),
        ];
        dependencies.map(|(name, dependency)| {
            let folder = Path::new(HERE).join(if is_wasm { "target/scratch-wasm" } else { "target/scratch" }).join(name);
            let kind = if is_wasm { "[lib]\ncrate-type = [\"cdylib\"]" } else { "[[bin]]\nname = \"scratch\"" };
            let manifest = format!(
                "[package]\nname = \"scratch\"\nedition = \"2024\"\n{kind}\npath = \"program.rs\"\n[workspace]\n\
                [dependencies]\n{dependency}\n[profile.release]\nstrip = true"
            );
            fs::create_dir_all(&folder).unwrap();
            fs::write(folder.join("Cargo.toml"), manifest).unwrap();
            Self { folder, side: usize::from(name != "ours"), is_wasm }
        })
    }

    /// The seconds that it takes. Incremental compilation is off: it would keep results between rounds,
    /// and cargo uses it for our path dependency but for no user's.
    fn build(&self, sources: &Sources, profile: &str) -> f64 {
        let (head, entry, cargo) = match self.is_wasm {
            true => (
                "#![no_std] #[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }",
                "#[unsafe(no_mangle)] extern fn run(text: &&str) { lex(text) }",
                "source .ci/tools; RUSTC_BOOTSTRAP=1 for_wasm debian_cargo build \
                 --quiet --target wasm32-unknown-unknown -Zbuild-std=core",
            ),
            false => (
                "",
                "fn main() { std::env::args().for_each(|text| { lex(&text); println!(\"{}\", text.len()) }) }",
                "cargo build --quiet",
            ),
        };
        fs::write(
            self.folder.join("program.rs"),
            format!("#![allow(warnings)] {head} {} {entry}", sources[self.side]),
        )
        .unwrap();
        let mut command = Command::new("bash");
        command
            .args(["-c", &format!("{cargo} --profile {profile} --manifest-path \"$0\"")])
            .arg(self.folder.join("Cargo.toml"));
        command
            .current_dir(format!("{HERE}/.."))
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_TARGET_DIR", self.folder.join("target"));
        let start = Instant::now();
        assert!(command.status().unwrap().success());
        start.elapsed().as_secs_f64()
    }

    fn clean_build(&self, sources: &Sources, profile: &str) -> f64 {
        let _ = fs::remove_dir_all(self.folder.join("target"));
        self.build(sources, profile)
    }

    fn kilobytes(&self, sources: &Sources) -> f64 {
        self.build(sources, "release");
        let file = if self.is_wasm {
            "wasm32-unknown-unknown/release/scratch.wasm"
        } else {
            "release/scratch"
        };
        fs::metadata(self.folder.join("target").join(file)).unwrap().len() as f64 / 1024.0
    }
}

/// `code` has a `Token` for each side, and the `lexer`.
fn sources(code: [String; 2], lexer: &str) -> Sources {
    let lex = |start: &str| {
        format!("fn lex(text: &str) {{ for item in {start} {{ core::hint::black_box(&item); }} }}")
    };
    let [ours, theirs] = code;
    [
        ours + &lex(&format!("{lexer}::new(text)")),
        theirs + &lex("logos::Lexer::<Token>::new(text).spanned()"),
    ]
}

/// The code of a workload's lexer, for each side.
fn generated(name: &str) -> [String; 2] {
    let read = |side| fs::read_to_string(format!("{}/{name}_{side}.rs", env!("OUT_DIR"))).unwrap();
    ["ours", "derived"].map(read)
}

fn workload(name: &str, lexer: &str) -> Sources {
    sources(generated(name), lexer)
}

/// Made-up words of 4 to 12 letters that ignore case, beside Unicode names.
fn keywords(count: usize) -> Sources {
    let mut random = Random::default();
    let mut words = std::collections::BTreeSet::<String>::new();
    while words.len() < count {
        words.insert(random.word(4..13));
    }
    let each = |write: fn(usize, &str) -> String| {
        words.iter().enumerate().map(|(index, word)| write(index, word)).collect::<String>()
    };
    let variants = each(|index, _| format!("K{index},"));
    let rules = each(|index, word| format!("#[ignore_case] {word:?} => Token::K{index},"));
    let attributed = each(|index, word| format!("#[token({word:?}, ignore(case))] K{index},"));
    let code = [
        format!(
            "enum Token {{ {variants} Name }} lexgen_tdfa::lexer! {{ L -> Token; {rules} r\"{IDENTIFIER}\" => Token::Name }}"
        ),
        format!(
            "#[derive(logos::Logos)] enum Token {{ {attributed} #[regex(r\"{IDENTIFIER}\")] Name }}"
        ),
    ];
    sources(code, "L")
}

pub fn times(filter: &str) {
    let (scratches, c, many) = (Scratch::all(false), workload("c", "C"), keywords(600));
    print_header(
        "Build time",
        &["Build (s)", "lexgen-tdfa", "lexgen-logos", "logos", "logos ÷ lexgen-tdfa"],
    );
    let row = |title: &str, rounds: usize, build: &dyn Fn(&Scratch) -> f64| {
        if title.contains(filter) {
            let rounds: Vec<_> = (0..rounds).map(|_| scratches.each_ref().map(build)).collect();
            let [ours, derive, theirs] =
                [0, 1, 2].map(|it| median(rounds.iter().map(|round| round[it]).collect()));
            println!("| {title} | {ours:.2} | {derive:.2} | {theirs:.2} | {:.2} |", theirs / ours);
        }
    };
    let json = workload("json", "Json");
    row("First build of a JSON lexer, dev", 7, &|it| it.clean_build(&json, "dev"));
    row("Rebuild, C, dev", 3, &|it| it.build(&c, "dev"));
    row("Rebuild, 600 keywords, dev", 1, &|it| it.build(&many, "dev"));
    row("First build of a JSON lexer, release", 3, &|it| it.clean_build(&json, "release"));
    row("Rebuild, C, release", 3, &|it| it.build(&c, "release"));
    if "Keywords".contains(filter) {
        print_header("Build time by size", &["Keywords", "Rebuild, dev (s)"]);
        for count in [60, 6_000] {
            println!("| {count} | {:.2} |", best(|| scratches[0].build(&keywords(count), "dev")));
        }
    }
}

/// Of three builds, or of one that is slow.
fn best(build: impl Fn() -> f64) -> f64 {
    let first = build();
    if first > 40.0 { first } else { first.min(build()).min(build()) }
}

/// What a lexer adds to a stripped release binary, and to a WebAssembly module.
pub fn sizes(filter: &str) {
    let engines = ["lexgen-tdfa", "lexgen-logos", "logos"];
    let lexers = [
        ("Sums", workload("sums", "Sums")),
        ("JSON", workload("json", "Json")),
        ("C", workload("c", "C")),
        ("SQL, 70 keywords", workload("sql", "Sql")),
        ("Rust, Unicode names", workload("rust", "Rust")),
        ("Python, Unicode names", workload("python", "Python")),
    ];
    for (title, is_wasm) in [("Size", false), ("Size in WebAssembly", true)] {
        print_header(title, &[&["Lexer (KB)"], &engines[..]].concat());
        let scratches = Scratch::all(is_wasm);
        let empty = scratches[0].kilobytes(
            &[0, 1].map(|_| "fn lex(text: &str) { core::hint::black_box(text); }".into()),
        );
        for (name, sources) in lexers.iter().filter(|(name, _)| name.contains(filter)) {
            let sizes =
                scratches.each_ref().map(|it| format!("{:.1}", it.kilobytes(sources) - empty));
            println!("| {name} | {} |", sizes.join(" | "));
        }
    }
}
