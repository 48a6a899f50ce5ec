//! The pipeline.

use lexgen_tables::{Automaton, Legend, RuleId};

use crate::alphabet::Alphabet;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::grammar::{self, Grammar, Look, Pattern};
use crate::order;
use crate::pack::{self, Packed};
use crate::syntax::{Engine, Spec};
use crate::tdfa::{self, Machine};
use crate::tnfa::{self, Form, Nfa};

/// Choices that do not change which tokens a lexer gives. Tests and the command vary them.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub form: Form,
    /// Whether to use fixed-distance tags, settle outcomes early, and minimize.
    pub optimize: bool,
    /// Whether symbols are bytes even where they could be characters.
    pub bytes: bool,
    /// Whether the input is one line of a longer text, so that `\z` never holds. This one does change tokens.
    pub is_line: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { form: Form::Follow, optimize: true, bytes: false, is_line: false }
    }
}

/// A lexer's tables, and the stages that led to them.
#[derive(Clone, Debug)]
pub struct Compiled {
    pub grammar: Grammar,
    pub alphabet: Alphabet,
    pub nfa: Nfa,
    /// Missing if the lazy engine makes the states.
    pub machine: Option<Machine>,
    /// What the macro emits.
    pub packed: Packed,
    /// See [`Grammar::most_stalls`].
    pub most_stalls: u8,
    /// A line for each rule, and for each mode.
    pub rule_lines: String,
    pub mode_lines: String,
}

/// Gives every mistake in `spec`, or else its tables.
pub fn compile(spec: &Spec, options: Options) -> Result<Compiled, Vec<Diagnostic>> {
    let mut errors = spec.errors.clone();
    let grammar = grammar::resolve(spec, &mut errors);
    let alphabet = Alphabet::new(&grammar, options.bytes);
    let built = tnfa::build(&grammar, &alphabet, options).and_then(|nfa| {
        errors.extend(dead_products(&grammar, &nfa));
        let machine = determinize(spec, &grammar, &alphabet, &nfa, options, &mut errors)?;
        Ok((nfa, machine))
    });
    if options.is_line {
        // The rules with `\z` can now never win.
        errors.clear();
    }
    match built {
        Ok((nfa, machine)) if errors.is_empty() => {
            let packed = pack::pack(&grammar, &alphabet, &nfa, machine.as_ref());
            let rule_lines = grammar.rules.iter().map(|rule| rule.text.clone() + "\n").collect();
            let mode_lines = grammar.modes.iter().map(|mode| mode.name.clone() + "\n").collect();
            let most_stalls = grammar.most_stalls();
            let compiled = Compiled {
                most_stalls,
                grammar,
                alphabet,
                nfa,
                machine,

                packed,
                rule_lines,
                mode_lines,
            };
            return (!options.is_line)
                .then(|| crate::circles::find(spec, options, &compiled))
                .flatten()
                .map_or(Ok(compiled), |error| Err(vec![error]));
        }
        Ok(_) => {}
        Err(excess) => errors.push(excess.diagnose(&grammar)),
    }
    #[cfg(feature = "logos")]
    if spec.derived.is_some() {
        errors.iter_mut().for_each(grammar::derived::adapt);
    }
    order::sort_by_key(&mut errors, |error| error.site);
    errors.dedup();
    Err(errors)
}

fn dead_products(grammar: &Grammar, nfa: &Nfa) -> Vec<Diagnostic> {
    let rules = grammar.rules.iter().zip(&nfa.rules).filter(|(rule, _)| !rule.allow_unreachable);
    let diagnose = |(rule, nodes): (&grammar::Rule, &tnfa::RuleNodes)| {
        let error = Diagnostic::new(
            nodes.dead_product?,
            format!("this leaves nothing to match in the rule `{}`", rule.excerpt()),
        );
        Some(error.note("`a - b` and `a & b` compare whole matches, and bind more loosely than a sequence")
            .help("narrow what is taken away, or add parentheses"))
    };
    rules.filter_map(diagnose).collect()
}

fn determinize(
    spec: &Spec,
    grammar: &Grammar,
    alphabet: &Alphabet,
    nfa: &Nfa,
    options: Options,
    errors: &mut Vec<Diagnostic>,
) -> Result<Option<Machine>, crate::budget::Excess> {
    // A lazy lexer is still checked for dead rules, if that is quick.
    let mut budget = match spec.engine {
        Engine::Nfa => Budget::brief(None),
        Engine::Either => Budget::brief(spec.max_states),
        Engine::Tdfa => Budget::new(spec.max_states),
    };
    let mut tdfa = match tdfa::determinize(nfa, alphabet, &nfa.tnfa.modes, &mut budget) {
        Ok(tdfa) => tdfa,
        Err(excess) if spec.engine == Engine::Tdfa => return Err(excess),
        Err(_) => return Ok(None),
    };
    #[cfg(feature = "logos")]
    errors.extend(tdfa::find_ties(&tdfa, grammar, nfa, alphabet)?);
    if options.optimize {
        tdfa::settle(&mut tdfa, nfa, alphabet);
    }
    tdfa::remove_dead_work(&mut tdfa);
    errors.extend(tdfa::find_unreachable_rules(&tdfa, grammar, nfa, alphabet));
    if spec.engine == Engine::Nfa {
        return Ok(None);
    }
    let machine = tdfa::allocate_registers(&tdfa, nfa);
    Ok(Some(if options.optimize { tdfa::minimize(machine) } else { machine }))
}

impl Compiled {
    /// Whether a rule has `\z`, which never holds in one line of a longer text.
    pub fn differs_in_lines(&self) -> bool {
        let mut patterns = self.grammar.rules.iter().flat_map(grammar::Rule::patterns);
        patterns.any(|it| it.has(|part| matches!(part, Pattern::Look(Look::End, _))))
    }

    /// The same lexer for such a line, if that differs. This one has been made from `spec`.
    pub fn for_lines(&self, spec: &Spec) -> Option<Self> {
        // It has to be run by the same engine.
        let engine = if self.machine.is_some() { Engine::Tdfa } else { Engine::Nfa };
        let options = Options { is_line: true, ..Options::default() };
        self.differs_in_lines().then(|| compile(&Spec { engine, ..spec.clone() }, options).ok())?
    }

    pub fn automaton(&self) -> Automaton<'_> {
        self.packed.automaton()
    }

    /// Whether the tables call the rule's tokens plain.
    pub fn is_plain(&self, rule: RuleId) -> bool {
        self.nfa.rules[rule.index()].layout.is_plain(&self.grammar.rules[rule.index()])
    }

    pub fn legend(&self) -> Legend<'_> {
        Legend {
            rules: &self.rule_lines,
            modes: &self.mode_lines,
            rows: &self.packed.rows.starts,
            states: self.machine.as_ref().map_or(self.nfa.tnfa.nodes.len(), |it| it.states.len()),
            bytes: pack::size(&self.automaton()),
        }
    }
}
