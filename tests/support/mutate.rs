//! Half-typed specs: a valid one with tokens dropped, doubled, swapped and replaced.

use lexgen_core::Options;
use lexgen_dynamic::compile;
use lexgen_parse::{Surroundings, parse_in};

use super::generate::Dice;

/// Its tokens stand apart, so that splitting at spaces finds them.
pub const VALID: &str = r##"#[max_states(500)] #[allow(unreachable_rule,dead_code)] pub (crate) Calc < 'src , T : A < B > > -> Token < 'src > ;
    type Error = Oops < A , B > ; type State = u8 ; type Input = str ;
    let digits = r"[0-9]+" ; let number = digits ( "." digits ) ? ;
    r"\s+" => skip , r"/\*(?s:.)*?\*/" => more ,
    n @ ( digits "." ) / ! r"[._a-z]" => Token :: Float ( n ) ,
    #[ignore_case(ascii)] name @ r"[a-z]+\b" / r"\(" => { call ( name ) }
    #[posix] all [] @ number + | 'x' * b"y" => | lex | lex . text ( ) ,
    #[cfg(not(x))] "/*" ~ "*/" {1,2} | r"[-+]+" - ~ "--" & r".." => skip , text @ _ => text , #[goto(Text)] "" / "~" => skip ,
    #[push(Text)] '"' => Token :: Quote , use Shared ;
    mode Text { #[pop] '"' => skip , r"(?<t[]>\w)+" => if a < b { 1 } else { 2 } eof => Token :: End }
    mode Shared { #[goto(Main)] br"[!?]" => f :: < A , B > ( ) , }"##;

const SPARE: &str = r##"let mode use type eof skip more self _ Main r#fn => -> = ; , / ! | @ # * + ? < > . $ 'a 'static
    () [] {} (,) (|) {=>} #[] #[push] #[pop(x)] #[cfg(x)] #[max_states(0)] #[engine(nfa)] #[allow] #[allow()] 1 -1 1.5 "" "a"x
    c"a" b'\xff' b"\xff" r"" r"(" r"\" r"a{9}{9}{9}{9}{9}{9}" r"(?<self>a)" r"(?<a.b>a)" r"(?=a)" r"a(?!é" r"\1" r"[^\s\S]"
    br"\xff" br"\pL" r"\b" r"a\bb" r"(?i)\pL" r"(?<n>a)" r"é{é}" r"(?<=" r"(?x)a#" [u8] - & ~ {3} {2,} {3,1} include "x" const #[ignore_bom] #[cfg()] #[cfg_attr(not(x),pop)] return :: br"[][]" r"\07" "[a-z]" r"^a$" r"\>="
    #[allow(lazy_branch)]"##;

pub fn mutated(dice: &mut Dice<'_>) -> String {
    let (mut words, spare): (Vec<&str>, Vec<&str>) =
        (VALID.split_whitespace().collect(), SPARE.split_whitespace().collect());
    for _ in 0..=dice.roll(6) {
        let (place, other) = (dice.roll(words.len()), dice.roll(words.len()));
        match dice.roll(7) {
            0 if words.len() > 1 => drop(words.remove(place)),
            1 => words.insert(place, words[other]),
            2 => words.swap(place, other),
            3 => words.truncate(place + 1),
            4 if place < other => drop(words.drain(place..other)),
            5 => words.insert(place, dice.pick(&spare)),
            _ => words[place] = dice.pick(&spare),
        }
    }
    balanced(&words)
}

/// rustc only hands a macro balanced brackets.
fn balanced(words: &[&str]) -> String {
    let (mut kept, mut open) = (Vec::new(), Vec::new());
    for &word in words {
        match word {
            "(" => open.push(")"),
            "{" => open.push("}"),
            ")" | "}" if open.last() != Some(&word) => continue,
            ")" | "}" => drop(open.pop()),
            _ => {}
        }
        kept.push(word);
    }
    kept.extend(open.into_iter().rev());
    kept.join(" ")
}

/// Whether `spec` compiles. It must do so, or else say where and why not.
pub fn compiles(spec: &str) -> Option<bool> {
    let conditions = [("not (x)".into(), true)].into();
    let parsed =
        parse_in(spec.parse().ok()?, Surroundings { conditions, ..Surroundings::default() });
    assert_eq!(parsed.actions.len(), parsed.spec.rules.len());
    let result = compile(&parsed.spec, Options::default());
    let warnings = lexgen_core::lints::warnings(&parsed.spec, result.as_deref().ok());
    assert!(warnings.iter().all(|it| it.lint.is_some() && it.site.index() < parsed.places.len()));
    if let Err(errors) = &result {
        assert!(!errors.is_empty());
        for error in errors {
            assert!(
                error.site.index() < parsed.places.len() && !error.to_string().is_empty(),
                "{error:?}"
            );
        }
    }
    Some(result.is_ok())
}
