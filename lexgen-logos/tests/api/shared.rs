//! What must be just as with logos.

use std::fmt::Debug;
use std::num::ParseIntError;

use logos::{Filter, FilterResult, Lexer, Logos, Skip, Source};

pub fn show<'s, T: Logos<'s> + Debug>(lexer: Lexer<'s, T>) -> String {
    let items = lexer.spanned().map(|(item, span)| match item {
        Ok(token) => format!("{token:?} {span:?}"),
        Err(error) => format!("!{error:?} {span:?}"),
    });
    items.collect::<Vec<_>>().join(", ")
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Unknown,
    At(usize),
    Number,
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

/// By the digit that ends the match: 0 is a value, 1 is no item, and any other an error.
fn pick<'s, T: Logos<'s, Source = str>, V>(lex: &Lexer<'s, T>, value: V) -> FilterResult<V, Fault> {
    match lex.slice().as_bytes()[1] {
        b'0' => FilterResult::Emit(value),
        b'1' => FilterResult::Skip,
        _ => FilterResult::Error(Fault::Number),
    }
}

fn result<V>(lex: &Lexer<'_, Every>, value: V) -> Result<V, Fault> {
    if lex.slice().ends_with('0') { Ok(value) } else { Err(Fault::Number) }
}

fn filter<V>(lex: &Lexer<'_, Every>, value: V) -> Filter<V> {
    result(lex, value).map_or(Filter::Skip, Filter::Emit)
}

#[derive(Logos, Debug)]
#[logos(error(Fault, callback = |lex| Fault::At(lex.span().end)))]
#[logos(extras = u8, skip " ", skip("w", |lex| lex.extras += 1))]
#[logos(skip("x", |_| Skip))]
#[logos(skip("y.", |lex| result(lex, ())))]
#[logos(skip("z.", callback = |lex| result(lex, Skip), priority = 9))]
enum Every {
    #[token("a", |lex| lex.extras)]
    #[regex("b.+;", |lex| lex.slice()[1..4].parse(), allow_greedy = true)]
    #[regex("c.", |lex| lex.slice()[1..].parse().ok())]
    #[regex("d.", |lex| filter(lex, 4))]
    #[regex("e.", |lex| pick(lex, 5))]
    Field(u8),
    #[token("f", |lex| lex.bump(1))]
    #[regex("g.", |lex| lex.slice().ends_with('0'))]
    #[regex("h.", |lex| result(lex, ()))]
    #[regex("i.", |lex| result(lex, ()).ok())]
    #[regex("j.", |lex| filter(lex, ()))]
    #[regex("k.", |lex| pick(lex, ()))]
    #[token("l", logos::skip)]
    #[regex("m.", |lex| result(lex, Skip))]
    #[token("n", |_| Every::Field(1))]
    #[regex("o.", |lex| result(lex, Every::Field(2)))]
    #[regex("p.", |lex| filter(lex, Every::Field(3)))]
    #[regex("q.", |lex| pick(lex, Every::Field(6)))]
    Unit,
}

#[test]
fn every_kind_of_callback_result_has_its_meaning() {
    let cases = [
        ("ww xa?", "Field(2) 4..5, !At(6) 5..6"),
        ("y0y1z0z1", "!Number 2..4, !Number 6..8"),
        ("b123;", "Field(123) 0..5"),
        ("b999;", "!Number 0..5"),
        ("c7c?d0d1", "Field(7) 0..2, !At(4) 2..4, Field(4) 4..6"),
        ("e0e1e2", "Field(5) 0..2, !Number 4..6"),
        ("f?g0g1", "Unit 0..2, Unit 2..4, !At(6) 4..6"),
        ("h0h1i0i1", "Unit 0..2, !Number 2..4, Unit 4..6, !At(8) 6..8"),
        ("j0j1k0k1k2", "Unit 0..2, Unit 4..6, !Number 8..10"),
        ("lm0m1n", "!Number 3..5, Field(1) 5..6"),
        ("o0o1p0p1", "Field(2) 0..2, !Number 2..4, Field(3) 4..6"),
        ("q0q1q2", "Field(6) 0..2, !Number 4..6"),
    ];
    for (input, wanted) in cases {
        assert_eq!(show(Every::lexer(input)), wanted);
    }
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip " +", extras = u8)]
enum Outer<'a> {
    #[token("abcd")]
    #[token("é€x")]
    Long,
    #[token("k", ignore(case))]
    K,
    #[regex("[0-9]+")]
    Number(&'a str),
    #[regex("<.*?>", allow_greedy = true)]
    Lazy,
    #[token(";")]
    End,
}

#[test]
fn errors_span_what_was_read_and_lazy_repeats_are_longest() {
    assert_eq!(
        show(Outer::lexer("abc;é₭;é!")),
        "!() 0..3, End 3..4, !() 4..9, End 9..10, !() 10..12, !() 12..13"
    );
    assert_eq!(show(Outer::lexer("\u{212A}<a>b>")), "K 0..3, Lazy 3..8");
}

#[test]
fn a_lexer_tells_where_it_is_and_morphs() {
    #[derive(Logos, Debug)]
    #[logos(extras = u32)]
    enum Inner {
        #[regex("(?s:.)")]
        Any,
    }
    let mut lexer = Outer::lexer_with_extras(" 12 ; ", 7);
    assert_eq!((lexer.span(), lexer.source()), (0..0, " 12 ; "));
    assert_eq!(lexer.next(), Some(Ok(Outer::Number("12"))));
    assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (1..3, "12", " ; "));
    assert_eq!(format!("{lexer:?}"), r#"Lexer { source: " 12 ; ", extras: 7, .. }"#);
    assert_eq!(lexer.clone().morph::<Inner>().extras, 7);
    assert_eq!(lexer.clone().morph_with_extras::<Inner>(1).extras, 1);
    assert_eq!(lexer.clone().morph_map_extras::<Inner, _>(|it| (it + 1).into()).extras, 8);
    assert_eq!(show(lexer.clone().morph_default_extras::<Inner>()), "Any 3..4, Any 4..5, Any 5..6");
    let mut spanned = lexer.spanned();
    spanned.bump(2);
    assert_eq!((spanned.slice(), spanned.next(), spanned.span()), ("12 ;", None, 6..6));
}

#[test]
#[should_panic = "Invalid Lexer bump"]
fn a_bump_into_a_character_panics() {
    Outer::lexer("é").bump(1);
}

#[test]
fn a_partial_lexer_stops_before_what_could_change() {
    for (input, count, rest) in
        [("k;", 2, ""), ("; 12", 1, "12"), ("; ", 1, " "), ("abcd", 1, ""), ("?ab", 1, "ab")]
    {
        let mut lexer = Lexer::<Outer<'_>>::new_partial(input);
        assert_eq!(
            (lexer.by_ref().count(), lexer.remainder(), lexer.slice()),
            (count, rest, ""),
            "{input}"
        );
    }
}

#[test]
fn bytes_and_subpatterns() {
    #[derive(Logos, Debug)]
    #[logos(subpattern either = "x|é", subpattern byte = b"\xFF.", utf8 = false)]
    #[logos(subpattern both = "(?&either)(?&byte)")]
    enum Bytes<'a> {
        #[regex("1(?&both)", ignore(case))]
        Text(&'a [u8]),
        #[token(b"\x80a", ignore(case))]
        Mark,
    }
    assert_eq!(
        show(Bytes::lexer(b"1X\xFF\xFE\x80A1\xC3!")),
        "Text([49, 88, 255, 254]) 0..4, Mark 4..6, !() 6..8, !() 8..9"
    );
    assert_eq!(
        (Source::read::<&[u8; 2]>("abc", 1), Source::read::<u8>(&b"a"[..], 1)),
        (Some(b"bc"), None)
    );
    assert_eq!(
        (Source::find_boundary("é", 1), Source::slice(&String::from("ab"), 1..2)),
        (2, Some("b"))
    );
}

#[test]
fn parameters_paths_and_macros() {
    mod elsewhere {
        pub(crate) use logos as renamed;
    }
    #[derive(Logos, Debug)]
    #[logos(crate = elsewhere::renamed, type S = &str, type N = Vec<u8>, extras = Option<&'s str>)]
    enum Generic<S, N> {
        #[regex("[a-z]+", |lex| *lex.extras.insert(lex.slice()))]
        Word(S),
        #[regex("[0-9]", |lex| Vec::from(lex.slice()))]
        Digit(N),
    }
    #[derive(Logos, Debug)]
    #[logos(lifetime = 'text, extras = &'pool str)]
    enum Two<'pool, 'text> {
        #[token("a", |lex| lex.extras)]
        Pooled(&'pool str),
        #[token("b")]
        Text(&'text str),
    }
    #[derive(Logos, Debug)]
    #[logos(lifetime = none)]
    enum Detached<'a> {
        #[token("a", |_| "fixed")]
        Fixed(&'a str),
    }
    macro_rules! made {
        ($name:ident $text:literal $callback:path) => {
            #[derive(Logos, Debug)]
            #[repr(u8)]
            enum $name {
                #[token($text, $callback)]
                Skipped = 1 << 2,
                #[cfg(any())]
                #[token("b")]
                Gone,
            }
        };
    }
    made!(Made "a" logos::skip);
    #[derive(Logos, Debug)]
    enum Nothing {}

    assert_eq!(show(Generic::lexer("ab1")), r#"Word("ab") 0..2, Digit([49]) 2..3"#);
    assert_eq!(show(Two::lexer_with_extras("ab", "p")), r#"Pooled("p") 0..1, Text("b") 1..2"#);
    let kept = Detached::lexer(&String::from("a")).next();
    assert!(matches!(kept, Some(Ok(Detached::Fixed("fixed")))));
    assert_eq!((show(Made::lexer("ab")), Made::Skipped as u8), ("!() 1..2".into(), 4));
    assert_eq!(show(Nothing::lexer("é")), "!() 0..2");
}

#[test]
fn bytes_that_spell_a_character_count_as_one() {
    #[derive(Logos, Debug)]
    #[logos(utf8 = false)]
    enum Bytes {
        #[regex(b"\xC3\xBC")]
        Umlaut,
        #[regex("é(?-u:\\xFF)")]
        Three,
        #[regex(b"[\x80-\xFF]+", priority = 3)]
        Low,
    }
    assert_eq!(
        Vec::from_iter(
            Bytes::lexer(b"\xC3\xBC \xC3\xA9\xFF").flatten().map(|it| format!("{it:?}"))
        ),
        ["Low", "Three"]
    );
    #[derive(Logos, Debug)]
    enum Text {
        #[regex(r"(?-u:\xC3\xBC)+")]
        Umlauts,
    }
    assert_eq!(show(Text::lexer("üü")), "Umlauts 0..4");
}

#[test]
#[forbid(unreachable_code)]
fn no_name_of_the_derive_meets_the_programs() {
    trait Node {
        const TABLES: usize = 2;
        fn error() -> Self;
    }
    fn constant<'s>(value: usize) -> impl Fn(&mut logos::Lexer<'s, Token<'s>>) -> usize {
        move |_| value
    }
    #[derive(Logos, Debug)]
    #[logos(lifetime = 'text)]
    enum Token<'text> {
        #[token("i")]
        Input,
        #[token("t", |_| Token::TABLES)]
        Tables(usize),
        #[token("e", |_| Token::error())]
        Registers,
        #[regex("b+", callback = constant(lex.slice().len()))]
        Run(usize),
        #[token("w", |lex| { let word: &'text str = lex.slice(); word })]
        Word(&'text str),
    }
    impl Node for Token<'_> {
        fn error() -> Self {
            Token::Input
        }
    }
    assert_eq!(
        show(Token::lexer("itebbw")),
        r#"Input 0..1, Tables(2) 1..2, Input 2..3, Run(2) 3..5, Word("w") 5..6"#
    );
}

mod without_imports {
    #[derive(logos::Logos, Debug)]
    #[logos(type S = &'static str)]
    enum Digit<S> {
        #[regex("[0-9]")]
        Any(S),
    }

    #[derive(logos::Logos, Debug)]
    enum Token {
        #[regex("[0-9]+", |lex| Digit::lexer(lex.slice()).count())]
        Digits(usize),
    }

    #[test]
    fn callbacks_see_the_trait_and_static_is_the_sources_lifetime() {
        assert_eq!(super::show(logos::Lexer::<Token>::new("123")), "Digits(3) 0..3");
    }
}

#[test]
fn a_lex_that_is_written_by_hand_starts_where_the_last_token_ended() {
    struct Byte;
    impl<'s> Logos<'s> for Byte {
        type Extras = ();
        type Source = str;
        type Error = ();
        fn lex(lex: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
            (!lex.remainder().is_empty()).then(|| lex.bump(1)).map(|()| Ok(Byte))
        }
    }
    let (mut called, mut looped) = (Byte::lexer("abc").spanned(), Vec::new());
    for (_, span) in Byte::lexer("abc").spanned() {
        assert_eq!(called.next().unwrap().1, span);
        looped.push(span);
    }
    let collected: Vec<_> = Byte::lexer("abc").spanned().collect();
    assert_eq!(looped, [0..1, 1..2, 2..3]);
    assert!(collected.into_iter().map(|it| it.1).eq(looped));
}

#[test]
fn a_callback_can_replace_the_lexer() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " +", extras = Option<(&'s str, bool)>)]
    enum Token<'s> {
        #[regex("[a-z]+")]
        Name(&'s str),
        #[regex("[0-9]+|[+;é]")]
        Other,
        #[token("@", switch)]
        Switch,
    }
    fn switch<'s>(lex: &mut Lexer<'s, Token<'s>>) {
        if let Some((other, is_partial)) = lex.extras.take() {
            let end = lex.span().end;
            *lex = if is_partial { Lexer::new_partial(other) } else { Lexer::new(other) };
            lex.bump(end);
        }
    }
    let first = format!("a b c d @{}", "abc ".repeat(80));
    for (rest, is_partial) in [("1+2;", false), (" é ", false), ("ab c", true)] {
        let second = format!("a b c d @{}", rest.repeat(80));
        let lexer = || Token::lexer_with_extras(&first, Some((&second, is_partial)));
        let (mut called, mut folded) = (lexer(), Vec::new());
        let wanted: Vec<_> = std::iter::from_fn(|| called.next()).collect();
        lexer().for_each(|item| folded.push(item));
        assert_eq!([lexer().collect::<Vec<_>>(), folded].each_ref(), [&wanted; 2]);
    }
}
