//! However many actions there are and however large their values, a parse needs little stack.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

const ACTIONS: usize = 300;

/// One grammar that is small enough for direct code, and one that is not.
fn program() -> String {
    let mut alternatives = String::new();
    for action in 0..ACTIONS {
        let digits: String = format!("{action:03}")
            .chars()
            .map(|it| format!("\"{it}\" "))
            .collect();
        writeln!(
            alternatives,
            "{digits} a:item b:item => join(a, b, {action}),"
        )
        .unwrap();
    }
    let variants: String = (0..10)
        .map(|it| format!("#[token(\"{it}\")] D{it},"))
        .collect();
    let mut program = format!(
        "use lexparse::Lexer;
        #[derive(Lexer)] #[lexer(skip = \" \")] enum Token {{ {variants} #[token(\"x\")] X }}
        struct Big([u64; 64]);
        fn join(mut a: Big, b: Big, add: u64) -> Big {{
            a.0[0] += std::hint::black_box(b).0[0] + add;
            std::hint::black_box(a)
        }}"
    );
    for (name, actions) in [("Many", ACTIONS), ("Few", 60)] {
        let alternatives: String = alternatives.lines().take(actions).collect();
        let last = actions - 1;
        write!(
            program,
            "lexparse::grammar! {{
                parser {name}; tokens Token;
                pub item -> Big {{ \"x\" => Big([1; 64]), {alternatives} }}
            }}
            fn check_{actions}() {{
                let (text, sum) = (\"{last:03} x 007 x x\", {last} + 7 + 3);
                let parser = {name}::item();
                assert_eq!(parser.parse(text).unwrap().0[0], sum);
                assert_eq!(parser.parse_tokens(Token::lexer(text).spanned()).unwrap().0[0], sum);
                assert_eq!(parser.parse_reader(text.as_bytes()).unwrap().0[0], sum);
                assert_eq!(parser.parse_recover(&text[..text.len() - 1]).value.unwrap().0[0], sum);
                assert!(parser.parse_tree(text).errors().is_empty());
                let mut pushed = parser.push();
                Token::lexer(text).for_each(|it| pushed.feed(it.unwrap(), 0..0).unwrap());
                assert_eq!(pushed.finish().unwrap().0[0], sum);
            }}"
        )
        .unwrap();
    }
    program
        + &format!(
            "fn main() {{
                let thread = std::thread::Builder::new().stack_size(64 << 10);
                thread.spawn(|| (check_60(), check_{ACTIONS}())).unwrap().join().unwrap();
            }}"
        )
}

#[test]
#[ignore = "builds the library in release"]
fn three_hundred_actions_on_large_values_run_on_a_small_stack() {
    let (root, folder) = (
        env!("CARGO_MANIFEST_DIR"),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("frames"),
    );
    let manifest = format!(
        "[workspace]\n[package]\nname = \"frames\"\nedition = \"2024\"\n\
         [dependencies]\nlexparse = {{ path = {root:?}, default-features = false, features = [\"std\"] }}"
    );
    std::fs::create_dir_all(folder.join("src")).unwrap();
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(folder.join("src/main.rs"), program()).unwrap();
    std::fs::copy(
        Path::new(root).join("Cargo.lock"),
        folder.join("Cargo.lock"),
    )
    .unwrap();
    let mut run = Command::new(env!("CARGO"));
    let output = run
        .args(["run", "--release", "--quiet"])
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
