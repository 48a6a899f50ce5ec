//! What stands before `=>`.

use proc_macro2::{Delimiter, Literal, TokenTree};
use syn::Lit;

use super::Parsed;
use super::tokens::{describe, flatten, group, ident, is_punct, is_word};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::syntax::{Context, Expression, Trigger};

type Outcome = Result<Expression, Diagnostic>;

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

    fn choice(&mut self, tokens: &[TokenTree], depth: usize) -> Outcome {
        let (mut branches, mut start) = (Vec::new(), 0);
        for branch in tokens.split(|token| is_punct(Some(token), '|')) {
            if branch.is_empty() {
                let bar = start.min(tokens.len() - 1);
                return Err(self
                    .at(&tokens[bar..=bar], "expected a pattern on both sides of `|`")
                    .help("for an optional part, write `?` after it"));
            }
            start += branch.len() + 1;
            branches.push(self.sequence(branch, depth)?);
        }
        Ok(if branches.len() == 1 { branches.remove(0) } else { Expression::Choice(branches) })
    }

    fn sequence(&mut self, mut tokens: &[TokenTree], depth: usize) -> Outcome {
        let mut parts = Vec::new();
        while !tokens.is_empty() {
            let history =
                group(tokens.get(1), Delimiter::Bracket).is_some_and(|it| it.stream().is_empty());
            let at = 1 + usize::from(history);
            let name = if is_punct(tokens.get(at), '@') { self.name(tokens) } else { None };
            if name.is_some() {
                if tokens.len() == at + 1 {
                    return Err(self.at(&tokens[at..], "expected a pattern after `@`"));
                }
                tokens = &tokens[at + 1..];
            }
            let mut part = self.atom(&tokens[..1], depth)?;
            tokens = &tokens[1..];
            if let Some((min, max)) = quantifier(tokens.first()) {
                part = Expression::Repeat { body: Box::new(part), min, max };
                tokens = &tokens[1..];
            }
            parts.push(match name {
                Some(name) => Expression::Capture { name, history, body: Box::new(part) },
                None => part,
            });
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expression::Sequence(parts) })
    }

    /// `at` is one token.
    fn atom(&mut self, at: &[TokenTree], depth: usize) -> Outcome {
        match &at[0] {
            TokenTree::Literal(literal) => self.literal(at, literal),
            TokenTree::Group(group)
                if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) =>
            {
                let inside = flatten(group.stream());
                if inside.is_empty() {
                    Err(self.at(at, "expected a pattern inside the parentheses"))
                } else if depth == limits::NESTING {
                    Err(self.at(
                        at,
                        format!("these parentheses are nested more than {} deep", limits::NESTING),
                    ))
                } else {
                    self.choice(&inside, depth + 1)
                }
            }
            _ => match ident(at.first()).and_then(|_| self.name(at)) {
                Some(name) => Ok(Expression::Name(name)),
                None => Err(self.stray(at)),
            },
        }
    }

    fn stray(&mut self, at: &[TokenTree]) -> Diagnostic {
        let found = describe(&at[0]);
        let help = match found.chars().next().unwrap_or(' ') {
            '/' => "`/` divides a whole rule, so it cannot stand in parentheses or in a definition".into(),
            '!' => "negative lookahead is written `token / !context`".into(),
            '*' | '+' | '?' => "one of `*`, `+` and `?` can follow a pattern; lazy forms such as `*?` go inside a regex".into(),
            '{' => "counts go inside a regex, as in `r\"a{2,3}\"`".into(),
            '[' | '.' | '-' => "classes and ranges go inside a regex, as in `r\"[a-z]\"`".into(),
            '^' | '$' => format!("assertions go inside a regex: `r\"(?m:{found})\"`"),
            '@' => "a capture looks like `name @ pattern`; put parentheses around one that is captured again".into(),
            _ => format!("to match this text, write `\"{found}\"`"),
        };
        self.at(at, format!("expected a pattern, found `{found}`")).help(help)
    }

    fn literal(&mut self, at: &[TokenTree], literal: &Literal) -> Outcome {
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

fn quantifier(token: Option<&TokenTree>) -> Option<(u32, Option<u32>)> {
    [('*', (0, None)), ('+', (1, None)), ('?', (0, Some(1)))]
        .into_iter()
        .find(|&(it, _)| is_punct(token, it))
        .map(|it| it.1)
}
