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
fn self_in_the_path_of_the_tokens_is_refused() {
    use lexparse_codegen::syntax::parser::{Detail, read_block};

    for path in ["Self", "Self::Token", "lexer::Self"] {
        let source = format!("parser P; tokens {path}; pub a {{ A }}");
        let errors = read_block(source.parse().unwrap(), Detail::Full).errors;
        assert!(errors[0].to_string().contains("name the enum"), "{path}");
    }
}
