//! Writes each workload's lexer for every engine from one `lexer!` spec, so that the rules are equal.

mod dialect;
mod engines;

use std::fs;
use std::path::PathBuf;

use lexgen_core::grammar::{self, Grammar, Rule};
use lexgen_parse::parse;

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
    let write = |name: &str, code: &str| fs::write(folder.join(name), code).unwrap();
    let workload =
        |(name, spec): &(&'static str, String)| Workload::new(name, spec.clone(), folder.clone());
    let (c, json) = (("c", spec("../examples/c.rs")), ("json", spec("../examples/json.rs")));
    let own = |name: &'static str| (name, spec(&format!("specs/{name}.rs")));
    let specs = ["toml", "sql", "sums", "escapes", "rust", "python", "javascript"].map(own);
    for spec in [c.clone(), json.clone()].iter().chain(&specs) {
        let name = spec.0;
        let [ours, derived] = engines::with_text(&workload(spec));
        write(&format!("{name}_ours.rs"), &ours);
        write(&format!("{name}_derived.rs"), &derived);
        // logos takes minutes to build names in Unicode, so in races it has them in ASCII.
        let ascii = spec
            .1
            .replace(r"\p{XID_Start}", "A-Za-z")
            .replace(r"[\p{XID_Continue}", r"[0-9A-Za-z_");
        let [_, derived] = engines::with_text(&workload(&(
            name,
            ascii.replace(r"\p{XID_Continue}", "[0-9A-Za-z_]"),
        )));
        write(&format!("{name}_ascii_derived.rs"), &format!("use super::logos; {derived}"));
    }
    for (name, lexer) in [("c", "C"), ("json", "Json"), ("python", "Python"), ("rust", "Rust")] {
        let source = read(&format!("../examples/{name}.rs"));
        let code = source.split_once("mod support;").unwrap().1.split_once("fn main()").unwrap().0;
        let public = code
            .replace("enum Token", "pub enum Token")
            .replace("\nstruct ", "\npub struct ")
            .replace(&format!("    {lexer} ->"), &format!("pub {lexer} ->"));
        write(&format!("shipped_{name}.rs"), &public);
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
        let module = |spec: &(&'static str, String)| {
            format!("pub mod {} {{ {} }}\n", spec.0, engines::hashing(&workload(spec)))
        };
        write("long.rs", &long.iter().map(module).collect::<String>());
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
        let (mut parsed, mut errors) = (parse(spec.parse().unwrap()), Vec::new());
        // The peers get the rules as they are written, without what ours do for a CR.
        parsed.spec.verbatim = true;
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
