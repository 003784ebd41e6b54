//! What the parser macros say at compile time, other than about conflicts.

#[test]
fn each_message_names_its_cause_and_place() {
    trybuild::TestCases::new().compile_fail("tests/parser/ui/*.rs");
}

#[test]
fn endless_chains_in_an_action_are_refused_before_they_are_read() {
    use lexparse_codegen::syntax::parser::{Detail, read_block};

    for link in ["return ", "|a| ", "- ", "x = ", "&mut "] {
        let source = format!(
            "parser P; tokens T; pub a {{ A => {}1 }}",
            link.repeat(20_000)
        );
        let errors = read_block(source.parse().unwrap(), Detail::Full).errors;
        assert!(
            errors[0].to_string().ends_with("which is the limit"),
            "{link}"
        );
    }
}

#[test]
fn a_path_that_cannot_name_the_token_enum_is_refused() {
    use lexparse_codegen::syntax::parser::{Detail, read_block};

    let modules = ["crate", "self", "super::super", "crate:lexer::Token"];
    let keywords = ["Self", "Self::Token", "lexer::Self", "try::Token"];
    for path in modules.into_iter().chain(keywords) {
        let source = format!("parser P; tokens {path}; pub a {{ A }}");
        let errors = read_block(source.parse().unwrap(), Detail::Full).errors;
        assert!(errors[0].to_string().contains("name the enum"), "{path}");
    }
}

#[test]
fn a_terminal_named_as_the_rule_itself_is_refused() {
    use lexparse_codegen::syntax::parser::{Detail, read_block};

    let source = "parser P; tokens T { Self => T::A } pub a { Self }";
    let errors = read_block(source.parse().unwrap(), Detail::Full).errors;
    assert!(errors[0].to_string().contains("`Self` is that rule"));
}

#[test]
fn a_path_that_cannot_name_the_library_is_refused() {
    use lexparse_codegen::syntax::lexer::TokenEnum;

    for path in ["Token::Self", "try"] {
        let source = format!("#[lexer(crate = {path})] enum T {{ #[token(\"a\")] A }}");
        let tokens = TokenEnum::parse(&syn::parse_str(&source).unwrap()).unwrap();
        assert!(
            tokens.errors[0].to_string().contains("cannot have"),
            "{path}"
        );
    }
}

#[test]
fn a_trait_as_the_type_of_errors_or_of_a_field_is_refused() {
    use lexparse_codegen::syntax::lexer::TokenEnum;
    use lexparse_codegen::syntax::parser::{Detail, read_block};

    let mut errors = Vec::new();
    for written in ["dyn Error", "Error + Send", "impl Error"] {
        for setting in [format!("error = {written}"), format!("error({written})")] {
            let source = format!("#[lexer({setting})] enum T {{ #[token(\"a\")] A }}");
            let tokens = TokenEnum::parse(&syn::parse_str(&source).unwrap()).unwrap();
            errors.push(tokens.errors[0].to_string());
        }
        let source = format!("enum T {{ A({written}, u8) }}");
        let tokens = TokenEnum::parse(&syn::parse_str(&source).unwrap()).unwrap();
        errors.push(tokens.errors[0].to_string());
        for declarations in [
            format!("tokens T; error {written};"),
            format!("tokens T {{ type Error = {written}; A => T::A }}"),
        ] {
            let source = format!("parser P; {declarations} pub a {{ A }}");
            errors.push(read_block(source.parse().unwrap(), Detail::Full).errors[0].to_string());
        }
    }
    assert!(errors.iter().all(|it| it.contains("Box<dyn")), "{errors:?}");
}

#[test]
fn a_grammar_whose_states_are_huge_is_refused() {
    use lexparse_codegen::syntax::lexer::TokenEnum;
    use lexparse_codegen::syntax::parser::{Detail, read_block};

    let tokens = syn::parse_quote!(
        enum T {
            #[token("+")]
            Plus,
            #[token("x")]
            X,
        }
    );
    let vocabulary = TokenEnum::parse(&tokens).unwrap().vocabulary(None);
    let nest = |depth, inner: &str| format!("{}{inner}{}", "d<".repeat(depth), ">".repeat(depth));
    let start = nest(10, &format!("X? {}", nest(13, "X")));
    let source =
        format!(r#"parser P; tokens T; pub s {{ {start} }} #[inline] d<A> {{ A "+", "+" A }}"#);
    let syntax = read_block(source.parse().unwrap(), Detail::Full);
    let errors = lexparse_codegen::parser::compile(&syntax, &vocabulary)
        .err()
        .unwrap();
    assert!(
        errors[0].to_string().contains("past the limit"),
        "{}",
        errors[0]
    );
}
