//! The peer in error recovery: grmtools' `lrpar` with CPCT+, on the shared Lua grammar.
//!
//! It gets its tokens from logos, which is many times faster than its own `lrlex`.

use std::ops::Range;

use bench_common::{Recovery, variant_index};
use bench_grammars::Operators;
use bench_logos::lua_counter::Token;
use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use logos::Logos;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{LexParseError, Lexeme, RTParserBuilder, RecoveryKind};
use lrtable::{Minimiser, StateTable};

/// The spans of the tokens of valid Lua.
pub fn token_spans(text: &str) -> Vec<Range<usize>> {
    Token::lexer(text.as_bytes())
        .spanned()
        .map(|(_, span)| span)
        .collect()
}

pub struct Lrpar {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
    /// grmtools' number for each variant of `Token`.
    terminals: Vec<u32>,
}

impl Default for Lrpar {
    fn default() -> Self {
        let lua = bench_grammars::lua(Operators::Precedence);
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let yacc = format!("%token UNARY\n{}", lua.yacc());
        let grammar = YaccGrammar::new(kind, &yacc).expect("grmtools reads the grammar");
        let (_, table) =
            lrtable::from_yacc(&grammar, Minimiser::Pager).expect("the grammar is LR(1)");
        assert!(table.conflicts().is_none());
        let terminal = |name: &String| grammar.token_idx(name).expect("a declared token").0;
        let terminals = lua.token_names().iter().map(terminal).collect();
        Self {
            grammar,
            table,
            terminals,
        }
    }
}

impl Lrpar {
    /// Parses `text`, which must have no lexical error. `lrpar` has no panic mode: it stops at the
    /// first error that it cannot repair within half a second.
    pub fn recover(&self, text: &str) -> Recovery {
        let lexemes = Token::lexer(text.as_bytes())
            .spanned()
            .map(|(token, span)| {
                let terminal = self.terminals[variant_index(&token.expect("a valid token"))];
                Ok(DefaultLexeme::new(terminal, span.start, span.len()))
            });
        let lexer = LRNonStreamingLexer::<DefaultLexerTypes>::new(
            text,
            lexemes.collect(),
            NewlineCache::new(),
        );
        let parser =
            RTParserBuilder::new(&self.grammar, &self.table).recoverer(RecoveryKind::CPCTPlus);
        let (_, errors) = parser.parse_map(&lexer, &|_| (), &|_, _| ());
        let is_repaired =
            |error: &_| matches!(error, LexParseError::ParseError(e) if !e.repairs().is_empty());
        Recovery {
            errors: errors.len(),
            repaired: errors.iter().all(is_repaired),
        }
    }
}
