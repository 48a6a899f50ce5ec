//! The heads of HTTP requests, beside `httparse`. Both check each byte, and give the same fields.

use std::mem::MaybeUninit;
use std::ops::Range;

use crate::inputs::Random;

enum Line<'t> {
    Request(&'t [u8], &'t [u8]),
    Field(&'t [u8], &'t [u8]),
    End,
}

lexgen_tdfa::lexer! {
    Head<'t> -> Line<'t>;
    type Input = [u8];

    let token = br"[!#$%&'*+.^_`|~0-9A-Za-z-]+";
    let newline = br"\r?\n";

    #[goto(Fields)]
    method @ token " " target @ br"[!-~\x80-\xFF]+" br" HTTP/1\.[01]" newline => Line::Request(method, target),

    mode Fields {
        name @ token br":[ \t]*" value @ br"[\t -~\x80-\xFF]*" newline => Line::Field(name, value.trim_ascii_end()),
        newline => Line::End,
    }
}

/// The method and the target, and then each field's name and value.
type Pairs<'t> = Vec<(&'t [u8], &'t [u8])>;

pub fn ours<'t>(text: &'t str, out: &mut Pairs<'t>) {
    for item in Head::new(text.as_bytes()) {
        match item.expect("the head is well formed").1 {
            Line::Request(first, second) | Line::Field(first, second) => out.push((first, second)),
            Line::End => break,
        }
    }
}

pub fn peer<'t>(text: &'t str, out: &mut Pairs<'t>) {
    let mut fields = [const { MaybeUninit::uninit() }; 32];
    let mut request = httparse::Request::new(&mut []);
    let status = request.parse_with_uninit_headers(text.as_bytes(), &mut fields);
    assert!(status.is_ok_and(|it| it.is_complete()));
    out.push((request.method.unwrap().as_bytes(), request.path.unwrap().as_bytes()));
    out.extend(request.headers.iter().map(|field| (field.name.as_bytes(), field.value)));
}

/// A `*` stands for a made-up word.
const FIELDS: [&str; 16] = [
    "Host: *.example.com",
    "User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 */128.0",
    "Accept: text/html,application/xhtml+xml,application/xml;q=0.9,image/*;q=0.8",
    "Accept-Language: en-US,en;q=0.5",
    "Accept-Encoding: gzip, deflate, br",
    "Connection: keep-alive",
    "Referer: https://example.com/*/*",
    "Upgrade-Insecure-Requests: 1",
    "Sec-Fetch-Dest: document",
    "Sec-Fetch-Mode: navigate",
    "Cache-Control: max-age=0",
    "If-None-Match: \"**\"",
    "If-Modified-Since: Tue, 15 Nov 2022 08:12:31 GMT",
    "Authorization: Bearer ******",
    "X-Request-Id: *-*-*",
    "Content-Type: application/json",
];

/// Made-up heads, each with some number of `fields` and of `cookies`.
pub fn heads(fields: Range<usize>, cookies: Range<usize>) -> Vec<String> {
    let (mut random, mut heads, mut bytes) = (Random::default(), Vec::new(), 0);
    while bytes < 2_000_000 {
        let method = ["GET", "GET", "GET", "POST", "HEAD"][random.below(5)];
        let mut form = format!("{method} {} HTTP/1.1\r\n", "/*".repeat(1 + random.below(5)));
        let wanted = fields.start + random.below(fields.len());
        for field in FIELDS.iter().filter(|_| random.below(FIELDS.len()) < wanted) {
            form += &format!("{field}\r\n");
        }
        if let count @ 1.. = cookies.start + random.below(cookies.len()) {
            form += &format!("Cookie: {}\r\n", vec!["*=***"; count].join("; "));
        }
        let mut head = String::new();
        for character in form.chars().chain("\r\n".chars()) {
            match character {
                '*' => head += &random.word(3..11),
                _ => head.push(character),
            }
        }
        bytes += head.len();
        heads.push(head);
    }
    heads
}
