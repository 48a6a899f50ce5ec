//! Patterns that must stay text in every format.

mod outer {
    pub mod inner {
        ::lexgen_tdfa::lexer! {
            pub Hostile -> u8;
            "</script><script>document.title='broken'</script>" => 0,
            "<!--" | "\"&amp;\\" => 1,
            "\u{1b}[31m" (all[] @ r"[/*]")* => 2,
            "/* data */" => 3,
        }
    }
}
