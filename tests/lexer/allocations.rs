//! Vector loads and slicing, on inputs that end exactly where their allocation does.

use std::process::Command;

use lexparse::Lexer;

#[rustfmt::skip]
#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = r"[ \t]+")]
enum T<'s> {
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")] Name(&'s str),
    #[regex("[0-9]+")] Digits(&'s str),
    #[regex("#.*")] Comment(&'s str),
    #[token("a")] #[token("aaaaaaaaaaaaaaaa")] #[token("aaaaaaaaaaaaaaaaa")] Keyword,
}

#[test]
fn tokens_of_every_length_end_with_the_allocation() {
    for len in 0..=130_usize {
        for start in 0..=len {
            for (first, filler) in [("a", "a"), ("é", "é"), ("1", "2"), ("#", "😀")] {
                let fillers = (len - start).saturating_sub(first.len()) / filler.len();
                let token = first.to_owned() + &filler.repeat(fillers);
                let blanks = " ".repeat(len.saturating_sub(token.len()));
                let expected = match (first, token.len()) {
                    ("a", 1 | 16 | 17) => T::Keyword,
                    ("1", _) => T::Digits(&token),
                    ("#", _) => T::Comment(&token),
                    _ => T::Name(&token),
                };
                let source: Box<str> = (blanks + &token).into();
                assert_eq!(Vec::from_iter(T::lexer(&source)), [Ok(expected)]);
            }
        }
        assert_eq!(T::lexer(&Box::<str>::from("\t".repeat(len))).next(), None);
    }
}

#[test]
#[ignore = "needs valgrind"]
fn valgrind_sees_no_read_past_an_allocation() {
    let output = Command::new("valgrind")
        .args(["--quiet", "--error-exitcode=99", "--partial-loads-ok=no"])
        .arg(std::env::current_exe().unwrap())
        .arg("tokens_of_every_length_end_with_the_allocation")
        .output()
        .expect("valgrind is installed");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"));
}
