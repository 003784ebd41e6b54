//! The Java example, which has the shape of the language's specification and so needs GLR.

use bench_common::{Language, Side};

#[path = "../../../examples/java"]
mod example {
    pub mod grammar;
    pub mod lexer;
    #[expect(dead_code, reason = "no action runs for a lossless tree")]
    pub mod outline;
}

pub fn sides() -> Vec<Side> {
    use example::{grammar::Java, outline::Outline};
    vec![lossless!(
        Language::FullJava,
        Java::compilation_unit(&mut Outline::default()),
        text
    )]
}
