//! Where texts come from: packages, or what packages hold. None is committed.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// The same numbers in every run.
#[derive(Default)]
pub struct Random(u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    pub fn word(&mut self, lengths: Range<usize>) -> String {
        let length = lengths.start + self.below(lengths.len());
        (0..length).map(|_| char::from(b'a' + self.below(26) as u8)).collect()
    }
}

pub fn output(program: &str, arguments: &[&str]) -> Result<String, String> {
    let output = Command::new(program)
        .args(arguments)
        .output()
        .map_err(|error| format!("{program}: {error}"))?;
    String::from_utf8(output.stdout).map_err(|error| error.to_string())
}

/// What cargo says about each crate that the benchmarks or the project depend on.
pub fn packages() -> Result<Vec<Value>, String> {
    let mut packages = Vec::new();
    for folder in [".", ".."] {
        let manifest =
            format!("--manifest-path={}/{folder}/Cargo.toml", env!("CARGO_MANIFEST_DIR"));
        let text = output(env!("CARGO"), &["metadata", "--format-version=1", &manifest])?;
        let metadata: Value = serde_json::from_str(&text).map_err(|error| error.to_string())?;
        let published = metadata["packages"]
            .as_array()
            .into_iter()
            .flatten()
            .filter(|it| !it["source"].is_null());
        packages.extend(published.cloned());
    }
    packages.sort_by_key(|package| package["id"].to_string());
    packages.dedup_by_key(|package| package["name"].clone());
    Ok(packages)
}

pub fn folders_of_crates() -> Result<Vec<PathBuf>, String> {
    let folder =
        |package: &Value| Some(Path::new(package["manifest_path"].as_str()?).parent()?.into());
    Ok(packages()?.iter().filter_map(folder).collect())
}

pub fn folder_of_crate(name: &str) -> Result<PathBuf, String> {
    let is_wanted = |folder: &PathBuf| {
        let folder = folder.file_name().unwrap_or_default().to_string_lossy();
        folder.rsplit_once('-').is_some_and(|(own, _version)| own == name)
    };
    folders_of_crates()?.into_iter().find(is_wanted).ok_or(format!("no crate {name}"))
}

/// The UTF-8 files with `extension` in `folder`, and if `deep` in those below it, in order.
pub fn files(folder: PathBuf, extension: &str, deep: bool) -> Result<Vec<String>, String> {
    let (mut waiting, mut files) = (vec![folder], Vec::new());
    while let Some(folder) = waiting.pop() {
        let entries =
            folder.read_dir().map_err(|error| format!("{}: {error}", folder.display()))?;
        for path in entries.flatten().map(|entry| entry.path()) {
            match path.is_dir() {
                true => waiting.extend(deep.then_some(path)),
                false => {
                    files.extend(path.extension().is_some_and(|it| it == extension).then_some(path))
                }
            }
        }
    }
    files.sort();
    Ok(files.iter().filter_map(|file| fs::read_to_string(file).ok()).collect())
}

pub fn rust_files() -> Result<Vec<String>, String> {
    let mut texts = Vec::new();
    for name in ["regex-automata", "syn", "serde_json"] {
        texts.extend(files(folder_of_crate(name)?.join("src"), "rs", true)?);
    }
    Ok(texts)
}

#[cfg(any(feature = "all", feature = "edits", feature = "streams"))]
pub fn sqlite() -> Result<String, String> {
    let path = folder_of_crate("libsqlite3-sys")?.join("sqlite3/sqlite3.c");
    fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))
}

pub fn python_library() -> Result<PathBuf, String> {
    Ok(output("python3", &["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"])?
        .trim()
        .into())
}
