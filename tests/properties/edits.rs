use lexgen_tdfa::lexer;

use crate::check;
use crate::support::edits::{follow, with_random_lexers};
use crate::support::generate::Dice;

#[test]
fn an_edited_list_equals_a_fresh_lexing() {
    check(400, with_random_lexers);
}

lexer! {
    Acting -> String;
    type State = Vec<usize>;
    type Error = usize;

    " " => skip,
    "@" => more,
    r"[a-z]+" => |lex| format!("{} {:?}", lex.text(), lex.state.last()),
    "<" => |lex| { lex.state.push(lex.depth()); continue }
    ">" => |lex| { lex.state.pop().ok_or(0usize)?; lex.queue("one".into()); lex.queue("two".into()); ">".into() }
    n @ r"[0-9]" => |lex| { lex.take(n.parse().unwrap()); lex.text().into() }
    "#" => |lex| { lex.take(lex.remainder().find('#').ok_or(1usize)? + 1); "fence".into() }
    "!" => |lex| lex.span().start.to_string(),
    "^" => |lex| lex.input().chars().take(2).collect(),
    r"-+" => |lex| { lex.give_back(lex.text().len() - 1); "minus".into() }
    #[push(Inner)] "(" => |lex| { lex.reread(); continue }
    eof => |lex| { lex.queue("end".into()); lex.state.len().to_string() }

    mode Inner {
        #[push(Main)] "(" => "open".into(),
        #[pop] "" / ")" => skip,
        text @ _ => text.into(),
    }
}

#[test]
fn so_does_one_whose_actions_read_ahead_queue_and_keep_a_state() {
    check(400, |rolls| {
        let dice = &mut Dice(rolls);
        let words = [" ", "@", "a", "bc", "<", ">", "2", "#", "!", "^", "--", "(", ")", "é", " "];
        let word = |dice: &mut Dice<'_>| dice.pick(&words).to_owned();
        let text: String = (0..dice.roll(150)).map(|_| word(dice)).collect();
        follow(
            dice,
            (Acting::token_list(&text), text),
            &word,
            |text| text,
            &|text| Acting::new(text).collect(),
            "Acting",
        );
    });
}
