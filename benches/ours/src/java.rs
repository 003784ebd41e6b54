use bench_common::Side;

#[cfg(feature = "glr")]
mod with_conflicts {
    use super::Token;
    generated!("java_glr_glr");
}

counter!("java", Java, text);
pairs!("java", text, Recover, Tokens, Glr);

pub fn sides() -> Vec<Side> {
    vec![
        #[cfg(feature = "lossless")]
        lossless!(LANGUAGE, Counter::start(), text),
        #[cfg(feature = "glr")]
        bench_common::Tool::Lexparse.side(LANGUAGE, bench_common::Task::Glr, |input| {
            bench_common::counted(with_conflicts::Counter::start().parse(input.text()))
        }),
    ]
}
