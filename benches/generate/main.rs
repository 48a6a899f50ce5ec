//! Writes each workload's lexer for every engine from one `lexer!` spec, so that the rules are equal.

mod dialect;
mod engines;

use std::fs;
use std::path::PathBuf;

use lexgen_core::grammar::{self, Grammar, Rule};
use lexgen_core::syntax::parse::parse;

/// Where tokens carry text, it is these that do.
const WITH_TEXT: [&str; 7] =
    ["Identifier", "Name", "Number", "Character", "String", "LongString", "Text"];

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
    println!("cargo::rerun-if-env-changed=PATH");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let modules = |specs: &[(&'static str, String)], module: fn(&Workload) -> String| {
        let wrap = |(name, spec): &(&'static str, String)| {
            format!(
                "pub mod {name} {{ {} }}\n",
                module(&Workload::new(name, spec.clone(), folder.clone()))
            )
        };
        specs.iter().map(wrap).collect::<String>()
    };
    let (c, json) = (("c", spec("../examples/c.rs")), ("json", spec("../examples/json.rs")));
    let own = |name: &'static str| (name, spec(&format!("specs/{name}.rs")));
    let real = [c.clone(), json.clone(), own("toml"), own("sql"), own("sums"), own("escapes")];
    fs::write(folder.join("real.rs"), modules(&real, engines::with_text)).unwrap();
    for name in ["python", "rust"] {
        let source = read(&format!("../examples/{name}.rs"));
        let lexer = source.split_once("mod support;").unwrap().1.split_once("fn main()").unwrap().0;
        let public = lexer
            .replace("enum Token", "pub enum Token")
            .replace("struct ", "pub struct ")
            .replace("    Python ->", "pub Python ->")
            .replace("    Rust ->", "pub Rust ->");
        fs::write(folder.join(format!("shipped_{name}.rs")), public).unwrap();
    }
    if cfg!(feature = "all") {
        let identifier = r#"r"[A-Za-z_][A-Za-z0-9_]*""#;
        let with_calls = |context: &str| {
            c.1.replace(
                identifier,
                &format!("{identifier} / {context} => Token::Call, {identifier}"),
            )
        };
        let calls =
            [("c_calls", with_calls(r#""(""#)), ("c_spaced_calls", with_calls(r#"r"[ \t]*\(""#))];
        let long =
            [&calls[..], &[c.clone(), json, own("rust"), own("python"), own("log")]].concat();
        fs::write(folder.join("long.rs"), modules(&long, engines::hashing)).unwrap();
    }
}

fn read(path: &str) -> String {
    println!("cargo::rerun-if-changed={path}");
    fs::read_to_string(path).unwrap()
}

fn spec(path: &str) -> String {
    let source = read(path);
    let spec = source.split_once("lexer! {").unwrap().1.split_once("\n}\n").unwrap().0;
    // The peers have no `~`. The two give the same tables.
    spec.replace(r#""/*" ~"*/""#, r#"r"/\*([^*]|\*+[^*/])*\*+/""#)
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
