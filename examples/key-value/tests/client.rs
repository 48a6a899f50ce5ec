//! Talks to the server through the `redis` crate, which waits for each answer before it sends more.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use redis::Commands;

struct Server(Child, String);

impl Server {
    fn start() -> Self {
        let mut child = Command::new(env!("CARGO_BIN_EXE_key-value"))
            .arg("127.0.0.1:0")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self(child, line.replace("listening on ", ""))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

#[test]
fn a_real_client_gets_each_answer() {
    let server = Server::start();
    let client = redis::Client::open(format!("redis://{}", server.1)).unwrap();
    let mut connection = client.get_connection_with_timeout(Duration::from_secs(60)).unwrap();
    connection.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    assert_eq!(redis::cmd("PING").query::<String>(&mut connection).unwrap(), "PONG");
    for value in [&b""[..], b"\r\n$3\r\n\xFF\0", &[0xFE; 300_000]] {
        let () = connection.set(b"k\xFF", value).unwrap();
        assert_eq!(connection.get::<_, Vec<u8>>(b"k\xFF").unwrap(), value);
    }
    assert_eq!(connection.get::<_, Option<Vec<u8>>>("missing").unwrap(), None);
    assert!(connection.del::<_, ()>("k").unwrap_err().to_string().contains("unknown command"));
}

#[test]
fn a_size_past_the_limit_is_refused_before_its_body() {
    let server = Server::start();
    let (mut client, mut answer) = (TcpStream::connect(&server.1).unwrap(), String::new());
    client.write_all(b"*1\r\n$999999999\r\n").unwrap();
    client.read_to_string(&mut answer).unwrap();
    assert!(answer.starts_with("-ERR Protocol error") && answer.contains("limit"), "{answer}");
}

/// Sends all of `commands`, and only then reads.
fn answers(commands: &[u8]) -> String {
    let server = Server::start();
    let (mut client, mut answers) = (TcpStream::connect(&server.1).unwrap(), String::new());
    client.set_write_timeout(Some(Duration::from_secs(60))).unwrap();
    client.write_all(commands).unwrap();
    client.shutdown(std::net::Shutdown::Write).unwrap();
    client.read_to_string(&mut answers).unwrap();
    answers
}

#[test]
fn a_client_may_send_many_commands_before_it_reads() {
    let string = format!("$1000\r\n{}\r\n", "a".repeat(1_000));
    let commands = format!("*2\r\n$4\r\nPING\r\n{string}").repeat(20_000);
    assert!(answers(commands.as_bytes()) == string.repeat(20_000));
}

#[test]
fn a_line_of_words_is_a_command_and_a_blank_line_is_none() {
    assert_eq!(answers(b"PING\r\n\r\n\n*0\r\nset  a b\nGET a\r\n"), "+PONG\r\n+OK\r\n$1\r\nb\r\n");
    assert!(answers(b"SET a \"b\"\r\n").starts_with("-ERR"));
}
