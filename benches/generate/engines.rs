//! A workload's code for each engine.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use lexgen_core::grammar::Rule;

use crate::dialect::Dialect;
use crate::{WITH_TEXT, Workload};

/// Code that defines `run`, or why the engine cannot race.
type Code = Result<String, String>;

/// The lexer with `lexer!` and with logos's API. Its names, numbers and strings carry their text.
pub fn with_text(workload: &Workload) -> [String; 2] {
    let with_text = |line: &str| match line.split_once(" => Token::") {
        Some((pattern, variant)) if WITH_TEXT.contains(&variant.trim_end_matches(',')) => {
            format!("text @ ({pattern}) => Token::{}(text),\n", variant.trim_end_matches(','))
        }
        _ => line.replace(" -> Token;", "<'t> -> Token<'t>;") + "\n",
    };
    let field = |name: &String| if WITH_TEXT.contains(&&**name) { "(&'t str)," } else { "," };
    let variants: String =
        workload.variants.iter().map(|name| name.clone() + field(name)).collect();
    let spec: String = workload.spec.lines().map(with_text).collect();
    [
        format!(
            "#[derive(Clone, Copy, Debug)] pub enum Token<'t> {{ {variants} }} lexgen_tdfa::lexer! {{ pub {spec} }}"
        ),
        format!(
            "#[derive(Clone, Copy, Debug, logos::Logos)] #[logos(crate = logos)] {}",
            logos_enum(workload, true)
        ),
    ]
}

/// A module for each engine, which folds kinds and spans into a hash.
pub fn hashing(workload: &Workload) -> String {
    let mut engines = vec![("ours", "lexgen-tdfa", Ok(ours(workload)))];
    if !workload.has_contexts() && !workload.has_captures() {
        engines.push(("logos", "logos", Ok(logos(workload))));
    }
    if cfg!(feature = "peers") {
        engines.push(("re2c_c", "re2c (C)", re2c_c(workload)));
        engines.push(("re2c_rust", "re2c (Rust)", re2c_rust(workload)));
        engines.extend((!workload.has_captures()).then(|| ("flex", "flex", flex(workload))));
    }

    let (mut code, mut list) = (String::new(), String::new());
    for (module, name, engine) in engines {
        match engine {
            Ok(body) => {
                writeln!(code, "pub mod {module} {{ use crate::long::fold::*; {body} }}").unwrap();
                write!(list, "({name:?}, Ok({module}::run)),").unwrap();
            }
            Err(reason) => write!(list, "({name:?}, Err({reason:?})),").unwrap(),
        }
    }
    format!("{code} pub const ENGINES: crate::long::fold::Engines = &[{list}];")
}

fn tool(program: &str, arguments: &[&str], workload: &Workload, file: &str, source: &str) -> Code {
    let path = workload.folder.join(format!("{}_{file}", workload.name));
    fs::write(&path, source).unwrap();
    let output = Command::new(program)
        .args(arguments)
        .arg(path)
        .output()
        .map_err(|error| format!("cannot run {program}: {error}"))?;
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout).unwrap()),
        false => Err(format!(
            "{program} failed: {}",
            String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or("")
        )),
    }
}

fn ours(workload: &Workload) -> String {
    let (lexer, variants) = (&workload.lexer, workload.variants.join(", "));
    let (token, spec) = match workload.rules().find(|(rule, _)| !rule.captures.is_empty()) {
        None => (
            format!("#[derive(Clone, Copy)] pub enum Token {{ {variants} }}"),
            workload.spec.clone(),
        ),
        Some((rule, _)) => {
            let folded = rule
                .captures
                .iter()
                .fold("0".into(), |sum, it| format!("capture({sum}, {}.into())", it.label.name));
            (
                "type Token = u64;".into(),
                workload.spec.replace(&format!("Token::{variants}"), &folded),
            )
        }
    };
    format!(
        "{token} lexgen_tdfa::lexer! {{ pub {spec} }}
        #[inline(always)]
        pub fn tokens(text: &str) -> impl Iterator<Item = Token3> {{
            {lexer}::new(text).map(|item| item.map_or(ERROR, |(start, token, end)| (token as u64, start, end)))
        }}
        pub fn run(input: &Input) -> u64 {{ all(tokens(input.text())) }}"
    )
}

/// Earlier rules get higher priorities, which gives logos our order.
fn logos_enum(workload: &Workload, has_text: bool) -> String {
    let pattern = |(index, (rule, _)): (usize, (&Rule, _))| {
        format!(
            "r\"{}\", priority = {}, allow_greedy = true",
            Dialect::Regex.rule(&workload.grammar, rule),
            1000 - index
        )
    };
    let of = |kind| {
        workload.rules().enumerate().filter(move |(_, (_, other))| *other == kind).map(pattern)
    };
    let skips: String = of(None).map(|pattern| format!("#[logos(skip({pattern}))]")).collect();
    let variant = |(kind, name): (usize, &String)| {
        let field = if has_text && WITH_TEXT.contains(&&**name) { "(&'t str)," } else { "," };
        of(Some(kind)).map(|it| format!("#[regex({it})]")).collect::<String>() + name + field
    };
    format!(
        "{skips} pub enum Token{} {{ {} }}",
        if has_text { "<'t>" } else { "" },
        workload.variants.iter().enumerate().map(variant).collect::<String>()
    )
}

const LOGOS_RUN: &str = "
    #[inline(always)]
    pub fn tokens(text: &str) -> impl Iterator<Item = Token3> {
        ::logos::Lexer::<Token>::new(text).spanned().map(|(token, span)| token.map_or(ERROR, |token| (token as u64, span.start, span.end)))
    }
    pub fn run(input: &Input) -> u64 { all(tokens(input.text())) }";

fn logos(workload: &Workload) -> String {
    format!("#[derive(::logos::Logos)] {} {LOGOS_RUN}", logos_enum(workload, false))
}

const C_FOLD: &str = "#include <stdint.h>\n#include <stddef.h>
    #define ROTATE(x) ((x) << 5 | (x) >> 59)
    #define TOKEN(kind, start, end) hash = ROTATE(hash) + ((kind) ^ (uint64_t)(start) << 8 ^ (uint64_t)(end) << 32)
    static inline uint64_t capture(uint64_t sum, const unsigned char *start, const unsigned char *end) {
        return ROTATE(sum) + (start ? (uint64_t)start + ((uint64_t)(end - start) << 32) : 0);
    }\n";

fn link(workload: &Workload, engine: &str, source: &str, buffer: &str) -> Code {
    let name = format!("{}_{engine}", workload.name);
    let path = workload.folder.join(format!("{name}.c"));
    fs::write(&path, source.replace("RUN", &name)).unwrap();
    cc::Build::new()
        .file(path)
        .warnings(false)
        .try_compile(&name)
        .map_err(|error| format!("cannot compile C: {error}"))?;
    Ok(format!(
        "unsafe extern \"C\" {{ fn {name}(bytes: *const u8, length: usize) -> u64; }}
        pub fn run(input: &Input) -> u64 {{ unsafe {{ {name}(input.{buffer}(), input.text().len()) }} }}"
    ))
}

/// The input ends in a zero, which lets re2c check the length only when it meets one.
fn re2c_rules(
    workload: &Workload,
    action: impl Fn(String) -> String,
    capture: impl Fn(String, usize) -> String,
) -> String {
    let rule = |(rule, kind): (&Rule, Option<usize>)| {
        let kind = kind.map(|kind| (0..rule.captures.len()).fold(kind.to_string(), &capture));
        format!(
            "{} {{ {} }}\n",
            Dialect::Re2c.rule(&workload.grammar, rule),
            action(kind.unwrap_or_default())
        )
    };
    let rules: String = workload.rules().map(rule).collect();
    format!(
        "re2c:yyfill:enable = 0; re2c:eof = 0; re2c:tags = 1;\n{rules} $ {{ return hash; }} * {{ return 0; }}"
    )
}

fn re2c_c(workload: &Workload) -> Code {
    let action = |kind: String| {
        if kind.is_empty() {
            "continue;".into()
        } else {
            format!("TOKEN({kind}, start - bytes, YYCURSOR - bytes); continue;")
        }
    };
    let rules =
        re2c_rules(workload, action, |sum, number| format!("capture({sum}, s{number}, e{number})"));
    let source = format!(
        "{C_FOLD} uint64_t RUN(const unsigned char *bytes, size_t length) {{
            const unsigned char *YYCURSOR = bytes, *YYLIMIT = bytes + length, *YYMARKER, *start;
            /*!stags:re2c format = 'const unsigned char *@@;'; */ /*!svars:re2c format = 'const unsigned char *@@;'; */
            for (uint64_t hash = 0;;) {{ start = YYCURSOR; /*!re2c re2c:define:YYCTYPE = 'unsigned char'; {rules} */ }}
        }}"
    );
    link(
        workload,
        "re2c",
        &tool("re2c", &["-8", "-i"], workload, "re2c_c.re", &source)?,
        "with_sentinel",
    )
}

fn re2c_rust(workload: &Workload) -> Code {
    let action = |kind: String| match kind.is_empty() {
        true => "continue 'next;".into(),
        false => format!("hash = token(hash, ({kind}, start, yycursor)); continue 'next;"),
    };
    let capture = |sum, number| {
        format!(
            "capture({sum}, (s{number} != NONE).then(|| unsafe {{ text.get_unchecked(s{number}..e{number}) }}))"
        )
    };
    let source = format!(
        "const NONE: usize = usize::MAX;
        pub fn run(input: &Input) -> u64 {{
            let text = input.text();
            let yyinput = unsafe {{ std::slice::from_raw_parts(input.with_sentinel(), text.len() + 1) }};
            let (mut yycursor, mut yymarker, yylimit, mut hash) = (0, 0, text.len(), 0);
            /*!stags:re2c format = 'let mut @@ = NONE;'; */ /*!svars:re2c format = 'let mut @@ = NONE;'; */
            'next: loop {{ let start = yycursor; /*!re2c re2c:api = simple; re2c:define:YYCTYPE = u8; {} */ }}
        }}",
        re2c_rules(workload, action, capture)
    );
    tool("re2c", &["--lang", "rust", "-8", "-i"], workload, "re2c_rust.re", &source)
}

fn flex(workload: &Workload) -> Code {
    let mut rules = String::new();
    for (rule, kind) in workload.rules() {
        let action = kind.map_or(";".into(), |kind| {
            format!("TOKEN({kind}, yytext - base, yytext - base + yyleng);")
        });
        writeln!(rules, "{} {{ {action} }}", Dialect::Flex.rule(&workload.grammar, rule)).unwrap();
    }
    let source = format!(
        "%option noyywrap nounput noinput\n%top{{\n{C_FOLD}#define YY_DECL static uint64_t scan(const char *base)\n}}\n%%\n uint64_t hash = 0;\n{rules}<<EOF>> return hash;\n%%
        uint64_t RUN(char *bytes, size_t length) {{
            YY_BUFFER_STATE buffer = yy_scan_buffer(bytes, length + 2);
            uint64_t hash = scan(bytes);
            yy_delete_buffer(buffer);
            return hash;
        }}\n"
    );
    let prefix = format!("-P{}_yy", workload.name);
    link(
        workload,
        "flex",
        &tool("flex", &["-Cfa", "-8", "-L", "-t", &prefix], workload, "flex.l", &source)?,
        "scratch",
    )
}
