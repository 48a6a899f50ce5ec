//! Reads some lexers' rules and some texts as JSON, and prints each text's matches. `translate.py` describes the rules.

use std::error::Error;
use std::ops::Range;
use std::time::Instant;

use lexgen_tdfa::dynamic::{BuildError, Builder, Lexer, Piece, Rule, Token};
use serde::Deserialize;
use serde_json::{Value, json};

/// Pygments stays in its first state when that is popped, so this many copies of it lie on the stack.
const FLOOR: usize = 16;

#[derive(Deserialize)]
struct Job {
    /// The first lexes the texts, and hands parts of them to the others.
    grammars: Vec<Vec<Written>>,
    texts: Vec<String>,
}

#[derive(Deserialize)]
struct Written {
    state: String,
    regex: String,
    closer: Vec<(bool, String)>,
    body_group: Option<usize>,
    closer_groups: Vec<[usize; 3]>,
    changes: Vec<Option<String>>,
    resets: bool,
    groups: Vec<Group>,
}

/// A group that gives a token, or whose text goes to a lexer. Group 0 is the whole match.
#[derive(Deserialize)]
struct Group {
    number: usize,
    name: String,
    inner: Option<Start>,
}

#[derive(Deserialize)]
struct Start {
    grammar: usize,
    stack: Vec<String>,
}

/// A grammar, a rule, one of its groups, and that group's span.
type Found = (usize, usize, usize, Range<usize>);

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

    fn span(
        &self,
        group: &Group,
        token: &Token<'_, '_>,
        whole: Range<usize>,
    ) -> Option<Range<usize>> {
        let capture = |name: &str| token.captures().find(|it| it.0 == name).map(|it| it.1);
        let length = |(is_capture, text): &(bool, String)| {
            if *is_capture { capture(text).map_or(0, |it| it.len()) } else { text.len() }
        };
        let before =
            |piece: usize| whole.end - self.closer[piece..].iter().map(length).sum::<usize>();
        match self.closer_groups.iter().find(|it| it[0] == group.number) {
            Some(&[_, first, end]) => Some(before(first)..before(end)),
            None if group.number == 0 => Some(whole),
            None if self.body_group == Some(group.number) => capture("tail"),
            None => capture(&group.name),
        }
    }
}

fn build(rules: &[Written]) -> Result<Lexer, BuildError> {
    let add =
        |builder: Builder, it: &Written| builder.mode(&it.state).first_match().rule(it.rule());
    rules.iter().fold(Builder::new(), add).build()
}

struct Runner<'a> {
    grammars: &'a [Vec<Written>],
    lexers: Vec<Lexer>,
    found: Vec<Found>,
}

impl Runner<'_> {
    /// `text` stands at `offset` of its file.
    fn lex(&mut self, start: &Start, text: &str, offset: usize) -> Result<(), Box<dyn Error>> {
        let (lexer, rules) = (self.lexers[start.grammar].clone(), &self.grammars[start.grammar]);
        let mode = |name: &str| lexer.mode(name).ok_or("there is no such state");
        let (mut tokens, mut floor) = (lexer.tokens(text), mode(&start.stack[0])?);
        tokens.goto(floor);
        tokens.set_depth_limit(usize::MAX);
        let mut above = start.stack[1..].iter();
        loop {
            while tokens.depth() < FLOOR {
                tokens.push(floor)?;
            }
            for state in above.by_ref() {
                tokens.push(mode(state)?)?;
            }
            let Some(item) = tokens.next() else { return Ok(()) };
            let (first, token, end) = item?;
            let rule = &rules[token.rule()];
            if rule.resets {
                while tokens.pop().is_ok() {}
                floor = mode("root")?;
                tokens.goto(floor);
            }
            for group in &rule.groups {
                let Some(span) = rule.span(group, &token, first..end).filter(|it| !it.is_empty())
                else {
                    continue;
                };
                let in_file = offset + span.start..offset + span.end;
                match &group.inner {
                    Some(inner) => self.lex(inner, &text[span], in_file.start)?,
                    None => self.found.push((start.grammar, token.rule(), group.number, in_file)),
                }
            }
        }
    }

    fn lex_file(&mut self, text: &str) -> Result<(), Box<dyn Error>> {
        self.found.clear();
        self.lex(&Start { grammar: 0, stack: vec!["root".into()] }, text, 0)
    }

    /// The seconds that all `texts` take.
    fn time(&mut self, texts: &[String]) -> f64 {
        let started = Instant::now();
        texts.iter().for_each(|text| drop(self.lex_file(text)));
        started.elapsed().as_secs_f64()
    }

    fn report(&mut self, text: &str) -> Value {
        let error = self.lex_file(text).err().map(|it| it.to_string());
        let found = self
            .found
            .iter()
            .map(|(grammar, rule, group, span)| [*grammar, *rule, *group, span.start, span.end]);
        json!({"found": found.collect::<Vec<_>>(), "error": error})
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let Job { grammars, texts } = serde_json::from_reader(std::io::stdin().lock())?;
    let started = Instant::now();
    let lexers = match grammars.iter().map(|rules| build(rules)).collect::<Result<Vec<_>, _>>() {
        Ok(lexers) => lexers,
        Err(error) => {
            println!("{}", json!({"refused": error.to_string()}));
            return Ok(());
        }
    };
    let (building, is_lazy) = (started.elapsed().as_secs_f64(), lexers[0].is_simulated());
    let mut runner = Runner { grammars: &grammars, lexers, found: Vec::new() };
    let first = runner.time(&texts);
    let again = (0..3).map(|_| runner.time(&texts)).fold(f64::MAX, f64::min);
    let matches: Vec<Value> = texts.iter().map(|text| runner.report(text)).collect();
    let seconds = json!({"building": building, "first": first, "again": again});
    println!("{}", json!({"matches": matches, "seconds": seconds, "is_lazy": is_lazy}));
    Ok(())
}
