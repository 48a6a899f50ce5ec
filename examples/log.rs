//! A web server's log, one token a line: `cargo run --example log examples/samples/access.log`.

mod support;

use lexgen_tdfa::lexer;

#[derive(Debug, PartialEq)]
struct Request<'src> {
    host: &'src str,
    user: Option<&'src str>,
    time: &'src str,
    method: &'src str,
    path: &'src str,
    query: Option<&'src str>,
    status: u16,
    size: Option<u64>,
}

lexer! {
    Log<'src> -> Request<'src>;
    type Error = Box<dyn std::error::Error>;

    host @ r"[\w.:-]+" " - " ("-" | user @ r"\w+") " [" time @ r"[^\]\n]+" "] "
        '"' method @ r"[A-Z]+" " " path @ r"[^ ?\n]+" ("?" query @ r"[^ \n]*")? r" HTTP/[0-9.]+" '"'
        " " status @ r"[0-9]{3}" " " ("-" | size @ r"[0-9]+") / r"[ \t]*(?m:$)"
        => Request { host, user, time, method, path, query, status: status.parse()?, size: size.map(str::parse).transpose()? },

    r"[ \t]+" | r"\n+" => skip,
    r".+" => return Err("this line is not in the Common Log Format".into()),
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, Log::new(text)))
}

#[test]
fn a_line_is_taken_apart() {
    let text = "192.0.2.7 - - [02/Mar/2026:09:15:00 +0000] \"GET /find?q=a HTTP/1.1\" 304 -\r\n";
    let wanted = Request {
        host: "192.0.2.7",
        user: None,
        time: "02/Mar/2026:09:15:00 +0000",
        method: "GET",
        path: "/find",
        query: Some("q=a"),
        status: 304,
        size: None,
    };
    assert_eq!(support::tokens(text, Log::new(text)), [(wanted, text.trim_end())]);
}

#[test]
fn a_bad_line_is_one_error() {
    let spans: Vec<_> =
        Log::new("192.0.2.7 - oops\n").map(|item| item.unwrap_err().span()).collect();
    assert_eq!(spans.as_slice(), std::slice::from_ref(&(0..16)));
}

#[test]
fn blanks_may_end_a_line_or_fill_one() {
    let line = "::1 - - [now] \"GET / HTTP/1.0\" 200 5";
    let text = format!("{line} \t\r\n  \n{line}  ");
    assert!(support::tokens(&text, Log::new(&text)).iter().map(|(_, text)| text).eq(&[line, line]));
}

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    support::savings::check!(Log, include_str!("samples/access.log"));
}
