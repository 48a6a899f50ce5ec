//! The same rules in `lexer!`, in a lexer that is built at run time, on the lazy engine, and in regex-automata's lazy DFA.

use std::cell::RefCell;
use std::sync::LazyLock;

use lexgen_tdfa::dynamic::{Builder, Lexer, Rule};
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::{Anchored, Input, MatchKind};

use crate::engine::{Engine, engine, speeds};
use crate::inputs::Random;
use crate::race::print_header;
use crate::real::ours::spanned;
use crate::real::sources::{Texts, load};

type Item = (usize, Option<usize>, usize);

const BLANKS: &str = r"[ \t\r\n]+";

fn build(builder: Builder, regexes: &[&str]) -> Lexer {
    let builder = regexes.iter().map(|regex| Rule::regex(regex)).fold(builder, Builder::rule);
    builder.verbatim().rule(Rule::regex(BLANKS).skip()).build().unwrap()
}

fn lex(lexer: &Lexer, text: &str, out: &mut Vec<Item>) {
    for item in lexer.tokens(text) {
        out.push(spanned(item.map(|(start, token, end)| (start, token.rule(), end))));
    }
}

/// A lexer on regex-automata's lazy DFA, whose cache lasts from text to text.
struct Peer(DFA, RefCell<Cache>);

impl Peer {
    fn new(regexes: &[&str]) -> Self {
        let config = DFA::config().match_kind(MatchKind::All).cache_capacity(8 << 20);
        let dfa =
            DFA::builder().configure(config).build_many(&[regexes, &[BLANKS]].concat()).unwrap();
        let cache = dfa.create_cache().into();
        Self(dfa, cache)
    }

    fn lex(&self, text: &str, out: &mut Vec<Item>) {
        let (cache, mut input) =
            (&mut *self.1.borrow_mut(), Input::new(text).anchored(Anchored::Yes));
        while input.start() < text.len() {
            let start = input.start();
            let (rule, end) = match self.0.try_search_fwd(cache, &input).unwrap() {
                Some(found) => (Some(found.pattern().as_usize()), found.offset()),
                None => (None, text.ceil_char_boundary(start + 1)),
            };
            if rule != Some(self.0.pattern_len() - 1) {
                out.push((start, rule, end));
            }
            input.set_start(end);
        }
    }
}

/// Each engine's speed, if all give the same.
fn measure<'t>(
    title: &str,
    texts: &'t Texts,
    engines: &[Box<dyn Engine<'t> + 't>],
) -> Option<Vec<f64>> {
    for text in texts.iter().flatten() {
        let wanted = engines[0].describe(text);
        assert!(
            engines.iter().all(|it| it.describe(text) == wanted),
            "{title}: the engines disagree"
        );
    }
    Some(speeds(title, texts, engines)?.0)
}

/// The engines that need no tables for the rules with these numbers and regexes. Blanks are skipped.
macro_rules! lazy_engines {
    ($($rule:literal $regex:literal)*) => {{
        lexgen_tdfa::lexer! { #[verbatim] #[engine(nfa)] Lazy -> usize; $($regex => $rule,)* r"[ \t\r\n]+" => skip }
        static BUILT: LazyLock<Lexer> = LazyLock::new(|| build(Builder::new().max_states(0), &[$($regex),*]));
        thread_local!(static PEER: Peer = Peer::new(&[$($regex),*]));
        [
            engine(|text, out| for item in Lazy::new(text) { out.push(spanned(item)) }),
            engine(|text, out| lex(&BUILT, text, out)),
            engine(|text, out| PEER.with(|peer| peer.lex(text, out))),
        ]
    }};
}

macro_rules! row {
    ($title:literal, $texts:literal, $($rule:literal $regex:literal)*) => {{
        lexgen_tdfa::lexer! { #[verbatim] Generated -> usize; $($regex => $rule,)* r"[ \t\r\n]+" => skip }
        static BUILT: LazyLock<Lexer> = LazyLock::new(|| build(Builder::new(), &[$($regex),*]));
        assert!(!BUILT.is_simulated());
        let texts = load($texts);
        let mut engines = vec![
            engine(|text, out| for item in Generated::new(text) { out.push(spanned(item)) }),
            engine(|text, out| lex(&BUILT, text, out)),
        ];
        engines.extend(lazy_engines!($($rule $regex)*));
        if let Some([generated, others @ ..]) = measure($title, &texts, &engines).as_deref() {
            let shares: String = others.iter().map(|speed| format!(" {:.2} |", speed / generated)).collect();
            println!("| {} | {generated:.0} |{shares}", $title);
        }
    }};
}

pub fn run() {
    let lazy = ["`#[engine(nfa)]`", "`dynamic`, lazy", "regex-automata"];
    print_header(
        "Built at run time",
        &[&["Workload", "`lexer!`, MB/s", "`dynamic`"][..], &lazy].concat(),
    );
    row!("C headers", "c",
        0 r"/\*([^*]|\*+[^*/])*\*+/|//[^\n]*"
        1 r"char|const|else|enum|for|if|int|long|return|static|struct|typedef|union|unsigned|void|while"
        2 r"[A-Za-z_][A-Za-z0-9_]*"
        3 r"[0-9][0-9A-Za-z.]*"
        4 r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#
        5 r"[-+*/%<>=!&|^]=?|<<|>>|->|&&|\|\||[()\[\]{},;:.?~#\\]"
    );
    row!("JavaScript", "javascript",
        0 r"/\*([^*]|\*+[^*/])*\*+/|//[^\n]*"
        1 r"async|await|break|case|catch|class|const|else|export|false|for|function|if|import|let|new|null|of|return|this|throw|true|try|typeof|var|while"
        2 r"[\p{XID_Start}_$][\p{XID_Continue}$]*"
        3 r"0[xX][0-9a-fA-F]+|[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?"
        4 r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|`([^`\\]|\\.)*`"#
        5 r"[-+*/%<>&|^]=?|[=!]={0,2}|=>|\+\+|--|&&|\|\||\?[?.]?|\.\.\.|[()\[\]{},;:.~#\\@]"
    );
    row!("Python", "python",
        0 r"#[^\n]*"
        1 r"and|as|class|def|elif|else|except|for|from|if|import|in|is|not|or|pass|raise|return|try|while|with|yield|None|True|False"
        2 r"[\p{XID_Start}_]\p{XID_Continue}*"
        3 r"0[xX][0-9a-fA-F]+|[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?"
        4 r#"[rbf]?("([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|"""("{0,2}([^"\\]|\\(?s:.)))*""")"#
        5 r"[-+*/%<>=!&|^:]=?|<<|>>|->|\*\*|//|[()\[\]{},;.~@\\]"
    );
    row!("JSON files", "json",
        0 r#""([^"\\]|\\.)*""#
        1 r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?"
        2 r"true|false|null"
        3 r"[\[\]{}:,]"
    );

    print_header("With a cache that keeps overflowing", &[&["Rule (MB/s)"][..], &lazy].concat());
    let mut random = Random::default();
    let texts = Ok(vec![(0..200_000).map(|_| ['a', 'b'][random.below(2)]).collect()]);
    if let Some(speeds) = measure("Overflow", &texts, &lazy_engines!(0 r"[ab]*a[ab]{30}")) {
        println!(
            "| `[ab]*a[ab]{{30}}` |{}",
            String::from_iter(speeds.iter().map(|it| format!(" {it:.1} |")))
        );
    }
}
