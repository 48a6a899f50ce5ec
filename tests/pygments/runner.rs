//! Reads a lexer's rules and some texts as JSON, and prints each text's matches. `translate.py` describes the rules.

use std::error::Error;
use std::time::Instant;

use lexgen_tdfa::dynamic::{Builder, Lexer, Piece, Rule, Token};
use serde::Deserialize;
use serde_json::json;

/// Pygments stays in its first state when that is popped, so this many copies of it lie on the stack.
const FLOOR: usize = 16;

#[derive(Deserialize)]
struct Job {
    rules: Vec<Written>,
    texts: Vec<String>,
}

#[derive(Deserialize)]
struct Written {
    state: String,
    regex: String,
    closer: Vec<(bool, String)>,
    changes: Vec<Option<String>>,
    resets: bool,
}

impl Written {
    fn rule(&self) -> Rule {
        let mut rule = Rule::regex(&self.regex).allow_unreachable();
        if !self.closer.is_empty() {
            let pieces = self.closer.iter().map(|(is_capture, text)| {
                if *is_capture { Piece::Capture(text) } else { Piece::Text(text) }
            });
            rule = rule.tail_until("tail", &pieces.collect::<Vec<_>>());
        }
        self.changes.iter().fold(rule, |rule, change| match change {
            Some(state) => rule.then_push(state),
            None => rule.then_pop(),
        })
    }
}

fn lex(
    lexer: &Lexer,
    rules: &[Written],
    text: &str,
    mut take: impl FnMut(usize, Token<'_, '_>, usize),
) -> Result<(), Box<dyn Error>> {
    let (mut tokens, root) = (lexer.tokens(text), lexer.mode("root").ok_or("there is no root")?);
    tokens.goto(root);
    tokens.set_depth_limit(usize::MAX);
    loop {
        while tokens.depth() < FLOOR {
            tokens.push(root)?;
        }
        let Some(item) = tokens.next() else { return Ok(()) };
        let (start, token, end) = item?;
        while rules[token.rule()].resets && tokens.pop().is_ok() {}
        take(start, token, end);
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let Job { rules, texts } = serde_json::from_reader(std::io::stdin().lock())?;
    let add =
        |builder: Builder, it: &Written| builder.mode(&it.state).first_match().rule(it.rule());
    let started = Instant::now();
    let lexer = match rules.iter().fold(Builder::new(), add).build() {
        Ok(lexer) => lexer,
        Err(error) => {
            println!("{}", json!({"refused": error.to_string()}));
            return Ok(());
        }
    };
    let (building, mut lexing, mut matches) = (started.elapsed(), f64::MAX, Vec::new());
    for text in &texts {
        let mut found = Vec::new();
        let outcome = lex(&lexer, &rules, text, |start, token, end| {
            let spans = token
                .captures()
                .map(|(name, span, _)| (name.into(), json!([span.start, span.end])));
            found.push(json!([token.rule(), start, end, spans.collect::<serde_json::Map<_, _>>()]));
        });
        matches.push(json!({"found": found, "error": outcome.err().map(|it| it.to_string())}));
    }
    for _ in 0..3 {
        let started = Instant::now();
        for text in &texts {
            drop(lex(&lexer, &rules, text, |_, token, _| drop(std::hint::black_box(token))));
        }
        lexing = lexing.min(started.elapsed().as_secs_f64());
    }
    println!(
        "{}",
        json!({"matches": matches, "building": building.as_secs_f64(), "lexing": lexing})
    );
    Ok(())
}
