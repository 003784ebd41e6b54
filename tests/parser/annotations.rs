//! What `contextual`, `#[rank]` and `#[mistake]` become once a grammar is lowered.

use lexparse_codegen::syntax::lexer::TokenEnum;
use lexparse_codegen::syntax::parser::{
    Detail, ParserSyntax, Resolved, read_block, read_derive, resolve,
};
use lexparse_core::ebnf::{Lowered, lower};
use lexparse_core::grammar::{Ambiguity, RuleKind};
use lexparse_core::id::Id;

fn lowered(syntax: &ParserSyntax) -> (Resolved, Lowered) {
    assert!(syntax.errors.is_empty(), "{:?}", syntax.errors);
    let tokens = syn::parse_str(r#"enum T { #[token("a")] A, #[token("b")] B, #[token("c")] C }"#);
    let vocabulary = TokenEnum::parse(&tokens.unwrap()).unwrap().vocabulary(None);
    let resolved = resolve(syntax, &vocabulary).unwrap();
    let lowered = lower(&resolved.model).unwrap();
    (resolved, lowered)
}

fn block(rules: &str) -> (Resolved, Lowered) {
    let source = format!("parser P; tokens T; algorithm glr; {rules}");
    lowered(&read_block(source.parse().unwrap(), Detail::Full))
}

#[test]
fn the_ranks_of_inlined_alternatives_add_up() {
    let (_, it) = block("pub s { #[rank(10)] i i } #[inline] i { #[rank(-1)] A, B }");
    let ranks: Vec<_> = it.grammar.productions.iter().map(|it| it.rank).collect();
    assert_eq!(ranks[..4], [8, 9, 9, 10]);
}

#[test]
fn helper_rules_do_not_repeat_a_rank_or_a_mistake() {
    let (_, it) = block(r#"pub s { #[rank(3)] #[mistake("no")] A? B? C? A? B? C? A? B? C+ }"#);
    let grammar = &it.grammar;
    assert!(grammar.rules.iter().any(|it| it.kind == RuleKind::Tail));
    for production in grammar.productions.iter() {
        let is_own = grammar.rules[production.rule].kind == RuleKind::Named;
        assert_eq!(production.rank, if is_own { 3 } else { 0 });
        assert_eq!(production.mistake.is_some(), is_own);
    }
}

#[test]
fn inline_rules_get_tails_where_the_grammar_would_else_be_too_large() {
    let has_tail = |uses: usize| {
        let rules: String = (0..uses).map(|it| format!("pub s{it} {{ i }} ")).collect();
        let (_, it) = block(&format!(
            "{rules} #[inline] i {{ A? B? C? A? B? C? A? B? }}"
        ));
        it.grammar.rules.iter().any(|it| it.kind == RuleKind::Tail)
    };
    assert!(!has_tail(2));
    assert!(has_tail(120));
}

#[test]
fn an_inlined_mistake_keeps_its_own_symbols() {
    let (_, it) = block(r#"pub s { C i C } #[inline] i { #[mistake("no")] A A, B }"#);
    let [mistake] = &it.mistakes[..] else {
        panic!("{:?}", it.mistakes)
    };
    assert_eq!((mistake.symbols.clone(), &*mistake.message), (1..3, "no"));
}

#[test]
fn the_new_words_can_still_name_rules() {
    let (it, _) =
        block(r#"contextual C "a"; ambiguity first; pub contextual { ambiguity } ambiguity { A }"#);
    let terminals: Vec<_> = it.contextual.iter().map(|it| it.index()).collect();
    assert_eq!(terminals, [1, 3]);
}

#[test]
fn a_variant_lends_its_rank_and_mistake_to_its_rules() {
    let item = r#"
        #[parser(tokens = T, algorithm = glr, ambiguity = first, contextual("b"))]
        enum E { #[rank(2)] #[mistake("no")] #[rule(A)] #[rule(#[rank(5)] B)] V }"#;
    let (resolved, it) = lowered(&read_derive(&syn::parse_str(item).unwrap()));
    let ranks: Vec<_> = it.grammar.productions.iter().map(|it| it.rank).collect();
    assert_eq!(ranks[..2], [2, 5]);
    assert_eq!(it.grammar.ambiguity, Ambiguity::First);
    assert_eq!((it.mistakes.len(), resolved.contextual.len()), (2, 1));
}
