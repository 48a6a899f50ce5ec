//! From expressions to patterns: literals, regexes, and definitions written out.

use std::collections::HashMap;

use super::line_ends::LineEnds;
use super::regex::Regexes;
use super::{Around, Label, Listed, Pattern, Product, Repeat, Symbols, regex_error};
use crate::diagnostic::{Diagnostic, Site, nearest, shorten};
use crate::limits;
use crate::syntax::{self, Context, Expression, Folding, Name, Spec};

/// Writes out one rule after another, and counts their sizes toward the limits.
pub(super) struct Expander<'a> {
    spec: &'a Spec,
    pub(super) errors: &'a mut Vec<Diagnostic>,
    regexes: Regexes,
    names: HashMap<&'a str, usize>,
    /// By definition and way of folding case. `None` if it has a mistake.
    expanded: HashMap<(usize, Option<Folding>), Option<Expanded>>,
    /// The definitions being written out.
    active: Vec<usize>,
    /// Nodes copied from definitions, and nodes in finished rules.
    copied: usize,
    size: usize,
    /// The limit that the present rule or definition has passed.
    passed: Option<Passed>,
}

/// A definition, written out.
struct Expanded {
    pattern: Pattern,
    size: usize,
    depth: usize,
}

/// The limits that writing out can pass.
#[derive(Clone, Copy)]
enum Passed {
    Size,
    Nesting,
}

impl<'a> Expander<'a> {
    pub(super) fn new(spec: &'a Spec, errors: &'a mut Vec<Diagnostic>) -> Self {
        let mut names = HashMap::new();
        for (index, definition) in spec.definitions.iter().enumerate() {
            let Name { text, site } = &definition.name;
            if *names.entry(text.as_str()).or_insert(index) != index {
                let error = Diagnostic::new(*site, format!("`{text}` is defined twice"));
                errors.push(error.help("rename one, or join the two with `|`"));
            }
        }
        let regexes = Regexes::new(spec);
        let (expanded, active) = (HashMap::new(), Vec::new());
        Self { spec, errors, regexes, names, expanded, active, copied: 0, size: 0, passed: None }
    }

    /// Checks the definitions that no rule uses, and gives the sets of all patterns.
    pub(super) fn finish(mut self) -> Vec<Symbols> {
        let sets = self.regexes.sets.all.clone();
        for (index, definition) in self.spec.definitions.iter().enumerate() {
            let cases = [None, Some(Folding::Unicode), Some(Folding::Ascii)];
            if !cases.iter().any(|&case| self.expanded.contains_key(&(index, case))) {
                self.definition(index, None, 0);
                self.report_limit(definition.name.site, &definition.name.text);
            }
        }
        sets
    }

    pub(super) fn rule(
        &mut self,
        rule: &syntax::Rule,
        head: &Expression,
        context: &Context<Expression>,
    ) -> Option<(Pattern, Context<Pattern>)> {
        let case = rule.flags.case.or(self.spec.flags.case);
        // Each `#[after]` and `#[not_after]` is a look-behind in front.
        let mut parts = Vec::new();
        for (site, body, negated) in &rule.after {
            let around =
                |body| Around { body, behind: true, negated: *negated, spot: (*site).into() };
            parts.push(
                self.expand(body, case, 0).map(|body| Pattern::Around(Box::new(around(body)))),
            );
        }
        let head = match self.expand(head, case, 0) {
            head if parts.is_empty() => head,
            head => parts.into_iter().chain([head]).collect::<Option<_>>().map(Pattern::Sequence),
        };
        let context = match context {
            Context::Any => Some(Context::Any),
            Context::Positive(context) => self.expand(context, case, 0).map(Context::Positive),
            Context::Negative(context) => self.expand(context, case, 0).map(Context::Negative),
        };
        let mut patterns = head.zip(context);
        if let Some((head, context)) = patterns.as_mut().filter(|_| !self.spec.is_verbatim()) {
            let all = [&*head].into_iter().chain(context.pattern());
            LineEnds::new(&mut self.regexes.sets, rule.site, all).rule(head, context);
        }
        let patterns = patterns.filter(|(head, context)| {
            self.count(head.size().saturating_add(context.pattern().map_or(0, Pattern::size)))
        });
        self.report_limit(rule.site, &rule.text);
        patterns
    }

    /// The two sides of the rule's closer. A plain string there is exact, as it is in a closer without patterns.
    pub(super) fn closer(
        &mut self,
        rule: &syntax::Rule,
        sides: [&[Expression]; 2],
    ) -> Option<[Pattern; 2]> {
        let case = rule.flags.case.or(self.spec.flags.case);
        let case_of =
            |piece: &Expression| case.filter(|_| !matches!(piece, Expression::Literal { .. }));
        let [before, after] = sides.map(|pieces| {
            let parts: Option<_> =
                pieces.iter().map(|piece| self.expand(piece, case_of(piece), 1)).collect();
            parts.map(Pattern::Sequence)
        });
        let mut sides = before.zip(after).map(|(before, after)| [before.into_part(), after]);
        if let Some(sides) = sides.as_mut().filter(|_| !self.spec.is_verbatim()) {
            LineEnds::new(&mut self.regexes.sets, rule.site, sides.iter()).closer(sides);
        }
        let sides = sides.filter(|sides| sides.iter().all(|side| self.count(side.size())));
        self.report_limit(rule.site, &rule.text);
        sides
    }

    pub(super) fn sets(&self) -> &[Symbols] {
        &self.regexes.sets.all
    }

    pub(super) fn defines(&self, name: &Name) -> bool {
        self.names.contains_key(name.text.as_str())
    }

    /// Counts so many nodes toward the limit, and tells whether they fit.
    fn count(&mut self, size: usize) -> bool {
        let fits = size <= limits::SIZE - self.size;
        if fits {
            self.size += size
        } else {
            self.passed = Some(Passed::Size)
        }
        fits
    }

    fn report_limit(&mut self, site: Site, text: &str) {
        let text = shorten(text, 60);
        self.errors.extend(self.passed.take().map(|passed| {
            match passed {
                Passed::Size => Diagnostic::new(
                    site,
                    format!("`{text}` makes the lexer larger than {} pattern nodes", limits::SIZE),
                )
                .note("each use of a definition is a copy of it, and `x{n}` is n copies of `x`")
                .help("use `*` or `+`, and check the length in the action"),
                Passed::Nesting => {
                    let message = format!("`{text}` is nested more than {} deep", limits::NESTING);
                    Diagnostic::new(site, message)
                        .note("a definition counts as a pair of parentheses")
                }
            }
        }));
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.errors.push(error);
        None
    }

    fn pass<T>(&mut self, limit: Passed) -> Option<T> {
        self.passed = Some(limit);
        None
    }

    fn expand(
        &mut self,
        expression: &Expression,
        case: Option<Folding>,
        depth: usize,
    ) -> Option<Pattern> {
        if depth > limits::NESTING {
            return self.pass(Passed::Nesting);
        }
        Some(match expression {
            Expression::Literal { bytes, unicode, site } => {
                self.literal(bytes, *unicode, *site, case)?
            }
            Expression::Regex { text, unicode, site } => self
                .regexes
                .parse(text, *site, *unicode, case)
                .map_or_else(|error| self.fail(error), Some)?,
            Expression::Name(name) => self.name(name, case, depth)?,
            Expression::Sequence(parts) => Pattern::Sequence(self.expand_all(parts, case, depth)?),
            Expression::Choice(parts) => Pattern::Choice(
                self.expand_all(parts, case, depth)?.into_iter().map(Pattern::into_part).collect(),
            ),
            Expression::Not(body, site) => {
                let body = self.expand(body, case, depth + 1)?;
                Pattern::Around(Box::new(Around {
                    body,
                    behind: false,
                    negated: true,
                    spot: (*site).into(),
                }))
            }
            Expression::Repeat { body, min, max } => {
                let body = self.expand(body, case, depth + 1)?;
                Pattern::Repeat(Box::new(Repeat { body, min: *min, max: *max, greedy: true }))
            }
            Expression::Capture { name, history, body } => {
                let label = Label {
                    name: name.text.as_str().into(),
                    history: *history,
                    spot: name.site.into(),
                };
                Pattern::Capture(Box::new((label, self.expand(body, case, depth + 1)?)))
            }
            Expression::Product { left, right, negated, site } => {
                let [left, right] = [left, right].map(|it| self.expand(it, case, depth + 1));
                let (negated, site) = (*negated, *site);
                Pattern::Product(Box::new(Product { left: left?, right: right?, negated, site }))
            }
            Expression::Until(closer) => {
                let closer = self.expand(closer, case, depth + 1)?;
                let last = if self.spec.bytes { u8::MAX.into() } else { char::MAX.into() };
                let any = self.regexes.sets.add(Symbols {
                    ranges: vec![(0, last)],
                    raw: self.spec.bytes,
                    listed: Listed::NONE,
                });
                let text = Repeat { body: Pattern::Symbol(any), min: 0, max: None, greedy: true };
                Pattern::Shortest(Box::new(Pattern::Sequence(vec![
                    Pattern::Repeat(Box::new(text)),
                    closer,
                ])))
            }
        })
    }

    /// Goes on after a mistake, to find the others.
    fn expand_all(
        &mut self,
        parts: &[Expression],
        case: Option<Folding>,
        depth: usize,
    ) -> Option<Vec<Pattern>> {
        let mut patterns = Vec::with_capacity(parts.len());
        for part in parts {
            patterns.extend(self.expand(part, case, depth + 1));
        }
        (patterns.len() == parts.len()).then_some(patterns)
    }

    fn literal(
        &mut self,
        bytes: &[u8],
        unicode: bool,
        site: Site,
        case: Option<Folding>,
    ) -> Option<Pattern> {
        let case = case.map(|folding| if unicode { folding } else { Folding::Ascii });
        let mut parts = Vec::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            if !self.spec.bytes && !chunk.invalid().is_empty() {
                return self.fail(regex_error::invalid_utf8(site.into()));
            }
            let sets = &mut self.regexes.sets;
            parts.extend(chunk.valid().chars().map(|it| Pattern::Symbol(sets.character(it, case))));
            parts.extend(chunk.invalid().iter().map(|&byte| Pattern::Symbol(sets.byte(byte))));
        }
        Some(Pattern::Sequence(parts))
    }

    fn name(&mut self, name: &Name, case: Option<Folding>, depth: usize) -> Option<Pattern> {
        let Some(&index) = self.names.get(name.text.as_str()) else {
            return self.fail(self.unknown(name));
        };
        if let Some(first) = self.active.iter().position(|&active| active == index) {
            let names =
                self.active[first..].iter().map(|&it| self.spec.definitions[it].name.text.as_str());
            let cycle = names.chain([name.text.as_str()]).collect::<Vec<_>>().join("` uses `");
            let error = Diagnostic::new(
                name.site,
                format!("`{}` is defined in terms of itself", name.text),
            )
            .note(format!("`{cycle}`"))
            .help("repeat with `*` or `+`; for nesting, use a mode with `#[push]` and `#[pop]`");
            return self.fail(error);
        }
        let (size, height) = self.definition(index, case, depth)?;
        if depth + height > 2 * limits::NESTING {
            return self.pass(Passed::Nesting);
        }
        // Definitions that double at each step are stopped here, before they are copied.
        if size > 3 * limits::SIZE - self.copied {
            return self.pass(Passed::Size);
        }
        self.copied += size;
        Some(self.expanded[&(index, case)].as_ref()?.pattern.clone())
    }

    /// Writes a definition out, once for each way of folding case. Gives its size and depth.
    fn definition(
        &mut self,
        index: usize,
        case: Option<Folding>,
        depth: usize,
    ) -> Option<(usize, usize)> {
        if !self.expanded.contains_key(&(index, case)) {
            self.active.push(index);
            let body = self.spec.definitions[index].body.as_ref();
            let pattern =
                body.and_then(|body| self.expand(body, case, depth + 1)).map(Pattern::into_part);
            self.active.pop();
            let measured = pattern.map(|pattern| Expanded {
                size: pattern.size(),
                depth: pattern.depth(),
                pattern,
            });
            self.expanded.insert((index, case), measured);
        }
        self.expanded[&(index, case)].as_ref().map(|it| (it.size, it.depth))
    }

    fn unknown(&self, name: &Name) -> Diagnostic {
        let text = &name.text;
        let error = Diagnostic::new(name.site, format!("there is no definition named `{text}`"));
        let known = self.spec.definitions.iter().map(|definition| definition.name.text.as_str());
        // A spec with this many mistakes is being typed, and comparing names is slow.
        match nearest(text, known.take(if self.errors.len() < 50 { usize::MAX } else { 0 })) {
            Some(other) => error.help(format!("did you mean `{other}`?")),
            None if text.eq_ignore_ascii_case("eof") => {
                error.help("`eof` stands alone before `=>`; inside a pattern, the end of the input is `r\"\\z\"`")
            }
            None if text == "_" => error
                .note("the rule `_` stands alone before `=>`, or as `name @ _`")
                .help("any one character is `r\"(?s).\"`"),
            None => error.help(format!("define it with `let {text} = …;`, or write `\"{text}\"` to match that text")),
        }
    }
}
