//! Tokens past a stream's limit, among others.

use lexgen_tdfa::{ErrorKind, Item, Streams, lexer};

use crate::check;
use crate::support::generate::Dice;

macro_rules! long_tokens {
    ($test:ident: $(#[$engine:meta])? $name:ident) => {
        lexer! {
            $(#[$engine])? $name -> String;
            type Error = usize;
            word @ r"[a-zé]+" => word.into(),
            "\"" text @ r#"[^"]*"# "\"" => text.into(),
            r"\s+" | "/*" ~"*/" => skip,
            size @ r"[0-9]+" ":" .. take(size.parse().unwrap()) => "blob".into(),
            "[" .. until("]\n") => "block".into(),
            "!" r"-*" "!" => |lex| { lex.report(lex.span(), 0); "reported".into() }
            #[push(Quoted)] "'" => more,
            mode Quoted { r"[a-zé ]" => more, #[pop] "'" => |lex| lex.text().into() }
        }

        #[test]
        fn $test() {
            check(400, |rolls| {
                let dice = &mut Dice(rolls);
                let token = |dice: &mut Dice<'_>| {
                    let count = dice.pick(&[1, 2, 3, 100, 333]);
                    let body = dice.pick(&["a", "é", "aé"]).repeat(count);
                    match dice.roll(7) {
                        0 => format!("{body} "),
                        1 => format!("\"{body} 1:\""),
                        2 => format!("/*{body}\"*/"),
                        3 => format!("{}:{body}", body.len()),
                        4 => format!("[{body}]]{}", dice.pick(&["\n", "\r\n"])),
                        5 => format!("!{}!", "-".repeat(count)),
                        _ => format!("'{body} '"),
                    }
                };
                let text: String = (0..8).map(|_| token(dice)).collect();
                let (mut stream, mut items) = ($name::stream(), Vec::new());
                stream.set_limit(40);
                for chunk in text.as_bytes().chunks(dice.pick(&[1, 3, 10, 17])) {
                    stream.feed(chunk);
                    items.extend(&mut stream);
                }
                stream.finish();
                items.extend(stream);
                let mut wanted: Vec<_> = $name::new(&text).map(outline::<$name>).collect();
                wanted.dedup_by(|later, earlier| later == earlier && later.1.is_none());
                // A long comment is an error too, since it might never end.
                items.retain(|it| !it.as_ref().is_err_and(|it| text[it.span().start..].starts_with("/*")));
                assert_eq!(items.into_iter().map(outline::<$name>).collect::<Vec<_>>(), wanted, "{text}");
            });
        }
    };
}

/// The start of an item, and the rest unless it is long.
fn outline<L: Streams<Token = String, Error = usize>>(
    item: Item<'static, L>,
) -> (usize, Option<String>) {
    let span = item.as_ref().map_or_else(|error| error.span(), |it| it.0..it.2);
    let is_refused = item.as_ref().is_err_and(|it| matches!(it.kind(), ErrorKind::TooLong { .. }));
    (span.start, (span.len() < 100 && !is_refused).then(|| format!("{item:?}")))
}

long_tokens!(a_token_that_is_too_long_is_one_error_and_changes_no_other: Tables);
long_tokens!(also_where_the_tnfa_is_simulated: #[engine(nfa)] Simulated);
