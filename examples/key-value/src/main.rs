//! A server for PING, SET and GET of the Redis protocol: `cargo run -p key-value 127.0.0.1:6379`.
//!
//! A command is a count and then that many strings, each after its length, or else a line of words. Each is answered
//! with its last byte.

use std::collections::{HashMap, VecDeque};
use std::error::Error;
use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

/// The most strings in a command. The stream limits the length of each.
const MOST_STRINGS: usize = 16;
/// The most bytes of answers that wait for a client to read them.
const MOST_UNREAD: usize = 256 << 20;

type Command = Vec<Vec<u8>>;
type Store = Mutex<HashMap<Vec<u8>, Vec<u8>>>;
type Failure = Box<dyn Error + Send + Sync>;

/// A command of which some strings are still to come.
#[derive(Default)]
struct Begun {
    count: usize,
    strings: Command,
}

lexgen_tdfa::lexer! {
    Commands -> Command;
    type Input = [u8];
    type State = Begun;
    type Error = Failure;

    r"\*(0|-1)\r\n" => skip,
    #[goto(Strings)] "*" count @ r"[1-9][0-9]{0,8}" "\r\n" => |lex| {
        lex.state.count = number(count)?;
        if lex.state.count > MOST_STRINGS {
            return Err(format!("a command has at most {MOST_STRINGS} strings").into());
        }
        continue;
    }
    line @ br"([^*\n][^\n]*)?\n" => {
        if line.iter().any(|byte| b"\"'".contains(byte)) {
            return Err("quotes in a line of words are not supported".into());
        }
        line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).map(Vec::from).collect()
    }

    mode Strings {
        "$" size @ r"[0-9]{1,9}" "\r\n" .. body @ take(number(size)? + 2) => |lex| {
            let string = body.strip_suffix(b"\r\n").ok_or("a string is longer than its size")?;
            lex.state.strings.push(string.into());
            if lex.state.strings.len() < lex.state.count {
                continue;
            }
            lex.goto(CommandsMode::Main);
            std::mem::take(&mut lex.state.strings)
        }
    }
}

fn number(digits: &[u8]) -> Result<usize, Failure> {
    Ok(std::str::from_utf8(digits)?.parse()?)
}

#[tokio::main]
async fn main() -> io::Result<()> {
    let address = std::env::args().nth(1).unwrap_or("127.0.0.1:6379".into());
    let (listener, store) = (TcpListener::bind(address).await?, Arc::default());
    println!("listening on {}", listener.local_addr()?);
    loop {
        // A client that has gone needs no message.
        if let Ok((client, _)) = listener.accept().await {
            tokio::spawn(serve(client, Arc::clone(&store)));
        }
    }
}

/// Reads on while answers wait, since a client may send all its commands before it reads any.
async fn serve(mut client: TcpStream, store: Arc<Store>) -> io::Result<()> {
    client.set_nodelay(true)?;
    let (mut reader, mut writer) = client.split();
    let (mut commands, mut chunk, mut answers) =
        (Commands::stream(), vec![0; 1 << 16], VecDeque::new());
    let mut is_reading = true;
    while is_reading || !answers.is_empty() {
        tokio::select! {
            length = reader.read(&mut chunk), if is_reading => match length? {
                0 => is_reading = false,
                length => commands.feed(&chunk[..length]),
            },
            length = writer.write(answers.as_slices().0), if !answers.is_empty() => {
                answers.drain(..length?);
            }
        }
        while let Some(item) = is_reading.then(|| commands.next()).flatten() {
            is_reading = item.is_ok();
            answers.extend(match item {
                Ok((_, command, _)) => answer(command, &store),
                Err(error) => format!("-ERR Protocol error: {error}\r\n").into(),
            });
            if answers.len() > MOST_UNREAD {
                return Ok(());
            }
        }
    }
    Ok(())
}

fn answer(mut strings: Command, store: &Store) -> Vec<u8> {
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
