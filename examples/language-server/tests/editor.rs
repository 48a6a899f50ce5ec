//! Drives the server as an editor would.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

struct Editor(ChildStdin, BufReader<ChildStdout>, Child);

impl Editor {
    fn start() -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_language-server"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut editor = Editor(
            server.stdin.take().unwrap(),
            BufReader::new(server.stdout.take().unwrap()),
            server,
        );
        assert_eq!(editor.ask("shutdown", Value::Null)["error"]["code"], -32002);
        let offer = editor.ask("initialize", json!({"capabilities": {}}));
        assert_eq!(
            offer["result"]["capabilities"]["semanticTokensProvider"]["full"]["delta"],
            true
        );
        editor.tell("initialized", json!({}));
        editor
    }

    fn exit(mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        self.2.wait().unwrap().code()
    }

    fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(&mut self.0).unwrap();
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        Message::from(Request::new(1.into(), method.into(), params)).write(&mut self.0).unwrap();
        json!(Message::read(&mut self.1).unwrap().unwrap())
    }

    fn open(&mut self, uri: &str, text: &str) -> Value {
        self.tell("textDocument/didOpen", json!({"textDocument": {"uri": uri, "languageId": "javascript", "version": 1, "text": text}}));
        self.ask("textDocument/semanticTokens/full", json!({"textDocument": {"uri": uri}}))["result"].take()
    }
}

#[test]
fn deltas_keep_an_editor_in_step_with_the_text() {
    let mut editor = Editor::start();
    let uri = "file:///a.js";
    let mut last = editor.open(uri, "'🦀' + a\r\nb */ 2\rc");
    let mut data = last["data"].as_array().unwrap().clone();
    assert_eq!(
        json!(data[..20]),
        json!([0, 0, 4, 4, 0, 0, 5, 1, 6, 0, 0, 2, 1, 2, 0, 1, 0, 1, 2, 0])
    );

    let changes = [
        ([0, 7, 0, 7], "/*", "'🦀' + /*a\r\nb */ 2\rc"),
        ([0, 1, 0, 3], "é\\\n", "'é\\\n' + /*a\r\nb */ 2\rc"),
        ([1, 99, 3, 0], "*/`${", "'é\\\n' + /*a*/`${c"),
        ([0, 0, 9, 0], "", ""),
    ];
    for ([line, character, last_line, last_character], new, text) in changes {
        let range = json!({"start": {"line": line, "character": character}, "end": {"line": last_line, "character": last_character}});
        let file = json!({"uri": uri, "version": 2});
        editor.tell(
            "textDocument/didChange",
            json!({"textDocument": file, "contentChanges": [{"range": range, "text": new}]}),
        );
        let params = json!({"textDocument": file, "previousResultId": last["resultId"]});
        last = editor.ask("textDocument/semanticTokens/full/delta", params)["result"].take();
        for edit in last["edits"].as_array().unwrap() {
            let [start, count] =
                ["start", "deleteCount"].map(|key| edit[key].as_u64().unwrap() as usize);
            data.splice(start..start + count, edit["data"].as_array().unwrap().clone());
        }
        assert_eq!(json!(data), editor.open("file:///fresh.js", text)["data"], "{text:?}");
    }

    editor.tell("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    let refusal =
        editor.ask("textDocument/semanticTokens/full", json!({"textDocument": {"uri": uri}}));
    assert_eq!(refusal["error"]["message"], "file:///a.js is not open");
    editor.ask("shutdown", Value::Null);
    assert_eq!(editor.ask("shutdown", Value::Null)["error"]["code"], -32600);
    assert_eq!(editor.exit(), Some(0));
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    assert_eq!(Editor::start().exit(), Some(1));
}

#[test]
fn an_id_from_before_a_file_was_opened_again_gets_all_tokens() {
    let (mut editor, uri) = (Editor::start(), "file:///a.js");
    let stale = editor.open(uri, "a + b")["resultId"].take();
    editor.tell("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    let fresh = editor.open(uri, "1");
    let params = json!({"textDocument": {"uri": uri}, "previousResultId": stale});
    assert_eq!(
        editor.ask("textDocument/semanticTokens/full/delta", params)["result"]["data"],
        fresh["data"]
    );
    editor.exit();
}

#[test]
fn a_lone_surrogate_is_one_unit_wide() {
    let mut editor = Editor::start();
    let json = r#"{"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "file:///a.js",
        "languageId": "javascript", "version": 1, "text": "'\udc00\ud83e\ud83e\udd80\\ud800' a"}}}"#;
    write!(editor.0, "Content-Length: {}\r\n\r\n{json}", json.len()).unwrap();
    let answer = editor
        .ask("textDocument/semanticTokens/full", json!({"textDocument": {"uri": "file:///a.js"}}));
    assert_eq!(answer["result"]["data"], json!([0, 0, 12, 4, 0, 0, 13, 1, 2, 0]));
    editor.exit();
}

#[test]
fn bad_json_and_a_bad_request_get_their_own_codes() {
    let mut editor = Editor::start();
    for (json, code, id) in [
        ("{", -32700, Value::Null),
        ("[]", -32600, Value::Null),
        (r#"{"jsonrpc": "2.0", "id": 7, "method": 1}"#, -32600, json!(7)),
    ] {
        write!(editor.0, "Content-Length: {}\r\n\r\n{json}", json.len()).unwrap();
        let head: String = editor.1.by_ref().lines().take(2).map(Result::unwrap).collect();
        let body = editor.1.by_ref().take(head.split_once(' ').unwrap().1.parse().unwrap());
        let answer: Value = serde_json::from_reader(body).unwrap();
        assert_eq!((&answer["error"]["code"], &answer["id"]), (&json!(code), &id), "{json}");
    }
    editor.exit();
}
