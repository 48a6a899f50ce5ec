//! What stands before `=>`.

use proc_macro2::{Delimiter, Group, Ident, Literal, TokenTree};
use syn::Lit;

use super::Parsed;
use super::tokens::{
    capture_sign, describe, flatten, group, ident, is_operator, is_punct, is_word,
};
use lexgen_syntax::diagnostic::{Diagnostic, printable};
use lexgen_syntax::limits;
use lexgen_syntax::{Context, Expression, Trigger};

/// A pattern, or its first mistake.
type Attempt = Result<Expression, Diagnostic>;

const COUNTS: &str = "a count follows a pattern, as in `\"a\"{3}`, `\"a\"{2,}` or `\"a\"{1,3}`";
const RANGES: &str = "classes and ranges go inside a regex, as in `r\"[a-z]\"`";

impl Parsed {
    pub(super) fn trigger(&mut self, tokens: &[TokenTree], arrow: &[TokenTree]) -> Trigger {
        if tokens.len() == 1 && is_word(tokens.first(), "eof") {
            return Trigger::Eof;
        }
        let slashes: Vec<usize> =
            (0..tokens.len()).filter(|&index| is_punct(tokens.get(index), '/')).collect();
        let (head, context) = match slashes[..] {
            [] => (self.operand(tokens, arrow, "before"), Some(Context::Any)),
            [slash] => {
                // All that follows is negated, and not one atom.
                let negative = is_punct(tokens.get(slash + 1), '!');
                let (operator, context) = tokens[slash..].split_at(1 + usize::from(negative));
                let head = self.operand(&tokens[..slash], operator, "before");
                (
                    head,
                    self.operand(context, operator, "after").map(if negative {
                        Context::Negative
                    } else {
                        Context::Positive
                    }),
                )
            }
            [_, second, ..] => {
                let help = "write the contexts as one pattern, `a / (b c)`; to match a slash, write `\"/\"`";
                self.report(&tokens[second..=second], "a rule can only have one `/`", help);
                (None, None)
            }
        };
        head.zip(context).map_or(Trigger::Broken, |(head, context)| Trigger::Match(head, context))
    }

    fn operand(
        &mut self,
        tokens: &[TokenTree],
        operator: &[TokenTree],
        side: &str,
    ) -> Option<Expression> {
        if tokens.is_empty() {
            let error = self.at(operator, format!("expected a pattern {side} this"));
            self.spec.errors.push(error);
            return None;
        }
        self.whole_pattern(tokens)
    }

    /// `tokens` is not empty.
    pub(super) fn whole_pattern(&mut self, tokens: &[TokenTree]) -> Option<Expression> {
        self.choice(tokens, 0).map_err(|error| self.spec.errors.push(error)).ok()
    }

    pub(super) fn choice(&mut self, tokens: &[TokenTree], depth: usize) -> Attempt {
        let (mut branches, mut start) = (Vec::new(), 0);
        for branch in tokens.split(|token| is_punct(Some(token), '|')) {
            if branch.is_empty() {
                let bar = start.min(tokens.len() - 1);
                return Err(self
                    .at(&tokens[bar..=bar], "expected a pattern on both sides of `|`")
                    .help("for an optional part, write `?` after it"));
            }
            start += branch.len() + 1;
            branches.push(self.product(branch, depth)?);
        }
        Ok(if branches.len() == 1 { branches.remove(0) } else { Expression::Choice(branches) })
    }

    /// `-` and `&`, from left to right.
    fn product(&mut self, tokens: &[TokenTree], depth: usize) -> Attempt {
        let is_sign = |token: &TokenTree| is_punct(Some(token), '-') || is_punct(Some(token), '&');
        let signs: Vec<usize> =
            (0..tokens.len()).filter(|&index| is_sign(&tokens[index])).collect();
        let mut whole: Option<Box<Expression>> = None;
        for (index, side) in tokens.split(is_sign).enumerate() {
            let Some(&place) = signs.get(index.saturating_sub(1)) else {
                return self.sequence(side, depth);
            };
            let sign = &tokens[place..=place];
            if side.is_empty() {
                let message = format!("expected a pattern on both sides of `{}`", sign[0]);
                return Err(self
                    .at(sign, message)
                    .help(format!("to match this text, write `\"{}\"`", sign[0])));
            } else if depth + index > limits::NESTING {
                return Err(self.at(
                    sign,
                    format!("this pattern is nested more than {} deep", limits::NESTING),
                ));
            }
            let (right, negated) = (
                Box::new(self.sequence(side, depth + signs.len().min(1))?),
                is_punct(sign.first(), '-'),
            );
            whole = Some(match whole {
                Some(left) if negated && is_character(&left) && is_character(&right) => {
                    return Err(self
                        .at(sign, "`-` takes matches away, and makes no range")
                        .help(RANGES));
                }
                Some(left) => {
                    Box::new(Expression::Product { left, right, negated, site: self.site(sign) })
                }
                None => right,
            });
        }
        Ok(*whole.expect("a split has a part"))
    }

    fn sequence(&mut self, mut tokens: &[TokenTree], depth: usize) -> Attempt {
        let mut parts = Vec::new();
        while !tokens.is_empty() {
            let capture = capture_sign(tokens).and_then(|at| Some((self.name(tokens)?, at)));
            let first = capture.as_ref().map_or(0, |(_, at)| at + 1);
            let is_prefix = |it: &&TokenTree| is_punct(Some(it), '~') || is_punct(Some(it), '!');
            let place = first + tokens[first..].iter().take_while(is_prefix).count();
            if depth + place - first > limits::NESTING {
                let message = format!("this pattern is nested more than {} deep", limits::NESTING);
                return Err(self.at(&tokens[first..=first], message));
            }
            if place == tokens.len() {
                return Err(self.at(
                    &tokens[place - 1..],
                    format!("expected a pattern after `{}`", tokens[place - 1]),
                ));
            }
            self.refuse_rust(&tokens[place..])?;
            let mut part =
                self.atom(&tokens[place..=place], depth + (place - first).saturating_sub(1))?;
            for prefix in tokens[first..place].chunks(1).rev() {
                part = match part {
                    _ if is_punct(prefix.first(), '!') => {
                        Expression::Not(Box::new(part), self.site(prefix))
                    }
                    // `~~a` is `~a`.
                    Expression::Until(_) => part,
                    _ => Expression::Until(Box::new(part)),
                };
            }
            tokens = &tokens[place + 1..];
            if let Some((min, max)) = tokens.first().and_then(quantifier) {
                if max.is_some_and(|max| max < min) {
                    return Err(self
                        .at(&tokens[..1], "this count's maximum is less than its minimum")
                        .help(COUNTS));
                }
                part = Expression::Repeat { body: Box::new(part), min, max };
                tokens = &tokens[1..];
            }
            parts.push(match capture {
                Some((name, at)) => {
                    Expression::Capture { name, history: at > 1, body: Box::new(part) }
                }
                None => part,
            });
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expression::Sequence(parts) })
    }

    /// A path or a macro call has no value yet while the lexer is built.
    fn refuse_rust(&mut self, tokens: &[TokenTree]) -> Result<(), Diagnostic> {
        let (length, message) = match tokens {
            [TokenTree::Ident(name), bang, TokenTree::Group(group), ..]
                if is_punct(Some(bang), '!') && is_call(name, group) =>
            {
                (3, "a pattern cannot call a macro")
            }
            [TokenTree::Ident(_), rest @ ..] if is_operator(rest, ':', ':') => {
                (tokens.len().min(4), "a pattern cannot use a Rust constant")
            }
            _ => return Ok(()),
        };
        Err(self.at(&tokens[..length], message)
            .note("the lexer is built before Rust expands macros or evaluates constants")
            .help("write `let word = r\"[a-z]+\";` in the lexer, or share such definitions with `include \"path\";`"))
    }

    /// `at` is one token.
    pub(super) fn atom(&mut self, at: &[TokenTree], depth: usize) -> Attempt {
        match &at[0] {
            TokenTree::Literal(literal) => self.literal(at, literal),
            TokenTree::Group(group)
                if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) =>
            {
                let inside = flatten(group.stream());
                if inside.is_empty() {
                    Err(self.at(at, "expected a pattern inside the parentheses"))
                } else if depth >= limits::NESTING {
                    Err(self.at(
                        at,
                        format!("these parentheses are nested more than {} deep", limits::NESTING),
                    ))
                } else {
                    self.choice(&inside, depth + 1)
                }
            }
            _ => match ident(at.first()).and_then(|_| self.name(at)) {
                Some(name) => {
                    self.named_patterns.push(name.clone());
                    Ok(Expression::Name(name))
                }
                None => Err(self.stray(at)),
            },
        }
    }

    fn stray(&mut self, at: &[TokenTree]) -> Diagnostic {
        let found = describe(&at[0]);
        let help = match found.chars().next().unwrap_or(' ') {
            '/' => "`/` divides a whole rule, so it cannot stand in parentheses or in a definition".into(),
            '*' | '+' | '?' => "one of `*`, `+`, `?` and a count can follow a pattern; for any text up to a closer, write `~\"*/\"`".into(),
            '{' => COUNTS.into(),
            '[' | '.' => RANGES.into(),
            '^' | '$' => format!("assertions go inside a regex: `r\"(?m:{found})\"`"),
            '@' => "a capture looks like `name @ pattern`; put parentheses around one that is captured again".into(),
            _ if found.contains(['"', '\'', '\\', '…']) => {
                let source = at[0].to_string();
                match source.strip_prefix('b').map_or(("", &*source), |rest| ("b", rest)) {
                    (prefix, text) if text.starts_with('"') && text.contains('\\') && !text.contains("\\\"") => {
                        format!("a regex is a raw string: `{prefix}r{}`", printable(text))
                    }
                    _ => "text is a string or a character, such as `\"é\"`, or else bytes, such as `b\"\\xE9\"`".into(),
                }
            }
            _ => format!("to match this text, write `\"{found}\"`"),
        };
        self.at(at, format!("expected a pattern, found `{found}`")).help(help)
    }

    fn literal(&mut self, at: &[TokenTree], literal: &Literal) -> Attempt {
        let source = literal.to_string();
        let is_raw = source.starts_with('r') || source.starts_with("br");
        let literal = Lit::new(literal.clone());
        let (bytes, unicode) = match &literal {
            _ if !literal.suffix().is_empty() => {
                return Err(self
                    .at(at, "a pattern cannot have a suffix")
                    .help("flags go inside the regex, as in `r\"(?i)abc\"`"));
            }
            Lit::Str(text) => (text.value().into_bytes(), true),
            Lit::Char(character) => (character.value().to_string().into_bytes(), true),
            Lit::ByteStr(bytes) => (bytes.value(), false),
            Lit::Byte(byte) => (vec![byte.value()], false),
            _ => return Err(self.stray(at)),
        };
        let site = self.site(at);
        Ok(match is_raw {
            true => {
                Expression::Regex { text: String::from_utf8_lossy(&bytes).into(), unicode, site }
            }
            false => Expression::Literal { bytes, unicode, site },
        })
    }
}

/// Whether `name!(…)` calls a macro. If not, it is a definition and a negative lookahead.
fn is_call(name: &Ident, group: &Group) -> bool {
    let inside = flatten(group.stream());
    ["concat", "stringify", "include_str", "env", "format"].iter().any(|known| name == known)
        || !matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None)
        || inside.is_empty()
        || inside.iter().any(|it| is_punct(Some(it), ','))
}

fn is_character(expression: &Expression) -> bool {
    matches!(expression, Expression::Literal { bytes, .. } if String::from_utf8_lossy(bytes).chars().count() == 1)
}

fn quantifier(token: &TokenTree) -> Option<(u32, Option<u32>)> {
    let signs = [('*', (0, None)), ('+', (1, None)), ('?', (0, Some(1)))];
    signs
        .into_iter()
        .find(|&(it, _)| is_punct(Some(token), it))
        .map(|it| it.1)
        .or_else(|| count(token))
}

/// `{n}`, `{min,}` or `{min,max}`.
pub(super) fn count(token: &TokenTree) -> Option<(u32, Option<u32>)> {
    let number = |token: &TokenTree| {
        let TokenTree::Literal(literal) = token else { return None };
        let Lit::Int(number) = Lit::new(literal.clone()) else { return None };
        // The limit on size refuses it.
        Some(number.base10_parse().unwrap_or(u32::MAX))
    };
    match &flatten(group(Some(token), Delimiter::Brace)?.stream())[..] {
        [exact] => number(exact).map(|exact| (exact, Some(exact))),
        [min, comma] if is_punct(Some(comma), ',') => Some((number(min)?, None)),
        [min, comma, max] if is_punct(Some(comma), ',') => Some((number(min)?, Some(number(max)?))),
        _ => None,
    }
}
