//! Word boundaries are ASCII. A pattern that asks in so many words for Unicode ones is refused,
//! since it would otherwise end a token in the middle of a word.

use regex_syntax::ast::{AssertionKind, Ast, Flag, Span, parse::Parser};

use super::PatternError;
use super::subpatterns::Expansion;

/// Fails at the first word boundary that is under a written `u` flag.
pub(super) fn refuse_unicode(expansion: &Expansion) -> Result<(), PatternError> {
    let ast = Parser::new().parse(&expansion.text).ok();
    let Some(span) = ast.and_then(|ast| first(&ast, expansion, &mut false)) else {
        return Ok(());
    };
    Err(PatternError::with_help(
        expansion.source_range(span.start.offset..span.end.offset),
        "Unicode word boundaries are not supported".to_owned(),
        r#"use the option `not_followed_by = r"\w"`, or drop the `u` flag for an ASCII boundary"#,
    ))
}

/// A flag that stands alone holds to the end of its group, so `is_unicode` carries on to the right.
fn first(ast: &Ast, expansion: &Expansion, is_unicode: &mut bool) -> Option<Span> {
    use AssertionKind::{EndLine, EndText, StartLine, StartText};
    let mut among = |all: &[Ast]| all.iter().find_map(|it| first(it, expansion, is_unicode));
    match ast {
        Ast::Concat(all) => among(&all.asts),
        Ast::Alternation(all) => among(&all.asts),
        Ast::Repetition(repeat) => first(&repeat.ast, expansion, is_unicode),
        Ast::Flags(set) => {
            *is_unicode = set.flags.flag_state(Flag::Unicode).unwrap_or(*is_unicode);
            None
        }
        Ast::Group(group) => {
            let own = group.flags().and_then(|it| it.flag_state(Flag::Unicode));
            // A subpattern's flags are ours, and what is inside was checked where it was defined.
            let own = own.map(|it| it && !expansion.is_borrowed(group.span.start.offset));
            first(&group.ast, expansion, &mut own.unwrap_or(*is_unicode))
        }
        Ast::Assertion(it) if !matches!(it.kind, StartLine | EndLine | StartText | EndText) => {
            is_unicode.then_some(it.span)
        }
        _ => None,
    }
}
