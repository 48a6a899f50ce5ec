//! A language server that highlights JavaScript. An editor starts it, and talks to it over standard
//! input and output. `cargo build -p language-server` builds it.

mod document;
mod lexer;

use std::collections::HashMap;
use std::error::Error;

use document::{Document, TYPES};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
};
use lsp_types::request::{Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest};
use lsp_types::*;
use serde_json::{from_value, json};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// The open files, by their URIs.
#[derive(Default)]
struct Server(HashMap<String, Document>);

fn main() -> Outcome {
    let (connection, threads) = Connection::stdio();
    let options = SemanticTokensOptions {
        legend: SemanticTokensLegend { token_types: TYPES.into(), token_modifiers: Vec::new() },
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..Default::default()
    };
    connection.initialize(json!(ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        semantic_tokens_provider: Some(options.into()),
        ..Default::default()
    }))?;
    let mut server = Server::default();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => connection.sender.send(server.respond(request).into())?,
            // A notification has no answer, and editors keep standard error in a log.
            Message::Notification(it) => {
                server.take(it).unwrap_or_else(|error| eprintln!("error: {error}"))
            }
            Message::Response(_) => {}
        }
    }
    drop(connection);
    Ok(threads.join()?)
}

impl Server {
    fn document(&mut self, uri: &Uri) -> Outcome<&mut Document> {
        Ok(self.0.get_mut(uri.as_str()).ok_or_else(|| format!("{} is not open", uri.as_str()))?)
    }

    fn take(&mut self, Notification { method, params }: Notification) -> Outcome {
        match &*method {
            DidOpenTextDocument::METHOD => {
                let opened = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.0.insert(opened.uri.as_str().into(), Document::new(opened.text));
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
                self.0.remove(
                    from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri.as_str(),
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let asked = match &*method {
            SemanticTokensFullRequest::METHOD => {
                from_value(params).map(|it: SemanticTokensParams| (it.text_document, None))
            }
            SemanticTokensFullDeltaRequest::METHOD => {
                from_value(params).map(|it: SemanticTokensDeltaParams| {
                    (it.text_document, Some(it.previous_result_id))
                })
            }
            _ => {
                return Response::new_err(
                    id,
                    ErrorCode::MethodNotFound as i32,
                    format!("{method} is not served"),
                );
            }
        };
        match asked
            .map_err(Into::into)
            .and_then(|(file, previous)| self.tokens(&file.uri, previous))
        {
            Ok(tokens) => Response::new_ok(id, tokens),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }

    /// The changes, if the editor has the last answer, and otherwise all tokens.
    fn tokens(
        &mut self,
        uri: &Uri,
        previous: Option<String>,
    ) -> Outcome<SemanticTokensFullDeltaResult> {
        let document = self.document(uri)?;
        let (has_last, edit) = (previous == Some(document.answers.to_string()), document.answer());
        let result_id = Some(document.answers.to_string());
        Ok(match has_last {
            true => SemanticTokensDelta { result_id, edits: Vec::from_iter(edit) }.into(),
            false => SemanticTokens { result_id, data: document.sent.clone() }.into(),
        })
    }
}
