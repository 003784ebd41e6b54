//! Conflicts and other faults of a whole grammar, as rustc shows them.

#[test]
fn each_cause_is_one_error_on_the_users_alternative() {
    trybuild::TestCases::new().compile_fail("tests/parser/ui/conflicts/*.rs");
}
