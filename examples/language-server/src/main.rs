//! A language server that highlights JavaScript. An editor starts it, and talks to it over standard
//! input and output. `cargo build -p language-server` builds it.

mod document;
mod lexer;
mod transport;

use std::collections::HashMap;
use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use document::{Document, TYPES};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, Notification as _,
};
use lsp_types::request::{
    Initialize, Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest, Shutdown,
};
use lsp_types::*;
use serde_json::{Value, from_value, json};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Starting,
    Running,
    ShutDown,
}

#[derive(Default)]
struct Server {
    stage: Stage,
    /// The open files, by their URIs.
    documents: HashMap<String, Document>,
    /// Numbers the answers across all files, so that an id from before a file was closed fits nothing.
    answers: u64,
}

fn main() -> io::Result<ExitCode> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut server = Server::default();
    while let Some(json) = transport::read(&mut input)? {
        match serde_json::from_slice(&json) {
            Ok(Message::Request(request)) => {
                Message::from(server.respond(request)).write(&mut output)?
            }
            Ok(Message::Notification(it)) if it.method == Exit::METHOD => break,
            // A notification has no answer, and editors keep standard error in a log.
            Ok(Message::Notification(it)) if server.stage == Stage::Running => {
                server.take(it).unwrap_or_else(|error| eprintln!("error: {error}"))
            }
            Ok(Message::Notification(_)) => {}
            // The server asks nothing, so what reads as a response is a request without a method.
            other => {
                let error = other.map_or_else(|it| it.to_string(), |_| "there is no method".into());
                let (code, id) = match serde_json::from_slice::<Value>(&json) {
                    Ok(request) => (ErrorCode::InvalidRequest, request["id"].clone()),
                    Err(_) => (ErrorCode::ParseError, Value::Null),
                };
                let id = if id.is_number() || id.is_string() { id } else { Value::Null };
                let error = json!({"code": code as i32, "message": error});
                let answer = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
                write!(output, "Content-Length: {}\r\n\r\n{answer}", answer.len())?;
                output.flush()?;
            }
        }
    }
    Ok(if server.stage == Stage::ShutDown { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn capabilities() -> ServerCapabilities {
    let options = SemanticTokensOptions {
        legend: SemanticTokensLegend { token_types: TYPES.into(), token_modifiers: Vec::new() },
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        semantic_tokens_provider: Some(options.into()),
        ..Default::default()
    }
}

impl Server {
    fn document(&mut self, uri: &Uri) -> Outcome<&mut Document> {
        Ok(self
            .documents
            .get_mut(uri.as_str())
            .ok_or_else(|| format!("{} is not open", uri.as_str()))?)
    }

    fn take(&mut self, Notification { method, params }: Notification) -> Outcome {
        match &*method {
            DidOpenTextDocument::METHOD => {
                let opened = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.documents.insert(opened.uri.as_str().into(), Document::new(&opened.text));
            }
            DidChangeTextDocument::METHOD => {
                let params: DidChangeTextDocumentParams = from_value(params)?;
                let document = self.document(&params.text_document.uri)?;
                params
                    .content_changes
                    .into_iter()
                    .try_for_each(|change| document.change(change))?;
            }
            DidCloseTextDocument::METHOD => {
                self.documents.remove(
                    from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri.as_str(),
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let refuse =
            |code: ErrorCode, message: String| Response::new_err(id.clone(), code as i32, message);
        let asked = match (self.stage, &*method) {
            (Stage::Starting, Initialize::METHOD) => {
                self.stage = Stage::Running;
                return Response::new_ok(id, json!({"capabilities": capabilities()}));
            }
            (Stage::Starting, _) => {
                return refuse(
                    ErrorCode::ServerNotInitialized,
                    format!("{method} came before initialize"),
                );
            }
            (Stage::ShutDown, _) => {
                return refuse(ErrorCode::InvalidRequest, format!("{method} came after shutdown"));
            }
            (_, Initialize::METHOD) => {
                return refuse(ErrorCode::InvalidRequest, format!("{method} came twice"));
            }
            (_, Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                return Response::new_ok(id, Value::Null);
            }
            (_, SemanticTokensFullRequest::METHOD) => {
                from_value(params).map(|it: SemanticTokensParams| (it.text_document, None))
            }
            (_, SemanticTokensFullDeltaRequest::METHOD) => {
                from_value(params).map(|it: SemanticTokensDeltaParams| {
                    (it.text_document, Some(it.previous_result_id))
                })
            }
            _ => return refuse(ErrorCode::MethodNotFound, format!("{method} is not served")),
        };
        match asked
            .map_err(Into::into)
            .and_then(|(file, previous)| self.tokens(&file.uri, previous))
        {
            Ok(tokens) => Response::new_ok(id, tokens),
            Err(error) => refuse(ErrorCode::InvalidParams, error.to_string()),
        }
    }

    /// The changes, if the editor has the last answer, and otherwise all tokens.
    fn tokens(
        &mut self,
        uri: &Uri,
        previous: Option<String>,
    ) -> Outcome<SemanticTokensFullDeltaResult> {
        self.answers += 1;
        let result_id = Some(self.answers.to_string());
        let document = self.document(uri)?;
        let (has_last, edit) =
            (previous.is_some() && previous == document.sent_as, document.answer());
        document.sent_as.clone_from(&result_id);
        Ok(match has_last {
            true => SemanticTokensDelta { result_id, edits: Vec::from_iter(edit) }.into(),
            false => SemanticTokens { result_id, data: document.sent.clone() }.into(),
        })
    }
}
