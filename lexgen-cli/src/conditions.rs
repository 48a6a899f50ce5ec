//! `--cfg`, and what it makes of a condition.

use std::collections::BTreeSet;

use lexgen_parse::Condition;
use proc_macro2::{Literal, TokenStream, TokenTree};

/// An argument of `--cfg`, as [`Condition::text`] has it. A shell has often taken the value's quotes.
pub fn option(argument: &str) -> Result<String, &'static str> {
    let (name, value) = argument
        .split_once('=')
        .map_or((argument, None), |(name, value)| (name, Some(value.trim())));
    let value =
        value.map(|it| it.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(it));
    let text = value.map_or(name.into(), |value| format!("{name} = {}", Literal::string(value)));
    let tokens: Vec<TokenTree> =
        text.parse::<TokenStream>().unwrap_or_default().into_iter().collect();
    match &tokens[..] {
        [TokenTree::Ident(_)] | [TokenTree::Ident(_), _, _]
            if (tokens.len() > 1) == value.is_some() =>
        {
            Ok(Condition::new(&tokens).text)
        }
        _ => Err("expected a name such as `unix`, or a pair such as `feature=\"full\"`"),
    }
}

fn is_of_platform(option: &str) -> bool {
    ["unix", "windows"].contains(&option) || option.starts_with("target_")
}

/// Nothing if it is malformed. Unless `options` name a platform, it is this one.
/// The options that it asks for in vain are added to `missing`.
pub fn holds(
    condition: &Condition,
    options: &[String],
    missing: &mut BTreeSet<String>,
) -> Option<bool> {
    let Some((word, parts)) = condition.parts() else {
        let text = option(&condition.text).ok()?;
        if let Ok(constant) = text.parse() {
            return Some(constant);
        }
        if is_of_platform(&text) && !options.iter().any(|it| is_of_platform(it)) {
            return Some(env!("PLATFORM_OPTIONS").split(';').any(|it| it == text));
        }
        let holds = options.contains(&text);
        missing.extend((!holds).then_some(text));
        return Some(holds);
    };
    let values: Vec<bool> =
        parts.iter().map(|part| holds(part, options, missing)).collect::<Option<_>>()?;
    match (&*word, &values[..]) {
        ("all", _) => Some(!values.contains(&false)),
        ("any", _) => Some(values.contains(&true)),
        ("not", [value]) => Some(!value),
        _ => None,
    }
}
