//! The open files, and which message does what to them.

use std::collections::HashMap;
use std::error::Error;

use lexparse::Document;
use lsp_server::{ErrorCode, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
    PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, FoldingRangeRequest, Request as _,
    SemanticTokensFullRequest,
};
use lsp_types::{
    CodeActionParams, CompletionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, MessageType, OneOf, PublishDiagnosticsParams,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions, ServerCapabilities,
    ShowMessageParams, TextDocumentSyncKind, Uri,
};
use serde_json::{Value, from_value, to_value};

use crate::features::File;
use crate::language;
use crate::positions::Positions;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub fn capabilities() -> ServerCapabilities {
    let colours = SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: language::COLOURS.into(),
            token_modifiers: Vec::new(),
        },
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        code_action_provider: Some(true.into()),
        completion_provider: Some(Default::default()),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(colours.into()),
        ..Default::default()
    }
}

#[derive(Default)]
pub struct Server {
    /// By their URIs.
    documents: HashMap<String, Document>,
}

impl Server {
    pub fn answer(&self, Request { id, method, params }: Request) -> Response {
        match self.result(&method, params) {
            Ok(Some(result)) => Response::new_ok(id, result),
            Ok(None) => {
                let message = format!("this server has no method `{method}`");
                Response::new_err(id, ErrorCode::MethodNotFound as i32, message)
            }
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }

    fn result(&self, method: &str, params: Value) -> Result<Option<Value>> {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let file = (self.documents.get(uri).map(File::new)).ok_or_else(|| not_open(uri));
        Ok(Some(match method {
            DocumentSymbolRequest::METHOD => to_value(file?.outline())?,
            FoldingRangeRequest::METHOD => to_value(file?.folds())?,
            SemanticTokensFullRequest::METHOD => to_value(file?.colours())?,
            Completion::METHOD => {
                let params: CompletionParams = from_value(params)?;
                to_value(file?.keywords(params.text_document_position.position))?
            }
            CodeActionRequest::METHOD => {
                let params: CodeActionParams = from_value(params)?;
                to_value(file?.quick_fixes(&params.text_document.uri, params.range))?
            }
            _ => return Ok(None),
        }))
    }

    /// Takes in `notification`, and gives the file's diagnostics or else what went wrong.
    pub fn hear(&mut self, Notification { method, params }: Notification) -> Option<Notification> {
        Some(match self.update(&method, params) {
            Ok(changed) => {
                let (uri, version) = changed?;
                let file = self.documents.get(uri.as_str()).map(File::new);
                let diagnostics = file.map_or(Vec::new(), |it| it.diagnostics());
                let params = PublishDiagnosticsParams::new(uri, diagnostics, version);
                Notification::new(PublishDiagnostics::METHOD.into(), params)
            }
            Err(error) => {
                let (typ, message) = (MessageType::ERROR, format!("{method}: {error}"));
                Notification::new(
                    ShowMessage::METHOD.into(),
                    ShowMessageParams { typ, message },
                )
            }
        })
    }

    /// The file that changed, if any, and its version.
    fn update(&mut self, method: &str, params: Value) -> Result<Option<(Uri, Option<i32>)>> {
        Ok(Some(match method {
            DidOpenTextDocument::METHOD => {
                let file = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                (self.documents).insert(file.uri.as_str().into(), language::open(file.text));
                (file.uri, Some(file.version))
            }
            DidChangeTextDocument::METHOD => {
                let params: DidChangeTextDocumentParams = from_value(params)?;
                let (uri, version) = (params.text_document.uri, params.text_document.version);
                let document = self.documents.get_mut(uri.as_str());
                let document = document.ok_or_else(|| not_open(uri.as_str()))?;
                // Each range is in the text as the change before it left it.
                for change in params.content_changes {
                    let text = document.text();
                    let span =
                        (change.range).map_or(0..text.len(), |it| Positions::new(text).span(it));
                    document.edit(span, change.text)?;
                }
                (uri, Some(version))
            }
            DidCloseTextDocument::METHOD => {
                let file = from_value::<DidCloseTextDocumentParams>(params)?.text_document;
                self.documents.remove(file.uri.as_str());
                (file.uri, None)
            }
            _ => return Ok(None),
        }))
    }
}

fn not_open(uri: &str) -> String {
    format!("`{uri}` is not open")
}
