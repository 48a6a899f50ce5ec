//! `lexgen trace`: what the TDFA does, a symbol at a time.

use std::io::{self, Write};
use std::ops::Range;

use lexgen_core::Compiled;
use lexgen_core::grammar::{ModeId, RuleId};
use lexgen_core::syntax::{Action, Change};
use lexgen_runtime::format::{Automaton, Class, Neighbor, Register};
use lexgen_runtime::scan::{Scanned, Scanner, Task};
use lexgen_runtime::threads::{Stepper, survivors};
use lexgen_runtime::{Error, Input, Locator};

use crate::arguments;
use crate::graph::Graph;
use crate::input::Source;
use crate::outcome::{Outcome, Status};
use crate::run::excerpt::Excerpt;
use crate::spec::Lexer;
use crate::terminal::quote;

/// One run of the automaton. Unlike the lexer's items, these include skipped tokens.
pub struct Scan {
    pub mode: ModeId,
    pub span: Range<usize>,
    pub rule: Option<RuleId>,
    /// The mode for the next scan.
    pub then: ModeId,
}

pub fn scans<'a>(
    compiled: &'a Compiled,
    mode: ModeId,
    input: &'a [u8],
) -> impl Iterator<Item = Scan> + 'a {
    let automaton = compiled.automaton();
    let (mut scanner, mut registers, mut modes, mut start) =
        (Scanner::default(), vec![0; automaton.registers], vec![mode], 0);
    std::iter::from_fn(move || {
        let mode = *modes.last().filter(|_| start < input.len())?;
        let task = Task::in_whole(&automaton, compiled.engine(), mode, input, start);
        let (rule, end) = match scanner.scan(task, &mut registers, &mut Vec::new()) {
            Scanned::Token { outcome, end, .. } => (Some(outcome.rule()), end),
            _ => (None, start + automaton.alphabet.error_width(input, start)),
        };
        match rule.and_then(|rule| compiled.grammar.rules[rule.index()].change) {
            Some(Change::Push(mode)) if modes.len() < lexgen_runtime::lexer::DEPTH_LIMIT => {
                modes.push(mode)
            }
            Some(Change::Goto(mode)) => *modes.last_mut()? = mode,
            Some(Change::Pop) if modes.len() > 1 => drop(modes.pop()),
            _ => {}
        }
        Some(Scan {
            mode,
            span: std::mem::replace(&mut start, end)..end,
            rule,
            then: *modes.last()?,
        })
    })
}

/// Each symbol from `start` on with its class, and then the end of the input.
pub fn symbols<'a>(
    automaton: &'a Automaton<'a>,
    input: &'a [u8],
    start: usize,
) -> impl Iterator<Item = (Range<usize>, Class)> + 'a {
    let symbol = |position: usize| {
        let (class, width) = if position < input.len() {
            automaton.alphabet.symbol(input, position)
        } else {
            (Class::END, 0)
        };
        (position..position + width, class)
    };
    std::iter::successors(Some(symbol(start)), move |(last, _)| {
        (!last.is_empty()).then(|| symbol(last.end))
    })
}

struct Tracer<'a> {
    compiled: &'a Compiled,
    automaton: Automaton<'a>,
    input: &'a [u8],
    /// Added to each offset that is shown.
    offset: usize,
}

pub fn trace(lexer: &Lexer, input: &arguments::Input, mode: &str, out: &mut dyn Write) -> Outcome {
    let (compiled, mode) = (&lexer.compiled, lexer.mode(mode)?);
    let mut source = Source::new(input, compiled.grammar.utf8)?;
    let input = source.read_all()?;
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
    let mut last_mode = mode;
    for scan in scans(compiled, mode, &input) {
        writeln!(
            out,
            "{}, in mode {}",
            locator.locate(scan.span.start),
            compiled.grammar.modes[scan.mode.index()].name
        )?;
        let stop = match &graph {
            Some(graph) => tracer.tdfa(graph, &scan, out)?,
            None => tracer.tnfa(&scan, out)?,
        };
        tracer.conclude(&scan, stop, out)?;
        last_mode = scan.then;
        while let Some(error) = errors.next_if(|error| error.span().end <= scan.span.end) {
            out.flush()?;
            excerpt.report(&source, &error, None);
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

    /// Gives the position at which the scan stopped.
    fn tdfa(&self, graph: &Graph, scan: &Scan, out: &mut dyn Write) -> io::Result<usize> {
        let behind = self.automaton.alphabet.behind(self.input, scan.span.start);
        let (mut state, mut registers) = (
            graph.starts[scan.mode.index()][behind as usize],
            vec![None; self.automaton.registers],
        );
        for (symbol, class) in symbols(&self.automaton, self.input, scan.span.start) {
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
            let Some(target) = transition.target else { return Ok(symbol.start) };
            state = target;
        }
        Ok(self.input.len())
    }

    fn tnfa(&self, scan: &Scan, out: &mut dyn Write) -> io::Result<usize> {
        let (tnfa, alphabet, mut stepper) =
            (&self.compiled.nfa.tnfa, &self.automaton.alphabet, Stepper::default());
        let (mut threads, mut pending): (Vec<_>, _) = (tnfa.start(scan.mode).collect(), Vec::new());
        for (symbol, class) in symbols(&self.automaton, self.input, scan.span.start) {
            let around = Neighbor::pair(
                alphabet.behind(self.input, symbol.start),
                alphabet.seen_from_before(class),
            );
            stepper.close(tnfa, &threads, around);
            let decision = stepper.decide(tnfa, &pending, around, class);
            let reads = |&index: &u32| tnfa.contains(stepper.reached[index as usize].set, class);
            let from = format!("threads {}", std::mem::take(&mut threads).len());
            survivors(
                &stepper.reached,
                &(0..stepper.reached.len() as u32).filter(reads).collect::<Vec<_>>(),
                &mut threads,
            );
            pending = decision.pending.into_iter().map(|(pending, _)| pending).collect();
            let nodes = threads
                .iter()
                .map(|it| it.node)
                .chain(pending.iter().flat_map(|it| it.guard.clone()));
            let nodes: Vec<String> = nodes.map(|node| node.0.to_string()).collect();
            let accept = decision
                .winner
                .map_or(String::new(), |(rule, _)| format!("accept rule {}; ", rule.0));
            if nodes.is_empty() {
                return self
                    .line(symbol.clone(), &from, &(accept + "stop"), out)
                    .map(|()| symbol.start);
            }
            self.line(symbol, &from, &format!("{accept}go to nodes {}", nodes.join(" ")), out)?;
        }
        Ok(self.input.len())
    }

    fn conclude(&self, scan: &Scan, stop: usize, out: &mut dyn Write) -> io::Result<()> {
        let (grammar, text) = (&self.compiled.grammar, quote(&self.input[scan.span.clone()]));
        if stop > scan.span.end {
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
            writeln!(out, "  the mode is now {}", grammar.modes[scan.then.index()].name)?;
        }
        Ok(())
    }
}
