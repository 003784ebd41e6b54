//! `span!`.

use lexparse::{Lexer, Span, grammar};

use crate::language::Token;

macro_rules! spans {
    ($name:ident, $backend:ident) => {
        grammar! {
            parser $name;
            tokens Token<'_>;
            backend $backend;
            pub inner -> Span { "(" part ")" }
            part -> Span { Name Int? => span!() }
            pub around -> Span { maybe Name maybe => span!() }
            maybe { (), Int }
            pub parts -> [Span; 3] { a:Int? b:"=" c:sep<Name, ","> => [span!(a), span!(b), span!(c)] }
            pub empty -> Span { "(" nothing ")" }
            nothing -> Span { () => span!() }
            pub closure -> String { Int Name => |_, name| format!("{:?}", span!(name)) }
            pub long -> (Span, Span) {
                ","? ";"? ":"? "="? "+"? "-"? "/"? last:Int? "if"? => (span!(), span!(last))
            }
        }
    };
}

spans!(Direct, direct);
spans!(Tables, tables);

macro_rules! check {
    ($rule:ident, $source:expr, $value:expr) => {
        assert_eq!(Direct::$rule().parse($source), Ok($value));
        assert_eq!(Tables::$rule().parse($source), Ok($value));
        assert_eq!(
            Direct::$rule().parse_tokens(Token::lexer($source).spanned()),
            Ok($value)
        );
    };
}

#[test]
fn a_span_leaves_out_the_trivia_before_an_absent_option() {
    check!(inner, "( foo )", 2..5);
    check!(inner, "( foo 12 )", 2..8);
}

#[test]
fn a_span_leaves_out_the_trivia_beside_an_empty_rule() {
    check!(around, "  foo  ", 2..5);
    check!(around, " 1 foo 2 ", 1..8);
}

#[test]
fn a_binding_has_its_own_span_even_when_it_is_empty() {
    check!(parts, " 1 = a , b ", [1..2, 3..4, 5..10]);
    check!(parts, "  =  ", [2..2, 2..3, 3..3]);
    check!(closure, "1 ab", "2..4".to_owned());
}

#[test]
fn an_empty_alternative_sits_after_the_token_before_it() {
    check!(empty, " (   )", 2..2);
}

#[test]
fn spans_survive_the_splitting_of_a_long_alternative() {
    check!(long, " , + 42 if ", (1..10, 5..7));
    check!(long, " 42 ", (1..3, 1..3));
}
