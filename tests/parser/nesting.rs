//! The macros refuse code that is deep enough to overflow the compiler's stack.

use lexparse_codegen::emit::lexer::derive;
use lexparse_codegen::syntax::parser::{Detail, read_block};

/// Whether each of `grammar!` and `#[derive(Lexer)]` refuses an expression.
fn refusals(code: &str) -> [bool; 2] {
    let grammar = format!("parser P; tokens T; pub s {{ A => {{ {code} }} }}");
    let errors = read_block(grammar.parse().unwrap(), Detail::Full).errors;
    let lexer = format!(r#"enum T {{ #[token("a", |_| {{ {code} }})] A }}"#);
    let expansion = derive(lexer.parse().unwrap());
    [
        errors.iter().map(ToString::to_string).collect(),
        expansion.to_string(),
    ]
    .map(|text| text.contains("which is the limit"))
}

#[test]
fn code_that_nests_without_end_is_refused() {
    for (start, link) in [
        ("", "-"),
        ("", "return "),
        ("", "a = "),
        ("", "a += "),
        ("", "|a, b| "),
        ("", "move |a| "),
        ("", "1 + "),
        ("", "{ 1 } + "),
        ("", "if a { 1 } else "),
        ("", "return if a { 1 } else { 2 } + "),
        ("a", ".f()"),
        ("a", " as u8 "),
        ("a as ", "&mut "),
        ("a as ", "&'a "),
        ("a as ", "fn() -> "),
        ("a as ", "Map<u8, "),
        ("let ", "a @ "),
    ] {
        let code = format!("{start}{} x", link.repeat(3_000));
        assert_eq!(refusals(&code), [true; 2], "{link}");
    }
    let brackets = "(".repeat(200) + &")".repeat(200);
    assert_eq!(refusals(&brackets), [true; 2]);
}

#[test]
fn code_that_is_only_long_is_accepted() {
    for link in [
        "let a: Vec<Option<&'a mut u8>> = f(|a, b| a < b); ",
        "if a < b { return } ",
        "if let Some(a) = b { 1 } else ",
        "a == 1 || a <= b || ",
        "1 << a | ",
    ] {
        let code = link.repeat(200) + "{ x }";
        assert_eq!(refusals(&code), [false; 2], "{link}");
    }
}

#[test]
fn code_at_the_limits_fits_the_compilers_stack() {
    let expand = || {
        for (link, count) in [("1 + ", 2_400), ("if a { 1 } else ", 2_400), ("|a| ", 120)] {
            assert_eq!(refusals(&(link.repeat(count) + "{ x }")), [false; 2]);
        }
        let generics = format!("a as {}u8{}", "V<".repeat(120), ">".repeat(120));
        assert_eq!(refusals(&generics), [false; 2]);
    };
    let thread = std::thread::Builder::new().stack_size(8 << 20);
    thread.spawn(expand).unwrap().join().unwrap();
}
