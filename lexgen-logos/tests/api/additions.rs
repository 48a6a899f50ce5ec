//! What logos lacks.

use lexgen_runtime::self_check;
use logos::{Lexer, Logos};

use crate::shared::show;

#[test]
fn contexts_and_groups() {
    #[derive(Logos, Debug)]
    #[logos(skip(" +", not_followed_by = "[ !]"), subpattern blanks = " *")]
    enum Token<'a> {
        #[regex("zx*", followed_by = "xy*")]
        Head(&'a str),
        #[regex("(?<type>[a-c]+)(?<unused>d)?", |_, r#type, sign| (r#type, sign), followed_by = "(?&blanks)(?<sign>[=:])?")]
        Name((&'a str, Option<&'a str>)),
        #[regex(r"<(?<lazy>.*?)>+", |lex, lazy| (lex.span().len(), lazy))]
        Tag((usize, &'a str)),
        #[regex(r"(?m:^)#|\bx\b|[xy=]", priority = 1)]
        Other,
    }
    assert_eq!(show(Token::lexer("zxxy")), r#"Head("zx") 0..2, Other 2..3, Other 3..4"#);
    assert_eq!(
        show(Token::lexer("abd =c !")),
        r#"Name(("ab", Some("="))) 0..3, Other 4..5, Name(("c", None)) 5..6, !() 6..7, !() 7..8"#
    );
    assert_eq!(show(Token::lexer("#<a>>>#")), r#"Other 0..1, Tag((5, "a")) 1..6, !() 6..7"#);
    let far = format!("ab{}:", " ".repeat(500));
    assert!(show(Token::lexer(&far)).starts_with(r#"Name(("ab", Some(":"))) 0..2"#));
}

#[test]
fn only_a_regex_with_a_lookaround_or_an_atomic_group_has_perls_repeats() {
    #[derive(Logos, Debug)]
    #[logos(skip " ")]
    enum Token {
        #[regex("-?+[0-9]")]
        Repeated,
        #[regex(r"(?<!\w)\+?+[a-z]")]
        Possessive,
        #[regex("<.*?>(?!:)")]
        Lazy,
    }
    assert_eq!(
        show(Token::lexer("--1 +a <>:> <>")),
        "Repeated 0..3, Possessive 4..6, Lazy 7..11, Lazy 12..14"
    );
    assert!(Token::lexer("++a").next().unwrap().is_err());
}

#[derive(Logos, Clone, Debug)]
enum One {
    #[token("a")]
    #[regex("a*b")]
    Any,
}

#[derive(Logos, Debug)]
enum Other {
    #[token("a")]
    #[regex("a+c")]
    Any,
}

#[test]
fn time_is_linear_also_through_clones_and_morphs() {
    let ways: [fn(Lexer<'_, One>) -> usize; 3] = [
        |lexer| lexer.count(),
        |mut lexer| std::iter::from_fn(|| lexer.clone().next().and(lexer.next())).count(),
        |mut lexer| {
            let mut count = 0;
            while lexer.next().is_some() {
                let mut other = lexer.morph::<Other>();
                count += 1 + usize::from(other.next().is_some());
                lexer = other.morph();
            }
            count
        },
    ];
    for way in ways {
        let [short, long] = [5_000, 50_000].map(|length| {
            let (count, steps) = self_check::measure(|| way(One::lexer(&"a".repeat(length))));
            assert_eq!(count, length);
            steps
        });
        assert!(long < 12 * short, "{short} and {long}");
    }
}

#[test]
fn the_stack_is_constant() {
    let lex = || One::lexer(&("a".repeat(1 << 20) + "b")).count();
    assert_eq!(
        std::thread::Builder::new().stack_size(64 << 10).spawn(lex).unwrap().join().unwrap(),
        1
    );
}

#[test]
fn fold_and_collect_give_what_next_gives() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " +")]
    enum Token<'a> {
        #[regex("[a-zA-Z]+")]
        Name(&'a str),
        #[token("eat", |lex| lex.bump(3))]
        Eat,
        #[regex("[-+(),;]|->")]
        Sign,
    }
    let text = "f(a, b) -> c; eat it ? (x + y) ".repeat(20);
    let (mut lexer, mut folded) = (Token::lexer(&text).spanned(), Vec::new());
    let wanted: Vec<_> = std::iter::from_fn(|| lexer.next()).collect();
    let fold = || Token::lexer(&text).spanned().for_each(|item| folded.push(item));
    let ((), stretches) = self_check::count_stretches(fold);
    assert_eq!(folded, wanted);
    #[cfg(target_arch = "x86_64")]
    assert_eq!(2 * stretches > wanted.len(), is_x86_feature_detected!("avx2"));
    assert_eq!(Token::lexer(&text).spanned().collect::<Vec<_>>(), wanted);
    let tokens: Vec<_> = Token::lexer(&text).collect();
    assert!(tokens.iter().eq(wanted.iter().map(|(token, _)| token)));
}
