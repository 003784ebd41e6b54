//! What the server says about one file, in the protocol's terms.

use lexparse::{Document, NodeKind, ParseError, Visit};
use lsp_types::{
    CodeAction, CodeActionKind, CompletionItem, CompletionItemKind, Diagnostic, DiagnosticSeverity,
    DocumentSymbol, FoldingRange, Position, Range, SemanticToken, SemanticTokens, TextEdit, Uri,
    WorkspaceEdit,
};

use crate::language;
use crate::positions::Positions;

/// Deeper symbols are left out, since writing and reading JSON recurse.
const MAX_OUTLINE_DEPTH: usize = 50;

pub struct File<'d> {
    document: &'d Document,
    positions: Positions<'d>,
}

impl<'d> File<'d> {
    pub fn new(document: &'d Document) -> Self {
        Self {
            document,
            positions: Positions::new(document.text()),
        }
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let errors = self.document.errors().iter();
        errors.map(|error| self.diagnostic(error)).collect()
    }

    fn diagnostic(&self, error: &ParseError) -> Diagnostic {
        Diagnostic {
            severity: Some(DiagnosticSeverity::ERROR),
            ..Diagnostic::new_simple(self.positions.range(error.span()), error.message().into())
        }
    }

    /// The fixes of the errors that are on the lines of `range`, or that change those.
    #[expect(
        clippy::mutable_key_type,
        reason = "the protocol's map is keyed by `Uri`"
    )]
    pub fn quick_fixes(&self, uri: &Uri, range: Range) -> Vec<CodeAction> {
        let is_near =
            |it: Range| it.start.line <= range.end.line && range.start.line <= it.end.line;
        let fixes = self.document.errors().iter().filter_map(|error| {
            let (fix, diagnostic) = (error.fix()?, self.diagnostic(error));
            let edit = |it: &lexparse::TextEdit| {
                TextEdit::new(self.positions.range(it.span.clone()), it.text.clone())
            };
            let edits: Vec<_> = fix.iter().map(edit).collect();
            if !is_near(diagnostic.range) && !edits.iter().any(|it| is_near(it.range)) {
                return None;
            }
            let steps = fix.iter().map(|it| {
                match (self.document.text()[it.span.clone()].trim(), it.text.trim()) {
                    ("", new) => format!("insert `{new}`"),
                    (old, "") => format!("delete `{old}`"),
                    (old, new) => format!("replace `{old}` with `{new}`"),
                }
            });
            let changes = [(uri.clone(), edits)].into();
            Some(CodeAction {
                title: steps.collect::<Vec<_>>().join(", "),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic]),
                edit: Some(WorkspaceEdit::new(changes)),
                ..Default::default()
            })
        });
        fixes.collect()
    }

    pub fn outline(&self) -> Vec<DocumentSymbol> {
        // The symbols so far in each open one.
        let mut open = vec![Vec::new()];
        let mut cursor = self.document.root().walk();
        while let Some(visit) = cursor.next() {
            let (Visit::Enter(node) | Visit::Leave(node)) = visit;
            let Some((kind, name)) = language::symbol(node) else {
                continue;
            };
            if visit == Visit::Enter(node) {
                open.push(Vec::new());
                if open.len() > MAX_OUTLINE_DEPTH {
                    cursor.skip_children();
                }
                continue;
            }
            #[expect(deprecated, reason = "the field has to be given")]
            let symbol = DocumentSymbol {
                name: name.text().into(),
                kind,
                range: self.positions.range(node.span()),
                selection_range: self.positions.range(name.span()),
                children: open.pop(),
                detail: None,
                tags: None,
                deprecated: None,
            };
            let depth = open.len() - 1;
            open[depth].push(symbol);
        }
        open.concat()
    }

    pub fn folds(&self) -> Vec<FoldingRange> {
        let nodes = self.document.root().descendants();
        let ranges = nodes
            .filter(|&it| language::folds(it))
            .map(|it| self.positions.range(it.span()));
        let folds = ranges
            .filter(|it| it.start.line < it.end.line)
            .map(|it| FoldingRange {
                start_line: it.start.line,
                end_line: it.end.line,
                ..Default::default()
            });
        folds.collect()
    }

    pub fn colours(&self) -> SemanticTokens {
        let (mut tokens, mut last) = (SemanticTokens::default(), Position::default());
        let nodes = self.document.root().descendants();
        for leaf in nodes.filter(|it| matches!(it.kind(), NodeKind::Token | NodeKind::Trivia)) {
            let colour = language::colour(leaf);
            let Some(colour) = language::COLOURS
                .iter()
                .position(|it| Some(it) == colour.as_ref())
            else {
                continue;
            };
            // Not every editor takes a token of several lines.
            for Range { start, end } in self.positions.by_line(leaf.span()) {
                let from = if start.line == last.line {
                    last.character
                } else {
                    0
                };
                tokens.data.push(SemanticToken {
                    delta_line: start.line - last.line,
                    delta_start: start.character - from,
                    length: end.character - start.character,
                    token_type: colour as u32,
                    token_modifiers_bitset: 0,
                });
                last = start;
            }
        }
        tokens
    }

    /// The keywords that fit at `position`. The editor narrows them down by what has been typed.
    pub fn keywords(&self, position: Position) -> Vec<CompletionItem> {
        let completions = self.document.completions(self.positions.offset(position));
        let (span, text) = (completions.span(), self.document.text());
        if !span.is_empty() && !text[span.clone()].chars().all(char::is_alphanumeric) {
            return Vec::new();
        }
        let range = self.positions.range(span);
        let texts = (completions.tokens()).filter_map(|it| it.strip_prefix('`')?.strip_suffix('`'));
        let keywords = texts.filter(|it| it.starts_with(char::is_alphabetic));
        let items = keywords.map(|keyword| CompletionItem {
            label: keyword.into(),
            kind: Some(CompletionItemKind::KEYWORD),
            text_edit: Some(TextEdit::new(range, keyword.into()).into()),
            ..Default::default()
        });
        items.collect()
    }
}
