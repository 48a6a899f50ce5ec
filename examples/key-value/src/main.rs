//! A server for PING, SET and GET of the Redis protocol: `cargo run -p key-value 127.0.0.1:6379`.
//!
//! A command is a count and then that many strings, each after its length. Each is answered with its last byte.

use std::collections::HashMap;
use std::error::Error;
use std::io::{self, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Mutex, PoisonError};

/// The most strings in a command. The stream limits the length of each.
const MOST_STRINGS: usize = 16;

type Store = Mutex<HashMap<Vec<u8>, Vec<u8>>>;
type Outcome<T> = Result<T, Box<dyn Error>>;

enum Token {
    Count(usize),
    String(Vec<u8>),
}

lexgen_tdfa::lexer! {
    Commands -> Token;
    type Input = [u8];
    type Error = Box<dyn Error>;

    "*" count @ r"[0-9]{1,9}" "\r\n" => Token::Count(number(count)?),
    "$" size @ r"[0-9]{1,9}" "\r\n" .. body @ take(number(size)? + 2) => {
        Token::String(body.strip_suffix(b"\r\n").ok_or("a string is longer than its size")?.to_vec())
    }
}

fn number(digits: &[u8]) -> Outcome<usize> {
    Ok(std::str::from_utf8(digits)?.parse()?)
}

fn main() -> io::Result<()> {
    let listener =
        TcpListener::bind(std::env::args().nth(1).as_deref().unwrap_or("127.0.0.1:6379"))?;
    println!("listening on {}", listener.local_addr()?);
    let store = &Store::default();
    std::thread::scope(|scope| {
        for mut client in listener.incoming().flatten() {
            // A client that has gone needs no message.
            scope.spawn(move || {
                serve(&client, store)
                    .or_else(|error| write!(client, "-ERR Protocol error: {error}\r\n"))
            });
        }
    });
    Ok(())
}

fn serve(mut client: &TcpStream, store: &Store) -> Outcome<()> {
    client.set_nodelay(true)?;
    let mut tokens = Commands::from_reader(client).map(|item| item.map(|(_, token, _)| token));
    while let Some(first) = tokens.next().transpose()? {
        let Token::Count(count @ ..=MOST_STRINGS) = first else {
            return Err(format!("a command starts with a count of at most {MOST_STRINGS}").into());
        };
        let mut strings = Vec::new();
        for _ in 0..count {
            let Some(Token::String(string)) = tokens.next().transpose()? else {
                return Err("a string is missing".into());
            };
            strings.push(string);
        }
        client.write_all(&answer(strings, store))?;
    }
    Ok(())
}

fn answer(mut strings: Vec<Vec<u8>>, store: &Store) -> Vec<u8> {
    let bulk = |text: &Vec<u8>| [format!("${}\r\n", text.len()).as_bytes(), text, b"\r\n"].concat();
    let mut store = store.lock().unwrap_or_else(PoisonError::into_inner);
    let Some((name, arguments)) = strings.split_first_mut() else { return Vec::new() };
    match (&name.to_ascii_uppercase()[..], arguments) {
        (b"PING", []) => b"+PONG\r\n".into(),
        (b"PING", [text]) => bulk(text),
        (b"GET", [key]) => store.get(key).map_or(b"$-1\r\n".into(), bulk),
        (b"SET", [key, value]) => {
            store.insert(std::mem::take(key), std::mem::take(value));
            b"+OK\r\n".into()
        }
        (b"PING" | b"GET" | b"SET", _) => b"-ERR wrong number of arguments\r\n".into(),
        _ => b"-ERR unknown command\r\n".into(),
    }
}
