//! A web server's log, a line at a time. The benchmark's action folds in each capture.

lexer! {
    Log -> Token;

    host @ r"[0-9a-z.:-]+" " - " ("-" | user @ r"[a-z]+") " [" time @ r"[^\]\n]+" "] "
        '"' method @ r"[A-Z]+" " " path @ r"[^ ?\n]+" ("?" query @ r"[^ \n]*")? r" HTTP/[0-9.]+" '"'
        " " status @ r"[0-9]{3}" " " size @ r"[0-9]+" "\n" => Token::Line,
}
