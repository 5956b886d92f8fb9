//! The requests about a document that the server answers.

use lsp_server::ErrorCode;
use lsp_types::{InlayHintParams, ReferenceParams, RenameParams, TextDocumentPositionParams};
use serde_json::{Value as Json, from_value, json};

use super::document::View;
use super::semantic;

pub enum Answer {
    Now(Json),
    /// Evaluation will add to it.
    Partial(Json),
    /// Evaluation has not come so far.
    Later,
    Refused(ErrorCode, String),
}

pub fn capabilities() -> Json {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": 2, "save": true},
        "completionProvider": {"triggerCharacters": ["?", "\""]},
        "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": {"prepareProvider": true},
        "documentSymbolProvider": true,
        "semanticTokensProvider": {"legend": semantic::legend(), "full": true},
        "inlayHintProvider": true,
    })
}

type Handler = fn(&View, Json) -> serde_json::Result<Answer>;

pub fn handler(method: &str) -> Option<Handler> {
    Some(match method.strip_prefix("textDocument/")? {
        "completion" => |view, at| Ok(Answer::Now(json!(view.completions(cursor(view, at)?)))),
        "signatureHelp" => |view, at| Ok(Answer::Now(json!(view.signature(cursor(view, at)?)))),
        "hover" => |view, at| Ok(view.hover(cursor(view, at)?)),
        "definition" => |view, at| Ok(Answer::Now(json!(view.definition(cursor(view, at)?)))),
        "documentHighlight" => {
            |view, at| Ok(Answer::Now(json!(view.highlights(cursor(view, at)?))))
        }
        "references" => |view, parameters| {
            let ReferenceParams { text_document_position: at, context, .. } =
                from_value(parameters)?;
            let found = view.references(view.text.offset(at.position), context.include_declaration);
            Ok(Answer::Now(json!(found)))
        },
        "prepareRename" => {
            |view, at| Ok(or_refused(view.renamable(cursor(view, at)?).map(|r| json!(r))))
        }
        "rename" => |view, parameters| {
            let RenameParams { text_document_position: at, new_name, .. } = from_value(parameters)?;
            let edits = view.rename(view.text.offset(at.position), &new_name);
            Ok(or_refused(edits.map(|edits| json!({"changes": {view.uri.as_str(): edits}}))))
        },
        "documentSymbol" => |view, _| Ok(Answer::Now(view.symbols())),
        "semanticTokens/full" => |view, _| Ok(Answer::Now(json!({"data": view.semantic_tokens()}))),
        "inlayHint" => |view, parameters| {
            let InlayHintParams { range, .. } = from_value(parameters)?;
            Ok(view.hints(view.text.span(range)))
        },
        _ => return None,
    })
}

fn cursor(view: &View, parameters: Json) -> serde_json::Result<usize> {
    from_value(parameters).map(|at: TextDocumentPositionParams| view.text.offset(at.position))
}

fn or_refused(result: Result<Json, String>) -> Answer {
    result.map_or_else(|cause| Answer::Refused(ErrorCode::RequestFailed, cause), Answer::Now)
}
