//! A little of everything.

lexgen_tdfa::lexer! {
    pub Calls<'src> -> &'src str;

    " " => skip,
    name @ r"[a-z]+" / r" *\(" => name,
    r"[a-z]+" r"(=(?<value>[0-9]+))?" => value.unwrap_or(""),
    r"0x[0-9a-f]+" | r"[()\n]" => "",
    #[push(Text)] '"' => more,

    mode Text {
        r#"[^"\n]+"# => more,
        #[pop] '"' => "",
    }
}
