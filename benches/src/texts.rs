//! The long texts.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::inputs::{self, Random};

pub type Text = Result<String, String>;

fn read(path: &Path) -> Text {
    fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))
}

/// Keeps the tokens, and the gaps between them that hold no comment.
pub fn without_comments(text: &str, spans: impl Iterator<Item = (usize, usize)>) -> String {
    let (mut kept, mut last) = (String::new(), 0);
    for (start, end) in spans {
        let gap = &text[last..start];
        kept += if gap.contains('/') { "\n" } else { gap };
        kept += &text[start..end];
        last = end;
    }
    kept
}

pub fn rust() -> Text {
    Ok(inputs::rust_files()?.concat())
}

pub fn python() -> Text {
    Ok(inputs::files(inputs::python_library()?, "py", false)?.concat())
}

/// Writes the lower-case letters of some spans in Greek.
pub fn in_greek(text: &str, spans: impl Iterator<Item = (usize, usize)>) -> String {
    let greek = |letter: char| {
        if letter.is_ascii_lowercase() {
            char::from_u32(letter as u32 - 'a' as u32 + 'α' as u32)
        } else {
            None
        }
    };
    let (mut written, mut last) = (String::new(), 0);
    for (start, end) in spans {
        written += &text[last..start];
        written.extend(text[start..end].chars().map(|letter| greek(letter).unwrap_or(letter)));
        last = end;
    }
    written + &text[last..]
}

pub fn json() -> Text {
    let file = |name: &str| {
        read(&Path::new("/usr/share/iso-codes/json").join(name))
            .map_err(|error| error + " (install iso-codes)")
    };
    Ok(format!("[{},{}]", file("iso_639-3.json")?, file("iso_3166-2.json")?))
}

pub fn minified(json: &str) -> String {
    serde_json::from_str::<Value>(json)
        .map(|value| value.to_string())
        .expect("the package's JSON is valid")
}

/// iso-codes's translations into languages with other scripts, from its gettext catalogs.
pub fn translations() -> Text {
    let mut catalogs = Vec::new();
    for language in ["ja", "ru", "uk", "zh_CN", "zh_TW", "ko", "th", "el", "ta", "bg"] {
        for domain in ["iso_639-3", "iso_3166-1", "iso_3166-2"] {
            let Ok(bytes) =
                fs::read(format!("/usr/share/locale/{language}/LC_MESSAGES/{domain}.mo"))
            else {
                continue;
            };
            let word = |at: usize| {
                u32::from_le_bytes(*bytes[at..].first_chunk().expect("a whole catalog")) as usize
            };
            let text = |entry: usize| {
                String::from_utf8_lossy(&bytes[word(entry + 4)..][..word(entry)]).into_owned()
            };
            let pair = |index: usize| {
                (text(word(12) + 8 * index), Value::from(text(word(16) + 8 * index)))
            };
            catalogs.push(Value::Object((1..word(8)).map(pair).collect()));
        }
    }
    if catalogs.is_empty() {
        Err("no catalogs (install iso-codes)".into())
    } else {
        Ok(Value::Array(catalogs).to_string())
    }
}

/// Makes up a line for each of `count` draws from the words of `source`.
fn made_up(
    source: &str,
    count: usize,
    line: impl Fn(&mut String, &mut dyn FnMut(usize) -> usize, &[&str]),
) -> String {
    let words: Vec<&str> =
        source.split(|it: char| !it.is_ascii_lowercase()).filter(|word| word.len() > 1).collect();
    let (mut text, mut random) = (String::new(), Random::default());
    (0..count).for_each(|_| line(&mut text, &mut |limit| random.below(limit), &words));
    text
}

pub fn log(source: &str) -> String {
    made_up(source, 40_000, |text, draw, words| {
        let user = if draw(4) == 0 { words[draw(words.len())] } else { "-" };
        let path: String =
            (0..=draw(4)).map(|_| format!("/{}", words[draw(words.len())])).collect();
        let query = if draw(3) == 0 {
            format!("?{}={}", words[draw(words.len())], draw(100_000))
        } else {
            String::new()
        };
        let (method, status) =
            (["GET", "GET", "POST", "DELETE"][draw(4)], [200, 200, 304, 404][draw(4)]);
        let (host, time) = (
            format!("10.{}.{}.{}", draw(256), draw(256), draw(256)),
            format!("{:02}:{:02}", draw(24), draw(60)),
        );
        writeln!(text, "{host} - {user} [02/Mar/2026:{time}:00 +0000] \"{method} {path}{query} HTTP/1.1\" {status} {}", draw(90_000)).unwrap();
    })
}

pub fn template(source: &str) -> String {
    made_up(source, 60_000, |text, draw, words| {
        let prose: Vec<&str> = (0..draw(6)).map(|_| words[draw(words.len())]).collect();
        let [one, two, three] = [(); 3].map(|()| words[draw(words.len())]);
        let code = [
            one.to_owned(),
            format!("{one}.{two}"),
            format!("{one} | {two}(\"{three}\", {})", draw(100)),
        ];
        write!(
            text,
            "<li>{} {{{{ {} }}}}{}",
            prose.join(" "),
            code[draw(3)],
            ["</li>\n", ", "][draw(2)]
        )
        .unwrap();
    })
}
