//! The same rules in `lexer!` and in a lexer that is built at run time.

use std::sync::LazyLock;

use lexgen_tdfa::dynamic::{Builder, Lexer, Rule};

use crate::engine::{engine, speeds};
use crate::race::print_header;
use crate::real::{ours::spanned, sources::load};

/// Prints a row for the rules with these numbers and regexes. Blanks are skipped.
macro_rules! row {
    ($title:literal, $texts:literal, $($rule:literal $regex:literal)*) => {{
        lexgen_tdfa::lexer! { Generated -> usize; $($regex => $rule,)* r"[ \t\r\n]+" => skip }
        static BUILT: LazyLock<Lexer> = LazyLock::new(|| {
            let builder = Builder::new()$(.rule(Rule::regex($regex)))*;
            builder.rule(Rule::regex(r"[ \t\r\n]+").skip()).build().unwrap()
        });
        let texts = load($texts);
        let engines = [
            engine(|text, out| for item in BUILT.tokens(text) {
                out.push(spanned(item.map(|(start, token, end)| (start, token.rule(), end))));
            }),
            engine(|text, out| for item in Generated::new(text) { out.push(spanned(item)) }),
        ];
        if let Some(&[built, generated]) = speeds($title, &texts, &engines).as_ref().map(|it| &it.0[..]) {
            println!("| {} | {built:.0} | {generated:.0} | {:.2} |", $title, built / generated);
        }
    }};
}

pub fn run() {
    print_header("Built at run time", &["Workload", "`dynamic`, MB/s", "`lexer!`", "Ratio"]);
    row!("C headers", "c",
        0 r"/\*([^*]|\*+[^*/])*\*+/|//[^\n]*"
        1 r"char|const|else|enum|for|if|int|long|return|static|struct|typedef|union|unsigned|void|while"
        2 r"[A-Za-z_][A-Za-z0-9_]*"
        3 r"[0-9][0-9A-Za-z.]*"
        4 r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#
        5 r"[-+*/%<>=!&|^]=?|<<|>>|->|&&|\|\||[()\[\]{},;:.?~#\\]"
    );
    row!("JSON files", "json",
        0 r#""([^"\\]|\\.)*""#
        1 r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?"
        2 r"true|false|null"
        3 r"[\[\]{}:,]"
    );
}
