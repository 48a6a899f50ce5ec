//! Parameters of a lexer, and the alias for its handle.

use std::cell::RefCell;
use std::str::FromStr;

use lexgen_tdfa::lexer;

use crate::show;

#[derive(Default)]
struct Pool(RefCell<Vec<String>>);

#[derive(Clone)]
struct Symbol<'pool>(&'pool Pool, usize);

lexer! {
    Interning<'src, 'pool> -> Symbol<'pool>;
    type State = &'pool Pool;
    #[no_read_ahead] r"\w+" => |lex| intern(lex),
    " " => skip,
}

fn intern<'pool>(lex: &mut InterningHandle<'_, '_, 'pool>) -> Symbol<'pool> {
    let mut names = lex.state.0.borrow_mut();
    names.push(lex.text().into());
    Symbol(lex.state, names.len() - 1)
}

#[test]
fn tokens_can_live_in_an_arena_and_be_streamed() {
    let pool = Pool::default();
    let mut symbols: Vec<_> =
        Interning::with_state(&String::from("a b"), &pool).flatten().collect();
    let mut stream = Interning::stream_with_state(&pool);
    stream.feed("c ");
    symbols.extend(stream.flatten());
    let names = symbols.iter().map(|(_, Symbol(pool, index), _)| pool.0.borrow()[*index].clone());
    assert_eq!(names.collect::<String>(), "abc");
}

#[test]
fn types_and_constants_have_their_bounds() {
    lexer! {
        Numbers<'src, T: FromStr<Err: Clone> + Clone, const TIMES: usize,> -> Vec<T>;
        type Error = T::Err;
        n @ r"[0-9]+" => |_| vec![n.parse()?; TIMES],
        " " => skip,
    }
    lexer! { Implicit<F: Fn(&str) -> usize> -> usize; type State = F; r"a+" => |lex| (lex.state)(lex.text()) }
    assert_eq!(show(Numbers::<u8, 2>::new("7 300")), "[7, 7] 0..1, error 2..5");
    assert_eq!(show(Numbers::<u16, 1>::from_reader(&b"300"[..])), "[300] 0..3");
    assert_eq!(Numbers::<u8, 1>::token_list("1 2").len(), 2);
    assert_eq!(show(Implicit::with_state("aa", str::len)), "2 0..2");
}

#[test]
fn a_bound_may_name_the_inputs_lifetime() {
    lexer! {
        L<'src: 'out, 'out, T: From<&'src str>> -> (T, &'out str);
        word @ r"\w+" => |lex| convert(lex, word),
    }
    fn convert<'src: 'out, 'out, T: From<&'src str>>(
        lex: &mut LHandle<'_, 'src, 'out, T>,
        word: &'src str,
    ) -> (T, &'out str) {
        (lex.text().into(), word)
    }
    assert_eq!(show(L::<String>::new("ab")), "(ab, ab) 0..2");
}

mod outer {
    pub mod inner {
        lexgen_tdfa::lexer! { pub(super) Near -> usize; "a" => |lex| super::length(lex) }
        lexgen_tdfa::lexer! { pub Own -> usize; "a" => |_| OwnHandle(3).0 }
        pub struct OwnHandle(usize);
    }

    fn length(lex: &mut inner::NearHandle) -> usize {
        lex.text().len()
    }

    #[test]
    fn the_alias_is_as_visible_as_its_lexer_and_gives_way_to_an_item_of_its_name() {
        assert_eq!(
            crate::show(inner::Near::new("a").chain(inner::Own::new("a"))),
            "1 0..1, 3 0..1"
        );
    }
}
