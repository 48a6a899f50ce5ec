//! `lexgen trace`: what the TDFA does, a symbol at a time.

use std::io::{self, Write};
use std::ops::Range;

use lexgen_core::grammar::ModeId;
use lexgen_core::syntax::Action;
use lexgen_dynamic::Compiled;
use lexgen_runtime::format::{Automaton, Class, Neighbor, Register};
use lexgen_runtime::scan::Window;
use lexgen_runtime::threads::{Oracle, Stepper, Text, survivors};
use lexgen_runtime::{Error, Input, Locator};

use crate::arguments;
use crate::graph::Graph;
use crate::input::Source;
use crate::outcome::{Outcome, Status};
use crate::run::excerpt::Excerpt;
use crate::scans::{Scan, scans, symbols};
use crate::spec::Lexer;
use crate::terminal::quote;

/// Each scan reads its own token once, but many can read the same text after theirs.
const MOST_BYTES_AHEAD: usize = 64;

/// Prints the steps of one scan after another.
struct Tracer<'a> {
    compiled: &'a Compiled,
    automaton: Automaton<'a>,
    input: &'a [u8],
    /// Added to each offset that is shown.
    offset: usize,
}

pub fn trace(lexer: &Lexer, input: &arguments::Input, mode: &str, out: &mut dyn Write) -> Outcome {
    let (compiled, mode) = (&lexer.compiled, lexer.mode(mode)?);
    let mut source = Source::of_lexer(input, &compiled.grammar)?;
    let input = source.read_all(source.limit())?;
    lexer.note_actions();
    let (graph, mut locator, mut excerpt) =
        (Graph::new(compiled), Locator::new(&input), Excerpt::new());
    excerpt.push(&input);
    let errors = match str::from_utf8(&input) {
        Ok(text) if compiled.grammar.utf8 => errors(compiled, mode, text),
        _ => errors(compiled, mode, &input[..]),
    };
    let (status, mut errors) = (Status::fine_if(errors.is_empty()), errors.into_iter().peekable());
    let tracer =
        Tracer { compiled, automaton: compiled.automaton(), input: &input, offset: source.offset };
    let (mut last_mode, mut oracle) = (mode, Oracle::default());
    for scan in scans(compiled, mode, &input) {
        writeln!(
            out,
            "{}, in mode {}",
            locator.locate(scan.span.start),
            compiled.grammar.modes[scan.mode.index()].name
        )?;
        let stop = match &graph {
            Some(graph) => tracer.tdfa(graph, &scan, out)?,
            None => tracer.tnfa(&scan, &mut oracle, out)?,
        };
        lexer.check_size(scan.rule, &source, || locator.locate(scan.span.start))?;
        tracer.conclude(&scan, stop, out)?;
        last_mode = scan.then.0;
        while let Some(error) = errors.next_if(|error| error.span().end <= scan.then.1) {
            out.flush()?;
            excerpt.report(&source, &error, &mut |offset| locator.locate(offset), None);
        }
    }
    if let Some(rule) = compiled.grammar.modes[last_mode.index()].eof {
        writeln!(out, "the input ends: rule {}, eof", rule.0)?;
    }
    Ok(status)
}

fn errors<I: Input + ?Sized>(compiled: &Compiled, mode: ModeId, input: &I) -> Vec<Error> {
    let mut lexer = compiled.lex(input);
    lexer.goto(mode);
    lexer.filter_map(Result::err).collect()
}

impl Tracer<'_> {
    fn line(
        &self,
        symbol: Range<usize>,
        from: &str,
        what: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let text =
            if symbol.is_empty() { "EOF".into() } else { quote(&self.input[symbol.clone()]) };
        writeln!(out, "  {:>5}  {from:<10} {text:<8} {what}", symbol.start + self.offset)
    }

    /// The symbols to show.
    fn symbols(&self, scan: &Scan) -> impl Iterator<Item = (Range<usize>, Class)> {
        let last = scan.span.end + MOST_BYTES_AHEAD;
        symbols(&self.automaton, self.input, scan.span.start)
            .take_while(move |(symbol, _)| symbol.start <= last)
    }

    /// Gives the position at which the scan stopped, unless that is too far to show.
    fn tdfa(&self, graph: &Graph, scan: &Scan, out: &mut dyn Write) -> io::Result<Option<usize>> {
        let (mut state, mut registers) = (
            graph.start(&self.automaton, scan.mode, self.input, scan.span.start),
            vec![None; self.automaton.registers],
        );
        for (symbol, class) in self.symbols(scan) {
            let (_, transition) = graph.transition(state, class);
            registers[Register::POSITION.index()] = Some(symbol.start + self.offset);
            let mut steps = Vec::new();
            for operation in transition.operations.iter().filter(|it| it.target != Register::RULE) {
                let source = registers.get(operation.source.index()).copied().flatten();
                let value =
                    source.map(|value| value.wrapping_add_signed(operation.addend as isize));
                registers[operation.target.index()] = value;
                steps.push(
                    value.map_or(operation.to_string(), |value| format!("{operation} ({value})")),
                );
            }
            steps.extend(transition.accepts.map(|rule| format!("accept rule {}", rule.0)));
            steps.push(
                transition.target.map_or("stop".into(), |target| format!("go to {}", target.0)),
            );
            self.line(symbol.clone(), &format!("state {}", state.0), &steps.join("; "), out)?;
            let Some(target) = transition.target else { return Ok(Some(symbol.start)) };
            state = target;
        }
        Ok(None)
    }

    fn tnfa(
        &self,
        scan: &Scan,
        oracle: &mut Oracle,
        out: &mut dyn Write,
    ) -> io::Result<Option<usize>> {
        let (tnfa, alphabet, mut stepper) =
            (&self.compiled.nfa.tnfa, &self.automaton.alphabet, Stepper::default());
        let text = Text { tnfa, alphabet, window: Window { bytes: self.input, complete: true } };
        let mut threads: Vec<_> = tnfa.start(scan.mode).collect();
        oracle.move_to(scan.span.start);
        for (symbol, class) in self.symbols(scan) {
            let around = Neighbor::pair(
                alphabet.behind(self.input, symbol.start),
                alphabet.seen_from_before(class),
            );
            stepper.close(tnfa, &threads, around, &mut oracle.at(text, symbol.start));
            let reads = |&index: &u32| tnfa.contains(stepper.reached[index as usize].set, class);
            let from = format!("threads {}", std::mem::take(&mut threads).len());
            survivors(
                &stepper.reached,
                &(0..stepper.reached.len() as u32).filter(reads).collect::<Vec<_>>(),
                &mut threads,
            );
            let nodes: Vec<String> = threads.iter().map(|it| it.node.0.to_string()).collect();
            let accept = stepper.accepts.first().map_or(String::new(), |path| {
                format!("accept rule {}; ", tnfa.rules[path.rule.index()].rule.0)
            });
            if nodes.is_empty() {
                return self
                    .line(symbol.clone(), &from, &(accept + "stop"), out)
                    .map(|()| Some(symbol.start));
            }
            self.line(symbol, &from, &format!("{accept}go to nodes {}", nodes.join(" ")), out)?;
        }
        Ok(None)
    }

    fn conclude(&self, scan: &Scan, stop: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
        let (grammar, text) = (&self.compiled.grammar, quote(&self.input[scan.span.clone()]));
        if stop.is_none() {
            writeln!(out, "  and so on, up to {}", scan.reach + self.offset)?;
        }
        let (stop, is_fallback) = (
            stop.unwrap_or(scan.reach),
            scan.rule.is_some_and(|rule| grammar.rules[rule.index()].fallback),
        );
        if is_fallback {
            writeln!(out, "  no other rule matches before {}", scan.span.end + self.offset)?;
        } else if stop > scan.span.end {
            writeln!(
                out,
                "  step back from {} to {}",
                stop + self.offset,
                scan.span.end + self.offset
            )?;
        }
        let Some(id) = scan.rule else {
            return writeln!(out, "  no rule matches: {text} is an error");
        };
        let rule = &grammar.rules[id.index()];
        let fate = match rule.action {
            Action::Skip => "is skipped by",
            Action::More => "is kept for the next token by",
            Action::Expression | Action::Closure => "is a token of",
        };
        writeln!(out, "  {text} {fate} rule {}: {}", id.0, rule.excerpt())?;
        if rule.change.is_some() {
            writeln!(out, "  the mode is now {}", grammar.modes[scan.then.0.index()].name)?;
        }
        Ok(())
    }
}
