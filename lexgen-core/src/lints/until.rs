//! ANTLR's `~'"'*`, which there means any text without a quote.

use crate::diagnostic::{Diagnostic, Site, printable};
use crate::grammar::raw_literal;
use crate::syntax::{Expression, Spec};

pub(super) fn repeated(expression: &Expression, spec: &Spec) -> Option<Diagnostic> {
    let Expression::Repeat { body, max: None, min } = expression else { return None };
    let closer = closer(body)?;
    let (mut site, mut characters) = (None::<Site>, Some(String::new()));
    closer.walk(&mut |part| {
        let mut one = None;
        match part {
            Expression::Literal { bytes, site: here, .. } => {
                site.get_or_insert(*here);
                one = std::str::from_utf8(bytes).ok().filter(|text| text.chars().count() == 1);
            }
            Expression::Regex { site: here, .. } => site = site.or(Some(*here)),
            Expression::Name(name) => site = site.or(Some(name.site)),
            Expression::Choice(_) => one = Some(""),
            _ => {}
        }
        characters = characters.take().zip(one).map(|(all, one)| all + &regex_syntax::escape(one));
    });
    let warning = Diagnostic::new(
        site.unwrap_or(spec.site),
        "this repeats a `~`, and so runs on to the last closer of the input",
    )
    .note("`~a` is any text up to and including the first `a`, and not any character but `a`");
    let class = characters.map(|it| {
        format!("[^{}]{}", printable(&it).replace("\\'", "'"), if *min == 0 { "*" } else { "+" })
    });
    Some(match class {
        Some(class) => {
            warning.help(format!("for any other characters, write `{}`", raw_literal(&class)))
        }
        None => warning.help("to end at the first closer, leave the repeat out"),
    })
}

/// The `a` of a `~a` that is all of `body`, or one of its branches.
fn closer(body: &Expression) -> Option<&Expression> {
    match body {
        Expression::Until(closer) => Some(closer),
        Expression::Choice(branches) => branches.iter().find_map(closer),
        _ => None,
    }
}
