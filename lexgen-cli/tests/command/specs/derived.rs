use logos::Logos;

#[derive(Debug, logos::Logos)]
#[logos(skip r"[ \n]+", skip("//[^\n]*", |lex| lex.extras += 1, allow_greedy = true), extras = u32)]
#[logos(subpattern digits = "[0-9]+")]
pub enum Token<'a> {
    #[regex(r"[a-z0-9]+", priority = 1)]
    Name(&'a str),
    #[regex(r"(?&digits)(\.(?&digits))?", |lex| lex.slice().parse().ok())]
    Number(f64),
    #[regex(r#""[^"\n]*""#)]
    String(&'a str),
    #[token("é€")]
    #[cfg_attr(feature = "more", token("euro", ignore(case)))]
    Euro,
}
