//! Writes each workload's lexer for every engine from one `lexer!` spec, so that the rules are equal.

mod dialect;
mod engines;

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use lexgen_core::grammar::{self, Grammar, Rule};
use lexgen_core::syntax::parse::parse;

pub struct Workload {
    pub name: &'static str,
    /// What stands between the braces of `lexer!`.
    pub spec: String,
    pub lexer: String,
    pub grammar: Grammar,
    /// The variants of `Token`, and for each rule the index of its own, or `None` for `skip`.
    pub variants: Vec<String>,
    pub kinds: Vec<Option<usize>>,
    pub folder: PathBuf,
}

fn main() {
    println!("cargo::rerun-if-env-changed=LOGOS_EXPAND");
    println!("cargo::rerun-if-env-changed=PATH");
    println!("cargo::rerun-if-env-changed=PEERS");
    let c = read("../examples/c.rs");
    let identifier = r#"r"[A-Za-z_][A-Za-z0-9_]*""#;
    let with_calls = |context: &str| {
        c.replace(identifier, &format!("{identifier} / {context} => Token::Call, {identifier}"))
    };
    let log = read("specs/log.rs");
    let without_captures =
        log.split(" @ ").map(|part| part.trim_end_matches(char::is_alphabetic)).collect::<String>();
    let specs = [
        ("c_calls", with_calls(r#""(""#)),
        ("c_spaced_calls", with_calls(r#"r"[ \t]*\(""#)),
        ("c", c.clone()),
        ("json", read("../examples/json.rs")),
        ("rust", read("specs/rust.rs")),
        ("python", read("specs/python.rs")),
        ("log_plain", without_captures),
        ("log", log),
    ];
    let (folder, mut modules) =
        (PathBuf::from(std::env::var_os("OUT_DIR").unwrap()), String::new());
    for (name, spec) in specs {
        writeln!(
            modules,
            "pub mod {name} {{ {} }}",
            engines::module(&Workload::new(name, spec, folder.clone()))
        )
        .unwrap();
    }
    fs::write(folder.join("workloads.rs"), modules).unwrap();
}

fn read(path: &str) -> String {
    println!("cargo::rerun-if-changed={path}");
    let source = fs::read_to_string(path).unwrap();
    source.split_once("lexer! {").unwrap().1.split_once("\n}\n").unwrap().0.to_owned()
}

impl Workload {
    fn new(name: &'static str, spec: String, folder: PathBuf) -> Self {
        let (parsed, mut errors) = (parse(spec.parse().unwrap()), Vec::new());
        let grammar = grammar::resolve(&parsed.spec, &mut errors);
        assert_eq!((errors, parsed.spec.errors), (vec![], vec![]));
        let mut variants: Vec<String> = Vec::new();
        let kinds = parsed.actions.iter().map(|action| {
            let variant = action.body.to_string().split_once("::")?.1.trim().to_owned();
            Some(variants.iter().position(|known| *known == variant).unwrap_or_else(|| {
                variants.push(variant);
                variants.len() - 1
            }))
        });
        let (kinds, lexer) = (kinds.collect(), parsed.header.name.unwrap().to_string());
        Self { name, spec, lexer, grammar, variants, kinds, folder }
    }

    pub fn rules(&self) -> impl Iterator<Item = (&Rule, Option<usize>)> {
        self.grammar.rules.iter().zip(self.kinds.iter().copied())
    }

    pub fn has_captures(&self) -> bool {
        self.rules().any(|(rule, _)| !rule.captures.is_empty())
    }

    pub fn has_contexts(&self) -> bool {
        self.rules().any(|(rule, _)| rule.context.pattern().is_some())
    }
}
