//! What the parser macros say at compile time, other than about conflicts.

#[test]
fn each_message_names_its_cause_and_place() {
    trybuild::TestCases::new().compile_fail("tests/parser/ui/*.rs");
}
