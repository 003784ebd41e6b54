//! The calculator, which the other modules also use.

use lexparse::{Lexer, ParseError, ParseErrorKind, grammar};

#[derive(Lexer, Debug, Clone, PartialEq)]
#[lexer(skip = r"[ \t\r\n]+", skip("#[^\n]*", name = "comment"))]
pub enum Token {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("^")]
    Caret,
    #[token("<")]
    Less,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]+")]
    Int(i64),
}

macro_rules! calculator {
    ($name:ident, $backend:ident) => {
        grammar! {
            pub parser $name;
            tokens Token;
            backend $backend;

            nonassoc "<";
            left "+" "-";
            left "*";
            right NEG;
            right "^";

            pub expr -> i64 {
                a:expr "<" b:expr => i64::from(a < b),
                a:expr "+" b:expr => a.wrapping_add(b),
                a:expr "-" b:expr => a.wrapping_sub(b),
                expr "*" expr => |a, b| a.wrapping_mul(b),
                expr "^" expr => |a: i64, b| a.wrapping_pow(b as u32),
                #[prec(NEG)] "-" e:expr => e.wrapping_neg(),
                "(" expr ")",
                Int,
            }
        }
    };
}

calculator!(Calc, direct);
calculator!(TableCalc, tables);

#[test]
fn precedence_and_associativity_decide_the_value() {
    for (source, value) in [
        ("2 + 3 * 4", 14),
        ("(2 + 3) * 4", 20),
        ("10 - 3 - 2", 5),
        ("2 ^ 3 ^ 2", 512),
        ("-2 ^ 2", -4),
        ("-2 - 2", -4),
        ("1 + 1 < 3", 1),
    ] {
        assert_eq!(Calc::expr().parse(source), Ok(value), "{source}");
        assert_eq!(TableCalc::expr().parse(source), Ok(value), "{source}");
    }
}

#[test]
fn a_nonassoc_operator_does_not_chain() {
    let error = Calc::expr().parse("1 < 2 < 3").unwrap_err();
    assert_eq!(error.span(), 6..7);
    assert!(!error.expected().contains("`<`"));
    assert_eq!(TableCalc::expr().parse("1 < 2 < 3"), Err(error));
}

#[test]
fn input_is_anything_that_holds_text() {
    let parser = Calc::expr();
    let owned = String::from("1 + 2");
    assert_eq!(parser.parse(&owned), Ok(3));
    assert_eq!(parser.parse(&&*owned), Ok(3));
    assert_eq!(parser.parse(Token::lexer(&owned)), Ok(3));
    assert_eq!(parser.parse(&mut Token::lexer(&owned)), Ok(3));
    assert_eq!(parser.parse("\u{feff}1 + 2\r\n"), Ok(3));
}

#[test]
fn a_million_open_brackets_meet_the_depth_limit_at_once() {
    let source = "(".repeat(1_000_000);
    let error = Calc::expr().parse(&source).unwrap_err();
    assert_eq!(error.kind(), ParseErrorKind::TooDeep);
    assert_eq!(error.span(), 9_999..10_000);
    assert!(error.to_string().contains("max_depth"), "{error}");
    assert_eq!(TableCalc::expr().parse(&source).as_ref(), Err(&error));
    assert_eq!(Calc::expr().parse_recover(&source).errors, [error]);
}

#[test]
fn with_the_limit_lifted_depth_takes_no_call_stack() {
    crate::on_small_stack(|| {
        let source = format!("{}7{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
        assert_eq!(Calc::expr().max_depth(usize::MAX).parse(&source), Ok(7));
        assert_eq!(
            TableCalc::expr().max_depth(usize::MAX).parse(&source),
            Ok(7)
        );
    });
}

#[test]
fn left_recursion_takes_no_depth() {
    let source = "1".to_owned() + &"+1".repeat(50_000);
    assert_eq!(Calc::expr().max_depth(3).parse(&source), Ok(50_001));
}

#[test]
fn errors_convert_into_boxed_errors() {
    fn run() -> Result<i64, Box<dyn std::error::Error + Send + Sync + 'static>> {
        let source = String::from("1 +");
        let result: Result<i64, ParseError> = Calc::expr().parse(&source);
        Ok(result?)
    }
    assert_eq!(
        run().unwrap_err().to_string(),
        "expected `-`, `(` or Int, found end of input at byte 3"
    );
}

#[test]
fn direct_code_too_long_for_one_nest_still_builds_and_runs() {
    macro_rules! doubled {
        ([] $($symbols:tt)*) => {
            grammar! {
                parser Long;
                tokens Token;
                backend direct;
                pub pairs -> i64 { $($symbols)* "-" last:Int => last }
            }
        };
        ([x $($more:tt)*] $($symbols:tt)*) => { doubled!([$($more)*] $($symbols)* $($symbols)*); };
    }
    doubled!([x x x x x x x x x] "+" Int);
    let pairs = "+1 ".repeat(512);
    assert_eq!(Long::pairs().parse(&format!("{pairs}-7")), Ok(7));
    let error = Long::pairs().parse(&pairs).unwrap_err();
    assert_eq!(error.expected().collect::<Vec<_>>(), ["`-`"]);
}
