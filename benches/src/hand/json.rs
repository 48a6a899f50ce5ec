//! JSON, beside `jiter`. That checks the nesting and stores nothing. We store each kind and span, so
//! the two only have to agree that a text has no mistake.

use serde_json::json;

use crate::real::sources::{Texts, load};
use crate::real::{Spanned, ours::spanned};
use crate::shipped::json::{Json, Token};

pub fn ours(text: &str, out: &mut Vec<Spanned<Token>>) {
    for item in Json::new(text) {
        out.push(spanned(item));
    }
}

pub fn peer(text: &str, out: &mut Vec<bool>) {
    out.push(jiter::Jiter::new(text.as_bytes()).next_skip().is_ok());
}

/// The text of npm's manual without its markup, as messages of about 4 KB.
pub fn prose() -> Texts {
    let pages = load("html")?.concat();
    let text: String = pages.split('<').filter_map(|tag| Some(tag.split_once('>')?.1)).collect();
    let characters: Vec<char> = text.replace("&quot;", "\"").chars().collect();
    let message = |part: &[char]| json!({"role": "user", "content": String::from_iter(part)});
    Ok(characters.chunks(4000).map(|part| message(part).to_string()).collect())
}
