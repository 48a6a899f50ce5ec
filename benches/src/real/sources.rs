//! The texts of real use. Each list is too long for a processor to learn its branches by heart.

use std::path::PathBuf;

use serde_json::Value;

use crate::inputs::{self, Random, files};

pub type Texts = Result<Vec<String>, String>;

/// About how many bytes a list has.
const BYTES: usize = if cfg!(debug_assertions) { 300_000 } else { 2_000_000 };

type Find = fn() -> Texts;

pub const ALL: [(&str, Find); 11] = [
    ("c", c_headers),
    ("toml", toml_files),
    ("json", json_files),
    ("html", html_files),
    ("javascript", javascript_files),
    ("python", python_files),
    ("rust", rust_files),
    ("sql", sql_file),
    ("queries", sql_queries),
    ("lines", json_lines),
    ("sums", sums),
];

/// WebAssembly cannot run the programs that find them, so it reads what [`save`] has written.
pub fn load(name: &str) -> Texts {
    if cfg!(target_family = "wasm") {
        let text = std::fs::read_to_string(format!("/texts/{name}.json"))
            .map_err(|error| error.to_string())?;
        return serde_json::from_str(&text).map_err(|error| error.to_string());
    }
    ALL.iter().find(|(known, _)| *known == name).unwrap().1()
}

pub fn save(folder: &str) {
    std::fs::create_dir_all(folder).unwrap();
    for (name, find) in ALL {
        if let Ok(texts) = find() {
            std::fs::write(format!("{folder}/{name}.json"), Value::from(texts).to_string())
                .unwrap();
        }
    }
}

/// Evenly spaced ones of those that have between 500 bytes and `longest`.
fn some(texts: Vec<String>, longest: usize) -> Vec<String> {
    spread(texts.into_iter().filter(|text| (500..=longest).contains(&text.len())).collect())
}

fn spread(texts: Vec<String>) -> Vec<String> {
    let bytes: usize = texts.iter().map(String::len).sum();
    texts.into_iter().step_by(bytes.div_ceil(BYTES).max(1)).collect()
}

fn npm() -> Result<PathBuf, String> {
    Ok(PathBuf::from(inputs::output("npm", &["root", "--global"])?.trim()).join("npm"))
}

fn c_headers() -> Texts {
    Ok(some(files("/usr/include/linux".into(), "h", true)?, 30_000))
}

fn toml_files() -> Texts {
    let mut texts = Vec::new();
    for folder in inputs::folders_of_crates()? {
        texts.extend(
            files(folder.clone(), "toml", true)?.into_iter().chain(files(folder, "orig", false)?),
        );
    }
    Ok(some(texts, 30_000))
}

fn json_files() -> Texts {
    Ok(some(files(npm()?, "json", true)?, 30_000))
}

fn html_files() -> Texts {
    Ok(some(files(npm()?, "html", true)?, 60_000))
}

fn javascript_files() -> Texts {
    Ok(some(files(npm()?.join("lib"), "js", true)?, 60_000))
}

fn python_files() -> Texts {
    Ok(some(files(inputs::python_library()?, "py", false)?, 60_000))
}

fn rust_files() -> Texts {
    Ok(some(inputs::rust_files()?, 60_000))
}

fn sql() -> Result<String, String> {
    let texts = files("/usr/share/postgresql".into(), "sql", true);
    Ok(texts.map_err(|error| error + " (install postgresql)")?.concat())
}

fn sql_file() -> Texts {
    Ok(vec![sql()?])
}

fn sql_queries() -> Texts {
    let is_query = |text: &&str| {
        (20..200).contains(&text.len())
            && text.matches('\'').count().is_multiple_of(2)
            && !text.contains(['"', '\\', '/'])
            && !text.contains("--")
    };
    Ok(spread(
        sql()?.split_inclusive(';').map(str::trim).filter(is_query).map(String::from).collect(),
    ))
}

/// What cargo says about each dependency and each target of each crate.
fn json_lines() -> Texts {
    let mut lines = Vec::new();
    for package in inputs::packages()? {
        let records =
            ["dependencies", "targets"].iter().filter_map(|list| package[list].as_array());
        lines.extend(records.flatten().map(Value::to_string));
    }
    Ok(spread(lines))
}

fn sums() -> Texts {
    let mut random = Random::default();
    let mut sum = || {
        let mut operand = || match random.below(6) {
            0 => ["x", "pi", "rate", "total"][random.below(4)].into(),
            1 => format!("{}.{}", random.below(100), random.below(100)),
            digits => random.below(10_usize.pow(digits as u32 / 2 + 1)).to_string(),
        };
        let [a, b, c] = [operand(), operand(), operand()];
        let [one, two] = [(); 2].map(|()| ["+", "-", "*", "/"][random.below(4)]);
        match random.below(4) {
            0 => format!("({a} {one} {b}) {two} {c}"),
            1 => format!("{a}{one}({b}{two}{c})"),
            _ => format!("{a} {one} {b} {two} {c}"),
        }
    };
    Ok((0..BYTES / 40).map(|_| sum()).collect())
}
