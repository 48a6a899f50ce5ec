//! Generated code beside the strictest lints, and beside names that could meet its own.
#![forbid(unreachable_code, unused_variables, unused_mut, non_snake_case, unused_imports)]
#![deny(unfulfilled_lint_expectations)]

#[forbid(deprecated)]
mod strict {
    lexgen_tdfa::lexer! {
        pub L -> usize;
        type Error = ();
        word @ r"[a-z]+" unused @ "!"? (list[] @ "?")* => word.len(),
        "0" => continue,
        "1" => return Err(()),
        "2" => |_| unreachable!(),
        "3" .. body @ take(1) => skip,
    }
    lexgen_tdfa::lexer! { pub Silent -> (); "a" => skip }
}

#[deprecated]
fn old() -> u8 {
    1
}

#[expect(deprecated)]
mod warned {
    lexgen_tdfa::lexer! { pub L -> u8; "a" => super::old() }
}

mod system {
    pub struct FileHandle;
}
use system::*;
lexgen_tdfa::lexer! { File -> usize; "a" => |lex| lex.text().len() }

lexgen_tdfa::lexer! { Partly -> usize; "a" => |lex| lex.text().len(), #[cfg(any())] "b" => |lex| _helper(lex) }
fn _helper(_: &mut PartlyHandle<'_, '_>) {}

#[allow(non_camel_case_types)]
mod raw {
    lexgen_tdfa::lexer! { pub r#gen -> usize; "a" => |lex| length(lex) }
    fn length(lex: &mut genHandle<'_, '_>) -> usize {
        lex.text().len()
    }
}

#[allow(dead_code, non_upper_case_globals)]
pub fn main() {
    type Width = usize;
    struct R;
    const input: u8 = 0;
    const state: u8 = 0;
    lexgen_tdfa::lexer! { Tabs<'any, const N: Width> -> usize; type State = Option<R>; "\t" => |lex| width(lex) }
    fn width<const N: Width>(lex: &mut TabsHandle<'_, '_, N>) -> usize {
        lex.text().len() * N
    }
    assert_eq!(Tabs::<4>::new("\t").next(), Some(Ok((0, 4, 1))));
    let _: FileHandle = system::FileHandle;
    let counts = [strict::L::new("ab").count(), warned::L::new("a").count(), File::new("a").count(), raw::r#gen::new("a").count()];
    assert_eq!((counts, strict::Silent::new("a").count()), ([1; 4], 0));
}
